"""Every fault of the rounds and the site, and who has yet to report."""

from collections import Counter, defaultdict
from collections.abc import Iterator, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ptsite.conclude.outcome import conclude
from ptsite.conclude.warnings import evaluation_warnings
from ptsite.errors import Fault, Faults, InputError
from ptsite.evaluate.procedure import evaluate_round
from ptsite.model.evaluation import Evaluation
from ptsite.model.ids import id_order
from ptsite.model.plan import Plan
from ptsite.model.project import RoundEntry
from ptsite.model.provider import Provider
from ptsite.model.roster import Enrolment
from ptsite.model.settings import Reference, SeriesKey, corrected_replicates
from ptsite.publish.rehearsal import config_faults, rehearse
from ptsite.read.plans.plan import RoundFile, read_round_file
from ptsite.read.project import read_project, round_folders
from ptsite.read.provider import read_provider
from ptsite.read.roster import read_enrolments
from ptsite.read.round import results_so_far
from ptsite.read.site_config import SiteConfig

Reported = set[tuple[SeriesKey, str]]
Enrolled = Mapping[str, frozenset[str]]

_RESULTS_ARE_IN = ("draft", "published")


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


@dataclass
class CheckReport:
    errors: list[Fault] = field(default_factory=list)
    """These stop the build."""
    unpublished: list[Fault] = field(default_factory=list)
    """Faults in results that the site does not show yet."""
    warnings: list[Fault] = field(default_factory=list)
    rounds: list[Progress] = field(default_factory=list)


def check_project(rounds_dir: Path, config: SiteConfig | None = None) -> CheckReport:
    """Without `config` there is no site, and only the rounds are checked."""
    folders, check = round_folders(rounds_dir), CheckReport()
    stopping, entries = Faults(check.errors, check.warnings), None
    check.errors += config_faults(config) if config else ()
    # A wrong docs_dir would make a fault of every file of the rounds.
    config = None if check.errors else config
    with stopping.gathering():
        project = read_project(rounds_dir, with_drafts=True)
        entries = {entry.folder: entry for entry in project.rounds}
        check.warnings += project.warnings
        check.unpublished += rehearse(project, config, stopping)
    provider = Provider()
    with suppress(InputError):
        provider = read_provider(rounds_dir, Faults(warnings=check.warnings))

    # The build gives up on a round at its first faulty file, and skips unpublished results.
    for folder in folders:
        further = stopping if entries is None else Faults([], check.warnings)
        with further.gathering():
            _check_round(folder, provider, (entries or {}).get(folder), further, check)
    for faults in (check.errors, check.unpublished, check.warnings):
        faults[:] = dict.fromkeys(faults)
    return check


def _check_round(
    folder: Path, provider: Provider, entry: RoundEntry | None, stopping: Faults, check: CheckReport
) -> None:
    file = read_round_file(folder, provider, Faults(warnings=check.warnings))
    roster, enrolments = Faults(warnings=check.warnings), None
    with roster.gathering():
        enrolments = read_enrolments(file, roster)
    stopping.errors += roster.errors
    enrolments = None if roster.errors else enrolments
    enrolled = None if enrolments is None else {e.id: e.measurands for e in enrolments if e.id}

    results, reported = Faults(warnings=check.warnings), Reported()
    if file.plan.status != "cancelled":
        outcome = conclude(entry, provider) if entry else None
        reported = _read_results(file, enrolments, outcome, results)
        if not results.errors:
            check.warnings += _warnings_of_numbers(file, enrolled, reported)
    (stopping.errors if file.plan.status == "published" else check.unpublished).extend(
        results.errors
    )
    check.rounds.append(_progress(file, enrolled, reported, bool(results.errors)))


def _read_results(
    file: RoundFile,
    enrolments: Sequence[Enrolment] | None,
    evaluation: Evaluation | None,
    faults: Faults,
) -> Reported:
    """The participants and series that have a result."""
    is_complete = file.plan.status in _RESULTS_ARE_IN
    if evaluation is None:
        with faults.gathering():
            round_ = results_so_far(file, enrolments, faults, is_complete)
            if faults.errors or not is_complete:
                return {
                    (series.key, cell.participant)
                    for series in round_.series
                    for cell in round_.cells[series.key]
                    if cell.filled(corrected_replicates(round_.decisions, series, cell.participant))
                }
            evaluation = evaluate_round(round_)
    if evaluation is None:
        return set()
    faults.warnings += evaluation_warnings(evaluation, file.folder)
    by_series = evaluation.by_series.items()
    return {(key, row.id) for key, one in by_series for row in one.participants if row.has_results}


def _warnings_of_numbers(
    file: RoundFile, enrolled: Enrolled | None, reported: Reported
) -> Iterator[Fault]:
    """Too many participants; too few in the round, a part or a series."""
    most = file.plan.maximum_participants
    if most and len(enrolled or ()) > most:
        yield Fault(
            file.document.place("maximum_participants"),
            f"{len(enrolled or ())} participants are enrolled, more than the maximum of {most}.",
            "Check that there are test items for all, and raise the maximum.",
        )
    if file.plan.status in _RESULTS_ARE_IN:
        verb, counts = "reported", Counter(key for key, _ in reported)
    elif enrolled is not None:
        takers = Counter(id_ for measurands in enrolled.values() for id_ in measurands)
        verb, counts = "enrolled", Counter({s.key: takers[s.measurand.id] for s in file.series})
    else:
        return
    short: dict[tuple[int, int], set[SeriesKey]] = defaultdict(set)
    for series in file.series:
        count, minimum = counts[series.key], series.settings.minimum_participants
        if count < minimum and not isinstance(series.settings.assigned_value, Reference):
            short[count, minimum].add(series.key)
    for (count, minimum), keys in short.items():
        yield Fault(
            file.document.place("evaluation", "minimum_participants"),
            f"{'; '.join(_named(keys, file))}: {count} {verb}, "
            f"fewer than the minimum of {minimum} participants.",
            "No consensus can be found from so few. Find more, give a reference value, or cancel.",
        )


def _named(keys: set[SeriesKey], file: RoundFile) -> tuple[str, ...]:
    """Series in the fewest words: the round, whole parts, whole measurands, or single ones."""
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


def _progress(
    file: RoundFile, enrolled: Enrolled | None, reported: Reported, has_faults: bool
) -> Progress:
    senders = {participant for _, participant in reported}
    silent, incomplete = [], {}
    expected = enrolled if enrolled and file.plan.status not in ("planned", "cancelled") else {}
    for id_ in sorted(expected, key=id_order):
        due = (series.key for series in file.series if series.measurand.id in expected[id_])
        if id_ not in senders:
            silent.append(id_)
        elif missing := {key for key in due if (key, id_) not in reported}:
            incomplete[id_] = _named(missing, file)
    count = None if enrolled is None else len(enrolled)
    return Progress(file.plan, count, len(senders), tuple(silent), incomplete, has_faults)
