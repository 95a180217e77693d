"""Finding the secret, and refusing a wrong one."""

import hashlib
import os
import re
from contextlib import suppress
from pathlib import Path

from ptsite.decoding import decode
from ptsite.errors import Fault, InputError, Place, refusal
from ptsite.model.project import Project
from ptsite.seal.keys import SECRET_BYTES, Secret

SECRET_FILE = ".ptsite-secret"
SECRET_VARIABLE = "PTSITE_SECRET"
DEMONSTRATION_SECRET = Secret(hashlib.sha256(b"ptsite demonstration secret").digest())

_MAKE_ONE = (
    f"Run `ptsite secret --new`, back up {SECRET_FILE}, commit provider.yml, and give the "
    f"secret to the publishing job as {SECRET_VARIABLE}."
)
_RESTORE = (
    f"Restore {SECRET_FILE} from its backup, or set {SECRET_VARIABLE}. If it is lost, "
    "`ptsite secret --new` makes another, and every laboratory then needs a new link."
)


def secret_path(rounds_dir: Path) -> Path:
    return rounds_dir.absolute().parent / SECRET_FILE


def coming_path(rounds_dir: Path) -> Path:
    """Return where a new secret lies until it has replaced the old."""
    return secret_path(rounds_dir).with_name(f"{SECRET_FILE}.new")


def secret_in(path: Path) -> Secret | None:
    return _parsed(_text_in(path))


def _text_in(path: Path) -> str:
    return decode(path.read_bytes()).text.strip() if path.exists() else ""


def _parsed(text: str) -> Secret | None:
    is_secret = re.fullmatch(f"[0-9a-fA-F]{{{2 * SECRET_BYTES}}}", text)
    return Secret(bytes.fromhex(text)) if is_secret else None


def needs_secret(project: Project) -> bool:
    return bool(project.access.secret_fingerprint) or any(r.enrolments for r in project.rounds)


def expected_fingerprint(project: Project) -> str:
    if project.access.secret_fingerprint is None:
        problem = "has no secret_fingerprint, and private links need a secret."
        raise refusal(Place(project.folder / "provider.yml"), problem, _MAKE_ONE)
    return project.access.secret_fingerprint


def load_secret(project: Project) -> Secret:
    place, expected = Place(project.folder / "provider.yml"), expected_fingerprint(project)
    if project.access.is_demonstration:
        return DEMONSTRATION_SECRET
    path = secret_path(project.folder)
    source, text = f"the variable {SECRET_VARIABLE}", os.environ.get(SECRET_VARIABLE, "").strip()
    if not text:
        coming = secret_in(coming_path(project.folder))
        if coming and coming.fingerprint == expected:
            return coming
        source, text = SECRET_FILE, _text_in(path)
    if not text:
        raise refusal(Place(path), f"is missing, and {SECRET_VARIABLE} is not set.", _RESTORE)
    if (secret := _parsed(text)) is None:
        raise refusal(place, f"{source} does not hold 64 hexadecimal digits.", _RESTORE)
    if secret.fingerprint != expected:
        raise refusal(
            place,
            f"the secret in {source} has the fingerprint {secret.fingerprint}, not {expected}. "
            "Building with it would break every link.",
            _RESTORE,
        )
    return secret


def check_demonstration(project: Project) -> None:
    """Refuse real rounds behind the demonstration secret, whose links anyone can derive."""
    if not project.access.is_demonstration:
        return
    faults = [
        Fault(
            Place(project.folder / entry.plan.folder),
            "is not simulated, and provider.yml names the demonstration secret, which is public.",
            _MAKE_ONE,
        )
        for entry in project.rounds
        if not entry.plan.simulated and (entry.enrolments or entry.plan.visibility != "public")
    ]
    if faults:
        raise InputError(*faults)


def site_url(project: Project) -> str:
    if project.provider.url is None:
        raise refusal(
            Place(project.folder / "provider.yml"),
            "has no url, which every link starts with.",
            "Add url: with the site's address, as in https://pt.example.org/.",
        )
    return project.provider.url


def secret_at_hand(project: Project) -> Secret | None:
    with suppress(InputError, OSError):
        return load_secret(project)
    return None
