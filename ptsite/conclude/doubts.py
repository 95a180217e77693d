"""Which doubts stand in the way of issuing."""

from collections.abc import Mapping
from pathlib import Path

from ptsite.conclude.matching import under_new_names
from ptsite.model.doubts import Doubt
from ptsite.model.record import Record
from ptsite.model.round import Round
from ptsite.read.pictures import input_name


def new_open_doubts(
    round_: Round, folder: Path, inputs: Mapping[str, str], earlier: Record | None
) -> list[Doubt]:
    """One that was already there when the round was issued stops no amendment."""
    open_ = [doubt for doubt in round_.doubts if not doubt.closed]
    if earlier is None or not open_:
        return open_
    issued = under_new_names(earlier.outcome, round_.cells)

    def was_there(doubt: Doubt) -> bool:
        name = input_name(doubt.fault.place.file, folder)
        if not doubt.is_in_file:
            return doubt.identity in (earlier.doubts or ())
        if earlier.inputs.get(name) == inputs[name]:
            return True
        if earlier.doubts is not None:
            return doubt.identity in earlier.doubts
        # Format 1 has no list of doubts. One about figures that were issued counts as old.
        if (before := issued.by_series.get(doubt.series)) is None:
            return False
        if doubt.participant:
            now = (
                cell for cell in round_.cells[doubt.series] if cell.participant == doubt.participant
            )
            return any(cell in issued.cells[doubt.series] for cell in now)
        items = {
            item
            for study in (before.homogeneity, before.stability)
            if study
            for item in study.items
        }
        studies = (round_.homogeneity, round_.stability)
        return all(
            item in items
            for s in studies
            for item in s.get(doubt.series, ())
            if item.name == doubt.item
        )

    return [doubt for doubt in open_ if not was_there(doubt)]
