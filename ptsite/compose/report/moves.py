"""What an amendment moved, as far as the printed figures show it."""

from collections.abc import Iterable, Iterator, Sequence

from ptsite.compose.blocks import Column, Entry, Row, Table
from ptsite.compose.report.outline import series_title
from ptsite.compose.report.ratings import standing_words, tone_of
from ptsite.language import numbers
from ptsite.language.numbers import UNDEFINED, SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import SIGNAL_RANKS, Standing
from ptsite.model.issue import Move, Revision, Told
from ptsite.model.text import Text, joined

_OF_A_SERIES = ("X", "u_X", "sigma_pt", "delta", "key.category")


def own_moves(revision: Revision, participant: str, w: Wording) -> list[Move]:
    """Changed ratings first, and of those the worst."""
    own = (move for move in revision.moves if move.participant == participant)
    shown = [move for move in own if len(set(standings(move))) > 1 or any(_moved(move, w))]
    return sorted(shown, key=lambda m: (not is_rerated(m), -SIGNAL_RANKS[standings(m)[1].signal]))


def standings(move: Move) -> list[Standing]:
    return [told.standing if told else Standing() for told in (move.before, move.after)]


def is_rerated(move: Move) -> bool:
    """Being removed as an outlier, or no longer, is told too, but is no other rating."""
    return len({(one.rating, one.signal) for one in standings(move)}) > 1


def told_standings(before: Standing, after: Standing, w: Wording) -> list[Text]:
    """An outlier that stays one is told by its score's rating."""
    shown = [standing_words(one, w) for one in (before, after)]
    if before == after or shown[0] != shown[1]:
        return shown
    ratings = (w(f"rating.{one.rating}" if one.rating else "not_scored") for one in (before, after))
    return [f"{shown[0]} ({rating})" for rating in ratings]


def moves_table(moves: Sequence[Move], w: Wording) -> Table | None:
    def row(move: Move) -> Row:
        before, after = standings(move)
        ratings = told_standings(before, after, w)
        then, now = (
            joined("; ", [rating, figures])
            for rating, figures in zip(ratings, _sides(_moved(move, w), w), strict=True)
        )
        changed = Entry(now, tone=tone_of(after) if before != after else "")
        cause = Entry(w(f"moved.{move.cause}"))
        return Row((Entry(series_title(move.series)), changed, Entry(then), cause))

    columns = tuple(Column(w(key), "prose") for key in ("one_series", "now", "before", "why"))
    rows = tuple(map(row, moves))
    return Table("moves", w("table.moves"), columns, rows, sortable=False) if rows else None


def moved_bases(revision: Revision, w: Wording) -> Table | None:
    """The series whose X, u_X or σ_pt moved. It tells nothing of any participant."""
    rows = []
    stayed = {
        (move.series.key, move.after.words["group"]): move
        for move in revision.moves
        if move.before and move.after and move.before.words["group"] == move.after.words["group"]
    }
    for (_, group), move in stayed.items():
        title = joined(", ", [series_title(move.series), group and w("groups.named", method=group)])
        if moved := [one for one in _moved(move, w) if one[0] in _OF_A_SERIES]:
            rows.append(Row(tuple(map(Entry, (title, *_sides(moved, w))))))
    columns = tuple(Column(w(key), "prose") for key in ("one_series", "before", "now"))
    return Table("bases", w("table.bases"), columns, tuple(rows)) if rows else None


def _sides(moved: Iterable[tuple[str, str, str]], w: Wording) -> list[Text]:
    pairs = [[joined("\xa0=\xa0", [w(key), x]) for x in figures] for key, *figures in moved]
    return [joined("; ", (pair[side] for pair in pairs)) for side in (0, 1)]


def _moved(move: Move, w: Wording) -> Iterator[tuple[str, str, str]]:
    """Each figure's key in the catalogue, with what it was and what it is."""
    both = list(filter(None, (move.before, move.after)))
    then, now = (
        _printed(told, max(one.decimals for one in both if one.unit == told.unit), w)
        if told
        else {}
        for told in (move.before, move.after)
    )
    for key in then | now:
        if (figures := (then.get(key, UNDEFINED), now.get(key, UNDEFINED)))[0] != figures[1]:
            yield key, *figures


def _printed(told: Told, decimals: int, w: Wording) -> dict[str, str]:
    fmt = SeriesFormat(told.unit, decimals, w)
    return (
        {f"score.{name}": numbers.score(x, w, name) for name, x in told.scores.items()}
        | {name: text or UNDEFINED for name, text in told.words.items()}
        | {name: fmt.value(x, unit=True) for name, x in told.values.items()}
        | {name: fmt.spread(x, unit=True) for name, x in told.spreads.items()}
    )
