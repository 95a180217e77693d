"""The centre of results that are categories, each given by its place in the list."""

from collections import Counter
from collections.abc import Sequence


def commonest(places: Sequence[int]) -> list[int]:
    """Return the commonest place, or several on a tie."""
    tally = Counter(places)
    most = max(tally.values())
    return sorted(place for place in tally if tally[place] == most)


def middle(places: Sequence[int]) -> list[int]:
    """Return the median, or the two results between which it lies."""
    ordered, half = sorted(places), len(places) // 2
    return sorted({ordered[half], ordered[~half]})


def count_near(places: Sequence[int], centre: int, steps: int) -> int:
    return sum(abs(place - centre) <= steps for place in places)
