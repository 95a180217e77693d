"""A lesson's HTML as the tree that handout.typ lays out."""

import re
from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from functools import cache
from html import unescape
from html.parser import HTMLParser

from ptsite.compose.blocks import Block
from ptsite.render import Json
from ptsite.render.formulas import Node
from ptsite.render.pdf.content import blocks_json
from ptsite.render.pdf.prose import math_json, printable
from ptsite.render.web.assets import STATIC
from ptsite.teach.html import Piece
from ptsite.teach.lesson_language import current_wording
from ptsite.teach.shipped import STYLE, lesson_assets

_VOID = ("br", "hr", "img", "input", "link", "meta", "wbr", "source", "col")
_KINDS = {
    "p": "paragraph", "strong": "strong", "b": "strong", "em": "em", "i": "em", "sub": "sub",
    "sup": "sup", "small": "small", "br": "hardbreak", "hr": "hr", "blockquote": "blockquote",
    "dt": "term", "dd": "meaning", "summary": "term", "div": "block", "th": "strong",
}  # fmt: skip
_OF_PARTS = {"ul": "bullet_list", "ol": "ordered_list", "table": "table"} | dict.fromkeys(
    ("thead", "tbody", "tr"), "group"
)
_GRIDS: dict[str, list[int | None]] = {
    "pt-sources": [1, 1],
    "pt-source": [1, 3],
    "pt-targets": [1, 1, 1, 1],
}
_PANELS = {"pt-model", "pt-conclusion", "admonition"}
_FOR_SCREENS = {"pt-workbook", "pt-fishbone__list"}
_SVG = re.compile(r"<svg\b.*?</svg>", re.DOTALL)
_POINTS_PER_UNIT = 0.75


@dataclass
class Element:
    tag: str
    attributes: dict[str, str]
    children: list["Element | str"] = field(default_factory=list)

    @property
    def classes(self) -> set[str]:
        return set(self.attributes.get("class", "").split())

    @property
    def parts(self) -> list["Element"]:
        return [child for child in self.children if isinstance(child, Element)]

    @property
    def text(self) -> str:
        return "".join(c if isinstance(c, str) else c.text for c in self.children)


class _Parser(HTMLParser):
    def __init__(self) -> None:
        super().__init__()
        self.open = [Element("", {})]

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        self.open[-1].children.append(element := Element(tag, {k: v or "" for k, v in attrs}))
        if tag not in _VOID:
            self.open.append(element)

    def handle_endtag(self, tag: str) -> None:
        while any(element.tag == tag for element in self.open) and self.open.pop().tag != tag:
            continue

    def handle_data(self, data: str) -> None:
        self.open[-1].children.append(data)


def node(kind: str, children: Iterable[Json] = (), **more: object) -> Json:
    return {"type": kind, "children": list(children), "text": "", "start": 1} | more


def heading(level: int, text: str) -> Json:
    return node("heading", [node("text", text=printable(text))], level=level)


def blocks_node(blocks: Iterable[Block]) -> Json:
    return node("blocks", blocks=blocks_json(blocks, current_wording()))


