"""Write the rosters and results of the demonstration rounds: `python -m tests.demo.simulate`.

A round's measurands come from its `round.yml`; the rest comes from `scenarios/<round>.yml`:

seed          the round's own
participants  the laboratory behind each ID
enrolment     how many laboratories take each part
without_U     the IDs that state no uncertainty
truth         for each measurand: `value`, `s_L`, `s_r` and the rounding `step`, each a number or
              a list by level; `follows: {measurand, slope}` ties it to an earlier measurand;
              `offsets` by method are added to it. A `category` stands in place of them all
faults        a `participant`, narrowed by `part`, `measurand` or `level`, and any of:
                bias     its offset in multiples of s_L, in place of the random one
                scatter  its repeatability in multiples of s_r
                step     its own rounding
                factor   multiplies what it writes down, as a change of unit does
                unit     the unit that it states
                U        the uncertainty that it states
                typed    the text that it enters, by replicate number
                silent   it sends nothing
methods       for a measurand: the methods that laboratories state, repeated to make one commoner
studies       the provider's measurements of a `measurand` at each level: `items` of them, twice
              each, with the deviations `s_s` and `s_w`; with `later`, as many again for stability,
              moved by `drift`
"""

import csv
import io
import math
import random
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from decimal import Decimal
from pathlib import Path
from statistics import NormalDist
from typing import Any

import yaml

ROUNDS = Path(__file__).parents[2] / "rounds"
SCENARIOS = Path(__file__).parent / "scenarios"

# A laboratory tests a whole part on one apparatus, so its errors there are correlated.
SHARED_VARIANCE = 0.6
COVERAGE_FACTOR = 2
SMALLEST_PLAIN_DECIMAL = 1e-7

Settings = dict[str, Any]


@dataclass(frozen=True)
class Series:
    part: int
    measurand: str
    level: str
    replicates: int
    value: float
    between_sd: float
    within_sd: float
    step: float
    follows: Settings | None
    offsets: Settings
    category: str | None


