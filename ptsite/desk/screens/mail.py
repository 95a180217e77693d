"""Mail: each message and who gets it, sending them, and drafts for a mail program."""

import io
import zipfile
from collections.abc import Sequence
from contextlib import suppress

from flask import Response, abort, request

from ptsite.desk.actions import Submission, action, screens
from ptsite.desk.jobs import Done
from ptsite.desk.pages import download, screen, url
from ptsite.desk.state import desk, words
from ptsite.errors import Faults, InputError
from ptsite.records.chain import json_digest
from ptsite.workflow.mailing import sending
from ptsite.workflow.mailing.due import MAIL_KINDS, kinds_in_season, usual_invitees
from ptsite.workflow.mailing.sending import OutgoingMessage
from ptsite.workflow.mailing.sent import mail_events
from ptsite.workflow.mailing.smtp import Server
from ptsite.workflow.round_folder import RoundFolder
from ptsite.workflow.status import is_behind


def _posts(at: RoundFolder, kind: str) -> list[OutgoingMessage]:
    """Return the messages that the address asks for."""
    if kind not in MAIL_KINDS:
        abort(404)
    to = request.args.getlist("to") if "chosen" in request.args else None
    return sending.posts_of(at, kind, desk().root / "mail", request.args.getlist("again"), to)


def _stamp(posts: Sequence[OutgoingMessage]) -> str:
    """Return a digest by which what goes out is what was shown."""
    return json_digest([[post.mail.tag, post.mail.subject, post.mail.body] for post in posts])


def _query() -> dict[str, list[str]]:
    return {key: request.args.getlist(key) for key in ("chosen", "to", "again")}


@screens.get("/rounds/<name>/mail/")
@screens.get("/rounds/<name>/mail/<kind>")
def mail(name: str, kind: str | None = None) -> str:
    opened, faults = desk().round(name), Faults()
    at, posts, server = opened.at, [], None
    in_season, step = kinds_in_season(at), opened.status.step or ""
    kind = kind or (step[5:] if step.startswith("mail_") else in_season[0])
    with faults.gathering():
        posts = _posts(at, kind) if kind in in_season or kind not in MAIL_KINDS else []
    with suppress(InputError):
        server = Server.configured(desk().root)
    enrolled = {enrolment.lab for enrolment in at.entry.enrolments}
    sent = [event for event in mail_events(at.folder) if event.details.get("kind") == kind]
    is_invitation = kind == "invitation"
    return screen(
        "mail.html",
        kind=kind,
        kinds=MAIL_KINDS,
        in_season=in_season,
        posts=posts,
        stamp=_stamp(posts),
        query=_query(),
        faults=faults.errors,
        warnings=list(dict.fromkeys(at.faults.warnings)),
        is_behind=is_behind(at.folder, desk().unpublished) or not desk().unpublished.host,
        server=server,
        needs_password=bool(
            server and server.user and not (server.password or desk().mail_password)
        ),
        drafted=[post.file for post in sending.drafted(posts, desk().outbox(name))],
        laboratories=at.laboratories,
        invitable=[lab for lab in at.laboratories if lab not in enrolled] if is_invitation else [],
        invited=_query()["to"]
        if "chosen" in request.args or not is_invitation
        else usual_invitees(at),
        sent={event.lab: event for event in sent if event.lab in at.laboratories},
    )


@screens.get("/rounds/<name>/drafts/<kind>/<file>")
def draft(name: str, kind: str, file: str) -> Response:
    at = desk().round(name).at
    drafts = {path.name: path for path in sending.drafts_in(at, kind, desk().outbox(name))}
    return download(file, (drafts.get(file) or abort(404)).read_bytes())


@action("/rounds/<name>/mail/<kind>/drafts")
def write_drafts(sent: Submission, name: str, kind: str) -> Done:
    outbox, packed = desk().outbox(name), io.BytesIO()
    with sent.round(name) as at:
        sent.check_unchanged(_stamp(posts := _posts(at, kind)))
        sending.write_drafts(at, kind, posts, outbox)
        with zipfile.ZipFile(packed, "w", zipfile.ZIP_DEFLATED) as archive:
            for post in posts:
                archive.write(outbox / post.file, post.file)
    sent.faults.warnings.clear()
    said = words()("desk.mail.drafted", count=len(posts))
    return Done(
        url("mail", kind=kind, **_query()), [said], files={f"{name}-{kind}.zip": packed.getvalue()}
    )


@action("/rounds/<name>/mail/<kind>/sent")
def mark_sent(sent: Submission, name: str, kind: str) -> Done:
    with sent.round(name) as at:
        marked = sending.mark_sent(at, kind, _posts(at, kind), desk().outbox(name))
    sent.faults.warnings.clear()
    return Done(url("mail", kind=kind), [words()("desk.mail.marked", count=len(marked))])


@action("/rounds/<name>/mail/<kind>/send")
def send(sent: Submission, name: str, kind: str) -> Done:
    server = Server.configured(desk().root)
    password = sent.typed.get("password") or server.password or desk().mail_password
    with sent.round(name) as at:
        sent.check_unchanged(_stamp(posts := _posts(at, kind)))
        sent.faults.warnings.clear()
        try:
            gone = list(sending.send(at, posts, server.with_password(password)))
        except InputError:
            # The password may be what was refused, so it is asked for again.
            desk().mail_password = ""
            raise
    desk().mail_password = password
    said = words()("desk.mail.sent", count=len(gone), all=len(posts))
    return Done(url("mail", kind=kind), [said], errors=sent.faults.errors)
