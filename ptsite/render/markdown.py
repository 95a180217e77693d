"""The coordinator's Markdown, parsed alike for the web and for print."""

from markdown_it import MarkdownIt
from markdown_it.token import Token

_FIRST_HEADING = 3


# HTML stays text. A picture stays a link, since showing it would ask another host for it.
MARKDOWN = MarkdownIt("commonmark", {"html": False}).enable("table").disable("image")


def markdown_tokens(markdown: str) -> list[Token]:
    """With its headings moved below those of the page."""
    tokens = MARKDOWN.parse(markdown)
    headings = [token for token in tokens if token.type in ("heading_open", "heading_close")]
    highest = min((int(token.tag[1]) for token in headings), default=1)
    for token in headings:
        token.tag = f"h{min(int(token.tag[1]) - highest + _FIRST_HEADING, 6)}"
    return tokens
