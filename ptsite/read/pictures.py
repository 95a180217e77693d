"""The pictures that a commentary shows."""

import re
import unicodedata
from collections.abc import Collection, Iterator
from pathlib import Path
from xml.etree import ElementTree

from defusedxml.ElementTree import fromstring

from ptsite import filenames
from ptsite.errors import Faults, Place, Unreadable, quoted
from ptsite.model.round import Picture
from ptsite.read.files import read_bytes

COMMENTARY_FILE = "commentary.md"

_LARGEST = 5_000_000
_SUFFIXES = (".png", ".jpg", ".jpeg", ".svg")
_STARTS = {b"\x89PNG\r\n\x1a\n": "image/png", b"\xff\xd8\xff": "image/jpeg"}
_SVG = "{http://www.w3.org/2000/svg}"
_NEVER_DRAWN = ("script", "foreignObject", "metadata", "set", "animate", "handler")


def picture_files(folder: Path, commentary: str | None) -> dict[str, Path | None]:
    """Find each picture's file, by its name in the commentary. A missing one is None."""
    if not commentary or "![" not in commentary:
        return {}
    from ptsite.language.markdown import picture_names  # Slow to import, and seldom needed.

    return {name: _file(folder, name) for name in picture_names(commentary)}


def input_name(path: Path, folder: Path) -> str:
    return unicodedata.normalize("NFC", path.relative_to(folder).as_posix())


def read_pictures(
    folder: Path, commentary: str | None, faults: Faults, only: Collection[str] | None = None
) -> Iterator[Picture]:
    """Yield the commentary's pictures. For an issued round, `only` has the names of its inputs."""
    for name, path in picture_files(folder, commentary).items():
        try:
            if path is None:
                raise Unreadable(
                    "is no PNG, JPEG or SVG file in the round's folder.",
                    "Put it there, and give its name as in ![Prisms](prisms.png).",
                )
            if only is None or input_name(path, folder) in only:
                yield Picture(name, *picture_content(path))
        except Unreadable as error:
            problem = f"the picture {quoted(name)} stays text, since it {error.problem}"
            faults.warn(Place(folder / COMMENTARY_FILE), problem, error.remedy)


def _file(folder: Path, name: str) -> Path | None:
    parts = [part for part in re.split(r"[/\\]", name) if part != "."]
    if not all(parts) or ".." in parts or re.search(r"[:\0]", name) or len(name) > 200:
        return None
    path = filenames.found(folder, "/".join(parts))
    is_picture = path.suffix.lower() in _SUFFIXES and path.is_file()
    return path if is_picture and path.resolve().is_relative_to(folder.resolve()) else None


def picture_content(path: Path) -> tuple[str, bytes]:
    """Return a picture's media type, and its content without anything that could run."""
    if path.stat().st_size > _LARGEST:
        raise Unreadable(f"is larger than {_LARGEST // 10**6} MB.", "Save it at a smaller size.")
    content = read_bytes(path)
    for start, media_type in _STARTS.items():
        if content.startswith(start):
            return media_type, content
    try:
        if (root := fromstring(content)).tag == f"{_SVG}svg":
            return "image/svg+xml", _inert(root)
    except (ElementTree.ParseError, ValueError, LookupError, RecursionError):
        pass
    raise Unreadable(
        "cannot be read as a PNG, JPEG or SVG picture.", "Save it again as a PNG file."
    )


def _inert(root: ElementTree.Element) -> bytes:
    """Return the SVG without scripts, and without anything that it would fetch."""
    for element in list(root.iter()):
        element[:] = [
            child
            for child in element
            if child.tag.startswith(_SVG) and child.tag.removeprefix(_SVG) not in _NEVER_DRAWN
        ]
        for key, value in element.items():
            name = key.rpartition("}")[2].lower()
            is_outside = name == "href" and not re.match(r"#|data:image/(png|jpeg)", value)
            if is_outside or name.startswith("on"):
                del element.attrib[key]
    content: bytes = ElementTree.tostring(root, encoding="utf-8")
    return content
