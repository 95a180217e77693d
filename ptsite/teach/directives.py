"""The names that a lesson may use between {{ }} and {% %}."""

import math
import statistics
from collections.abc import Callable
from typing import Any

from jinja2 import StrictUndefined
from jinja2.sandbox import SandboxedEnvironment

from ptsite.errors import Unreadable, choose_from, quoted
from ptsite.model.scores import rating_of
from ptsite.stats import critical, gross_errors, outliers, sigma_models
from ptsite.stats.algorithm_a import algorithm_a
from ptsite.stats.control import RUN_LENGTH
from ptsite.stats.grubbs_pair import grubbs_pair_critical
from ptsite.stats.homogeneity import extended_factors
from ptsite.stats.horn import horn_pivots, horn_quantile, pivot_depth
from ptsite.stats.mandel import mandel_h
from ptsite.stats.precision import LIMIT_FACTOR
from ptsite.stats.q_hampel import q_hampel
from ptsite.teach import illustrations, shown_numbers, sliders
from ptsite.teach.example import Example
from ptsite.teach.html import render
from ptsite.teach.illustrations import broken_rules, control_chart
from ptsite.teach.lesson_language import Word, current_wording, rating_word, say
from ptsite.teach.library import Library
from ptsite.teach.shown_numbers import Shown
from ptsite.teach.workbooks import data
from ptsite.uncertainty import vickers
from ptsite.uncertainty.evaluation import coverage_factor

FILTERS: dict[str, Callable[..., Any]] = {
    "fixed": shown_numbers.fixed,
    "significant": shown_numbers.significant,
    "typed": shown_numbers.typed,
    "percent": shown_numbers.percent,
    "local": lambda name: name.replace(".", current_wording().decimal_mark),
    "about": shown_numbers.about,
    "listed": shown_numbers.listed,
}


def _operands(result: Shown, formula: str, *given: Shown) -> list[str]:
    """Return the operands as printed for `formula`, which calls them a, b, c, …"""
    calculate = SandboxedEnvironment().compile_expression(formula)

    def of(*cut: float) -> float:
        return float(calculate(dict(zip("abcdefgh", cut, strict=False)), sqrt=math.sqrt))  # type: ignore[arg-type]

    return shown_numbers.operands(result, of, given)


_STATISTICS = {
    "sqrt": math.sqrt,
    "mean": statistics.fmean,
    "median": statistics.median,
    "stdev": lambda values: statistics.stdev(map(float, values)),
    "quartiles": lambda values: statistics.quantiles(map(float, values), method="inclusive"),
    "log10": math.log10,
    "normal_tails": lambda z: math.erfc(z / math.sqrt(2)),
    "rating": lambda score, name: rating_word(rating_of(score, name)),
    "operands": _operands,
    "control_findings": broken_rules,
    "run_length": RUN_LENGTH,
    "extended_factors": extended_factors,
    "algorithm_a": algorithm_a,
    "q_hampel": q_hampel,
    "verdict": lambda found: Word("verdict", found.verdict),
    "cochran": outliers.cochran,
    "grubbs": outliers.grubbs,
    "grubbs_pair": outliers.grubbs_pair,
    "robust_distances": lambda means: gross_errors.robust_distances([[mean] for mean in means]),
    "mandel_h": mandel_h,
    "horn_pivots": horn_pivots,
    "horn_quantile": horn_quantile,
    "pivot_depth": pivot_depth,
    "horwitz": sigma_models.horwitz,
    "sigma_from_precision": sigma_models.from_precision,
    "limit_factor": LIMIT_FACTOR,
    "coverage_factor": coverage_factor,
    "critical": {
        "cochran": critical.cochran_critical,
        "grubbs": critical.grubbs_critical,
        "grubbs_pair": grubbs_pair_critical,
        "h": critical.mandel_h_indicator,
        "k": critical.mandel_k_indicator,
    },
    "vickers": {
        "forces": vickers.FORCES,
        "scale_of": vickers.scale_of,
        "permitted": vickers.permitted_non_uniformity,
        "calibrate": vickers.calibrate_block,
    },
}
_PICTURES = {
    "control_chart": control_chart,
    "data": data,
    "say": say,
    "table": illustrations.table,
    "critical_table": illustrations.critical_table,
    "passes_table": illustrations.passes_table,
    "curves": illustrations.curves,
    "bars": illustrations.bars,
    "replicates_chart": illustrations.replicates_chart,
    "targets": illustrations.targets,
    "shapes": lambda: render("shapes.html"),
    "step_through_algorithm_a": sliders.step_through_algorithm_a,
    "move_a_result": sliders.move_a_result,
    "change_U": sliders.change_U,
}


def directives(library: Library) -> dict[str, Any]:
    def example(name: str, level: str | None = None) -> Example:
        round_ = library.round(name)
        levels = {series.level or "": series for series in round_.series}
        if level is not None and level not in levels:
            level = library.words().get(level, level)
        if level is not None and level not in levels:
            raise Unreadable(f"{name} has no level {quoted(level)}.", choose_from(level, levels))
        series = round_.series[0] if level is None else levels[level]
        return Example(round_, series, library.is_shipped_round(name))

    no_budget = StrictUndefined(
        "the page has no budget: put budget.yml beside index.md, or name.yml beside name.md"
    )
    own = {
        "budget": library.own_budget() or no_budget,
        "read_budget": library.budget,
        "example": example,
        "examples_are_shipped": library.is_shipped_round,
    }
    return _STATISTICS | _PICTURES | own
