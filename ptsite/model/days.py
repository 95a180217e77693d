"""The limit on a document's date, kept light enough for `ptsite --help` to import."""

DAYS_AHEAD = 7
"""How far ahead a document may be dated. A later date is taken for a slip."""
