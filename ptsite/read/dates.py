"""A date in a table."""

import re
from contextlib import suppress
from datetime import date, datetime

from ptsite.errors import Unreadable, quoted


def typed_day(text: str) -> date:
    """As ptsite writes it, or as a spreadsheet saves it again. 3/4/2027 can be read two ways."""
    tidy = re.sub(r"(?<=\.) ", "", text)
    for pattern in ("%Y-%m-%d", "%d.%m.%Y", "%d %B %Y"):
        with suppress(ValueError):
            return datetime.strptime(tidy, pattern).date()
    raise Unreadable(f"{quoted(text)} is not a date.", "Write year-month-day, as in 2026-10-30.")
