"""What was read from a laboratory's returns, and when."""

from collections.abc import Iterator, Sequence
from datetime import date

from ptsite.compose.blocks import (
    Block,
    Column,
    Entry,
    Fact,
    Facts,
    Link,
    Links,
    Notice,
    Page,
    Paragraph,
    Row,
    Section,
    Table,
    section,
)
from ptsite.compose.own.names import OwnItems, task_subtitle
from ptsite.compose.report.outline import named_series
from ptsite.compose.report.series_tables import stated_uncertainty
from ptsite.language import numbers
from ptsite.language.wording import Wording
from ptsite.model.plan import Measurand
from ptsite.model.provider import Provider
from ptsite.model.results import LIMIT_SIGNS, Cell, Result
from ptsite.model.returns import Answer, ReadSeries, Receipt
from ptsite.model.views import Participation


def read_title(one: ReadSeries) -> str:
    return with_unit_of(", ".join(filter(None, (one.measurand.title, one.level))), one.measurand)


def with_unit_of(title: str, measurand: Measurand) -> str:
    return f"{title} [{unit}]" if (unit := numbers.unit_of(measurand)) else title


def figure_read(result: Result, w: Wording) -> str:
    """In the plan's unit. One that needed no conversion keeps its digits."""
    if result.magnitude is None:
        return result.sent or numbers.UNDEFINED
    sign = result.sent[0] if result.sent.startswith(LIMIT_SIGNS) else ""
    digits = result.sent.removeprefix(sign)
    is_as_sent = float(digits) == result.magnitude
    return sign + (
        numbers.typeset(digits, w) if is_as_sent else numbers.shortest(result.magnitude, w)
    )


def as_read(cell: Cell, w: Wording) -> str:
    stated = [f"U = {stated_uncertainty(cell, w)}"] * cell.states_uncertainty
    method = [f"{w('method')}: {cell.method}"] * bool(cell.method)
    return "; ".join([_figures(cell, w), *stated, *method])


def _figures(cell: Cell, w: Wording) -> str:
    return "; ".join(figure_read(result, w) for result in cell.results)


def answer_facts(answers: Sequence[Answer], w: Wording) -> Facts | None:
    def shown(one: Answer) -> str:
        try:
            return w.day(date.fromisoformat(one.text)) if one.question.kind == "date" else one.text
        except ValueError:
            return one.text

    return Facts(tuple(Fact(one.question.ask, shown(one)) for one in answers)) if answers else None


def receipt_notice(one: Participation, w: Wording) -> Iterator[Block]:
    """While the round is under way."""
    if one.receipts:
        latest = max(receipt.of.day for receipt in one.receipts)
        yield Notice(w("receipt.received", date=w.day(latest)), "satisfactory")
        sent = {series.key[0] for receipt in one.receipts for series in receipt.series}
        missing = [
            ", ".join(filter(None, (measurand.title, level)))
            for measurand in one.measurands
            for level in measurand.levels or (None,)
            if (measurand.id, level) not in sent
        ]
        if missing:
            yield Paragraph(w("receipt.missing", series=named_series(missing, w)))


def receipt_links(one: Participation, w: Wording) -> list[tuple[str, Link]]:
    return [(w.plain("receipt.link"), Link(OwnItems(one).receipt))] * bool(one.receipts)


def receipt_page(one: Participation, provider: Provider, w: Wording) -> Page:
    subtitle = task_subtitle(one, w)
    contact = provider.email or provider.name or w.plain("provider")
    lead: list[Block] = [Paragraph(w("receipt.intro", address=contact))]
    if one.plan.status == "open" and one.measurands:
        lead.append(Links(((w("form.link"), Link(OwnItems(one).form)),)))
    sections = tuple(filter(None, (_section(receipt, w) for receipt in reversed(one.receipts))))
    return Page(
        OwnItems(one).receipt, w.plain("receipt.title"), subtitle, tuple(lead), sections, subtitle
    )


def _section(receipt: Receipt, w: Wording) -> Section | None:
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
        read_table(receipt.series, w),
        answer_facts(receipt.answers, w),
        Facts(tuple(fact for fact in facts if fact.value)),
    )


def read_table(series: Sequence[ReadSeries], w: Wording) -> Table | None:
    def row(one: ReadSeries) -> Row:
        texts = [
            read_title(one) if one.is_current else w("receipt.replaced", series=read_title(one)),
            _figures(one.cell, w),
            stated_uncertainty(one.cell, w),
            *[one.cell.method or ""] * has_methods,
        ]
        return Row(tuple(Entry(text, tone="" if one.is_current else "muted") for text in texts))

    has_methods = any(one.cell.method for one in series)
    headings = [w("one_series"), w("results"), "U", *[w("method")] * has_methods]
    columns = tuple(Column(text, "text" if text == "U" else "prose") for text in headings)
    rows = tuple(map(row, series))
    return Table("receipt", w("receipt.caption"), columns, rows, sortable=False) if rows else None
