"""Each published figure beside the one that is computed now."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import yaml

from ptsite.evaluate.procedure import evaluate_round
from ptsite.read.loader import read_round
from ptsite.render.tables.as_json import series_json
from ptsite.stats import critical
from ptsite.stats.categories import middle
from ptsite.stats.grubbs_pair import grubbs_pair_critical
from ptsite.stats.homogeneity import extended_factors
from ptsite.writing import write_files

Content = dict[str, Any]


def groups_of(text: str) -> dict[str, list[str]]:
    """Split text such as "1.0 1.2; 0.9" into the groups' figures, by the groups' numbers."""
    groups = (group.split() for group in text.split(";") if group)
    return {str(number): group for number, group in enumerate(groups, start=1)}


def evaluate_example(example: Content) -> Content:
    """Evaluate an example, and return the JSON of its one series."""
    with TemporaryDirectory() as temporary:
        folder = Path(temporary, "example")
        write_files({folder / name: text.encode() for name, text in _files(example).items()})
        result = evaluate_round(read_round(folder)).results[0]
    # The median is checked also where it is not assigned.
    categories = result.series.measurand.categories
    places = [categories.index(row.category) for row in result.participants if row.category]
    return series_json(result) | {"median": categories[middle(places)[0]] if places else None}


def _files(example: Content) -> dict[str, str]:
    tally = zip(example.get("categories", ()), example.get("counts", ()), strict=False)
    typed = example.get("results") or ";".join(name for name, count in tally for _ in range(count))
    results, stated = groups_of(typed), groups_of(example.get("U_and_k", ""))
    replicates = max(map(len, results.values()))
    measurand = {"id": "x", "name": "x", "replicates": replicates}
    measurand |= {key: example[key] for key in ("unit", "kind", "categories") if key in example}
    plan = {
        "format": 1,
        "code": "example",
        "title": example["title"],
        "status": "draft",
        "evaluation": example.get("evaluation", {}),
        "measurands": [measurand],
        "decisions": [
            {"participant": participant, "action": "exclude", "reason": "As in the example"}
            for participant in example.get("exclude", ())
        ],
    }
    rows = (
        ",".join([participant, "x", value, *stated.get(participant, ["", ""])])
        for participant, values in results.items()
        for value in values
    )
    files = {
        "round.yml": yaml.safe_dump(plan),
        "results.csv": "\n".join(["participant,measurand,value,U,k", *rows]),
    }
    for study in ("homogeneity", "stability"):
        if items := groups_of(example.get(study, "")):
            rows = (f"{item},x,{value}" for item, values in items.items() for value in values)
            files[f"{study}.csv"] = "\n".join(["item,measurand,value", *rows])
    return files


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
    """Return the figure at a dotted path, or None where the evaluation has no such figure."""
    for key in path.split("."):
        if isinstance(found, list):
            found = next((row for row in found if key in (row.get("test"), row.get("id"))), None)
        elif found is not None:
            found = found.get(key)
    return found
