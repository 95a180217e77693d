"""The notes of an evaluation that the coordinator is told of on the command line."""

from pathlib import Path

from ptsite.errors import Fault, Place
from ptsite.language.wording import wording_for
from ptsite.model.evaluation import Evaluation


def evaluation_warnings(evaluation: Evaluation, folder: Path) -> list[Fault]:
    w = wording_for()
    return [
        Fault(
            Place(folder),
            f"{result.series.label}: {w.note(note, result)}",
            w.plain(f"remedy.{result.variant(note)}"),
        )
        for result in evaluation.results
        for note in result.notes
        if note.warning
    ]
