"""Where the lessons stand in a site's navigation."""

from collections.abc import Collection, Iterator, Sequence
from typing import Any

from mkdocs.structure import StructureItem
from mkdocs.structure.files import Files, InclusionLevel, file_sort_key
from mkdocs.structure.nav import Navigation, Section
from mkdocs.structure.pages import Page
from mkdocs.utils import nest_paths

from ptsite.language.wording import wording_for
from ptsite.teach import shipped

_LAST_SECTION = "Manual"


def with_lessons(
    nav: list[Any] | None,
    files: Files,
    language: str,
    own: Collection[str],
    fitting: list[str],
    order: Sequence[str],
) -> list[Any]:
    """Add sections for the lessons that `nav` does not list, each once, in the site's language.

    `own` are the provider's files, and `fitting` the translations that may stand for a page.
    """
    pages = sorted(files.documentation_pages(), key=file_sort_key)
    uris = [page.src_uri for page in pages if page.inclusion.is_in_nav()]  # type: ignore[no-untyped-call]

    def is_lesson(uri: str) -> bool:
        is_foreign = uri in own and shipped.language_of(uri) not in (language, shipped.LANGUAGES[0])
        return shipped.is_lesson(uri) and not is_foreign

    if nav is None:
        nav = nest_paths([uri for uri in uris if not is_lesson(uri)])  # type: ignore[no-untyped-call]
    listed = set(_listed(nav))
    unlisted = [uri for uri in uris if is_lesson(uri) and uri not in listed]

    def rank(uri: str) -> int:
        is_wanted = shipped.language_of(uri) == language and (uri in fitting or uri in own)
        return 0 if is_wanted else 1 if uri == shipped.original_of(uri) else 2

    chosen: dict[str, str] = {}
    for uri in sorted(unlisted, key=rank):
        if rank(uri) < 2 and not (rank(uri) == 0 and shipped.original_of(uri) in listed):
            chosen.setdefault(shipped.original_of(uri), uri)
    for page in pages:
        if page.src_uri in unlisted and page.src_uri not in chosen.values():
            page.inclusion = InclusionLevel.NOT_IN_NAV
    first = (*(f"{folder}/index.md" for folder in shipped.SECTIONS), *order)
    originals = dict.fromkeys([*map(shipped.original_of, first), *sorted(chosen)])
    ordered = [chosen[uri] for uri in originals if uri in chosen]
    w = wording_for(language)
    sections = [
        {w.plain(f"site.{folder}"): inside}
        for folder in shipped.SECTIONS
        if (inside := [uri for uri in ordered if shipped.original_of(uri).startswith(f"{folder}/")])
    ]
    last = (i for i, item in enumerate(nav) if isinstance(item, dict) and _LAST_SECTION in item)
    position = next(last, len(nav))
    return [*nav[:position], *sections, *nav[position:]]


def translated_menu(nav: Navigation, files: Files, own: str, other: str) -> Navigation:
    """Return the navigation for the lessons in the `other` language than the site's `own`."""
    titles = {
        wording_for(own).plain(f"site.{folder}"): wording_for(other).plain(f"site.{folder}")
        for folder in shipped.SECTIONS
    }

    def twin(item: StructureItem) -> StructureItem:
        if isinstance(item, Page) and shipped.is_lesson(item.file.src_uri):
            file = files.get_file_from_path(shipped.in_language(item.file.src_uri, other))
            if file and file.page and file.inclusion == InclusionLevel.NOT_IN_NAV:
                return file.page
        if not isinstance(item, Section):
            return item
        children = list(map(twin, item.children))
        twins = [new for new, old in zip(children, item.children, strict=True) if new is not old]
        section = Section(titles.get(item.title, item.title), children)
        for child in twins:
            child.parent = section
        return section if twins else item

    return Navigation(list(map(twin, nav.items)), nav.pages)


def _listed(nav: Any) -> Iterator[str]:
    if isinstance(nav, str):
        yield nav
    elif nav:
        for item in nav.values() if isinstance(nav, dict) else nav:
            yield from _listed(item)
