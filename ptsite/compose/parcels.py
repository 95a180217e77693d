"""What goes on a parcel, on its items, and into it. No label has both a name and an ID."""

from collections.abc import Sequence
from dataclasses import dataclass

from ptsite.compose.blocks import Block, Bullets, Facts, Paragraph
from ptsite.compose.own.task import items_table, task_facts
from ptsite.compose.report.plan import measurands_table
from ptsite.compose.report_and_certificate import Frame, frame_of
from ptsite.language.wording import Wording
from ptsite.model.provider import Provider
from ptsite.model.text import Text, joined
from ptsite.model.views import Participation


@dataclass(frozen=True)
class Parcel:
    number: int
    """The number by which the packer matches the labels."""
    name: str
    address: str
    participation: Participation
    """The participation, with only the items that the parcel holds."""


@dataclass(frozen=True)
class Label:
    above: Text
    main: Text
    below: Text


@dataclass(frozen=True)
class Labels:
    frame: Frame
    labels: tuple[Label, ...]


@dataclass(frozen=True)
class Letter:
    frame: Frame
    name: str
    address: str
    blocks: tuple[Block, ...]


def address_labels(parcels: Sequence[Parcel], provider: Provider, w: Wording) -> Labels:
    labels = (
        Label(_parcel(parcel, w), parcel.name, _in_lines(parcel.address)) for parcel in parcels
    )
    return Labels(_frame(parcels[-1], provider, w), tuple(labels))


def item_labels(parcels: Sequence[Parcel], provider: Provider, w: Wording) -> Labels:
    labels = (
        Label(_parcel(parcel, w), item.item, item.material)
        for parcel in parcels
        for item in parcel.participation.items
    )
    return Labels(_frame(parcels[-1], provider, w), tuple(labels))


def letter(parcel: Parcel, provider: Provider, w: Wording) -> Letter:
    """Compose the letter for a parcel. It has no link, since anybody may open a parcel."""
    participation = parcel.participation
    to = provider.email or provider.address or provider.name or w.plain("provider")
    blocks = (
        Paragraph(w("letter.opening")),
        Facts(task_facts(participation, w)),
        items_table(participation, w),
        measurands_table(participation.measurands, w),
        Bullets(
            tuple(w(f"letter.{key}", address=to) for key in ("inspect", "routine", "send", "id"))
        ),
        Paragraph(joined(", ", [participation.plan.coordinator, provider.name])),
    )
    return Letter(
        _frame(parcel, provider, w),
        parcel.name,
        _in_lines(parcel.address),
        tuple(filter(None, blocks)),
    )


def _parcel(parcel: Parcel, w: Wording) -> Text:
    return w("letter.parcel", code=parcel.participation.plan.code, number=parcel.number)


def _in_lines(address: str) -> str:
    return address.replace(", ", "\n")


def _frame(parcel: Parcel, provider: Provider, w: Wording) -> Frame:
    participation = parcel.participation
    return frame_of(
        provider,
        participation.plan,
        _parcel(parcel, w),
        max(item.day for item in participation.items),
        w,
    )
