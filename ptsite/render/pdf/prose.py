"""Text and the coordinator's Markdown as JSON. Typst gets them as data, and never as markup."""

import re
from collections.abc import Mapping

from markdown_it.tree import SyntaxTreeNode

from ptsite.compose.blocks import Prose
from ptsite.language.markdown import markdown_tokens
from ptsite.model.round import PICTURE_SUFFIXES, Picture
from ptsite.model.text import Rich, Text
from ptsite.render import Json
from ptsite.render.formulas import Node, as_typed, formula_tree


def spans_json(text: Text) -> str | list[tuple[str, str]]:
    if isinstance(text, Rich):
        return [(printable(span.text), span.style) for span in text.spans]
    return printable(text)


def printable(text: str) -> str:
    return text.replace("\t", " ")


_THIN_SPACE = 0.17


def picture_file(number: int, picture: Picture) -> str:
    """Return the name of a picture's file beside the templates."""
    return f"picture-{number}{PICTURE_SUFFIXES[picture.media_type]}"


def prose_json(prose: Prose) -> Json:
    files = {picture.name: picture_file(i, picture) for i, picture in enumerate(prose.pictures)}
    return _node(SyntaxTreeNode(markdown_tokens(prose.markdown, files)), files)


def _node(node: SyntaxTreeNode, files: Mapping[str, str]) -> Json:
    attributes = {} if node.is_root else node.attrs
    made: Json = {
        "type": node.type,
        "text": printable(node.token.content) if node.token and not node.children else "",
        "href": str(attributes.get("href", "")),
        "start": int(attributes.get("start", 1)),
        "children": [_node(child, files) for child in node.children],
    }
    if node.type == "image":
        return made | {"href": files[node.meta["name"]], "text": node.content, "children": []}
    if node.type.startswith("math_"):
        if tree := formula_tree(node.content, node.markup == "$$"):
            return made | {"type": "math", "block": node.markup == "$$", "tree": math_json(tree)}
        return made | {"type": "text", "text": as_typed(made["text"], node.markup)}
    return made


def math_json(node: Node) -> Json:
    ems = re.fullmatch(r"(\d(?:\.\d+)?)em", dict(node.attributes).get("width", ""))
    return {
        "type": node.tag,
        "width": float(ems[1]) if ems else _THIN_SPACE,
        "text": node.text,
        "upright": ("mathvariant", "normal") in node.attributes,
        "ruled": ("linethickness", "0") not in node.attributes,
        "children": list(map(math_json, node.children)),
    }