class SimulatedRound:
    def __init__(self, name: str) -> None:
        self.scenario = load_yaml(SCENARIOS / f"{name}.yml")
        plan = load_yaml(ROUNDS / name / "round.yml")
        self.series = {
            (series.measurand, series.level): series
            for measurand in plan["measurands"]
            for series in series_of(measurand, self.scenario["truth"][measurand["id"]])
        }
        self.participants = sorted(self.scenario["participants"])
        self.enrolled = {
            part: self.enrol(part, places) for part, places in self.scenario["enrolment"].items()
        }

    def files(self) -> dict[str, str]:
        tables = {
            "participants.csv": list(self.roster_rows()),
            "results.csv": list(self.result_rows()),
            "homogeneity.csv": list(self.study_rows("items")),
            "stability.csv": list(self.study_rows("later")),
        }
        return {name: as_csv(rows) for name, rows in tables.items() if len(rows) > 1}

    def uniform(self, *purpose: object) -> float:
        # Seeded by purpose, so that a new fault or measurand moves no other number.
        return random.Random("/".join(map(str, (self.scenario["seed"], *purpose)))).random()

    def normal(self, *purpose: object) -> float:
        return NormalDist().inv_cdf(self.uniform(*purpose))

    def enrol(self, part: int, places: int) -> set[str]:
        """Fill a part: first those with a fault planted in it, then mostly large laboratories."""
        measurands = {series.measurand for series in self.series.values() if series.part == part}
        needed = {
            fault["participant"]
            for fault in self.scenario["faults"]
            if fault.get("part") == part or fault.get("measurand") in measurands
        }

        def priority(participant: str) -> tuple[bool, float]:
            size = self.uniform("size", participant)
            interest = self.uniform("interest", participant, part)
            return participant in needed, size + 2 * interest

        return set(sorted(self.participants, key=priority, reverse=True)[:places])

    def faults(self, participant: str, series: Series) -> Settings:
        cell = {
            "participant": participant,
            "part": series.part,
            "measurand": series.measurand,
            "level": series.level,
        }
        combined: Settings = {}
        for fault in self.scenario["faults"]:
            if all(fault.get(key, own) == own for key, own in cell.items()):
                combined |= fault
        return combined

    def method(self, participant: str, series: Series) -> str:
        methods = self.scenario.get("methods", {}).get(series.measurand, [""])
        return methods[int(len(methods) * self.uniform("method", participant))]

    def measure(self, participant: str, series: Series) -> list[float]:
        faults = self.faults(participant, series)
        cell = (participant, series.measurand, series.level)
        shared = math.sqrt(SHARED_VARIANCE) * self.normal("apparatus", participant, series.part)
        own = math.sqrt(1 - SHARED_VARIANCE) * self.normal("bias", *cell)
        mean = series.value + faults.get("bias", shared + own) * series.between_sd
        mean += series.offsets.get(self.method(participant, series), 0)
        spread = faults.get("scatter", 1) * series.within_sd
        values = [
            mean + spread * self.normal("replicate", *cell, index)
            for index in range(series.replicates)
        ]
        if series.follows:
            leader = self.series[series.follows["measurand"], series.level]
            values = [
                value + series.follows["slope"] * (led - leader.value)
                for value, led in zip(values, self.measure(participant, leader), strict=True)
            ]
        step = faults.get("step", series.step)
        return [round(value / step) * step for value in values]

    def uncertainty(self, participant: str, series: Series) -> float:
        """Laboratories know their uncertainty only roughly, and err the same way throughout."""
        if series.follows and not series.between_sd:
            leader = self.series[series.follows["measurand"], series.level]
            return abs(series.follows["slope"]) * self.uncertainty(participant, leader)
        actual = math.hypot(series.between_sd, series.within_sd / math.sqrt(series.replicates))
        caution = 0.6 + 0.7 * self.uniform("caution", participant)
        caution += 0.3 * self.uniform("caution", participant, series.part)
        return COVERAGE_FACTOR * actual * caution

    def roster_rows(self) -> Iterator[list[str]]:
        yield ["id", "lab", "parts"]
        for participant in self.participants:
            parts = [str(part) for part, ids in self.enrolled.items() if participant in ids]
            if not parts:
                raise ValueError(f"{participant} is in no part, which a roster reads as all parts")
            listed = "" if len(parts) == len(self.enrolled) else " ".join(parts)
            yield [participant, self.scenario["participants"][participant], listed]

    def result_rows(self) -> Iterator[list[str]]:
        width = max(series.replicates for series in self.series.values())
        value_columns = [f"value {number}" for number in range(1, width + 1)]
        method = ["method"] if "methods" in self.scenario else []
        yield ["participant", "measurand", "level", *value_columns, "unit", "U", "k", *method]
        for participant in self.participants:
            for series in self.series.values():
                silent = self.faults(participant, series).get("silent")
                if participant in self.enrolled[series.part] and not silent:
                    yield self.result_row(participant, series, width)

    def result_row(self, participant: str, series: Series, width: int) -> list[str]:
        faults = self.faults(participant, series)
        factor = faults.get("factor", 1)
        step = faults.get("step", series.step) * factor
        values = [series.category] if series.category else []
        values = values or [written(x * factor, step) for x in self.measure(participant, series)]
        for number, text in faults.get("typed", {}).items():
            values[number - 1] = text
        values += [""] * (width - len(values))
        if participant in self.scenario["without_U"] or series.category:
            stated = ["", ""]
        else:
            expanded = faults.get("U", self.uncertainty(participant, series) * factor)
            stated = [written(max(expanded, step), step), str(COVERAGE_FACTOR)]
        unit = faults.get("unit", "")
        if "methods" in self.scenario:
            stated.append(self.method(participant, series))
        return [participant, series.measurand, series.level, *values, unit, *stated]

    def study_rows(self, stage: str) -> Iterator[list[str]]:
        yield ["item", "measurand", "level", "value 1", "value 2"]
        for study in self.scenario.get("studies", []):
            for series in (s for s in self.series.values() if s.measurand == study["measurand"]):
                first, drift = (
                    (study["items"], study.get("drift", 0)) if stage == "later" else (0, 0)
                )
                for item in range(first + 1, first + study.get(stage, 0) + 1):
                    which = (series.measurand, series.level, item)
                    mean = series.value + drift + study["s_s"] * self.normal("item", *which)
                    values = (
                        mean + study["s_w"] * self.normal("portion", *which, i) for i in (1, 2)
                    )
                    shown = (written(value, series.step) for value in values)
                    yield [str(item), series.measurand, series.level, *shown]


def series_of(measurand: Settings, truth: Settings) -> Iterator[Series]:
    for index, level in enumerate(measurand.get("levels", [""])):
        at_level = {
            key: setting[index] if isinstance(setting, list) else setting
            for key, setting in truth.items()
        }
        yield Series(
            part=measurand["part"],
            measurand=measurand["id"],
            level=level,
            replicates=measurand.get("replicates", 1),
            value=at_level.get("value", 0),
            between_sd=at_level.get("s_L", 0),
            within_sd=at_level.get("s_r", 0),
            step=at_level.get("step", 1),
            offsets=at_level.get("offsets", {}),
            category=at_level.get("category"),
            follows=at_level.get("follows"),
        )


def written(value: float, step: float) -> str:
    """Show a value with as many decimals as its rounding step has."""
    decimals = max(0, -int(Decimal(f"{step:g}").as_tuple().exponent))
    plain = f"{value:.{decimals}f}"
    return f"{Decimal(plain):E}" if step < SMALLEST_PLAIN_DECIMAL else plain


def load_yaml(path: Path) -> Settings:
    return yaml.safe_load(path.read_text(encoding="utf-8"))


def as_csv(rows: Iterable[list[str]]) -> str:
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def round_names() -> list[str]:
    return sorted(path.stem for path in SCENARIOS.glob("*.yml"))


def main() -> None:
    for name in round_names():
        for file_name, text in SimulatedRound(name).files().items():
            (ROUNDS / name / file_name).write_text(text, encoding="utf-8", newline="\n")


if __name__ == "__main__":
    main()
