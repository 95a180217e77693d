"""The rules of a control chart for one laboratory's scores over rounds (ISO 13528, 10.8)."""

from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Literal

RUN_LENGTH = 6
_WINDOW = 3

Signal = Literal["none", "warning", "action"]
Rule = Literal["action", "repeated", "run"]


@dataclass(frozen=True)
class Point:
    side: int
    """1 above the assigned value, −1 below it, 0 on it or unknown."""
    signal: Signal = "none"


@dataclass(frozen=True)
class Flag:
    rule: Rule
    points: tuple[int, ...]
    """The positions that show it, in order."""


def control_flags(points: Sequence[Point]) -> list[Flag]:
    """Flag action signals, signals in two of three successive points, and six running on one side.

    A pattern that goes on is one flag, however long.
    """
    flags = [Flag("action", (i,)) for i, point in enumerate(points) if point.signal == "action"]

    chains: list[list[int]] = []
    for i in (i for i, point in enumerate(points) if point.signal != "none"):
        if chains and i - chains[-1][-1] < _WINDOW:
            chains[-1].append(i)
        else:
            chains.append([i])
    flags += [Flag("repeated", tuple(chain)) for chain in chains if len(chain) > 1]

    for side, group in groupby(range(len(points)), key=lambda i: points[i].side):
        if side and len(run := tuple(group)) >= RUN_LENGTH:
            flags.append(Flag("run", run))
    return flags
