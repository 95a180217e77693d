import pytest

import ptsite
from ptsite.compose.blocks import Figures, Notice, Table
from ptsite.compose.history import score_history
from ptsite.compose.precision_history import precision_history
from ptsite.disclose.rounds import anonymous_report
from ptsite.language.wording import wording_for
from tests.support import ORDINARY, REPOSITORY, STRENGTH, run, write_project, write_round

W = wording_for()
FIXED = {
    "assigned_value": {"method": "reference", "value": 50, "U": 0.1},
    "sigma_pt": {"value": 0.25},
    "score_outliers": False,
}


def view(folder):
    return anonymous_report(ptsite.outcome(folder))


def report(folder, results=ORDINARY, **keys):
    return view(write_round(folder, results, **{"scheme": "Cement", "evaluation": FIXED} | keys))


def history(tmp_path, values):
    """The laboratory has another ID in each round."""
    others = {f"P{i}": x for i, x in enumerate(ORDINARY)}
    entries = [
        (report(tmp_path / f"R{i}", others | {f"me{i}": value}), f"me{i}")
        for i, value in enumerate(values, start=1)
    ]
    return score_history(entries, W)


def blocks(section, kind):
    return [block for block in section.blocks if isinstance(block, kind)]


def texts(table):
    return [[str(entry.text) for entry in row.entries] for row in table.rows]


def test_an_unscored_outlier_is_a_signal_on_its_own_side(tmp_path):
    section = history(tmp_path, [49.9, 20, 50.1, 50.6])
    assert [row[1:] for row in texts(blocks(section, Table)[0])] == [
        ["signals in two of three successive rounds", "R2 and R4"],
        ["action signal, for being removed as an outlier", "R2"],
    ]
    assert len(blocks(section, Notice)) == 1
    chart = blocks(section, Figures)[0].figures[0].views[0][1]
    scores, outliers = (trace.marks for trace in chart.traces if trace.kind == "points")
    assert [(mark.x, mark.y) for mark in scores] == [(0, -0.4), (2, 0.4), (3, 2.4)]
    assert outliers[0].x == 1 and chart.y_range[0] < outliers[0].y < -3


def test_two_ids_in_one_round_are_not_two_rounds(tmp_path):
    first, second = report(tmp_path / "R1"), report(tmp_path / "R2", [*ORDINARY, 50.6, 50.7])
    section = score_history([(first, "P04"), (second, "P09"), (second, "P08")], W)
    (scores,) = blocks(section, Table)
    assert texts(scores) == [["Compressive strength", "2.80\xa0!", "0.00\xa0✓"]]


def test_a_run_passes_over_a_round_without_a_result(tmp_path):
    (notice,) = blocks(history(tmp_path, [49.9] * 3 + ["-"] + [49.8] * 3), Notice)
    assert "below the assigned value 6 rounds in a row (R1 – R7)" in notice.text


@pytest.mark.parametrize(
    ("keys", "matched"),
    [
        ({"scheme": " cement"}, True),
        ({"measurands": [STRENGTH | {"name": "Renamed", "unit": "MPa"}]}, True),
        ({"scheme": "Mortar"}, False),
        ({"measurands": [STRENGTH | {"levels": ["28 days"]}]}, False),
    ],
)
def test_what_makes_a_series_the_same(tmp_path, keys, matched):
    reports = [report(tmp_path / "a"), report(tmp_path / "b", **keys)]
    assert bool(blocks(score_history([(one, "P01") for one in reports], W), Figures)) == matched
    tables = blocks(precision_history(reports, W), Table)
    assert [len(table.rows) for table in tables] == ([2] if matched else [1, 1])


def test_rounds_without_a_scheme_have_no_history(tmp_path):
    reports = [report(tmp_path / name, scheme=None) for name in "ab"]
    assert score_history([(one, "P01") for one in reports], W) is None


def test_precision_is_shown_in_the_latest_unit(tmp_path):
    def in_unit(name, unit, results):
        return report(
            tmp_path / name, results, evaluation={}, measurands=[STRENGTH | {"unit": unit}]
        )

    reports = [
        in_unit("a", "kPa", [48000, 49000, 50000, 51000, 52000]),
        in_unit("b", "kg", ORDINARY),
        in_unit("c", "MPa", [46, 48, 50, 52, 54]),
    ]
    table, of_another_kind = blocks(precision_history(reports, W), Table)
    assert [row[0] for row in texts(of_another_kind)] == ["b"]
    assert texts(table) == [
        ["a", "5", "50.0", "–", "1.6", "1.8"],
        ["c", "5", "50.0", "–", "3.2", "3.6"],
    ]


def test_the_command_orders_published_rounds_by_date(tmp_path, monkeypatch):
    monkeypatch.chdir(write_project(tmp_path))
    assert "No published round has a scheme" in run("history").stdout
    for name, year, status in [
        ("A", 2025, "published"),
        ("B", 2024, "published"),
        ("C", 2026, "draft"),
    ]:
        dates = {"report": f"{year}-01-01"}
        write_round(tmp_path / "rounds" / name, scheme="Cement", status=status, dates=dates)
    lines = run("history", "--scheme", "cement").stdout.splitlines()
    assert [line.split()[:2] for line in lines[-2:]] == [["B", "7"], ["A", "7"]]
    wrong = run("history", "--scheme", "Cemnt")
    assert wrong.exit_code == 2 and 'Did you mean "Cement"' in wrong.stderr


def test_the_demonstration_has_a_history_worth_seeing():
    entries = []
    for year in range(2021, 2027):
        folder = REPOSITORY / "rounds" / f"zo-{year}-1"
        roster = (folder / "participants.csv").read_text(encoding="utf-8").splitlines()
        participant = next(line.split(",")[0] for line in roster if ",ambervoll," in line)
        entries.append((view(folder), participant))
    flags = {row[1] for row in texts(blocks(score_history(entries, W), Table)[0])}
    assert flags == {
        "action signal, for being removed as an outlier",
        "signals in two of three successive rounds",
        "below the assigned value 6 rounds in a row",
    }


def test_a_first_round_is_already_a_history(tmp_path, monkeypatch):
    monkeypatch.chdir(write_project(tmp_path))
    write_round(tmp_path / "rounds/A", scheme="Cement")
    assert run("history").stdout.splitlines()[-1].split()[:2] == ["A", "7"]
