# The example of the calibration procedure KP 2.3.2/05/15, with its slips mended.
# The readings of H follow from the diagonals in indentations.yml.
format: 1
title: Hardness of a reference block
symbol: H_block
model: H + e_p + e_m + e_t + 2 * H_p / d_p * e_d
unit: HV30
inputs:
  H:
    name: Mean of the indentations
    unit: HV30
    sources:
      - {name: Non-uniformity, readings: [301.13, 302.43, 302.82, 300.21, 300.66], factor: 1.14}
  e_p:
    name: Error of the primary block
    value: 0 HV30
    sources: [{name: Primary block, U: 1, k: 1}]
  e_m:
    name: Correction for the machine
    value: 3.32 HV30  # The primary block's certified 330, less the mean of these readings.
    sources:
      - {name: Machine, readings: [324.04, 327.19, 327.72, 327.16, 327.29], factor: 1.14}
  e_t:
    name: Drift of the primary block
    value: 0 HV30
    sources: [{name: Drift, triangular: 0}]
  e_d:
    name: Error in reading a diagonal
    value: 0 µm
    sources: [{name: Resolution, resolution: 0.1 µm}]
  H_p: {name: Hardness of this block, value: 301.45 HV30}
  d_p: {name: Its mean diagonal, value: 0.42960 mm}
