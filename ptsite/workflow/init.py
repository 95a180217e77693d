"""Creating a provider's repository that builds as it is."""

import json
import sys
from pathlib import Path

from ptsite.errors import Faults, Place, refusal
from ptsite.read.provider import PROVIDER_FILE, check_url
from ptsite.seal.secret_file import SECRET_FILE, secret_in
from ptsite.workflow.launchers import FOR_MACOS, launcher_files
from ptsite.workflow.new_secret import random_secret, secret_file_content, with_fingerprint
from ptsite.workflow.requirements import requirement_files
from ptsite.writing import already_there, write_files

SCAFFOLD = Path(__file__).parent / "scaffold"
_EXAMPLES = {
    "address": "1 Example Street, Exampletown",
    "email": "office@example.org",
    "url": "https://pt.example.org/",
}


def init_repository(folder: Path, name: str, language: str, **contact: str | None) -> None:
    faults = Faults()
    with faults.reading(Place(folder / "rounds" / PROVIDER_FILE, key=("url",))):
        check_url(contact.get("url"))
    faults.raise_errors()
    # A run that was killed is finished with the secret that it left.
    secret_file = folder / SECRET_FILE
    secret = secret_in(secret_file) or random_secret()
    scaffold, provider = _scaffold(name, language, contact), f"rounds/{PROVIDER_FILE}"
    scaffold[provider] = with_fingerprint(scaffold[provider].decode(), secret).encode()
    # The secret is ignored before it is there, and there before its fingerprint.
    first = {".gitignore": scaffold[".gitignore"], SECRET_FILE: secret_file_content(secret)}
    files = {folder / path: data for path, data in (first | scaffold | requirement_files()).items()}
    files |= launcher_files(folder)
    if taken := already_there(files):
        raise refusal(
            Place(taken[0], key=("folder",)), "already exists.", "Choose a new or empty folder."
        )
    scripts = [folder / "deploy" / "post-receive", folder / FOR_MACOS]
    write_files(files, private=[secret_file], executable=scripts)


def _scaffold(name: str, language: str, contact: dict[str, str | None]) -> dict[str, bytes]:
    details = [
        f"{key}: {json.dumps(value, ensure_ascii=False)}" if value else f"# {key}: {_EXAMPLES[key]}"
        for key, value in {"name": name, **contact}.items()
    ]
    return scaffold_files(SCAFFOLD, "\n".join([*details, f"language: {language}"]))


def scaffold_files(folder: Path, details: str = "", python: str | None = None) -> dict[str, bytes]:
    """Return a scaffold's files by their paths in a repository.

    The workflows get the running version of Python, unless another is named.
    """
    python = python or f"{sys.version_info.major}.{sys.version_info.minor}"
    return {
        path.relative_to(folder).as_posix().replace("dot-", "."): path.read_text(encoding="utf-8")
        .replace("@PYTHON@", python)
        .replace("@DETAILS@", details)
        .encode()
        for path in sorted(folder.rglob("*"))
        if path.is_file()
    }
