format: 1
code: Example
title: Frost resistance of an aggregate
status: published
simulated: true
measurands:
  - id: frost
    name: Frost class
    kind: ordinal
    categories: [F1, F2, F4, F8]
    evaluation: {within: 1}
