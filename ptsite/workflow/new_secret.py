"""Making a secret, or replacing one."""

import re
import secrets
from itertools import count
from pathlib import Path

from ptsite import filenames
from ptsite.errors import Faults, Place, refusal
from ptsite.model.project import Project
from ptsite.read.files import read_bytes, read_decoded, rewritten
from ptsite.read.provider import PROVIDER_FILE, read_provider_file
from ptsite.seal.keys import SECRET_BYTES, Secret
from ptsite.seal.secret_file import SECRET_FILE, coming_path, secret_in, secret_path
from ptsite.writing import locked, naming, write_files

_IGNORED = f"{SECRET_FILE}*".encode()
_OF_THE_OLD_SECRET = re.compile(
    r"^(?:#.*demonstration secret.*\n|(?:secret_fingerprint|sample_links) *:.*\n(?:[ \t]+.*\n)*)",
    re.MULTILINE,
)


def random_secret() -> Secret:
    return Secret(secrets.token_bytes(SECRET_BYTES))


def secret_file_content(secret: Secret) -> bytes:
    return f"{secret.value.hex()}\n".encode()


def with_fingerprint(provider_text: str, secret: Secret) -> str:
    text = _OF_THE_OLD_SECRET.sub("", provider_text.rstrip("\n") + "\n")
    return f'{text}secret_fingerprint: "{secret.fingerprint}"\n'


def make_secret(rounds_dir: Path) -> None:
    """Make a new secret. An earlier one is kept beside it, under another name.

    Two files cannot change at once. So the new secret is first put where `load_secret` also looks,
    and after every step one of the two secrets has the fingerprint in provider.yml.
    """
    finish_new_secret(rounds_dir)
    secret, path, coming = random_secret(), secret_path(rounds_dir), coming_path(rounds_dir)
    provider_file = filenames.found(rounds_dir, PROVIDER_FILE)
    with locked(rounds_dir):
        before = read_decoded(provider_file)
        provider_content = rewritten(with_fingerprint(before.text, secret), before, provider_file)
        old, content = _copy_of_old(path), secret_file_content(secret)
        steps = {coming: content, provider_file: provider_content, path: content}
        write_files(_kept_out_of_git(path.parent) | old | steps, private=[*old, coming, path])
        coming.unlink()


def finish_new_secret(rounds_dir: Path) -> None:
    """Take the last step of a `secret --new` that was killed after it changed provider.yml."""
    coming = coming_path(rounds_dir)
    if not coming.exists():
        return
    with locked(rounds_dir), naming(secret_path(rounds_dir)):
        found, (_, access) = secret_in(coming), read_provider_file(rounds_dir, Faults())
        if found and found.fingerprint == access.secret_fingerprint:
            coming.replace(secret_path(rounds_dir))


def _copy_of_old(path: Path) -> dict[Path, bytes]:
    if not path.exists():
        return {}
    content = read_bytes(path)
    names = (path.with_name(f"{SECRET_FILE}.old-{n}") for n in count(1))
    return {next(name for name in names if not name.exists()): content}


def _kept_out_of_git(folder: Path) -> dict[Path, bytes]:
    path = folder / ".gitignore"
    lines = read_bytes(path).splitlines() if path.exists() else []
    return {} if _IGNORED in lines else {path: b"\n".join([*lines, _IGNORED, b""])}


def restore_secret(project: Project, copy: Path) -> None:
    """Take the secret from its backup, if it is this project's. Another one here is kept."""
    secret, path = checked_copy(project, copy), secret_path(project.folder)
    if secret_in(path) != secret:
        old = _copy_of_old(path)
        files = _kept_out_of_git(path.parent) | old | {path: secret_file_content(secret)}
        write_files(files, private=[*old, path])


def checked_copy(project: Project, copy: Path) -> Secret:
    secret = secret_in(copy)
    if secret is None or secret.fingerprint != project.access.secret_fingerprint:
        raise refusal(Place(copy), "is not this provider's secret.", "Choose the backup of it.")
    return secret
