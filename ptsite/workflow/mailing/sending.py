"""Composing the messages that are due, drafting or sending them, and logging those that went."""

import glob
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from datetime import datetime
from pathlib import Path

from ptsite.compose.mail import FACTS, round_facts
from ptsite.errors import Place, Unreadable, quoted, refusal
from ptsite.language.wording import wording_for
from ptsite.model.workflow import Event
from ptsite.progress import shown
from ptsite.publish.leak_check import leak_check
from ptsite.read.laboratories import mail_addresses
from ptsite.read.mail_texts import facts_in, filled, own_text
from ptsite.read.provider import PROVIDER_FILE
from ptsite.read.roster import check_laboratory, only_table
from ptsite.records.chain import json_digest
from ptsite.records.digests import exact_digest
from ptsite.render.mail import Mail, draft_bytes, sent_bytes, tag_of
from ptsite.seal.secret_file import load_secret, site_url
from ptsite.slugs import file_names
from ptsite.workflow.mailing.due import DueMessage, waiting_for
from ptsite.workflow.mailing.sent import link_digest, mail_events
from ptsite.workflow.mailing.smtp import RefusedAddress, Server, Undelivered
from ptsite.workflow.round_folder import RoundFolder, ignored_by_git
from ptsite.writing import write_files


@dataclass(frozen=True)
class OutgoingMessage:
    kind: str
    due: DueMessage
    mail: Mail
    file: str
    """The name of its draft."""
    link: str | None
    """The digest of its link, if it has one."""


def posts_of(
    at: RoundFolder,
    kind: str,
    texts: Path,
    again: Sequence[str] = (),
    to: Sequence[str] | None = None,
) -> list[OutgoingMessage]:
    """Compose a message for each laboratory that lacks one of this kind.

    `texts` is the folder of the provider's own texts. `again` and `to` are as in `waiting_for`.
    """
    plan, faults = at.entry.plan, at.faults
    w, waiting = wording_for(plan.language), waiting_for(at, kind, again, to)
    own_subject, own_body = own_text(texts, kind, w.language, FACTS, faults) or (None, None)
    subject = own_subject or w.unfilled(f"mail.{kind}.subject")
    body = own_body or "\n\n".join(
        w.unfilled(f"mail.{key}") for key in ("greeting", kind, "closing")
    )
    for lab in (*again, *(to or ())):
        with faults.reading(_register(at)):
            check_laboratory(lab, at.laboratories)
    sender = _sender(at)
    faults.raise_errors()
    links = _links(at) if waiting and "link" in facts_in(subject + body) else {}
    shared, leaks, names = (
        round_facts(plan, at.provider, w),
        leak_check(at.project),
        file_names(sorted(at.laboratories)),
    )
    posts = []
    for due in waiting:
        laboratory = at.laboratories[due.lab]
        if not due.addresses:
            _warn_of_address(at, due.lab)
            continue
        link = link_digest(at.project, due.lab) if links else None
        facts = shared | {
            "name": laboratory.name,
            "id": ", ".join(due.ids),
            "link": links.get(due.lab, ""),
            **due.facts,
        }
        mail = Mail(
            sender=sender,
            name=laboratory.name,
            addresses=due.addresses,
            subject=filled(subject, facts),
            body=filled(body, facts) + "\n",
            attachments=due.attachments,
            tag=json_digest(
                [plan.folder, kind, due.lab, due.revision, due.addresses, link, due.figures]
            )[:16],
        )
        faults.errors += leaks.in_text(
            f"{mail.subject}\n{mail.body}",
            {due.lab, *at.entry.may_name},
            Place(texts if own_body else at.folder),
        )
        posts.append(
            OutgoingMessage(kind, due, mail, f"{plan.folder}-{kind}-{names[due.lab]}.eml", link)
        )
    faults.raise_errors()
    return posts


def write_drafts(
    at: RoundFolder, kind: str, posts: Sequence[OutgoingMessage], output: Path
) -> None:
    """Write the messages as drafts, and delete the earlier drafts of this kind.

    An earlier draft's laboratory may have been served since, or put on hold.
    """
    write_files(ignored_by_git(output, {post.file: draft_bytes(post.mail) for post in posts}))
    current = {post.file for post in posts}
    for path in drafts_in(at, kind, output):
        if path.name not in current:
            path.unlink()


