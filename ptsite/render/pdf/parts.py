"""A long report cut into parts, since Typst needs about 50 kB of memory for each table cell."""

from collections.abc import Iterator
from dataclasses import dataclass

from ptsite.render import Json

_MOST_CELLS = 2500
_MARKS_LIKE_A_CELL = 4


@dataclass(frozen=True)
class Title:
    number: str
    text: str
    level: int


def titles_of(report: Json) -> list[Title]:
    """The lines of its table of contents."""
    titles, numbers = [], [0, 0]
    for one in (*report["sections"], *report["chapters"]):
        level = one.get("level", 1)
        numbers = [numbers[0] + 1, 0] if level == 1 else [numbers[0], numbers[1] + 1]
        titles.append(Title(".".join(map(str, numbers[:level])), one["title"], level))
    return titles


def parts_of(report: Json) -> list[Json]:
    """Without the cover and the contents; none where the whole is small enough."""
    if sum(map(_weight, (*report["sections"], *report["chapters"]))) <= 2 * _MOST_CELLS:
        return []
    parts: list[Json] = []
    weight, counter = _MOST_CELLS, "0"
    for title, kind, piece in _pieces(report):
        if (weight := weight + _weight(piece)) > _MOST_CELLS:
            before = [int(number) for number in counter.split(".")]
            parts.append(report | {"sections": [], "chapters": [], "part": "body", "after": before})
            weight = _weight(piece)
        parts[-1][kind].append(piece)
        counter = title.number
    parts[-1]["is-last"] = True
    return parts


def _pieces(report: Json) -> Iterator[tuple[Title, str, Json]]:
    """A chapter stays whole. A section's tables may be as many as the series."""
    titles = iter(titles_of(report))
    for section in report["sections"]:
        title, blocks = next(titles), section["blocks"]
        is_small = _weight(section) <= _MOST_CELLS
        for index, own in enumerate([blocks] if is_small else [[block] for block in blocks]):
            yield title, "sections", {"title": None if index else title.text, "blocks": own}
    for chapter in report["chapters"]:
        yield next(titles), "chapters", chapter


def _weight(piece: Json) -> int:
    """In table cells."""
    inner = (block for section in piece.get("sections", ()) for block in section["blocks"])
    weight = 1
    for block in (*piece.get("lead", ()), *piece.get("blocks", ()), *inner):
        traces = (trace for one in block.get("figures", ()) for trace in one["chart"]["traces"])
        weight += len(block.get("cells", ())) + len(block.get("items", ()))
        weight += sum(len(trace["marks"]) for trace in traces) // _MARKS_LIKE_A_CELL
    return weight
