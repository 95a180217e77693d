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
from ptsite.compose.report.outline import named_series
from ptsite.compose.report.series_tables import stated_uncertainty
from ptsite.language import numbers
from ptsite.language.wording import Wording
from ptsite.model.plan import Measurand
from ptsite.model.provider import Provider
from ptsite.model.results import Result
from ptsite.model.returns import Answer, CellKey, ReadSeries, Receipt
from ptsite.model.text import Text
from ptsite.model.views import Participation


def read_title(one: ReadSeries) -> str:
    return with_unit_of(", ".join(filter(None, (one.measurand.title, one.level))), one.measurand)


def with_unit_of(title: str, measurand: Measurand) -> str:
    return f"{title} [{unit}]" if (unit := numbers.unit_of(measurand)) else title


def figure_read(result: Result, w: Wording) -> str:
    """In the plan's unit. One that needed no conversion keeps its digits."""
    if result.magnitude is None:
        return result.sent or numbers.UNDEFINED
    digits = result.digits_as_sent
    return result.sign + (
        numbers.typeset(digits, w) if digits else numbers.shortest(result.magnitude, w)
    )


def as_read(one: ReadSeries, w: Wording) -> str:
    """Say what counts of it, and what the provider changed."""
    cell, counts = one.cell, bool(one.counting)
    stated = [f"U = {stated_uncertainty(cell, w)}"] * (cell.states_uncertainty and counts)
    method = [f"{w('method')}: {cell.method}"] if cell.method and counts else []
    said = "; ".join([_figures(one, w), *stated, *method])
    return f"{said} ({changes})" if (changes := _changes(one, w)) else said


def _figures(one: ReadSeries, w: Wording) -> str:
    """With a dash for a gap, so that each stands in its place."""
    shown = dict.fromkeys(one.cell.replicates, numbers.UNDEFINED)
    shown |= {result.replicate: figure_read(result, w) for result in one.counting}
    return "; ".join(shown[n] for n in sorted(shown)) if one.counting else numbers.UNDEFINED


def _changes(one: ReadSeries, w: Wording) -> str:
    sent = {result.replicate: figure_read(result, w) for result in one.cell.results if result.sent}
    said = []
    for number in sorted({*one.corrected, *one.withdrawn}):
        if number in sent:
            how = "withdrawn" if number in one.withdrawn else "corrected"
            said.append(w.plain(f"receipt.{how}", number=number, sent=sent[number]))
        elif number not in one.withdrawn:
            said.append(w.plain("receipt.added", number=number))
    return " ".join(said)


def answer_facts(answers: Sequence[Answer], w: Wording) -> Facts | None:
    def shown(one: Answer) -> str:
        try:
            return w.day(date.fromisoformat(one.text)) if one.question.kind == "date" else one.text
        except ValueError:
            return one.text

    return (
        Facts(tuple(Fact(answer.question.ask, shown(answer)) for answer in answers))
        if answers
        else None
    )


def saves_of(one: Participation) -> tuple[str, ...]:
    return tuple(time.isoformat(timespec="milliseconds") for time in one.saves)


def receipt_notice(one: Participation, w: Wording, is_live: bool = False) -> Iterator[Block]:
    """Say where its results stand. A live notice yields to what was typed in the tab."""
    notice = Notice(w("receipt.nothing"))
    if one.looked_at:
        notice = _being_looked_at(one.looked_at, w)
    elif one.receipts:
        latest = max(receipt.of.day for receipt in one.receipts)
        notice = Notice(w("receipt.received", date=w.day(latest)), "satisfactory")
    elif one.has_reported:
        notice = Notice(w("receipt.entered"), "satisfactory")
    data = {"draft": OwnItems(one).form, "saves": " ".join(saves_of(one))}
    data |= {state: w.plain(f"receipt.{state}") for state in ("typed", "saved")}
    yield replace(notice, data=tuple(data.items())) if is_live else notice
    sent = {series.key[0] for series in one.figures}
    missing = [
        ", ".join(filter(None, (measurand.title, level)))
        for measurand in one.measurands
        for level in measurand.levels or (None,)
        if (measurand.id, level) not in sent
    ]
    if missing and one.receipts:
        yield Paragraph(w("receipt.missing", series=named_series(missing, w)))


