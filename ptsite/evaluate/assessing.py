"""Steps 3 to 6 for one set of cells: all participants of a series, or a method group."""

from collections.abc import Iterator, Sequence

from ptsite.evaluate.assigning import Assigning
from ptsite.evaluate.consistency import Consistency
from ptsite.evaluate.decisions import DecidedCell, counts_of, deviations_of, means_of
from ptsite.evaluate.keeping import kept_basis
from ptsite.evaluate.patterns import modes_of
from ptsite.evaluate.scoring import (
    NO_SCORES,
    SCORE_ORDER,
    Basis,
    coverage_notes,
    deciding_score,
    rated_limit,
    scores_of,
)
from ptsite.evaluate.screening import Screening, screen
from ptsite.model.evaluation import Group, Performance, Precision, SeriesEvaluation, signal_of
from ptsite.model.notes import Note
from ptsite.model.scores import SCORES, rating_of
from ptsite.model.settings import Series
from ptsite.stats.precision import LIMIT_FACTOR, precision
from ptsite.units import Unit


class Assessment:
    def __init__(
        self,
        series: Series,
        cells: Sequence[DecidedCell],
        notes: list[Note],
        shared_ids: Sequence[frozenset[str]],
        method: str | None = None,
    ) -> None:
        """Screens the cells. `method` names a group."""
        self.series, self.cells, self.notes, self.method = series, cells, notes, method
        counted = [cell for cell in cells if cell.state == "included"]
        self.screening = Screening((), frozenset())
        if counted:
            ids = {cell.id for cell in counted}
            are_independent = all(len(own & ids) < 2 for own in shared_ids)
            self.screening = screen(counted, series.settings, are_independent, notes)
        self.left = [cell for cell in counted if cell.id not in self.screening.removed]
        self.precision = _precision(self.left, series.unit, notes)
        outliers = self.screening.outliers
        self.modes = modes_of([c for c in counted if c.id not in outliers], series.unit, notes)

    def basis(self, earlier: SeriesEvaluation | None) -> Basis:
        """Taken from `earlier`, if that is given."""
        if earlier:
            return kept_basis(earlier, self.series, self.notes)
        is_group = self.method is not None
        assigning = Assigning(self.series, self.cells, self.left, self.notes, is_group)
        assigned = assigning.assigned_value()
        sigma_pt, tolerance = assigning.sigma_pt(assigned), assigning.tolerance(assigned)
        score = deciding_score(self.series.settings, assigned, sigma_pt, self.notes)
        return Basis(assigned, sigma_pt, tolerance, score, assigning.sigma_p)

    def rows(
        self, cells: Sequence[DecidedCell], basis: Basis, mandel: Consistency
    ) -> list[Performance]:
        """Scores these of its cells, and notes who has no score."""
        settings, removed, unit = self.series.settings, self.screening.removed, self.series.unit
        unscored = frozenset() if settings.score_outliers else removed
        scored = [cell for cell in cells if cell.values and cell.id not in unscored]
        scores, place, rows = scores_of(scored, basis), SCORE_ORDER.index(basis.score), []
        for cell in cells:
            z, z_prime, zeta, En, P_A = own = scores.get(cell.id, NO_SCORES)
            rating = rating_of(own[place], basis.score)
            # In the order of the fields: naming twenty arguments would double the time of a row.
            row = Performance(
                cell.id,
                "outlier" if cell.id in removed else cell.state,
                cell.cell,
                cell.dropped,
                cell.corrected,
                len(cell.values),
                unit,
                cell.mean,
                cell.s,
                cell.u,
                cell.U,
                mandel.h.get(cell.id),
                mandel.k.get(cell.id),
                z,
                z_prime,
                zeta,
                En,
                P_A,
                rating,
                rating_of(zeta, "zeta"),
                basis.score,
                signal_of(rating, cell.id in removed),
            )
            row.group = self.method
            if settings.rate_limits and cell.state == "censored":
                row.limit_z, row.rating = rated_limit(cell, basis, self.series)
                row.rated_by = "limit_z" if row.rating else basis.score
                row.signal = signal_of(row.rating)
            rows.append(row)
        without_U = [row for row in rows if row.id in scores and row.U_magnitude is None]
        self.notes += self._why_not_scored(rows, unscored, without_U, basis)
        self.notes += coverage_notes(scored, basis)
        return rows

    def _why_not_scored(
        self,
        rows: Sequence[Performance],
        unscored: frozenset[str],
        without_U: list[Performance],
        basis: Basis,
    ) -> Iterator[Note]:
        groups = {"outliers_not_scored": [row for row in rows if row.id in unscored]}
        for row in (row for row in rows if row.state == "censored"):
            groups.setdefault(self._fate_of_censored(row), []).append(row)
        groups["not_reported"] = [row for row in rows if row.state == "not_reported"]
        has_u_X = not any(note.code == "reference_without_U" for note in self.notes)
        if without_U and has_u_X and not any(cell.U for cell in self.cells):
            groups["no_uncertainty_at_all"] = without_U
        elif has_u_X and not SCORES[basis.score].rests_on_U:
            groups["no_uncertainty"] = without_U
        if SCORES[basis.score].rests_on_U:
            groups["unrated_without_U"] = without_U
        for code, group in groups.items():
            if group:
                yield Note(code, {"ids": tuple(row.id for row in group)})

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


def _precision(left: Sequence[DecidedCell], unit: Unit, notes: list[Note]) -> Precision:
    if not left:
        return Precision(0)
    found = precision(means_of(left), deviations_of(left), counts_of(left))
    if found.s_L == 0 and found.s_r:
        notes.append(Note("s_L_zero"))
    if found.s_R is None:
        notes.append(Note("s_R_undefined"))
    s_r, s_L, s_R = (
        None if s is None else unit.spread(s) for s in (found.s_r, found.s_L, found.s_R)
    )
    r, R = (None if s is None else LIMIT_FACTOR * s for s in (s_r, s_R))
    return Precision(len(left), unit.value(found.mean), s_r, s_L, s_R, r, R)
