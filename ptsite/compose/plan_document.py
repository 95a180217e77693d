"""The plan as a controlled document. It has no expert's ID, and no hint at the answer."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from ptsite.compose.blocks import (
    Block,
    Bullets,
    Fact,
    Facts,
    Heading,
    Paragraph,
    Prose,
    section,
)
from ptsite.compose.paper import PaperReport, frame_of, stated_facts
from ptsite.compose.plan_procedure import procedure_blocks
from ptsite.compose.report.plan import milestone_name, numbers_of_participants, replicates_of
from ptsite.compose.report.revisions import revision_sentence, signed, void_sentence
from ptsite.language.numbers import unit_of
from ptsite.language.wording import Wording
from ptsite.model.issue import Revision, SignOff
from ptsite.model.plan import Measurand, Plan
from ptsite.model.provider import Provider
from ptsite.model.round import Statements
from ptsite.model.settings import Series
from ptsite.model.text import Text, joined

_OBLIGATIONS = ("routine", "instructions", "uncertainty", "alone", "safety", "deadline")


@dataclass(frozen=True, kw_only=True)
class Announcement:
    plan: Plan
    series: Sequence[Series]
    provider: Provider
    statements: Statements
    checked: SignOff | None
    approved: SignOff | None
    revisions: Sequence[Revision]
    """This one, after the one that it replaces."""
    preview: bool


def plan_document(one: Announcement, w: Wording) -> PaperReport:
    plan, provider, words, revision = one.plan, one.provider, one.statements, one.revisions[-1]
    number = w("plan.number", code=plan.code, number=revision.number)
    cover = {
        "scheme": plan.scheme,
        "report_status": revision_sentence(one.revisions, w)
        if revision.reason
        else joined(
            " ", [w("plan.issued", date=w.day(revision.day)), void_sentence(one.revisions, w)]
        ),
        "plan.prepared_by": plan.coordinator or w("none_stated"),
        "plan.checked_by": signed(one.checked, w) or w("none_stated"),
        "approved_by": signed(one.approved, w) or w("none_stated"),
    }
    dates = tuple(Fact(milestone_name(m.name, w), w.period(m.start, m.end)) for m in plan.schedule)
    to = provider.email or provider.address or provider.name or w.plain("provider")
    parts: dict[str, Sequence[Block | None]] = {
        "purpose": [Paragraph(w("plan.purpose.text")), Prose(plan.prose) if plan.prose else None],
        "dates": [Facts(dates) if dates else None],
        "joining": _said(
            w("plan.joining.who"),
            plan.how_to_join or w("apply.to", address=to),
            joined(
                " ",
                [
                    f"{w('participants')}: {numbers_of_participants(plan, w)}.",
                    w("plan.joining.too_few"),
                ],
            ),
        ),
        "measurands": list(_measurands(plan, w)),
        "items": [
            *_said(words.items, w("plan.items.criteria")),
            stated_facts({"subcontracted": words.subcontracted or w("none_stated")}, w),
        ],
        "obligations": [
            Bullets(tuple(w(f"plan.obligation.{key}", address=to) for key in _OBLIGATIONS))
        ],
        "procedure": [
            *procedure_blocks(one.series, w),
            stated_facts({"traceability": words.traceability}, w) if words.traceability else None,
        ],
        "reports": _said(
            w("plan.reports.report"),
            w(f"plan.reports.{plan.visibility}"),
            w("plan.reports.certificate"),
        ),
        "confidentiality": _said(w("plan.confidentiality.ids"), w("plan.confidentiality.waiver")),
        "appeals": _said(words.appeals or provider.appeals or w("own.appeal_to", email=to)),
        "references": [Bullets(tuple(_references(one, w)))],
    }
    sections = (section(name, w(f"plan.{name}"), *blocks) for name, blocks in parts.items())
    return PaperReport(
        frame=frame_of(provider, plan, number, revision.day, w, one.preview),
        kind=w("plan.kind"),
        cover=stated_facts(cover, w),
        sections=tuple(filter(None, sections)),
        chapters=(),
    )


def _said(*texts: Text | None) -> list[Block]:
    return [Paragraph(text) for text in texts if text]


def _measurands(plan: Plan, w: Wording) -> Iterator[Block]:
    for one in plan.measurands:
        part = one.part and w("part_named", part=one.part)
        yield Heading(joined(": ", [part, one.title]), one.id)
        yield stated_facts(_details(one), w)


def _details(one: Measurand) -> dict[str, Text | None]:
    return {
        "standard": one.standard,
        "code": one.id,
        "unit": unit_of(one),
        f"categories.{one.kind}": "; ".join(one.categories),
        "methods": "; ".join(one.methods),
        "specification": one.specification,
        "item": one.item,
        "quantity": one.quantity,
        "pieces": str(one.pieces or ""),
        "levels": "; ".join(one.levels),
        "replicates": replicates_of(one),
        "instructions": one.instructions,
    }


def _references(one: Announcement, w: Wording) -> Iterator[Text]:
    yield w("plan.references.sheet")
    if url := one.provider.url:
        yield w("plan.references.site", url=f"{url}rounds/{one.plan.folder}/")
        yield w("plan.references.methods", url=f"{url}methods/")
    yield from (w(f"plan.references.{name}") for name in ("17043", "13528", "5725"))
    if standards := list(dict.fromkeys(m.standard for m in one.plan.measurands if m.standard)):
        yield w("plan.references.standards", standards="; ".join(standards))
