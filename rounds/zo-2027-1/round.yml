format: 1
code: ZO 2027/1
title: Tensile tests on reinforcing steel
scheme: Steel
status: open
visibility: participants
simulated: true
coordinator: Steel scheme coordinator
checked_by: {name: Statistician, date: 2026-10-01}
approved_by: {name: Quality manager, date: 2026-10-02}
authorised_by: Quality manager
maximum_participants: 30
how_to_join: >-
  Write to office@pt.example.org with your laboratory's name and address, and the parts that you
  choose. We invoice the fee on dispatch, and release the report once it is paid.

dates:
  registration: 2026-11-30
  distribution: {from: 2026-12-14, to: 2026-12-18}
  testing: {from: 2026-12-21, to: 2027-01-22}
  results: 2027-01-29
  report: 2027-02-26

items: >-
  Ribbed bars of grade B500B, 500 mm long, six of 10 mm and six of 16 mm for each laboratory.
  Each diameter was cut from one heat and one rolling, without the ends of the stock lengths, and
  the pieces were dealt out at random. Every bar was checked for straightness, rust and mass per
  metre before packing. For homogeneity, two pieces were pulled from each of ten stock lengths of
  either diameter.

questions:
  - {id: tested, ask: Date of the test, kind: date, required: true}
  - {id: machine, ask: Class of the testing machine, kind: choice, choices: ["0.5", "1", "2"]}
  - {id: remarks, ask: Remarks, kind: text}

evaluation:
  score_outliers: false

measurands:
  - id: Rm
    name: Tensile strength
    part: 1
    standard: EN ISO 6892-1
    item: B500B bars, 500 mm long
    specification: B500B
    quantity: One bundle for all parts
    unit: N/mm²
    replicates: 6
    levels: [10 mm, 16 mm]
    instructions: Divide the force by the nominal area of the bar, not the measured one.

  - id: Re
    name: Yield strength
    part: 2
    standard: EN ISO 6892-1
    item: B500B bars, 500 mm long
    specification: B500B
    quantity: One bundle for all parts
    unit: N/mm²
    replicates: 6
    levels: [10 mm, 16 mm]
    instructions: Give the upper yield strength, based on the nominal area.

  - id: A5
    name: Elongation after fracture
    part: 3
    standard: EN ISO 6892-1
    item: B500B bars, 500 mm long
    specification: B500B
    quantity: One bundle for all parts
    unit: "%"
    replicates: 6
    levels: [10 mm, 16 mm]
    instructions: The gauge length is five nominal diameters.

  - id: Z
    name: Reduction of area
    part: 4
    standard: EN ISO 6892-1
    item: B500B bars, 500 mm long
    specification: B500B
    quantity: One bundle for all parts
    unit: "%"
    replicates: 6
    levels: [10 mm, 16 mm]
