format: 1
code: Example
title: Colony count in water
status: published
simulated: true
measurands:
  - {id: colonies, name: Colony count, unit: 1/ml, replicates: 2, evaluation: {scale: log10}}
