"""For an amendment: X and σ_pt as they were issued, so that a correction moves nobody else."""

from dataclasses import replace

from ptsite.evaluate.scoring import Basis
from ptsite.model.evaluation import SeriesEvaluation
from ptsite.model.notes import Note
from ptsite.model.settings import Series
from ptsite.units import Quantity


def keepable(
    earlier: SeriesEvaluation | None, series: Series, notes: list[Note]
) -> SeriesEvaluation | None:
    if earlier is None or not any(
        assessed.assigned or assessed.assigned_category for assessed in earlier.with_groups
    ):
        return None
    if earlier.series.conversion_to(series) is None:
        notes.append(Note("assigned_not_kept", warning=True))
        return None
    return earlier


def kept_basis(earlier: SeriesEvaluation, series: Series, notes: list[Note]) -> Basis:
    """Return the earlier revision's basis, converted to today's unit."""
    conversion, unit, assigned = earlier.series.conversion_to(series), series.unit, earlier.assigned
    assert conversion is not None

    def spread(then: Quantity | None) -> Quantity | None:
        return None if then is None else unit.spread(conversion.spread(then.magnitude))

    if assigned:
        value = unit.value(conversion.value(assigned.value.magnitude))
        assigned = replace(assigned, value=value, u=spread(assigned.u), U=spread(assigned.U))
    notes.append(Note("assigned_kept"))
    notes.extend(replace(n, warning=False) for n in earlier.notes if n.kind.basis)
    sigma_pt, tolerance = spread(earlier.sigma_pt), spread(earlier.tolerance)
    return Basis(assigned, sigma_pt, tolerance, earlier.score, earlier.sigma_p)
