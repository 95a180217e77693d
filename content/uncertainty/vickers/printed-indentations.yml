# The diagonals are from the calibration procedure KP 2.3.2/05/15.
# It labels the block HV30, but its hardness values follow only from the force of HV3.
format: 1
title: Hardness from the diagonals
symbol: H
model: C * F / d**2
unit: HV30
inputs:
  C: {name: "The constant, which carries the scale", value: 0.1891 HV30·mm²/N}
  F: {name: Test force, value: 29.42 N}
  d:
    name: Mean diagonal
    unit: mm
    sources:
      - {name: Non-uniformity, readings: [0.13592, 0.13563, 0.13554, 0.13613, 0.13603], factor: 1.14}
