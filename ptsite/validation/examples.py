"""A worked example as a round folder, so that it takes the same path as a provider's files."""

from pathlib import Path
from tempfile import TemporaryDirectory
from typing import Any

import yaml

from ptsite.evaluate.procedure import evaluate_round
from ptsite.read.round import read_round
from ptsite.render.tables.as_json import series_json
from ptsite.stats.categories import middle
from ptsite.writing import write_files

Content = dict[str, Any]


def groups_of(text: str) -> dict[str, list[str]]:
    """From "1.0 1.2; 0.9" to the groups' figures by their numbers."""
    groups = (group.split() for group in text.split(";") if group)
    return {str(number): group for number, group in enumerate(groups, start=1)}


def evaluate_example(example: Content) -> Content:
    """The JSON of its one series."""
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
