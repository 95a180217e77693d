"""Review: the doubts and the series with their charts, and decisions with what they change."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import get_args
from urllib.parse import parse_qsl, urlencode

from flask import abort, request

from ptsite.compose.blocks import Block, Bullets, ColumnOf, Entry, Link, Table, figures, table_of
from ptsite.compose.report.categories import counts_figure
from ptsite.compose.report.mandel_charts import mandel_figure
from ptsite.compose.report.outline import series_title
from ptsite.compose.report.ratings import main_rating_entry, remark, score_equation
from ptsite.compose.report.series import key_figures
from ptsite.compose.report.series_charts import SeriesCharts
from ptsite.compose.report.series_tables import log_table, sent_results, stated_uncertainty
from ptsite.desk.actions import Submission, action, screens
from ptsite.desk.effects import effect_html
from ptsite.desk.jobs import Done
from ptsite.desk.pages import screen, url
from ptsite.desk.screens.plan import SeriesSettings, series_query
from ptsite.desk.state import OpenRound, desk, inputs_stamp, words
from ptsite.errors import OF_A_RESULT, Fault
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.model.doubts import Doubt, Way, still_open
from ptsite.model.evaluation import Performance, SeriesEvaluation, severity
from ptsite.model.outcome import Outcome
from ptsite.model.settings import Action, SeriesKey
from ptsite.model.text import Text
from ptsite.workflow import deciding
from ptsite.workflow.plan_edits import PlanEdit


@dataclass(frozen=True)
class Stop:
    """A doubt or a series, in the list that the coordinator goes through."""

    title: str
    address: str
    is_current: bool
    doubt: Doubt | None = None
    signals: Mapping[str, int] | None = None


@screens.get("/rounds/<name>/review")
def review(name: str) -> str:
    opened = desk().round(name)
    state, edit = opened.state, PlanEdit(opened.at, opened.state)
    decisions, outcome = list(enumerate(deciding.decisions_in(edit))), state.outcome
    if outcome is None or "all" in request.args:
        cancellable = list(_cancellable(opened))
        return screen("decisions.html", decisions=decisions, state=state, cancellable=cancellable)
    doubts = list({d.identity: d for d in still_open(outcome.doubts) if d.series}.values())
    worst_first = sorted(outcome.results, key=_badness, reverse=True)
    result, row = _chosen(outcome, doubts, worst_first)
    id_, key, fmt = row.id if row else None, result.series.key, SeriesFormat.of(result, words())
    own = [d for d in still_open(outcome.doubts) if (d.series, d.participant) == (key, id_)]
    slips = _slips(opened, outcome)
    return screen(
        "review.html",
        slips=[
            (whose, Stop(series_title(of.series), _address(of, whose), (at, whose) == (key, id_)))
            for at, whose in slips
            for of in [outcome.by_series[at]]
        ],
        warnings=slips.get((key, id_ or ""), ()),
        doubts=[
            Stop(series_title(of.series), _address(of, d.participant), d in own, doubt=d)
            for d in doubts
            for of in [outcome.by_series[d.series or key]]
        ],
        series=[
            Stop(series_title(r.series), _address(r), r is result, signals=_signals(r))
            for r in worst_first
        ],
        waiting=sum(doubt.series is None for doubt in still_open(outcome.doubts)),
        result=result,
        row=row,
        title=series_title(result.series),
        query=series_query(result.series),
        main=list(_main_blocks(result, fmt)),
        further=list(_further_blocks(outcome, result, fmt)),
        own=list({doubt.fault: doubt for doubt in own}.values()),
        ways=[(way, urlencode(way.keys)) for way in _ways(own)],
        sent=_sent(opened, outcome, result, row, fmt) if row else None,
        decisions=[pair for pair in decisions if _is_about(pair[1], result, id_)],
        settings=None if row else SeriesSettings(opened, _with_scope(result)),
        actions=get_args(Action),
    )


def _slips(opened: OpenRound, outcome: Outcome) -> dict[tuple[SeriesKey, str], list[Fault]]:
    """Return the warnings of likely blunders, by series and ID."""
    found = defaultdict(list)
    for fault in opened.state.round.warnings if opened.state.round else ():
        if fault.place.key[:1] == (OF_A_RESULT,):
            measurand, level, id_ = map(str, fault.place.key[1:])
            found[(measurand, level or None), id_].append(fault)
    return {key: faults for key, faults in found.items() if key[0] in outcome.by_series}


def _with_scope(result: SeriesEvaluation) -> dict[str, str]:
    named = {**series_query(result.series), "scope": request.args.get("scope")}
    return {key: text for key, text in named.items() if text}


def _address(result: SeriesEvaluation, participant: str | None = None) -> str:
    return url("review", **series_query(result.series), id=participant)


def _signals(result: SeriesEvaluation) -> Counter[str]:
    return Counter(result.column("signal"))


def _badness(result: SeriesEvaluation) -> tuple[bool, int, int, tuple[int, float]]:
    signals = _signals(result)
    worst = max(map(severity, result.participants), default=(0, 0.0))
    return not result.cancelled, signals["action"], signals["warning"], worst


def _chosen(
    outcome: Outcome, doubts: Sequence[Doubt], worst_first: Sequence[SeriesEvaluation]
) -> tuple[SeriesEvaluation, Performance | None]:
    """Return what the address asks for, or else the first doubt, or else the worst series."""
    key = (request.args.get("measurand", ""), request.args.get("level") or None)
    id_: str | None = request.args.get("id")
    if key not in outcome.by_series:
        first = doubts[0] if doubts else None
        key = (first and first.series) or worst_first[0].series.key
        id_ = first.participant if first else None
    return outcome.by_series[key], outcome.by_series[key].by_id.get(id_ or "")


def _is_about(decision: Mapping[str, str], result: SeriesEvaluation, id_: str | None) -> bool:
    is_own = id_ is None or decision.get("participant") == id_
    return is_own and deciding.may_cover(decision, result.series)


def _ways(doubts: Sequence[Doubt]) -> list[Way]:
    return list({str(way.keys): way for doubt in doubts for way in doubt.ways}.values())


def _cancellable(opened: OpenRound) -> Iterator[tuple[Text, str]]:
    """Yield the parts and the series, each with the keys of the decision that cancels it."""
    if opened.plan is None:
        return
    parts = dict.fromkeys(m.part for m in opened.plan.measurands if m.part)
    for part in parts:
        yield words()("part_named", part=part), urlencode({"action": "withdraw", "part": part})
    for series in opened.at.file.series:
        yield series_title(series), urlencode(Way(action="withdraw", series=series.key).keys)


def _main_blocks(result: SeriesEvaluation, fmt: SeriesFormat) -> Iterator[Block | None]:
    if result.series.measurand.categories:
        yield figures(counts_figure(result, fmt.w))
    else:
        charts = SeriesCharts(result, fmt)
        yield figures(charts.means("s") or charts.means("U"))
    yield from () if result.cancelled else key_figures(result, "", fmt)
    yield _results_table(result, fmt)


def _further_blocks(
    outcome: Outcome, result: SeriesEvaluation, fmt: SeriesFormat
) -> Iterator[Block | None]:
    w, measurand = fmt.w, result.series.measurand
    notes = tuple(w.note(note, result) for note in result.notes)
    yield Bullets(notes) if notes else None
    if not measurand.categories:
        charts = SeriesCharts(result, fmt)
        levels = [other for other in outcome.results if other.series.measurand == measurand]
        mandel = mandel_figure("h", levels, w), mandel_figure("k", levels, w)
        yield figures(
            charts.scores(result.score), *mandel, charts.deviations(), charts.distribution()
        )
        yield log_table(result, fmt)


def _results_table(result: SeriesEvaluation, fmt: SeriesFormat) -> Table:
    w = fmt.w

    def score(row: Performance) -> Entry:
        return Entry(numbers.score(row.main_score, w, row.rated_by), row.main_score)

    is_numeric = not result.series.measurand.categories
    columns: list[ColumnOf[Performance]] = [
        ColumnOf(w("id"), lambda row: Entry(row.id, link=Link(_address(result, row.id)))),
        ColumnOf(w(f"score.{result.score}"), score, "number", is_numeric),
        ColumnOf(w("rating"), lambda row: main_rating_entry(row, w)),
        ColumnOf(w("results"), lambda row: sent_results(row, fmt), "prose"),
        ColumnOf(w("remark"), lambda row: remark(row, result, w), "prose"),
    ]
    rows = sorted(result.participants, key=severity, reverse=True)
    return table_of("review", w("desk.review.table"), columns, rows, participants=lambda r: (r.id,))


def _sent(
    opened: OpenRound,
    outcome: Outcome,
    result: SeriesEvaluation,
    row: Performance,
    fmt: SeriesFormat,
) -> dict[str, object]:
    """Return what the panel shows of one result: who sent what, where, and how it did elsewhere."""
    w, round_, at = fmt.w, opened.state.round, opened.at
    assert round_ is not None
    key = (result.series.key, row.id)
    lab = next((e.lab for e in at.roster[0] or () if e.id == row.id), None)
    place = round_.table.place(key) if key in round_.table.numbers else None
    figure = next((figure for figure in round_.inbox.figures if figure.key == key), None)
    others = [
        (series_title(other.series), _address(other, row.id), own)
        for other in outcome.results
        if other is not result and (own := other.by_id.get(row.id)) and own.is_judged
    ]
    signalled = sorted((x for x in others if x[2].is_signal), key=lambda x: severity(x[2]))[::-1]
    return {
        "laboratory": at.laboratories[lab].name if lab else None,
        "results": sent_results(row, fmt, unit=not result.series.measurand.categories),
        "mean": fmt.value(row.mean_magnitude, unit=True) if row.n > 1 else None,
        "U": stated_uncertainty(row.cell, w) if row.cell.states_uncertainty else None,
        "score": _equation(row),
        "rating": main_rating_entry(row, w),
        "returns": figure.sources if figure else (),
        "place": place and ", ".join(filter(None, (place.file.name, place.sheet, place.cell))),
        "answers": [answer for answer in round_.answers if answer.participant == row.id],
        "others": len(others),
        "signalled": [(title, address, _equation(own)) for title, address, own in signalled],
    }


def _equation(row: Performance) -> Text:
    return "" if row.main_score is None else score_equation(row.rated_by, row.main_score, words())


def _keys(fields: Mapping[str, str]) -> dict[str, str]:
    """Return a decision's keys: those of the way out that was chosen, or else those typed."""
    typed = dict(parse_qsl(fields["way"])) if "way" in fields else fields
    names = (
        "action",
        *deciding.SUBJECT_KEYS,
        *(["value"] if typed.get("action") == "correct" else []),
    )
    keys = {key: " ".join(typed.get(key, "").split()) for key in names}
    if keys["action"] in ("keep", "confirm"):
        del keys["replicate"]
    return {key: text for key, text in keys.items() if text}


