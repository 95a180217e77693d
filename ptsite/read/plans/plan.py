"""round.yml, as far as it can be checked without the results."""

from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from itertools import pairwise
from pathlib import Path

from ptsite import filenames
from ptsite.errors import Faults, KeyPath, Place, Unreadable, choose_from, quoted, refusal
from ptsite.model.plan import USUAL_MILESTONES, Measurand, Milestone, Plan, Question, named_apart
from ptsite.model.provider import Provider
from ptsite.model.settings import Reference, Series, SeriesKey
from ptsite.read import limits
from ptsite.read.files import printable_only, read_text
from ptsite.read.names import PlanNames, code, loosely
from ptsite.read.plans.aliases import HeadingMeaning, other_names, own_headings
from ptsite.read.plans.kinds import check_kind, listed
from ptsite.read.plans.salvage import Damage, salvaged_form
from ptsite.read.plans.schema import (
    EVERY_MATERIAL,
    NO_UNIT,
    EvaluationForm,
    MeasurandForm,
    RoundForm,
)
from ptsite.read.plans.settings import Layer, SettingsReader
from ptsite.read.provider import check_language
from ptsite.read.yaml_file import YamlFile, read_yaml
from ptsite.units import parse_unit


def read_questions(
    form: RoundForm, names: PlanNames, document: YamlFile, faults: Faults
) -> Iterator[Question]:
    ids: set[str] = set()
    for index, question in enumerate(form.questions or ()):
        with faults.reading(document.place("questions", index)):
            id_ = code(question.id, "question's id")
            if loosely(id_) in ids:
                raise Unreadable(
                    f"the question {quoted(id_)} is listed twice.", "Give each its own id."
                )
            ids.add(loosely(id_))
            if (question.kind == "choice") != bool(question.choices):
                raise Unreadable(
                    "kind: choice and choices go together.",
                    "Add the one that is missing, or drop both.",
                )
            choices = tuple(
                dict.fromkeys(" ".join(text.split()) for text in question.choices or ())
            )
            part = names.parts[question.part] if question.part else None
            yield Question(
                id_, " ".join(question.ask.split()), question.kind, question.required, choices, part
            )


ROUND_FILE = "round.yml"


@dataclass(frozen=True)
class RoundFile:
    folder: Path
    document: YamlFile
    form: RoundForm
    plan: Plan
    series: tuple[Series, ...]
    names: PlanNames
    provider: Provider
    assignment_places: Mapping[SeriesKey, Place]
    headings: Mapping[str, HeadingMeaning]
    """The provider's own headings, by their loose spellings."""

    @property
    def declared(self) -> frozenset[str]:
        return self.provider.units


def folder_name(folder: Path) -> str:
    return folder.resolve().name if folder.name in ("", "..") else folder.name


def read_round_file(
    folder: Path, provider: Provider, faults: Faults, text: str | None = None
) -> tuple[RoundFile, Damage]:
    """Read round.yml, or a `text` that is to replace it.

    If `faults` gets an error, the file has stand-ins, and is good only for finding more faults.
    """
    document = read_yaml(filenames.found(folder, ROUND_FILE), faults, text)
    faults.warnings += filenames.twins(folder, deep=True)
    form, damage = salvaged_form(document, faults)
    found = Faults(warnings=faults.warnings)
    _check_plan(form, document, found)
    check_language(form.language, document.place("language"), faults)
    measurands, series, places = [], [], {}
    kinds = {entry.kind for entry in form.measurands}
    for index, entry in enumerate(form.measurands):
        path, own = ("measurands", index), Faults()
        measurand = _measurand(entry, form, provider, document, path, own)
        measurands.append(measurand)
        is_unscaled = damage.has_scale(index)
        found.errors += () if is_unscaled else own.errors
        told = Faults() if is_unscaled or own.errors else found
        for level, layers in _layers(form, entry, path):
            reader = SettingsReader(measurand, layers, kinds, document, provider.units, told)
            series.append(reader.series(level, is_whole=not damage.has_settings(index)))
            places[measurand.id, level] = reader.place("assigned_value")
    apart = {m.id: m for m in named_apart(measurands)}
    measurands = list(apart.values())
    series = [replace(s, measurand=apart[s.measurand.id]) for s in series]
    naming = Faults() if damage.has_names else found
    names = PlanNames(measurands, other_names(form, document, naming))
    headings = own_headings(form, names, provider.units, document, naming)
    questions = tuple(read_questions(form, names, document, naming))
    _check_pieces(form, document, naming)
    faults.errors += (fault for fault in found.errors if not damage.covers(fault))
    _warn_of_shared_references(series, places, faults)
    plan = Plan(
        folder=folder_name(folder),
        code=form.code,
        title=form.title,
        status=form.status,
        visibility=form.visibility,
        language=form.language or provider.language,
        simulated=form.simulated,
        measurands=tuple(measurands),
        schedule=_schedule(form),
        minimum_participants=(form.evaluation or EvaluationForm()).minimum_participants,
        maximum_participants=form.maximum_participants,
        scheme=form.scheme,
        coordinator=form.coordinator,
        cancelled_because=form.cancelled_because if form.status == "cancelled" else None,
        prose=read_prose(folder / "plan.md", faults),
        how_to_join=form.how_to_join,
        questions=questions,
    )
    file = RoundFile(folder, document, form, plan, tuple(series), names, provider, places, headings)
    return file, damage


