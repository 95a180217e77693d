"""Homogeneity and stability, judged before any result is in."""

from collections.abc import Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Literal

from ptsite.conclude.history import series_identity
from ptsite.conclude.outcome import earlier_outcomes
from ptsite.errors import Place, Unreadable, quoted, refusal
from ptsite.evaluate.assigned_and_sigma import planned_sigma
from ptsite.evaluate.items import on_scale, studies_of
from ptsite.model.outcome import Outcome
from ptsite.model.settings import Series, SeriesKey
from ptsite.model.workflow import JudgedItems
from ptsite.read.names import loosely
from ptsite.read.studies import read_studies
from ptsite.read.values import log_spread, split_quantity, spread_in
from ptsite.stats.homogeneity import study_mean
from ptsite.units import Quantity
from ptsite.workflow.round_folder import RoundFolder


def judge_items(at: RoundFolder, sigmas: Sequence[str]) -> list[JudgedItems]:
    """Judge the item studies of each series that has one. `sigmas` are as typed after --sigma."""
    studies = read_studies(at.file, at.faults)
    at.faults.raise_errors()
    at.faults.warnings += (doubt.fault for doubt in studies.doubts)
    studied = [s for s in at.file.series if s.key in studies.homogeneity]
    if not studied:
        remedy = "Put your measurements of the test items there: see the manual's files of a round."
        raise refusal(Place(at.folder / "homogeneity.csv"), "is missing or empty.", remedy)
    means = {s.key: study_mean(on_scale(studies.homogeneity[s.key], s)) for s in studied}
    given, earlier, judged = _given(at, sigmas, studied, means), _Earlier(at), []
    for series in studied:
        source: Literal["given", "plan", "round"] | None
        source, sigma, code = "given", given.get(series.key), None
        if sigma is None:
            source, sigma = "plan", planned_sigma(series, means[series.key])
        if sigma is None:
            sigma, code = earlier.sigma(series)
            source = "round" if code else None
        before, after = studies_of(studies, series, sigma, [])
        assert before is not None
        judged.append(JudgedItems(series, sigma, source, code, before, after))
    if unjudged := [items.series.label for items in judged if items.source is None]:
        at.faults.warn(
            at.file.document.place("evaluation", "sigma_pt"),
            f"neither the plan nor an earlier round of the scheme has a σ_pt "
            f"for {'; '.join(unjudged)}.",
            f'Give the one that you expect, as in --sigma "{unjudged[0]}=1.5".',
        )
    return judged


def _given(
    at: RoundFolder, sigmas: Sequence[str], studied: Sequence[Series], means: dict[SeriesKey, float]
) -> dict[SeriesKey, Quantity]:
    given = {}
    for typed in sorted(sigmas, key=lambda text: len(text.rpartition("=")[0])):
        name, _, figure = (part.strip() for part in typed.rpartition("="))
        with at.faults.reading(Place(at.folder)):
            meant = [
                s
                for s in studied
                if loosely(name) in ("", loosely(s.label), loosely(s.measurand.id))
            ]
            number, spelling = split_quantity(figure)
            if not meant or (not spelling and len({s.measurand.id for s in meant}) > 1):
                raise Unreadable(
                    f"--sigma {quoted(typed)} does not name one measurand that has a study.",
                    f'Write it as "{studied[0].measurand.id}={figure}". '
                    f"These have one: {'; '.join(s.label for s in studied)}.",
                )
            for series in meant:
                unit, read = series.unit, spread_in if series.scale.is_linear else log_spread
                is_share = spelling == "%" and not unit.is_percentage and number > 0
                share = unit.spread(abs(means[series.key]) * number / 100)
                given[series.key] = (
                    share if is_share else read(figure, series.measurand.unit, at.provider.units)
                )
    at.faults.raise_errors()
    return given


@dataclass
class _Earlier:
    at: RoundFolder

    @cached_property
    def rounds(self) -> list[Outcome]:
        """Return the scheme's published rounds before this one, the latest first."""
        return earlier_outcomes(self.at.project.folder, self.at.file.plan, self.at.provider)[::-1]

    def sigma(self, series: Series) -> tuple[Quantity | None, str | None]:
        """Return the latest earlier σ_pt, in this round's unit, and the code of its round."""
        wanted, unit = series_identity(self.at.file.plan, series), series.unit
        for earlier in self.rounds:
            for result in earlier.results:
                if (
                    series_identity(earlier.plan, result.series) == wanted
                    and result.sigma_pt is not None
                    and (conversion := result.series.conversion_to(series))
                ):
                    return unit.spread(
                        conversion.spread(result.sigma_pt.magnitude)
                    ), earlier.plan.code
        return None, None
