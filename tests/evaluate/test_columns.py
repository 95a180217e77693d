"""A series is evaluated in columns, and its rows are made only for whoever asks."""

import json
import pickle

import ptsite
from ptsite.model.lazy_rows import LazyRows
from ptsite.model.results import Cell, SentCells
from ptsite.render.tables.as_json import json_pieces
from tests.benchmark.projects import simulated_round
from tests.support import write_round

CELLS = (
    Cell("A", (1, 3), ("1.5", "<2"), (None, "kPa"), (1.5, 0.002), U=0.4, k=1.0, method="Press"),
    Cell("B"),
    Cell("C", (1, 2), ("", "n.d."), (None, None), (None, None), relative_U=0.1),
)


def test_cells_come_back_from_their_columns():
    columns = SentCells.of(CELLS)
    assert columns == CELLS == pickle.loads(pickle.dumps(columns))
    assert columns.chosen({"C": 2, "D": -1, "A": 0}) == (CELLS[2], Cell("D"), CELLS[0])
    assert columns.has_any(columns.sent == "").tolist() == [False, False, True]


def test_the_json_of_an_ordinary_large_round_makes_no_row(tmp_path, monkeypatch):
    monkeypatch.delattr(LazyRows, "_rows")
    found = ptsite.outcome(write_round(tmp_path / "r", [50 + n % 13 / 10 for n in range(60)]))
    assert len(ptsite.evaluation_json(found)["results"][0]["participants"]) == 60


def test_the_json_in_pieces_is_the_whole(tmp_path):
    for folder in (
        simulated_round(tmp_path / "many", 4, 8),
        write_round(tmp_path / "one", title='"results":[ Žluť'),
    ):
        found = ptsite.outcome(folder)
        assert json.loads(b"".join(json_pieces(found))) == ptsite.evaluation_json(found)
