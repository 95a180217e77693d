"""What was read from a return, for the coordinator."""

from collections.abc import Iterator, Sequence

from ptsite.compose.own.receipts import as_read, read_title
from ptsite.compose.trail import fate_text
from ptsite.errors import printable
from ptsite.language.wording import wording_for
from ptsite.model.results import Cell
from ptsite.model.returns import ReadSeries, Receipt


def receipt_lines(
    name: str, receipt: Receipt, changes: Sequence[tuple[Cell, ReadSeries]], is_news: bool
) -> Iterator[str]:
    one, w = receipt.of, wording_for()
    kept = "kept" if is_news else "already kept"
    lines = [f"{name}: {kept} as the return {one.code}", f"  {fate_text(one, w)}"]
    for series in receipt.series if is_news else ():
        lines.append(
            f"  {series.cell.participant}  {read_title(series)}: {as_read(series.cell, w)}"
        )
    for answer in receipt.answers if is_news else ():
        lines.append(f"  {answer.participant}  {answer.question.ask}: {answer.text}")
    for before, after in changes:
        lines.append(
            f"  Changed: {read_title(after)}: from {as_read(before, w)} to {as_read(after.cell, w)}"
        )
    if is_news and one.replaces and not changes:
        lines.append("  No figure that counts has changed.")
    return (printable(line).replace("\xa0", " ") for line in lines)
