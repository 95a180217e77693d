format: 1
code: r2
title: A test round
status: published
visibility: participants
measurands:
- id: pair
  name: Pair
  unit: MPa
  replicates: 1
- id: scatter
  name: Scatter
  unit: MPa
  replicates: 3
- id: ties
  name: Ties
  unit: min
  replicates: 1
- id: frost
  name: Frost
  kind: ordinal
  categories:
  - F1
  - F2
  - F4
- id: bend
  name: Bend
  kind: ordinal
  categories:
  - low
  - high
coordinator: Coordinator
authorised_by: Quality manager
items: Prisms.
simulated: true
