"""Listing in provider.yml the words that a person has found to be no laboratory's name."""

import json
from collections.abc import Iterable
from pathlib import Path

import yaml

from ptsite import filenames
from ptsite.disclose.possible_names import PossibleName
from ptsite.errors import Fault, Faults
from ptsite.read.files import read_decoded, rewritten
from ptsite.read.provider import PROVIDER_FILE, read_provider_file
from ptsite.writing import locked, write_file

_KEY = "not_names"


def accept_words(rounds_dir: Path, faults: Iterable[Fault]) -> list[str]:
    """List the words that these faults took for possible names, and return them."""
    words = list(dict.fromkeys(fault.word for fault in faults if isinstance(fault, PossibleName)))
    if not words:
        return []
    path = filenames.found(rounds_dir, PROVIDER_FILE)
    with locked(rounds_dir):
        _, access = read_provider_file(rounds_dir, Faults())
        before = read_decoded(path)
        listed = json.dumps([*access.not_names, *words], ensure_ascii=False)
        write_file(path, rewritten(_with_entry(before.text, f"{_KEY}: {listed}"), before, path))
    return words


def _with_entry(text: str, entry: str) -> str:
    """Put the entry in the place of the key's old one, or at the end. All else stays."""
    root = yaml.compose(text, Loader=yaml.BaseLoader)
    assert isinstance(root, yaml.MappingNode)
    for key, value in root.value:
        if key.value == _KEY:
            # A list of lines ends only where the next key starts, beyond any comments.
            is_lines = isinstance(value, yaml.SequenceNode) and not value.flow_style
            end = (value.value[-1] if is_lines else value).end_mark.index
            return text[: key.start_mark.index] + entry + text[end:]
    return f"{text.rstrip()}\n{' ' * root.start_mark.column}{entry}\n"
