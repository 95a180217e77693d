format: 1
code: ZM 2026/2
title: Strength of hardened mortar
status: published
visibility: participants
simulated: true
coordinator: Mortar scheme coordinator
checked_by: {name: Statistician, date: 2026-09-07}
approved_by: {name: Quality manager, date: 2026-09-08}
authorised_by: Quality manager

dates:
  registration: 2026-10-09
  distribution: 2026-10-19
  testing: {from: 2026-11-16, to: 2026-11-20}
  results: 2026-11-27
  report: 2026-12-11

items: >-
  Prisms of 40 × 40 × 160 mm, three for each laboratory. All were cast from one batch of masonry
  mortar, cured together, and dealt out at random.

questions:
  - {id: tested, ask: Date of the test, kind: date, required: true}
  - {id: remarks, ask: Remarks, kind: text}

measurands:
  - {id: ff, name: Flexural strength, standard: EN 1015-11, item: Prisms, pieces: 3, unit: N/mm²,
     replicates: 3}
  - {id: fc, name: Compressive strength, standard: EN 1015-11, item: Prisms, pieces: 3, unit: N/mm²,
     replicates: 6, instructions: Test both halves of each prism.}
