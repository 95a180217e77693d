"""Making a secret, or replacing one."""

import re
import secrets
from itertools import count
from pathlib import Path

from ptsite.desk.writing import replace_file
from ptsite.errors import Faults
from ptsite.read.files import read_text
from ptsite.read.provider import PROVIDER_FILE
from ptsite.seal.keys import SECRET_BYTES, Secret
from ptsite.seal.secret import SECRET_FILE, secret_path

_IGNORED = f"{SECRET_FILE}*"
_OF_THE_OLD_SECRET = re.compile(
    r"^(?:#.*demonstration secret.*\n|(?:secret_fingerprint|sample_links) *:.*\n(?:[ \t]+.*\n)*)",
    re.MULTILINE,
)


def make_secret(rounds_dir: Path) -> Secret:
    """An earlier secret is kept beside the new one, under another name."""
    secret, path = Secret(secrets.token_bytes(SECRET_BYTES)), secret_path(rounds_dir)
    provider_file = rounds_dir / PROVIDER_FILE
    text = _OF_THE_OLD_SECRET.sub("", read_text(provider_file, Faults()).rstrip("\n") + "\n")
    _keep_out_of_git(path.parent)
    if path.exists():
        names = (path.with_name(f"{SECRET_FILE}.old-{n}") for n in count(1))
        path.rename(next(name for name in names if not name.exists()))
    replace_file(path, f"{secret.value.hex()}\n".encode(), private=True)
    replace_file(provider_file, f'{text}secret_fingerprint: "{secret.fingerprint}"\n'.encode())
    return secret


def _keep_out_of_git(folder: Path) -> None:
    path = folder / ".gitignore"
    lines = path.read_bytes().splitlines() if path.exists() else []
    if _IGNORED.encode() not in lines:
        replace_file(path, b"\n".join([*lines, _IGNORED.encode(), b""]))
