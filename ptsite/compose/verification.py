"""What somebody who holds a certificate is told of it."""

from collections.abc import Sequence
from dataclasses import dataclass
from datetime import date

from ptsite.compose.blocks import Bullets, Fact, Facts, Notice, Page, Paragraph, section
from ptsite.compose.report_and_certificate import Certificate
from ptsite.language.wording import Wording
from ptsite.model.text import Text, joined


@dataclass(frozen=True)
class Validity:
    replaced_by: Sequence[tuple[str, date]]
    """The number and date of each later certificate in its line."""
    is_lapsed: bool
    """Whether that line ended before the report's latest revision."""

    @property
    def is_current(self) -> bool:
        return not (self.replaced_by or self.is_lapsed)


def validity_text(validity: Validity, w: Wording) -> Text:
    later = [(number, w.day(day)) for number, day in validity.replaced_by]
    said = [w("verify.current")] if validity.is_current else []
    said += [w("verify.replaced", number=number, date=day) for number, day in later[:1]]
    if validity.is_lapsed:
        said.append(w("verify.lapsed"))
    elif later[1:]:
        said.append(w("verify.latest", number=later[-1][0], date=later[-1][1]))
    return joined(" ", said)


def verification_page(stated: Certificate, validity: Validity, w: Wording) -> Page:
    """Build the page that checks a certificate.

    It gives no reason for a replacement: that is the laboratory's own affair.
    """
    frame = stated.frame
    facts = (
        Fact(w("pdf.laboratory"), joined(", ", [stated.name, stated.address])),
        Fact(w("verify.round"), joined(" · ", [frame.title, stated.round])),
        Fact(w("verify.issuer"), frame.provider),
    )
    lead = (
        Notice(
            validity_text(validity, w),
            "satisfactory" if validity.is_current else "unsatisfactory",
            True,
        ),
        Paragraph(joined(" ", [w("verify.compare"), frame.mark])),
        Facts(facts),
        *stated.facts,
        Paragraph(w("pdf.no_claim")),
    )
    sections = (
        section("certified", w("verify.tests"), Bullets(stated.tests)),
        section("annex", w("pdf.annex"), *stated.annex),
    )
    return Page(
        "",
        w.plain("pdf.certificate"),
        frame.number,
        lead,
        tuple(filter(None, sections)),
        frame.number,
    )
