"""Correlations between a budget's inputs."""

from collections.abc import Mapping, Sequence
from itertools import combinations

import numpy as np

from ptsite.errors import Faults, Unreadable, choose_from, quoted
from ptsite.read.numbers import plain_digits
from ptsite.read.yaml_file import YamlFile
from ptsite.stats.arrays import FloatArray
from ptsite.uncertainty.budget import Input, Source
from ptsite.uncertainty.schema import CorrelationForm

Correlations = Mapping[tuple[str, str], float]


def read_correlations(
    forms: Sequence[CorrelationForm],
    inputs: Mapping[str, Input],
    document: YamlFile,
    faults: Faults,
) -> Correlations:
    found: dict[tuple[str, str], float] = {}
    for i, form in enumerate(forms):
        with faults.reading(document.place("correlations", i)):
            for a, b in combinations(_named(form.between, inputs), 2):
                if (a.id, b.id) in found or (b.id, a.id) in found:
                    raise Unreadable(
                        f"the correlation of {a.id} and {b.id} is given twice.", "Keep one."
                    )
                found[a.id, b.id] = _estimated(a, b) if form.r == "readings" else _stated(form.r)
    if np.linalg.eigvalsh(correlation_matrix(list(inputs), found)).min() < -1e-9:
        faults.error(
            document.place("correlations"),
            "these correlations cannot all hold at once: their matrix is not positive "
            "semi-definite.",
            "Check their signs, and state every pair: if a follows b and b follows c closely, "
            "then a follows c.",
        )
    return {pair: r for pair, r in found.items() if r}


def correlation_matrix(ids: Sequence[str], correlations: Correlations) -> FloatArray:
    matrix = np.eye(len(ids))
    for (a, b), r in correlations.items():
        if a in ids and b in ids:
            matrix[ids.index(a), ids.index(b)] = matrix[ids.index(b), ids.index(a)] = r
    return matrix


def _named(ids: Sequence[str], inputs: Mapping[str, Input]) -> list[Input]:
    if len(set(ids)) != len(ids) or len(ids) < 2:
        raise Unreadable("a correlation needs different inputs.", "Write between: [a, b].")
    for id_ in ids:
        if id_ not in inputs:
            raise Unreadable(
                f"a correlation names {quoted(id_)}, which is not among the inputs.",
                choose_from(id_, inputs),
            )
        if not inputs[id_].sources:
            raise Unreadable(
                f"a correlation names {quoted(id_)}, which is a constant.",
                "Give it sources, or take it out of the correlation.",
            )
    return [inputs[id_] for id_ in ids]


def _stated(text: str) -> float:
    try:
        if abs(r := float(plain_digits(text))) <= 1:
            return r
    except Unreadable:
        pass
    raise Unreadable(
        f"a correlation cannot be {quoted(text)}.", "Write a number from -1 to 1, or readings."
    )


def _estimated(a: Input, b: Input) -> float:
    """Estimate two inputs' correlation from their paired readings.

    Only the readings go together; an input's other sources dilute the correlation.
    """
    first, second = _readings_of(a), _readings_of(b)
    if len(first.readings) != len(second.readings):
        raise Unreadable(
            f"a correlation from readings needs them in pairs, but {a.id} has "
            f"{len(first.readings)} and {b.id} has {len(second.readings)}.",
            "List readings that were taken together, in the same order.",
        )
    if not first.u or not second.u:
        return 0.0
    r = float(np.corrcoef(first.readings, second.readings)[0, 1])
    return r * (first.u / a.u) * (second.u / b.u)


def _readings_of(input_: Input) -> Source:
    series = [source for source in input_.sources if source.readings]
    if len(series) != 1:
        raise Unreadable(
            f"a correlation from readings needs one list of them in {input_.id}.",
            "Give the input exactly one source with readings, or state r as a number.",
        )
    return series[0]
