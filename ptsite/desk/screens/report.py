"""Report: the commentary, the pages as they will be, and approving, issuing and amending."""

import json
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace
from pathlib import Path
from typing import get_args

from flask import Response, abort, request
from markupsafe import Markup

from ptsite import filenames
from ptsite.compose.blocks import Paragraph, Prose
from ptsite.compose.findings import report_findings
from ptsite.compose.own.names import OwnItems
from ptsite.compose.report.outline import report_route
from ptsite.compose.report.revisions import changes_table, full_status
from ptsite.conclude.amending import under_new_names
from ptsite.conclude.approval import needs_approval
from ptsite.conclude.evaluation_diff import rating_changes
from ptsite.conclude.outcome import conclude
from ptsite.desk.actions import Submission, action, screens
from ptsite.desk.jobs import Done
from ptsite.desk.pages import blocks_html, download, screen, url
from ptsite.desk.state import OpenRound, desk, inputs_stamp, stamp_of, words
from ptsite.disclose.rounds import anonymous_report
from ptsite.errors import Faults, InputError
from ptsite.model.doubts import still_open
from ptsite.model.issue import SignOff
from ptsite.model.outcome import Amending
from ptsite.model.record import Issued, Recipient
from ptsite.model.roster import Laboratory
from ptsite.read.pictures import COMMENTARY_FILE, read_pictures
from ptsite.read.plans.plan import read_prose
from ptsite.records.reports import REPORT_FILE, latest_issue
from ptsite.render.web.private import INDEX_ITEM
from ptsite.workflow.issuing.certificates import replace_certificate
from ptsite.workflow.issuing.report import Request, approve, issue_report, lacking_for_report
from ptsite.workflow.round_inputs import save_picture, save_prose


def _commentary_stamp(folder: Path) -> str:
    return stamp_of(filenames.found(folder, COMMENTARY_FILE))


@screens.get("/rounds/<name>/report")
def report(name: str) -> str:
    opened, w = desk().round(name), words()
    stamp, (entry, outcome) = _commentary_stamp(opened.folder), opened.concluded
    shown, issued = outcome and anonymous_report(outcome), entry.issued
    labs = {
        enrolment.lab: opened.project.laboratories[enrolment.lab] for enrolment in entry.enrolments
    }
    holders = list(_holders(issued)) if issued else []
    return screen(
        "report.html",
        commentary=read_prose(opened.folder / COMMENTARY_FILE, Faults()) or "",
        commentary_stamp=stamp,
        outcome=outcome,
        findings=report_findings(shown) if shown and not issued else (),
        lacking=lacking_for_report(opened.folder, opened.project, outcome) if outcome else (),
        doubts=still_open(outcome.doubts) if outcome else (),
        needs_approval=bool(outcome and needs_approval(entry, outcome)),
        approved=_approved(opened),
        laboratories=sorted(labs.values(), key=lambda laboratory: laboratory.name.casefold()),
        issued=issued,
        standing=issued and full_status(anonymous_report(issued.record.outcome), w),
        certificates=holders,
        renamed=[(id_, to, labs[to.lab]) for id_, to in holders if _is_renamed(to, labs)],
        amendings=get_args(Amending),
    )


def _approved(opened: OpenRound) -> tuple[SignOff, Amending] | None:
    """Return the approval of the next revision, and the way of amending that it holds for."""
    entry, outcome = opened.concluded
    if entry.issued is None:
        return (outcome.approval, "carry") if outcome and outcome.approval else None
    if not entry.approval or entry.approval.revision <= entry.issued.record.number:
        return None
    with suppress(InputError):
        entry = opened.at.to_issue()
        for amending in get_args(Amending):
            if (found := conclude(entry, opened.at.provider, amending)) and found.approval:
                return found.approval, amending
    return None


def _holders(issued: Issued) -> Iterator[tuple[str, Recipient]]:
    """Yield those with a certificate, as the latest one names them."""
    for id_, to in issued.record.recipients.items():
        if to.certificate:
            yield id_, issued.reissues[id_].recipient if id_ in issued.reissues else to


def _is_renamed(to: Recipient, laboratories: Mapping[str, Laboratory]) -> bool:
    now = laboratories.get(to.lab)
    return now is not None and (now.name, now.address) != (to.name, to.address)


@screens.get("/rounds/<name>/commentary")
def commentary_preview(name: str) -> str:
    text, faults = request.args.get("commentary", "").strip(), Faults()
    pictures = tuple(read_pictures(desk().round_folder(name), text, faults))
    return blocks_html(Prose(text, pictures))


