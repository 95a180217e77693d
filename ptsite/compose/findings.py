"""Plain sentences drafted from the figures, for the coordinator to build a commentary on."""

from collections import Counter
from collections.abc import Iterator, Sequence

from ptsite.compose.advice import OwnResult, bias_side, by_measurand, is_scattered
from ptsite.compose.report.outline import series_title
from ptsite.language import numbers
from ptsite.language.wording import Wording, wording_for
from ptsite.model.evaluation import SeriesEvaluation
from ptsite.model.ids import id_order
from ptsite.model.notes import NOTE_KINDS, Note
from ptsite.model.text import Text, joined
from ptsite.model.views import ReportView

_MOST_NAMED = 10


def report_findings(report: ReportView) -> tuple[Text, ...]:
    """An issued report keeps its sentences, whatever a later ptsite would say."""
    if report.findings is not None:
        return report.findings
    return draft_findings(report.results, wording_for(report.plan.language))


def draft_findings(results: Sequence[SeriesEvaluation], w: Wording) -> tuple[Text, ...]:
    """The round as a whole, then its series, then each kind of finding by participant."""
    by_id: dict[str, list[OwnResult]] = {}
    for result in results:
        for row in result.participants:
            if row.n:
                by_id.setdefault(row.id, []).append(OwnResult(result, row, w))
    own = {id_: by_id[id_] for id_ in sorted(by_id, key=id_order)}
    return (
        *_overall(results, w),
        *_of_series(results, w),
        *_outliers(results, w),
        *_signals(own, w),
        *_stragglers(results, w),
        *_at_every_level(own, w),
    )


def _named(names: Sequence[Text], w: Wording) -> Text:
    """Semicolons, since a series' title may hold a comma."""
    others = len(names) - _MOST_NAMED
    if others > 1:
        names = [*names[:_MOST_NAMED], w("list.more", count=others)]
    return joined("; ", names)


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
        key = "findings.signalled" if signalled else "findings.no_signals"
        yield w(key, count=len(signalled), all=len(judged))


def _of_series(results: Sequence[SeriesEvaluation], w: Wording) -> Iterator[Text]:
    groups = {
        name: [result for result in results if any(n.kind.finding == name for n in result.notes)]
        for name in dict.fromkeys(kind.finding for kind in NOTE_KINDS.values() if kind.finding)
    }
    groups["unrated"] = [
        result
        for result in results
        if not result.cancelled and not any(row.rating for row in result.participants)
    ]
    for name, group in groups.items():
        if group:
            yield w(f"findings.{name}", series=_named([series_title(r.series) for r in group], w))


def _notes(results: Sequence[SeriesEvaluation], *codes: str) -> Iterator[tuple[str, Note]]:
    for result in results:
        for note in result.notes:
            if note.code in codes:
                yield series_title(result.series), note


def _outliers(results: Sequence[SeriesEvaluation], w: Wording) -> Iterator[Text]:
    for title, note in _notes(results, "finding_removed", "finding_kept", "finding_not_removed"):
        yield w("findings.in_series", series=title, sentence=w.note(note))


def _signals(own: dict[str, list[OwnResult]], w: Wording) -> Iterator[Text]:
    def with_score(one: OwnResult) -> Text:
        return w(
            "findings.with_score",
            series=series_title(one.result.series),
            symbol=w(f"score.{one.result.score}"),
            score=numbers.score(one.row.score(one.result.score), w),
        )

    for rating in ("unsatisfactory", "questionable"):
        for participant, own_results in own.items():
            if rated := [with_score(one) for one in own_results if one.row.rating == rating]:
                facts = {"id": participant, "count": len(rated), "series": _named(rated, w)}
                yield w(f"findings.{rating}", **facts)


def _stragglers(results: Sequence[SeriesEvaluation], w: Wording) -> Iterator[Text]:
    where: dict[tuple[str, str], list[Text]] = {}
    for title, note in _notes(results, "finding_straggler"):
        ids = note.facts["ids"]
        assert isinstance(ids, tuple)
        where.setdefault((ids[0], str(note.facts["test"])), []).append(title)
    for participant, test in sorted(where, key=lambda key: id_order(key[0])):
        series = _named(where[participant, test], w)
        yield w(f"findings.straggler.{test}", id=participant, series=series)


def _at_every_level(own: dict[str, list[OwnResult]], w: Wording) -> Iterator[Text]:
    for participant, own_results in own.items():
        patterns: dict[str, list[Text]] = {"high": [], "low": [], "scattered": []}
        for levels in by_measurand(own_results):
            name = levels[0].result.series.measurand.name
            if side := bias_side(levels):
                patterns["high" if side > 0 else "low"].append(name)
            if is_scattered(levels):
                patterns["scattered"].append(name)
        for pattern, names in patterns.items():
            if names:
                yield w(f"findings.{pattern}", id=participant, measurands=_named(names, w))
