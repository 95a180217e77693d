"""The templates."""

from functools import cache, lru_cache
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from jinja2.environment import TemplateModule
from markupsafe import Markup

from ptsite.compose.blocks import Link, StripLine
from ptsite.compose.report.revisions import short_status
from ptsite.compose.report.topics import TOPICS
from ptsite.language.wording import Wording
from ptsite.model.text import Rich, spans_of
from ptsite.render.web import strips
from ptsite.render.web.addresses import Addresses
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
        "scale": _scale_of_strip,
        "dots": strips.dots,
        "described": strips.described,
        "plotly": plotly_figure,
        "kind": lambda block: type(block).__name__,
    }
    environment.globals |= {
        "Link": Link,
        "topics": TOPICS,
        "short_status": short_status,
        "blocks_for": _blocks_for,
    }
    return environment


def render(template: str, **context: Any) -> Markup:
    return Markup(report_environment().get_template(template).render(context))


def _blocks_for(w: Wording, to: Addresses | None = None) -> TemplateModule:
    """An import with context would tie the whole page into a cycle, which is slow to free."""
    return report_environment().get_template("blocks.html").make_module({"w": w, "to": to})


# The laboratories of a series mostly share one.
@lru_cache(maxsize=1024)
def _scale_of_strip(lines: tuple[StripLine, ...]) -> Markup:
    return render("strip-scale.html", lines=lines)
