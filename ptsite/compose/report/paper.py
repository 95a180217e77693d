"""A report's series on paper: a page for each, and what their pages share, said once."""

from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import replace
from functools import cached_property

from ptsite.compose.blocks import (
    Block,
    Fact,
    Facts,
    Figure,
    Notice,
    Page,
    Paragraph,
    Section,
    figures,
    section,
)
from ptsite.compose.report.categories import category_basis, category_table, counts_figure
from ptsite.compose.report.items import items_sentence
from ptsite.compose.report.methods import methods_table
from ptsite.compose.report.outline import Chapter, series_title
from ptsite.compose.report.rating_basis import how_established, range_paragraph
from ptsite.compose.report.ratings import remark
from ptsite.compose.report.series import caveats, key_figures, measurand_subtitle
from ptsite.compose.report.series_charts import SeriesCharts
from ptsite.compose.report.series_tables import figures_of_test, paper_table, precision_figures
from ptsite.language import numbers
from ptsite.language.numbers import SeriesFormat
from ptsite.language.wording import Wording
from ptsite.model.evaluation import OutlierTest, SeriesEvaluation
from ptsite.model.notes import Note
from ptsite.model.text import Text, joined, styled

_MOST_ON_ONE_PAGE = 30
_MOST_WITH_FOUR_CHARTS = 24
# Any other basis, such as a logarithmic scale, would seem to hold for the series that lack it.
_MAY_BE_USUAL = ("key.X", "sigma_pt", "key.delta", "key.category")
# The table, the remarks or the line of tests show these.
_SHOWN_OTHERWISE = ("finding_", "grubbs_two_", "grubbs_within", "not_reported", "no_uncertainty")


class PaperSeries:
    def __init__(self, chapters: Sequence[Chapter], w: Wording) -> None:
        self.w = w
        self.sheets = [_Sheet(slug, result, w) for c in chapters for slug, result in c.series]
        evaluated = [sheet for sheet in self.sheets if not sheet.result.cancelled]
        told = Counter(fact for sheet in evaluated for fact in sheet.basis)
        self.usual: dict[Text, Fact] = {}
        """The commonest basis under each label, where several series have it."""
        for fact, count in told.most_common():
            if count > 1 and fact.label in map(w, _MAY_BE_USUAL):
                self.usual.setdefault(fact.label, fact)
        noted = Counter(text for sheet in evaluated for text in sheet.notes)
        self.everywhere = [text for text, count in noted.items() if count == len(evaluated) > 1]

    def pages(self) -> tuple[Page, ...]:
        return tuple(sheet.page({*self.usual.values()}, self.everywhere) for sheet in self.sheets)

    def basis_section(self) -> Section | None:
        w, labels = self.w, dict.fromkeys(f.label for sheet in self.sheets for f in sheet.basis)
        facts = [self.usual[label] for label in labels if label in self.usual]
        in_all = [Fact(w("pdf.in_all"), joined(" ", self.everywhere))] if self.everywhere else []
        return section(
            "basis",
            w("section.basis"),
            Paragraph(w("pdf.basis" if facts else "pdf.basis.own")),
            Facts((*facts, *in_all), compact=True) if facts or in_all else None,
        )

    def explanations(self) -> Facts:
        """Return the captions of the charts, and the keys to the tables."""
        w, charts = self.w, (chart for sheet in self.sheets for chart in sheet.charts)
        captions: dict[Text, list[Text]] = {}
        for chart in charts:
            captions.setdefault(chart.title, []).append(chart.caption)
        # Of a chart's captions, the shortest holds for every series.
        facts = [
            Fact(title, min(own, key=lambda x: len(str(x)))) for title, own in captions.items()
        ]
        results = [r for sheet in self.sheets for r in sheet.result.with_groups]
        if any(not result.series.measurand.categories for result in results):
            has_zeta = any("zeta" in result.scores_given for result in results)
            key = [w("scale.U"), w("table.results.note"), w("pdf.zeta") if has_zeta else None]
            facts.append(Fact(w("pdf.table"), joined(" ", key)))
        if any(result.tests for result in results):
            has_distance = any(result.ran("robust_distance") for result in results)
            distance = w("table.tests.distance") if has_distance else None
            key = [w("pdf.tests"), w("table.tests.note"), distance]
            facts.append(Fact(w("section.tests"), joined(" ", key)))
        if any(result.precision.mean is not None for result in results):
            names = ("p", "m", "s_r", "s_L", "s_R", "r", "R")
            meanings = (joined(": ", [w(name), w(f"meaning.{name}")]) for name in names)
            facts.append(Fact(w("section.precision"), _sentences(meanings)))
        return Facts(tuple(facts), compact=True)


def _without_caption(figure: Figure) -> Figure:
    return replace(figure, caption="", compact=True)


def _sentences(pieces: Iterable[Text | None]) -> Text:
    text = joined(". ", pieces)
    return joined("", [text, "." if text and not str(text).endswith(".") else None])


