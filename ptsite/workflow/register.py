"""Changing the laboratories' details, and revoking a link."""

from collections.abc import Mapping, Sequence
from dataclasses import replace
from pathlib import Path

from ptsite.errors import Faults, Place, Unreadable
from ptsite.model.project import Project
from ptsite.model.roster import Laboratory
from ptsite.read.applications import DETAILS
from ptsite.read.files import printable_only
from ptsite.read.laboratories import LABORATORIES, mail_addresses
from ptsite.read.roster import check_laboratory, only_table, with_own_columns
from ptsite.workflow.table_edits import EditedTable
from ptsite.writing import write_files


def register_path(rounds_dir: Path) -> Path:
    return only_table(rounds_dir, "laboratories") or rounds_dir / "laboratories.csv"


def edited_register(project: Project) -> EditedTable:
    layout = with_own_columns(LABORATORIES, project.provider.own_columns)
    return EditedTable(register_path(project.folder), layout, DETAILS)


def with_details(
    laboratory: Laboratory, typed: Mapping[str, str], place: Place, faults: Faults
) -> Laboratory:
    """Return the laboratory with the name, address and email that were typed for it."""
    details = {}
    for key in DETAILS[1:]:
        own = replace(place, key=(*place.key, key))
        text = typed.get(key, getattr(laboratory, key)).strip().replace("\r", "")
        details[key] = " ".join(printable_only(text.replace("\n", ", "), own, faults).split())
        with faults.reading(own):
            if key == "name" and not any(map(str.isalnum, details[key])):
                raise Unreadable("the laboratory has no name.", "Fill it in.")
            if key == "email" and details[key] != laboratory.email:
                mail_addresses(details[key])
    return Laboratory(laboratory.lab, **details, generation=laboratory.generation)


def save_laboratories(project: Project, laboratories: Sequence[Laboratory]) -> None:
    """Write the laboratories that are new or changed. None is ever removed."""
    register = edited_register(project)
    for laboratory in laboratories:
        if (known := project.laboratories.get(laboratory.lab)) is None:
            register.append({key: getattr(laboratory, key) for key in DETAILS})
        elif cells := {k: str(x) for k, x in vars(laboratory).items() if x != getattr(known, k)}:
            register.update({"lab": laboratory.lab}, cells)
    write_files(register.files())


def revoke_link(project: Project, lab: str) -> None:
    faults = Faults()
    with faults.reading(Place(register_path(project.folder))):
        check_laboratory(lab, project.laboratories)
    faults.raise_errors()
    laboratory = project.laboratories[lab]
    save_laboratories(project, [replace(laboratory, generation=laboratory.generation + 1)])
