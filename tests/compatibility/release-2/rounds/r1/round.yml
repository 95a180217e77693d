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
decisions:
- participant: '5'
  action: correct
  measurand: fc
  replicate: 1
  value: '50.1'
  sent: '50.4'
  reason: A slip of the pen
  by: Statistician
simulated: true
checked_by: Statistician
approved_by: Head
how_to_join: Write to us.
pieces: 2
dates:
  registration: '2026-11-02'
  distribution: '2026-11-16'
  testing: '2026-11-23'
  results: '2026-12-31'
questions:
- id: remarks
  ask: Remarks
