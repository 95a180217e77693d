"""The notes of an evaluation that the coordinator is told of on the command line."""

from pathlib import Path

from ptsite.errors import Fault, Place, quoted
from ptsite.language.wording import wording_for
from ptsite.model.evaluation import Evaluation, SeriesEvaluation


def evaluation_warnings(evaluation: Evaluation, folder: Path) -> list[Fault]:
    w = wording_for()
    return [
        Fault(
            Place(folder),
            f"{_label(result)}: {w.note(note, result)}",
            w.plain(f"remedy.{result.variant(note)}"),
        )
        for series in evaluation.results
        for result in series.with_groups
        for note in result.notes
        if note.warning and not (result.group and note.kind.items)
    ]


def _label(result: SeriesEvaluation) -> str:
    return result.series.label + (f", method {quoted(result.group)}" if result.group else "")
