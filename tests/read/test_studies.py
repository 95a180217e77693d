import pytest

import ptsite
from tests.support import STRENGTH, write_round

HEADER = "item,measurand,value\n"
CLEAN = HEADER + "01,fc,50.1\n01,fc,50.3\n1,fc,49.9\n1,fc,50\n"


def items(tmp_path, files, **keys):
    study = ptsite.read_round(write_round(tmp_path / "r", files=files, **keys)).homogeneity
    return {item.name: item.values for item in study["fc", None]}


@pytest.mark.parametrize(
    "text",
    [
        CLEAN,
        "Položka;Veličina;Hodnota 1;Hodnota 2;Hodnota 3\n01;FC;50,1;50,3;\n1;fc;49,9;-;50\n",
        "value,unit,item,measurand\n50100,kPa,01,fc\n49.9,,1,fc\n50.3,MPa,01,fc\n50,,1,fc\n",
    ],
)
def test_ways_to_write_one_study(tmp_path, text):
    assert items(tmp_path, {"homogeneity.csv": text}) == {"01": (50.1, 50.3), "1": (49.9, 50)}


@pytest.mark.parametrize(
    ("files", "said"),
    [
        ({"homogeneity.csv": CLEAN + "2,fc,<5\n"}, 'cell C6: "<5" is a limit'),
        ({"homogeneity.csv": CLEAN + "2,fc,abc\n"}, 'cell C6: "abc" is not a number'),
        ({"homogeneity.csv": CLEAN + "2,fx,50\n"}, 'cell B6: "fx" is not a measurand'),
        ({"homogeneity.csv": CLEAN + ",fc,50\n"}, "cell A6: the test item's name is missing"),
        ({"homogeneity.csv": CLEAN + "2,fc,50,1\n"}, "more cells than the header"),
        ({"homogeneity.csv": "item,measurand,value,unit\n1,fc,5,kg\n"}, "cell D2"),
        ({"homogeneity.csv": "item;measurand;value\n1;fc;1,250\n2;fc;1,300\n"}, "two ways"),
        ({"homogeneity.csv": HEADER + "1,fc,50\n1,fc,51\n"}, "needs at least two"),
        ({"homogeneity.csv": "2,fc,50\n" + CLEAN}, "above the header"),
        ({"homogeneity.csv": CLEAN, "homogeneity.tsv": CLEAN}, "Keep one of the two"),
        ({"stability.csv": CLEAN}, "has no homogeneity study"),
    ],
)
def test_faults_are_refused_with_their_place(tmp_path, files, said):
    with pytest.raises(ptsite.InputError) as refusal:
        items(tmp_path, files)
    assert said in str(refusal.value)


def test_a_level_must_be_named(tmp_path):
    results = "participant,measurand,level,value\nA,fc,x,1\n"
    measurands = [STRENGTH | {"levels": ["x", "y"]}]
    folder = write_round(tmp_path / "r", results, {"homogeneity.csv": CLEAN}, measurands=measurands)
    with pytest.raises(ptsite.InputError, match="the level of fc is missing"):
        ptsite.read_round(folder)


def test_an_empty_unit_under_a_converted_one_is_refused(tmp_path):
    study = "item,measurand,value,unit\n1,fc,50100,kPa\n1,fc,50200,\n2,fc,50300,kPa\n"
    with pytest.raises(ptsite.InputError, match=r"line 3, cell D3: the unit is empty"):
        ptsite.read_round(write_round(tmp_path, files={"homogeneity.csv": study}))


def test_a_second_column_of_values_in_another_unit_is_not_dropped(tmp_path):
    rows = "".join(f"fc,{item},50.{n},7.2\n" for item in "AB" for n in (1, 2))
    study = {"homogeneity.csv": f"measurand,item,value,value [ksi]\n{rows}"}
    with pytest.raises(ptsite.InputError, match="both head the column"):
        ptsite.read_round(write_round(tmp_path, files=study))
