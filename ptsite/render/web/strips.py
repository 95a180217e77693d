"""The geometry of a strip's inline SVG."""

from collections.abc import Iterable, Sequence
from itertools import cycle, groupby

from ptsite.compose.blocks import Strip, StripLine
from ptsite.model.text import joined

_HEIGHTS = (13, 7, 19)
_COLUMNS = 60


def percent(place: float) -> str:
    return f"{100 * place:.1f}%"


def bands(lines: Sequence[StripLine]) -> list[tuple[float, float, str]]:
    """From the widest to the narrowest, each drawn over the one before."""
    limits = ([place for place, own, _ in lines if own == k] for k in ("action", "warning"))
    spans = [(0.0, 1.0), *((ends[0], ends[1]) for ends in limits if ends)]
    kinds = [["plain"], ["beyond", "within"], ["beyond", "between", "within"]][len(spans) - 1]
    return [(*span, kind) for span, kind in zip(spans, kinds, strict=True)]


def dots(places: Iterable[float]) -> str:
    """Strokes of no length, whose round caps stay round however the picture is stretched."""
    steps = (
        f"M{round(1000 * place)} {height}h.01"
        for _, column in groupby(sorted(places), lambda place: round(place * _COLUMNS))
        for place, height in zip(column, cycle(_HEIGHTS))
    )
    return "".join(dict.fromkeys(steps))


def described(strip: Strip) -> str:
    return str(joined("; ", [strip.title, strip.label, *(label for _, _, label in strip.lines)]))
