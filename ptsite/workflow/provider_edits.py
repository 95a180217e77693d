"""Changing provider.yml and the logo."""

from pathlib import Path

from ptsite import filenames
from ptsite.errors import Faults, Place
from ptsite.model.round import PICTURE_SUFFIXES
from ptsite.read.laboratories import mail_addresses, read_laboratories
from ptsite.read.pictures import picture_content
from ptsite.read.provider import PROVIDER_FILE, read_provider_file
from ptsite.read.roster import check_laboratory
from ptsite.workflow.yaml_edits import EditedYaml
from ptsite.writing import write_files


def edited_provider(rounds_dir: Path) -> EditedYaml:
    path = filenames.found(rounds_dir, PROVIDER_FILE)
    return EditedYaml(path, None if path.exists() else "format: 1\n")


def save_provider(edited: EditedYaml, logo: Path | None, faults: Faults) -> None:
    """Save the changes and a new logo, if the result is sound."""
    rounds_dir, files = edited.path.parent, {}
    with faults.gathering():
        provider, access = read_provider_file(rounds_dir, faults, edited.text())
        with faults.reading(Place(edited.path, key=("email",))):
            mail_addresses(provider.email or "")
        laboratories = read_laboratories(rounds_dir, provider.own_columns, Faults())
        for lab in access.may_name:
            with faults.reading(Place(edited.path, key=("may_name",))):
                check_laboratory(lab, laboratories)
    if logo:
        with faults.reading(Place(logo, key=("logo",))):
            media_type, content = picture_content(logo)
            edited.content["logo"] = name = f"logo{PICTURE_SUFFIXES[media_type]}"
            files[rounds_dir / name] = content
    faults.raise_errors()
    write_files(files | edited.files())
