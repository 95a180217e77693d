"""The private page, and the items that are sealed for it, such as the form."""

from collections.abc import Mapping, Sequence
from typing import Any

from markupsafe import Markup

from ptsite.compose.blocks import Page
from ptsite.compose.own.evidence import signals_sheet
from ptsite.compose.own.form import ResultsForm, results_form
from ptsite.compose.own.history import SchemeHistory, history_page, scheme_page
from ptsite.compose.own.home import home_page
from ptsite.compose.own.names import HISTORY_PAGE, OwnItems
from ptsite.compose.own.receipts import receipt_page
from ptsite.compose.own.round_page import round_page
from ptsite.compose.own.rounds import OwnRound, worst_of_each_round_first
from ptsite.compose.own.task_page import task_page
from ptsite.compose.own.verdict import own_series
from ptsite.language.headings import DASHES, GAPS, headings
from ptsite.language.wording import Wording, site_words, wording_for
from ptsite.model.provider import Provider
from ptsite.model.results import PLAUSIBLE_COVERAGE
from ptsite.model.returns import FORM_HEADINGS
from ptsite.model.views import LaboratoryView, Participation
from ptsite.render.json_text import json_bytes
from ptsite.render.tables.downloads import own_csv
from ptsite.render.tables.record_sheet import record_sheet
from ptsite.render.web.addresses import SealedAddresses, lessons_in
from ptsite.render.web.assets import PRIVATE_SCRIPTS, STATIC
from ptsite.render.web.html import render
from ptsite.render.web.pages import Fragment, RoundContent


def vocabulary() -> dict[str, str | list[str]]:
    """Return the words that may stand for a result."""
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
        "start": [series.start for series in form.series],
        "sources": [series.sources for series in form.series],
        "answers": {question.question.heading: question.start for question in form.questions},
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


INDEX_ITEM = "index"
_PROBLEMS = (
    "no_link",
    "lapsed",
    "cut_off",
    "unknown",
    "damaged",
    "newer",
    "offline",
    "insecure",
    "old_browser",
    "no_page",
)


def private_page(provider: Provider) -> Fragment:
    w = wording_for(provider.language)
    html = render(
        "private.html",
        w=w,
        problems=_PROBLEMS,
        scripts=PRIVATE_SCRIPTS,
        site_words=site_words(),
        provider=provider,
    )
    return Fragment(w.plain("own.title"), html)


def private_head() -> str:
    return str(render("private-head.html"))


def missing_head() -> str:
    """Return the head of the page for a missing address.

    A mail gateway leads there by turning # into %23. The script is inside the page, so that it runs
    first. It has no comments, which the leak check reads.
    """
    script = (STATIC / "mend-link.js").read_text(encoding="utf-8")
    return str(render("missing-head.html", script=Markup(script)))


def report_items(content: RoundContent) -> dict[str, bytes]:
    pages = {slug: json_bytes(vars(fragment)) for slug, fragment in content.pages.items()}
    return pages | dict(content.files)


def participation_items(
    participation: Participation,
    name: str,
    provider: Provider,
    certificate: bytes | None,
    check_code: str,
) -> dict[str, bytes]:
    names, w = OwnItems(participation), wording_for(participation.plan.language)
    items: dict[str, bytes] = {}
    if participation.id and participation.plan.status == "open" and participation.measurands:
        items[names.sheet] = record_sheet(
            participation.plan,
            participation.id,
            participation.measurands,
            provider,
            participation.due,
            check_code,
        )
        form = results_form(participation, provider, w)
        items[names.form] = json_bytes({"title": form.page.title, "html": form_html(form, name, w)})
    if OwnRound(participation).is_under_way:
        items[names.page] = json_bytes(
            _own(task_page(participation, provider, w), name, w, provider)
        )
    if participation.receipts:
        items[names.receipt] = json_bytes(
            _own(receipt_page(participation, provider, w), name, w, provider)
        )
    if participation.id and participation.report:
        items[names.page] = json_bytes(
            _own(
                round_page(participation, participation.report, participation.id, w),
                name,
                w,
                provider,
            )
        )
        items[names.data] = own_csv(own_series(participation.report, participation.id))
    if certificate:
        items[names.certificate] = certificate
    return items


def history_items(history: SchemeHistory, view: LaboratoryView) -> dict[str, bytes]:
    w = wording_for(view.provider.language)
    return {
        history.page: json_bytes(_own(scheme_page(history, view, w), view.name, w, view.provider))
    }


def signals_items(
    participation: Participation, earlier: Sequence[Participation], view: LaboratoryView
) -> dict[str, bytes]:
    w = wording_for(participation.plan.language)
    page = signals_sheet(participation, earlier, view, w)
    return {page.slug: json_bytes(_own(page, view.name, w, view.provider))} if page else {}


def index_items(
    view: LaboratoryView, histories: Sequence[SchemeHistory], round_keys: Mapping[str, bytes]
) -> dict[str, bytes]:
    """Return the history, and the index. With the first page in it, a verdict takes one request."""
    w = wording_for(view.provider.language)
    ids: dict[str, list[str]] = {}
    for own in worst_of_each_round_first(
        [OwnRound(participation) for participation in view.participations if participation.report]
    ):
        ids.setdefault(own.plan.folder, []).extend(filter(None, [own.participation.id]))
    rounds = {folder: {"key": round_keys[folder].hex(), "ids": own} for folder, own in ids.items()}
    home, history = (
        _own(page, view.name, w, view.provider)
        for page in (home_page(view, w), history_page(view, histories, w))
    )
    return {INDEX_ITEM: json_bytes(home | {"rounds": rounds}), HISTORY_PAGE: json_bytes(history)}


def _own(page: Page, name: str, w: Wording, provider: Provider) -> dict[str, Any]:
    to = SealedAddresses(lessons=lessons_in(w.language, provider))
    return {"title": page.title, "html": render("own.html", page=page, laboratory=name, to=to, w=w)}
