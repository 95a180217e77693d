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
  levels:
  - 7 d
  - id: 28 d
    replicates: 2
coordinator: Coordinator
authorised_by: Quality manager
items: Prisms.
scheme: Cement
simulated: true
dates:
  results: '2026-03-01'
  report: '2026-04-01'
evaluation:
  sigma_pt:
    slope: 0.02
    intercept: 0.2
decisions:
  - action: confirm
    participant: 77
    measurand: fc
    level: 7 d
    doubt: missing_code
    reason: It was meant.
    sent: -999
    by: Coordinator
    date: 2026-03-05
  - action: correct
    participant: 2051
    measurand: fc
    level: 7 d
    value: 30.1
    reason: Mistyped.
    sent: 33.0
    by: Coordinator
    date: 2026-03-20
