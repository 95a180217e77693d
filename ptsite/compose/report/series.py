"""The pages of a measurand and of its series."""

from collections.abc import Iterator

from ptsite.compose.blocks import (
    Bullets,
    Fact,
    Facts,
    Link,
    Notice,
    Page,
    Paragraph,
    Section,
    figures,
    section,
)
from ptsite.compose.report import series_tables as tables
from ptsite.compose.report.basis import basis
from ptsite.compose.report.decisions import decisions_table
from ptsite.compose.report.items import items_section
from ptsite.compose.report.mandel_charts import mandel_figure
from ptsite.compose.report.methods import methods_section
from ptsite.compose.report.outline import Chapter, series_title
from ptsite.compose.report.ratings import rating_counts
from ptsite.compose.report.series_charts import SeriesCharts
from ptsite.compose.report.summaries import score_map, summary_table
from ptsite.compose.report.youden import youden_section
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import SeriesEvaluation
from ptsite.model.plan import Measurand
from ptsite.model.settings import Score
from ptsite.model.text import Text, joined


def chapter_pages(chapter: Chapter, w: Wording) -> Iterator[Page]:
    mandel = _mandel_section(chapter, w)
    if len(chapter.series) > 1:
        sections = (
            section("levels", w("section.levels"), summary_table([chapter], w)),
            mandel,
            youden_section(chapter.results, w),
            section("map", w("section.map"), score_map([chapter], w)),
        )
        measurand = chapter.measurand
        subtitle = _subtitle(measurand, w)
        yield Page(chapter.slug, measurand.title, subtitle, (), tuple(filter(None, sections)))
        pointer = Paragraph(w("mandel.elsewhere"), Link(chapter.slug, "mandel"))
        mandel = mandel and section("mandel", w("section.mandel"), pointer)
    for slug, result in chapter.series:
        yield _series_page(slug, result, mandel, w)


def caveats(result: SeriesEvaluation, w: Wording) -> list[Text]:
    """What casts doubt on a series' scores, to be stated wherever they are shown."""
    return [w.note(note, result) for note in result.notes if result.is_caveat(note)]


def _subtitle(measurand: Measurand, w: Wording) -> Text:
    part = measurand.part and w("part_named", part=measurand.part)
    return joined(" · ", [measurand.id, part, measurand.standard, measurand.item])


def _mandel_section(chapter: Chapter, w: Wording) -> Section | None:
    plots = figures(mandel_figure("h", chapter.results, w), mandel_figure("k", chapter.results, w))
    return section("mandel", w("section.mandel"), plots)


def _series_page(slug: str, result: SeriesEvaluation, mandel: Section | None, w: Wording) -> Page:
    fmt = SeriesFormat.of(result, w)
    charts = SeriesCharts(result, fmt)
    plotted: dict[Score, None] = dict.fromkeys(
        [result.score, "z" if result.score == "zeta" else "zeta"]
    )
    notes = tuple(w.note(note, result) for note in result.notes if not result.is_caveat(note))
    sections = (
        section("notes", w("section.notes"), Bullets(notes) if notes else None),
        section(
            "scores",
            w("section.scores" if result.scores_given else "participants"),
            *(Notice(text, "questionable") for text in caveats(result, w)),
            figures(*map(charts.scores, plotted)),
            None if result.cancelled else tables.score_table(result, fmt),
        ),
        section(
            "results",
            w("section.results"),
            figures(
                charts.means("s"), charts.means("U"), charts.deviations(), charts.distribution()
            ),
            tables.results_table(result, fmt),
        ),
        methods_section(result, fmt),
        mandel,
        section("tests", w("section.tests"), tables.log_table(result, fmt)),
        section("decisions", w("section.decisions"), decisions_table(result, fmt)),
        section("precision", w("section.precision"), tables.precision_table(result, fmt)),
        items_section(result, fmt),
        section("basis", w("section.basis"), None if result.cancelled else basis(result, fmt)),
    )
    lead = () if result.cancelled else (_key_figures(result, fmt),)
    title, subtitle = series_title(result.series), _subtitle(result.series.measurand, w)
    return Page(slug, title, subtitle, lead, tuple(filter(None, sections)))


def _key_figures(result: SeriesEvaluation, fmt: SeriesFormat) -> Facts | Notice:
    w, assigned = fmt.w, result.assigned
    if assigned is None:
        return Notice(w("no_assigned_value"), "muted")
    facts = (
        Fact(w("key.X"), fmt.value(assigned.value, unit=True)),
        Fact(w("key.u_X"), fmt.spread(assigned.u, unit=True)),
        Fact(w("key.sigma_pt"), fmt.spread(result.sigma_pt, unit=True)),
        *rating_counts(result.participants, w),
    )
    return Facts(facts, prominent=True)
