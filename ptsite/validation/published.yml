# Published figures, as text so that they keep their printed digits. None was computed here.
# A computed figure must lie within half a unit of the last printed digit, or within `units` of it.

sources:
  A: >-
    ISO 5725-2:1994, tables 4 to 7, as transcribed in the GitHub repository
    JDAC-1023/analitica-verificacion-metodos, src/motor/tablas_iso.py, commit 461649612bfc.
  B: >-
    ISO 5725-2:2019, annex C, as transcribed in the GitHub repository unilker/uncertainty,
    tools/generators/iso5725_2_lib.py, commit 21b5012ebe99 (creosote: another version of that file).
  C: >-
    ISO 13528:2022, annex E and table B.1, as transcribed in the tests of the Python package
    pt13528 0.1.8.
  D: >-
    NIST/SEMATECH e-Handbook of Statistical Methods, section 1.3.5.17.1, after Tietjen and Moore,
    read in a Markdown copy of the page.

# Each row: the arguments, then a figure for each column. The printed tables of critical values
# are known to differ from their formulas in the last digit.
tables:
  - title: Cochran's critical values (table 4)
    source: A
    function: cochran
    arguments: p n
    columns: [5 %, 1 %]
    units: 1
    rows:
      - 2 3 0.975 0.995
      - 3 2 0.967 0.993
      - 5 4 0.598 0.696
      - 8 3 0.516 0.615
      - 9 2 0.638 0.754
      - 10 6 0.303 0.357
      - 15 5 0.242 0.288
      - 20 3 0.270 0.330
      - 30 4 0.159 0.191
      - 40 2 0.237 0.294
      - 40 6 0.097 0.114
  - title: Grubbs' critical values for one outlier (table 5)
    source: A
    function: grubbs
    arguments: p
    columns: [5 %, 1 %]
    units: 1
    rows:
      - 3 1.155 1.155
      - 4 1.481 1.496
      - 5 1.715 1.764
      - 6 1.887 1.973
      - 8 2.126 2.274
      - 9 2.215 2.387
      - 10 2.290 2.482
      - 15 2.549 2.806
      - 20 2.709 3.001
      - 30 2.908 3.236
      - 40 3.036 3.381
  - title: Grubbs' critical values for two outliers (table 5)
    source: A
    function: grubbs_pair
    arguments: p
    columns: [5 %, 1 %]
    units: 2
    remark: >-
      The tolerance is two in the last digit because of p = 15 at 1 %, where the exact distribution
      gives 0.2531, also with a tenfold finer quadrature.
    rows:
      - 4 0.0002 0.0000
      - 5 0.0090 0.0018
      - 6 0.0349 0.0116
      - 8 0.1101 0.0563
      - 9 0.1492 0.0851
      - 10 0.1864 0.1150
      - 15 0.3367 0.2530
      - 20 0.4391 0.3585
      - 30 0.5672 0.4985
      - 40 0.6445 0.5862
  - title: Indicators for Mandel's h (tables 6 and 7)
    source: A
    function: mandel_h
    arguments: p
    columns: [5 %, 1 %]
    units: 1
    rows:
      - 3 1.15 1.15
      - 4 1.42 1.49
      - 5 1.57 1.72
      - 8 1.75 2.06
      - 9 1.78 2.13
      - 10 1.80 2.18
      - 15 1.86 2.32
      - 20 1.89 2.39
      - 30 1.91 2.45
  - title: Indicators for Mandel's k (tables 6 and 7)
    source: A
    function: mandel_k
    arguments: p n
    columns: [5 %, 1 %]
    units: 1
    rows:
      - 3 2 1.65 1.71
      - 4 3 1.59 1.77
      - 5 4 1.53 1.73
      - 8 3 1.67 1.97
      - 9 2 1.90 2.29
      - 10 5 1.50 1.74
      - 15 6 1.47 1.69
      - 20 2 1.94 2.45
      - 30 10 1.36 1.53
  - title: Factors of the extended criterion for homogeneity, for duplicates (table B.1)
    source: C
    function: homogeneity
    arguments: g
    columns: [F1, F2]
    rows:
      - 7 2.10 1.43
      - 10 1.88 1.01
      - 15 1.69 0.71
      - 20 1.59 0.57