def drafts_in(at: RoundFolder, kind: str, output: Path) -> list[Path]:
    paths = output.glob(glob.escape(f"{at.entry.plan.folder}-{kind}-") + "*.eml")
    return [path for path in paths if tag_of(path.read_bytes())]


def drafted(posts: Sequence[OutgoingMessage], output: Path) -> list[OutgoingMessage]:
    paths = (output / post.file for post in posts)
    return [
        post
        for post, path in zip(posts, paths, strict=True)
        if path.is_file() and tag_of(path.read_bytes()) == post.mail.tag
    ]


def mark_sent(
    at: RoundFolder, kind: str, posts: Sequence[OutgoingMessage], output: Path
) -> list[OutgoingMessage]:
    """Log the drafts as sent, and return them. Whoever came after them has been sent nothing."""
    if not drafts_in(at, kind, output):
        write_drafts(at, kind, posts, output)
    marked = drafted(posts, output)
    at.write({}, *(_event(at, p, (output / p.file).read_bytes(), "by hand") for p in marked))
    return marked


def send(
    at: RoundFolder, posts: Sequence[OutgoingMessage], server: Server
) -> Iterator[OutgoingMessage]:
    """Send the messages, and yield each once its delivery is logged. Failures go to `at.faults`."""
    by_smtp = (event for event in mail_events(at.folder) if event.details.get("sent") == "smtp")
    earlier = [datetime.fromisoformat(event.time).timestamp() for event in by_smtp]
    again = "Run the command again: it reaches only those who lack the message."
    with server.session(earlier) as deliver:
        for post in shown(posts, "Sending", len(posts)):
            content, lab = sent_bytes(post.mail), quoted(post.due.lab)
            try:
                refusals = deliver(post.mail.sender[1], post.mail.addresses, content)
            except Undelivered as error:
                problem = f"the message to the lab {lab} was not sent: {error}"
                at.faults.error(_register(at), problem, again)
                if error.is_final:
                    return
                continue
            for refused in refusals:
                problem = (
                    f"the message to the lab {lab} went to its other addresses, but was not sent "
                    f"to {quoted(refused.address)}: {refused.reply}"
                )
                if refused.is_temporary:
                    at.faults.error(_register(at), problem, again)
                else:
                    at.faults.warn(_register(at), problem, "Mend the address, and run this again.")
            at.write({}, _event(at, post, content, "smtp", refusals))
            yield post


def _event(
    at: RoundFolder,
    post: OutgoingMessage,
    content: bytes,
    how: str,
    refusals: Sequence[RefusedAddress] = (),
) -> Event:
    refused = {recipient.address for recipient in refusals}
    details = {
        "kind": post.kind,
        "revision": post.due.revision,
        "sent": how,
        "to": " ".join(address for address in post.mail.addresses if address not in refused),
        "refused": " ".join(
            recipient.address for recipient in refusals if not recipient.is_temporary
        ),
        "link": post.link,
        "figures": post.due.figures,
    }
    return at.actor.event(
        "mail",
        participant=", ".join(post.due.ids) or None,
        lab=post.due.lab,
        details={name: value for name, value in details.items() if value},
        files={
            name: exact_digest(data)
            for name, data in {post.file: content, **post.mail.attachments}.items()
        },
    )


def _sender(at: RoundFolder) -> tuple[str, str]:
    place, addresses = Place(at.project.folder / PROVIDER_FILE), []
    with at.faults.reading(place):
        addresses = mail_addresses(at.provider.email or "")
    at.faults.raise_errors()
    if not addresses:
        raise refusal(
            place, "has no email, from which messages would come.", "Add email: with your address."
        )
    return at.provider.name or "", addresses[0]


def _links(at: RoundFolder) -> dict[str, str]:
    secret, url = load_secret(at.project), site_url(at.project)
    return {lab: secret.link(url, laboratory) for lab, laboratory in at.laboratories.items()}


def _warn_of_address(at: RoundFolder, lab: str) -> None:
    """Warn of a missing or faulty address, which holds up nobody else's message."""
    try:
        mail_addresses(at.laboratories[lab].email)
    except Unreadable as error:
        problem = f"the lab {quoted(lab)} gets no message: {error.problem}"
        at.faults.warn(_register(at), problem, error.remedy)
    else:
        problem = f"the lab {quoted(lab)} has no email, and gets no message."
        at.faults.warn(_register(at), problem, "Add it, and run the command again.")


def _register(at: RoundFolder) -> Place:
    return Place(only_table(at.project.folder, "laboratories") or at.project.folder)
