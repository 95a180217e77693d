"""The lessons' templates, which draw tables and charts with the reports' own macros."""

from dataclasses import dataclass
from functools import cache
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader
from markupsafe import Markup

from ptsite.compose.blocks import Block
from ptsite.render.web.html import report_environment
from ptsite.teach.lesson_language import current_wording, say


@dataclass(frozen=True)
class Piece:
    """What a directive puts on a page."""

    html: Markup
    on_paper: tuple[Block, ...] = ()
    """The blocks that a handout prints where it cannot take the HTML."""


@cache
def _environment() -> Environment:
    loader = ChoiceLoader([PackageLoader("ptsite.teach"), PackageLoader("ptsite.render.web")])
    return report_environment().overlay(loader=loader)


def render(template: str, **context: Any) -> Markup:
    return Markup(
        _environment().get_template(template).render(context, w=current_wording(), say=say)
    )
