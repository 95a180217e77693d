seed: 3009

participants:
  "0519": orrowfen
  "1063": maltozblunk
  "1848": larkenslate
  "2439": piskohratky
  "2475": cmelokamen
  "2613": saltwimble
  "2745": umberlatch
  "3065": hrudkomlyn
  "3073": wrenfallow
  "4789": brackenspindle
  "5068": bludorec
  "5130": cindermoth
  "5505": mossgarnet
  "6411": vapnosotek
  "7080": gallowmere
  "7191": fennowick
  "7419": quillonbeck
  "7724": zinkelbruck
  "7730": rerichoskal
  "8001": ambervoll
  "8148": hollowquill
  "8297": nettlespar
  "8855": glimmerstadt
  "9541": eldergrit

enrolment: {
  1: 20, 2: 14, 3: 13, 4: 9, 5: 7, 6: 6, 7: 18, 8: 9, 9: 9, 10: 15,
  11: 16, 12: 14, 13: 19, 14: 9, 15: 9, 16: 6, 17: 12, 18: 7, 19: 7, 20: 10,
}

without_U: ["1848", "3073", "7724", "8855"]

truth:
  cement_Rf:
    value: [4.6, 6.9, 8.3]
    s_L: [0.28, 0.35, 0.4]
    s_r: [0.15, 0.2, 0.24]
    step: 0.1
  cement_Rc:
    value: [25.4, 41.2, 53.0]
    s_L: [1.2, 1.6, 1.8]
    s_r: [0.5, 0.7, 0.9]
    step: 0.1
  LOI: {value: 4.85, s_L: 0.08, s_r: 0.04, step: 0.01}
  SO3: {value: 2.94, s_L: 0.07, s_r: 0.035, step: 0.01}
  IR_carbonate: {value: 1.15, s_L: 0.08, s_r: 0.035, step: 0.01}
  IR_hydroxide: {value: 0.88, s_L: 0.09, s_r: 0.04, step: 0.01}
  sulfide: {value: 0.14, s_L: 0.02, s_r: 0.01, step: 0.01}
  initial_set: {value: 185, s_L: 14, s_r: 6, step: 5}
  final_set: {value: 250, s_L: 9, s_r: 5, step: 5, follows: {measurand: initial_set, slope: 1}}
  paste_density: {value: 2085, s_L: 17, s_r: 8, step: 5}
  CrVI: {value: 0.00014, s_L: 0.00002, s_r: 0.000008, step: 0.00001}
  grading:
    value: [93.5, 72.0, 44.5, 27.0, 20.2]
    s_L: [0.7, 1.3, 1.4, 1.0, 0.9]
    s_r: [0.35, 0.6, 0.6, 0.45, 0.4]
    step: 0.1
  flow: {value: 172, s_L: 6, s_r: 2.5, step: 1}
  fresh_density: {value: 1930, s_L: 26, s_r: 10, step: 10}
  dry_density: {value: 1720, s_L: 28, s_r: 11, step: 10}
  mortar_Rf: {value: 2.3, s_L: 0.25, s_r: 0.12, step: 0.05}
  mortar_Rc: {value: 7.1, s_L: 0.65, s_r: 0.25, step: 0.1}
  mortar_adhesion: {value: 0.42, s_L: 0.07, s_r: 0.04, step: 0.01}
  Cm: {value: 0.62, s_L: 0.07, s_r: 0.03, step: 0.01}
  permeance: {value: 2.6e-10, s_L: 3.0e-11, s_r: 1.1e-11, step: 1.0e-12}
  screed_Rf: {value: 6.4, s_L: 0.45, s_r: 0.22, step: 0.05}
  screed_Rc: {value: 35.8, s_L: 2.0, s_r: 0.8, step: 0.05}
  slip: {value: 0.35, s_L: 0.08, s_r: 0.05, step: 0.1}
  open_time: {value: 24, s_L: 3.5, s_r: 2, step: 5}
  open_adhesion: {value: 0.62, s_L: 0.02, s_r: 0.015, step: 0.01}
  tile_adhesion: {value: 0.92, s_L: 0.13, s_r: 0.08, step: 0.01}

methods:
  SO3: [Gravimetry, Gravimetry, X-ray fluorescence]

studies:
  # Cement takes up moisture and carbon dioxide, even in its bag.
  - {measurand: LOI, items: 10, s_s: 0.008, s_w: 0.02, later: 3, drift: 0.05}
  - {measurand: SO3, items: 10, s_s: 0.008, s_w: 0.015, later: 3}

faults:
  # Transposed digits, which the coordinator corrects.
  - {participant: "2745", measurand: cement_Rc, level: 28 days, bias: 0.1, typed: {3: "35.2"}}
  # In kg/dm³ without saying so; excluded.
  - {participant: "7191", measurand: fresh_density, factor: 0.001}
  # A Cochran outlier that the coordinator keeps.
  - {participant: "5130", measurand: LOI, bias: 0.2, scatter: 4}
  # Below the laboratory's limit of quantification.
  - {participant: "3073", measurand: CrVI, typed: {1: "<0.0002", 2: "<0.0002", 3: "<0.0002"}}
  # A cold curing tank, which matters most at an early age.
  - {participant: "6411", measurand: cement_Rc, level: 2 days, bias: -5.5}
  - {participant: "6411", measurand: cement_Rc, level: 7 days, bias: -3.2}
  - {participant: "6411", measurand: cement_Rc, level: 28 days, bias: -1.4}
  - {participant: "6411", measurand: cement_Rf, level: 2 days, bias: -2.8}
  - {participant: "6411", measurand: cement_Rf, level: 7 days, bias: -1.6}
  - {participant: "6411", measurand: cement_Rf, level: 28 days, bias: -0.8}
  # Pulling off-centre.
  - {participant: "8148", measurand: tile_adhesion, bias: -1, scatter: 2.6}
  # Two of seven report the force in kN, and hide each other from Grubbs' test.
  - {participant: "5068", measurand: open_adhesion, factor: 2.5, step: 0.004, scatter: 0.4}
  - {participant: "8297", measurand: open_adhesion, factor: 2.5, step: 0.004, scatter: 0.4}
  # A zero for a prism that broke before the test. Its doubt is left open.
  - {participant: "1063", measurand: screed_Rc, typed: {2: "0"}}
  - {participant: "2439", part: 14, silent: true}
