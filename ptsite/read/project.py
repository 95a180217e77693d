"""A provider's whole rounds folder."""

from dataclasses import replace
from pathlib import Path

from ptsite import filenames
from ptsite.errors import Faults, Place, refusal
from ptsite.model.project import Project, RoundEntry
from ptsite.progress import shown
from ptsite.read.earlier_scores import read_earlier
from ptsite.read.laboratories import read_laboratories
from ptsite.read.loader import RoundLoader
from ptsite.read.plans.plan import ROUND_FILE
from ptsite.read.provider import FONTS_FOLDER, PROVIDER_FILE, read_provider_file
from ptsite.read.roster import check_laboratory
from ptsite.read.round_codes import check_codes
from ptsite.records.reports import issued_revision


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
    """Read the project without its rounds."""
    provider, access = read_provider_file(rounds_dir, faults)
    faults.warnings += filenames.twins(rounds_dir, deep=False)
    laboratories = read_laboratories(rounds_dir, provider.own_columns, faults)
    for lab in (*sorted(access.may_name), *dict(access.sample_links)):
        with faults.reading(Place(rounds_dir / PROVIDER_FILE)):
            check_laboratory(lab, laboratories)
    return Project(rounds_dir, provider, access, laboratories, (), tuple(faults.warnings))


def shared_project(rounds_dir: Path) -> Project:
    """Read the project without its rounds, and raise its faults."""
    project = read_shared(rounds_dir, faults := Faults())
    faults.raise_errors()
    return project


def read_project(rounds_dir: Path, with_drafts: bool = False) -> Project:
    """Read a project, with results only where they show, so a half-received file stops nothing."""
    faults, folders = Faults(), round_folders(rounds_dir)
    project = read_shared(rounds_dir, faults)
    provider, labs = project.provider, frozenset(project.laboratories)
    entries: list[RoundEntry] = []
    for folder in shown(folders, "Reading rounds", len(folders)):
        with faults.gathering():
            entries.append(RoundLoader(folder, provider, labs).to_show(with_drafts))
    return with_rounds(project, entries, faults)


def with_rounds(project: Project, entries: list[RoundEntry], faults: Faults) -> Project:
    """Check the rounds against each other, and add them. Raise if `faults` has any error."""
    rounds_dir, labs = project.folder, frozenset(project.laboratories)
    check_codes({entry.folder: entry.plan.code for entry in entries}, faults)
    _warn_of_undated(entries, rounds_dir, faults)
    earlier = read_earlier(rounds_dir, labs, [entry.plan for entry in entries], faults)
    faults.raise_errors()
    warnings = (*faults.warnings, *(warning for entry in entries for warning in entry.warnings))
    return replace(
        project, rounds=tuple(entries), earlier=earlier, warnings=tuple(dict.fromkeys(warnings))
    )


def _warn_of_undated(entries: list[RoundEntry], rounds_dir: Path, faults: Faults) -> None:
    shown = [e for e in entries if e.enrolments and e.plan.status in ("draft", "published")]
    if not any(entry.plan.schedule for entry in shown):
        return
    for entry in shown:
        if not entry.plan.schedule and not issued_revision(entry.folder):
            faults.warn(
                Place(rounds_dir / entry.plan.folder / ROUND_FILE),
                "has no dates, so its participants' pages will always show it as the latest round.",
                "Add dates, such as dates: {report: 2027-02-26}.",
            )
