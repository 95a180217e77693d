"""Where a published round now has other verdicts than it had under ptsite 0.2, or a doubt."""

from collections.abc import Iterator
from dataclasses import dataclass

from ptsite.conclude.evaluation_diff import differing_series, rating_changes
from ptsite.conclude.outcome import recomputed
from ptsite.evaluate.procedure import evaluate_round
from ptsite.model.doubts import faults_of
from ptsite.model.evaluation import SeriesEvaluation
from ptsite.model.project import RoundEntry


@dataclass(frozen=True)
class ChangedVerdicts:
    is_issued: bool
    figures: list[str]
    """The series with other figures or ratings."""
    signals: list[str]
    """The other series in which a signal differs."""
    doubts: list[str]

    def __bool__(self) -> bool:
        return bool(self.figures or self.signals or self.doubts)


def differences(entry: RoundEntry) -> ChangedVerdicts | None:
    """Return the verdicts that differ from those of ptsite 0.2, and the open doubts.

    Return None for an issued round whose inputs have changed, or a round that cannot be read.
    """
    if entry.issued:
        if (now := recomputed(entry)) is None:
            return None
        issued = entry.issued.record.outcome.results
        figures = differing_series(issued, now.results)
        changed = {
            (change.measurand, change.level) for change in rating_changes(issued, now.results)
        }
        signals = [result.series.label for result in now.results if result.series.key in changed]
    elif entry.round:
        # No figure of such a round was stored, so this goes by which of the new rules acted.
        now = evaluate_round(entry.round)
        figures = [result.series.label for result in now.results if any(_new_rules_acting(result))]
        signals = [result.series.label for result in now.results if _has_lost_a_signal(result)]
    else:
        return None
    return ChangedVerdicts(
        is_issued=bool(entry.issued),
        figures=figures,
        signals=[label for label in signals if label not in figures],
        doubts=[fault.problem for fault in faults_of(now.doubts)],
    )


def _new_rules_acting(result: SeriesEvaluation) -> Iterator[bool]:
    settings, measurand = result.series.settings, result.series.measurand
    for assessed in result.with_groups:
        yield any(
            t.test == "robust_distance" and t.consequence == "removed" for t in assessed.tests
        )
        counted = sum(row.state in ("included", "outlier") for row in assessed.participants)
        found = assessed.assigned or assessed.assigned_category
        is_from_them = bool(
            assessed.group or assessed.sigma_p or (found and found.method != "reference")
        )
        yield is_from_them and counted < settings.minimum_participants
    yield result.has_note("category_outnumbered")
    yield measurand.kind == "ordinal" and result.has_note("category_disputed")


def _has_lost_a_signal(result: SeriesEvaluation) -> bool:
    return any(row.is_outlier and row.signal != "action" for row in result.participants)
