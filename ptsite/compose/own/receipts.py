"""What was read from a laboratory's returns, and when."""

from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import replace
from datetime import date

from ptsite.compose.blocks import (
    Block,
    ColumnOf,
    Entry,
    Fact,
    Facts,
    Link,
    Links,
    Notice,
    Page,
    Paragraph,
    Section,
    Table,
    section,
    table_of,
)
from ptsite.compose.own.names import OwnItems, task_subtitle
from ptsite.compose.report.outline import MOST_NAMED_SERIES, named_series
from ptsite.compose.report.series_tables import stated_uncertainty
from ptsite.language import numbers
from ptsite.language.wording import Wording
from ptsite.model.plan import Measurand
from ptsite.model.provider import Provider
from ptsite.model.results import Result
from ptsite.model.returns import Answer, CellKey, ReadSeries, Receipt
from ptsite.model.text import Text
from ptsite.model.views import Participation


def read_title(series: ReadSeries) -> str:
    return with_unit_of(
        ", ".join(filter(None, (series.measurand.title, series.level))), series.measurand
    )


def with_unit_of(title: str, measurand: Measurand) -> str:
    return f"{title} [{unit}]" if (unit := numbers.unit_of(measurand)) else title


def figure_read(result: Result, w: Wording) -> str:
    """Format a result in the plan's unit. One that needed no conversion keeps its digits."""
    if result.magnitude is None:
        return result.sent or numbers.UNDEFINED
    digits = result.digits_as_sent
    return result.sign + (
        numbers.typeset(digits, w) if digits else numbers.shortest(result.magnitude, w)
    )


def as_read(series: ReadSeries, w: Wording) -> str:
    """Say which of a series' figures count, and what the provider changed."""
    cell, counts = series.cell, bool(series.counting)
    stated = [f"U = {stated_uncertainty(cell, w)}"] if cell.states_uncertainty and counts else []
    method = [f"{w('method')}: {cell.method}"] if cell.method and counts else []
    said = "; ".join([_figures(series, w), *stated, *method])
    return f"{said} ({changes})" if (changes := _changes(series, w)) else said


def _figures(series: ReadSeries, w: Wording) -> str:
    """List the figures that count, with a dash for a gap, so that each stands in its place."""
    shown = dict.fromkeys(series.cell.replicates, numbers.UNDEFINED)
    shown |= {result.replicate: figure_read(result, w) for result in series.counting}
    return "; ".join(shown[n] for n in sorted(shown)) if series.counting else numbers.UNDEFINED


def _changes(series: ReadSeries, w: Wording) -> str:
    sent = {
        result.replicate: figure_read(result, w) for result in series.cell.results if result.sent
    }
    said = []
    for number in sorted({*series.corrected, *series.withdrawn}):
        if number in sent:
            how = "withdrawn" if number in series.withdrawn else "corrected"
            said.append(w.plain(f"receipt.{how}", number=number, sent=sent[number]))
        elif number not in series.withdrawn:
            said.append(w.plain("receipt.added", number=number))
    return " ".join(said)


def answer_facts(answers: Sequence[Answer], w: Wording) -> Facts | None:
    def shown(reply: Answer) -> str:
        try:
            return (
                w.day(date.fromisoformat(reply.text))
                if reply.question.kind == "date"
                else reply.text
            )
        except ValueError:
            return reply.text

    return (
        Facts(tuple(Fact(answer.question.ask, shown(answer)) for answer in answers))
        if answers
        else None
    )


def saves_of(participation: Participation) -> tuple[str, ...]:
    return tuple(time.isoformat(timespec="milliseconds") for time in participation.saves)


def receipt_notice(
    participation: Participation,
    w: Wording,
    is_live: bool = False,
    most_named: int = MOST_NAMED_SERIES,
) -> Iterator[Block]:
    """Say where the results stand. A live notice yields to what was typed in the tab."""
    notice = Notice(w("receipt.nothing"))
    if participation.looked_at:
        notice = _being_looked_at(participation.looked_at, w)
    elif participation.receipts:
        latest = max(receipt.of.day for receipt in participation.receipts)
        notice = Notice(w("receipt.received", date=w.day(latest)), "satisfactory")
    elif participation.has_reported:
        notice = Notice(w("receipt.entered"), "satisfactory")
    data = {"draft": OwnItems(participation).form, "saves": " ".join(saves_of(participation))}
    data |= {state: w.plain(f"receipt.{state}") for state in ("typed", "saved")}
    yield replace(notice, data=tuple(data.items())) if is_live else notice
    sent = {series.key[0] for series in participation.figures}
    missing = [
        ", ".join(filter(None, (measurand.title, level)))
        for measurand in participation.measurands
        for level in measurand.series_levels
        if (measurand.id, level) not in sent
    ]
    if missing and participation.receipts:
        yield Paragraph(w("receipt.missing", series=named_series(missing, w, most_named)))


