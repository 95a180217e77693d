"""One series of an example round as a page sees it, evaluated and drawn like a real one."""

import statistics
from dataclasses import replace
from functools import cached_property
from types import SimpleNamespace
from typing import Any

from ptsite.compose.blocks import Block, Figure, Table
from ptsite.compose.report import series_tables as tables
from ptsite.compose.report.categories import category_table, counts_figure
from ptsite.compose.report.items import items_section
from ptsite.compose.report.mandel_charts import Statistic, mandel_figure
from ptsite.compose.report.methods import groups_table, methods_table
from ptsite.compose.report.series_charts import SeriesCharts
from ptsite.compose.report.youden import youden_section
from ptsite.errors import Unreadable, choose_from, quoted
from ptsite.evaluate.patterns import with_youden
from ptsite.evaluate.procedure import evaluate_series
from ptsite.language.numbers import SeriesFormat
from ptsite.model.evaluation import Performance, SeriesEvaluation
from ptsite.model.results import LIMIT_SIGNS
from ptsite.model.round import Round
from ptsite.model.scores import SCORES, rating_of
from ptsite.model.settings import (
    CONSENSUS_METHODS,
    AlgorithmA,
    Assignment,
    Experts,
    Reference,
    Series,
    SigmaRule,
    Tolerance,
    is_consensus,
)
from ptsite.teach import roles
from ptsite.teach.lesson_language import Word, current_wording, rating_word
from ptsite.teach.screenings import Screened, passes_of
from ptsite.teach.shown_numbers import Shown, fixed, typed
from ptsite.units import Quantity

_DECIMALS = {name: kind.decimals for name, kind in SCORES.items() if kind.over} | {"h": 2, "k": 2}


