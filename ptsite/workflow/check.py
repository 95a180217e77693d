"""Every fault of the rounds and the site, and who has yet to report."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from ptsite.conclude.outcome import conclude, doubts_with_offers
from ptsite.conclude.warnings import evaluation_warnings
from ptsite.errors import Fault, Faults, InputError
from ptsite.model.doubts import Doubt, faults_of, without_doubts
from ptsite.model.evaluation import Evaluation
from ptsite.model.project import RoundEntry
from ptsite.model.provider import Provider
from ptsite.model.round import Round
from ptsite.publish.dry_run import OwnContent, rehearse
from ptsite.read.loader import RoundLoader
from ptsite.read.plans.plan import RoundFile
from ptsite.read.project import read_project, round_folders
from ptsite.read.provider import read_provider
from ptsite.workflow.enrolling.warnings import telling_ids, too_few, too_many
from ptsite.workflow.progress import Progress, Reported, figures_so_far, progress_of, reported_in


@dataclass
class CheckReport:
    doubts: list[Fault] = field(default_factory=list)
    """The doubts that are still open. They stop `approve` and `issue`."""
    errors: list[Fault] = field(default_factory=list)
    """These stop the build."""
    unpublished: list[Fault] = field(default_factory=list)
    """Faults in results that the site does not show yet."""
    warnings: list[Fault] = field(default_factory=list)
    rounds: list[Progress] = field(default_factory=list)


def check_project(
    rounds_dir: Path, content: OwnContent | None = None, of_content: Faults | None = None
) -> CheckReport:
    """Check the rounds and, if it is given, the site's content, with the faults of reading that."""
    folders, check = round_folders(rounds_dir), CheckReport()
    stopping, entries = Faults(check.errors, check.warnings), None
    stopping.extend(of_content or Faults())
    with stopping.gathering():
        project = read_project(rounds_dir, with_drafts=True)
        entries = {entry.folder: entry for entry in project.rounds}
        check.warnings += (*project.warnings, *telling_ids(project))
        check.unpublished += rehearse(project, content, stopping)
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
    check.warnings = without_doubts(check.warnings, check.doubts)
    return check


def _check_round(
    folder: Path, provider: Provider, entry: RoundEntry | None, stopping: Faults, check: CheckReport
) -> None:
    loader = RoundLoader(folder, provider)
    try:
        file, (enrolments, errors) = loader.file, loader.roster
    finally:
        check.warnings += loader.warnings
    stopping.errors += errors

    results, reported = Faults(warnings=check.warnings), Reported()
    if file.plan.status != "cancelled":
        outcome = conclude(entry, provider) if entry else None
        if found := outcome or figures_so_far(loader, results):
            reported = reported_in(found)
            check.doubts += faults_of(_told(found, file, results))
        if not results.errors:
            check.warnings += too_many(
                file, sum(bool(enrolment.id) for enrolment in enrolments or ())
            )
            check.warnings += too_few(file, enrolments, reported)
    (stopping.errors if file.plan.status == "published" else check.unpublished).extend(
        results.errors
    )
    check.unpublished += entry.draft_faults if entry else ()
    check.rounds.append(progress_of(file, enrolments, reported, bool(results.errors)))


def _told(found: Round | Evaluation, file: RoundFile, faults: Faults) -> Sequence[Doubt]:
    """Warn of what the evaluation noted, and return the doubts."""
    if isinstance(found, Round):
        return found.doubts
    faults.warnings += evaluation_warnings(found, file.folder)
    return doubts_with_offers(found, file.folder, file.provider)
