"""Dates of documents. Light enough for `ptsite --help`."""

DAYS_AHEAD = 7
"""How far ahead a document may be dated. A later date is taken for a slip."""
