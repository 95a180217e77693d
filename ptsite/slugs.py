"""Names as they stand in addresses and file names. Links and folders rest on these rules."""

import re
import unicodedata
from collections.abc import Iterable
from functools import lru_cache
from itertools import count

_LONGEST_SLUG = 60
_NOT_ON_WINDOWS = re.compile(r"con|prn|aux|nul|(com|lpt)[0-9]")


def hyphenated(name: str) -> str:
    """Keep a name's ASCII letters and digits, in lower case, with one hyphen for anything else."""
    return "-".join(re.findall("[a-z0-9]+", name.lower()))


def is_reserved(name: str) -> bool:
    """Tell whether Windows cannot create a folder of this name."""
    return bool(_NOT_ON_WINDOWS.fullmatch(name))


@lru_cache(maxsize=8192)
def slug_of(name: str) -> str:
    plain = unicodedata.normalize("NFKD", name).encode("ascii", "ignore").decode()
    return hyphenated(plain)[:_LONGEST_SLUG].strip("-") or "x"


def slugs(names: Iterable[str]) -> list[str]:
    """Return each name's slug. Names that come out alike are numbered in their order."""
    return list(_slugs(tuple(names)))


# It is cached, since each laboratory's pages ask for those of all its rounds.
@lru_cache(maxsize=1024)
def _slugs(names: tuple[str, ...]) -> tuple[str, ...]:
    made: dict[str, None] = {}
    for base in map(slug_of, names):
        candidates = (base if n == 1 else f"{base}-{n}" for n in count(1))
        made[next(slug for slug in candidates if slug not in made and not is_reserved(slug))] = None
    return tuple(made)


def file_names(names: Iterable[str]) -> dict[str, str]:
    """Map each name to the nearest that all file systems allow, unique in any letter case."""
    made: dict[str, str] = {}
    taken: set[str] = set()
    for name in names:
        safe = re.sub(r"[^\w.-]", "_", name)
        while safe.casefold() in taken:
            safe += "_"
        made[name] = safe
        taken.add(safe.casefold())
    return made
