"""Signs that a sender meant something other than the number in a cell."""

from collections.abc import Iterable
from dataclasses import dataclass, replace

from ptsite.errors import Fault
from ptsite.model.settings import Decision, Series, SeriesKey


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
    is_in_file: bool = True
    """Otherwise it arises from the settings and from the others' results too."""

    def settled(self, decisions: Iterable[Decision], series: Series) -> "Doubt":
        whom = ((self.participant, self.item), (None, None))
        closing = (one for one in decisions if (one.participant, one.item) in whom)
        return replace(self, closed=any(one.covers(series) for one in closing))

    @property
    def identity(self) -> str:
        subject = self.participant or f"item {self.item}"
        return " | ".join([subject, *filter(None, self.series), self.about])