@screens.get("/rounds/<name>/review/effect")
def decision_effect(name: str) -> str:
    opened = desk().round(name)
    if (index := request.args.get("undo", type=int)) is not None:
        return effect_html(
            deciding.proposed_undoing(opened.at, _listed(opened, index), opened.state)
        )
    keys = _keys(request.args)
    is_unfinished = keys.get("action") == "correct" and "value" not in keys
    if "action" not in keys or is_unfinished or _lacks_replicate(request.args):
        return ""
    edit = deciding.proposed_decision(opened.at, keys | {"reason": "?"}, opened.state)
    return effect_html(edit, keys.get("participant"))


def _lacks_replicate(fields: Mapping[str, str]) -> bool:
    return fields.get("action") == "correct" and fields.get("replicate") == ""


def _listed(opened: OpenRound, index: int) -> int:
    count = len(deciding.decisions_in(PlanEdit(opened.at, opened.state)))
    return index if 0 <= index < count else abort(404)


@action("/rounds/<name>/decide")
def decide(sent: Submission, name: str) -> Done:
    keys = _keys(sent.typed)
    if "action" not in keys:
        sent.refuse("action" if "action" in sent.typed else "way", words().plain("desk.choose"))
    if keys.get("action") == "correct":
        sent.required("value")
    if _lacks_replicate(sent.typed):
        sent.refuse("replicate", words().plain("desk.choose"))
    keys["reason"] = sent.required("reason")
    with sent.round(name, inputs_stamp) as at:
        edit = deciding.decide(at, keys)
    return _after(edit, keys, words()("desk.review.decided"))


@action("/rounds/<name>/undo")
def undo(sent: Submission, name: str) -> Done:
    opened = desk().round(name)
    with sent.round(name, inputs_stamp) as at:
        index = _listed(opened, sent.typed.get("undo", -1, int))
        keys = deciding.decisions_in(PlanEdit(at, opened.state))[index]
        edit = deciding.undo(at, index)
    return _after(edit, keys, words()("desk.review.undone"), stays=True)


def _after(edit: PlanEdit, keys: Mapping[str, str], said: Text, stays: bool = False) -> Done:
    """Go on to the next doubt, or stay with the series if none is left."""
    outcome, id_ = edit.after.outcome, keys.get("participant")
    has_doubts = outcome and any(doubt.series for doubt in still_open(outcome.doubts))
    here = {"measurand": keys.get("measurand"), "level": keys.get("level"), "id": id_}
    go = url("review") if has_doubts and not stays else url("review", **here)
    return Done(go, [said], effect_html(edit, id_, is_done=True))
