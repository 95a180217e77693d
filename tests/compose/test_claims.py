"""Every sentence is a claim. Each kind is held against the Outcome, in every round that we have."""

import csv
import html
import io
import re
from dataclasses import replace

import pytest

from ptsite.compose.blocks import Figures
from ptsite.compose.own.round_page import round_page
from ptsite.compose.own.verdict import own_series
from ptsite.compose.report.outline import outline, table_name
from ptsite.compose.report.overview import report_pages
from ptsite.compose.report_and_certificate import paper_report
from ptsite.disclose.rounds import anonymous_report
from ptsite.language.wording import wording_for
from ptsite.model.doubts import still_open
from ptsite.model.views import Participation
from ptsite.render.tables.downloads import own_csv
from ptsite.render.web.addresses import OpenAddresses, SealedAddresses
from ptsite.render.web.html import render
from ptsite.render.web.pages import WebReport
from tests.outcomes import OUTCOMES

W = wording_for()
BOUNDED = {"sigma_at_minimum", "sigma_at_maximum"}
CAUSES = [
    "This may be a systematic error",
    "A digit or the decimal mark may have slipped",
    "You may have reported in another unit",
    "may have been swapped",
    "Your repeatability may be poorer",
    "Your uncertainty may be too",
]


def words(markup):
    text = re.sub(r"(?s)<script.*?</script>|</?su[bp]>", "", str(markup))
    text = re.sub(r"</(p|li|td|th|dd|h\d|text)>", "\n", text)
    return html.unescape(re.sub("<[^>]+>", " ", text)).replace("\xa0", " ")


def own_words(report, id_):
    page = round_page(Participation(report.plan, 1, id_, report=report), report, id_, W)
    return words(render("own.html", page=page, laboratory="Ours", to=SealedAddresses(), w=W))


def figures_on(page, name):
    blocks = (block for part in page.sections for block in part.blocks)
    figures = (x for block in blocks if isinstance(block, Figures) for x in block.figures)
    return [figure for figure in figures if figure.name == name]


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
        return own_words(self.report, id_)

    def figures(self, name):
        """Yield each series that has a chart of this name, with that chart."""
        pages = {page.slug: page for page in report_pages(self.report, W)}
        for slug, result in (one for chapter in outline(self.report) for one in chapter.series):
            yield from ((result, figure) for figure in figures_on(pages[slug], name))


@pytest.fixture(scope="module", params=OUTCOMES)
def said(request):
    """With every doubt confirmed."""
    return Said(replace(request.param, doubts=()))


@pytest.fixture(
    scope="module", params=[one for one in OUTCOMES if still_open(one.values[0].doubts)]
)
def in_doubt(request):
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
    by_consensus = [
        "bimodal" in codes(result)
        and not result.groups
        and result.assigned.method not in ("reference", "experts")
        for result, _ in said.series
    ]
    assert ["may fit neither group" in page for _, page in said.series] == by_consensus
    advised = "\n".join(warning.remedy for warning in said.outcome.warnings)
    assert "Look for two methods" in advised or not any(by_consensus)
    assert "Consider a reference value" not in advised or any(by_consensus)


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


def test_no_outlier_is_said_only_of_a_page_that_shows_none(said):
    for result, page in said.series:
        tests = [test for one in (result, *result.groups) for test in one.tests]
        is_found = any(test.verdict == "outlier" for test in tests)
        assert "No outlier was found" not in page or not is_found


def test_a_kept_outlier_is_not_called_a_signal(said):
    assert "every unsatisfactory rating and outlier" not in said.overview
    rated = {row.id for row in said.outcome.rows if row.is_judged}
    signalled = {row.id for row in said.outcome.rows if row.is_signal}
    counted = re.findall(r"(\d+) of the (\d+) participants that were rated", said.overview)
    has_ratings = any(row.rating for row in said.outcome.rows)
    assert counted == (
        [(str(len(signalled)), str(len(rated)))] if signalled and has_ratings else []
    )


def test_mandels_bars_are_those_that_the_caption_promises(said):
    entered = {row.id for row in said.outcome.rows if row.h is not None}
    for figure in figures_on(next(iter(report_pages(said.report, W))), "mandel-h"):
        marks = (m for _, chart in figure.views for trace in chart.traces for m in trace.marks)
        assert {mark.participant for mark in marks} == entered
    assert "Each participant has a bar" not in said.overview


def test_nobody_is_held_against_an_x_that_scores_nobody(said):
    for result, figure in said.figures("means-U"):
        if "misses X" in f"{figure.caption} {figure.note}":
            assert any(row.rating for row in result.own_rows)


