format: 1
code: r1
title: A test round
status: published
visibility: participants
measurands:
- id: bend
  name: Bend test
  kind: nominal
  categories:
  - no crack
  - crack
- id: class
  name: Size class
  kind: ordinal
  categories:
  - <1 mm
  - 1,5
  - =2
  - 'yes'
  evaluation:
    within: 1
- id: med
  name: Density
  unit: kg/m3
  replicates: 1
  evaluation:
    assigned_value: median
    sigma_pt: niqr
- id: tol
  name: Strength
  unit: MPa
  replicates: 1
  evaluation:
    assigned_value:
      method: reference
      value: 50
    score: P_A
    tolerance:
      percent: 5
      value: 2
- id: lim
  name: Chloride
  unit: mg/l
  replicates: 1
  evaluation:
    assigned_value:
      method: reference
      value: 11.5
      U: 0.2
    sigma_pt:
      value: 1.2
    rate_limits: true
- id: grp
  name: Sulfate
  unit: '%'
  replicates: 1
  methods:
  - ICP
  - XRF
  evaluation:
    by_method: true
    minimum_participants: 3
    assigned_value: mean
    sigma_pt:
      percent: 2
- id: cfu
  name: Colonies
  unit: 1/g
  replicates: 2
  evaluation:
    scale: log10
    sigma_pt:
      value: 0.2
- id: act
  name: Activity
  unit: kBq
  replicates: 1
  evaluation:
    assigned_value:
      method: reference
      value: 100
      U: 1
    score: En
coordinator: Coordinator
authorised_by: Quality manager
items: Prisms.
