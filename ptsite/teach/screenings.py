"""The passes of an outlier test, each with the laboratories that it looked at."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from ptsite.model.evaluation import OutlierTest, Performance, SeriesEvaluation


class Screened(NamedTuple):
    test: OutlierTest
    rows: list[Performance]


def passes_of(result: SeriesEvaluation, name: str) -> Iterator[Screened]:
    """Yield the passes of the test `name`, or for "grubbs" the end farther out in each pass."""
    left = [row for row in result.participants if row.state in ("included", "outlier")]
    for _, same_pass in groupby(result.tests, lambda t: (t.test.partition("_")[0], t.pass_number)):
        tests = list(same_pass)
        names = ("grubbs_high", "grubbs_low") if name == "grubbs" else (name,)
        if chosen := [test for test in tests if test.test in names]:
            tested = [row for row in left if name != "cochran" or row.s_magnitude is not None]
            yield Screened(max(chosen, key=lambda test: test.statistic), tested)
        aside = {t.participants[0] for t in tests if t.consequence in ("removed", "not_removed")}
        left = [row for row in left if row.id not in aside]
