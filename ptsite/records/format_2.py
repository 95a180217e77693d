"""A record of format 2, read by turning it into format 3. The file itself is never rewritten.

Format 3 stores what format 2 left to the rules of its time. They are applied here, so that a report
goes on saying what it said when it was issued.
"""

from typing import Any

Json = dict[str, Any]

_SPREADS_OF_RESULTS = ("robust", "made", "niqr", "sd")
_BOUNDED = ("sigma_at_minimum", "sigma_at_maximum")


def as_format_3(record: Json) -> Json:
    *earlier, last = map(_revision, record["revisions"])
    named = {"authorised_by": record["statements"]["authorised_by"]}
    return record | {
        "results": list(map(_series, record["results"])),
        "revisions": [*earlier, last | named],
        # `upgrade` has given the folder ptsite-returns its plain name.
        "inputs": {name.removeprefix("ptsite-"): x for name, x in record["inputs"].items()},
    }


def _signal(rating: str | None, is_outlier: bool) -> Json:
    """Being removed as an outlier was an action signal whatever the rating."""
    if is_outlier or rating == "unsatisfactory":
        return {"signal": "action"}
    return {"signal": "warning" if rating == "questionable" else "none"}


def _series(series: Json) -> Json:
    rows = series["participants"]
    return series | {
        "participants": [row | _signal(row["rating"], row["state"] == "outlier") for row in rows],
        "groups": [group | _sigma_p(group, series) for group in series.get("groups", ())],
        **_sigma_p(series, series),
    }


def _sigma_p(assessed: Json, series: Json) -> Json:
    """`assessed` is the series, or one of its method groups."""
    is_spread = series["settings"]["sigma_pt"]["method"] in _SPREADS_OF_RESULTS
    is_bounded = any(note["code"] in _BOUNDED for note in assessed["notes"])
    if assessed["sigma_pt"] is None or is_bounded or not is_spread:
        return {"sigma_p": None}
    assigned = assessed["assigned"]
    is_consensus = assigned and assigned["method"] not in ("reference", "experts")
    return {"sigma_p": (assigned if is_consensus else assessed["precision"])["p"]}


def _revision(revision: Json) -> Json:
    def with_signal(standing: Json) -> Json:
        return standing | _signal(standing["rating"], standing["outlier"])

    changes = [
        change | {side: with_signal(change[side]) for side in ("before", "after")}
        for change in revision["changes"]
    ]
    return revision | {"changes": changes, "authorised_by": None}