# Each is written out as a round folder, read and evaluated like any other. Semicolons separate
# participants or items, which are numbered from 1. A figure's name is its path in the JSON; a test
# or a participant is found by its name, in the first pass.
examples:
  - title: Softening point of pitch, level 1 (tables C.7 and C.10 to C.12)
    source: B
    unit: °C
    results: >-
      91.0 89.6; 89.7 89.8; 88.0 87.5; 89.2 88.5; 89.0 90.0; 88.5 90.5; 88.9 88.2; 90.1 88.4;
      86.0 85.8; 87.6 84.4; 88.2 87.4; 91.0 90.4; 87.5 87.8; 87.5 87.6; 88.8 85.0
    figures:
      precision.mean: "88.40"
      precision.s_r: "1.109"
      precision.s_R: "1.670"
      tests.cochran.statistic: "0.391"
      tests.grubbs_low.statistic: "1.69"
      tests.grubbs_high.statistic: "1.56"
      tests.grubbs_two_low.statistic: "0.546"
      tests.grubbs_two_high.statistic: "0.662"
  - title: Softening point of pitch, level 3 (tables C.7 and C.10 to C.12)
    source: B
    unit: °C
    results: >-
      96.5 97.0; 97.2 97.0; 94.2 95.8; 96.0 98.0; 98.2 98.5; 99.5 103.2; 98.2 99.0; 98.4 97.4;
      98.2 96.7; 94.8 93.0; 93.6 93.9; 95.8 95.4; 98.0 97.0; 97.1 96.6; 97.8 99.2; 97.2 97.8
    figures:
      precision.mean: "97.07"
      precision.s_r: "0.993"
      precision.s_R: "2.010"
      tests.cochran.statistic: "0.434"
      tests.grubbs_low.statistic: "1.76"
      tests.grubbs_high.statistic: "2.27"
      tests.grubbs_two_low.statistic: "0.548"
      tests.grubbs_two_high.statistic: "0.566"
  - title: Creosote oil, level 4, where the tests remove laboratory 1 (tables C.14, C.17, C.18)
    source: B
    unit: "%"
    results: >-
      19.23 19.23; 16.06 16.22; 14.50 15.10; 15.60 15.50; 15.54 15.78; 16.42 16.58; 14.90 16.00;
      15.41 15.22; 15.14 15.44
    figures:
      tests.cochran.statistic: "0.667"
      tests.cochran.verdict: straggler
      tests.grubbs_low.statistic: "0.91"
      tests.grubbs_high.statistic: "2.47"
      tests.grubbs_high.verdict: outlier
      precision.mean: "15.59"
      precision.s_r: "0.337"
      precision.s_R: "0.579"
  - title: Creosote oil, level 5 (tables C.14 and C.17)
    source: B
    unit: "%"
    results: &creosote >-
      24.28 24.00; 20.40 19.91; 19.30 19.70; 20.30 20.30; 20.53 20.88; 18.56 16.58; 19.70 20.50;
      21.10 20.78; 20.71 21.66
    figures:
      tests.cochran.statistic: "0.636"
      tests.grubbs_low.statistic: "1.70"
      tests.grubbs_high.statistic: "2.10"
      tests.grubbs_two_low.statistic: "0.501"
      tests.grubbs_two_high.statistic: "0.318"
  - title: Creosote oil, level 5, with laboratories 1 and 6 excluded (table C.18)
    source: B
    unit: "%"
    results: *creosote
    exclude: ["1", "6"]
    figures: {precision.mean: "20.41", precision.s_r: "0.393", precision.s_R: "0.637"}
  - title: Sulfur in coal, level 1, with unequal replicates (tables C.1 and C.5)
    source: B
    unit: "%"
    results: >-
      0.71 0.71 0.70 0.71; 0.69 0.67 0.68; 0.66 0.65 0.69; 0.67 0.65 0.66; 0.70 0.69 0.66 0.71 0.69;
      0.73 0.74 0.73; 0.71 0.71 0.69; 0.70 0.65 0.68
    figures: {precision.mean: "0.690", precision.s_r: "0.015", precision.s_R: "0.026"}
  - title: Grubbs' test for one outlier
    source: D
    unit: "-"
    results: 199.31; 199.53; 200.19; 200.82; 201.92; 201.95; 202.18; 245.57
    units: 1
    remark: The tolerance is one in the last digit, since the source seems to cut 2.46876 short.
    figures: {tests.grubbs_high.statistic: "2.4687"}
  - title: Atrazine in water, Algorithm A (E.3)
    source: C
    unit: mg/L
    results: &atrazine >-
      0.040; 0.055; 0.178; 0.202; 0.206; 0.227; 0.228; 0.230; 0.230; 0.235; 0.236; 0.237; 0.243;
      0.244; 0.245; 0.2555; 0.260; 0.264; 0.267; 0.270; 0.273; 0.274; 0.274; 0.278; 0.2811; 0.287;
      0.287; 0.288; 0.289; 0.295; 0.296; 0.311; 0.331; 0.4246
    evaluation: {exclude_outliers: false}
    figures: {assigned.value: "0.2570", sigma_pt: "0.0395", assigned.u: "0.0085"}
  - title: Atrazine in water, Q/Hampel (E.3)
    source: C
    unit: mg/L
    results: *atrazine
    evaluation: {assigned_value: q_hampel, exclude_outliers: false}
    figures: {assigned.value: "0.2600", sigma_pt: "0.0426", assigned.u: "0.0091"}
  - title: Atrazine in water, median and nIQR (E.3)
    source: C
    unit: mg/L
    results: *atrazine
    evaluation: {assigned_value: median, sigma_pt: niqr, exclude_outliers: false}
    figures: {assigned.value: "0.2620", sigma_pt: "0.0402", assigned.u: "0.0086"}
  - title: Atrazine in water, MADe (E.3)
    source: C
    unit: mg/L
    results: *atrazine
    evaluation: {assigned_value: median, sigma_pt: made, exclude_outliers: false}
    figures: {sigma_pt: "0.0386"}
  - title: Atrazine in water, mean and standard deviation (E.3)
    source: C
    unit: mg/L
    results: *atrazine
    evaluation: {assigned_value: mean, sigma_pt: sd, exclude_outliers: false}
    figures: {assigned.value: "0.2512", sigma_pt: "0.0672", assigned.u: "0.0115"}
  - title: Atrazine in water, the same without three outliers (E.3)
    source: C
    unit: mg/L
    results: *atrazine
    exclude: ["1", "2", "34"]
    evaluation: {assigned_value: mean, sigma_pt: sd, exclude_outliers: false}
    figures: {assigned.value: "0.2588", sigma_pt: "0.0337", assigned.u: "0.0061"}
  - title: Mercury in feed, scores of L04, L23, L12, L03, L21, L28 and L01 (E.4)
    source: C
    unit: mg/kg
    results: &mercury 0.013; 0.0135; 0.0239; 0.037; 0.04; 0.049; 0.053
    U_and_k: 0.003 2; 0.00108 1.732; 0.0036 2; 0.013 2; 0.03 2; 0.0072 2; 0.007 2
    evaluation:
      assigned_value: {method: reference, value: 0.044, U: 0.0082, k: 2}
      sigma_pt: {value: 0.0066}
    scored_by: [z, z_prime, zeta, En]
    scores: >-
      -4.70 -3.99 -7.10 -3.55; -4.62 -3.93 -7.35 -3.69; -3.05 -2.59 -4.49 -2.24;
      -1.06 -0.90 -0.91 -0.46; -0.61 -0.51 -0.26 -0.13; 0.76 0.64 0.92 0.46; 1.36 1.16 1.67 0.83
  - title: Mercury in feed, the same results against a tolerance of 3 σ_pt (E.4)
    source: C
    unit: mg/kg
    results: *mercury
    evaluation:
      assigned_value: {method: reference, value: 0.044}
      tolerance: {value: 0.0198}
      score: P_A
    scored_by: [D_percent, P_A]
    scores: -70.5 -156.6; -69.3 -154.0; -45.7 -101.5; -15.9 -35.4; -9.1 -20.2; 11.4 25.3; 20.5 45.5
  - title: Ordinal results, the median of the first item (E.15), not assigned since 1 is commoner
    source: C
    kind: ordinal
    categories: &grades ["1", "2", "3", "4"]
    counts: &first [20, 18, 10, 2]
    figures: {median: "2"}
  - title: Ordinal results, the mode of the first item (E.15)
    source: C
    kind: nominal
    categories: *grades
    counts: *first
    evaluation: {agreement: 0}
    figures: {assigned.category: "1"}
  - title: Ordinal results, the median of the second item (E.15)
    source: C
    kind: ordinal
    categories: *grades
    counts: [8, 12, 20, 10]
    figures: {assigned.category: "3"}

  # These have no participants. The one result and the reference's U only complete the round.
  - title: Arsenic in chocolate, homogeneity and stability (E.2)
    source: C
    unit: mg/kg
    results: "0.19"
    homogeneity: >-
      0.185 0.194; 0.187 0.189; 0.182 0.186; 0.188 0.196; 0.191 0.181; 0.188 0.180; 0.187 0.196;
      0.177 0.186; 0.179 0.187; 0.188 0.196
    stability: 0.191 0.198; 0.190 0.196
    evaluation: {sigma_pt: {value: 0.02807}}
    figures:
      homogeneity.mean: "0.18715"
      homogeneity.s_x: "0.00398"
      homogeneity.s_w: "0.00556"
      homogeneity.s_s: "0.00060"
      homogeneity.limit: "0.00842"
      stability.mean: "0.19375"
      stability.difference: "0.00660"
  - title: σ_pt by Horwitz at 1.195 mg/kg (E.9)
    source: C
    unit: mg/kg
    results: "1"
    evaluation: {assigned_value: {method: reference, value: 1.195, U: 0.1}, sigma_pt: horwitz}
    figures: {sigma_pt: "0.186"}
  - title: σ_pt by Horwitz at 2.565 mg/kg (E.9)
    source: C
    unit: mg/kg
    results: "1"
    evaluation: {assigned_value: {method: reference, value: 2.565, U: 0.1}, sigma_pt: horwitz}
    figures: {sigma_pt: "0.356"}
  - title: σ_pt from a precision experiment, for duplicates (E.10)
    source: C
    unit: "-"
    results: 1 2
    evaluation: {sigma_pt: {s_R: 23.2, s_r: 14.3}}
    figures: {sigma_pt: "20.9"}
