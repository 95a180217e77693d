"""Plain sentences drafted from the figures, for the coordinator to build a commentary on."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ptsite.compose.advice import OwnResult, bias_side, by_measurand, is_scattered, out_of_review
from ptsite.compose.report.outline import named_series, series_title
from ptsite.compose.report.ratings import score_equation
from ptsite.language.wording import Wording, wording_for
from ptsite.model.evaluation import SeriesEvaluation, severity
from ptsite.model.names import id_order
from ptsite.model.notes import NOTE_KINDS
from ptsite.model.text import Text, joined
from ptsite.model.views import ReportView

_NOTED = {
    "kept": ("finding_kept", "finding_not_removed", "finding_outlier"),
    "straggler": ("finding_straggler",),
}


def report_findings(report: ReportView) -> tuple[Text, ...]:
    """Return the report's findings: as issued, whatever a later ptsite would say, or a draft."""
    if report.findings is not None:
        return report.findings
    return draft_findings(report.results, wording_for(report.plan.language))


def draft_findings(results: Sequence[SeriesEvaluation], w: Wording) -> tuple[Text, ...]:
    """Draft sentences on the whole round, then its series, then each participant, worst first."""
    by_id: dict[str, list[OwnResult]] = {}
    for result in results:
        for row in result.participants:
            if row.n or row.is_judged:
                by_id.setdefault(row.id, []).append(OwnResult(result, row, w))
    own = sorted((by_id[id_] for id_ in sorted(by_id, key=id_order)), key=_gravity, reverse=True)
    lines = filter(None, (_of_participant(own_results, w) for own_results in own))
    return (*_overall(results, w), *_of_series(results, w), *lines)


def _overall(results: Sequence[SeriesEvaluation], w: Wording) -> Iterator[Text]:
    rows = [row for result in results for row in result.participants]
    tally = Counter(row.rating for row in rows if row.rating)
    if tally:
        yield w(
            "findings.ratings",
            satisfactory=tally["satisfactory"],
            questionable=tally["questionable"],
            unsatisfactory=tally["unsatisfactory"],
        )
        judged = {row.id for row in rows if row.is_judged}
        signalled = {row.id for row in rows if row.is_signal}
        so_far = "_so_far" if any(row.is_under_review for row in rows) else ""
        key = "findings.signalled" if signalled else f"findings.no_signals{so_far}"
        yield w(key, count=len(signalled), all=len(judged))


def _of_series(results: Sequence[SeriesEvaluation], w: Wording) -> Iterator[Text]:
    groups = {
        name: [result for result in results if name in _findings_of(result)]
        for name in dict.fromkeys(kind.finding for kind in NOTE_KINDS.values() if kind.finding)
    }
    groups["unrated"] = [
        result
        for result in results
        if not result.cancelled
        and not any(row.rating or row.is_under_review for row in result.participants)
    ]
    for name, group in groups.items():
        if group:
            yield w(
                f"findings.{name}", series=named_series([series_title(r.series) for r in group], w)
            )


def _findings_of(result: SeriesEvaluation) -> set[str | None]:
    return {note.kind.finding for assessed in result.with_groups for note in assessed.notes}


def _of_participant(own: Sequence[OwnResult], w: Wording) -> Text:
    worst_first = sorted(own, key=lambda own_result: severity(own_result.row), reverse=True)
    groups: dict[str, list[Text]] = {
        signal: [
            _with_evidence(own_result, w)
            for own_result in worst_first
            if own_result.row.signal == signal
        ]
        for signal in ("action", "warning")
    }
    groups |= {name: [] for name in ("kept", "straggler", "high", "low", "scattered")}
    groups["outlier"] = [
        _with_evidence(own_result, w)
        for own_result in worst_first
        if own_result.row.is_outlier and not own_result.row.is_signal
    ]
    for own_result in own:
        for name, codes in _NOTED.items():
            if not own_result.row.is_outlier and (tests := _tests(own_result, codes, w)):
                groups[name].append(f"{series_title(own_result.result.series)} ({tests})")
    for levels in by_measurand(out_of_review(own)):
        title = levels[0].result.series.measurand.title
        if side := bias_side(levels):
            groups["high" if side > 0 else "low"].append(title)
        if is_scattered(levels):
            groups["scattered"].append(title)
    sentences = [
        w(f"findings.{name}", count=len(named), series=named_series(named, w))
        for name, named in groups.items()
        if named
    ]
    who = w("findings.participant", id=own[0].row.id)
    return joined(" ", [who, *sentences]) if sentences else ""


def _tests(own_result: OwnResult, codes: Sequence[str], w: Wording) -> str:
    notes = (
        note
        for note in own_result.result.notes
        if note.code in codes and own_result.row.id in note.ids
    )
    return "; ".join(dict.fromkeys(w.plain(f"test.{note.facts['test']}") for note in notes))


def _with_evidence(own_result: OwnResult, w: Wording) -> Text:
    result, score = own_result.result, own_result.row.main_score
    removed = _tests(own_result, ["finding_removed"], w)
    evidence = [
        None if score is None else score_equation(own_result.row.rated_by, score, w),
        own_result.row.category,
        w("findings.removed", test=removed) if removed else None,
    ]
    return w(
        "findings.with_evidence",
        series=series_title(result.series),
        evidence=joined(", ", evidence),
    )


def _gravity(own: Sequence[OwnResult]) -> tuple[int, int, tuple[int, float]]:
    signals = Counter(own_result.row.signal for own_result in own)
    return (
        signals["action"],
        signals["warning"],
        max(severity(own_result.row) for own_result in own),
    )