def _being_looked_at(day: date, w: Wording) -> Notice:
    return Notice(w("receipt.looked_at", date=w.day(day)), "questionable")


def receipt_links(one: Participation, w: Wording) -> list[tuple[str, Link]]:
    return [(w.plain("receipt.link"), Link(OwnItems(one).receipt))] if one.receipts else []


def receipt_page(one: Participation, provider: Provider, w: Wording) -> Page:
    subtitle = task_subtitle(one, w)
    contact = provider.email or provider.name or w.plain("provider")
    lead: list[Block] = [Paragraph(w("receipt.intro", address=contact))]
    if one.plan.status == "open" and one.measurands:
        lead.append(Links(((w("form.link"), Link(OwnItems(one).form)),)))
    if one.looked_at:
        lead.append(_being_looked_at(one.looked_at, w))
    counted = {series.key: series for series in one.figures}
    each = [_section(receipt, counted, w) for receipt in reversed(one.receipts)]
    # One return that stands as it came says it all.
    if len(each) > 1 or any(series.corrected or series.withdrawn for series in one.figures):
        table = read_table(one.figures, w, name="counting")
        each.insert(0, section("counting", w("receipt.counting"), table))
    sections = tuple(filter(None, each))
    return Page(
        OwnItems(one).receipt, w.plain("receipt.title"), subtitle, tuple(lead), sections, subtitle
    )


def _section(receipt: Receipt, counted: Mapping[CellKey, ReadSeries], w: Wording) -> Section | None:
    one = receipt.of
    first = one.first
    is_same_day = first.time.date() == one.day
    facts = [
        Fact(w("receipt.kept"), f"{w.day(one.day)}, {first.time:%H:%M} UTC" if is_same_day else ""),
        Fact(w("receipt.file"), "" if one.original else first.name),
        Fact("SHA-256", one.sha256),
    ]
    remarks = {
        "receipt.transcribed": one.original,
        "receipt.late": receipt.is_late,
        "return.after_publication": one.after_publication,
    }
    return section(
        f"return-{one.code}",
        w("receipt.heading", date=w.day(one.day), code=one.code),
        *(Notice(w(key)) for key, applies in remarks.items() if applies),
        read_table(receipt.series, w, counted),
        answer_facts(receipt.answers, w),
        Facts(tuple(fact for fact in facts if fact.value)),
    )


def _stands(sent: ReadSeries, now: ReadSeries | None) -> bool:
    """Whether all that it says counts, alone or merged with more."""
    if now is None or (now.withdrawn and not now.counting):
        return False
    U, U_now = ((one.cell.U, one.cell.relative_U, one.cell.k) for one in (sent, now))
    return set(sent.counting).issubset(now.counting) and (
        U_now == U or not sent.cell.states_uncertainty
    )


def read_table(
    series: Sequence[ReadSeries],
    w: Wording,
    counted: Mapping[CellKey, ReadSeries] | None = None,
    name: str = "receipt",
) -> Table | None:
    """With `counted`, a series that no longer counts as it stands is marked."""

    def mark(one: ReadSeries) -> str | None:
        is_changed = counted is not None and not _stands(one, counted.get(one.key))
        return "replaced" if not one.is_current else "changed" if is_changed else None

    def muted(text: Callable[[ReadSeries], Text]) -> Callable[[ReadSeries], Entry]:
        return lambda one: Entry(text(one), tone="muted" if mark(one) else "")

    def title(one: ReadSeries) -> Text:
        return w(f"receipt.{mark(one)}", series=read_title(one)) if mark(one) else read_title(one)

    def uncertainty(one: ReadSeries) -> Text:
        return stated_uncertainty(one.cell, w) if one.counting or not one.withdrawn else ""

    has_methods = any(one.cell.method for one in series)
    has_changes = any(one.corrected or one.withdrawn for one in series)
    columns = [
        ColumnOf(w("one_series"), muted(title), "prose"),
        ColumnOf(w("results"), muted(lambda one: _figures(one, w)), "prose"),
        ColumnOf("U", muted(uncertainty)),
        ColumnOf(w("method"), muted(lambda one: one.cell.method or ""), "prose", has_methods),
        ColumnOf(w("receipt.changes"), muted(lambda one: _changes(one, w)), "prose", has_changes),
    ]
    caption = w(f"receipt.caption.{name}")
    return table_of(name, caption, columns, series, sortable=False) if series else None
