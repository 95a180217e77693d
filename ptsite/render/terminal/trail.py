"""A participant's trail in plain text."""

from collections.abc import Iterator

from ptsite.compose.blocks import Block, Bullets, Facts, Heading, Paragraph, Table
from ptsite.compose.trail import Trail, trail_document
from ptsite.errors import printable
from ptsite.language.wording import wording_for
from ptsite.render.terminal.summary import plain_table


def trail_text(trail: Trail) -> str:
    document = trail_document(trail, wording_for())
    frame = document.frame
    lines = [
        f"{frame.number}: {frame.title}",
        *filter(None, [str(frame.mark)]),
        *_lines(document.cover),
    ]
    for section in document.sections:
        lines += ["", str(section.title), "=" * len(str(section.title))]
        lines += (line for block in section.blocks for line in _lines(block))
    return "\n".join(map(printable, lines)).replace("\xa0", " ")


def _lines(block: Block) -> Iterator[str]:
    match block:
        case Facts():
            yield from (f"{fact.label}: {fact.value}" for fact in block.facts)
        case Bullets():
            yield from (f"- {item}" for item in block.items)
        case Heading():
            yield from ("", str(block.text))
        case Paragraph():
            yield str(block.text)
        case Table():
            yield from ("", str(block.caption), *plain_table(block).split("\n"))
            yield from filter(None, [str(block.footnote)])
