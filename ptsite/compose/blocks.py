"""The pieces that a document is made of, already worded and rounded, for any medium.

Those that come in thousands are named tuples, which are made in a third of a dataclass's time.
"""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Generic, Literal, NamedTuple, TypeVar

from ptsite.compose.chart import Chart
from ptsite.model.round import Picture
from ptsite.model.text import Text

T = TypeVar("T")

Tone = Literal["", "satisfactory", "questionable", "unsatisfactory", "muted"]
ColumnKind = Literal["text", "number", "prose", "mark"]


@dataclass(frozen=True, slots=True)
class Link:
    page: str
    """A page of the same report: "" for the overview."""
    anchor: str = ""
    public: bool = False
    """Whether `page` is instead a path of the open site, such as methods/scores/."""


class Entry(NamedTuple):
    """A table's cell."""

    text: Text
    order: float | None = None
    tone: Tone = ""
    link: Link | None = None
    meaning: str = ""
    """The meaning in words, where the cell shows only a symbol."""


@dataclass(frozen=True)
class Column:
    heading: Text
    kind: ColumnKind = "text"
    link: Link | None = None
    turned: bool = False
    """Whether the heading reads upwards."""


class Row(NamedTuple):
    entries: tuple[Entry, ...]
    participants: tuple[str, ...] = ()
    """The IDs for which the row is marked."""


@dataclass(frozen=True)
class Table:
    name: str
    caption: Text
    columns: tuple[Column, ...]
    rows: tuple[Row, ...]
    footnote: Text = ""
    sortable: bool = True
    compact: bool = False
    """Whether paper sets it in small type."""
    stacked: bool = False
    """Whether a phone shows a row's cells under one another, so that none is off the screen."""


@dataclass(frozen=True)
class ColumnOf(Generic[T]):
    """A column's heading, and how a row's item gives its cell."""

    heading: Text
    cell: Callable[[T], Entry | Text]
    kind: ColumnKind = "text"
    shown: bool = True


def figure_column(
    heading: Text,
    figure: Callable[[T], float | None],
    printed: Callable[[float | None], Text],
    shown: bool = True,
) -> ColumnOf[T]:
    """Return a column of numbers, which is sorted by their unrounded values."""
    return ColumnOf(heading, lambda item: Entry(printed(x := figure(item)), x), "number", shown)


def table_of(
    name: str,
    caption: Text,
    columns: Sequence[ColumnOf[T]],
    items: Iterable[T],
    *,
    participants: Callable[[T], tuple[str, ...]] = lambda _: (),
    footnote: Text = "",
    sortable: bool = True,
) -> Table:
    """Return a table with a row for each item, which is marked for its `participants`."""
    shown = [column for column in columns if column.shown]

    def row(item: T) -> Row:
        cells = [column.cell(item) for column in shown]
        entries = [cell if isinstance(cell, Entry) else Entry(cell) for cell in cells]
        return Row(tuple(entries), participants(item))

    headings = tuple(Column(column.heading, column.kind) for column in shown)
    return Table(name, caption, headings, tuple(map(row, items)), footnote, sortable)


@dataclass(frozen=True)
class Figure:
    name: str
    title: Text
    caption: Text
    """How such a chart is read. A document says it once."""
    views: tuple[tuple[Text, Chart], ...]
    """Ways to draw the same figures, each with its label; print takes the first."""
    wide: bool = False
    square: bool = False
    """Whether its two axes are alike, so that it is never stretched across the page."""
    note: Text = ""
    """What holds for this chart alone."""
    compact: bool = False


@dataclass(frozen=True)
class Figures:
    figures: tuple[Figure, ...]


StripLine = tuple[float, Literal["centre", "warning", "action"], str]
"""A line on a strip: its place, its kind, and its label, if it has one."""


@dataclass(frozen=True)
class Strip:
    """One mark among others on a line. Places run from 0 to 1."""

    title: Text
    link: Link | None
    said: Text
    tone: Tone
    own: float
    label: Text
    others: tuple[float, ...]
    lines: tuple[StripLine, ...]
    """The lines, from left to right."""


@dataclass(frozen=True)
class Strips:
    strips: tuple[Strip, ...]
    caption: Text = ""


class Fact(NamedTuple):
    label: Text
    value: Text
    tone: Tone = ""


@dataclass(frozen=True)
class Facts:
    facts: tuple[Fact, ...]
    prominent: bool = False
    blank: bool = False
    """Whether the values are to be filled in by hand."""
    compact: bool = False


@dataclass(frozen=True)
class Paragraph:
    text: Text
    link: Link | None = None


@dataclass(frozen=True)
class Notice:
    text: Text
    tone: Tone = ""
    prominent: bool = False
    data: tuple[tuple[str, str], ...] = ()
    """Data attributes for a script, which may know better than the text."""


@dataclass(frozen=True)
class Bullets:
    items: tuple[Text, ...]


@dataclass(frozen=True)
class Prose:
    """The coordinator's Markdown."""

    markdown: str
    pictures: tuple[Picture, ...] = ()


@dataclass(frozen=True)
class Heading:
    text: Text
    anchor: str


@dataclass(frozen=True)
class Links:
    links: tuple[tuple[Text, Link], ...]


@dataclass(frozen=True)
class Downloads:
    files: tuple[tuple[str, Text], ...]
    """File names with their labels."""
    note: Text = ""


@dataclass(frozen=True)
class Fold:
    """Blocks that show once their title is pressed. Paper shows them all."""

    title: Text
    anchor: str
    blocks: tuple["Block", ...]
    said: Text = ""
    tone: Tone = ""


@dataclass(frozen=True)
class Inclusion:
    """The sections of another sealed page, which a script fetches. Until then it is a link."""

    title: Text
    page: str


Block = (
    Table
    | Figures
    | Strips
    | Facts
    | Paragraph
    | Notice
    | Bullets
    | Prose
    | Heading
    | Links
    | Downloads
    | Fold
    | Inclusion
)


@dataclass(frozen=True)
class Section:
    anchor: str
    title: Text
    blocks: tuple[Block, ...]
    language: str | None = None
    """The section's language, where it is not the page's."""
    topics: tuple[str, ...] = ()
    """Method pages, beside those that every section of its anchor has."""


@dataclass(frozen=True)
class Page:
    slug: str
    title: str
    subtitle: Text
    lead: tuple[Block, ...]
    sections: tuple[Section, ...]
    imprint: Text = ""
    """The imprint on paper, where the page is not a report's."""
    is_one_sheet: bool = False
    """Whether a PDF makes it smaller, rather than go on to a second page."""


def section(anchor: str, title: Text, *blocks: Block | None) -> Section | None:
    """Return a section of the blocks that are present, or None if there is nothing to show."""
    present = tuple(filter(None, blocks))
    return Section(anchor, title, present) if present else None


def figures(*candidates: Figure | None) -> Figures | None:
    present = tuple(filter(None, candidates))
    return Figures(present) if present else None
