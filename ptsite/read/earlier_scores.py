"""rounds/earlier.csv: scores from before ptsite."""

from collections.abc import Collection, Sequence
from datetime import date
from pathlib import Path
from typing import get_args

from ptsite.errors import Fault, Faults, Place, Unreadable, choose_from, quoted
from ptsite.language.headings import headings
from ptsite.model.evaluation import Standing
from ptsite.model.names import folded
from ptsite.model.plan import Plan
from ptsite.model.scores import Score, rating_of
from ptsite.model.workflow import EarlierScore
from ptsite.read.files import printable_only
from ptsite.read.names import loosely
from ptsite.read.numbers import decimal_marks_shown, plain_digits
from ptsite.read.results.words import is_gap
from ptsite.read.roster import check_laboratory, only_table
from ptsite.read.tables.grid import StoredCell
from ptsite.read.tables.headers import Layout
from ptsite.read.tables.table import InputTable, checked, read_tables
from ptsite.read.values import typed_day

_NEEDED = ("scheme", "round", "date", "lab", "measurand", "score")
_EARLIER = Layout(
    dict.fromkeys((*_NEEDED, "level", "kind"), ()),
    required=_NEEDED,
    unread=headings("participants.unread"),
)
_KINDS: dict[str, Score] = {folded(name): name for name in get_args(Score)}
_KINDS |= {"": "z", "z'": "z_prime", "z′": "z_prime", "ζ": "zeta"}


def read_earlier(
    rounds_dir: Path, labs: Collection[str], plans: Sequence[Plan], faults: Faults
) -> dict[str, tuple[EarlierScore, ...]]:
    """Read the earlier scores, by lab. `plans` are those of the rounds that have folders."""
    path, scores = only_table(rounds_dir, "earlier"), dict[str, list[EarlierScore]]()
    if not path:
        return {}
    lines: dict[tuple[str, ...], int] = {}
    days: dict[tuple[str, str], date] = {}
    codes, spellings = {plan.code for plan in plans}, set[tuple[str, str, str | None]]()
    for table in read_tables(path, _EARLIER, faults):
        rows = [row for row in table.rows if not is_gap(table.cell(row[1], "score"))]
        marks = decimal_marks_shown(table.cell(cells, "score") for _, cells in rows)
        for line, cells in rows:
            with faults.reading(table.place.at(line)):
                check_laboratory(lab := table.cell(cells, "lab"), labs)
                score = _score(table, line, cells, marks, faults)
                _check_round(
                    score, days.setdefault((folded(score.scheme), score.round), score.day), codes
                )
                key = (lab, folded(score.scheme), score.round, score.measurand, folded(score.level))
                if (first := lines.setdefault(key, line)) != line:
                    raise Unreadable(
                        f"this score is also on line {first}.",
                        "Keep one: the worse, if both are true.",
                    )
                scores.setdefault(lab, []).append(score)
                if (spelling := (score.scheme, score.measurand, score.level)) not in spellings:
                    spellings.add(spelling)
                    faults.warnings += _near_miss(score, plans, table.place.at(line))
    return {lab: tuple(own) for lab, own in scores.items()}


def _score(
    table: InputTable, line: int, cells: list[str], marks: frozenset[str], faults: Faults
) -> EarlierScore:
    def text(column: str) -> str:
        typed = printable_only(checked(table.cell(cells, column)), table.at(line, column), faults)
        if not typed and column in _NEEDED:
            raise Unreadable(f"the {column} is missing.", "Fill it in on every row.")
        return " ".join(typed.split())

    if (kind := _KINDS.get(folded(text("kind")))) is None:
        raise Unreadable(
            f"{quoted(text('kind'))} is no kind of score.",
            choose_from(text("kind"), get_args(Score)),
        )
    typed = checked(table.cell(cells, "score"), "a number")
    score = float(
        plain_digits(typed)
        if isinstance(typed, StoredCell)
        else plain_digits(typed, marks or frozenset("."))
    )
    return EarlierScore(
        scheme=text("scheme"),
        round=text("round"),
        day=typed_day(table.cell(cells, "date")),
        measurand=text("measurand"),
        level=text("level") or None,
        kind=kind,
        score=score,
        standing=Standing.rated(rating_of(score, kind)),
    )


def _check_round(score: EarlierScore, day: date, codes: Collection[str]) -> None:
    if score.round in codes:
        raise Unreadable(
            f"{quoted(score.round)} is the code of a round that has a folder.",
            "Remove its rows here.",
        )
    if score.day != day:
        raise Unreadable(
            f"the round {quoted(score.round)} has the date {day} above.", "Give it one date."
        )


def _near_miss(score: EarlierScore, plans: Sequence[Plan], place: Place) -> list[Fault]:
    """Warn of a series that nearly matches a planned one. Rf and RF may be two measurands."""
    series = [
        (measurand, level)
        for plan in plans
        if folded(plan.scheme) == folded(score.scheme)
        for measurand in plan.measurands
        for level in measurand.series_levels
    ]
    if any((m.id, folded(level)) == (score.measurand, folded(score.level)) for m, level in series):
        return []
    near = [
        ", ".join(filter(None, (m.id, level)))
        for m, level in series
        if loosely(score.measurand) in (loosely(m.id), loosely(m.name))
        and (loosely(level or "") == loosely(score.level or "") or not (level and score.level))
    ]
    typed = quoted(", ".join(filter(None, (score.measurand, score.level))))
    problem = f"{typed} gets a history of its own, apart from the rounds'"
    remedy = "If they are one series, spell its measurand and level as the plan does."
    return [Fault(place, f"{problem} {quoted(name)}.", remedy) for name in near[:1]]
