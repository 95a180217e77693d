"""What the coordinator must hear of the returns that a command took in."""

from collections.abc import Collection, Iterable, Iterator, Mapping
from dataclasses import replace
from datetime import datetime
from pathlib import Path

from ptsite.errors import Fault, Faults, Place
from ptsite.model.returns import Disposition, Return
from ptsite.read.files import read_bytes
from ptsite.read.messages import read_message
from ptsite.read.results.returns import waiting_doubts
from ptsite.records.returns import file_of, message_of
from ptsite.workflow.receiving.rulings import RulingEffects, Rulings


def tell_what_follows(rulings: Rulings, effects: RulingEffects, said: Mapping[str, Faults]) -> None:
    """Add the errors and warnings that follow from the returns, with those that wait last.

    `said` has the faults that reading each return found.
    """
    at, has_changes = rulings.at, any(effects.changes.values())
    taken = [found for code, found in effects.dispositions.items() if code in said]
    counting = {}
    for found in taken:
        path = file_of(at.folder, found.of)
        if found.fate == "counts":
            counting[path] = found.of
            at.faults.warnings += _left_out(found.of, path)
        elif found.waits and found.fate != "unread":
            at.faults.errors += _moved(said[found.of.code].errors, path)
            at.faults.warnings += _moved(said[found.of.code].warnings, path)
    if counting:
        _tell_what_the_round_says(rulings, counting, has_changes)
    if len(taken) == 1 and not has_changes:
        for path, return_ in counting.items():
            at.faults.warnings += _still_replaced(rulings, return_, path)
    at.faults.warnings += out_of_order(at.folder, effects.dispositions.values())
    own = (
        found for found in effects.dispositions.values() if found.of.lab or found.of.code in said
    )
    at.faults.warnings += (doubt.fault for doubt in waiting_doubts(at.folder, own))


def out_of_order(folder: Path, dispositions: Collection[Disposition]) -> Iterator[Fault]:
    """Yield where the kept messages contradict the order of the commands, which format 1 kept."""

    def received(return_: Return) -> datetime | None:
        is_as_kept = return_.first.has_counted and not return_.is_redated
        if not (is_as_kept and (path := message_of(folder, return_.first))):
            return None
        return read_message(read_bytes(path), path.suffix, path)[0].received

    by_code = {found.of.code: found.of for found in dispositions}
    for found in (found for found in dispositions if found.fate == "counts"):
        for code in found.others:
            own, other = received(found.of), received(by_code[code])
            if own and other and own < other:
                yield Fault(
                    Place(file_of(folder, found.of)),
                    f"replaces the return {code}, although its message came earlier, "
                    f"on {own.date()}.",
                    "If the later one shall count, receive both again, each with its --date.",
                )


def _tell_what_the_round_says(
    rulings: Rulings, counting: Mapping[Path, Return], has_changes: bool
) -> None:
    at, whole = rulings.at, Faults()
    with whole.gathering():
        doubts = at.results(whole).doubts
        new = {path for path, return_ in counting.items() if return_.code not in rulings.before}
        remedy = "An earlier decision covers this result. Check that it still holds."
        at.faults.warnings += (
            Fault(doubt.fault.place, doubt.fault.problem, remedy)
            for doubt in doubts
            if doubt.closed and doubt.fault.place.file in new
        )
    at.faults.errors += (fault for fault in whole.errors if fault.place.file in counting)
    at.faults.warnings += (fault for fault in whole.warnings if fault.place.file in counting)
    plan = at.file.document.place().file
    at.faults.warnings += (
        error for error in whole.errors if has_changes and error.place.file == plan
    )


def _left_out(return_: Return, path: Path) -> Iterator[Fault]:
    if labels := [", ".join(filter(None, series)) for series in return_.left_out]:
        problem = f"lacks {'; '.join(labels)} of its original, which no longer counts."
        yield Fault(Place(path), problem, "If that shall count, receive a whole fair copy.")


def _still_replaced(rulings: Rulings, return_: Return, path: Path) -> Iterator[Fault]:
    for other in rulings.so_far(return_).dispositions.values():
        if other.fate == "counts" and return_.code in other.others and not other.of.merges:
            yield Fault(
                Place(path),
                f"came before, and stays replaced by the return {other.of.code}.",
                "If it came again later, say when with --date, or ask for a new file.",
            )


def _moved(faults: Iterable[Fault], path: Path) -> Iterator[Fault]:
    """Point the faults at the kept file, since they were found in a scratch copy."""
    return (replace(fault, place=replace(fault.place, file=path)) for fault in faults)
