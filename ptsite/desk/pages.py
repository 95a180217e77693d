"""Drawing a screen: what its template is given, and files for the browser."""

import io
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Any
from urllib.parse import unquote

from flask import Flask, Response, current_app, g, render_template, request, send_file, url_for
from jinja2 import ChoiceLoader, PackageLoader, StrictUndefined
from markupsafe import Markup
from werkzeug.local import LocalProxy

from ptsite.compose.blocks import Block, Link
from ptsite.compose.report.plan import milestone_name
from ptsite.desk.faults import fault_html
from ptsite.desk.fields import Control
from ptsite.desk.jobs import Done
from ptsite.desk.state import OpenRound, desk, words
from ptsite.language.catalogues import languages
from ptsite.language.wording import wording_for
from ptsite.model.text import Rich, Text
from ptsite.records.chain import json_digest
from ptsite.render.web.html import blocks_for
from ptsite.render.web.markup import rich_html
from ptsite.workflow.status import RoundStatus, with_publishing

ROUND_SCREENS = (
    "overview",
    "plan",
    "participants",
    "items",
    "returns",
    "review",
    "report",
    "mail",
    "log",
)
_SCREEN_OF_STEP = {
    "mend": "overview", "plan": "plan", "enrol": "participants",
    "receive": "returns", "commentary": "report", "approve": "report",
    "answer": "log", "release": "participants", "settle": "review",
}  # fmt: skip


@dataclass(frozen=True)
class DeskAddresses:
    """Where a block's links lead. The desk's own have their whole address as their page."""

    own_page: None = None

    def page(self, link: Link) -> str:
        return link.page if link.page.startswith("/") else f"#{link.anchor}"

    def download(self, name: str) -> str:
        return name

    def site(self, path: str) -> str:
        return "#"


def url(screen: str, **parts: Any) -> str:
    """Return a screen's address, within the present round unless another is named."""
    name = (request.view_args or {}).get("name")
    is_of_a_round = current_app.url_map.is_endpoint_expecting(f"desk.{screen}", "name")
    return url_for(f"desk.{screen}", **({"name": name} if is_of_a_round else {}) | parts)


def blocks_html(*blocks: Block | None) -> Markup:
    macros: Any = blocks_for(words(), DeskAddresses())
    return Markup(macros.all(filter(None, blocks)))


def screen(template: str, **context: Any) -> str:
    """Draw a screen in the frame that all have, and a round's within that round's."""
    name, jobs = (request.view_args or {}).get("name"), desk().jobs
    told = jobs.get(request.args.get("done", ""))
    frame: dict[str, Any] = {
        "round": None,
        "done": told.result if told and isinstance(told.result, Done) else None,
        "running": jobs.running(),
        "unpublished": desk().unpublished if desk().config_file else None,
        "repository": json_digest([str(desk().root)])[:12],
    }
    if name and "round" not in context:
        opened = desk().round(name)
        frame |= {"round": opened, "status": status_with_publishing(opened)}
    return render_template(template, **frame | context)


def status_with_publishing(opened: OpenRound) -> RoundStatus:
    return with_publishing(opened.status, opened.folder, desk().unpublished)


def step_address(status: RoundStatus) -> str:
    """Return the screen on which a round's next step is taken."""
    step, name = status.step or "", status.name
    if step == "publish":
        return url("publish")
    if step in ("issue", "amend"):
        return url("report", name=name, _anchor="issue")
    if step == "dispatch":
        return url("items", name=name, _anchor="papers")
    if step.startswith("mail_"):
        return url("mail", name=name, kind=step.removeprefix("mail_"))
    if step == "settle" and not any(doubt.series for doubt in status.doubts):
        return url("returns", name=name)
    return url(_SCREEN_OF_STEP.get(step, "overview"), name=name)


def download(name: str, content: bytes, shown_as: str | None = None) -> Response:
    """Send a file to be saved. Only ptsite's own PDFs and plain pictures are `shown_as` a type."""
    return send_file(
        io.BytesIO(content),
        shown_as or "application/octet-stream",
        as_attachment=not shown_as,
        download_name=name,
    )


def label_of(control: Control, group: str = "") -> Text:
    w = words()
    keys = (f"desk.key.{group}.{control.key}", f"desk.key.{control.key}", f"setting.{control.key}")
    return _first(keys) or w("desk.key.unknown", key=control.key)


def hint_of(control: Control, group: str = "") -> Text:
    return _first([f"desk.hint.{group}.{control.key}", f"desk.hint.{control.key}"])


def choice_of(control: Control, choice: str, group: str = "") -> str:
    if control.key == "language" and choice in languages():
        return language_name(choice)
    own = (f"desk.choice.{key}.{choice}" for key in (group, control.key))
    return str(_first([*own, f"desk.choice.{choice}", f"setting.{choice}"]) or choice)


def language_name(code: str) -> str:
    return (wording_for(code).locale.language_name or code).capitalize()


def _new_id() -> str:
    g.ids = g.get("ids", 0) + 1
    return f"field-{g.ids}"


def _first(keys: Iterable[str]) -> Text:
    return next((words()(key) for key in keys if key in words()), "")


def set_up_templates(app: Flask) -> None:
    """Give the templates their helpers, and the site's own templates to include."""
    app.jinja_options = {
        "undefined": StrictUndefined,
        "trim_blocks": True,
        "lstrip_blocks": True,
        "finalize": lambda value: rich_html(value) if isinstance(value, Rich) else value,
    }
    environment = app.jinja_env
    environment.loader = ChoiceLoader(
        list(map(PackageLoader, ("ptsite.desk", "ptsite.render.web")))
    )
    environment.globals |= {
        "w": LocalProxy(words),
        "url": url,
        "token": lambda address: desk().guards.token(unquote(address.partition("?")[0])),
        "blocks": blocks_html,
        "fault_html": fault_html,
        "label_of": label_of,
        "hint_of": hint_of,
        "choice_of": choice_of,
        "step_address": step_address,
        "milestone_name": milestone_name,
        "language_name": language_name,
        "new_id": _new_id,
        "round_screens": ROUND_SCREENS,
    }
