format: 1
@DETAILS@
# logo: logo.svg
# appeals: How a participant appeals against its evaluation.
# units: [cfu/g, Shore A]