@action("/rounds/<name>/commentary")
def save_commentary(sent: Submission, name: str) -> Done:
    with sent.round(name, _commentary_stamp) as at:
        pictures = [save_picture(at, path) for path in sent.files("pictures", is_required=False)]
        text = "\n\n".join([sent.typed.get("commentary", "").strip(), *pictures])
        save_prose(at, COMMENTARY_FILE, text)
    return Done(url("report"), [words()("desk.saved")])


def _amending(typed: str | None) -> Amending:
    chosen: Amending = next((own for own in get_args(Amending) if own == typed), "carry")
    return chosen


@screens.get("/rounds/<name>/amendment")
def amendment_effect(name: str) -> str:
    at, w = desk().round(name).at, words()
    entry = at.to_issue()
    after = conclude(entry, at.provider, _amending(request.args.get("amending")))
    if after is None or entry.issued is None:
        abort(404)
    before = under_new_names(entry.issued.record.outcome, after.cells)
    table = changes_table(rating_changes(before.results, after.results), after, w)
    if table is None:
        return blocks_html(Paragraph(w("desk.effect.none")))
    return blocks_html(replace(table, caption=w("desk.effect.would")))


@action("/rounds/<name>/approve")
def approve_report(sent: Submission, name: str) -> Done:
    by = sent.required("by")
    with sent.round(name, inputs_stamp, replace(desk().actor, by=by)) as at:
        approve(at, by, _amending(sent.line("amending")))
    return Done(url("report"), [words()("desk.report.approved", name=by)])


def _request(sent: Submission, is_preview: bool) -> Request:
    reason = (
        sent.line("reason") if is_preview else "reason" in sent.typed and sent.required("reason")
    )
    sent.check()
    actor, amending = desk().actor, _amending(sent.line("amending"))
    return Request(
        day=actor.day, by=actor.by, reason=reason or None, amending=amending, preview=is_preview
    )


@action("/rounds/<name>/issue")
def issue(sent: Submission, name: str) -> Done:
    folder, w, is_preview = desk().round_folder(name), words(), "preview" in sent.typed
    asked = _request(sent, is_preview)
    if is_preview:
        with tempfile.TemporaryDirectory() as scratch:
            draft = issue_report(folder, asked, Path(scratch))
        files = {Path(path).name: content for path, content in draft.documents.items()}
        said = [w("desk.report.previewed")]
        return Done(url("report"), said, files=files, warnings=draft.warnings, keeps_typed=True)
    sent.check_unchanged(inputs_stamp(folder))
    draft = issue_report(folder, asked)
    outcome = draft.record.outcome
    table = changes_table(outcome.revisions[-1].changes, outcome, w)
    said = [w("desk.report.issued", number=draft.record.number)]
    said += [w("amendment.no_changes")] if asked.reason and not table else []
    return Done(url("report"), said, blocks_html(table), warnings=draft.warnings)


@action("/rounds/<name>/certificate")
def replace_one_certificate(sent: Submission, name: str) -> Done:
    id_, reason = sent.required("id"), sent.required("reason")
    with sent.round(name, inputs_stamp) as at:
        replace_certificate(at, id_, reason, None)
    return Done(url("report"), [words()("desk.report.replaced", id=id_)])


@screens.get("/rounds/<name>/issued.pdf")
def issued_pdf(name: str) -> Response:
    issued = latest_issue(desk().round_folder(name)) or abort(404)
    id_, path = request.args.get("id"), issued.folder / REPORT_FILE
    if id_ is not None:
        recipient = issued.record.recipients.get(id_) or abort(404)
        reissue = issued.reissues.get(id_)
        path = reissue.file if reissue else issued.folder / (recipient.certificate or abort(404))
    return download(f"{name}-{path.name}", path.read_bytes(), "application/pdf")


@screens.get("/rounds/<name>/preview")
def preview(name: str) -> str | Response:
    opened = desk().round(name)
    lab, pages = request.args.get("lab") or None, opened.preview or abort(404)
    if lab is not None and not pages.own(lab):
        abort(404)
    route = request.args.get("route", _first_route(opened, lab)) or INDEX_ITEM
    route = report_route(name) if lab is None and route == INDEX_ITEM else route
    if (item := pages.item(lab, route)) is None:
        return screen("preview.html", page=None, lab=lab, ids=[], route=route)
    if Path(route).suffix in (".pdf", ".csv", ".xlsx"):
        return download(Path(route).name, item)
    return screen(
        "preview.html",
        page=Markup(json.loads(item)["html"]),
        lab=lab,
        ids=[own.id for own in pages.own(lab) if own.id] if lab else [],
        route=route,
    )


def _first_route(opened: OpenRound, lab: str | None) -> str:
    """Return the report, or a laboratory's page of this round, or else its first page."""
    if lab is None or opened.preview is None:
        return report_route(opened.name)
    scored = (own for own in opened.preview.own(lab) if own.id and own.report)
    return next((OwnItems(own).page for own in scored), INDEX_ITEM)
