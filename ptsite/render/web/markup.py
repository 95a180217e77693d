"""Text and the coordinator's Markdown as HTML."""

import html

from markupsafe import Markup

from ptsite.model.text import Rich, Span
from ptsite.render.markdown import MARKDOWN, markdown_tokens

_TAGS = {"sub": "sub", "strong": "b", "struck": "del", "quiet": "small"}


def rich_html(text: Rich) -> Markup:
    return Markup("".join(map(_span_html, text.spans)))


def _span_html(span: Span) -> str:
    tag, escaped = _TAGS.get(span.style), html.escape(span.text, quote=False).replace('"', "&#34;")
    return f"<{tag}>{escaped}</{tag}>" if tag else escaped


def markdown_html(markdown: str) -> Markup:
    return Markup(MARKDOWN.renderer.render(markdown_tokens(markdown), MARKDOWN.options, {}))
