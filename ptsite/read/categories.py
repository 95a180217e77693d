"""A typed word as one of a measurand's categories."""

from ptsite.errors import Unreadable, quoted
from ptsite.model.plan import Measurand
from ptsite.read.names import loosely
from ptsite.read.tables.grid import Stored


def category_in(text: str, measurand: Measurand) -> str:
    """As the plan spells it. No likely one is suggested: "no crack" is very like "crack"."""
    # The form puts a word joiner before what a spreadsheet would run.
    typed, categories = loosely(text).replace("\u2060", ""), measurand.categories
    found = [one for one in categories if loosely(one) == typed]
    if not found and isinstance(text, Stored) and text.kind == "number":
        found = [one for one in categories if _is_stored_as(one, text)]
    if len(found) != 1:
        raise Unreadable(
            f"{quoted(text)} is not a category of {measurand.id}.",
            f"Use one of: {'; '.join(categories)}.",
        )
    return found[0]


def _is_stored_as(category: str, number: str) -> bool:
    """A spreadsheet stores a typed 1.0 or 01 as the number 1."""
    try:
        return float(loosely(category)) == float(number)
    except ValueError:
        return False
