"""Text as HTML."""

import html
from functools import lru_cache

from markupsafe import Markup, escape

from ptsite.model.text import Rich, Span, Text

_TAGS = {"sub": "sub", "strong": "b", "struck": "del", "quiet": "small"}


def rich_html(text: Rich) -> Markup:
    return Markup("".join(map(_span_html, text.spans)))


@lru_cache(maxsize=16384)
def text_html(text: Text) -> str:
    """Return text as HTML, as a template would write it."""
    return str(rich_html(text) if isinstance(text, Rich) else escape(text))


def _span_html(span: Span) -> str:
    tag, escaped = _TAGS.get(span.style), html.escape(span.text, quote=False).replace('"', "&#34;")
    return f"<{tag}>{escaped}</{tag}>" if tag else escaped