def read_prose(path: Path, faults: Faults) -> str | None:
    path = filenames.found(path.parent, path.name)
    text = read_text(path) if path.exists() else ""
    return printable_only(text, Place(path), faults).strip() or None


def _measurand(
    entry: MeasurandForm,
    form: RoundForm,
    provider: Provider,
    document: YamlFile,
    path: KeyPath,
    faults: Faults,
) -> Measurand:
    stated = {key: x for key, x in entry if key not in ("levels", "evaluation", "also", "pieces")}
    stated |= {"unit": parse_unit(NO_UNIT, provider.units), "categories": (), "methods": ()}
    for key, error in check_kind(entry):
        faults.error(document.place(*path, key), error.problem, error.remedy)
    for key, what in (("categories", "category"), ("methods", "method")):
        with faults.reading(document.place(*path, key)):
            stated[key] = listed(getattr(entry, key), what)
    with faults.reading(document.place(*path, "unit")):
        if entry.kind == "numeric":
            stated["unit"] = parse_unit(entry.unit, provider.units)
    pieces = form.pieces or {}
    return Measurand(
        pieces=entry.pieces
        or pieces.get(entry.item or EVERY_MATERIAL)
        or pieces.get(EVERY_MATERIAL),
        levels=tuple(level.id for level in entry.levels or ()),
        level_replicates=tuple(
            (level.id, level.replicates)
            for level in entry.levels or ()
            if level.replicates and level.replicates != entry.replicates
        ),
        **stated,
    )


def _layers(
    form: RoundForm, entry: MeasurandForm, path: KeyPath
) -> list[tuple[str | None, list[Layer]]]:
    shared: list[Layer] = [((), form.evaluation), (path, entry.evaluation)]
    if not entry.levels:
        return [(None, shared)]
    return [
        (level.id, [*shared, ((*path, "levels", index), level.evaluation)])
        for index, level in enumerate(entry.levels)
    ]


def _schedule(form: RoundForm) -> tuple[Milestone, ...]:
    milestones = [
        Milestone(name, days.start, days.end) for name, days in (form.dates or {}).items()
    ]
    return tuple(sorted(milestones, key=lambda milestone: milestone.start))


def _check_plan(form: RoundForm, document: YamlFile, faults: Faults) -> None:
    def check_unique(kind: str, ids: Iterable[str], path: KeyPath) -> None:
        seen = set()
        for index, name in enumerate(ids):
            if name in seen:
                faults.error(
                    document.place(*path, index),
                    f"the {kind} {quoted(name)} is listed twice.",
                    "Remove one, or give it another id.",
                )
            seen.add(name)

    if sum(len(entry.levels or ()) or 1 for entry in form.measurands) > limits.SERIES:
        raise refusal(
            document.place("measurands"),
            f"has more than the limit of {limits.SERIES:,} series.",
            "Split the round.",
        )
    check_unique("measurand", (entry.id for entry in form.measurands), ("measurands",))
    for index, entry in enumerate(form.measurands):
        levels = (level.id for level in entry.levels or ())
        check_unique("level", levels, ("measurands", index, "levels"))
    if form.status in ("planned", "open"):
        _warn_of_order(form, document, faults)
    if form.status == "cancelled" and not form.cancelled_because:
        faults.error(
            document.place("status"),
            "a cancelled round needs its reason.",
            "Add cancelled_because: with a sentence for the participants.",
        )


def _warn_of_order(form: RoundForm, document: YamlFile, faults: Faults) -> None:
    dates = form.dates or {}
    for before, after in pairwise(name for name in USUAL_MILESTONES if name in dates):
        # Late applications may still be taken once the first parcels have gone.
        if dates[after].end < dates[before].start and after != "distribution":
            faults.warn(
                document.place("dates", after),
                f"the date for {after}, {dates[after].end}, comes before that for {before}, "
                f"{dates[before].start}.",
                "Check both dates.",
            )


def _check_pieces(form: RoundForm, document: YamlFile, faults: Faults) -> None:
    materials = [entry.item for entry in form.measurands if entry.item]
    for material in (form.pieces or {}).keys() - {*materials, EVERY_MATERIAL}:
        problem = f"{quoted(material)} is no measurand's item."
        faults.error(document.place("pieces", material), problem, choose_from(material, materials))


def _warn_of_shared_references(
    series: list[Series], places: Mapping[SeriesKey, Place], faults: Faults
) -> None:
    uses = Counter(
        (places[s.key], s.settings.assigned_value.value.magnitude)
        for s in series
        if isinstance(s.settings.assigned_value, Reference)
    )
    for (place, _), count in uses.items():
        if count > 1:
            faults.warn(
                place,
                f"this one reference value is used for {count} series.",
                "If they differ, give each measurand or level its own evaluation.",
            )
