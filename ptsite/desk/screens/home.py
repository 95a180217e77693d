"""Home: the rounds with their next steps, a new round, a round's status, and a year's review."""

from datetime import date
from typing import get_args

from flask import Response, abort, request

from ptsite.compose.year_review import year_document
from ptsite.desk.actions import Submission, action, screens
from ptsite.desk.jobs import Done
from ptsite.desk.pages import download, screen, url
from ptsite.desk.state import desk, words
from ptsite.model.plan import Status
from ptsite.read.project import round_folders
from ptsite.workflow.new_round import new_round
from ptsite.workflow.plan_edits import set_status, what_the_site_shows
from ptsite.workflow.status import with_publishing
from ptsite.workflow.year_review import reviewed_year, year_pdf


@screens.get("/")
def home() -> str:
    rounds = []
    for folder in reversed(round_folders(desk().rounds_dir)):
        title, status = desk().summary(folder)
        rounds.append((title, with_publishing(status, folder, desk().unpublished)))
    return screen("home.html", rounds=rounds, project=desk().project, today=date.today())


@action("/rounds")
def make_round(sent: Submission) -> Done:
    code, earlier = sent.required("code"), sent.line("from")
    title = sent.line("title") if earlier else sent.required("title")
    sent.check()
    source, actor = desk().round_folder(earlier) if earlier else None, desk().actor
    keys = {"title": title, "coordinator": "" if source else actor.by or ""}
    stated = {key: text for key, text in keys.items() if text}
    path, reminders = new_round(desk().rounds_dir, code, actor, source, None, stated)
    return Done(url("plan", name=path.parent.name), [words()("desk.home.made")], warnings=reminders)


@screens.get("/rounds/<name>/")
def overview(name: str) -> str:
    return screen("overview.html", statuses=get_args(Status))


@action("/rounds/<name>/status")
def change_status(sent: Submission, name: str) -> Done:
    status: Status = {own: own for own in get_args(Status)}.get(sent.line("status")) or abort(404)
    with sent.round(name) as at:
        # A button that was drawn for another status must not set the round back.
        sent.check_unchanged(at.file.plan.status)
        entry = set_status(at, status, sent.line("cancelled_because") or None)
        shown = what_the_site_shows(entry, at.provider, w := words())
    said = [
        w("desk.status.changed", status=w(f"status.{status}")),
        w("desk.status.then", shown=shown),
    ]
    return Done(url("overview"), said, warnings=entry.warnings)


@screens.get("/year")
def year() -> str | Response:
    number = request.args.get("year", date.today().year, int)
    project, w = desk().project, words()
    if "pdf" in request.args:
        content = year_pdf(project, number, date.today())
        return download(f"review-{number}.pdf", content, "application/pdf")
    document = year_document(reviewed_year(project, number, date.today(), w), w)
    return screen("document.html", document=document, pdf=url("year", year=number, pdf=1))
