"""The coordinator's Markdown, parsed alike for the web and for print."""

import re
from collections.abc import Collection
from functools import cache
from urllib.parse import unquote

from markdown_it import MarkdownIt
from markdown_it.rules_inline import StateInline
from markdown_it.rules_inline.image import image
from markdown_it.token import Token
from mdit_py_plugins.dollarmath import dollarmath_plugin

_FIRST_HEADING = 3
_SHIFTED = re.compile(r"<(sub|sup)>([^<>\n]+)</\1>", re.IGNORECASE)


@cache
def parser() -> MarkdownIt:
    """Return the Markdown parser. HTML stays text, and so do the dollars of "$5 and $10"."""
    made = MarkdownIt("commonmark", {"html": False}).enable("table")
    made.use(
        dollarmath_plugin,
        allow_labels=False,
        allow_space=False,
        allow_digits=False,
        double_inline=True,
    )
    made.inline.ruler.before("autolink", "shifted", _shifted)
    made.inline.ruler.at("image", _picture)
    return made


def markdown_tokens(markdown: str, pictures: Collection[str] = ()) -> list[Token]:
    """Parse Markdown, moving its headings below the page's. A picture not listed stays text."""
    tokens = parser().parse(markdown)
    headings = [token for token in tokens if token.type in ("heading_open", "heading_close")]
    highest = min((int(token.tag[1]) for token in headings), default=1)
    for token in headings:
        token.tag = f"h{min(int(token.tag[1]) - highest + _FIRST_HEADING, 6)}"
    for token in _images(tokens):
        if token.meta["name"] not in pictures:
            token.type, token.content, token.children = "text", token.meta["typed"], None
    return tokens


def picture_names(markdown: str) -> list[str]:
    return list(dict.fromkeys(token.meta["name"] for token in _images(parser().parse(markdown))))


def _images(tokens: list[Token]) -> list[Token]:
    return [child for token in tokens for child in token.children or () if child.type == "image"]


def _picture(state: StateInline, silent: bool) -> bool:
    start = state.pos
    if (found := image(state, silent)) and not silent:
        token = state.tokens[-1]
        token.meta |= {
            "name": unquote(str(token.attrs["src"])),
            "typed": state.src[start : state.pos],
        }
    return found


def _shifted(state: StateInline, silent: bool) -> bool:
    found = _SHIFTED.match(state.src, state.pos, state.posMax)
    if found and not silent:
        tag, end = found[1].lower(), state.posMax
        state.push(f"{tag}_open", tag, 1)
        state.pos, state.posMax = found.span(2)
        state.md.inline.tokenize(state)
        state.push(f"{tag}_close", tag, -1)
        state.posMax = end
    if found:
        state.pos = found.end()
    return bool(found)
