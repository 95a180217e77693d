"""Records in plain text: a round's log, the files handed in, and a participant's trail."""

from collections.abc import Iterator, Sequence

from ptsite.compose.blocks import Block, Bullets, Facts, Heading, Paragraph, Table
from ptsite.compose.own.receipts import as_read, read_title
from ptsite.compose.report_and_certificate import PaperReport
from ptsite.compose.trail import Trail, fate_text, trail_document
from ptsite.errors import printable
from ptsite.language.wording import wording_for
from ptsite.model.returns import Disposition, ReadSeries
from ptsite.model.workflow import Event
from ptsite.render.terminal.evaluation import plain_table


def event_lines(event: Event) -> Iterator[str]:
    whom = " ".join(filter(None, (event.participant, event.lab and f"({event.lab})")))
    details = ", ".join(f"{name} {value}" for name, value in event.details.items())
    head = [str(event.day), event.code, event.what, whom, details, event.by and f"by {event.by}"]
    yield printable("  ".join(filter(None, head)))
    yield from (f"    {printable(line)}" for line in (event.text or "").splitlines())


_MOST_CHANGES = 3


def receipt_line(
    name: str,
    found: Disposition,
    changes: Sequence[tuple[ReadSeries, ReadSeries | None]],
    is_new: bool,
) -> str:
    w, returned = wording_for(), found.of
    series = f", with {len(returned.reading.cells)} series" if returned.reading.cells else ""
    kept = f"{name}: {'kept' if is_new else 'already kept'} as the return {returned.code}"
    changed = [
        f"Changed: {read_title(before)}: from {as_read(before, w)} to "
        f"{as_read(after, w) if after else 'nothing'}."
        for before, after in changes[:_MOST_CHANGES]
    ]
    if len(changes) > _MOST_CHANGES:
        changed.append(f"{len(changes) - _MOST_CHANGES} more changed; the trail has all.")
    line = " ".join([f"{kept} of {returned.day}{series}.", str(fate_text(found, w)), *changed])
    return printable(line).replace("\xa0", " ")


def trail_text(trail: Trail) -> str:
    document = trail_document(trail, wording_for())
    return document_text(document, f"{document.frame.number}: {document.frame.title}")


def document_text(document: PaperReport, title: str) -> str:
    lines = [title, *filter(None, [str(document.frame.mark)]), *_lines(document.cover)]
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