class PaperLesson:
    def __init__(
        self,
        html: str,
        pieces: Sequence[Piece],
        shown: list[object],
        picture: Callable[[str], str | None],
    ) -> None:
        """Convert a lesson's HTML to its tree, and collect its answers.

        `shown` gathers the data that earlier chapters had. `picture` gives an image's file.
        """
        self.pieces, self.shown, self.picture = pieces, shown, picture
        # The parser would spoil the case of their names.
        self.drawings = _SVG.findall(html)
        parser, numbers = _Parser(), iter(range(len(self.drawings)))
        parser.feed(_SVG.sub(lambda _: f'<hr data-svg="{next(numbers)}">', html))
        self.title = next((x.text for x in parser.open[0].parts if x.tag == "h1"), "")
        self.answers: list[Json] = []
        self.tree = node("chapter", self._inside(parser.open[0]))

    def _inside(self, element: Element) -> Iterator[Json]:
        for child in element.children:
            if isinstance(child, str):
                if child.strip() or "\n" not in child or element.tag in ("p", "li", "dd"):
                    yield node("text", text=printable(re.sub(r"[ \n\t]+", " ", child)))
            elif not (child.tag in ("script", "style") or child.classes & _FOR_SCREENS):
                yield self._of(child, element)

    def _of(self, element: Element, parent: Element) -> Json:
        tag, attributes = element.tag, element.attributes
        if "data-piece" in attributes:
            return blocks_node(self.pieces[int(attributes["data-piece"])].on_paper)
        if "data-svg" in attributes:
            return _drawing(self.drawings[int(attributes["data-svg"])])
        if tag == "math":
            is_block, tree = attributes.get("display") == "block", math_json(_formula(element))
            return node("math", block=is_block, tree=tree, text=element.text or " ")
        if tag == "details":
            return self._unfolded(element)
        if tag == "img":
            file, alt = self.picture(attributes.get("src", "")), attributes.get("alt", "")
            return node("image" if file else "text", href=file, text=printable(alt))
        if tag in ("pre", "code"):
            return node("fence" if tag == "pre" else "code_inline", text=printable(element.text))
        if re.fullmatch("h[1-6]", tag):
            return node("heading", self._inside(element), level=int(tag[1]))
        if tag in _OF_PARTS:
            return node(_OF_PARTS[tag], (self._of(part, element) for part in element.parts))
        return self._laid_out(element, parent)

    def _laid_out(self, element: Element, parent: Element) -> Json:
        if columns := next((_GRIDS[name] for name in element.classes & _GRIDS.keys()), None):
            return node("grid", (self._of(x, element) for x in element.parts), columns=columns)
        if element.tag == "dl" and "pt-model" in parent.classes:
            cells = (node("group", self._inside(x)) for row in element.parts for x in row.parts)
            return node("grid", cells, columns=[None, None, 1])
        if "pt-source" in parent.classes:
            lines = (
                node("line", [self._of(child, element)])
                if isinstance(child, Element) and child.tag in ("b", "small")
                else node("group", self._inside(Element("p", {}, [child])))
                for child in element.children
            )
            return node("block", lines)
        kind = "panel" if element.classes & _PANELS else _KINDS.get(element.tag, "group")
        if "pt-formula" in element.classes and element.parts[1:]:
            return node("grid", self._inside(element), columns=[1] * len(element.parts))
        if "pt-formula" in element.classes:
            kind = "group"
        elif "pt-footnote" in element.classes:
            return node("paragraph", [node("small", self._inside(element))])
        elif "admonition-title" in element.classes:
            kind = "term"
        return node(kind, self._inside(element))

    def _unfolded(self, details: Element) -> Json:
        """Unfold a details element. An answer goes to the back, and data is printed only once."""
        body = Element("div", {}, [x for x in details.parts if x.tag != "summary"])
        if "success" in details.classes:
            self.answers.append(node("group", self._inside(body)))
            return node("group")
        if len(body.parts) == 1 and "data-piece" in body.parts[0].attributes:
            if (data := self._of(body.parts[0], body)) in self.shown:
                return node("group")
            self.shown.append(data)
            return data
        return node("group", self._inside(details))


def _formula(element: Element) -> Node:
    children = tuple(map(_formula, element.parts))
    text = "" if children else element.text
    return Node(element.tag, tuple(element.attributes.items()), text, children)


def _drawing(svg: str) -> Json:
    box, label = re.search(r'viewBox="([^"]*)"', svg), re.search(r'aria-label="([^"]*)"', svg)
    if box is None:
        return node("group")
    inside, frame = svg.partition(">")[2].removesuffix("</svg>"), "pt-shape"
    frame = "pt-fishbone" if "pt-fishbone" in svg else frame
    text = (
        f'<svg xmlns="http://www.w3.org/2000/svg" viewBox="{box[1]}"><style>{_styles()}</style>'
        f'<g class="{frame}" font-family="Libertinus Serif" font-size="13">{inside}</g></svg>'
    )
    width = _POINTS_PER_UNIT * float(box[1].replace(",", " ").split()[2])
    return node("svg", text=text, width=width, alt=unescape(label[1]) if label else " ")


@cache
def _styles() -> str:
    """Return the page's CSS for its drawings, in the light colours, which are defined first."""
    definitions = re.findall(
        r"(--pt-[\w-]+): ([^;]+);", (STATIC / "colours.css").read_text("utf-8")
    )
    colours, sheet = dict(reversed(definitions)), lesson_assets()[STYLE].read_text("utf-8")
    rules = "".join(re.findall(r"(?m)^\.pt-(?:fishbone|shape|targets__).*", sheet))
    return re.sub(r"var\(([\w-]+)\)", lambda found: colours[found[1]], rules)
