"""The pages of a measurand and of its series."""

from collections.abc import Iterator

from ptsite.compose.blocks import (
    Block,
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
from ptsite.compose.report.categories import (
    category_basis,
    category_figures,
    category_table,
    counts_figure,
)
from ptsite.compose.report.decisions import decisions_table
from ptsite.compose.report.items import items_section
from ptsite.compose.report.mandel_charts import mandel_figure
from ptsite.compose.report.methods import groups_section, groups_table, methods_table
from ptsite.compose.report.outline import Chapter, series_title, with_scheme_topics
from ptsite.compose.report.rating_basis import basis, range_paragraph
from ptsite.compose.report.ratings import rating_counts
from ptsite.compose.report.series_charts import SeriesCharts
from ptsite.compose.report.summaries import score_map, summary_table
from ptsite.compose.report.youden import youden_section
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import SeriesEvaluation
from ptsite.model.plan import Measurand
from ptsite.model.scores import RatedBy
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
        subtitle = measurand_subtitle(measurand, w)
        yield Page(chapter.slug, measurand.title, subtitle, (), tuple(filter(None, sections)))
        pointer = Paragraph(w("mandel.elsewhere"), Link(chapter.slug, "mandel"))
        mandel = mandel and section("mandel", w("section.mandel"), pointer)
    for slug, result in chapter.series:
        yield _series_page(slug, result, mandel, w)


def caveats(result: SeriesEvaluation, w: Wording) -> list[Text]:
    """Return what casts doubt on a series' scores, to be stated wherever they are shown."""
    return [w.note(note, result) for note in result.notes if result.is_caveat(note)]


def measurand_subtitle(measurand: Measurand, w: Wording) -> Text:
    part = measurand.part and w("part_named", part=measurand.part)
    return joined(" · ", [measurand.id, part, measurand.standard, measurand.item])


def _mandel_section(chapter: Chapter, w: Wording) -> Section | None:
    plots = figures(mandel_figure("h", chapter.results, w), mandel_figure("k", chapter.results, w))
    return section("mandel", w("section.mandel"), plots)


def _series_page(slug: str, result: SeriesEvaluation, mandel: Section | None, w: Wording) -> Page:
    fmt, measurand = SeriesFormat.of(result, w), result.series.measurand
    notes = tuple(w.note(note, result) for note in result.notes if result.is_plain_note(note))
    own = _of_categories(result, fmt) if measurand.categories else _of_numbers(result, mandel, fmt)
    sections = (_of_all(result, "notes", Bullets(notes) if notes else None, w), *own)
    lead = () if result.cancelled else tuple(key_figures(result, slug, fmt))
    title, subtitle = series_title(result.series), measurand_subtitle(measurand, w)
    return Page(slug, title, subtitle, lead, tuple(filter(None, sections)))


def _of_all(result: SeriesEvaluation, name: str, block: Block | None, w: Wording) -> Section | None:
    """Build a section about all participants, which so does not decide for a group's members."""
    whose = Paragraph(w("groups.of_all")) if block and result.groups else None
    return section(name, w(f"section.{name}"), whose, block)


def _of_categories(result: SeriesEvaluation, fmt: SeriesFormat) -> Iterator[Section | None]:
    w = fmt.w
    table = None if result.cancelled else category_table(result, fmt)
    yield section("categories", w("section.results"), figures(counts_figure(result, w)), table)
    yield section("decisions", w("section.decisions"), decisions_table(result, fmt))
    basis = None if result.cancelled or result.is_under_review else category_basis(result, w)
    yield section("category-basis", w("section.category_basis"), basis)


def _of_numbers(
    result: SeriesEvaluation, mandel: Section | None, fmt: SeriesFormat
) -> Iterator[Section | None]:
    w, charts = fmt.w, SeriesCharts(result, fmt)
    plotted: list[RatedBy] = [assessed.score for assessed in result.with_groups]
    plotted.append("z" if result.score == "zeta" else "zeta")
    yield section(
        "scores",
        w("section.scores" if result.scores_given else "participants"),
        *(Notice(text, "questionable") for text in caveats(result, w)),
        figures(*map(charts.scores, dict.fromkeys(plotted))),
        None if result.cancelled else tables.score_table(result, fmt),
    )
    yield groups_section(result, fmt)
    yield section(
        "results",
        w("section.results"),
        figures(charts.means("s"), charts.means("U"), charts.deviations(), charts.distribution()),
        tables.results_table(result, fmt),
    )
    yield section("methods", w("section.methods"), methods_table(result, fmt))
    yield mandel
    yield _of_all(result, "tests", tables.log_table(result, fmt), w)
    yield section("decisions", w("section.decisions"), decisions_table(result, fmt))
    yield _of_all(result, "precision", tables.precision_table(result, fmt), w)
    yield items_section(result, fmt)
    how = None if result.cancelled or result.is_under_review else basis(result, fmt)
    yield with_scheme_topics(section("basis", w("section.basis"), how), [result])


def key_figures(result: SeriesEvaluation, slug: str, fmt: SeriesFormat) -> Iterator[Block]:
    w, assigned, counts = fmt.w, result.assigned, rating_counts(result.participants, fmt.w)
    yield from (Notice(w.note(note, result)) for note in result.notes if note.kind.review)
    if result.is_under_review:
        return
    if result.series.measurand.categories:
        yield category_figures(result, w)
    elif result.groups:
        if counts:
            yield Facts(tuple(counts), prominent=True)
        yield groups_table(result, slug, fmt)
        yield from filter(None, [range_paragraph(result, fmt)])
    elif assigned is None:
        yield Notice(w("no_assigned_value"), "muted")
    else:
        name, size = result.yardstick(result.score)
        figures = {
            "key.X": fmt.value(assigned.value, unit=True),
            "key.count": "" if fmt.scale.is_linear else fmt.count(assigned.value),
            "key.u_X": fmt.spread(assigned.u, unit=True),
            f"key.{name}": fmt.spread(size, unit=True),
        }
        facts = (Fact(w(key), text) for key, text in figures.items() if text)
        yield Facts((*facts, *counts), prominent=True)
        yield from filter(None, [range_paragraph(result, fmt)])
