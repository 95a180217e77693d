format: 1
{code}
title: Replace this with the round's title
status: planned            # then open, draft and published; or cancelled
visibility: participants   # or public: who may read the report
# scheme: Concrete         # rounds of one scheme form a history
# coordinator: Name and contact
# checked_by: Name           # for the cover of `ptsite plan`; or {name: …, date: 2030-01-04}
# approved_by: Name
# items: What the test items are, and how they are made and checked.

{dates}
# These are the defaults. A measurand's own `evaluation` overrides them key by key.
evaluation:
  assigned_value: algorithm_a   # or q_hampel, horn, median, mean, {method: reference, value: 41.2, U: 0.4}
  sigma_pt: robust              # or {value: 1.5}, {percent: 5}, made, niqr, sd, horwitz, {s_R: 2.1, s_r: 0.9}
  score: z                      # or z_prime, auto, zeta, En; or P_A with tolerance: {percent: 5}
  minimum_participants: 5

measurands:
  - id: fc                      # a short code, as the results spell it
    name: Compressive strength
    unit: N/mm²                 # put "%" and "-" in quotes
    replicates: 3
    # levels: [7 days, 28 days]
    # part: 1
    # standard: EN 12390-3
    # item: 150 mm cubes
    # pieces: 3
    # instructions: Test the cubes saturated with water.
  # - {id: bend, name: Bend test, kind: nominal, categories: [no crack, crack]}

# Asked on the record sheet and the form.
# questions:
#   - id: tested
#     ask: Date of the test
#     kind: date                # or text, or choice with choices: [A, B]
#     required: true

# Once the results are in. The report prints each reason, so name no laboratory.
# decisions:
#   - participant: "0412"
#     measurand: fc
#     replicate: 2
#     action: exclude           # or keep, withdraw, correct
#     reason: A digit was lost in transcription.
