"""A line on each file that was handed in, for the coordinator."""

from collections.abc import Sequence

from ptsite.compose.own.receipts import as_read, read_title
from ptsite.compose.trail import fate_text
from ptsite.errors import printable
from ptsite.language.wording import wording_for
from ptsite.model.returns import Disposition, ReadSeries

_MOST_CHANGES = 3


def receipt_line(
    name: str,
    found: Disposition,
    changes: Sequence[tuple[ReadSeries, ReadSeries | None]],
    is_new: bool,
) -> str:
    w, one = wording_for(), found.of
    series = f", with {len(one.reading.cells)} series" * bool(one.reading.cells)
    kept = f"{name}: {'kept' if is_new else 'already kept'} as the return {one.code}"
    changed = [
        f"Changed: {read_title(before)}: from {as_read(before, w)} to "
        f"{as_read(after, w) if after else 'nothing'}."
        for before, after in changes[:_MOST_CHANGES]
    ]
    if len(changes) > _MOST_CHANGES:
        changed.append(f"{len(changes) - _MOST_CHANGES} more changed; the trail has all.")
    line = " ".join([f"{kept} of {one.day}{series}.", str(fate_text(found, w)), *changed])
    return printable(line).replace("\xa0", " ")
