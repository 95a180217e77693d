"""How far a round has come: what is in, and who still owes what."""

from collections.abc import Collection, Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass

from ptsite.conclude.outcome import conclude
from ptsite.errors import Faults, InputError
from ptsite.evaluate.procedure import Evaluator, evaluate_round
from ptsite.model.evaluation import Evaluation
from ptsite.model.names import id_order
from ptsite.model.plan import RESULTS_ARE_IN, Plan
from ptsite.model.roster import Enrolment
from ptsite.model.round import Round
from ptsite.model.settings import SeriesKey, corrected_replicates
from ptsite.read.loader import RoundLoader
from ptsite.read.plans.decisions import typed_decisions
from ptsite.read.plans.plan import RoundFile
from ptsite.records.reports import issued_revision

Reported = set[tuple[SeriesKey, str]]
"""The series and participants that have a result."""


@dataclass(frozen=True)
class Progress:
    plan: Plan
    enrolled: int | None
    """None without a roster."""
    reported: int
    silent: tuple[str, ...]
    """The IDs of those who sent nothing."""
    incomplete: Mapping[str, tuple[str, ...]]
    """By ID, the series that the others have yet to send."""
    has_faults: bool
    """If so, some of what seems to be missing may only be unreadable."""


def figures_so_far(
    loader: RoundLoader, faults: Faults, evaluate: Evaluator = evaluate_round
) -> Round | Evaluation | None:
    """Read what results can be read, and evaluate them once all are in and none is faulty."""
    file = loader.file
    is_complete = file.plan.status in RESULTS_ARE_IN
    with faults.gathering():
        round_ = loader.results(faults, is_complete)
        if faults.errors or not is_complete:
            return round_
        # A lost revision is told elsewhere, and is no fault of the results.
        with suppress(InputError):
            if issued_revision(file.folder):
                return conclude(loader.to_evaluate(), file.provider)
        return evaluate(round_)
    return None


def reported_in(found: Round | Evaluation) -> Reported:
    if isinstance(found, Evaluation):
        by_series = found.by_series.items()
        return {
            (key, row.id)
            for key, result in by_series
            for row in result.participants
            if row.has_results
        }
    return {
        (series.key, cell.participant)
        for series in found.series
        for cell in found.cells[series.key]
        if cell.filled(corrected_replicates(found.decisions, series, cell.participant))
    }


def owed(
    file: RoundFile, enrolments: Sequence[Enrolment], reported: Reported
) -> dict[str, list[SeriesKey]]:
    """Return the series still owed, by ID, for those who owe any.

    Nobody owes what was withdrawn.
    """
    decisions = typed_decisions(file)
    withdrawn = [
        decision
        for decision in decisions
        if decision.action == "withdraw" and not decision.replicate
    ]
    missing = {
        enrolment.id: [
            series.key
            for series in file.series
            if series.measurand.id in enrolment.measurands
            and (series.key, enrolment.id) not in reported
            and not any(
                d.participant in (None, enrolment.id) and d.covers(series) for d in withdrawn
            )
        ]
        for enrolment in enrolments
        if enrolment.id
    }
    return {id_: missing[id_] for id_ in sorted(missing, key=id_order) if missing[id_]}


def progress_of(
    file: RoundFile, enrolments: Sequence[Enrolment] | None, reported: Reported, has_faults: bool
) -> Progress:
    senders = {participant for _, participant in reported}
    is_due = file.plan.status not in ("planned", "cancelled")
    missing = owed(file, enrolments, reported) if enrolments and is_due else {}
    return Progress(
        file.plan,
        None if enrolments is None else sum(bool(enrolment.id) for enrolment in enrolments),
        len(senders),
        tuple(id_ for id_ in missing if id_ not in senders),
        {id_: in_few_words(keys, file) for id_, keys in missing.items() if id_ in senders},
        has_faults,
    )


def in_few_words(keys: Collection[SeriesKey], file: RoundFile) -> tuple[str, ...]:
    """Name series in the fewest words: the round, whole parts, whole measurands, or single ones."""
    others = [series.measurand for series in file.series if series.key not in keys]
    if not others:
        return ("the round",)
    split_parts, split_measurands = {m.part for m in others} | {None}, {m.id for m in others}
    names = []
    for series in (series for series in file.series if series.key in keys):
        measurand = series.measurand
        if measurand.part not in split_parts:
            names.append(f"part {measurand.part}")
        else:
            names.append(series.label if measurand.id in split_measurands else measurand.id)
    return tuple(dict.fromkeys(names))


def progress_lines(progress: Progress) -> Iterator[str]:
    plan, facts = progress.plan, []
    if progress.enrolled is not None:
        facts.append(f"{progress.enrolled} enrolled")
    if progress.reported or plan.status not in ("planned", "cancelled"):
        facts.append(f"{progress.reported} reported")
    yield f"{plan.folder}: {', '.join([plan.status, *facts])}"
    verb = "Nothing readable" if progress.has_faults else "Not reported"
    if progress.silent:
        yield f"  {verb}: {', '.join(progress.silent)}"
    for participant, series in progress.incomplete.items():
        yield f"  {verb} in {'; '.join(series)}: {participant}"