def test_lines_part_the_ratings_and_sigma_is_listed_only_where_it_counts(said):
    for name in ("means", "means-s"):
        for result, figure in said.figures(name):
            limits = figure.views[0][1].limits
            lines = [y for x in limits if x.name and "X ± 3" in str(x.name) for y in x.segments]
            assert not lines or result.score == "z"
            ends = [segment[1] for x in limits if x.colour == "action" for segment in x.segments]
            marks = {m.participant: m.y for t in figure.views[0][1].traces for m in t.marks}
            for row in (row for row in result.own_rows if ends and row.rating and row.id in marks):
                inside = min(marks[row.id] - min(ends), max(ends) - marks[row.id])
                # The rating follows the score as it is rounded.
                slack = (max(ends) - min(ends)) / 1000
                assert inside < slack if row.rating == "unsatisfactory" else inside > -slack
    for result, page in said.series:
        is_needed = result.series.settings.rate_limits or result.homogeneity
        assert result.score != "P_A" or is_needed or "σpt" not in page.partition("Explained in")[0]
        assert result.series.scale.is_linear or not re.search(r"% of the assigned value[.,]", page)


def test_nothing_points_to_notes_or_experts_that_are_not_there(said):
    assert "notes say why" not in said.overview
    for result, page in said.series:
        assert "notes say why" not in page or result.notes
        assert not re.search(r"robust mean, .* expert participants [^\s,]+, with", page)


def test_the_procedure_has_the_steps_that_ran(said):
    sections = {one.anchor: one for one in paper_report(said.report, W).sections}
    text = (
        " ".join(map(str, sections["procedure"].blocks[0].items)) if "procedure" in sections else ""
    )
    ran = {test.test for result in said.outcome.results for test in result.tests}
    assert ("Cochran's test was applied" in text) == ("cochran" in ran)
    assert ("Grubbs' test was applied" in text) == ("grubbs_high" in ran)
    assert ("held against Hampel's mean" in text) == ("robust_distance" in ran)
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
        # Each signal has a next step, and names a cause or says that none is plain.
        count = sum(row.is_signal for row in rows)
        assert page.count("Likely cause") == page.count("Next step") == count
        assert not signals or any(cause in page for cause in ("No plain pattern", *CAUSES))
        is_due = any(row.took_part for row in rows) and not said.report.revisions
        assert ("Your certificate will follow" in page) == is_due
        is_spared = any(row.is_outlier and row.signal != "action" for row in rows)
        assert bool(re.search(r"✓.*◆|! questionable.*◆", page)) == is_spared
        assert ("follows the rating alone" in page) == is_spared


def test_the_satisfactory_range_parts_the_satisfactory_means_from_the_others(said):
    for result, page in said.series:
        ends = re.search(r"A mean from (\S+) to (\S+)", page)
        is_rated = any(row.rating for row in result.participants)
        is_shared = result.score in ("z", "z_prime", "P_A") and not result.groups
        assert bool(ends) == (is_rated and is_shared) or result.groups
        if not (ends and is_shared) or "×" in ends[0]:
            continue
        low, high = (float(end.replace("−", "-")) for end in ends.groups())
        rounding = 0.51 * 10 ** -len(ends[2].partition(".")[2])
        for row in (row for row in result.participants if row.rating and row.n):
            inside = min(row.mean_magnitude - low, high - row.mean_magnitude)
            assert inside > -rounding if row.rating == "satisfactory" else inside < rounding
        is_spread = result.series.settings.sigma_pt.is_from_results and result.score != "P_A"
        is_few = is_spread and result.precision.p < 8 and not codes(result) & BOUNDED
        assert ("fewer than eight laboratories" in page) == is_few
        assert "is not negligible" not in page


def test_what_is_in_doubt_is_under_review_and_no_page_says_why(in_doubt):
    doubts = [doubt for doubt in still_open(in_doubt.outcome.doubts) if not doubt.item]
    for result, page in in_doubt.series:
        doubted = {doubt.participant for doubt in doubts if doubt.series == result.series.key}
        assert ("under review" in page) == bool(doubted)
        assert not any(doubt.fault.problem in page + in_doubt.overview for doubt in doubts)
        assert None not in doubted or not re.search(r"satisfactory|Assigned value\b", page)
        for row in (row for row in result.participants if row.took_part):
            is_held = bool(doubted & {row.id, None})
            assert row.is_under_review == is_held
            if is_held:
                assert (row.rating, row.z, row.zeta, row.signal) == (None, None, None, "none")
                assert "Under review: " in in_doubt.own(row.id)


def test_figures_are_fit_to_print(said):
    for page in (said.overview, *(page for _, page in said.series)):
        assert not re.search(r"\b(nan|None)\b(?! stated)|[-−]0[.,]0+\b(?![.,]?\d)|[a-z]\^\d", page)
        for rho, critical in re.findall(r"left is (\S+), above .* value of ([\d.]*\d)", page):
            assert float(rho) > float(critical)


def test_the_key_explains_every_column_of_the_downloads(said):
    files = WebReport(said.report).content(said.report, OpenAddresses).files
    tables = {
        name: list(csv.reader(io.StringIO(data.decode("utf-8-sig"))))
        for name, data in files.items()
        if name.endswith(".csv")
    }
    explained = {row[0] for row in tables.pop(table_name(said.report.plan, "key"))}
    assert {column for rows in tables.values() for column in rows[0]} <= explained
    own = own_csv(own_series(said.report, said.outcome.rows[0].id)).decode("utf-8-sig")
    assert set(own.partition("\n")[0].split(",")) <= explained
