"""When two typed names are one, and the order of participant IDs."""

import re
from functools import lru_cache


def folded(name: str | None) -> str:
    """Fold away letter case and spaces, which do not tell methods, schemes or levels apart."""
    return "".join((name or "").casefold().split())


@lru_cache(maxsize=10_000)
def id_order(participant: str) -> tuple[tuple[str | int, ...], str]:
    """Return a sort key by which Lab2 comes before Lab10."""
    pieces = re.split(r"([0-9]+)", participant.casefold())
    return tuple(int(piece) if i % 2 else piece for i, piece in enumerate(pieces)), participant
