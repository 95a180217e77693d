"""How two evaluations of a round differ."""

import math
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import replace

from ptsite.model.evaluation import SeriesEvaluation, Standing
from ptsite.model.issue import Change
from ptsite.model.names import id_order

_SAME_WITHIN = 1e-7


def rating_changes(
    before: Sequence[SeriesEvaluation],
    after: Sequence[SeriesEvaluation],
    former_ids: Mapping[str, str | None] | None = None,
) -> tuple[Change, ...]:
    """Return each standing that differs between two evaluations, in the order of the IDs.

    `former_ids` has the IDs that went to another laboratory, each with the one it had before.
    """
    issued, new, moved = _standings(before), _standings(after), former_ids or {}
    old = {key: standing for key, standing in issued.items() if key[0] not in moved}
    for id_, former in moved.items():
        old |= {(id_, *key[1:]): standing for key, standing in issued.items() if key[0] == former}
    changes = (
        Change(*key, old.get(key, Standing()), new.get(key, Standing()))
        for key in sorted(new | old, key=lambda key: id_order(key[0]))
    )
    return tuple(change for change in changes if change.before != change.after)


def _standings(results: Sequence[SeriesEvaluation]) -> dict[tuple[str, str, str | None], Standing]:
    return {
        (row.id, *result.series.key): row.standing
        for result in results
        for row in result.participants
    }


def differing_series(
    before: Sequence[SeriesEvaluation], after: Sequence[SeriesEvaluation]
) -> list[str]:
    """Name the series with another rating, or a figure that differs by more than rounding noise."""
    old = {result.series.key: dict(_figures(result)) for result in before}
    rerated = {
        (change.measurand, change.level)
        for change in rating_changes(before, after)
        if replace(change.before, signal=change.after.signal) != change.after
    }
    return [
        result.series.label
        for result in after
        if result.series.key in rerated
        or not _alike(old.get(result.series.key, {}), dict(_figures(result)))
    ]


def _figures(result: SeriesEvaluation) -> Iterator[tuple[tuple[str, str], float]]:
    assigned, found = result.assigned, result.precision
    quantities = {"sigma_pt": result.sigma_pt, "s_r": found.s_r, "s_R": found.s_R}
    if assigned:
        quantities |= {"X": assigned.value, "u_X": assigned.u}
    yield from ((("", name), x.magnitude) for name, x in quantities.items() if x is not None)
    for row in result.participants:
        for name in ("h", "k", "z", "zeta", "main_score"):
            if (value := getattr(row, name)) is not None:
                yield (row.id, name), value


def _alike(old: dict[tuple[str, str], float], new: dict[tuple[str, str], float]) -> bool:
    return old.keys() == new.keys() and all(
        math.isclose(value, new[key], rel_tol=_SAME_WITHIN, abs_tol=_SAME_WITHIN if key[0] else 0.0)
        for key, value in old.items()
    )
