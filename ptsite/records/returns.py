"""returns/<code>/: a file as it came, its manifest, and each handing. None of them is rewritten."""

import json
import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from datetime import date, datetime
from pathlib import Path
from typing import Annotated, Any, Literal

from pydantic import AwareDatetime, Field

from ptsite import filenames
from ptsite.errors import Faults, InputError, Place, refusal
from ptsite.model.returns import Handing, Return
from ptsite.model.workflow import Event
from ptsite.records.chain import Schema, json_digest, understanding
from ptsite.records.digests import exact_digest
from ptsite.records.log import read_log
from ptsite.records.paths import IF_YOUR_OWN, RETURNS, stored_path

MANIFEST = "manifest.json"
_CODE_LENGTH = 10
_CODE = re.compile(f"[0-9a-f]{{{_CODE_LENGTH}}}")
_OURS = re.compile(f"{_CODE.pattern}|messages")
_HANDING = re.compile(r"handing-([0-9a-f]+)\.json")
_MARK = b"# Written by ptsite."
_FOR_GIT = {
    ".gitattributes": b" Returns come out of git byte for byte.\n"
    b"* -text -filter -ident -working-tree-encoding\n",
    ".gitignore": b" No rule above keeps a return out of git.\n"
    b"!/*/\n!original.*\n!*.json\n!/messages/*\n.unfinished-*/\n",
}
_Series = tuple[str, str | None]


class StoredFile(Schema):
    code: str
    file: Annotated[str, Field(pattern=r"^original\.[a-z]+$")]
    sha256: str


class _StoredFacts(Schema):
    """What both formats say of a handing."""

    time: AwareDatetime
    day: date
    status: Literal["planned", "open", "draft", "published", "cancelled"]
    name: str
    message: Annotated[str, Field(pattern="^[0-9a-f]+$")] | None
    address: str | None
    lab: str | None
    verified: Literal["code", "email", "hand"] | None
    ids: tuple[str, ...]
    cells: tuple[tuple[_Series, str], ...]
    faults: tuple[str, ...]
    transcribes: str | None
    reason: str | None
    accepted: str | None
    after_publication: bool
    reopens: tuple[tuple[str, tuple[tuple[_Series, int], ...]], ...]


class StoredHanding(_StoredFacts):
    code: str
    id: str
    is_dated: bool
    is_out: bool
    message_suffix: Literal[".eml", ".msg", ".zip"]
    received: AwareDatetime | None
    sent: AwareDatetime | None
    saved: AwareDatetime | None
    untouched: tuple[tuple[tuple[_Series, str], tuple[str, ...]], ...]
    suspected: str | None
    knew: tuple[str, ...]
    overrules: tuple[str, ...]
    merge: bool | None
    dismissed: str | None


class FirstManifest(StoredFile, _StoredFacts):
    """A manifest of format 1, which had one file for all handings, with the verdict of the last."""

    late: bool
    fate: Literal["counts", "faulty", "unverified", "unaccepted"]
    follows: tuple[str, ...]
    precedes: tuple[str, ...]
    replaces: tuple[str, ...]

    def as_handing(self) -> Handing:
        return Handing(
            **{name: getattr(self, name) for name in _StoredFacts.model_fields},
            id=self.code,
            is_dated=self.day != self.time.date(),
            is_out=self.after_publication or self.fate == "unaccepted",
            is_format_1=True,
            has_counted=self.fate == "counts",
            knew=self.follows,
            follows=self.follows,
            precedes=self.precedes,
        )


def code_of(sha256: str) -> str:
    """Return a file's code, by its content alone, so that the same file twice is one return."""
    return sha256[:_CODE_LENGTH]


def returns_folder(folder: Path) -> Path:
    return stored_path(folder, RETURNS)


def foreign_entries(returns: Path) -> list[Path]:
    """Return what somebody put among the returns by hand, and no command would read."""
    return [
        path
        for path in sorted(returns.glob("*"))
        if not (filenames.is_clutter(path) or (path.is_dir() and _OURS.fullmatch(path.name)))
    ]


def file_of(folder: Path, return_: Return) -> Path:
    return returns_folder(folder) / return_.code / return_.file


def message_of(folder: Path, handing: Handing) -> Path | None:
    return _message_path(returns_folder(folder), handing) if handing.message else None


def handing_files(folder: Path, return_: Return) -> list[Path]:
    return sorted(_handings_in(returns_folder(folder) / return_.code))


def files_for_git(folder: Path) -> dict[Path, bytes]:
    """Return those of git's settings files for the returns that are not yet as they should be."""
    wanted = {returns_folder(folder) / name: _MARK + text for name, text in _FOR_GIT.items()}
    return {
        path: text
        for path, text in wanted.items()
        if not (path.is_file() and text in path.read_bytes())
    }


