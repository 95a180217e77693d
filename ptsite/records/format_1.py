"""Release 1's record, read by turning it into format 2. The file itself is never rewritten.

Format 1 nests the figures under `report`, writes each quantity as text with its unit, tags a
choice of class with the class's name, and repeats the measurand in each series and the unit in
each row. A key that it never had is passed on, for the model to refuse.
"""

from typing import Any

from ptsite.units import Unit
from ptsite.units.names import unit_named

Json = dict[str, Any]

_METHODS = {
    "AlgorithmA": "algorithm_a",
    "QHampel": "q_hampel",
    "Horn": "horn",
    "Experts": "experts",
    "Reference": "reference",
}
_QUANTITIES = {
    "precision": "mean s_r s_L s_R r R",
    "assigned": "value u U",
    "homogeneity": "mean s_x s_w s_s limit extended_limit",
    "stability": "mean difference limit",
    "modes": "low high",
}


def as_format_2(record: Json) -> Json:
    report = record["report"]
    measurands = {measurand["id"]: measurand for measurand in report["plan"]["measurands"]}
    return (
        {"doubts": None}
        | _without(record, "report")
        | _without(report, named=[], preview=False)
        | {
            "results": [_series(result, measurands) for result in report["results"]],
            "findings": [_untagged(finding, "Rich", "spans") for finding in report["findings"]],
        }
    )


def _without(content: Json, *names: str, **repeated: object) -> Json:
    """Drop the named keys, and each `repeated` key that only says what is known already."""
    known = {name for name, value in repeated.items() if content[name] == value}
    return {name: value for name, value in content.items() if name not in {*names, *known}}


def _untagged(content: Any, *tags: str) -> Any:
    for tag in tags:
        if isinstance(content, dict) and list(content) == [tag]:
            content = content[tag]
    return content


class _Numbers:
    """A reader of a series' quantities, which release 1 wrote as text.

    Each is in the measurand's unit, or its difference.
    """

    def __init__(self, unit: Json) -> None:
        own = Unit(unit["spelling"], unit_named(unit["pint"]))
        self.units = {own.pint, own.difference}

    def one(self, quantity: str | None) -> float | None:
        if quantity is None:
            return None
        number, _, unit = quantity.partition(" ")
        if unit_named(unit) not in self.units:
            raise ValueError(f"{quantity} is not in the measurand's unit")
        return float(number)

    def within(self, content: Json, names: str) -> Json:
        return content | {name: self.one(content[name]) for name in names.split()}


def _series(result: Json, measurands: dict[str, Json]) -> Json:
    series: Json = result["series"]
    measurand = measurands[series["measurand"]["id"]]
    if series["measurand"] != measurand:
        raise ValueError("a series' measurand is not the plan's")
    numbers, unsaid = _Numbers(measurand["unit"]), dict.fromkeys(("sent", "by", "day"))
    return (
        _without(result, "series")
        | series
        | {key: result[key] and numbers.within(result[key], n) for key, n in _QUANTITIES.items()}
        | {
            "measurand": measurand["id"],
            "settings": _settings(series["settings"], numbers),
            "sigma_pt": numbers.one(result["sigma_pt"]),
            "participants": [_row(row, measurand, numbers) for row in result["participants"]],
            "decisions": [
                unsaid | numbers.within(decision, "value") for decision in result["decisions"]
            ],
            "notes": list(map(_note, result["notes"])),
            "methods": [numbers.within(m, "median mean s difference") for m in result["methods"]],
        }
    )


def _settings(settings: Json, numbers: _Numbers) -> Json:
    ((tag, method),) = settings["assigned_value"].items()
    return settings | {
        "assigned_value": {"method": _METHODS[tag]}
        | numbers.within(method, "value U" if tag == "Reference" else ""),
        "sigma_pt": numbers.within(settings["sigma_pt"], "value s_R s_r minimum maximum"),
    }


def _row(row: Json, measurand: Json, numbers: _Numbers) -> Json:
    renamed = {f"{name}_magnitude": name for name in ("mean", "s", "u", "U")}
    kept = _without(row, unit=measurand["unit"])
    return {renamed.get(name, name): value for name, value in kept.items()} | {
        "cell": numbers.within(_without(row["cell"], participant=row["id"]), "U"),
        "corrected": {number: numbers.one(value) for number, value in row["corrected"].items()},
    }


def _note(note: Json) -> Json:
    return note | {"facts": {name: _untagged(x, "tuple") for name, x in note["facts"].items()}}
