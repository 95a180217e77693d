seed: 1180

participants:
  "0289": ocelopev
  "0412": ambervoll
  "0856": orrowfen
  "4407": saltwimble
  "4784": wrenfallow
  "4787": brackenspindle
  "5032": rerichoskal
  "5639": zinkelbruck
  "5962": bludorec
  "5999": hollowquill
  "6142": mossgarnet
  "7884": glimmerstadt
  "8070": jiskrohut
  "8497": nettlespar
  "9261": ironwimple
  "9813": thistlewarp

enrolment: {1: 16, 2: 16, 3: 15, 4: 12, 5: 16, 6: 14}

without_U: ["4784", "8497"]

truth:
  Rm: {value: [628, 651], s_L: [6, 6.5], s_r: [4.2, 3.8], step: 1}
  Re: {value: [547, 562], s_L: [7, 7.5], s_r: [5.5, 5], step: 1}
  A5: {value: [24.6, 22.3], s_L: [1.1, 1.0], s_r: [0.9, 0.8], step: 0.1}
  Z: {value: [58, 54], s_L: [2.2, 2.1], s_r: [1.5, 1.5], step: 1}
  Agt: {value: 8.6, s_L: 0.3, s_r: 0.35, step: 0.1, offsets: {Manual: -1.3}}
  bend: {category: no crack}

methods:
  Agt: [Extensometer, Extensometer, Extensometer, Manual, Manual]
  Re: [Method A (strain rate), Method B (stress rate)]

studies:
  - {measurand: Rm, items: 10, s_s: 1.0, s_w: 2.0}

faults:
  # A lost digit, which the coordinator excludes.
  - {participant: "0412", measurand: Rm, level: 10 mm, typed: {4: "63"}}
  # Questionable, though no test removes it.
  - {participant: "0412", measurand: A5, level: 16 mm, bias: -2.5}
  # Slipping grips: a Cochran outlier.
  - {participant: "5639", measurand: Re, level: 10 mm, scatter: 3.5}
  # The measured area in place of the nominal one: a Grubbs outlier and a straggler.
  - {participant: "7884", measurand: Rm, level: 16 mm, bias: 5.5}
  - {participant: "7884", measurand: Re, level: 16 mm, bias: 3.7}
  # A former that is too thin.
  - {participant: "5999", measurand: bend, level: 16 mm, typed: {1: crack}}
  # Another name for the plan's unit.
  - {participant: "9261", part: 1, unit: MPa}
  - {participant: "9261", part: 2, unit: MPa}
  - {participant: "4407", part: 4, silent: true}
