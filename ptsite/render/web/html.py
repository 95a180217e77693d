"""Blocks as HTML: the templates, and what they leave to Python."""

from collections.abc import Iterable, Sequence
from functools import cache, lru_cache
from itertools import cycle, groupby
from typing import Any

from jinja2 import Environment, PackageLoader, StrictUndefined
from jinja2.environment import TemplateModule
from markupsafe import Markup, escape

from ptsite.compose.blocks import Entry, Fact, Link, Row, Strip, StripLine, Table
from ptsite.compose.report.outline import TOPICS
from ptsite.compose.report.revisions import short_status
from ptsite.language.wording import Wording
from ptsite.model.text import Rich, joined, spans_of
from ptsite.render.json_text import json_bytes
from ptsite.render.web.addresses import Addresses
from ptsite.render.web.markup import rich_html, text_html
from ptsite.render.web.plotly_json import plotly_figure
from ptsite.render.web.prose import prose_html


def row_html(row: Row, table: Table, to: Addresses) -> Markup:
    cells: list[str] = []
    for entry, column in zip(row.entries, table.columns, strict=False):
        tag, scope = ("th", ' scope="row"') if not cells and entry.text else ("td", "")
        tone = f" pt-{entry.tone}" if entry.tone else ""
        order = "" if entry.order is None else f' data-order="{text_html(str(entry.order))}"'
        content = _content(entry, to)
        if table.stacked and cells:
            order += f' data-label="{text_html(str(column.heading))}"'
        cells.append(f'<{tag}{scope} class="pt-{column.kind}{tone}"{order}>{content}</{tag}>')
    return Markup("".join(cells))


@lru_cache(maxsize=4096)
def _ids_attribute(participants: tuple[str, ...]) -> Markup:
    return escape(_json_text(participants))


def _json_text(value: object) -> str:
    return json_bytes(value).decode()


def facts_html(facts: Iterable[Fact]) -> Markup:
    def line(fact: Fact) -> str:
        tone = f' class="pt-{fact.tone}"' if fact.tone else ""
        return (
            f"<div{tone}><dt>{text_html(fact.label)}</dt><dd>{text_html(fact.value)}</dd></div>\n"
        )

    return Markup("".join(map(line, facts)))


def _content(entry: Entry, to: Addresses) -> str:
    text = text_html(entry.text)
    link = entry.link and f'<a href="{text_html(to.page(entry.link))}"'
    if not entry.meaning:
        return f"{link}>{text}</a>" if link else text
    label = f'aria-label="{(meaning := text_html(entry.meaning))}" title="{meaning}"'
    if link:
        return f'{link} tabindex="-1" {label}>{text}</a>'
    return f'<span role="img" {label}>{text}</span>'


_HEIGHTS = (13, 7, 19)
_COLUMNS = 60


def _strip_percent(place: float) -> str:
    return f"{100 * place:.1f}%"


def _strip_bands(lines: Sequence[StripLine]) -> list[tuple[float, float, str]]:
    """Return a strip's bands from the widest to the narrowest, each drawn over the one before."""
    limits = ([place for place, own, _ in lines if own == k] for k in ("action", "warning"))
    spans = [(0.0, 1.0), *((ends[0], ends[1]) for ends in limits if ends)]
    kinds = [["plain"], ["beyond", "within"], ["beyond", "between", "within"]][len(spans) - 1]
    return [(*span, kind) for span, kind in zip(spans, kinds, strict=True)]


def _strip_dots(places: Iterable[float]) -> str:
    """Draw dots as strokes of no length, whose caps stay round however the picture is stretched."""
    steps = (
        f"M{round(1000 * place)} {height}h.01"
        for _, column in groupby(sorted(places), lambda place: round(place * _COLUMNS))
        for place, height in zip(column, cycle(_HEIGHTS))
    )
    return "".join(dict.fromkeys(steps))


def _strip_described(strip: Strip) -> str:
    return str(joined("; ", [strip.title, strip.label, *(label for _, _, label in strip.lines)]))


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
    environment.policies |= {"json.dumps_function": _json_text, "json.dumps_kwargs": {}}
    environment.filters |= {
        "prose": prose_html,
        "cells": row_html,
        "ids": _ids_attribute,
        "facts": facts_html,
        "spans": spans_of,
        "percent": _strip_percent,
        "bands": _strip_bands,
        "scale": _scale_of_strip,
        "dots": _strip_dots,
        "described": _strip_described,
        "plotly": plotly_figure,
        "kind": lambda block: type(block).__name__,
    }
    environment.globals |= {
        "Link": Link,
        "topics": TOPICS,
        "short_status": short_status,
        "blocks_for": blocks_for,
    }
    return environment


def render(template: str, **context: Any) -> Markup:
    return Markup(report_environment().get_template(template).render(context))


@lru_cache(maxsize=64)
def blocks_for(w: Wording, to: Addresses | None = None) -> TemplateModule:
    """Return the macros of blocks.html, with their wording and addresses.

    An import with context would tie the whole page into a cycle, which is slow to free.
    """
    return report_environment().get_template("blocks.html").make_module({"w": w, "to": to})


# It is cached, since the laboratories of a series mostly share one scale.
@lru_cache(maxsize=1024)
def _scale_of_strip(lines: tuple[StripLine, ...]) -> Markup:
    return render("strip-scale.html", lines=lines)
