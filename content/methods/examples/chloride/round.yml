format: 1
code: Example
title: Chloride in mixing water
status: published
simulated: true
measurands:
  - id: Cl
    name: Chloride
    unit: mg/l
    replicates: 1
    evaluation:
      assigned_value: {method: reference, value: 42, U: 1}
      sigma_pt: {value: 4}
      rate_limits: true
