"""A long report cut into parts, and Typst's PDFs made small and bound into one that is tagged.

Typst needs about 50 kB of memory for each table cell.
"""

import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise

import pikepdf
from pikepdf import Array, Name, NumberTree, OutlineItem, Pdf

from ptsite.render import Json

_MOST_CELLS = 3200
_FEWEST_CELLS = 900
_PARTS_WANTED = 40
_MARKS_LIKE_A_CELL = 4


@dataclass(frozen=True)
class Title:
    number: str
    text: str


def titles_of(report: Json) -> list[Title]:
    """Return the lines of a report's table of contents."""
    pieces = (*report["sections"], *report["chapters"])
    return [Title(str(number), piece["title"]) for number, piece in enumerate(pieces, start=1)]


def parts_of(report: Json) -> list[Json]:
    """Cut a report into parts, without the cover and the contents; none if it is small enough."""
    total = sum(map(_weight, (*report["sections"], *report["chapters"])))
    if total <= _MOST_CELLS:
        return []
    # Small parts save memory, but each has its own fonts. A long report needs more to be bound.
    of_chapters = min(max(total // _PARTS_WANTED, _FEWEST_CELLS), _MOST_CELLS)
    parts: list[Json] = []
    weight, counter = _MOST_CELLS, "0"
    for title, kind, piece in _pieces(report):
        # A part starts on a new page. A chapter does so in any case, but a section need not.
        most = of_chapters if kind == "chapters" else _MOST_CELLS
        if (weight := weight + _weight(piece)) > most:
            parts.append(
                report | {"sections": [], "chapters": [], "part": "body", "after": int(counter)}
            )
            weight = _weight(piece)
        parts[-1][kind].append(piece)
        counter = title.number
    parts[-1]["is-last"] = True
    return parts


def _pieces(report: Json) -> Iterator[tuple[Title, str, Json]]:
    """Yield the pieces between which a report may be cut.

    A chapter stays whole. A large section does not, since its tables may be as many as the series.
    """
    titles = iter(titles_of(report))
    for section in report["sections"]:
        title, blocks = next(titles), section["blocks"]
        is_small = _weight(section) <= _MOST_CELLS // 2
        for index, own in enumerate([blocks] if is_small else [[block] for block in blocks]):
            yield title, "sections", {"title": None if index else title.text, "blocks": own}
    for chapter in report["chapters"]:
        yield next(titles), "chapters", chapter


def _weight(piece: Json) -> int:
    """Estimate a piece's size, in table cells."""
    weight = 1
    for block in piece["blocks"]:
        traces = (
            trace for figure in block.get("figures", ()) for trace in figure["chart"]["traces"]
        )
        weight += len(block.get("cells", ())) + len(block.get("items", ()))
        weight += sum(len(trace["marks"]) for trace in traces) // _MARKS_LIKE_A_CELL
    return weight


_TO_A_TITLE = "title:"
_PAGE_COUNT = "{http://ns.adobe.com/xap/1.0/t/pg/}NPages"
_HEADER, _CELL = Name.TH, Name.TD


@dataclass(frozen=True)
class Part:
    content: bytes
    pages: int
    titles: list[tuple[int, list[float]]]
    """Each title's page, counted from 0, and its place there."""


def as_part(content: bytes) -> Part:
    with Pdf.open(io.BytesIO(content)) as pdf:
        _drop_cell_attributes(pdf)
        return Part(_saved(pdf), len(pdf.pages), list(_bookmarks(pdf.open_outline().root)))


def with_overflows_marked(report: Json, typeset: Part) -> Json | None:
    """Mark the chapters that ran over from their one sheet to a second, or return None."""
    chapters = report["chapters"]
    starts = [*(page for page, _ in typeset.titles), typeset.pages][-len(chapters) - 1 :]
    marked = [
        chapter | {"overflows": chapter["is-one-sheet"] and end - start == 2}
        for chapter, (start, end) in zip(chapters, pairwise(starts), strict=True)
    ]
    return report | {"chapters": marked} if any(own["overflows"] for own in marked) else None


def _bookmarks(items: Iterable[OutlineItem]) -> Iterator[tuple[int, list[float]]]:
    for item in items:
        assert isinstance(item.destination, Array)
        page, _, *place = item.destination
        yield pikepdf.Page(page).index, [float(number) for number in place]
        yield from _bookmarks(item.children)


def _drop_cell_attributes(pdf: Pdf) -> None:
    """Drop the attributes of table cells.

    They are most of the file, and a header's scope already ties it to the cells below it.
    """
    tags = pdf.Root.StructTreeRoot
    if Name.IDTree in tags:
        del tags[Name.IDTree]
    for pdf_object in pdf.objects:
        kind = pdf_object.get("/S") if isinstance(pdf_object, pikepdf.Dictionary) else None
        if kind == _CELL:
            _shorten(pdf_object)
        if kind == _HEADER and "/ID" in pdf_object:
            del pdf_object["/ID"]
        elif kind == _CELL and (attributes := pdf_object.get("/A")) is not None:
            if b"/ColSpan" not in attributes.unparse():
                del pdf_object["/A"]
                continue
            for attribute in (attribute for attribute in attributes if "/Headers" in attribute):
                del attribute["/Headers"]


def _shorten(tag: pikepdf.Object) -> None:
    """Say the same in fewer objects, since all of them are in memory while a report is bound."""
    del tag[Name.Type]
    if isinstance(tag.K, Array) and len(tag.K) == 1:
        tag.K = tag.K[0]


def _saved(pdf: Pdf) -> bytes:
    """Return a PDF's bytes. The metadata stay uncompressed, as PDF/A and the leak check need."""
    saved = io.BytesIO()
    pdf.save(
        saved,
        object_stream_mode=pikepdf.ObjectStreamMode.generate,
        deterministic_id=True,
        fix_metadata_version=False,
    )
    return saved.getvalue()


def bound(front: Part, parts: Sequence[Part], titles: Sequence[Title], numbers: bytes) -> bytes:
    """Bind the parts into one PDF. `numbers` has a page for each page, with only its number."""
    with Pdf.open(io.BytesIO(front.content)) as whole, Pdf.open(io.BytesIO(numbers)) as layer:
        places = []
        for part in parts:
            first = len(whole.pages)
            _append(whole, part)
            places += [
                Array([whole.pages[first + page].obj, Name.XYZ, *place])
                for page, place in part.titles
            ]
        _link_contents(whole, front.pages, titles, places)
        for page, number in zip(whole.pages, layer.pages, strict=True):
            drawn = whole.copy_foreign(number.as_form_xobject())
            name = page.add_resource(drawn, Name.XObject, Name.PageNumber)
            page.contents_add(b"q\n", prepend=True)
            page.contents_add(b"\nQ /Artifact BMC %b Do EMC" % name.unparse())
        with whole.open_metadata(set_pikepdf_as_editor=False, update_docinfo=False) as metadata:
            metadata[_PAGE_COUNT] = str(len(whole.pages))
        return _saved(whole)


def _append(whole: Pdf, part: Part) -> None:
    """Append a part. Its tags go on from the last, and what refers to them is numbered anew."""
    tags, first = whole.Root.StructTreeRoot, len(whole.pages)
    document, parents, offset = tags.K[0], NumberTree(tags.ParentTree), int(tags.ParentTreeNextKey)
    with Pdf.open(io.BytesIO(part.content)) as source:
        own = source.Root.StructTreeRoot
        del own.K[0][Name.P]
        whole.pages.extend(source.pages)
        for child in whole.copy_foreign(own.K[0]).K:
            child.P = document
            document.K.append(child)
        copied = whole.copy_foreign(source.make_indirect(own.ParentTree))
        for key, parent in NumberTree(copied).items():
            parents[offset + key] = parent
        tags.ParentTreeNextKey = offset + int(own.ParentTreeNextKey)
    for page in whole.pages[first:]:
        if Name.StructParents in page:
            page.StructParents = offset + int(page.StructParents)
        for link in page.get(Name.Annots, ()):
            link.StructParent = offset + int(link.StructParent)


def _link_contents(
    whole: Pdf, front_pages: int, titles: Sequence[Title], places: Sequence[Array]
) -> None:
    for link in (link for page in whole.pages[:front_pages] for link in page.get(Name.Annots, ())):
        if (address := str(link.A.URI)).startswith(_TO_A_TITLE):
            del link[Name.A]
            link.Dest = places[int(address.removeprefix(_TO_A_TITLE))]
    with whole.open_outline() as outline:
        for title, place in zip(titles, places, strict=True):
            outline.root.append(OutlineItem(f"{title.number} {title.text}", place))
