"""The notes of an evaluation that the coordinator is told of on the command line."""

from pathlib import Path

from ptsite.errors import Fault, Place
from ptsite.language.wording import wording_for
from ptsite.model.evaluation import Evaluation
from ptsite.model.settings import DoubtKind

_TOLD_BY_DOUBT: dict[str, DoubtKind] = {
    "bimodal": "no_consensus",
    "horn_not_applicable": "unrated",
    "tolerance_zero": "unrated",
    "many_removed": "gross_error",
}


def evaluation_warnings(evaluation: Evaluation, folder: Path) -> list[Fault]:
    w, doubts = wording_for(), {(doubt.series, doubt.kind) for doubt in evaluation.doubts}
    return [
        Fault(
            Place(folder),
            f"{result.label}: {w.note(note, result)}",
            w.plain(f"remedy.{result.variant(note)}"),
        )
        for series in evaluation.results
        for result in series.with_groups
        for note in result.notes
        if note.warning and not (result.group and note.kind.items)
        if (series.series.key, _TOLD_BY_DOUBT.get(note.code)) not in doubts
    ]