class _Sheet:
    def __init__(self, slug: str, result: SeriesEvaluation, w: Wording) -> None:
        self.slug, self.result, self.w = slug, result, w
        self.fmt, self.is_numeric = (
            SeriesFormat.of(result, w),
            not result.series.measurand.categories,
        )

    @cached_property
    def basis(self) -> tuple[Fact, ...]:
        if self.result.cancelled or self.result.is_under_review:
            return ()
        if self.is_numeric:
            return how_established(self.result, self.fmt, in_general=True)
        return category_basis(self.result, self.w).facts

    @cached_property
    def notes(self) -> list[Text]:
        return self._notes_of(self.result)

    @cached_property
    def charts(self) -> list[Figure]:
        result = self.result
        if not self.is_numeric:
            return list(filter(None, [counts_figure(result, self.w)]))
        charts, scores = SeriesCharts(result, self.fmt), (r.score for r in result.with_groups)
        by_s, by_U = charts.means("s"), charts.means("U")
        main = [by_s or by_U, *map(charts.scores, dict.fromkeys(scores))]
        if len(result.participants) <= _MOST_WITH_FOUR_CHARTS:
            main += [by_s and by_U, charts.deviations()]
        drawn = list(filter(None, main))
        # Half a row would stay empty, or be stretched across the page.
        return drawn + list(filter(None, [charts.distribution()] if len(drawn) % 2 else ()))

    def page(self, usual: set[Fact], everywhere: Sequence[Text]) -> Page:
        result, w = self.result, self.w
        own = [text for text in self.notes if text not in everywhere]
        facts = [
            *self._facts(),
            *(fact for fact in self.basis if fact not in usual),
            Fact(w("section.notes"), joined(" ", own)),
            *(fact for group in result.by_group.values() for fact in self._of_group(group)),
        ]
        stated = tuple(fact for fact in facts if fact.value)
        blocks = (*self._upper_part(), Facts(stated, compact=True) if stated else None)
        return Page(
            self.slug,
            series_title(result.series),
            measurand_subtitle(result.series.measurand, w),
            tuple(filter(None, blocks)),
            (),
            is_one_sheet=len(result.participants) <= _MOST_ON_ONE_PAGE,
        )

    def _upper_part(self) -> Iterator[Block | None]:
        result, fmt = self.result, self.fmt
        yield from () if result.cancelled else key_figures(result, self.slug, fmt)
        yield from (Notice(text, "questionable") for text in caveats(result, self.w))
        yield figures(*map(_without_caption, self.charts))
        if self.is_numeric:
            yield paper_table(result, fmt)
            yield (table := methods_table(result, fmt)) and replace(table, compact=True)
        elif not result.cancelled and (table := category_table(result, fmt)):
            yield replace(table, footnote="", compact=True)

    def _facts(self) -> Iterator[Fact]:
        result, w, fmt = self.result, self.w, self.fmt
        if not self.is_numeric:
            return
        remarks: dict[Text, list[str]] = {}
        for row in (row for row in result.participants if row.state != "not_reported"):
            remarks.setdefault(remark(row, result, w), []).append(row.id)
        said = (joined(": ", [", ".join(ids), text]) for text, ids in remarks.items() if text)
        yield Fact(w("pdf.remarks"), _sentences(said))
        whose = w("groups.of_all") if result.groups and result.tests else None
        yield Fact(w("section.tests"), joined(" ", [self._tests(result), whose]))
        at = result.mandel
        indicators = {"h": (at.h_5, at.h_1), "k": (at.k_5, at.k_1)}
        lines = (
            f"{name} ({numbers.score(at_5, w)}; {numbers.score(at_1, w)})"
            for name, (at_5, at_1) in indicators.items()
            if at_5 is not None
        )
        yield Fact(w("pdf.indicators"), ", ".join(lines))
        yield Fact(w("section.precision"), self._precision(result))
        if result.homogeneity:
            yield Fact(w("items"), items_sentence(result.homogeneity, result.stability, fmt))

    def _of_group(self, group: SeriesEvaluation) -> Iterator[Fact]:
        w, gate = self.w, range_paragraph(group, self.fmt)
        shared = {*self.notes, *caveats(self.result, w)}
        notes = (
            text for text in (*caveats(group, w), *self._notes_of(group)) if text not in shared
        )
        own = () if group.is_under_review else how_established(group, self.fmt, in_general=True)
        basis = (joined(": ", [fact.label, fact.value]) for fact in own if fact not in self.basis)
        precision = _sentences([self._precision(group)])
        said = [gate.text if gate else None, self._tests(group), precision, *basis, *notes]
        yield Fact(w("groups.heading", method=group.group), joined(" ", said))

    def _notes_of(self, result: SeriesEvaluation) -> list[Text]:
        def is_printed(note: Note) -> bool:
            return result.is_plain_note(note) and not note.code.startswith(_SHOWN_OTHERWISE)

        return [self.w.note(note, result) for note in result.notes if is_printed(note)]

    def _tests(self, result: SeriesEvaluation) -> Text:
        w = self.w

        def told(test: OutlierTest) -> Text:
            suspect, statistic, at_5, at_1 = figures_of_test(test, w)
            name, whose = w(f"test.{test.test}"), f"{w('id')}\xa0{suspect}"
            figures = f"{name}: {statistic}\xa0({at_5};\xa0{at_1}), {whose}"
            if test.verdict == "correct":
                return figures
            found = f"{w(f'verdict.{test.verdict}')}, {w(f'consequence.{test.consequence}')}"
            return joined(": ", [figures, styled(found, "strong")])

        return _sentences(map(told, result.tests))

    def _precision(self, result: SeriesEvaluation) -> Text:
        found = precision_figures(result, self.fmt) if result.precision.p else {}
        defined = (name for name in found if found[name] != numbers.UNDEFINED)
        return joined("; ", (joined("\xa0=\xa0", [self.w(name), found[name]]) for name in defined))
