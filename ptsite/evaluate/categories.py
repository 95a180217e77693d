"""A series whose results are categories: the assigned one, and the ratings."""

from collections.abc import Sequence
from itertools import repeat

from ptsite.evaluate.decisions import CellColumns
from ptsite.model.evaluation import (
    AssignedCategory,
    Indicators,
    Performances,
    Precision,
    SeriesEvaluation,
    signal_of,
)
from ptsite.model.notes import Note
from ptsite.model.scores import Rating
from ptsite.model.settings import AssignedMethod, ReferenceCategory, Series
from ptsite.stats.arrays import exceeds, listed
from ptsite.stats.categories import commonest, count_near, middle


def evaluate_categories(
    series: Series, cells: CellColumns, cancelled: bool, earlier: SeriesEvaluation | None
) -> SeriesEvaluation:
    categories, notes = series.measurand.categories, list[Note]()
    places = list(map(int, cells.counted.mean))
    if not places:
        notes.append(Note("cancelled" if cancelled else "nothing_counted"))
    kept = None if cancelled else _kept(earlier, series, notes)
    assigned = None
    if found := None if cancelled else kept or _assigned(series, cells, places, notes):
        agreement = 100 * places.count(found[1]) / len(places) if places else None
        assigned = AssignedCategory(found[0], categories[found[1]], agreement)
    if silent := tuple(cells.id[cells.state == "not_reported"]):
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
        participants=_rows(cells, series, found and found[1]),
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
    series: Series, cells: CellColumns, places: Sequence[int], notes: list[Note]
) -> tuple[AssignedMethod, int] | None:
    settings, categories, p = series.settings, series.measurand.categories, len(places)
    method, is_ordinal = settings.assigned_value, series.measurand.kind == "ordinal"
    if isinstance(method, ReferenceCategory):
        return method.name, categories.index(method.category)
    if not settings.has_enough(*cells.head_count()):
        if (sent := sum(cells.head_count())) < (minimum := settings.minimum_participants):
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


def _rows(cells: CellColumns, series: Series, assigned: int | None) -> Performances:
    def rating(place: int | None) -> Rating | None:
        if place is None or assigned is None:
            return None
        steps = abs(place - assigned)
        beside: Rating = "questionable" if steps <= series.settings.within else "unsatisfactory"
        return beside if steps else "satisfactory"

    places = [None if mean is None else int(mean) for mean in listed(cells.mean)]
    ratings, categories = list(map(rating, places)), series.measurand.categories
    return Performances(
        **cells.as_sent(),
        unit=repeat(series.unit),
        rating=ratings,
        rated_by=repeat("category"),
        signal=map(signal_of, ratings),
        category=(None if place is None else categories[place] for place in places),
    )
