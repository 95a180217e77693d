format: 1
code: ZMC 2026/1
title: Tests on cement, mortar, screed and tile adhesive
scheme: Mortar and cement
status: published
visibility: participants
simulated: true
coordinator: Mortar and cement scheme coordinator
authorised_by: Quality manager
maximum_participants: 30

dates:
  registration: 2026-08-14
  distribution: {from: 2026-09-07, to: 2026-09-11}
  Testing of paste and fresh mortar: 2026-09-21
  Testing at 28 days: 2026-10-19
  results: 2026-11-13
  report: 2026-12-11

items: >-
  Cement CEM II 42.5 R, dry mortar M 5, screed CT-C30-F5 and tile adhesive C1T, as powders in
  airtight bags. Each came from one day's production and was blended in a mixer before bagging.
  The seal and mass of every bag were checked before dispatch. Ten bags of the cement were analysed
  for homogeneity, and three more for stability after the results were due. The laboratories made
  their own specimens.

evaluation:
  # Many parts are small, so the uncertainty of the consensus has to count in the score.
  score: auto

measurands:
  - id: cement_Rf
    name: Flexural strength of cement
    part: 1
    standard: EN 196-1
    item: Cement CEM II 42.5 R
    unit: N/mm²
    replicates: 3
    levels: [2 days, 7 days, 28 days]

  - id: cement_Rc
    name: Compressive strength of cement
    part: 1
    standard: EN 196-1
    item: Cement CEM II 42.5 R
    unit: N/mm²
    replicates: 6
    levels: [2 days, 7 days, 28 days]
    instructions: Crush both halves of each of the three prisms.

  - id: LOI
    name: Loss on ignition
    part: 2
    standard: EN 196-2
    item: Cement CEM II 42.5 R
    unit: "%"
    replicates: 3

  - id: SO3
    name: Sulfate content, as SO₃
    part: 3
    standard: EN 196-2
    item: Cement CEM II 42.5 R
    unit: "%"
    replicates: 3

  - id: IR_carbonate
    name: Residue insoluble in hydrochloric acid and sodium carbonate
    part: 4
    standard: EN 196-2
    item: Cement CEM II 42.5 R
    unit: "%"
    replicates: 3

  - id: IR_hydroxide
    name: Residue insoluble in hydrochloric acid and potassium hydroxide
    part: 5
    standard: EN 196-2
    item: Cement CEM II 42.5 R
    unit: "%"
    replicates: 3

  - id: sulfide
    name: Sulfide content
    part: 6
    standard: EN 196-2
    item: Cement CEM II 42.5 R
    unit: "%"
    replicates: 3
    evaluation:
      assigned_value: horn

  - id: initial_set
    name: Initial setting time
    part: 7
    standard: EN 196-3
    item: Cement CEM II 42.5 R
    unit: min
    replicates: 3

  - id: final_set
    name: Final setting time
    part: 7
    standard: EN 196-3
    item: Cement CEM II 42.5 R
    unit: min
    replicates: 3

  - id: paste_density
    name: Bulk density of the cement paste
    part: 7
    standard: EN 196-3
    item: Cement CEM II 42.5 R
    unit: kg/m³
    replicates: 3
    instructions: Weigh the paste of standard consistence in the Vicat mould.

  - id: CrVI
    name: Water-soluble chromium(VI)
    part: 8
    standard: EN 196-10
    item: Cement CEM II 42.5 R
    unit: "%"
    replicates: 3
    instructions: Below your limit of quantification, write < and the limit.

  - id: grading
    name: Grading of mortar, passing the sieve
    part: 9
    standard: EN 1015-1
    item: Dry mortar M 5
    unit: "%"
    replicates: 3
    levels: [1 mm, 0.5 mm, 0.25 mm, 0.125 mm, 0.063 mm]

  - id: flow
    name: Consistence by flow table
    part: 10
    standard: EN 1015-3
    item: Dry mortar M 5
    unit: mm
    replicates: 3

  - id: fresh_density
    name: Bulk density of fresh mortar
    part: 11
    standard: EN 1015-6
    item: Dry mortar M 5
    unit: kg/m³
    replicates: 3

  - id: dry_density
    name: Dry bulk density of hardened mortar
    part: 12
    standard: EN 1015-10
    item: Dry mortar M 5
    unit: kg/m³
    replicates: 3

  - id: mortar_Rf
    name: Flexural strength of mortar
    part: 13
    standard: EN 1015-11
    item: Dry mortar M 5
    unit: N/mm²
    replicates: 3
    instructions: Mix with the amount of water given on the bag's label.

  - id: mortar_Rc
    name: Compressive strength of mortar
    part: 13
    standard: EN 1015-11
    item: Dry mortar M 5
    unit: N/mm²
    replicates: 3
    instructions: Give the mean of the two halves of each prism.

  - id: mortar_adhesion
    name: Adhesive strength of mortar
    part: 14
    standard: EN 1015-12
    item: Dry mortar M 5
    unit: N/mm²
    replicates: 3

  - id: Cm
    name: Coefficient of capillary water absorption
    part: 15
    standard: EN 1015-18
    item: Dry mortar M 5
    unit: kg/(m²·√min)
    replicates: 3

  - id: permeance
    name: Water vapour permeance
    part: 16
    standard: EN 1015-19
    item: Dry mortar M 5
    unit: kg/(m²·s·Pa)
    replicates: 3
    instructions: Write the power of ten in the same cell, as in 1.23E-9.
    evaluation:
      assigned_value: horn

  - id: screed_Rf
    name: Flexural strength of screed
    part: 17
    standard: EN 13892-2
    item: Screed CT-C30-F5
    unit: N/mm²
    replicates: 3

  - id: screed_Rc
    name: Compressive strength of screed
    part: 17
    standard: EN 13892-2
    item: Screed CT-C30-F5
    unit: N/mm²
    replicates: 3
    instructions: Give the mean of the two halves of each prism.

  - id: slip
    name: Slip of tile adhesive
    part: 18
    standard: EN 1308
    item: Tile adhesive C1T
    unit: mm
    replicates: 3

  - id: open_time
    name: Open time of tile adhesive
    part: 19
    standard: EN 1346
    item: Tile adhesive C1T
    unit: min
    replicates: 3
    instructions: Lay tiles at intervals of five minutes.
    evaluation:
      sigma_pt: {value: 5}

  - id: open_adhesion
    name: Tensile adhesion strength after 20 minutes
    part: 19
    standard: EN 1346
    item: Tile adhesive C1T
    unit: N/mm²
    replicates: 3

  - id: tile_adhesion
    name: Tensile adhesion strength of tile adhesive
    part: 20
    standard: EN 1348
    item: Tile adhesive C1T
    unit: N/mm²
    replicates: 10
    instructions: Test ten tiles after dry storage.

decisions:
  - participant: "2745"
    measurand: cement_Rc
    level: 28 days
    replicate: 3
    action: correct
    value: 53.2
    reason: Two digits were transposed on the record sheet, as the press's printout confirms.

  - participant: "7191"
    measurand: fresh_density
    action: exclude
    reason: The values are evidently in kg/dm³, but were sent as kg/m³.

  - participant: "5130"
    measurand: LOI
    action: keep
    reason: >-
      Cochran's test rejects the spread, but the laboratory found no fault in its records and its
      mean agrees with the others.

  - participant: "5068"
    measurand: open_adhesion
    action: confirm
    doubt: gross_error
    reason: The laboratory reported the force in kN, and not the strength.

  - participant: "8297"
    measurand: open_adhesion
    action: confirm
    doubt: gross_error
    reason: The laboratory reported the force in kN, and not the strength.
