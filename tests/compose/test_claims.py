"""Every sentence is a claim. Each kind is held against the Outcome, in every round that we have."""

import html
import re
from dataclasses import replace

import pytest

import ptsite
from ptsite.compose.own.pages import round_page
from ptsite.compose.paper import paper_report
from ptsite.compose.report.outline import outline
from ptsite.disclose.rounds import anonymous_report
from ptsite.language.wording import wording_for
from ptsite.model.views import Participation
from ptsite.render.web.addresses import OpenAddresses, SealedAddresses
from ptsite.render.web.html import render
from ptsite.render.web.pages import WebReport
from tests.support import REPOSITORY

W = wording_for()
# The acceptance cases are kept beside the repository.
FOLDERS = [
    *sorted((REPOSITORY.parent / "shared/cases").glob("*/*/round.yml")),
    *sorted((REPOSITORY / "tests/compatibility/release-1-wide").glob("rounds/*/round.yml")),
    *sorted((REPOSITORY.parent / "shared/ordered/schemes").glob("*/round.yml")),
    REPOSITORY / "rounds/zo-2026-1/round.yml",
    REPOSITORY / "rounds/zt-2026-1/round.yml",
]


def words(markup):
    text = re.sub(r"(?s)<script.*?</script>|</?su[bp]>", "", str(markup))
    text = re.sub(r"</(p|li|td|th|dd|h\d|text)>", "\n", text)
    return html.unescape(re.sub("<[^>]+>", " ", text)).replace("\xa0", " ")


def readable_outcomes():
    for plan in FOLDERS:
        try:
            found = ptsite.outcome(plan.parent, recompute=True)
        except ptsite.InputError:
            continue
        yield pytest.param(found, id=plan.parent.name)


class Said:
    def __init__(self, outcome):
        self.outcome = outcome
        self.report = anonymous_report(replace(outcome, plan=replace(outcome.plan, language="en")))
        pages = WebReport(self.report).content(self.report, OpenAddresses).pages
        self.overview = words(pages[""].html)
        self.series = [
            (result, words(pages[slug].html))
            for chapter in outline(self.report)
            for slug, result in chapter.series
        ]

    def own(self, id_):
        one = Participation(self.report.plan, 1, id_, report=self.report)
        page = round_page(one, self.report, id_, W)
        return words(render("own.html", page=page, to=SealedAddresses(), w=W))


@pytest.fixture(scope="module", params=list(readable_outcomes()))
def said(request):
    return Said(request.param)


def codes(result):
    return {note.code for note in result.notes}


def test_the_basis_names_the_method_that_gave_x(said):
    for result, page in said.series:
        method = result.assigned and result.assigned.method
        is_median = "median_assigned" in codes(result)
        by_category = result.assigned_category and result.assigned_category.method
        assert ("by Algorithm A of ISO 13528" in page) == (
            method == "algorithm_a" and not is_median
        )
        assert ("The median of" in page) == (is_median or "median" in (method, by_category))
        assert ("A reference value," in page) == (method == "reference")
        assert "1.25 s*/√p" not in page or result.assigned.u is not None


def test_two_groups_are_blamed_only_for_what_rests_on_them(said):
    advised = "\n".join(warning.remedy for warning in said.outcome.warnings)
    by_consensus = [
        "bimodal" in codes(result)
        and not result.groups
        and result.assigned.method not in ("reference", "experts")
        for result, _ in said.series
    ]
    assert ["may fit neither group" in page for _, page in said.series] == by_consensus
    assert ("Consider a reference value" in advised) == any(by_consensus)


def test_scores_and_their_rules_are_there_only_if_somebody_has_one(said):
    for result, page in said.series:
        is_scored = any(
            r.score(result.score) is not None or r.zeta is not None for r in result.participants
        )
        assert ("in size is satisfactory" in page) == is_scored
        assert ("(mean − X) /" in page) == is_scored
        assert result.assigned or "against the assigned value" not in page
        plots_z = result.score == "zeta" and any(row.z is not None for row in result.participants)
        assert ("the rating is by ζ" in page) == plots_z
    by_z = any(row.rating for one, _ in said.series if one.score == "z" for row in one.participants)
    assert ("A z-score is" in said.overview) == by_z


def test_what_was_left_out_is_named_for_what_it_is(said):
    states = {row.state for row in said.outcome.rows}
    assert ("outliers that the tests removed" in said.overview) == ("outlier" in states)
    assert ("results that the coordinator excluded" in said.overview) == ("excluded" in states)
    for result, page in said.series:
        assert all(decision.reason in said.overview for decision in result.decisions)
        removed = [row for row in result.participants if row.is_outlier]
        assert ("Removed from the statistics, and still scored" in page) == any(
            r.rating for r in removed
        )
        assert "No outlier was found" not in page or not removed
        assert "No outlier test was run" not in page or not result.tests


def test_the_procedure_has_the_steps_that_ran(said):
    sections = {one.anchor: one for one in paper_report(said.report, W).sections}
    text = (
        " ".join(map(str, sections["procedure"].blocks[0].items)) if "procedure" in sections else ""
    )
    ran = {test.test for result in said.outcome.results for test in result.tests}
    assert ("Cochran's test was applied" in text) == ("cochran" in ran)
    assert ("Grubbs' test was applied" in text) == ("grubbs_high" in ran)
    assert ("r = 2.8 s_r" in text) == any(r.precision.s_r is not None for r in said.outcome.results)
    assert ("Assigned values were" in text) == any(r.assigned for r in said.outcome.results)


def test_findings_have_one_line_for_each_participant_with_the_worst_first(said):
    named = re.findall(r"(?m)^\s*Participant (.+?)\. ", said.overview)
    actions = [sum(r.signal == "action" for r in said.outcome.rows if r.id == id_) for id_ in named]
    assert len(named) == len(set(named))
    assert actions == sorted(actions, reverse=True)
    assert {row.id for row in said.outcome.rows if row.is_signal} <= set(named)


def test_own_pages_tell_each_participant_its_own_news(said):
    everyone = dict.fromkeys(row.id for row in said.outcome.rows)
    for id_ in everyone:
        page, rows = said.own(id_), [row for row in said.outcome.rows if row.id == id_]
        signals = {row.signal for row in rows} - {"none"}
        assert ("Action needed" in page) == ("action" in signals)
        assert ("Warning: questionable" in page) == (signals == {"warning"})
        assert ("Satisfactory in" in page) == (any(row.rating for row in rows) and not signals)
        is_silent = {row.state for row in rows} == {"not_reported"}
        assert not is_silent or "We received no results" in page
        assert not signals or "What to check" in page or " may " in page
        assert not re.search(r"✓.*◆|! questionable.*◆", page)


def test_figures_are_fit_to_print(said):
    for page in (said.overview, *(page for _, page in said.series)):
        assert not re.search(r"\b(nan|None)\b(?! stated)|[-−]0[.,]0+\b(?![.,]?\d)|[a-z]\^\d", page)
        for rho, critical in re.findall(r"left is (\S+), above .* value of ([\d.]*\d)", page):
            assert float(rho) > float(critical)
