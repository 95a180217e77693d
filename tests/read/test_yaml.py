import pytest

import ptsite
from ptsite.errors import Faults
from ptsite.read.yaml_file import read_yaml
from tests.read.reading import numbers, read, refused, warnings_of
from tests.support import write_files

PLAN = """\
format: 1
code: T 1
title: A test
status: draft
measurands:
  - {id: fc, name: Strength, unit: MPa, replicates: 1}
"""


def test_every_scalar_is_text(tmp_path):
    write_files(tmp_path, {"a.yml": "ids: [0123, 12e3, NO, 1.10, 2026-01-01, 1:30]"})
    content = read_yaml(tmp_path / "a.yml", Faults()).content
    assert content == {"ids": ["0123", "12e3", "NO", "1.10", "2026-01-01", "1:30"]}


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (PLAN + "titel: B", 'line 7: "titel" is not a known key here.\n  Did you mean "title"?'),
        (PLAN + "title: B", "also on line 3"),
        (PLAN + "dates: {results: 30.10.2026}", 'line 7: results: "30.10.2026" is not a date'),
        (PLAN + "evaluation: {sigma_pt: {value: 1,5}}", "use a decimal point"),
        (PLAN + "evaluation: {sigma_pt: {value: 2 kg}}", "does not convert"),
        (PLAN + "dates:\n\tresults: 2026-10-30", "not tabs"),
        (PLAN + "decisions: [{participant: X, action: exclude, reason: r}]", "matches nothing"),
        (PLAN.replace("code: ", "code:\xa0"), "no-break spaces"),
        (PLAN.replace("MPa", "%"), 'unit: "%"'),
        (PLAN.replace("1}", "1, levels: [0,5 mm, 1 mm]}"), "splits it into two"),
        (PLAN.replace("draft", "Draft"), 'Did you mean "draft"?'),
        (PLAN.replace("format: 1", "format: 2"), "later ptsite"),
        (PLAN + "evaluation: robust", "Write keys with values: {key: value}"),
        (PLAN + "dates: [2026-10-30]", "Write keys with values: {key: value}"),
        ("- a list", "cannot be a list"),
    ],
)
def test_refusal_says_what_is_wrong(tmp_path, text, said):
    assert said in refused(tmp_path, [41], {"round.yml": text})


def test_text_cut_short_by_a_number_sign_is_warned_of(tmp_path):
    round_ = read(tmp_path, [41], {"round.yml": PLAN.replace("A test", "Round #3")})
    assert 'line 3: "#3" is taken for a comment' in warnings_of(round_)


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1250"])
def test_plan_saved_on_windows(tmp_path, encoding):
    text = PLAN.replace("A test", "Zkoušky čerstvého betonu").replace("\n", "\r\n")
    round_ = read(tmp_path, [41], {"round.yml": text.encode(encoding)})
    assert round_.plan.title == "Zkoušky čerstvého betonu"


def test_provider_declares_units(tmp_path):
    count = {"id": "n", "name": "Count", "unit": "cfu/g", "replicates": 1}
    results = "participant,measurand,value,unit\nA,n,4500,cfu/kg"
    with pytest.raises(ptsite.InputError, match=r"provider\.yml"):
        read(tmp_path / "r", results, measurands=[count])
    write_files(tmp_path, {"provider.yml": "{format: 1, name: P, units: [cfu/g]}"})
    assert numbers(read(tmp_path / "r", results, measurands=[count])) == {("n", "A"): [4.5]}


def test_the_faults_of_a_plan_come_together(tmp_path):
    faulty = PLAN.replace("draft", "drafted") + (
        "  - {id: ft, name: Bending, unit: newtonz, replicates: 1}\n"
        "  - {id: fa, name: Adhesion, unit: MPa, replicates: many}\n"
        "  - {id: b, name: B, unit: MPa, replicates: 1, evaluation: {sigma_pt: {value: 2 kg}}}\n"
        "dates: {results: 30.10.2026}\n"
        "titel: B\n"
        "decisions: [{participant: X, measurand: fx, action: exclude, reason: r}]\n"
    )
    write_files(tmp_path, {"round.yml": faulty})
    with pytest.raises(ptsite.InputError) as refusal:
        ptsite.read_round(tmp_path)
    assert sorted(fault.place.line for fault in refusal.value.faults) == [4, 7, 8, 9, 10, 11, 12]
