"""The form on which a participant types its results."""

from collections.abc import Iterable, Mapping
from dataclasses import dataclass
from urllib.parse import quote

from ptsite.compose.blocks import Facts, Links, Page, Paragraph
from ptsite.compose.own.names import OwnItems, round_title, task_subtitle
from ptsite.compose.own.receipts import receipt_links, receipt_notice, saves_of
from ptsite.compose.own.task import items_table, plan_link, sending_facts
from ptsite.language import numbers
from ptsite.language.wording import Wording
from ptsite.model.plan import Measurand, Question
from ptsite.model.provider import Provider
from ptsite.model.results import DEFAULT_COVERAGE
from ptsite.model.returns import ReadSeries
from ptsite.model.settings import SeriesKey
from ptsite.model.text import Text, joined
from ptsite.model.views import Participation


@dataclass(frozen=True)
class FormSeries:
    measurand: Measurand
    level: str
    title: str
    unit: str
    """The unit as it is typeset; empty for categories."""
    about: Text
    """The measurand's description, which is shown once, above its first level."""
    start: dict[str, str]
    """The figures that count, by column."""
    sources: str
    """The codes of the returns that those figures come from."""


@dataclass(frozen=True)
class FormQuestion:
    question: Question
    period: tuple[str, str] | None
    outside: Text
    """What is said of a date outside that period."""
    start: str


@dataclass(frozen=True, kw_only=True)
class ResultsForm:
    page: Page
    folder: str
    participant: str
    series: tuple[FormSeries, ...]
    questions: tuple[FormQuestion, ...]
    draft: str
    saves: tuple[str, ...]
    file: str
    """The name of the saved file, without the time of saving."""
    send: Text
    mailto: str | None


def results_form(participation: Participation, provider: Provider, w: Wording) -> ResultsForm:
    names, subtitle = OwnItems(participation), task_subtitle(participation, w)
    file = names.file("form.csv").rpartition("/")[2]
    lead = (
        *(
            receipt_notice(participation, w)
            if participation.receipts or participation.looked_at
            else ()
        ),
        Paragraph(w("form.again")) if participation.receipts else None,
        Links(tuple(receipt_links(participation, w))) if participation.receipts else None,
        Facts(sending_facts(participation, provider, w)),
        items_table(participation, w),
        plan_link(participation, w),
    )
    address = provider.email or provider.name or w("provider")
    counted = {read.key[0]: read for read in participation.figures}
    due = w("sheet.due", date=w.day(participation.due)) if participation.due else None
    return ResultsForm(
        page=Page(
            names.form, w.plain("form.title"), subtitle, tuple(filter(None, lead)), (), subtitle
        ),
        folder=participation.plan.folder,
        participant=participation.id or "",
        series=form_series(participation.measurands, counted, w),
        questions=tuple(
            _question(q, participation, w)
            for q in participation.plan.questions_about(participation.measurands)
        ),
        draft=names.form,
        saves=saves_of(participation),
        file=file,
        send=joined(" ", [w("form.send", file=file, address=address), due]),
        mailto=_mailto(participation, provider.email, file, w) if provider.email else None,
    )


def form_series(
    measurands: Iterable[Measurand], counted: Mapping[SeriesKey, ReadSeries], w: Wording
) -> tuple[FormSeries, ...]:
    """Return the form's rows, which start with the `counted` figures."""
    return tuple(
        _series(measurand, level, counted.get((measurand.id, level or None)), w)
        for measurand in measurands
        for level in measurand.levels or ("",)
    )


def _series(measurand: Measurand, level: str, counted: ReadSeries | None, w: Wording) -> FormSeries:
    part = measurand.part and w("part_named", part=measurand.part)
    named = joined(" · ", [part, measurand.standard, measurand.item])
    is_first = level in ("", *measurand.levels[:1])
    return FormSeries(
        measurand=measurand,
        level=level,
        title=", ".join(filter(None, (measurand.title, level))),
        unit=numbers.unit_of(measurand),
        about=joined("\n", [named, measurand.instructions]) if is_first else "",
        start=_as_typed(counted, w) if counted else {},
        sources=" ".join(counted.sources) if counted else "",
    )


def _as_typed(counted: ReadSeries, w: Wording) -> dict[str, str]:
    def local(number: str | float) -> str:
        return (number if isinstance(number, str) else f"{number:.12g}").replace(
            ".", w.decimal_mark
        )

    cell, typed = counted.cell, {}
    for result in counted.counting:
        figure = result.sent
        if result.magnitude is not None:
            figure = result.sign + local(result.digits_as_sent or result.magnitude)
        typed[f"value {result.replicate}"] = figure
    if typed and cell.states_uncertainty:
        relative = f"{local(100 * (cell.relative_U or 0))} % rel"
        typed["U"] = relative if cell.U is None else local(cell.U)
        typed["k"] = "" if cell.k == DEFAULT_COVERAGE else local(cell.k)
    return typed | {"method": cell.method or ""} if typed else {}


def _question(question: Question, participation: Participation, w: Wording) -> FormQuestion:
    answered = next(
        (answer.text for answer in participation.answers if answer.question == question), ""
    )
    if (period := participation.plan.period_for(question)) is None:
        return FormQuestion(question, None, "", answered)
    start, end = period
    said = w("form.too_early", date=w.day(start))
    if end != end.max:
        said = w("form.outside", period=w.period(start, end))
    return FormQuestion(question, (str(start), str(end)), said, answered)


def _mailto(participation: Participation, address: str, file: str, w: Wording) -> str:
    subject = w.plain("form.mail.subject", code=participation.plan.code)
    body = w.plain("form.mail.body", round=round_title(participation), file=file)
    return f"mailto:{quote(address, safe='@,')}?subject={quote(subject)}&body={quote(body)}"
