"""A record of format 2, read by turning it into format 3. The file itself is never rewritten.

Format 2 has each figure as a bare number in its series' unit. It also left to the rules of its time
what format 3 stores. They are applied here, so that a report goes on saying what it said when it
was issued. A key that it never had is passed on, for the model to refuse.
"""

from collections.abc import Mapping
from typing import Any

from ptsite.model.results import Result
from ptsite.model.scales import SCALES
from ptsite.model.serialization import read_unit
from ptsite.units import Unit
from ptsite.units.names import name_of

Json = dict[str, Any]

_OF_THE_OUTCOME = ("provider", "plan", "statements", "results", "findings", "revisions")
_SPREADS_OF_RESULTS = ("robust", "made", "niqr", "sd")
_BOUNDED = ("sigma_at_minimum", "sigma_at_maximum")
_VALUES_AND_SPREADS = {
    "precision": ("mean", "s_r s_L s_R r R"),
    "assigned": ("value", "u U"),
    "homogeneity": ("mean", "s_x s_w s_s limit extended_limit"),
    "stability": ("mean", "difference limit"),
    "modes": ("low high", ""),
}


def as_format_3(record: Json) -> Json:
    measurands = {measurand["id"]: measurand for measurand in record["plan"]["measurands"]}
    *earlier, last = map(_revision, record["revisions"])
    outcome = {name: record[name] for name in _OF_THE_OUTCOME} | {
        "results": [
            _series(series, measurands[series["measurand"]]) for series in record["results"]
        ],
        "findings": [x if isinstance(x, str) else {"spans": x} for x in record["findings"]],
        "revisions": [*earlier, last | {"authorised_by": record["statements"]["authorised_by"]}],
    }
    # `upgrade` has given the folder ptsite-returns its plain name.
    inputs = {name.removeprefix("ptsite-"): digest for name, digest in record["inputs"].items()}
    return _without(record, *_OF_THE_OUTCOME) | {"outcome": outcome, "inputs": inputs}


def _without(content: Json, *names: str) -> Json:
    return {name: value for name, value in content.items() if name not in names}


def _with_units(content: Json, unit: Unit, values: str = "", spreads: str = "") -> Json:
    """Return the content with the named numbers as quantities."""
    units = dict.fromkeys(values.split(), unit.pint)
    units |= dict.fromkeys(spreads.split(), unit.difference)
    return content | {
        name: (content[name], name_of(its_unit))
        for name, its_unit in units.items()
        if content.get(name) is not None
    }


def _series(series: Json, measurand: Json) -> Json:
    measured_in = read_unit(measurand["unit"])
    unit = SCALES[series["settings"].get("scale", "linear")].unit(measured_in)
    groups = series.get("groups", ())
    scores = {None: series["score"]} | {group["method"]: group["score"] for group in groups}
    return _without(_assessed(series, series, unit), "measurand", "level", "settings") | {
        "series": {
            "measurand": measurand,
            "level": series["level"],
            "settings": _settings(series["settings"], measured_in, unit),
        },
        "participants": [_row(row, scores) for row in series["participants"]],
        "decisions": [
            _with_units(decision, measured_in, "value") for decision in series["decisions"]
        ],
        "methods": [_with_units(m, unit, "median mean", "s difference") for m in series["methods"]],
        "groups": [_assessed(group, series, unit) for group in groups],
    }


def _settings(settings: Json, measured_in: Unit, unit: Unit) -> Json:
    method = _with_units(settings["assigned_value"], measured_in, "value", "U")
    name = method.pop("method").removesuffix("_category")
    tolerance = settings.get("tolerance")
    return settings | {
        "assigned_value": method | {"name": name},
        "sigma_pt": _with_units(settings["sigma_pt"], unit, "", "value s_R s_r minimum maximum"),
        "tolerance": tolerance and _with_units(tolerance, unit, "", "value"),
    }


def _assessed(assessed: Json, series: Json, unit: Unit) -> Json:
    """Convert the figures of `assessed`, which is the series or one of its method groups."""
    parts = {
        key: _with_units(assessed[key], unit, *names)
        for key, names in _VALUES_AND_SPREADS.items()
        if assessed.get(key)
    }
    figures = _with_units(assessed, unit, "", "sigma_pt tolerance")
    return figures | parts | {"sigma_p": _sigma_p(assessed, series)}


def _sigma_p(assessed: Json, series: Json) -> int | None:
    is_spread = series["settings"]["sigma_pt"]["method"] in _SPREADS_OF_RESULTS
    is_bounded = any(note["code"] in _BOUNDED for note in assessed["notes"])
    if assessed["sigma_pt"] is None or is_bounded or not is_spread:
        return None
    assigned = assessed["assigned"]
    is_consensus = assigned and assigned["method"] not in ("reference", "experts")
    return int((assigned if is_consensus else assessed["precision"])["p"])


def _row(row: Json, scores: Mapping[str | None, str]) -> Json:
    """Convert a participant's row. `scores` are those that rate, by method group."""
    renamed = {name: f"{name}_magnitude" for name in ("mean", "s", "u", "U")}
    is_rated_limit = row["rating"] and row.get("limit_z")
    results = [Result(**result) for result in row["cell"]["results"]]
    return {renamed.get(name, name): value for name, value in row.items()} | {
        "cell": _without(row["cell"], "results")
        | {
            "participant": row["id"],
            "replicates": [result.replicate for result in results],
            "sent": [result.sent for result in results],
            "sent_units": [result.sent_unit for result in results],
            "magnitudes": [result.magnitude for result in results],
        },
        "rated_by": "limit_z" if is_rated_limit else scores[row.get("group")],
        "signal": _signal(row["rating"], row["state"] == "outlier"),
    }


def _signal(rating: str | None, is_outlier: bool) -> str:
    """Return the signal. Removal as an outlier was an action signal whatever the rating."""
    if is_outlier or rating == "unsatisfactory":
        return "action"
    return "warning" if rating == "questionable" else "none"


def _revision(revision: Json) -> Json:
    def with_signal(standing: Json) -> Json:
        return standing | {"signal": _signal(standing["rating"], standing["outlier"])}

    changes = [
        change | {side: with_signal(change[side]) for side in ("before", "after")}
        for change in revision["changes"]
    ]
    return revision | {"changes": changes}
