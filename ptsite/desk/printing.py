"""The one way in which the desk makes a PDF, and checks what is to be shared."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from pathlib import Path
from typing import Any

from ptsite import filenames
from ptsite.disclose.leaks import LeakCheck
from ptsite.errors import InputError, Place
from ptsite.model.project import Project
from ptsite.model.round import Picture
from ptsite.read.provider import FONTS_FOLDER
from ptsite.render import Json
from ptsite.render.pdf.typeset import Typesetter


def typesetter(project: Project, folder: Path, pictures: Sequence[Picture] = ()) -> Typesetter:
    return Typesetter(
        project.provider.logo,
        filenames.found(project.folder, FONTS_FOLDER),
        Place(folder),
        pictures,
    )


def refuse_names(document: Json, leaks: LeakCheck, may_name: frozenset[str], folder: Path) -> None:
    """An issued PDF cannot be mended, and a waiver can be withdrawn: so it names no participant."""
    if leaked := leaks.in_text(" ".join(_strings(document)), may_name, Place(folder)):
        waivers = "A waiver is not enough for a PDF, since it can be withdrawn."
        raise InputError(*(replace(fault, remedy=f"{fault.remedy} {waivers}") for fault in leaked))


def _strings(value: Any) -> Iterator[str]:
    """The words that are printed, without the names of kinds of node between them."""
    if isinstance(value, str):
        yield value
    elif isinstance(value, dict):
        yield from (text for key, one in value.items() if key != "type" for text in _strings(one))
    elif isinstance(value, list | tuple):
        yield from (text for one in value for text in _strings(one))
