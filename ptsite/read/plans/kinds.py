"""What goes with a kind of measurand, and which settings cannot go together."""

from collections.abc import Iterator, Mapping, Sequence
from typing import Any

from ptsite.errors import Unreadable, quoted
from ptsite.language.headings import GAPS
from ptsite.model.plan import Kind, Measurand
from ptsite.model.scores import SCORES
from ptsite.model.settings import CONSENSUS_METHODS, AssignedMethod, Reference, Series
from ptsite.read.names import loosely
from ptsite.read.plans.schema import NO_UNIT, MeasurandForm

CENTRES: Mapping[Kind, AssignedMethod] = {"nominal": "mode", "ordinal": "median"}
_OF_CATEGORIES = {"assigned_value", "minimum_participants", "agreement", "within"}


def listed(names: Sequence[str] | None, what: str) -> tuple[str, ...]:
    tidy = tuple(" ".join(name.split()) for name in names or ())
    seen: set[str] = set()
    for name in tidy:
        if name.lower() in GAPS:
            raise Unreadable(
                f"{quoted(name)} cannot be a {what}, since in a results file it means "
                "that nothing was reported.",
                "Use a word in its place.",
            )
        if loosely(name) in seen:
            raise Unreadable(
                f"the {what} {quoted(name)} is listed twice.",
                "Remove one. Letter case and spaces do not tell two apart.",
            )
        seen.add(loosely(name))
    return tidy


def check_kind(entry: MeasurandForm) -> Iterator[tuple[str, Unreadable]]:
    """Yield each fault in how a measurand's keys fit its kind, with the key."""
    if entry.kind == "numeric":
        if entry.categories is not None:
            remedy = "Add kind: ordinal if they have an order, and otherwise kind: nominal."
            yield "categories", Unreadable("categories need a kind.", remedy)
        return
    if len(entry.categories or ()) < 2:
        problem = f"kind: {entry.kind} needs at least two categories."
        yield "kind", Unreadable(problem, "List them, as in categories: [no crack, crack].")
    replicates = {entry.replicates, *(level.replicates or 1 for level in entry.levels or ())}
    stray = {
        "unit": (entry.unit != NO_UNIT, "categories have no unit."),
        "replicates": (replicates != {1}, "a participant gives one category."),
        "decimals": (entry.decimals is not None, "categories have no decimals."),
    }
    for key, (is_given, problem) in stray.items():
        if is_given:
            remedy = (
                "Remove it. For several specimens, give each a level."
                if key == "replicates"
                else "Remove it."
            )
            yield key, Unreadable(f"{key}: {problem}", remedy)


def why_not_taken(kind: Kind, key: str, value: Any) -> str | None:
    """Return why a setting means nothing for this kind of measurand, if that is so."""
    method = value.method if key == "assigned_value" else None
    if kind == "numeric":
        if key in ("agreement", "within") or method == "mode":
            return f"{method or key} is for categories"
    elif key not in _OF_CATEGORIES:
        return f"{key} is for numbers, and categories have no mean, spread or score"
    elif key == "within" and kind == "nominal":
        return "within counts steps, and nominal categories have no order"
    elif method not in (None, Reference.name, CENTRES[kind]):
        return f"the assigned one of {kind} categories is their {CENTRES[kind]} or a reference"
    return None


def check_scale(measurand: Measurand) -> None:
    """Refuse the scale log10 for a measurand whose unit allows no logarithm."""
    if not measurand.unit.allows_logarithm:
        raise Unreadable(
            f"scale: log10 is for counts and amounts, and {measurand.id} is in {measurand.unit}.",
            "Give the unit of the counts themselves, or set scale: linear for it.",
        )


def conflicts(series: Series) -> Iterator[tuple[str, Unreadable]]:
    """Yield each conflict among a numeric series' settings, with the setting to look at."""
    settings, label = series.settings, series.label
    method, score = settings.assigned_value, settings.score
    if score == "P_A" and settings.tolerance is None:
        yield (
            "score",
            Unreadable(
                f"P_A is the share of a tolerance that a result uses, and {label} has none.",
                "Add tolerance: {value: …} or {percent: …}, or choose another score.",
            ),
        )
    lacks_U = isinstance(method, Reference) and method.U is None
    if lacks_U and score != "auto" and SCORES[score].needs_u_X:
        yield (
            "score",
            Unreadable(
                f"{score} needs the uncertainty of X, and the reference value of {label} has no U.",
                "Give its U, or choose z or P_A.",
            ),
        )
    if settings.by_method and method.name not in (known.name for known in CONSENSUS_METHODS):
        yield (
            "by_method",
            Unreadable(
                f"by_method takes each group's X from its own results, and {label} has "
                f"assigned_value: {method.name}.",
                "Choose a consensus method for it, or set by_method: false for it.",
            ),
        )
    if settings.sigma_pt.method == "horwitz" and not series.scale.is_linear:
        yield (
            "sigma_pt",
            Unreadable(
                f"horwitz is for mass fractions, and {label} is evaluated in logarithms.",
                "Give σ_pt in log units, as in {value: 0.25}.",
            ),
        )
