"""`new --measurands`."""

import pytest
import yaml

TABLE = """\
id,name,unit,replicates,levels,part,sigma_pt
fc,"Strength, compressive",N/mm²,6,"7 d; 28 d",1,{percent: 5}
no,Passing,%,1,"0,5 mm; 1 mm",02,
"""


def measurands(desk):
    text = (desk.project / "rounds/r-2/round.yml").read_text("utf-8")
    return yaml.load(text, yaml.BaseLoader)["measurands"]


def test_each_row_becomes_a_measurand(desk):
    desk.write({"m.csv": TABLE})
    desk.does("new", "R 2", "--measurands", "m.csv")
    assert measurands(desk) == [
        {
            "id": "fc", "name": "Strength, compressive", "unit": "N/mm²", "replicates": "6",
            "levels": ["7 d", "28 d"], "part": "1", "evaluation": {"sigma_pt": {"percent": "5"}},
        },
        {
            "id": "no", "name": "Passing", "unit": "%", "replicates": "1",
            "levels": ["0,5 mm", "1 mm"], "part": "02",
        },
    ]  # fmt: skip
    desk.does("check")


def test_it_replaces_those_of_an_earlier_plan(desk):
    desk.round(scheme="Mortar")
    desk.write({"m.csv": "id,name,unit,replicates\nft,Bending,MPa,3\n"})
    desk.does("new", "R 2", "--from", "r1", "--measurands", "m.csv")
    assert [measurand["id"] for measurand in measurands(desk)] == ["ft"]


@pytest.mark.parametrize(
    ("changes", "messages"),
    [
        ({"N/mm²": "newtonz", ',1,"0': ',one,"0'}, ["line 2", '"newtonz"', "line 3", '"one"']),
        ({"0,5 mm; 1 mm": "1,2,4"}, ["line 3", "semicolon"]),
        ({"no,": "fc,"}, ['"fc"']),
    ],
)
def test_faults_name_the_tables_rows_and_nothing_is_made(desk, changes, messages):
    text = TABLE
    for old, new in changes.items():
        text = text.replace(old, new)
    desk.write({"m.csv": text})
    said = desk.refuses("new", "R 2", "--measurands", "m.csv")
    assert [message for message in ["m.csv", *messages] if message not in said] == []
