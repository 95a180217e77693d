"""Proficiency-testing statistics and reports. The names here are public; all else is internal."""

from importlib import import_module
from typing import TYPE_CHECKING, Any

if TYPE_CHECKING:
    from ptsite.conclude.outcome import outcome as outcome
    from ptsite.errors import InputError as InputError
    from ptsite.evaluate.procedure import evaluate_round as evaluate_round
    from ptsite.read.loader import read_round as read_round
    from ptsite.render.tables.as_json import evaluation_json as evaluation_json
    from ptsite.render.tables.frames import evaluation_tables as evaluation_tables
    from ptsite.render.web.notebook import figures as figures
    from ptsite.stats.algorithm_a import algorithm_a as algorithm_a
    from ptsite.stats.horn import horn_pivots as horn_pivots
    from ptsite.stats.mandel import mandel_h as mandel_h
    from ptsite.stats.mandel import mandel_k as mandel_k
    from ptsite.stats.outliers import cochran as cochran
    from ptsite.stats.outliers import grubbs as grubbs
    from ptsite.stats.precision import precision as precision
    from ptsite.stats.q_hampel import q_hampel as q_hampel
    from ptsite.uncertainty.evaluation import evaluate_budget as evaluate_budget
    from ptsite.uncertainty.reader import read_budget as read_budget

# They are loaded on first use, so that the command starts without the numerical libraries.
_MODULES = {
    "InputError": "errors",
    "read_round": "read.loader",
    "evaluate_round": "evaluate.procedure",
    "outcome": "conclude.outcome",
    "figures": "render.web.notebook",
    "evaluation_json": "render.tables.as_json",
    "evaluation_tables": "render.tables.frames",
    "algorithm_a": "stats.algorithm_a",
    "horn_pivots": "stats.horn",
    "mandel_h": "stats.mandel",
    "mandel_k": "stats.mandel",
    "cochran": "stats.outliers",
    "grubbs": "stats.outliers",
    "precision": "stats.precision",
    "q_hampel": "stats.q_hampel",
    "read_budget": "uncertainty.reader",
    "evaluate_budget": "uncertainty.evaluation",
}
__all__ = list(_MODULES)


def __getattr__(name: str) -> Any:
    if name not in _MODULES:
        raise AttributeError(f"module 'ptsite' has no attribute {name!r}")
    if not _MODULES[name].startswith(("errors", "stats.")):
        import_module("ptsite.units.unit").load_all_units()
    return getattr(import_module(f"ptsite.{_MODULES[name]}"), name)
