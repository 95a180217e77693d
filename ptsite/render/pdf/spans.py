"""Text and Markdown as JSON. Typst gets them as data, so they can never be markup."""

from typing import Any

from markdown_it.tree import SyntaxTreeNode

from ptsite.model.text import Rich, Text
from ptsite.render.markdown import markdown_tokens


def spans_json(text: Text) -> str | list[tuple[str, str]]:
    if isinstance(text, Rich):
        return [(_printable(span.text), span.style) for span in text.spans]
    return _printable(text)


def markdown_json(markdown: str) -> dict[str, Any]:
    return _node(SyntaxTreeNode(markdown_tokens(markdown)))


def _node(node: SyntaxTreeNode) -> dict[str, Any]:
    attributes = {} if node.is_root else node.attrs
    return {
        "type": node.type,
        "text": _printable(node.token.content) if node.token and not node.children else "",
        "href": str(attributes.get("href", "")),
        "start": int(attributes.get("start", 1)),
        "children": [_node(child) for child in node.children],
    }


def _printable(text: str) -> str:
    return text.replace("\t", " ")
