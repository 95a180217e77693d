"""The lessons' templates, which draw tables and charts with the reports' own macros."""

from functools import cache
from typing import Any

from jinja2 import ChoiceLoader, Environment, PackageLoader
from markupsafe import Markup

from ptsite.language.wording import wording_for
from ptsite.render.web.html import report_environment


@cache
def _environment() -> Environment:
    loader = ChoiceLoader([PackageLoader("ptsite.teach"), PackageLoader("ptsite.render.web")])
    return report_environment().overlay(loader=loader)


def render(template: str, **context: Any) -> Markup:
    return Markup(_environment().get_template(template).render(context, w=wording_for()))
