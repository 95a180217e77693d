"""The lessons as a project of their own, and as a folder that opens from a disk."""

from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from string import Template

from ptsite.errors import InputError, Place, refusal
from ptsite.language.catalogues import FALLBACK
from ptsite.language.wording import wording_for
from ptsite.teach.shipped import (
    COURSE_PAGE,
    TRANSLATIONS,
    address_of,
    in_language,
    is_lesson,
    language_of,
    original_of,
    shipped_content,
)
from ptsite.teach.sources import is_as_shipped, left_out
from ptsite.writing import already_there, write_file, write_files
from ptsite.writing.scratch import UNFINISHED

_SKELETON = Path(__file__).parent / "course_project"
_MANIFEST = ".ptsite-course"


def write_course_source(
    folder: Path,
    language: str = FALLBACK,
    site: Mapping[str, Path] | None = None,
    is_excluded: Callable[[str], bool] = lambda _: False,
) -> Path:
    """Write the lessons as a MkDocs project, and return the path of its mkdocs.yml.

    `site` has an instructor's files by their paths in the site. Its lessons are taken in.
    """
    own = {
        uri: path
        for uri, path in (site or {}).items()
        if is_lesson(uri) and language_of(uri) in (FALLBACK, language)
        if not (is_excluded(uri) or is_as_shipped(uri, path))
    }
    taken = set(map(address_of, own))
    ours = {
        uri: path
        for uri, path in shipped_content().items()
        if language_of(uri) == language or not (uri.endswith(".md") or uri != original_of(uri))
        if address_of(uri) not in taken
    }
    # A project in another language excludes every page of this one, which would leave no course.
    has_language = not is_excluded(in_language(COURSE_PAGE, language))
    absent = left_out(site or {}, is_excluded) if has_language else set()
    sources = {folder / "content" / uri: path for uri, path in (ours | own).items()}
    sources[folder / "README.md"] = _SKELETON / "README.md"
    sources[folder / "content/index.md"] = _SKELETON / f"start/{language}.md"
    files = {path: source.read_bytes() for path, source in sources.items()}
    # A translation reads the original's data, and pages may be added, so ours are named one by one.
    hidden = [f"/{other}/" for other in TRANSLATIONS if other != language] + [
        f"/{uri}"
        for uri in shipped_content()
        if uri.endswith(".md") and uri not in own
        if (uri in absent if language_of(uri) == language else uri == original_of(uri))
    ]
    write_into_empty(folder, files | {folder / "mkdocs.yml": _settings(language, hidden).encode()})
    return folder / "mkdocs.yml"


def _settings(language: str, hidden: Sequence[str]) -> str:
    w = wording_for(language)
    return Template((_SKELETON / "mkdocs.yml").read_text(encoding="utf-8")).substitute(
        title=w.plain("lesson.course"),
        language=language,
        start=w.plain("lesson.course.start"),
        dark=w.plain("site.dark"),
        light=w.plain("site.light"),
        others="\n".join(f"  {pattern}" for pattern in hidden),
    )


def write_into_empty(folder: Path, files: Mapping[Path, bytes]) -> None:
    """Write into a folder that is empty, or holds only what a killed run of the command wrote."""
    others = (path for path in _entries(folder) if not any(f.is_relative_to(path) for f in files))
    if already_there(files) or any(others):
        raise _occupied(folder)
    write_files(files)


def check_room_for_export(folder: Path) -> None:
    is_earlier_export = (folder / _MANIFEST).is_file() and _visible(folder) == _exported(folder)
    if _entries(folder) and not is_earlier_export:
        raise _occupied(folder)


def export_course(site: Path, folder: Path) -> None:
    """Copy the built site into the folder, and delete what is stale of an earlier export.

    The manifest goes first, and lists old and new files, so a killed export can be run again.
    """
    written, earlier = _visible(site), _exported(folder)
    files = {folder / name: path.read_bytes() for name, path in _files_in(site).items()}
    write_files({folder / _MANIFEST: _manifest(written | earlier)} | files)
    stale = [folder / name for name in earlier - written if (folder / name).is_file()]
    for path in stale:
        path.unlink()
    if stale:
        write_file(folder / _MANIFEST, _manifest(_exported(folder)))


def _occupied(folder: Path) -> InputError:
    problem = "holds other files, which would be lost."
    return refusal(Place(folder), problem, "Name a new or empty folder.")


def _manifest(names: set[str]) -> bytes:
    return "\n".join(sorted(names)).encode()


def _entries(folder: Path) -> list[Path]:
    """Return all paths in a folder, without the scratch folders of a killed run."""
    paths = sorted(folder.rglob("*"))
    return [p for p in paths if UNFINISHED not in p.relative_to(folder).as_posix()]


def _files_in(folder: Path) -> Mapping[str, Path]:
    return {p.relative_to(folder).as_posix(): p for p in _entries(folder) if p.is_file()}


def _visible(folder: Path) -> set[str]:
    return {p.relative_to(folder).as_posix() for p in _entries(folder) if p.name[0] != "."}


def _exported(folder: Path) -> set[str]:
    """Return what an earlier export wrote, and is still there."""
    if not (folder / _MANIFEST).is_file():
        return set()
    listed = (folder / _MANIFEST).read_text(encoding="utf-8", errors="replace").splitlines()
    return _visible(folder).intersection(listed)
