"""The budgets and example rounds that a lesson reads, and a record of which it read."""

import hashlib
import posixpath
import tempfile
from collections.abc import Mapping
from dataclasses import replace
from pathlib import Path
from typing import Any

from ptsite.errors import Fault, Faults, InputError, Unreadable, choose_from, quoted
from ptsite.model.round import Round
from ptsite.read.plans.plan import ROUND_FILE
from ptsite.read.round import read_round
from ptsite.read.yaml_file import read_yaml
from ptsite.teach.shipped import EXAMPLE_ROUNDS
from ptsite.teach.worked_budget import WorkedBudget
from ptsite.writing import write_files

_MOST_REMEMBERED = 200
_remembered: dict[bytes, Any] = {}


class Library:
    def __init__(self, page: str, files: Mapping[str, Path]) -> None:
        self.page, self.files = page, files
        self.used: dict[str, bytes] = {}
        self.warnings: list[Fault] = []

    def fingerprint(self, uri: str) -> bytes:
        """Of a file, or of a folder's files."""
        digest = hashlib.sha256(uri.encode())
        for name, path in self._under(uri).items():
            digest.update(name.encode() + hashlib.sha256(path.read_bytes()).digest())
        return digest.digest()

    def own_budget(self) -> WorkedBudget | None:
        """budget.yml beside index.md, or flask.yml beside flask.md."""
        stem = posixpath.basename(self.page).removesuffix(".md")
        name = "budget.yml" if stem == "index" else f"{stem}.yml"
        uri = self._beside(name)
        self.used[uri] = self.fingerprint(uri)
        return self.budget(name) if uri in self.files else None

    def budget(self, name: str) -> WorkedBudget:
        uri = self._beside(name)
        if uri not in self.files:
            known = [known for known in self.files if known.endswith(".yml")]
            raise Unreadable(f"there is no budget {quoted(uri)}.", choose_from(uri, known))
        if (key := self._use(uri)) not in _remembered:
            faults = Faults()
            _remembered[key] = WorkedBudget(read_yaml(self.files[uri], faults), faults)
        budget: WorkedBudget = _remembered[key]
        self.warnings += budget.warnings
        return budget

    def round(self, name: str) -> Round:
        uri = f"{EXAMPLE_ROUNDS}/{name}"
        if not (files := self._under(uri)):
            known = {one.split("/")[2] for one in self._under(EXAMPLE_ROUNDS)}
            raise Unreadable(
                f"there is no example {quoted(name)}.", choose_from(name, sorted(known))
            )
        if (key := self._use(uri)) not in _remembered:
            _remembered[key] = _read_together(uri, files)
        round_: Round = _remembered[key]
        return round_

    def _use(self, uri: str) -> bytes:
        if len(_remembered) > _MOST_REMEMBERED:
            _remembered.clear()
        self.used[uri] = self.fingerprint(uri)
        return self.used[uri]

    def _beside(self, name: str) -> str:
        return posixpath.normpath(posixpath.join(posixpath.dirname(self.page), name))

    def _under(self, uri: str) -> dict[str, Path]:
        names = (name for name in self.files if name == uri or name.startswith(f"{uri}/"))
        return {name: self.files[name] for name in sorted(names)}


def _read_together(uri: str, files: Mapping[str, Path]) -> Round:
    """A provider may replace one file of a shipped round, so its files can lie in two places."""
    plan = files.get(f"{uri}/{ROUND_FILE}")
    if plan and set(files.values()) == {path for path in plan.parent.rglob("*") if path.is_file()}:
        return read_round(plan.parent)
    with tempfile.TemporaryDirectory() as scratch:
        origins = {Path(scratch, name): path for name, path in files.items()}
        write_files({copy: path.read_bytes() for copy, path in origins.items()})
        try:
            return read_round(Path(scratch, uri))
        except InputError as error:
            faults = (
                replace(f, place=replace(f.place, file=origins.get(f.place.file, Path(uri))))
                for f in error.faults
            )
            raise InputError(*faults) from None
