"""Steps 3 to 6 for one set of cells: all participants of a series, or a method group."""

from collections.abc import Iterable, Iterator, Sequence
from functools import cache
from itertools import repeat
from typing import cast

import numpy as np

from ptsite.evaluate.assigned_and_sigma import Assigning
from ptsite.evaluate.decisions import CellColumns
from ptsite.evaluate.frozen_values import kept_basis
from ptsite.evaluate.mandel import Consistency
from ptsite.evaluate.patterns import modes_of
from ptsite.evaluate.scoring import (
    Basis,
    coverage_notes,
    deciding_score,
    rated_limit,
    ratings_of,
    scores_of,
)
from ptsite.evaluate.screening import Screening, screen
from ptsite.model.evaluation import (
    Group,
    Performance,
    Performances,
    Precision,
    SeriesEvaluation,
    signal_of,
)
from ptsite.model.notes import Note
from ptsite.model.scores import SCORES, Score
from ptsite.model.settings import Series
from ptsite.stats.precision import LIMIT_FACTOR, precision
from ptsite.units import Unit


class Assessment:
    def __init__(
        self,
        series: Series,
        cells: CellColumns,
        notes: list[Note],
        shared_ids: Sequence[frozenset[str]],
        method: str | None = None,
    ) -> None:
        """Screen the cells. `method` names a group."""
        self.series, self.cells, self.notes, self.method = series, cells, notes, method
        counted, self.screening = cells.counted, Screening((), frozenset())
        if len(counted):
            ids = set(counted.id)
            are_independent = all(len(own & ids) < 2 for own in shared_ids)
            self.screening = screen(counted, series.settings, are_independent, notes)
        removed, outliers = self.screening.removed, self.screening.outliers
        self.left = counted.without(removed)
        self.precision = _precision(self.left, series.unit, notes)
        unflagged = self.left if outliers == removed else counted.without(outliers)
        self.modes = modes_of(unflagged, series.unit, notes)

    def basis(self, earlier: SeriesEvaluation | None) -> Basis:
        """Return what scores are taken against, kept from `earlier` if that is given."""
        if earlier:
            return kept_basis(earlier, self.series, self.notes)
        is_group = self.method is not None
        assigning = Assigning(self.series, self.cells, self.left, self.notes, is_group)
        assigned = assigning.assigned_value()
        sigma_pt, tolerance = assigning.sigma_pt(assigned), assigning.tolerance(assigned)
        score = deciding_score(self.series.settings, assigned, sigma_pt, self.notes)
        return Basis(assigned, sigma_pt, tolerance, score, assigning.sigma_p)

    def rows(self, cells: CellColumns, basis: Basis, mandel: Consistency) -> Sequence[Performance]:
        """Score the given cells, and note who has no score."""
        settings, removed, unit = self.series.settings, self.screening.removed, self.series.unit
        is_removed = cells.among(removed)
        is_scored = (cells.n > 0) & ~(is_removed & (not settings.score_outliers))
        scores = {
            name: np.where(is_scored, column, np.nan)
            for name, column in scores_of(cells, basis, unit).items()
        }
        ratings = ratings_of(scores[cast(Score, basis.score)], basis.score)
        rows: Sequence[Performance] = Performances(
            **cells.as_sent() | {"state": np.where(is_removed, "outlier", cells.state).tolist()},
            **{f"{name}_magnitude": getattr(cells, name) for name in ("mean", "s", "u", "U")},
            **{str(name): column for name, column in scores.items()},
            unit=repeat(unit),
            h=map(mandel.h.get, cells.id),
            k=map(mandel.k.get, cells.id),
            rating=ratings,
            zeta_rating=ratings_of(scores["zeta"], "zeta"),
            rated_by=repeat(basis.score),
            signal=map(cache(signal_of), ratings, is_removed.tolist()),
            group=repeat(self.method),
        )
        censored = [rows[at] for at in np.flatnonzero(cells.state == "censored").tolist()]
        if censored and settings.rate_limits:
            # The rows change here, so the columns no longer speak for them.
            rows = tuple(rows)
            for row in censored:
                row.limit_z, row.rating = rated_limit(row, basis, self.series)
                row.rated_by = "limit_z" if row.rating else basis.score
                row.signal = signal_of(row.rating)
        lacks_U = is_scored & np.isnan(cells.U) & (basis.assigned is not None)
        unscored = cells.id[is_removed & ~is_scored]
        self.notes += self._why_not_scored(cells, censored, unscored, cells.id[lacks_U], basis)
        self.notes += coverage_notes(cells[is_scored], basis)
        return rows

    def _why_not_scored(
        self,
        cells: CellColumns,
        censored: Sequence[Performance],
        unscored: Iterable[str],
        lacking_U: Iterable[str],
        basis: Basis,
    ) -> Iterator[Note]:
        groups, without_U = {"outliers_not_scored": list(unscored)}, list(lacking_U)
        for row in censored:
            groups.setdefault(self._fate_of_censored(row), []).append(row.id)
        groups["not_reported"] = list(cells.id[cells.state == "not_reported"])
        has_u_X = not any(note.code == "reference_without_U" for note in self.notes)
        if without_U and has_u_X and not (self.cells.U > 0).any():
            groups["no_uncertainty_at_all"] = without_U
        elif has_u_X and not SCORES[basis.score].rests_on_U:
            groups["no_uncertainty"] = without_U
        if SCORES[basis.score].rests_on_U:
            groups["unrated_without_U"] = without_U
        for code, group in groups.items():
            if group:
                yield Note(code, {"ids": tuple(group)})

    def _fate_of_censored(self, row: Performance) -> str:
        if row.has_zero_count:
            return "zero_count"
        if not self.series.settings.rate_limits:
            return "censored"
        if row.limit_z is None:
            return "limits_unjudged"
        return "limits_rated" if row.rating else "limits_possible"

    def as_group(self, basis: Basis) -> Group:
        return Group(
            method=self.method or "",
            tests=self.screening.tests,
            precision=self.precision,
            notes=tuple(self.notes),
            modes=self.modes,
            distances=self.screening.distances,
            **vars(basis),
        )


def _precision(left: CellColumns, unit: Unit, notes: list[Note]) -> Precision:
    if not len(left):
        return Precision(0)
    found = precision(left.means, left.deviations, left.n)
    if found.s_L == 0 and found.s_r:
        notes.append(Note("s_L_zero"))
    if found.s_R is None:
        notes.append(Note("s_R_undefined"))
    s_r, s_L, s_R = (
        None if s is None else unit.spread(s) for s in (found.s_r, found.s_L, found.s_R)
    )
    r, R = (None if s is None else unit.spread(LIMIT_FACTOR * s) for s in (found.s_r, found.s_R))
    return Precision(len(left), unit.value(found.mean), s_r, s_L, s_R, r, R)
