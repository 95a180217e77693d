"""The lessons, calculated ahead of their pages: on both cores, and only once for many builds."""

from collections.abc import Mapping, Sequence
from contextlib import suppress
from pathlib import Path

from ptsite.errors import InputError
from ptsite.parallel import in_processes
from ptsite.progress import shown
from ptsite.publish.cache import BuildCache
from ptsite.teach.lesson import CachedLesson, expand, is_known, known
from ptsite.teach.sources import read_page

KEPT_AS = "lessons"


def prepare_lessons(
    pages: Sequence[str], files: Mapping[str, Path], site_language: str, cache: BuildCache
) -> None:
    """Calculate the stale lessons. A fault is left for its page to find and tell."""

    def calculated(uri: str) -> CachedLesson | None:
        with suppress(InputError):
            whole, text, meta = read_page(files[uri])
            expand(uri, text, files, whole, meta.get("language"), site_language)
        return known.get(uri)

    kept = cache.get(KEPT_AS) or {}
    known.update(kept | known)
    stale = [uri for uri in pages if not is_known(uri, files)]
    made = shown(in_processes(calculated, stale), "Calculating the lessons", len(stale))
    known.update((uri, lesson) for uri, lesson in zip(stale, list(made), strict=True) if lesson)
    if (now := {uri: known[uri] for uri in pages if uri in known}) != kept:
        cache.store(KEPT_AS, now)
        cache.remember(KEPT_AS, now)
