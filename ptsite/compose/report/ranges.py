"""The range of means that was satisfactory, so that a reader sees how wide the gate was."""

from ptsite.compose.blocks import Paragraph
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import Performance, SeriesEvaluation
from ptsite.model.scores import SCORES
from ptsite.model.text import Text, joined
from ptsite.rounding import decimals_for

_ENOUGH_FOR_A_GATE = 8


def satisfactory_range(
    result: SeriesEvaluation, fmt: SeriesFormat, row: Performance | None = None, unit: bool = False
) -> Text:
    """Empty where there is none. On a logarithmic scale it also has the counts."""
    if (row and row.is_under_review) or not (ends := result.satisfactory_range(row)):
        return ""
    w, decimals = fmt.w, max(fmt.decimals, decimals_for((ends[1] - ends[0]) / 2, 2))
    low, high = (numbers.fixed(float(end), decimals, w) for end in ends)
    said = w("range", low=low, high=numbers.with_unit(high, fmt.unit) if unit else high)
    if not fmt.scale.is_linear:
        counts = w("range", low=fmt.count(float(ends[0])), high=fmt.count(float(ends[1])))
        said = w("both_scales", log=said, count=counts)
    kind = SCORES[result.score]
    return said if kind.warning or kind.passes_at_limit else w("range.strict", range=said)


def is_from_few(result: SeriesEvaluation) -> bool:
    """Whether its ratings are by the spread of so few that a large bias can pass."""
    is_rated = result.assigned is not None and result.rests_on_own_spread
    return is_rated and (result.sigma_p or 0) < _ENOUGH_FOR_A_GATE


def few_participants(result: SeriesEvaluation, w: Wording) -> Text:
    return w("range.from_few", p=result.sigma_p) if is_from_few(result) else ""


def range_paragraph(result: SeriesEvaluation, fmt: SeriesFormat) -> Paragraph | None:
    """Of a series, or a method group, in which somebody is rated."""
    if not any(row.rating for row in result.own_rows):
        return None
    if SCORES[result.score].rests_on_U:
        return Paragraph(fmt.w("range.by_own_U"))
    if not (ends := satisfactory_range(result, fmt, unit=True)):
        return None
    key = "range.outside_groups" if result.groups else "range.of_series"
    return Paragraph(joined(" ", [fmt.w(key, range=ends), few_participants(result, fmt.w)]))
