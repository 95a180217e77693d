"""A series whose results are categories: the assigned one, and the ratings."""

from collections.abc import Sequence

from ptsite.evaluate.decisions import DecidedCell, head_count
from ptsite.model.evaluation import (
    AssignedCategory,
    Indicators,
    Performance,
    Precision,
    SeriesEvaluation,
    signal_of,
)
from ptsite.model.notes import Note
from ptsite.model.scores import Rating
from ptsite.model.settings import AssignedMethod, ReferenceCategory, Series
from ptsite.stats.arrays import exceeds
from ptsite.stats.categories import commonest, count_near, middle

_NO_FIGURES = dict.fromkeys(
    [
        "mean_magnitude",
        "s_magnitude",
        "u_magnitude",
        "U_magnitude",
        "h",
        "k",
        "z",
        "z_prime",
        "zeta",
        "En",
        "P_A",
        "zeta_rating",
    ]
)


def evaluate_categories(
    series: Series, cells: Sequence[DecidedCell], cancelled: bool, earlier: SeriesEvaluation | None
) -> SeriesEvaluation:
    categories, notes = series.measurand.categories, list[Note]()
    places = [int(cell.mean or 0) for cell in cells if cell.state == "included"]
    if not places:
        notes.append(Note("cancelled" if cancelled else "nothing_counted"))
    kept = None if cancelled else _kept(earlier, series, notes)
    assigned = None
    if found := None if cancelled else kept or _assigned(series, cells, places, notes):
        agreement = 100 * places.count(found[1]) / len(places) if places else None
        assigned = AssignedCategory(found[0], categories[found[1]], agreement)
    if silent := tuple(cell.id for cell in cells if cell.state == "not_reported"):
        notes.append(Note("not_reported", {"ids": silent}))
    return SeriesEvaluation(
        series=series,
        cancelled=cancelled,
        mandel=Indicators(),
        tests=(),
        precision=Precision(len(places)),
        assigned=None,
        sigma_pt=None,
        score="category",
        participants=tuple(_row(cell, series, found and found[1]) for cell in cells),
        decisions=(),
        notes=tuple(notes),
        assigned_category=assigned,
        assigned_kept=kept is not None,
    )


def _kept(
    earlier: SeriesEvaluation | None, series: Series, notes: list[Note]
) -> tuple[AssignedMethod, int] | None:
    if earlier is None or not (earlier.assigned_category or earlier.assigned):
        return None
    then = earlier.assigned_category
    if then is None or (place := series.measurand.place_of(then.category)) is None:
        notes.append(Note("category_not_kept", warning=True))
        return None
    notes.append(Note("category_kept"))
    return then.method, place


def _assigned(
    series: Series, cells: Sequence[DecidedCell], places: Sequence[int], notes: list[Note]
) -> tuple[AssignedMethod, int] | None:
    settings, categories, p = series.settings, series.measurand.categories, len(places)
    method, is_ordinal = settings.assigned_value, series.measurand.kind == "ordinal"
    if isinstance(method, ReferenceCategory):
        return method.name, categories.index(method.category)
    if not settings.has_enough(*head_count(cells)):
        if (sent := sum(head_count(cells))) < (minimum := settings.minimum_participants):
            notes.append(Note("category_too_few", {"p": sent, "minimum": minimum}))
        else:
            notes.append(Note("category_too_few_left", {"p": p}))
        return None
    centre, *rivals = middle(places) if is_ordinal else commonest(places)
    if rivals:
        named = {"categories": tuple(categories[place] for place in (centre, *rivals))}
        notes.append(Note("category_between" if is_ordinal else "category_tie", named))
        return None
    if centre not in commonest(places):
        notes.append(Note("category_outnumbered", {"category": categories[centre]}))
        return None
    neighbours_agree = series.measurand.neighbours_agree
    agreeing = count_near(places, centre, steps=int(neighbours_agree))
    if exceeds(settings.agreement, 100 * agreeing / p):
        facts: dict[str, int | str] = {"category": categories[centre], "agreeing": agreeing, "p": p}
        facts["percent"] = f"{settings.agreement:.12g}"
        notes.append(Note("category_scattered" if neighbours_agree else "category_disputed", facts))
        return None
    return method.name, centre


def _row(cell: DecidedCell, series: Series, assigned: int | None) -> Performance:
    place = None if cell.mean is None else int(cell.mean)
    rating: Rating | None = None
    if place is not None and assigned is not None:
        steps = abs(place - assigned)
        rating = "questionable" if steps <= series.settings.within else "unsatisfactory"
        rating = rating if steps else "satisfactory"
    return Performance(
        id=cell.id,
        state=cell.state,
        cell=cell.cell,
        dropped=cell.dropped,
        corrected=cell.corrected,
        n=len(cell.values),
        unit=series.unit,
        rating=rating,
        rated_by="category",
        signal=signal_of(rating),
        category=None if place is None else series.measurand.categories[place],
        **_NO_FIGURES,
    )
