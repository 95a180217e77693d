"""What a change of round.yml does: to the ratings, to X and σ_pt, and to the doubts."""

from collections.abc import Iterator

from flask import render_template
from markupsafe import Markup

from ptsite.compose.report.outline import series_title
from ptsite.compose.report.ratings import score_equation, standing_words, tone_of
from ptsite.compose.report.revisions import told_standings
from ptsite.desk.state import words
from ptsite.language.numbers import SeriesFormat
from ptsite.model.doubts import still_open
from ptsite.model.evaluation import Performance, SeriesEvaluation
from ptsite.model.outcome import Outcome
from ptsite.model.text import Text, joined
from ptsite.workflow.plan_edits import PlanEdit

_MOST_SERIES = 4


def effect_html(edit: PlanEdit, participant: str | None = None, is_done: bool = False) -> Markup:
    """Show what follows from a change. A `participant` has its own score shown in any case."""
    edit.check()
    before, after, w = edit.before.outcome, edit.after.outcome, words()
    if before is None or after is None:
        return Markup()
    titles = {key: series_title(result.series) for key, result in after.by_series.items()}
    changes = [
        (
            change.participant,
            titles.get((change.measurand, change.level), change.measurand),
            told_standings(change.before, change.after, w),
            tone_of(change.after),
        )
        for change in edit.changes or ()
    ]
    then, now = ({doubt.identity for doubt in still_open(x.doubts)} for x in (before, after))
    moved = list(_moved(before, after, participant))
    html = render_template(
        "effect.html",
        is_done=is_done,
        changes=changes,
        moved=moved[:_MOST_SERIES],
        further=len(moved[_MOST_SERIES:]),
        is_wide=len({*(title for title, _ in moved), *(change[1] for change in changes)}) > 1,
        closed=len(then - now),
        opened=len(now - then),
        departs=not is_done and bool(edit.unexplained),
        is_issued=bool(edit.before.issued),
    )
    return Markup(html)


def _moved(
    before: Outcome, after: Outcome, participant: str | None
) -> Iterator[tuple[str, list[Text]]]:
    """Yield each series whose printed figures move, with those figures before and after."""
    earlier = before.by_series
    for result in after.results:
        if (old := earlier.get(result.series.key)) is None:
            continue
        fmt = SeriesFormat.of(result if result.assigned else old, words())
        then, now = (_printed(side, fmt, participant) for side in (old, result))
        lines = [
            joined(" ", [name, joined(" → ", [then.get(name, "–"), now.get(name, "–")])])
            for name in then | now
            if then.get(name) != now.get(name)
        ]
        if lines:
            yield series_title(result.series), lines


def _printed(result: SeriesEvaluation, fmt: SeriesFormat, id_: str | None) -> dict[Text, Text]:
    w, row = fmt.w, result.by_id.get(id_ or "")
    assessed = result.against(row) if row else result
    name, size = assessed.yardstick(assessed.score)
    figures: dict[Text, Text] = {w("X"): fmt.value(assessed.X), w(name): fmt.spread(size)}
    return figures | ({f"{id_}:": _score(row)} if row else {})


def _score(row: Performance) -> Text:
    if row.main_score is None:
        return standing_words(row.standing, words())
    return score_equation(row.rated_by, row.main_score, words())
