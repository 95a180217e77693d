format: 1
@DETAILS@
# With stop, `ptsite issue` waits until every doubt about a result is closed.
doubts: stop
# logo: logo.svg
# appeals: How a participant appeals against its evaluation.
# units: [cfu/g, Shore A]
