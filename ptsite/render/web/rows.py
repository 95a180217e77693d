"""A table's rows. They are most of every page, and a template writes them slowly."""

from markupsafe import Markup

from ptsite.compose.blocks import Entry, Row, Table
from ptsite.render.web.addresses import Addresses
from ptsite.render.web.markup import text_html


def row_html(row: Row, table: Table, to: Addresses) -> Markup:
    cells: list[str] = []
    for entry, column in zip(row.entries, table.columns, strict=False):
        tag, scope = ("th", ' scope="row"') if not cells and entry.text else ("td", "")
        tone = f" pt-{entry.tone}" if entry.tone else ""
        order = "" if entry.order is None else f' data-order="{text_html(str(entry.order))}"'
        content = _content(entry, to)
        cells.append(f'<{tag}{scope} class="pt-{column.kind}{tone}"{order}>{content}</{tag}>')
    return Markup("".join(cells))


def _content(entry: Entry, to: Addresses) -> str:
    text = text_html(entry.text)
    link = entry.link and f'<a href="{text_html(to.page(entry.link))}"'
    if not entry.meaning:
        return f"{link}>{text}</a>" if link else text
    label = f'aria-label="{(meaning := text_html(entry.meaning))}" title="{meaning}"'
    if link:
        return f'{link} tabindex="-1" {label}>{text}</a>'
    return f'<span role="img" {label}>{text}</span>'
