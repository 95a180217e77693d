"""Signs that a sender meant something other than the number in a cell."""

from dataclasses import dataclass

from ptsite.errors import Fault
from ptsite.model.settings import SeriesKey


@dataclass(frozen=True)
class Doubt:
    fault: Fault
    """One fault can stand for many doubts, as a title above a whole table does."""
    series: SeriesKey
    about: str
    """The sign and the figure, without their place: it is the same doubt after a row has moved."""
    participant: str | None = None
    item: str | None = None
    """Of a study, in place of a participant."""
    closed: bool = False

    @property
    def identity(self) -> str:
        subject = self.participant or f"item {self.item}"
        return " | ".join([subject, *filter(None, self.series), self.about])
