"""A decision says what it was made about."""

import pytest

import ptsite
from ptsite.publish import build_site
from tests.providers import VALUES, add_round, write_provider
from tests.support import evaluated, write_round

DECISION = {"participant": "2051", "action": "correct", "value": 50.0, "reason": "Mistyped"}


def round_with(tmp_path, result, **keys):
    return write_round(tmp_path / "r", VALUES | {"2051": result}, decisions=[DECISION | keys])


@pytest.mark.parametrize(
    ("result", "sent"),
    [(53.0, "53"), (53.0, "53,00"), (53.0, "53000 kPa"), ("<53", "< 53"), ("", "-")],
)
def test_the_same_figure_in_any_spelling_is_accepted(tmp_path, result, sent):
    (series,) = evaluated(round_with(tmp_path, result, sent=sent))
    assert series["participants"][-1]["mean"] == 50


@pytest.mark.parametrize(
    ("result", "sent"), [(50.2, "53.0"), ("<53", "53"), (53.0, "-"), ("", "53")]
)
def test_a_result_that_was_sent_again_stops_the_decision(tmp_path, result, sent):
    where = r".*results.csv, line 9, cell C9" if result else " nothing"
    with pytest.raises(ptsite.InputError, match=rf"round.yml, line \d+: .*now has{where}"):
        ptsite.read_round(round_with(tmp_path, result, sent=sent))


def test_who_decided_and_when_is_kept_but_not_published(tmp_path):
    decision = DECISION | {"sent": "53.000", "by": "Markerperson", "date": "2026-02-17"}
    folder = add_round(write_provider(tmp_path), decisions=[decision], visibility="public")
    (kept,) = ptsite.outcome(folder).results[0].decisions
    assert (kept.sent, kept.by, kept.day.isoformat()) == ("53.000", "Markerperson", "2026-02-17")
    site = build_site(tmp_path / "rounds")
    shown = str([site.pages, site.files])
    assert ("Mistyped" in shown, "Markerperson" in shown) == (True, False)


def test_each_replicate_knows_its_file_and_cell(tmp_path):
    wide = "participant,measurand,value 1,value 2\nB,fc,1,2\nA,fc,3,4\n"
    long = "remark\nparticipant,measurand,value\nC,fc,5\n"
    files = {"results/wide.csv": wide, "results/long.csv": long}
    round_ = ptsite.read_round(write_round(tmp_path / "r", None, files))
    places = {
        result.magnitude: round_.table.place((("fc", None), cell.participant), result.replicate)
        for cell in round_.cells["fc", None]
        for result in cell.results
    }
    assert {value: (place.file.stem, place.cell) for value, place in places.items()} == {
        1: ("wide", "C2"), 2: ("wide", "D2"), 3: ("wide", "C3"),
        4: ("wide", "D3"), 5: ("long", "C3"),
    }  # fmt: skip
