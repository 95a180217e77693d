"""An exercise: the learners' round and task, and the instructor's key."""

from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path

import pandas as pd

from ptsite.compose.blocks import Block, Bullets, Paragraph, figures
from ptsite.render import Json
from ptsite.render.tables.spreadsheets import csv_bytes
from ptsite.teach.example import Example
from ptsite.teach.handout import typeset
from ptsite.teach.illustrations import table
from ptsite.teach.lesson_language import current_wording, say, using_language
from ptsite.teach.paper import blocks_node, heading, node
from ptsite.teach.shown_numbers import typed
from ptsite.teach.simulation import Simulated, SimulatedLab, simulated
from ptsite.teach.workbooks import data, data_table

LEARNERS = "learners"


def exercise_files(seed: int, language: str) -> dict[Path, bytes]:
    """Return an exercise's files by their paths in its folder."""
    with using_language(language):
        made = simulated(seed)
        example = Example(made.round, made.round.series[0])
        title, mark = made.round.plan.title, say("exercise.simulated")
        key_title = say("exercise.key", title=title)
        theirs = dict(made.files) | {
            "task.pdf": typeset(title, mark, [node("chapter", _task(example))]),
        }
        steps = data(example, "mandel", "cochran", "grubbs", "scores").workbook
        return {Path(LEARNERS, name): content for name, content in theirs.items()} | {
            Path("key.pdf"): typeset(key_title, mark, [node("chapter", _key(made, example))]),
            Path("key.csv"): csv_bytes(_faults(made)),
            Path("key.xlsx"): steps,
        }


def _blocks(*blocks: Block | None) -> Json:
    return blocks_node(filter(None, blocks))


def _task(example: Example) -> Iterator[Json]:
    yield heading(1, example.title)
    questions = tuple(say(f"exercise.question.{number}") for number in (1, 2, 3))
    yield _blocks(Paragraph(say("exercise.task", p=example.p, n=example.n)), Bullets(questions))
    yield _blocks(data_table(example.levels))
    yield heading(2, current_wording().plain("section.mandel"))
    yield _blocks(figures(example.mandel_chart("h")), figures(example.mandel_chart("k")))
    for level in example.levels:
        basis = say("exercise.basis", X=level.X, u_X=level.u_X, sigma=level.sigma)
        if scores := level.score_table:
            yield heading(2, level.level or "")
            yield _blocks(replace(scores, caption=basis))


def _key(made: Simulated, example: Example) -> Iterator[Json]:
    yield heading(1, say("exercise.key", title=example.title))
    yield _blocks(Paragraph(say("exercise.key.lead")))
    w = current_wording()
    headings = [w.plain("level"), w.plain("results"), "z", "ζ", "h", "k"]
    for lab in made.faulty:
        yield heading(2, f"{lab.id}: {say(f'fault.{lab.fault}')}")
        rows = (
            [level.level, own.sent, own.z, own.zeta, own.h, own.k]
            for level in example.levels
            for own in [level.lab(lab.id)]
        )
        yield _blocks(
            Paragraph(_explained(lab, example)),
            table(say("laboratory_named", id=lab.id), headings, rows),
        )


def _explained(lab: SimulatedLab, example: Example) -> str:
    levels = current_wording().listing([example.levels[i].level or "" for i in lab.levels])
    return say(
        f"fault.{lab.fault}.explained",
        levels=levels,
        replicate=lab.replicate,
        right=lab.right and typed(lab.right, example.unit),
    )


def _faults(made: Simulated) -> pd.DataFrame:
    rows = (
        (lab.id, made.results[level].series.level, lab.fault, lab.replicate, lab.right)
        for lab in made.faulty
        for level in lab.levels
    )
    frame = pd.DataFrame(rows, columns=["participant", "level", "fault", "replicate", "right"])
    return frame.astype({"replicate": "Int64"})
