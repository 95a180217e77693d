format: 1
code: notes
title: A test round
status: published
visibility: public
measurands:
- id: groups
  name: Groups
  unit: N/mm²
  replicates: 1
- id: cancelled
  name: Cancelled
  unit: N/mm²
  replicates: 1
- id: gaps
  name: Gaps
  unit: N/mm²
  replicates: 1
  evaluation:
    score: zeta
- id: ties
  name: Ties
  unit: N/mm²
  replicates: 2
- id: ties-left
  name: Ties-left
  unit: N/mm²
  replicates: 2
- id: equal
  name: Equal
  unit: N/mm²
  replicates: 2
  evaluation:
    assigned_value: horn
- id: few
  name: Few
  unit: N/mm²
  replicates: 2
- id: few-left
  name: Few-left
  unit: N/mm²
  replicates: 2
  evaluation:
    minimum_participants: 3
    assigned_value: horn
- id: grubbs-few
  name: Grubbs-few
  unit: N/mm²
  replicates: 1
  evaluation:
    minimum_participants: 3
    score_outliers: false
- id: grubbs-ties
  name: Grubbs-ties
  unit: N/mm²
  replicates: 1
  evaluation:
    sigma_pt:
      minimum: 5
- id: kept
  name: Kept
  unit: N/mm²
  replicates: 1
  evaluation:
    sigma_pt:
      maximum: 0.5
    score: auto
- id: not-removed
  name: Not-removed
  unit: N/mm²
  replicates: 1
  evaluation:
    exclude_outliers: false
    assigned_value: horn
- id: straggler
  name: Straggler
  unit: N/mm²
  replicates: 1
  evaluation:
    assigned_value:
      method: experts
      participants:
      - P01
      - P02
      - P03
- id: experts
  name: Experts
  unit: N/mm²
  replicates: 1
  evaluation:
    assigned_value:
      method: experts
      participants:
      - P01
      - P02
      - P03
- id: two-high
  name: Two-high
  unit: N/mm²
  replicates: 1
- id: two-low
  name: Two-low
  unit: N/mm²
  replicates: 1
- id: both-ends
  name: Both-ends
  unit: N/mm²
  replicates: 1
  evaluation:
    sigma_pt:
      value: 0.5
- id: alone
  name: Alone
  unit: N/mm²
  replicates: 1
  evaluation:
    sigma_pt:
      value: 0.5
    assigned_value:
      method: reference
      value: 50
      U: 0.1
- id: within
  name: Within
  unit: N/mm²
  replicates: 3
  evaluation:
    sigma_pt:
      s_R: 1.0
      s_r: 0.3
- id: k-few
  name: K-few
  unit: N/mm²
  replicates: 2
- id: s-L
  name: S-l
  unit: N/mm²
  replicates: 2
- id: zero
  name: Zero
  unit: N/mm²
  replicates: 1
  evaluation:
    sigma_pt:
      percent: 5
    assigned_value:
      method: reference
      value: 0
      U: 0.1
- id: nothing
  name: Nothing
  unit: N/mm²
  replicates: 1
- id: horwitz
  name: Horwitz
  unit: mg/kg
  replicates: 1
  evaluation:
    sigma_pt: horwitz
    assigned_value: q_hampel
- id: withdrawn
  name: Withdrawn
  unit: N/mm²
  replicates: 1
- id: uneven
  name: Uneven
  unit: N/mm²
  replicates: 1
  evaluation:
    sigma_pt:
      value: 0.5
- id: in-doubt
  name: In-doubt
  unit: N/mm²
  replicates: 1
  evaluation:
    sigma_pt:
      value: 0.5
- id: once
  name: Once
  unit: N/mm²
  replicates: 1
  evaluation:
    sigma_pt:
      value: 0.5
decisions:
- measurand: cancelled
  action: withdraw
  reason: The items were damaged.
- measurand: kept
  participant: P08
  action: keep
  reason: No fault was found.
- measurand: straggler
  participant: P01
  action: keep
  reason: Checked.
- measurand: experts
  participant: P01
  action: exclude
  reason: Out of calibration.
- measurand: nothing
  participant: P01
  action: exclude
  reason: The wrong item was tested.
- measurand: withdrawn
  participant: P07
  action: withdraw
  reason: At its own request.
simulated: true
coordinator: Coordinator
authorised_by: Quality manager
items: Prisms.
