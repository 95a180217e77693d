format: 1
code: r1
title: A test round
status: published
visibility: participants
measurands:
- id: fc
  name: Compressive strength
  unit: N/mm²
  replicates: 1
coordinator: Coordinator
authorised_by: Quality manager
items: Prisms.
simulated: true
