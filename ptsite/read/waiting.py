"""Returns that are kept, count for nothing, and still need the coordinator."""

from collections.abc import Iterable
from pathlib import Path

from ptsite.errors import Fault, Place, shown_path
from ptsite.model.doubts import Doubt
from ptsite.model.returns import Disposition
from ptsite.records.returns import file_of


def waiting_doubts(folder: Path, dispositions: Iterable[Disposition]) -> list[Doubt]:
    """One that can no longer be read is an error, and no mere doubt."""
    waiting = (one for one in dispositions if one.waits and one.fate != "unreadable")
    return [Doubt(kind="waiting_return", fault=why_waiting(one, folder)) for one in waiting]


def why_waiting(found: Disposition, folder: Path) -> Fault:
    one, name, others = found.of, folder.resolve().name, ", ".join(found.others)
    path = file_of(folder, one)
    again = f'ptsite receive {name} "{shown_path(path)}"'
    copy = f'ptsite receive {name} COPY --transcribes {one.code} --reason "why"'
    accept, by_hand = f'{again} --accept "the reason"', f"{again} --from LAB"
    closing = f'ptsite log {name} "why" --closes {one.code} --outcome rejected'
    in_order = (f"{accept}  # It is the later.", f"{again} --date DATE  # It came on that day.")
    problem, remedy, ways = {
        "unread": (
            "is to be read, since it is no table",
            "If it has results or a correction, type them into a record sheet.",
            (f"{copy}  # That sheet counts.",),
        ),
        "faulty": ("is faulty", "Ask for a new one, or type a fair copy.", (copy,)),
        "unverified": ("has no verified sender", "Check who sent it.", (by_hand,)),
        "unaccepted": (
            "was handed in after the round had closed, so its sender may have seen X",
            "Decide whether it shall count.",
            (accept,),
        ),
        "incomplete": (
            "is a fair copy that lacks a series of its original",
            "A fair copy stands for the whole of its original.",
            (f"{accept}  # The rest is dropped.", f"{copy}  # That copy has it all."),
        ),
        "stale": (
            f"repeats figures that its form started with, and that {others} has since changed",
            "Ask which are right.",
            (f"{again} --merge  # The changed ones stay.", f"{accept}  # These count again."),
        ),
        "unordered": (
            f"differs from {others}, and it is open which came later",
            "Ask which is right.",
            in_order,
        ),
        "overtaken": (
            f"would lose to {others}, dated only by when it was handed in",
            f"Ask which is right, or receive {others} again with its --date.",
            in_order[:1],
        ),
        "unproven": (
            f"would replace figures of {others} on its sender's address alone",
            "An address can be forged. Check with the laboratory that it sent this.",
            (by_hand,),
        ),
        "partial": (
            f"has less of a series than {others}",
            "Ask whether the rest still holds.",
            (f"{again} --merge  # The rest is kept.", f"{accept}  # The rest is dropped."),
        ),
    }[found.fate]
    return Fault(
        Place(path),
        f"the return {one.code} {problem}, and counts for nothing so far.",
        f"{remedy} Then run one of these:",
        (*ways, f"{closing}  # It is closed, and never counts."),
    )
