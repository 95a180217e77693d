# The diagonals that the block of the calibration procedure KP 2.3.2/05/15 would have at HV30.
# They are calculated from its hardness values.
format: 1
title: Hardness from the diagonals
symbol: H
model: C * F / d**2
unit: HV30
inputs:
  C: {name: "The constant, which carries the scale", value: 0.1891 HV30·mm²/N}
  F: {name: Test force, value: 294.2 N}
  d:
    name: Mean diagonal
    unit: mm
    sources:
      - {name: Non-uniformity, readings: [0.42982, 0.4289, 0.42862, 0.43048, 0.43016], factor: 1.14}
