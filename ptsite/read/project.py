"""A provider's whole rounds folder."""

from collections.abc import Collection
from dataclasses import replace
from pathlib import Path

from ptsite import filenames
from ptsite.errors import Faults, InputError, Place, refusal
from ptsite.model.project import Project, RoundEntry
from ptsite.model.provider import Provider
from ptsite.model.record import Issued
from ptsite.progress import shown
from ptsite.read.codes import check_codes
from ptsite.read.dispatch import read_dispatch
from ptsite.read.earlier import read_earlier
from ptsite.read.issued import as_warnings, check_unchanged, entry_of_record
from ptsite.read.issued_plan import check_announced
from ptsite.read.laboratories import read_laboratories
from ptsite.read.plans.decisions import cancelled_series
from ptsite.read.plans.plan import ROUND_FILE, read_round_file
from ptsite.read.provider import FONTS_FOLDER, PROVIDER_FILE, read_provider_file
from ptsite.read.roster import check_laboratory, read_roster
from ptsite.read.round import inbox_so_far, with_results
from ptsite.records.approvals import read_approval
from ptsite.records.plans import IssuedPlan, latest_plan
from ptsite.records.reports import issued_revision, latest_issue


def round_folders(rounds_dir: Path) -> list[Path]:
    if not rounds_dir.is_dir():
        raise refusal(
            Place(rounds_dir), "is not a folder.", "Create it, with a folder for each round."
        )
    return sorted(
        path
        for path in rounds_dir.iterdir()
        if path.is_dir() and not filenames.is_clutter(path) and any(path.iterdir())
        if path.name.lower() != FONTS_FOLDER or filenames.found(path, ROUND_FILE).exists()
    )


def read_shared(rounds_dir: Path, faults: Faults) -> Project:
    """The project without its rounds."""
    provider, access = read_provider_file(rounds_dir, faults)
    faults.warnings += filenames.twins(rounds_dir, deep=False)
    laboratories = read_laboratories(rounds_dir, provider.own_columns, faults)
    for lab in (*sorted(access.may_name), *dict(access.sample_links)):
        with faults.reading(Place(rounds_dir / PROVIDER_FILE)):
            check_laboratory(lab, laboratories)
    return Project(rounds_dir, provider, access, laboratories, (), tuple(faults.warnings))


def read_project(rounds_dir: Path, with_drafts: bool = False) -> Project:
    """Results are read only where they can be shown, so that a half-received file stops nothing."""
    faults, folders = Faults(), round_folders(rounds_dir)
    project = read_shared(rounds_dir, faults)
    provider, labs = project.provider, frozenset(project.laboratories)
    entries: list[RoundEntry] = []
    for folder in shown(folders, "Reading rounds", len(folders)):
        with faults.gathering():
            entries.append(entry_of(folder, provider, labs, with_drafts))
    return with_rounds(project, entries, faults)


def with_rounds(project: Project, entries: list[RoundEntry], faults: Faults) -> Project:
    """Checks them against each other. Raises with `faults`, if there are any."""
    rounds_dir, labs = project.folder, frozenset(project.laboratories)
    check_codes({entry.folder: entry.plan.code for entry in entries}, faults)
    _warn_of_undated(entries, rounds_dir, faults)
    earlier = read_earlier(rounds_dir, labs, [entry.plan for entry in entries], faults)
    faults.raise_errors()
    warnings = (*faults.warnings, *(warning for entry in entries for warning in entry.warnings))
    return replace(
        project, rounds=tuple(entries), earlier=earlier, warnings=tuple(dict.fromkeys(warnings))
    )


def entry_of(folder: Path, provider: Provider, labs: Collection[str], drafts: bool) -> RoundEntry:
    if issued := latest_issue(folder):
        return _issued_entry(folder, issued, provider, labs)
    return read_entry(folder, provider, labs, with_results_in=("published", *["draft"] * drafts))


def read_entry(
    folder: Path, provider: Provider, labs: Collection[str], with_results_in: Collection[str]
) -> RoundEntry:
    """A round as its files are now, with its results in the given statuses."""
    faults = Faults()
    file = read_round_file(folder, provider, faults)
    enrolments = read_roster(folder, file.plan.measurands, labs, faults, provider.own_columns)
    for index, lab in enumerate(file.form.may_name or ()):
        with faults.reading(file.document.place("may_name", index)):
            check_laboratory(lab, labs)
    faults.raise_errors()
    plan = file.plan
    may_name, announced = frozenset(file.form.may_name or ()), latest_plan(folder)
    entry = RoundEntry(folder, plan, enrolments or (), may_name, cancelled=cancelled_series(file))
    entry = _with_stored_files(entry, announced, faults)
    if announced and plan.status != "cancelled":
        errors = faults.errors if plan.status in with_results_in else faults.warnings
        check_announced(file, announced, Faults(errors, faults.warnings))
    if plan.status == "published" and plan.visibility == "participants" and not enrolments:
        faults.warn(
            Place(folder),
            "is published for its participants, but lists none, so nobody can open the report.",
            "Enrol them with `ptsite enrol`, or set visibility: public.",
        )
    if plan.status in with_results_in:
        try:
            entry = replace(entry, round=with_results(file, enrolments, faults))
        except InputError as error:
            if plan.status != "draft":
                raise
            entry = replace(entry, draft_faults=error.faults)
    if entry.round:
        entry = replace(entry, inbox=entry.round.inbox, answers=entry.round.answers)
    elif enrolments and plan.status in ("open", "draft"):
        # Its faults stop no build, and `check` tells them.
        inbox, answers = inbox_so_far(file, enrolments)
        entry = replace(entry, inbox=inbox, answers=answers)
    return replace(entry, warnings=tuple(faults.warnings))


def _issued_entry(
    folder: Path, issued: Issued, provider: Provider, labs: Collection[str]
) -> RoundEntry:
    """The record decides. That this ptsite would refuse the files is only a warning."""
    faults = Faults()
    enrolments = read_roster(folder, None, labs, faults, provider.own_columns) or ()
    faults.raise_errors()
    check_unchanged(folder, enrolments, issued)
    entry = _with_stored_files(
        entry_of_record(folder, issued, enrolments), latest_plan(folder), faults
    )
    entry = replace(entry, warnings=tuple(faults.warnings))
    try:
        read = read_entry(folder, provider, labs, ["published"])
        return replace(entry, round=read.round, inbox=read.inbox, answers=read.answers)
    except InputError as error:
        return replace(entry, warnings=(*entry.warnings, *as_warnings(error)))


def _with_stored_files(entry: RoundEntry, plan: IssuedPlan | None, faults: Faults) -> RoundEntry:
    dispatch = Faults(warnings=faults.warnings)
    rows = read_dispatch(entry.folder, dispatch)
    dispatch.raise_errors()
    return replace(
        entry,
        allotted=tuple(one for one in rows.values() if not one.void),
        plan_pdf=plan.pdf if plan else None,
        approval=read_approval(entry.folder),
    )


def _warn_of_undated(entries: list[RoundEntry], rounds_dir: Path, faults: Faults) -> None:
    shown = [e for e in entries if e.enrolments and e.plan.status in ("draft", "published")]
    for entry in shown if any(entry.plan.schedule for entry in shown) else ():
        if not entry.plan.schedule and not issued_revision(entry.folder):
            faults.warn(
                Place(rounds_dir / entry.plan.folder / ROUND_FILE),
                "has no dates, so its participants' pages will always show it as the latest round.",
                "Add dates, such as dates: {report: 2027-02-26}.",
            )
