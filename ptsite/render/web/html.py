"""The templates."""

from functools import cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from ptsite.compose.blocks import Link
from ptsite.compose.report.revisions import short_status
from ptsite.compose.report.topics import TOPICS
from ptsite.model.text import Rich, spans_of
from ptsite.render.web import strips
from ptsite.render.web.markup import rich_html
from ptsite.render.web.plotly_json import plotly_figure
from ptsite.render.web.prose import prose_html
from ptsite.render.web.rows import row_html


@cache
def report_environment() -> Environment:
    environment = Environment(
        loader=PackageLoader("ptsite.render.web"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        finalize=lambda value: rich_html(value) if isinstance(value, Rich) else value,
    )
    environment.policies["json.dumps_kwargs"] = {
        "separators": (",", ":"),
        "ensure_ascii": False,
        "allow_nan": False,
    }
    environment.filters |= {
        "prose": prose_html,
        "cells": row_html,
        "spans": spans_of,
        "percent": strips.percent,
        "bands": strips.bands,
        "dots": strips.dots,
        "described": strips.described,
        "plotly": plotly_figure,
        "kind": lambda block: type(block).__name__,
    }
    environment.globals |= {"Link": Link, "topics": TOPICS, "short_status": short_status}
    return environment


def render(template: str, **context: Any) -> Markup:
    return Markup(report_environment().get_template(template).render(context))
