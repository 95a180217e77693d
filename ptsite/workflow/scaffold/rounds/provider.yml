format: 1
@DETAILS@
# With required, no scores are shown or issued before `ptsite approve`.
# approval: required
# own_columns: [fee paid, order number]
# logo: logo.svg
# appeals: How a participant appeals against its evaluation.
# units: [cfu/g, Shore A]
