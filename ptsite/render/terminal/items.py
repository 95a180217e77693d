"""The test items in plain text: the verdicts, and each item's measurements in their order."""

import textwrap
from collections.abc import Iterator

from ptsite.compose.report.items import verdicts_table
from ptsite.compose.report.outline import series_title
from ptsite.errors import printable
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import wording_for
from ptsite.model.desk import JudgedItems
from ptsite.render.terminal.summary import plain_table
from ptsite.rounding import decimals_for

_COLUMNS = 41


def items_lines(judged: JudgedItems) -> Iterator[str]:
    w, before, after = wording_for(), judged.homogeneity, judged.stability
    sizes = [x.magnitude for x in (before.s_x, judged.sigma_pt) if x is not None and x.magnitude]
    fmt = SeriesFormat.of_series(judged.series, decimals_for(min(sizes), 2) if sizes else 2, w)
    title, table = printable(series_title(judged.series)), verdicts_table(before, after, fmt)
    sigma = fmt.spread(judged.sigma_pt, unit=True)
    yield from (title, "=" * len(title))
    yield w.plain(f"items.sigma.{judged.source or 'none'}", sigma=sigma, round=judged.round)
    yield from ("", plain_table(table), textwrap.fill(str(table.footnote), 100), "")
    yield from _drawn(judged, fmt)


def _drawn(judged: JudgedItems, fmt: SeriesFormat) -> Iterator[str]:
    """A drift along the order of filling shows as a slope."""
    later = judged.stability.items if judged.stability else ()
    rows = [(item.name, item) for item in judged.homogeneity.items]
    rows += [(f"{item.name} ({fmt.w.plain('items.after').lower()})", item) for item in later]
    values = [fmt.scale.of(value) for _, item in rows for value in item.values]
    low, span, width = (
        min(values),
        (max(values) - min(values)) or 1.0,
        max(len(name) for name, _ in rows),
    )

    def column(value: float) -> int:
        return round((value - low) / span * (_COLUMNS - 1))

    for name, item in rows:
        line = ["."] * _COLUMNS
        line[column(fmt.number(judged.homogeneity.mean))] = "|"
        for value in map(fmt.scale.of, item.values):
            line[column(value)] = "o" if line[column(value)] in ".|" else "O"
        figures = "; ".join(numbers.shortest(value, fmt.w) for value in item.values)
        yield f"{printable(name):>{width}}  {''.join(line)}  {figures}"
    yield fmt.w.plain("items.drawn")
