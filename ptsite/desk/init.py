"""A provider's repository that builds as it is."""

import json
import sys
from pathlib import Path

from ptsite.desk.new_secret import make_secret
from ptsite.desk.requirements import requirement_files
from ptsite.errors import Faults, Place, refusal
from ptsite.read.provider import check_url

_SCAFFOLD = Path(__file__).parent / "scaffold"
_EXAMPLES = {
    "address": "1 Example Street, Exampletown",
    "email": "office@example.org",
    "url": "https://pt.example.org/",
}


def init_repository(folder: Path, name: str, language: str, **contact: str | None) -> None:
    faults = Faults()
    with faults.reading(Place(folder / "rounds" / "provider.yml")):
        check_url(contact.get("url"))
    faults.raise_errors()
    files = _scaffold(name, language, contact) | requirement_files()
    if taken := [folder / path for path in (*files, ".ptsite-secret") if (folder / path).exists()]:
        raise refusal(Place(taken[0]), "already exists.", "Choose a new or empty folder.")
    for path, content in files.items():
        (folder / path).parent.mkdir(parents=True, exist_ok=True)
        (folder / path).write_bytes(content)
    (folder / "deploy" / "post-receive").chmod(0o755)
    make_secret(folder / "rounds")


def _scaffold(name: str, language: str, contact: dict[str, str | None]) -> dict[str, bytes]:
    details = [
        f"{key}: {json.dumps(value, ensure_ascii=False)}" if value else f"# {key}: {_EXAMPLES[key]}"
        for key, value in {"name": name, **contact}.items()
    ]
    blanks = {
        "@DETAILS@": "\n".join([*details, f"language: {language}"]),
        "@PYTHON@": f"{sys.version_info.major}.{sys.version_info.minor}",
    }
    files = {}
    for path in sorted(path for path in _SCAFFOLD.rglob("*") if path.is_file()):
        text = path.read_text(encoding="utf-8")
        for blank, value in blanks.items():
            text = text.replace(blank, value)
        files[path.relative_to(_SCAFFOLD).as_posix().replace("dot-", ".")] = text.encode()
    return files
