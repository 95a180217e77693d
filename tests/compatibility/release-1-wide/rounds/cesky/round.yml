format: 1
code: cesky
title: Zkušební kolo
status: published
visibility: participants
measurands:
- id: fc
  name: Pevnost v tlaku
  unit: N/mm²
  replicates: 1
  levels:
  - 7 dní
  - 28 dní
- id: m
  name: Hmotnost
  unit: kg
  replicates: 1
- id: d
  name: Průměr
  unit: mm
  replicates: 1
coordinator: Coordinator
authorised_by: Quality manager
items: Prisms.
language: cs
simulated: true
scheme: S
dates:
  results:
    from: '2026-01-05'
    to: '2026-02-01'
decisions:
- participant: '610'
  measurand: d
  replicate: 1
  action: correct
  value: 10.06
  reason: Doplněno.
- participant: '2051'
  measurand: fc
  level: 28 dní
  action: correct
  value: 50.0
  reason: Překlep.
