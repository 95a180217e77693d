import csv
import re

import pytest
import yaml

import ptsite
from tests.demo.simulate import ROUNDS, SimulatedRound, load_yaml, round_names
from tests.support import REPOSITORY


def read_results(name: str) -> list[dict[str, str]]:
    with (ROUNDS / name / "results.csv").open(encoding="utf-8", newline="") as file:
        return list(csv.DictReader(file))


def replicates_across_rows(name: str, *measurands: str) -> list[list[float]]:
    """For each participant and replicate, its values in the rows of these measurands."""
    collected: dict[tuple[str, str], list[float]] = {}
    for row in read_results(name):
        for column, text in row.items():
            if row["measurand"] in measurands and column.startswith("value") and text:
                collected.setdefault((row["participant"], column), []).append(float(text))
    assert collected
    return list(collected.values())


@pytest.mark.parametrize("name", round_names())
def test_committed_files_are_what_the_simulator_writes(name: str) -> None:
    for file_name, text in SimulatedRound(name).files().items():
        # Text mode turns a checkout's CRLF into LF.
        committed = (ROUNDS / name / file_name).read_text(encoding="utf-8")
        assert committed == text, "run: python -m tests.demo.simulate"


@pytest.mark.parametrize("name", round_names())
def test_every_decision_matches_a_result(name: str) -> None:
    plan = load_yaml(ROUNDS / name / "round.yml")
    parts = {measurand["id"]: measurand["part"] for measurand in plan["measurands"]}
    cells = [
        {key: row[key] for key in ("participant", "measurand", "level")}
        | {"part": parts[row["measurand"]]}
        for row in read_results(name)
    ]
    for decision in plan.get("decisions", []):
        assert any(
            all(decision.get(key, own) == own for key, own in cell.items()) for cell in cells
        ), decision


@pytest.mark.parametrize(
    ("name", "measurand"),
    [("zk-2026-1", "zrnitost"), ("zk-2026-1", "filer"), ("zmc-2026-1", "grading")],
)
def test_less_passes_each_finer_sieve(name: str, measurand: str) -> None:
    for passings in replicates_across_rows(name, measurand):
        assert passings == sorted(passings, reverse=True)
        assert all(0 <= passing <= 100 for passing in passings)


def test_particle_fractions_are_consistent() -> None:
    fractions = replicates_across_rows("zk-2026-1", "Cc", "Ctc", "Cr", "Ctr")
    for crushed, totally_crushed, rounded, totally_rounded in fractions:
        assert crushed + rounded == pytest.approx(100)
        assert 0 <= totally_crushed <= crushed
        assert 0 <= totally_rounded <= rounded


def test_the_sample_that_passed_has_no_signal():
    samples = yaml.safe_load((REPOSITORY / "rounds/provider.yml").read_bytes())["sample_links"]
    (lab,) = (lab for lab, label in samples.items() if "passed" in label)
    ratings = [
        (row.signal, row.zeta_rating or "satisfactory")
        for roster in REPOSITORY.glob("rounds/*/participants.csv")
        for id_ in re.findall(rf"(?m)^(\w+),{lab},", roster.read_text(encoding="utf-8"))
        if any(roster.parent.glob("results*"))
        for row in ptsite.outcome(roster.parent).rows
        if row.id == id_
    ]
    assert set(ratings) == {("none", "satisfactory")}