class Example:
    def __init__(self, round_: Round, series: Series, is_shipped: bool = False) -> None:
        self.round, self.series, self.unit = round_, series, series.unit
        self.title, self.level, self.is_shipped = round_.plan.title, series.level, is_shipped
        self.result = evaluate_series(round_, series)
        self.format = SeriesFormat.of(self.result, current_wording())
        assigned, precision = self.result.assigned, self.result.precision
        self.X = self.value(assigned.value if assigned else None)
        self.u_X = self.spread(assigned.u if assigned else None)
        self.U_X = self.spread(assigned.U if assigned else None)
        self.sigma = self.spread(self.result.sigma_pt)
        self.delta = self.spread(self.result.tolerance)
        self.p, self.p_left = len(self.result.participants), precision.p
        self.n, self.m = series.replicates, self.value(precision.mean)
        self.s_r, self.s_L, self.s_R, self.r, self.R = (
            self.spread(getattr(precision, name)) for name in ("s_r", "s_L", "s_R", "r", "R")
        )

    @cached_property
    def labs(self) -> list[SimpleNamespace]:
        return [self._lab(row) for row in self.result.participants]

    @property
    def counted(self) -> list[SimpleNamespace]:
        """Return the laboratories that enter the outlier tests."""
        return [lab for lab in self.labs if lab.state in ("included", "outlier")]

    @property
    def means(self) -> list[Shown]:
        return [lab.mean for lab in self.counted if lab.mean is not None]

    @cached_property
    def levels(self) -> list["Example"]:
        """Return the examples of all the measurand's series, this one included."""
        own = (
            series
            for series in self.round.series
            if series.measurand.id == self.series.measurand.id
        )
        return [
            self if series.key == self.series.key else Example(self.round, series, self.is_shipped)
            for series in own
        ]

    @property
    def laboratories(self) -> int:
        """Count the laboratories that took part at any level."""
        return len({row.id for level in self.levels for row in level.result.participants})

    @cached_property
    def _steady(self) -> set[str]:
        """Return the IDs whose replicates scatter no more than usual, and that pass Cochran's test.

        It goes by the median, since one laboratory that scatters shrinks every other's k.
        """
        spreads = {
            row.id: s for row in self.result.participants if (s := row.s_magnitude) is not None
        }
        flagged = (t for t in self.result.tests if t.test == "cochran" and t.verdict != "correct")
        most = roles.STEADY * statistics.median(spreads.values() or [0.0])
        return {id_ for id_, s in spreads.items() if s <= most} - {
            t.participants[0] for t in flagged
        }

    @property
    def is_scored(self) -> bool:
        """Tell whether the series is scored in the usual way.

        That is on the results' own scale, against one X with a u_X and one σ_pt.
        """
        has_basis = None not in (self.X, self.u_X, self.sigma) and not self.result.groups
        return has_basis and self.series.scale.is_linear and any(self.scored)

    @property
    def is_consensus(self) -> bool:
        assigned = self.result.assigned
        return assigned is not None and is_consensus(assigned.method)

    @property
    def scored(self) -> list[SimpleNamespace]:
        return [lab for lab in self.labs if lab.z is not None]

    def pick(self, role: str) -> SimpleNamespace | None:
        """Return the laboratory that plays this role best, if any does."""
        return roles.pick(role, self.scored)

    def nearest(self, value: float) -> SimpleNamespace | None:
        included = (lab for lab in self.scored if lab.state == "included")
        return min(included, key=lambda lab: abs(lab.mean - value), default=None)

    def pick_over_levels(self, role: str) -> list[SimpleNamespace] | None:
        """Return the laboratory that plays this role best over the levels, once for each level."""
        return roles.pick_over_levels(role, [level.labs for level in self.levels])

    @property
    def experts(self) -> list[SimpleNamespace]:
        return roles.experts([lab for lab in self.labs if lab.state == "included"])

    @property
    def methods_apart(self) -> list[SimpleNamespace]:
        return roles.methods_apart([lab for lab in self.counted if lab.mean is not None])

    def lies_between(self, low: float, high: float) -> bool:
        """Tell whether X lies in the middle half of the way from `low` to `high`."""
        return self.X is not None and abs(self.X - (low + high) / 2) < (high - low) / 4

    def outliers(self, test: str) -> list[str]:
        """Return the IDs that a test, "cochran" or "grubbs", finds to be outliers."""
        return [pass_.lab.id for pass_ in self.passes(test) if pass_.verdict == "outlier"]

    def brief(self, number: float) -> Shown:
        """Show a number as it was sent or, for a mean, with the series' decimals."""
        figures = (typed(number), fixed(number, self.format.decimals))
        return min(figures, key=lambda figure: len(figure.bare))

    @property
    def brief_means(self) -> list[Shown]:
        return [self.brief(mean) for mean in sorted(self.means)]

    def value(self, value: Quantity | None) -> Shown | None:
        if value is None:
            return None
        return Shown(self.format.number(value), self.format.value(value), self.unit)

    def spread(self, spread: Quantity | None) -> Shown | None:
        if spread is None:
            return None
        return Shown(self.format.size(spread), self.format.spread(spread), self.unit)

    def shown(self, number: float) -> Shown:
        """Show any figure in the measurand's unit, with the series' decimals."""
        return fixed(number, self.format.decimals, self.unit)

    def deviation(self, size: float) -> Shown | None:
        """Show a spread in the measurand's unit, keeping two significant figures."""
        return self.spread(self.unit.spread(float(size)))

    def lab(self, id_: str) -> SimpleNamespace:
        by_id = {row.id: row for row in self.result.participants}
        if id_ not in by_id:
            raise Unreadable(
                f"the example has no laboratory {quoted(id_)}.", choose_from(id_, by_id)
            )
        return self._lab(by_id[id_])

    def passes(self, test: str) -> list[SimpleNamespace]:
        """Return a test's passes. "grubbs" has each pass at the end that lies farther out."""
        return [self._pass(screened) for screened in passes_of(self.result, test)]

    def _pass(self, screened: Screened) -> SimpleNamespace:
        test = screened.test
        return SimpleNamespace(
            lab=self.lab(test.participants[0]),
            p=test.p,
            is_high=test.test == "grubbs_high",
            means=[row.mean_magnitude for row in screened.rows],
            statistic=fixed(test.statistic, 3),
            critical_5=fixed(test.critical_5, 3),
            critical_1=fixed(test.critical_1, 3),
            verdict=Word("verdict", test.verdict),
        )

    def settled(self, **settings: Any) -> "Example":
        """Return the example with other evaluation settings."""
        series = replace(self.series, settings=replace(self.series.settings, **settings))
        return Example(self.round, series, self.is_shipped)

    def by_algorithm_a(self) -> "Example":
        """Return the example by Algorithm A with every result in, whatever its round.yml says."""
        usual = {"assigned_value": AlgorithmA(), "sigma_pt": SigmaRule(), "score": "z"}
        return self.settled(**usual, exclude_outliers=False, by_method=False)

    def assigned_by(self, method: str, *given: Any) -> "Example":
        """Return the example with another method for the assigned value.

        `given` are the experts' IDs, or a reference value and its U for k = 2.
        """
        assignment: Assignment
        if method == Reference.name:
            assignment = Reference(self.unit.value(given[0]), self.unit.spread(given[1]), 2.0)
        elif method == Experts.name:
            assignment = Experts(given)
        else:
            assignment = {str(consensus.name): consensus for consensus in CONSENSUS_METHODS}[method]
        return self.settled(assigned_value=assignment)

    def sigma_by(self, method: Any, percent: float | None = None, **sizes: float) -> "Example":
        spreads: dict[str, Any] = {name: self.unit.spread(size) for name, size in sizes.items()}
        return self.settled(sigma_pt=SigmaRule(method, percent=percent, **spreads))

    def within(self, value: float | None = None, percent: float | None = None) -> "Example":
        """Return the example scored against a tolerance."""
        size = None if value is None else self.unit.spread(value)
        return self.settled(score="P_A", tolerance=Tolerance(size, percent))

    def count(self, logarithm: float) -> str:
        return self.format.count(float(logarithm))

    @property
    def groups_table(self) -> Table:
        return groups_table(self.result, None, self.format)

    @property
    def category_table(self) -> Table | None:
        return category_table(self.result, self.format)

    @property
    def counts_chart(self) -> Figure | None:
        return counts_figure(self.result, current_wording())

    def if_sent(self, id_: str, mean: float | None = None, U: float | None = None) -> "Example":
        """Return the example with a laboratory's results shifted to another mean, or another U."""
        shift = 0.0 if mean is None else mean - self.lab(id_).mean
        cells = list(self.round.cells[self.series.key])
        i = [cell.participant for cell in cells].index(self.lab(id_).id)
        if shift:
            moved = tuple(None if x is None else x + shift for x in cells[i].magnitudes)
            sent = tuple(
                text if x is None or text.startswith(LIMIT_SIGNS) else f"{x:.7g}"
                for text, x in zip(cells[i].sent, moved, strict=True)
            )
            cells[i] = cells[i]._replace(
                sent=sent, sent_units=(None,) * len(sent), magnitudes=moved
            )
        if U is not None:
            cells[i] = cells[i]._replace(U=float(U), relative_U=None)
        return Example(replace(self.round, cells={self.series.key: tuple(cells)}), self.series)

    @property
    def charts(self) -> SeriesCharts:
        return SeriesCharts(self.result, self.format)

    @cached_property
    def _of_all_levels(self) -> list[SeriesEvaluation]:
        return list(with_youden([level.result for level in self.levels]))

    def mandel_chart(self, statistic: Statistic) -> Figure | None:
        """Return the chart of Mandel's h or k over all the measurand's levels."""
        return mandel_figure(statistic, self._of_all_levels, current_wording())

    @property
    def youden_chart(self) -> Block | None:
        section = youden_section(self._of_all_levels, current_wording())
        return section.blocks[0] if section else None

    @property
    def methods_table(self) -> Block | None:
        return methods_table(self.result, self.format)

    @property
    def item_studies(self) -> tuple[Block, ...]:
        """Return the item studies' verdicts, charts and measurements."""
        section = items_section(self.result, self.format)
        return section.blocks if section else ()

    @property
    def results_table(self) -> Table | None:
        return tables.results_table(self.result, self.format)

    @property
    def score_table(self) -> Table | None:
        return tables.score_table(self.result, self.format)

    @property
    def precision_table(self) -> Table | None:
        return tables.precision_table(self.result, self.format)

    def tests_table(self, *tests: str) -> Table | None:
        chosen = tuple(test for test in self.result.tests if test.test in tests)
        return tables.log_table(replace(self.result, tests=chosen), self.format)

    def _lab(self, row: Performance) -> SimpleNamespace:
        mandel = self.result.mandel
        scores = {
            name: None if (score := getattr(row, name)) is None else fixed(score, decimals)
            for name, decimals in _DECIMALS.items()
        }
        return SimpleNamespace(
            id=row.id,
            method=row.cell.method,
            state=row.state,
            sent=str(tables.sent_results(row, self.format)),
            replicates=row.values,
            category=row.category,
            group=row.group,
            mean=self.value(row.mean),
            s=self.spread(row.s),
            u=self.spread(row.u),
            U=self.spread(row.U),
            coverage=typed(row.cell.k),
            rating=rating_word(row.rating),
            z_rating=rating_word(rating_of(row.z, "z")),
            zeta_rating=rating_word(row.zeta_rating),
            is_steady=row.id in self._steady,
            h_beyond=_beyond(row.h, mandel.h_5),
            k_beyond=_beyond(row.k, mandel.k_5),
            h_far_beyond=_beyond(row.h, mandel.h_1),
            k_far_beyond=_beyond(row.k, mandel.k_1),
            **scores,
        )


def _beyond(statistic: float | None, indicator: float | None) -> bool:
    return statistic is not None and indicator is not None and abs(statistic) > indicator
