"""For an amendment: X and σ_pt as they were issued, so that a correction moves nobody else."""

from dataclasses import replace

from ptsite.model.evaluation import AssignedValue, SeriesEvaluation
from ptsite.model.notes import Note
from ptsite.model.settings import Score
from ptsite.units import Quantity, Unit


def kept_basis(
    earlier: SeriesEvaluation | None, unit: Unit, notes: list[Note]
) -> tuple[AssignedValue | None, Quantity | None, Score] | None:
    """X, σ_pt and the deciding score in today's unit; None where there is nothing to keep."""
    if earlier is None or earlier.assigned is None:
        return None
    then = earlier.series.measurand.unit
    if not then.converts_to(unit):
        notes.append(Note("assigned_not_kept", warning=True))
        return None
    conversion, assigned = then.conversion_to(unit), earlier.assigned
    u, U, sigma_pt = (
        None if x is None else unit.spread(conversion.spread(x.magnitude))
        for x in (assigned.u, assigned.U, earlier.sigma_pt)
    )
    value = unit.value(conversion.value(assigned.value.magnitude))
    notes.append(Note("assigned_kept"))
    notes.extend(replace(n, warning=False) for n in earlier.notes if n.kind.basis)
    return replace(assigned, value=value, u=u, U=U), sigma_pt, earlier.score
