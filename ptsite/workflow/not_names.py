"""Listing in provider.yml the words that a person has found to be no laboratory's name."""

from collections.abc import Iterable
from pathlib import Path

from ptsite import filenames
from ptsite.disclose.possible_names import PossibleName
from ptsite.errors import Fault
from ptsite.read.provider import PROVIDER_FILE
from ptsite.workflow.yaml_edits import EditedYaml
from ptsite.writing import locked, write_files


def possible_names(faults: Iterable[Fault]) -> list[str]:
    return list(dict.fromkeys(fault.word for fault in faults if isinstance(fault, PossibleName)))


def accept_words(rounds_dir: Path, words: Iterable[str]) -> None:
    with locked(rounds_dir):
        edited = EditedYaml(filenames.found(rounds_dir, PROVIDER_FILE))
        listed = edited.content.get("not_names") or []
        edited.content["not_names"] = list(dict.fromkeys([*listed, *words]))
        write_files(edited.files())
