"""Returns that are kept, count for nothing, and still need the coordinator."""

from collections.abc import Iterator, Sequence
from pathlib import Path

from ptsite.errors import Fault, Faults, Place, shown_path
from ptsite.model.doubts import Doubt
from ptsite.model.returns import Return
from ptsite.records.log import read_log
from ptsite.records.returns import file_of


def waiting_doubts(folder: Path, returns: Sequence[Return]) -> list[Doubt]:
    waiting = waiting_returns(folder, returns)
    return [Doubt(kind="waiting_return", fault=why_idle(one, folder)) for one in waiting]


def waiting_returns(folder: Path, returns: Sequence[Return]) -> Iterator[Return]:
    """`returns` are all, the earliest first. An answer in the log dismisses one."""
    idle = [(index, one) for index, one in enumerate(returns) if one.fate != "counts"]
    closed = {event.details.get("closes") for event in read_log(folder, Faults())} if idle else ()
    for index, one in idle:
        if one.code not in closed and not _is_replaced(one, returns[index + 1 :]):
            yield one


def why_idle(one: Return, folder: Path) -> Fault:
    path, command = file_of(folder, one), f"ptsite receive {folder.resolve().name}"
    again = f'{command} "{shown_path(path)}"'
    problem, remedy = {
        "faulty": (
            "is faulty",
            f'Ask for a new one, or run `{command} COPY --transcribes {one.code} --reason "why"`.',
        ),
        "unverified": (
            "has no verified sender",
            f"Check who sent it, and run `{again} --from LAB`.",
        ),
        "unaccepted": (
            "came when its sender may have seen X",
            f'If it shall count, run `{again} --accept "the reason"`.',
        ),
    }[one.fate]
    dismissal = f'ptsite log {folder.resolve().name} "why" --closes {one.code} --outcome rejected'
    return Fault(
        Place(path),
        f"the return {one.code} {problem}, and counts for nothing.",
        f"{remedy} To dismiss it, run `{dismissal}`.",
    )


def _is_replaced(one: Return, later: Sequence[Return]) -> bool:
    if any(other.transcribes == (one.transcribes or one.code) for other in later):
        return True
    # One of unknown origin may be another laboratory's, under a mistyped ID.
    own = [other for other in later if other.fate == "counts" and one.lab and other.lab == one.lab]
    return bool(own) and {key for other in own for key in other.cells}.issuperset(one.cells)
