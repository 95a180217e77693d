"""Splitting a long CSV file at once gives what reading it row by row does."""

import random

import pytest

import ptsite
from ptsite.errors import Faults
from ptsite.read import limits
from ptsite.read.results.columns import RESULTS
from ptsite.read.tables import regular_rows as module
from ptsite.read.tables.table import read_tables
from tests.support import write_round

ODD_CELLS = ["", " ", " 7 ", "NA", "007", "1e3", "#x", "ž", "\xa0", '"a"', "a\\", "participant"]


def split_both_ways(path):
    """Return the rows split at once, or None, and those read in turn with their faults."""
    table = next(read_tables(path, RESULTS, faults := Faults()))
    at_once = module.regular_rows(table)
    return at_once, list(table.rows), faults.errors + faults.warnings


def random_file(draw):
    delimiter, ends = draw.choice(",;\t|"), draw.choice([["\n"], ["\r\n"], ["\r"], ["\n", "\r"]])
    header = ["participant", "measurand", "value", *draw.choice([[], ["U"], ["colour"], [""]])]
    rows = [[f"P{n}", "fc", f"{n}.5", ""][: len(header)] for n in range(6)]
    for row in draw.sample(rows, draw.randrange(3)):
        match draw.randrange(8):
            case 0:
                del row[draw.randrange(len(row)) :]
            case 1:
                row.append(draw.choice(ODD_CELLS))
            case 2:
                row[:] = draw.choice([header, [""] * len(row)])
            case _:
                row[draw.randrange(len(row))] = draw.choice(ODD_CELLS)
    above = draw.choice([[], [["A title"], []], [[f"sep={delimiter}"]]])
    lines = [*above, header, *rows, *[[]] * draw.randrange(2)]
    return "".join(delimiter.join(line) + draw.choice(ends) for line in lines)


def test_whatever_is_split_at_once_is_the_same_and_has_no_fault(tmp_path, monkeypatch):
    monkeypatch.setattr(module, "SHORTEST_TEXT", 1)
    draw, path, regular = random.Random(1), tmp_path / "results.csv", 0
    for _ in range(300):
        path.write_bytes((text := random_file(draw)).encode())
        at_once, in_turn, faults = split_both_ways(path)
        if at_once is not None:
            regular += 1
            assert (list(at_once), faults) == (in_turn, []), text
            assert [at_once[row] for row in range(len(at_once))] == in_turn
    assert 100 < regular < 250


@pytest.fixture
def long_round(tmp_path):
    rows = [f"Participant{n:04},fc,{50 + n % 17 / 10}" for n in range(3000)]
    return write_round(tmp_path / "r", "\n".join(["participant,measurand,value", *rows]))


def test_a_long_file_is_split_at_once_and_its_faults_keep_their_places(long_round):
    path = long_round / "results.csv"
    path.write_text(path.read_text().replace("Participant2000,fc,51.1", "Participant2000,fc,5x"))
    assert split_both_ways(path)[0] is not None
    with pytest.raises(ptsite.InputError, match="C2002"):
        ptsite.read_round(long_round)


def test_the_limit_of_results_holds_there_too(long_round, monkeypatch):
    monkeypatch.setattr(limits, "RESULTS", 2999)
    with pytest.raises(ptsite.InputError, match=r"line 3001.*limit of 2,999 results"):
        ptsite.read_round(long_round)
