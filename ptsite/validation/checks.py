"""Each published figure beside the one that is computed now."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from typing import Any

import yaml

from ptsite.stats import critical
from ptsite.stats.grubbs_pair import grubbs_pair_critical
from ptsite.stats.homogeneity import extended_factors
from ptsite.validation.examples import Content, evaluate_example, groups_of

PUBLISHED = Path(__file__).with_name("published.yml")


@dataclass(frozen=True)
class Check:
    name: str
    published: str
    computed: float | str | None
    units: float = 0.5
    """How far the two may differ, in the last printed digit."""

    @property
    def decimals(self) -> int:
        return len(self.published.partition(".")[2])

    @property
    def agrees(self) -> bool:
        if not isinstance(self.computed, float):
            return self.computed == self.published
        allowed = float(Decimal(self.units).scaleb(-self.decimals))
        return abs(self.computed - float(self.published)) <= allowed * (1 + 1e-9)


@dataclass(frozen=True)
class Topic:
    title: str
    source: str
    checks: tuple[Check, ...]
    remark: str | None


def published() -> Content:
    content: Content = yaml.safe_load(PUBLISHED.read_text(encoding="utf-8"))
    return content


def topics(content: Content) -> list[Topic]:
    return [
        Topic(entry["title"], entry["source"], tuple(checks(entry)), entry.get("remark"))
        for kind, checks in (("tables", table_checks), ("examples", example_checks))
        for entry in content[kind]
    ]


def _at_5_and_1(function: Callable[..., float]) -> Callable[..., tuple[float, float]]:
    return lambda *arguments: (function(*arguments, 0.05), function(*arguments, 0.01))


_FUNCTIONS = {
    "cochran": _at_5_and_1(critical.cochran_critical),
    "grubbs": _at_5_and_1(critical.grubbs_critical),
    "grubbs_pair": _at_5_and_1(grubbs_pair_critical),
    "mandel_h": _at_5_and_1(critical.mandel_h_indicator),
    "mandel_k": _at_5_and_1(critical.mandel_k_indicator),
    "homogeneity": lambda g: extended_factors(g, 2, g),
}


def table_checks(table: Content) -> Iterator[Check]:
    names = table["arguments"].split()
    for row in map(str.split, table["rows"]):
        arguments, figures = row[: len(names)], row[len(names) :]
        computed = _FUNCTIONS[table["function"]](*map(int, arguments))
        where = ", ".join(map(" = ".join, zip(names, arguments, strict=True)))
        for column, figure, value in zip(table["columns"], figures, computed, strict=True):
            yield Check(f"{where}, {column}", figure, value, table.get("units", 0.5))


def example_checks(example: Content) -> Iterator[Check]:
    series = evaluate_example(example)
    figures = example.get("figures", {}) | {
        f"participants.{participant}.{name}": figure
        for participant, scores in groups_of(example.get("scores", "")).items()
        for name, figure in zip(example["scored_by"], scores, strict=True)
    }
    for path, figure in figures.items():
        yield Check(path, figure, _at(path, series), example.get("units", 0.5))


def _at(path: str, found: Any) -> Any:
    """None where the evaluation has no such figure."""
    for key in path.split("."):
        if isinstance(found, list):
            found = next((row for row in found if key in (row.get("test"), row.get("id"))), None)
        elif found is not None:
            found = found.get(key)
    return found
