"""One description of a workbook, written as xlsx, xls and ods, each by another writer."""

import csv
import io
import zipfile
from dataclasses import dataclass, field
from html import escape

import xlsxwriter
import xlwt

KINDS = ("xlsx", "xls", "ods")
_FONTS = {"": {}, "raised": {"font_script": 1}, "struck": {"font_strikeout": 1}}
_XLS_FONTS = {"": "", "raised": "escapement superscript", "struck": "struck_out on"}
_NAMESPACES = " ".join(
    f'xmlns:{prefix}="urn:oasis:names:tc:opendocument:xmlns:{name}:1.0"'
    for prefix, name in [
        *((n, n) for n in ("office", "table", "text", "style")),
        ("number", "datastyle"),
    ]
)
_ODS_STYLES = """<office:automatic-styles>
<style:style style:name="struck" style:family="table-cell">
<style:text-properties style:text-line-through-style="solid"/></style:style>
<style:style style:name="t-struck" style:family="text">
<style:text-properties style:text-line-through-style="solid"/></style:style>
<style:style style:name="t-raised" style:family="text">
<style:text-properties style:text-position="super 58%"/></style:style>
<style:style style:name="hidden" style:family="table">
<style:table-properties table:display="false"/></style:style>
</office:automatic-styles>"""


@dataclass
class Styled:
    value: object
    """A number, a text, or a list of texts with their fonts."""
    number_format: str = "General"
    shown: str | None = None
    """What that format shows, which ods stores."""
    struck: bool = False
    comment: str = ""


@dataclass
class Page:
    rows: list
    name: str = "S"
    merges: list = field(default_factory=list)
    """Each as top, left, bottom and right, from 0."""
    hidden_rows: tuple = ()
    hidden_columns: tuple = ()
    is_hidden: bool = False
    hides_zeros: bool = False
    """Only in xlsx and xls."""

    def cells(self):
        for r, row in enumerate(self.rows):
            for c, cell in enumerate(row):
                if cell not in (None, ""):
                    yield r, c, cell if isinstance(cell, Styled) else Styled(cell)


def book(kind, *pages):
    pages = [page if isinstance(page, Page) else Page(page) for page in pages]
    buffer = io.BytesIO()
    {"xlsx": _xlsx, "xls": _xls, "ods": _ods, "csv": _csv}[kind](pages, buffer)
    return buffer.getvalue()


def _csv(pages, buffer):
    text = io.StringIO()
    csv.writer(text, delimiter=";").writerows(pages[0].rows)
    buffer.write(text.getvalue().encode())


def _xlsx(pages, buffer):
    with xlsxwriter.Workbook(buffer, {"in_memory": True, "strings_to_formulas": False}) as workbook:
        for page in pages:
            sheet = workbook.add_worksheet(page.name)
            sheet.hidden, sheet.show_zeros = int(page.is_hidden), not page.hides_zeros
            sheet.merge = [list(merge) for merge in page.merges]
            for r in page.hidden_rows:
                sheet.set_row(r, options={"hidden": True})
            for c in page.hidden_columns:
                sheet.set_column(c, c, options={"hidden": True})
            for r, c, cell in page.cells():
                style = workbook.add_format(
                    {"num_format": cell.number_format, "font_strikeout": cell.struck}
                )
                if isinstance(cell.value, list):
                    pieces = (
                        (workbook.add_format(_FONTS[font]), text) for text, font in cell.value
                    )
                    sheet.write_rich_string(r, c, *(one for piece in pieces for one in piece))
                else:
                    sheet.write(r, c, cell.value, style)
                if cell.comment:
                    sheet.write_comment(r, c, cell.comment)


def _xls(pages, buffer):
    """xlwt writes no comments."""
    workbook = xlwt.Workbook(style_compression=2)
    for page in pages:
        sheet = workbook.add_sheet(page.name)
        sheet.visibility, sheet.show_zero_values = int(page.is_hidden), not page.hides_zeros
        sheet.merged_ranges.extend(
            (top, bottom, left, right) for top, left, bottom, right in page.merges
        )
        for r in page.hidden_rows:
            sheet.row(r).hidden = True
        for c in page.hidden_columns:
            sheet.col(c).hidden = True
        for r, c, cell in page.cells():
            if isinstance(cell.value, list):
                sheet.write_rich_text(
                    r, c, [(text, xlwt.easyfont(_XLS_FONTS[font])) for text, font in cell.value]
                )
            else:
                sheet.write(
                    r,
                    c,
                    cell.value,
                    xlwt.easyxf("font: struck_out on" * cell.struck, cell.number_format),
                )
    workbook.save(buffer)


def _ods(pages, buffer):
    buffer.write(ods_of("".join(map(_ods_table, pages))))


def ods_of(tables, styles=_ODS_STYLES):
    body = f"<office:body><office:spreadsheet>{tables}</office:spreadsheet></office:body>"
    kind, buffer = "application/vnd.oasis.opendocument.spreadsheet", io.BytesIO()
    with zipfile.ZipFile(buffer, "w") as archive:
        archive.writestr("mimetype", kind)
        archive.writestr(
            "content.xml",
            f"<office:document-content {_NAMESPACES}>{styles}{body}</office:document-content>",
        )
        archive.writestr(
            "META-INF/manifest.xml",
            '<m:manifest xmlns:m="urn:oasis:names:tc:opendocument:xmlns:manifest:1.0">'
            f'<m:file-entry m:full-path="/" m:media-type="{kind}"/>'
            '<m:file-entry m:full-path="content.xml" m:media-type="text/xml"/></m:manifest>',
        )
    return buffer.getvalue()


def _ods_table(page):
    cells, width = {(r, c): cell for r, c, cell in page.cells()}, max(map(len, page.rows))
    hidden = ' table:visibility="collapse"'
    xml = "".join(
        f"<table:table-column{hidden * (c in page.hidden_columns)}/>" for c in range(width)
    )
    for r in range(len(page.rows)):
        row = "".join(_ods_cell(cells.get((r, c)), r, c, page.merges) for c in range(width))
        xml += f"<table:table-row{hidden * (r in page.hidden_rows)}>{row}</table:table-row>"
    style = ' table:style-name="hidden"' * page.is_hidden
    return f'<table:table table:name="{escape(page.name)}"{style}>{xml}</table:table>'


def _ods_cell(cell, r, c, merges):
    tag, attributes, inner = "table:table-cell", "", ""
    for top, left, bottom, right in merges:
        if (r, c) == (top, left):
            attributes += f' table:number-rows-spanned="{bottom - top + 1}"'
            attributes += f' table:number-columns-spanned="{right - left + 1}"'
        elif top <= r <= bottom and left <= c <= right:
            tag = "table:covered-table-cell"
    if cell is not None:
        attributes += ' table:style-name="struck"' * cell.struck
        if isinstance(cell.value, list):
            text = "".join(
                f'<text:span text:style-name="t-{font}">{escape(t)}</text:span>'
                for t, font in cell.value
            )
        else:
            text = escape(str(cell.value) if cell.shown is None else cell.shown).replace(
                "\n", "<text:line-break/>"
            )
        if isinstance(cell.value, int | float):
            kind = "percentage" if cell.number_format.endswith("0%") else "float"
            attributes += f' office:value-type="{kind}" office:value="{cell.value}"'
        else:
            attributes += ' office:value-type="string"'
        note = f"<office:annotation><text:p>{escape(cell.comment)}</text:p></office:annotation>"
        inner = f"{note * bool(cell.comment)}<text:p>{text}</text:p>"
    return f"<{tag}{attributes}>{inner}</{tag}>"
