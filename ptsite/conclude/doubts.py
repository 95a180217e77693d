"""Which doubts an amendment has, and what earlier rounds can add to their remedies."""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import replace

from ptsite.conclude.amending import same_inputs, same_studies
from ptsite.conclude.evaluation_diff import differing_series
from ptsite.conclude.pooled_sigma import is_small, pooled_sigma
from ptsite.evaluate.doubts import with_evaluation_doubts
from ptsite.model.doubts import CLOSED_BY_KEEP, OF_A_SERIES, Doubt
from ptsite.model.evaluation import Evaluation, SeriesEvaluation
from ptsite.model.round import Round


def amendment_doubts(
    round_: Round, issued: Evaluation, results: Sequence[SeriesEvaluation]
) -> tuple[Doubt, ...]:
    """Return an amendment's doubts.

    A series that stays as it was issued gives no new verdict, so no doubt about it is open.
    """
    before = issued.by_series
    unchanged = {
        now.series.key: same_studies(then, now)
        for now in results
        if (then := before.get(now.series.key)) and same_inputs(then, now)
        if not differing_series([then], [now])
    }

    def is_spared(doubt: Doubt) -> bool:
        return doubt.series in unchanged and (unchanged[doubt.series] or not doubt.item)

    doubts = with_evaluation_doubts(round_, [r for r in results if r.series.key not in unchanged])
    return tuple(replace(doubt, closed=True) if is_spared(doubt) else doubt for doubt in doubts)


def with_sigma_offers(
    evaluation: Evaluation, earlier: Callable[[], Sequence[Evaluation]]
) -> Iterator[Doubt]:
    """Yield the doubts, offering a pooled σ_pt as a remedy where one could help.

    `earlier` reads the scheme's other rounds, and is called only if they could help.
    """
    results = evaluation.by_series
    for doubt in evaluation.doubts:
        may_help = doubt.kind in (*CLOSED_BY_KEEP, *OF_A_SERIES) and not doubt.closed
        result = results[doubt.series] if may_help and doubt.series else None
        is_wanted = result and is_small(result) and result.series.settings.sigma_pt.is_from_results
        if result and is_wanted and (offer := pooled_sigma(result.series, earlier())):
            ways = (
                f"Or, if this material scatters alike, set σ_pt for the series. {offer.evidence}",
                f"evaluation: {{{offer.setting}}}",
            )
            doubt = replace(doubt, fault=replace(doubt.fault, ways=(*doubt.fault.ways, *ways)))
        yield doubt
