"""The form's page, with all that its scripts need to know."""

from ptsite.compose.own.form import ResultsForm
from ptsite.language.headings import DASHES, GAPS, headings
from ptsite.language.wording import Wording
from ptsite.model.results import PLAUSIBLE_COVERAGE
from ptsite.model.returns import FORM_HEADINGS
from ptsite.render.web.addresses import SealedAddresses
from ptsite.render.web.html import render


def vocabulary() -> dict[str, str | list[str]]:
    """The words that may stand for a result."""
    lists = ("below_limit", "below", "not_detected", "not_detected_or_determined")
    words = {name: list(headings(name)) for name in lists}
    return {"gaps": sorted(GAPS), "dashes": DASHES.pattern, **words}


def form_html(form: ResultsForm, laboratory: str, w: Wording) -> str:
    settings = {
        "folder": form.folder,
        "participant": form.participant,
        "file": form.file,
        "lastHeadings": FORM_HEADINGS,
        "draft": form.draft,
        "saves": form.saves,
        "start": [one.start for one in form.series],
        "sources": [one.sources for one in form.series],
        "answers": {one.question.heading: one.start for one in form.questions},
        "mark": w.decimal_mark,
        "coverage": PLAUSIBLE_COVERAGE,
        "vocabulary": vocabulary(),
        "words": w.unfilled_under("form.say."),
    }
    return render(
        "form.html",
        form=form,
        page=form.page,
        laboratory=laboratory,
        settings=settings,
        to=SealedAddresses(),
        w=w,
    )
