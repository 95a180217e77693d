"""Requirements that install this very ptsite on a machine that cannot see this one."""

import base64
import hashlib
import io
import json
import sys
import zipfile
from collections.abc import Iterator
from importlib.metadata import Distribution, PackageNotFoundError, distribution
from pathlib import Path
from urllib.parse import urlsplit

from packaging.requirements import Requirement
from packaging.specifiers import SpecifierSet
from packaging.utils import canonicalize_name

from ptsite.teach.shipped import FOLDERS

HEADING = "# Written by `ptsite init`: the versions that this repository is built with."
_PACKAGE = Path(__file__).parent.parent


def requirement_files() -> dict[str, bytes]:
    """Return requirements.txt, and a wheel in vendor/ unless ptsite came from a git host."""
    own, files = distribution("ptsite"), {}
    source = _git_source(own)
    if source is None:
        source = f"./vendor/ptsite-{own.version}-py3-none-any.whl"
        files[source.removeprefix("./")] = _wheel(own)
    lines = [HEADING, source]
    lines += [_pin(name, needed, own) for name, needed in sorted(installed_needs(own, {}).items())]
    return files | {"requirements.txt": "\n".join([*lines, ""]).encode()}


def _pin(name: str, needed: Distribution, own: Distribution) -> str:
    """Return the requirement line that pins a package to its installed version.

    Under a Python too old for this version, the installer chooses one that it can have.
    """
    least = _oldest_python(needed)
    condition = f'; python_version >= "3.{least}"' if least > _oldest_python(own) else ""
    return f"{name}=={needed.version}{condition}"


def _oldest_python(package: Distribution) -> int:
    """Return the minor version of the oldest Python 3 that a package supports."""
    (stated,) = package.metadata.get_all("Requires-Python") or [""]
    minors = range(sys.version_info.minor)
    return next((n for n in minors if f"3.{n}.99" in SpecifierSet(stated)), len(minors))


def _git_source(own: Distribution) -> str | None:
    origin = json.loads(own.read_text("direct_url.json") or "{}")
    vcs, address = origin.get("vcs_info", {}), urlsplit(origin.get("url", ""))
    # A runner has neither this computer's files nor its credentials.
    if vcs.get("vcs") == "git" and address.scheme == "https" and "@" not in address.netloc:
        return f"ptsite @ git+{origin['url']}@{vcs['commit_id']}"
    return None


def installed_needs(
    package: Distribution, found: dict[str, Distribution]
) -> dict[str, Distribution]:
    for requirement in map(Requirement, package.requires or ()):
        name = canonicalize_name(requirement.name)
        # What only some platforms need is left to the installer there.
        if name not in found and requirement.marker is None:
            try:
                needed = distribution(name)
            except PackageNotFoundError:
                continue
            found[name] = needed
            installed_needs(needed, found)
    return found


def _wheel(own: Distribution) -> bytes:
    """Pack a wheel from the installed files, since the original is no longer at hand."""
    info = f"ptsite-{own.version}.dist-info"
    members = dict(_package_files())
    for name in ("METADATA", "WHEEL", "entry_points.txt"):
        members[f"{info}/{name}"] = (own.read_text(name) or "").encode()
    record = [f"{name},sha256={_digest(data)},{len(data)}" for name, data in members.items()]
    members[f"{info}/RECORD"] = "\n".join([*record, f"{info}/RECORD,,", ""]).encode()
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        for name, data in members.items():
            archive.writestr(zipfile.ZipInfo(name), data, zipfile.ZIP_DEFLATED)
    return buffer.getvalue()


def _package_files() -> Iterator[tuple[str, bytes]]:
    folders = {"ptsite": _PACKAGE}
    if not (_PACKAGE / "teach" / "content").exists():
        content = _PACKAGE.parent / "content"
        folders |= {f"ptsite/teach/content/{name}": content / name for name in FOLDERS}
    for prefix, folder in folders.items():
        for path in sorted(folder.rglob("*")):
            if path.is_file() and "__pycache__" not in path.parts:
                yield f"{prefix}/{path.relative_to(folder).as_posix()}", path.read_bytes()


def _digest(data: bytes) -> str:
    return base64.urlsafe_b64encode(hashlib.sha256(data).digest()).decode().rstrip("=")
