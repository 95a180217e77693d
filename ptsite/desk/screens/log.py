"""Log: what happened in a round, appeals and their answers, and a participant's trail."""

import tempfile
from dataclasses import replace
from pathlib import Path

from flask import Response, abort, request

from ptsite.compose.trail import event_text, trail_document
from ptsite.desk.actions import Submission, action, screens
from ptsite.desk.jobs import Done
from ptsite.desk.pages import download, screen, url
from ptsite.desk.state import desk, words
from ptsite.records.chain import VOID
from ptsite.records.log import read_log
from ptsite.slugs import slug_of
from ptsite.workflow.logbook import ANSWERED, add_entry, close_case, lost_revisions, open_cases
from ptsite.workflow.trail import trail_of, write_trail

_KINDS = (*ANSWERED, "note")


@screens.get("/rounds/<name>/log")
def log(name: str) -> str:
    at, w = desk().round(name).at, words()
    events, enrolments = read_log(at.folder), at.listed() or ()
    known = {lab: laboratory.name for lab, laboratory in at.laboratories.items()}
    return screen(
        "log.html",
        events=[(event, event_text(event, w)) for event in reversed(events)],
        cases=open_cases(events),
        lost=[
            (own.event, event_text(own.event, w)) for _, own in lost_revisions(at.folder).values()
        ],
        names={e.id: known.get(e.lab, e.lab) for e in enrolments if e.id},
        known=known,
        kinds=_KINDS,
    )


@action("/rounds/<name>/log")
def add_to_log(sent: Submission, name: str) -> Done:
    kind = sent.line("kind") if sent.line("kind") in _KINDS else abort(404)
    text, due, day = sent.required("text"), sent.day("due"), sent.day("day", is_past=True)
    with sent.round(name, actor=desk().actor_on(day)) as at:
        add_entry(at, kind, text, sent.line("participant") or None, due)
    return Done(url("log"), [words()("desk.log.added")])


@action("/rounds/<name>/log/<code>")
def answer(sent: Submission, name: str, code: str) -> Done:
    text, outcome, w = sent.required("text"), sent.required("outcome"), words()
    if outcome not in ("", "upheld", "rejected", VOID):
        abort(404)
    by = sent.required("by") if outcome != VOID else desk().actor.by
    with sent.round(name, actor=replace(desk().actor, by=by)) as at:
        close_case(at, code, outcome, text, by)
    further = [w("desk.log.upheld")] if outcome == "upheld" else []
    return Done(url("log"), [w("desk.log.added"), *further])


@screens.get("/rounds/<name>/trail")
def trail(name: str) -> str | Response:
    at, id_ = desk().round(name).at, request.args.get("id", "")
    found = trail_of(at, id_)
    if "pdf" not in request.args:
        document = trail_document(found, words())
        return screen("document.html", document=document, pdf=url("trail", id=id_, pdf=1))
    with tempfile.TemporaryDirectory() as scratch:
        write_trail(at, found, path := Path(scratch, f"{name}-trail-{slug_of(id_)}.pdf"))
        return download(path.name, path.read_bytes(), "application/pdf")
