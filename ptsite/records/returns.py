"""returns/<code>/: a file as it came, and its manifest. Messages are in returns/messages/."""

import json
import re
from collections.abc import Iterator
from datetime import date
from pathlib import Path
from typing import Annotated, Literal

from pydantic import Field

from ptsite.errors import Faults, InputError, Place, refusal
from ptsite.model.returns import Return
from ptsite.records.chain import json_digest, understanding
from ptsite.records.digests import exact_digest
from ptsite.records.format_3 import Schema
from ptsite.records.log import read_log
from ptsite.records.own_names import holding, own_path

MANIFEST = "manifest.json"
_CODE_LENGTH = 10
_CODE = re.compile(f"[0-9a-f]{{{_CODE_LENGTH}}}")
_MARK = b"# Written by ptsite."
_FOR_GIT = {
    ".gitattributes": b" Returns come out of git byte for byte.\n"
    b"* -text -filter -ident -working-tree-encoding\n",
    ".gitignore": b" No rule above keeps a return out of git.\n"
    b"!/*/\n!original.*\n!manifest.json\n!*.eml\n.unfinished-*/\n",
}
_Series = tuple[str, str | None]


class StoredReturn(Schema):
    code: str
    file: Annotated[str, Field(pattern=r"^original\.[a-z]+$")]
    name: str
    sha256: str
    time: str
    day: date
    status: Literal["planned", "open", "draft", "published", "cancelled"]
    message: Annotated[str, Field(pattern="^[0-9a-f]+$")] | None
    address: str | None
    lab: str | None
    verified: Literal["code", "email", "hand"] | None
    ids: tuple[str, ...]
    cells: tuple[tuple[_Series, str], ...]
    faults: tuple[str, ...]
    late: bool
    transcribes: str | None
    reason: str | None
    accepted: str | None
    after_publication: bool
    fate: Literal["counts", "faulty", "unverified", "unaccepted"]
    follows: tuple[str, ...]
    precedes: tuple[str, ...]
    replaces: tuple[str, ...]
    reopens: tuple[tuple[str, tuple[tuple[_Series, int], ...]], ...]


def code_of(sha256: str) -> str:
    """By its content alone, so that the same file twice is one return."""
    return sha256[:_CODE_LENGTH]


def returns_folder(folder: Path) -> Path:
    def is_ours(path: Path) -> bool:
        manifests = map(holding(b'"ptsite": "return"'), path.glob(f"*/{MANIFEST}"))
        return holding(_MARK)(path / ".gitattributes") or any(manifests)

    return own_path(folder, "returns", is_ours)


def file_of(folder: Path, one: Return) -> Path:
    return returns_folder(folder) / one.code / one.file


def return_files(
    folder: Path, one: Return, content: bytes | None = None, message: bytes | None = None
) -> dict[Path, bytes]:
    """The manifest, after whatever else is not kept yet."""
    returns, record = returns_folder(folder), StoredReturn(**vars(one)).model_dump(mode="json")
    kept = {returns / name: _MARK + text for name, text in _FOR_GIT.items()}
    if message is not None:
        kept[_message_path(returns, exact_digest(message))] = message
    if content is not None:
        kept[returns / one.code / one.file] = content
    whole = {"ptsite": "return", "format": 1, "sha256": json_digest(record), "record": record}
    manifest = json.dumps(whole, ensure_ascii=False, indent=1) + "\n"
    new = {path: data for path, data in kept.items() if not path.exists()}
    return new | {returns / one.code / MANIFEST: manifest.encode()}


def read_returns(folder: Path, faults: Faults) -> list[Return]:
    """The earliest first. One that was altered or deleted is left out, and is an error."""
    returns, found = returns_folder(folder), {}
    logged = (e.details.get("return") for e in read_log(folder, Faults()) if e.what == "receive")
    waiting = {*filter(None, logged), *_codes_in(returns)}
    tried: set[str] = set()
    while codes := sorted(code for code in waiting - tried if _CODE.fullmatch(code)):
        tried.update(codes)
        for code in codes:
            with faults.gathering():
                found[code] = one = _checked(returns, code)
                waiting.update(one.follows, one.precedes, filter(None, [one.transcribes]))
    return sorted(found.values(), key=lambda one: position(one, found))


def position(one: Return, by_code: dict[str, Return]) -> tuple[date, str, str]:
    """A fair copy stands where its original does."""
    original = by_code.get(one.transcribes or "", one)
    return original.day, original.time, one.time


def _codes_in(returns: Path) -> Iterator[str]:
    return (path.name for path in returns.glob("*") if path.is_dir() and any(path.iterdir()))


def _checked(returns: Path, code: str) -> Return:
    path = returns / code / MANIFEST
    try:
        whole = json.loads(_stored(path))
        is_whole = json_digest(whole["record"]) == whole["sha256"]
        is_whole &= whole["record"]["code"] == code
    except (ValueError, KeyError, TypeError, RecursionError):
        is_whole = False
    if not is_whole:
        raise _altered(path, "is not the manifest that ptsite wrote")
    with understanding(path):
        one = Return(**vars(StoredReturn.model_validate(whole["record"])))
    kept = {path.with_name(one.file): one.sha256}
    kept |= {_message_path(returns, one.message): one.message} if one.message else {}
    for file, digest in kept.items():
        if exact_digest(_stored(file)) != digest:
            raise _altered(file, "is not the file that was received")
    return one


def _message_path(returns: Path, sha256: str) -> Path:
    return returns / "messages" / f"{sha256[: 2 * _CODE_LENGTH]}.eml"


def _stored(path: Path) -> bytes:
    if not path.is_file():
        raise _altered(path, "is missing")
    return path.read_bytes()


def _altered(path: Path, problem: str) -> InputError:
    remedy = "Restore it from git. A return is never edited: receive a later one, or a fair copy."
    return refusal(Place(path), f"{problem}.", remedy)
