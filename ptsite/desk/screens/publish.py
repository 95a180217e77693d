"""Publish: what the host lacks, and the button that sends it."""

from contextlib import suppress

from ptsite.compose.trail import event_text
from ptsite.desk.actions import Submission, action, screens
from ptsite.desk.jobs import Done
from ptsite.desk.pages import screen, url
from ptsite.desk.state import desk, words
from ptsite.errors import InputError
from ptsite.model.text import Text
from ptsite.plugin.own_content import check_site
from ptsite.read.project import round_folders
from ptsite.workflow import publishing
from ptsite.workflow.plan_edits import what_the_site_shows

_ROUNDS_IN_DETAIL = 5
_TOLD_ONE_BY_ONE = ("plan", "status", "decide", "undo", "approve", "issue", "amend", "certificate")


@screens.get("/publish")
def publish() -> str:
    changes, w = desk().unpublished, words()
    folders = [folder for folder in round_folders(desk().rounds_dir) if changes.within(folder)]
    rounds = []
    for folder in folders:
        events = publishing.unpublished_events(folder, changes.host)
        lines = [event_text(event, w) for event in events if event.what in _TOLD_ONE_BY_ONE]
        shown = _shown(folder.name) if len(folders) <= _ROUNDS_IN_DETAIL else ""
        rounds.append((*desk().summary(folder), shown, lines, len(events) - len(lines)))
    files = {desk().shown(str(path)): change for path, change in changes.files.items()}
    return screen("publish.html", rounds=rounds, files=files, stamp=changes.stamp)


def _shown(name: str) -> Text:
    with suppress(InputError):
        at = desk().round(name).at
        return what_the_site_shows(at.to_show(), at.provider, words())
    return ""


@action("/publish")
def push(sent: Submission) -> Done:
    config, w = desk().config, words()
    changes, report = publishing.checked_changes(config, check_site)
    sent.check_unchanged(changes.stamp)
    done = publishing.publish(config, desk().actor, check_site, changes.stamp)
    said = [w("desk.publish.pushed" if done.is_pushed else "desk.publish.nothing")]
    said += [w("desk.publish.taken_in", count=done.taken_in)] if done.taken_in else []
    return Done(url("home"), said, warnings=[*done.warnings, *report.unpublished])
