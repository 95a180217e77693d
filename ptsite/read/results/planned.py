"""Readable results that the series' settings cannot take, or did not expect."""

from collections.abc import Mapping

from ptsite.errors import Faults, Unreadable, quoted
from ptsite.model.folding import folded
from ptsite.model.settings import Series, SeriesKey
from ptsite.read.results.drafts import DraftCell, Drafts


def check_count(number: float, typed: str, series: Series) -> None:
    if number < 0 and not series.scale.is_linear:
        raise Unreadable(
            f"{quoted(typed)} is negative, and {series.label} is evaluated in logarithms.",
            f"Give the count itself in {series.measurand.unit}, not its logarithm.",
        )


def check_against_plan(drafts: Drafts, series: Mapping[SeriesKey, Series], faults: Faults) -> None:
    for (key, _), draft in drafts.items():
        for result in () if series[key].scale.is_linear else draft.results:
            with faults.reading(draft.place_of(result.replicate)):
                check_count(result.magnitude or 0.0, result.sent, series[key])
        if series[key].settings.by_method and draft.measurand.methods and draft.has_results:
            _warn_of_other_method(draft, faults)


def _warn_of_other_method(draft: DraftCell, faults: Faults) -> None:
    stated, offered = draft.stated.get("method"), draft.measurand.methods
    if stated and folded(str(stated.meaning)) not in map(folded, offered):
        faults.warn(
            draft.place,
            f"the method {quoted(stated.meaning)} of {quoted(draft.participant)} is not among "
            f"those of {draft.measurand.id}, and counts as one of its own.",
            f"If it is one of these, spell it so: {'; '.join(offered)}.",
        )