def return_files(
    folder: Path,
    return_: Return,
    handing: Handing,
    content: bytes | None = None,
    message: bytes | None = None,
) -> dict[Path, bytes]:
    """Return the files that are not kept yet: message, original and manifest, then the handing."""
    returns, kept = returns_folder(folder), {}
    if message is not None:
        kept[_message_path(returns, handing)] = message
    if content is not None:
        kept[returns / return_.code / return_.file] = content
        manifest = StoredFile(code=return_.code, file=return_.file, sha256=return_.sha256)
        kept[returns / return_.code / MANIFEST] = _sealed("return", manifest)
    facts = {name: x for name, x in vars(handing).items() if name in StoredHanding.model_fields}
    stored = _sealed("handing", StoredHanding(code=return_.code, **facts))
    kept[_handing_path(returns / return_.code, handing.id)] = stored
    return {path: data for path, data in kept.items() if not path.exists()}


def read_returns(folder: Path, faults: Faults) -> list[Return]:
    """Read the returns, in order of code.

    An altered or deleted one is left out, and is an error.
    """
    returns, found = returns_folder(folder), {}
    events: dict[str, list[Event]] = {}
    for path in foreign_entries(returns):
        remedy = f"If it has results, move it out, and give it to `ptsite receive`. {IF_YOUR_OWN}"
        faults.error(Place(path), "is no return that ptsite has kept.", remedy)
    for event in read_log(folder):
        key = {"receive": "return", "redate": "return", "dismiss": "closes"}.get(event.what, "")
        events.setdefault(event.details.get(key, ""), []).append(event)
    waiting = {*events, *_codes_in(returns)}
    tried: set[str] = set()
    while codes := sorted(code for code in waiting - tried if _CODE.fullmatch(code)):
        tried.update(codes)
        for code in codes:
            with faults.gathering():
                found[code] = return_ = _checked(returns, code, events.get(code, ()))
                for said in return_.handings:
                    waiting.update(said.knew, said.precedes, filter(None, [said.transcribes]))
    return linked(found.values())


def linked(returns: Iterable[Return]) -> list[Return]:
    """Give each fair copy its original."""
    by_code = {return_.code: replace(return_, original=None) for return_ in returns}
    return [
        replace(return_, original=by_code.get(return_.copying.transcribes or ""))
        if return_.copying
        else return_
        for _, return_ in sorted(by_code.items())
    ]


def _codes_in(returns: Path) -> Iterator[str]:
    return (path.name for path in returns.glob("*") if path.is_dir() and any(path.iterdir()))


def _handings_in(own: Path) -> set[Path]:
    return {path for path in own.glob("*.json") if _HANDING.fullmatch(path.name)}


def _checked(returns: Path, code: str, events: Sequence[Event]) -> Return:
    path, history = returns / code / MANIFEST, []
    whole = _opened(path, code)
    with understanding(path):
        formats: dict[int, type[StoredFile]] = {1: FirstManifest, 2: StoredFile}
        manifest = formats[whole["format"]].model_validate(whole["record"])
    if isinstance(manifest, FirstManifest):
        history.append(manifest.as_handing())
        history += (
            Handing(id=e.code, time=datetime.fromisoformat(e.time), day=e.day, dismissed=e.text)
            for e in events
            if e.what == "dismiss" and e.text and "handing" not in e.details
            if manifest.fate != "counts"
        )
    logged = (_handing_path(path.parent, e.details.get("handing", "")) for e in events)
    for file in _handings_in(path.parent).union(p for p in logged if _HANDING.fullmatch(p.name)):
        record = _opened(file, code)["record"]
        with understanding(file):
            facts = dict(StoredHanding.model_validate(record))
        history.append(Handing(**{name: x for name, x in facts.items() if name != "code"}))
    history.sort(key=lambda said: (said.time, said.id))
    return_ = Return(code=code, file=manifest.file, sha256=manifest.sha256, history=tuple(history))
    if not return_.handings:
        raise _altered(path.parent, "does not say when its file was handed in")
    kept = {path.with_name(return_.file): return_.sha256}
    kept |= {_message_path(returns, said): said.message for said in history if said.message}
    for file, digest in kept.items():
        if exact_digest(_stored(file)) != digest:
            raise _altered(file, "is not the file that was received")
    return return_


def _sealed(kind: str, stored: Schema) -> bytes:
    record = stored.model_dump(mode="json")
    whole = {"ptsite": kind, "format": 2, "sha256": json_digest(record), "record": record}
    return (json.dumps(whole, ensure_ascii=False, indent=1) + "\n").encode()


def _opened(path: Path, code: str) -> Any:
    try:
        whole = json.loads(_stored(path))
        if json_digest(whole["record"]) == whole["sha256"] and whole["record"]["code"] == code:
            return whole
    except (ValueError, KeyError, TypeError, RecursionError):
        pass
    raise _altered(path, "is not as ptsite wrote it")


def _handing_path(own: Path, id_: str) -> Path:
    return own / f"handing-{id_}.json"


def _message_path(returns: Path, of: Handing) -> Path:
    return returns / "messages" / f"{(of.message or '')[: 2 * _CODE_LENGTH]}{of.message_suffix}"


def _stored(path: Path) -> bytes:
    if not path.is_file():
        raise _altered(path, "is missing")
    return path.read_bytes()


def _altered(path: Path, problem: str) -> InputError:
    remedy = "Restore it from git. A return is never edited: receive a later one, or a fair copy."
    return refusal(Place(path), f"{problem}.", remedy)