def _being_looked_at(day: date, w: Wording) -> Notice:
    return Notice(w("receipt.looked_at", date=w.day(day)), "questionable")


def receipt_links(participation: Participation, w: Wording) -> list[tuple[str, Link]]:
    return (
        [(w.plain("receipt.link"), Link(OwnItems(participation).receipt))]
        if participation.receipts
        else []
    )


def receipt_page(participation: Participation, provider: Provider, w: Wording) -> Page:
    subtitle = task_subtitle(participation, w)
    contact = provider.email or provider.name or w.plain("provider")
    lead: list[Block] = [Paragraph(w("receipt.intro", address=contact))]
    if participation.plan.status == "open" and participation.measurands:
        lead.append(Links(((w("form.link"), Link(OwnItems(participation).form)),)))
    if participation.looked_at:
        lead.append(_being_looked_at(participation.looked_at, w))
    counted = {series.key: series for series in participation.figures}
    each = [_section(receipt, counted, w) for receipt in reversed(participation.receipts)]
    # One return that stands as it came says it all.
    if len(each) > 1 or any(
        series.corrected or series.withdrawn for series in participation.figures
    ):
        table = read_table(participation.figures, w, name="counting")
        each.insert(0, section("counting", w("receipt.counting"), table))
    sections = tuple(filter(None, each))
    return Page(
        OwnItems(participation).receipt,
        w.plain("receipt.title"),
        subtitle,
        tuple(lead),
        sections,
        subtitle,
    )


def _section(receipt: Receipt, counted: Mapping[CellKey, ReadSeries], w: Wording) -> Section | None:
    returned = receipt.of
    first = returned.first
    is_same_day = first.time.date() == returned.day
    facts = [
        Fact(
            w("receipt.kept"),
            f"{w.day(returned.day)}, {first.time:%H:%M} UTC" if is_same_day else "",
        ),
        Fact(w("receipt.file"), "" if returned.original else first.name),
        Fact("SHA-256", returned.sha256),
    ]
    remarks = {
        "receipt.transcribed": returned.original,
        "receipt.late": receipt.is_late,
        "return.after_publication": returned.after_publication,
    }
    return section(
        f"return-{returned.code}",
        w("receipt.heading", date=w.day(returned.day), code=returned.code),
        *(Notice(w(key)) for key, applies in remarks.items() if applies),
        read_table(receipt.series, w, counted),
        answer_facts(receipt.answers, w),
        Facts(tuple(fact for fact in facts if fact.value)),
    )


def _stands(sent: ReadSeries, now: ReadSeries | None) -> bool:
    """Tell whether all that was sent still counts, alone or merged with more."""
    if now is None or (now.withdrawn and not now.counting):
        return False
    U, U_now = ((series.cell.U, series.cell.relative_U, series.cell.k) for series in (sent, now))
    return set(sent.counting).issubset(now.counting) and (
        U_now == U or not sent.cell.states_uncertainty
    )


def read_table(
    series: Sequence[ReadSeries],
    w: Wording,
    counted: Mapping[CellKey, ReadSeries] | None = None,
    name: str = "receipt",
) -> Table | None:
    """Tabulate what was read. With `counted`, mark a series that no longer counts as it stands."""

    def mark(read: ReadSeries) -> str | None:
        is_changed = counted is not None and not _stands(read, counted.get(read.key))
        return "replaced" if not read.is_current else "changed" if is_changed else None

    def muted(text: Callable[[ReadSeries], Text]) -> Callable[[ReadSeries], Entry]:
        return lambda read: Entry(text(read), tone="muted" if mark(read) else "")

    def title(read: ReadSeries) -> Text:
        return (
            w(f"receipt.{mark(read)}", series=read_title(read)) if mark(read) else read_title(read)
        )

    def uncertainty(read: ReadSeries) -> Text:
        return stated_uncertainty(read.cell, w) if read.counting or not read.withdrawn else ""

    has_methods = any(read.cell.method for read in series)
    has_changes = any(read.corrected or read.withdrawn for read in series)
    columns = [
        ColumnOf(w("one_series"), muted(title), "prose"),
        ColumnOf(w("results"), muted(lambda read: _figures(read, w)), "prose"),
        ColumnOf("U", muted(uncertainty)),
        ColumnOf(w("method"), muted(lambda read: read.cell.method or ""), "prose", has_methods),
        ColumnOf(w("receipt.changes"), muted(lambda read: _changes(read, w)), "prose", has_changes),
    ]
    caption = w(f"receipt.caption.{name}")
    return table_of(name, caption, columns, series, sortable=False) if series else None
