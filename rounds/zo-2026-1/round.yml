format: 1
code: ZO 2026/1
title: Tensile tests on reinforcing steel
scheme: Steel
status: published
visibility: public
simulated: true
coordinator: Steel scheme coordinator
authorised_by: Quality manager
maximum_participants: 30

dates:
  registration: 2026-01-16
  distribution: {from: 2026-02-02, to: 2026-02-06}
  testing: 2026-02-16
  results: 2026-02-27
  report: 2026-03-31

items: >-
  Ribbed bars of grade B500B, 500 mm long, seven of 10 mm and seven of 16 mm for each laboratory.
  Each diameter was cut from one heat and one rolling, without the ends of the stock lengths, and
  the pieces were dealt out at random. Every bar was checked for straightness, rust and mass per
  metre before packing. For homogeneity, two pieces were pulled from each of ten stock lengths of
  either diameter.

evaluation:
  score_outliers: false

measurands:
  - id: Rm
    name: Tensile strength
    part: 1
    standard: EN ISO 6892-1
    item: B500B bars, 500 mm long
    unit: N/mm²
    replicates: 6
    levels: [10 mm, 16 mm]
    instructions: Divide the force by the nominal area of the bar, not the measured one.

  - id: Re
    name: Yield strength
    part: 2
    standard: EN ISO 6892-1
    item: B500B bars, 500 mm long
    unit: N/mm²
    replicates: 6
    levels: [10 mm, 16 mm]
    instructions: Give the upper yield strength, based on the nominal area.

  - id: A5
    name: Elongation after fracture
    part: 3
    standard: EN ISO 6892-1
    item: B500B bars, 500 mm long
    unit: "%"
    replicates: 6
    levels: [10 mm, 16 mm]
    instructions: The gauge length is five nominal diameters.

  - id: Z
    name: Reduction of area
    part: 4
    standard: EN ISO 6892-1
    item: B500B bars, 500 mm long
    unit: "%"
    replicates: 6
    levels: [10 mm, 16 mm]

  - id: Agt
    name: Total elongation at maximum force
    part: 5
    standard: EN ISO 15630-1
    item: B500B bars, 500 mm long
    unit: "%"
    replicates: 6
    levels: [16 mm]
    methods: [Extensometer, Manual]
    instructions: State your method, since you are scored against those who used the same.
    evaluation:
      by_method: true
      assigned_value: median
      sigma_pt: {percent: 5}

  - id: bend
    name: Bend test
    part: 6
    standard: EN ISO 15630-1
    item: B500B bars, 500 mm long
    kind: nominal
    categories: [no crack, crack]
    levels: [10 mm, 16 mm]
    instructions: Bend one bar through 180° over a former of three diameters, and look at it unaided.

decisions:
  - participant: "0412"
    measurand: Rm
    level: 10 mm
    replicate: 4
    action: exclude
    reason: A digit was lost in transcription, and the machine's record could not be recovered.
