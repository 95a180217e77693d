"""Every fault of the rounds and the site, and who has yet to report."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ptsite.conclude.outcome import conclude
from ptsite.conclude.queries import query_warnings, with_queries
from ptsite.conclude.warnings import evaluation_warnings
from ptsite.desk.progress import RESULTS_ARE_IN, Progress, Reported, progress_of, reported_in
from ptsite.desk.rosters import telling_ids, too_few, too_many
from ptsite.errors import Fault, Faults, InputError
from ptsite.evaluate.procedure import evaluate_round
from ptsite.model.evaluation import Evaluation
from ptsite.model.project import RoundEntry
from ptsite.model.provider import Provider
from ptsite.model.roster import Enrolment
from ptsite.publish.rehearsal import config_faults, rehearse
from ptsite.read.plans.plan import RoundFile, read_round_file
from ptsite.read.project import read_project, round_folders
from ptsite.read.provider import read_provider
from ptsite.read.roster import read_enrolments
from ptsite.read.round import results_so_far
from ptsite.read.site_config import SiteConfig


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
        check.warnings += (*project.warnings, *telling_ids(project))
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

    results, reported = Faults(warnings=check.warnings), Reported()
    if file.plan.status != "cancelled":
        outcome = conclude(entry, provider) if entry else None
        reported = _read_results(file, enrolments, outcome, results)
        if not results.errors:
            check.warnings += too_many(file, sum(bool(one.id) for one in enrolments or ()))
            check.warnings += too_few(file, enrolments, reported)
    (stopping.errors if file.plan.status == "published" else check.unpublished).extend(
        results.errors
    )
    check.unpublished += entry.draft_faults if entry else ()
    check.rounds.append(progress_of(file, enrolments, reported, bool(results.errors)))


def _read_results(
    file: RoundFile,
    enrolments: Sequence[Enrolment] | None,
    evaluation: Evaluation | None,
    faults: Faults,
) -> Reported:
    is_complete = file.plan.status in RESULTS_ARE_IN
    if evaluation is None:
        with faults.gathering():
            round_ = results_so_far(file, enrolments, faults, is_complete)
            if faults.errors or not is_complete:
                return reported_in(round_)
            evaluation = evaluate_round(round_)
            faults.warnings += query_warnings(with_queries(round_, evaluation.results))
    if evaluation is None:
        return set()
    faults.warnings += evaluation_warnings(evaluation, file.folder)
    return reported_in(evaluation)
