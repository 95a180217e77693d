"""Text as HTML."""

import html

from markupsafe import Markup

from ptsite.model.text import Rich, Span

_TAGS = {"sub": "sub", "strong": "b", "struck": "del", "quiet": "small"}


def rich_html(text: Rich) -> Markup:
    return Markup("".join(map(_span_html, text.spans)))


def _span_html(span: Span) -> str:
    tag, escaped = _TAGS.get(span.style), html.escape(span.text, quote=False).replace('"', "&#34;")
    return f"<{tag}>{escaped}</{tag}>" if tag else escaped
