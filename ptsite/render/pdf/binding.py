"""Typst's PDFs made small, and a report's parts bound into one that is still tagged."""

import io
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

import pikepdf
from pikepdf import Array, Name, NumberTree, OutlineItem, Pdf

from ptsite.render.pdf.parts import Title

_TO_A_TITLE = "title:"
_PAGE_COUNT = "{http://ns.adobe.com/xap/1.0/t/pg/}NPages"
_HEADER, _CELL = Name.TH, Name.TD


@dataclass(frozen=True)
class Part:
    content: bytes
    pages: int
    titles: list[tuple[int, list[float]]]
    """Each with its page, from 0, and its place there."""


def as_part(content: bytes) -> Part:
    with Pdf.open(io.BytesIO(content)) as pdf:
        _drop_cell_attributes(pdf)
        return Part(_saved(pdf), len(pdf.pages), list(_bookmarks(pdf.open_outline().root)))


def _bookmarks(items: Iterable[OutlineItem]) -> Iterator[tuple[int, list[float]]]:
    for item in items:
        assert isinstance(item.destination, Array)
        page, _, *place = item.destination
        yield pikepdf.Page(page).index, [float(number) for number in place]
        yield from _bookmarks(item.children)


def _drop_cell_attributes(pdf: Pdf) -> None:
    """They are most of the file, and a header's scope already ties it to the cells below it."""
    tags = pdf.Root.StructTreeRoot
    if Name.IDTree in tags:
        del tags[Name.IDTree]
    for one in pdf.objects:
        kind = one.get("/S") if isinstance(one, pikepdf.Dictionary) else None
        if kind == _CELL:
            _shorten(one)
        if kind == _HEADER and "/ID" in one:
            del one["/ID"]
        elif kind == _CELL and (attributes := one.get("/A")) is not None:
            if b"/ColSpan" not in attributes.unparse():
                del one["/A"]
                continue
            for own in (own for own in attributes if "/Headers" in own):
                del own["/Headers"]


def _shorten(tag: pikepdf.Object) -> None:
    """To the same in fewer objects, all of which are in memory while a report is bound."""
    del tag[Name.Type]
    if isinstance(tag.K, Array) and len(tag.K) == 1:
        tag.K = tag.K[0]


def _saved(pdf: Pdf) -> bytes:
    """The metadata stay uncompressed, as PDF/A and the leak check need them."""
    saved = io.BytesIO()
    pdf.save(
        saved,
        object_stream_mode=pikepdf.ObjectStreamMode.generate,
        deterministic_id=True,
        fix_metadata_version=False,
    )
    return saved.getvalue()


def bound(front: Part, parts: Sequence[Part], titles: Sequence[Title], numbers: bytes) -> bytes:
    """`numbers` has a page for each page, with only its number."""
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
    """Its tags go on from the last, and what refers to them is numbered anew."""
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
            siblings = outline.root if title.level == 1 else outline.root[-1].children
            siblings.append(OutlineItem(f"{title.number} {title.text}", place))
