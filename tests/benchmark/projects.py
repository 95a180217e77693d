"""Seeded rounds and archives of a given size."""

import random
import re
import shutil
from dataclasses import replace
from datetime import date

import pandas as pd
import yaml

import ptsite
from ptsite.read.issued import input_digests
from ptsite.records.reports import issue_files
from ptsite.workflow.issuing.report import Request, draft_issue
from ptsite.writing import write_files as write_whole
from tests.providers import ISSUABLE, run_in, with_host, write_provider
from tests.support import write_files, write_round


def simulated_round(folder, series, participants, levels=4, **keys):
    """Measurands with levels and three replicates. One cell in fifty is an outlier."""
    levels = list("ABCD"[:levels])
    draw, rows = random.Random(series * participants), ["participant,measurand,level,value,U"]
    measurands = [
        {"id": f"M{m}", "name": f"Measurand {m}", "unit": "MPa", "replicates": 3, "levels": levels}
        for m in range(series // len(levels))
    ]
    for m, measurand in enumerate(measurands):
        for step, level in enumerate(levels):
            for id_ in range(1000, 1000 + participants):
                mean = draw.gauss(100 + m + 20 * step, 2) + 15 * (draw.random() < 0.02)
                cell = f"{id_},{measurand['id']},{level}"
                rows += [f"{cell},{draw.gauss(mean, 0.8):.2f},4" for _ in range(3)]
    return write_round(folder, "\n".join(rows), measurands=measurands, simulated=True, **keys)


def _enrolled_round(folder, series, participants, **keys):
    roster = "id,lab\n" + "".join(f"{1000 + n},lab{n}\n" for n in range(participants))
    files = {"participants.csv": roster, "commentary.md": "Simulated."}
    keys = ISSUABLE | {"files": files, "visibility": "participants"} | keys
    return simulated_round(folder, series, participants, **keys)


def issuable(project, series, participants):
    _enrolled_round(empty_archive(project, participants) / "rounds/r", series, participants)
    return project


def returned_round(project, series, participants):
    """In a repository, with each participant's results as a workbook that was received."""
    folder = empty_archive(project, participants) / "rounds/r"
    _enrolled_round(folder, series, participants, levels=3, status="open")
    with_host(project)
    for id_, rows in pd.read_csv(folder / "results.csv").groupby("participant"):
        rows.to_excel(project / f"{id_}.xlsx", index=False)
    (folder / "results.csv").unlink()
    for n in range(participants):
        assert not run_in(
            project, "receive", "r", f"{1000 + n}.xlsx", "--from", f"lab{n}"
        ).exit_code
    assert not run_in(project, "status", "r", "--to", "draft").exit_code
    return project


def settle_doubts(folder):
    """Among many series, chance alone raises a few."""
    plan = yaml.safe_load((folder / "round.yml").read_bytes())
    ways = (doubt.fault.ways for doubt in ptsite.outcome(folder).doubts)
    settling = (next(way for way in own if re.search("confirm|keep", way)) for own in ways)
    decisions = [decision for way in settling for decision in yaml.safe_load(way)]
    write_files(folder, {"round.yml": yaml.safe_dump(plan | {"decisions": decisions})})


def archive_round(project, number, **keys):
    dates = {"report": date(1900 + number, 1, 1).isoformat()}
    folder = project / f"rounds/r{number:03}"
    return _enrolled_round(folder, 20, 30, scheme=f"Scheme {number % 5}", dates=dates, **keys)


def empty_archive(project, laboratories=30):
    rows = "".join(f"lab{n},Zkušebna Quux{n}x,{n} Long Road,\n" for n in range(laboratories))
    write_files(
        write_provider(project, lessons=True),
        {"rounds/laboratories.csv": f"lab,name,address,email\n{rows}"},
    )
    return project


def issued_archive(project, rounds):
    """One round is typeset. The others get their own records, and copies of its PDFs."""
    first = archive_round(empty_archive(project), 0)
    draft = draft_issue(first, Request(day=date(2026, 1, 1)))
    report = draft.record.outcome
    for number in range(rounds):
        folder = archive_round(project, number)
        day = date(1900 + number, 1, 1)
        schedule = (replace(report.plan.schedule[0], start=day, end=day),)
        plan = replace(
            report.plan,
            folder=folder.name,
            code=folder.name,
            scheme=f"Scheme {number % 5}",
            schedule=schedule,
        )
        record = replace(
            draft.record, outcome=replace(report, plan=plan), inputs=input_digests(folder)
        )
        write_whole(issue_files(folder, record, draft.documents))
    return project


def first_rounds(archive, rounds, target):
    later = [f"r{number:03}" for number in range(rounds, 1000)]
    return shutil.copytree(archive, target, ignore=lambda _, names: {*later, "site"} & {*names})
