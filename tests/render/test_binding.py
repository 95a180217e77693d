"""A report typeset in parts, against the same report typeset whole."""

import io
import re
from datetime import date

import pikepdf
import pytest
from pypdf import PdfReader

from ptsite.render.pdf import binding
from ptsite.workflow.issuing.report import Request, draft_issue
from tests.providers import write_provider
from tests.schemes import add_schemes


@pytest.fixture(scope="module")
def reports(tmp_path_factory):
    folder = add_schemes(write_provider(tmp_path_factory.mktemp("binding")))

    def report(most_cells):
        with pytest.MonkeyPatch.context() as patch:
            patch.setattr(binding, "_MOST_CELLS", most_cells)
            return draft_issue(folder, Request(day=date(2026, 1, 1))).documents["report.pdf"]

    return report(10**6), report(300)


def bookmarks(reader, items=None):
    for item in reader.outline if items is None else items:
        if isinstance(item, list):
            yield from bookmarks(reader, item)
        else:
            yield item.title, reader.get_destination_page_number(item)


def squeezed(text):
    return re.sub(r"\s", "", text)


def test_it_has_the_same_titles_each_on_the_page_that_contents_and_bookmarks_name(reports):
    whole, bound = (PdfReader(io.BytesIO(content)) for content in reports)
    texts, marks = [squeezed(page.extract_text()) for page in bound.pages], list(bookmarks(bound))
    assert len(marks) > 8
    assert [squeezed(title) for title, _ in marks] == [squeezed(t) for t, _ in bookmarks(whole)]
    front = marks[0][1]
    for title, page in marks:
        assert squeezed(title) in texts[page]
        assert re.search(rf"{re.escape(squeezed(title))}\.*{page + 1}", "".join(texts[:front]))
    links = [link.get_object() for page in bound.pages[:front] for link in page.annotations or ()]
    led_to = [
        bound.get_page_number(link["/Dest"][0].get_object()) for link in links if "/Dest" in link
    ]
    assert set(led_to) == {page for _, page in marks}
    for number, text in enumerate(texts[1:], start=2):
        assert f"Page{number}of{len(texts)}" in text


def test_every_cell_is_still_tagged_and_found_from_its_page(reports):
    def cells(content):
        with pikepdf.open(io.BytesIO(content)) as pdf:
            parents = pikepdf.NumberTree(pdf.Root.StructTreeRoot.ParentTree)
            found = [
                (page.obj, mark, tag)
                for page in pdf.pages
                for mark, tag in enumerate(parents[int(page.StructParents)])
                if tag.S == "/TD" and isinstance(tag.K, int)
            ]
            assert all(tag.Pg.objgen == page.objgen and mark == tag.K for page, mark, tag in found)
            return len(found)

    assert cells(reports[0]) == cells(reports[1]) > 300
