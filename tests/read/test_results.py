import pytest

from tests.read.reading import numbers, only_cell, read, refused, warnings_of

LONG = "participant,measurand,value"
ROSTER = {"participants.csv": "id,lab\n0412,a\nB7,b\n", "../laboratories.csv": "lab,name\na,A\nb,B"}


@pytest.mark.parametrize(
    "text",
    [
        "Účastník;Veličina;Výsledek\r\n0412;FC ;41,2\r\n".encode("cp1250"),
        "Value\tLab code\tProperty\n41.2\t0412\tCompressive strength\n".encode("utf-16"),
        "\ufeffsep=;\nparticipant;measurand;value\n0412;fc;41,2",
        f'Round 1, results\n\n{LONG}\n,,\n"0412" ,"fc", "41,2" \n{LONG}\n\x1a',
        f"{LONG},,\r0412,fc,41.2,,\r",
        f"{LONG}\n\u200b0412,fc,41.2,\n",
        f"{LONG},U,k\n0412,fc,41.2\n",
        "participant,measurand,Result 1,Result 2\n0412,fc,41.2,n/a\n",
        f"{LONG},replicate,U\n0412,fc,41.2,1,\n0412,fc,,,1.5\n",
    ],
)
def test_an_ordinary_file_reads_as_a_clean_one(tmp_path, text):
    round_ = read(tmp_path, text)
    assert numbers(round_) == {("fc", "0412"): [41.2]}
    assert not round_.warnings


def test_codes_are_text(tmp_path):
    ids = ["0123", "123", "12e3", "NO", "NA", "1.10"]
    assert {id_ for _, id_ in numbers(read(tmp_path, dict.fromkeys(ids, 41.2)))} == set(ids)


@pytest.mark.parametrize(
    ("text", "said"),
    [
        (f"{LONG}\nA,fc,4l.2", 'line 2, cell C2: "4l.2" is not a number'),
        (f"{LONG}\nA,fc,<ours", "Give the limit itself"),
        (f"{LONG}\nA,fcc,41", 'Did you mean "fc"?'),
        (f"{LONG}\n,fc,41", "participant ID is missing"),
        (f"{LONG}\nA,pass,41", "level of pass is missing"),
        (f"{LONG}\nA,fc,41 %", "is a percentage"),
        (f"{LONG},level\nA,pass,41,5 mm", "is not a level of pass"),
        (f"{LONG},unit\nA,fc,41,kg", "does not convert"),
        (f"{LONG},U\nA,fc,41,0", "not above zero"),
        (f"{LONG},U\nA,w,4.1,2 %", "% rel"),
        (f"{LONG},unit,U\nA,fc,4.1,MPa,2 % abs", "but the unit is"),
        (f"{LONG},U\nA,rho,2310,12\nA,rho,2320,13", 'U is "13" here, but "12"'),
        (f"{LONG},U\nA,rho,2310,0.02\nA,rho,2320,2 %", 'U is "2 %" here'),
        (f"{LONG},replicate\nA,rho,2310,1\nA,rho,2320,1", "given twice"),
        (f"{LONG},replicate\nA,rho,2310,first", "not a whole number"),
        (f"{LONG},u\nA,fc,41,1", "standard or an expanded"),
        (f"{LONG},u*\nA,fc,41,1", "standard or an expanded"),
        (f"{LONG},Nejistota u\nA,fc,41,1", "standard or an expanded"),
        (f"{LONG},u,k\nA,fc,41,1,", "without a k"),
        (f"{LONG},standard uncertainty\nA,fc,41,1", "would not be read"),
        (f"{LONG},U (k=3)\nA,fc,41,1", "looks like"),
        (f"{LONG},unti\nA,fc,41,MPa", 'Did you mean "unit"?'),
        (f"{LONG},value\nA,fc,41,42", "both head"),
        (f"{LONG},value 2\nA,fc,41,42", "beside numbered values"),
        ("participant,measurand,valeu\nA,fc,41", 'Did you mean "value"'),
        (f"B,fc,<5\n{LONG}\nA,fc,41", "above the header"),
        (f'{LONG},method\nA,fc,41,"x\nB,fc,42,y\nC,fc,43,z"', "quotation mark"),
        (f'{LONG},method\rA,fc,41,"x\rB,fc,42,y\rC,fc,43,z"', "quotation mark"),
        ("participant;measurand;value\nA;rho;2,310", "decimal_mark in round.yml"),
        ("", "is empty"),
        (b"%PDF\x00\x01", "not a text file"),
        (b"PK\x03\x04 and no more", "damaged"),
    ],
)
def test_refusal_says_what_is_wrong(tmp_path, text, said):
    assert said in refused(tmp_path, text)


def test_one_run_names_every_faulty_cell(tmp_path):
    message = refused(tmp_path, f"{LONG},unit,U\nA,rho,x,kg,-1\nA,rho,y,kg,-1\n,fc,z,,")
    for cell in ("C2", "D2", "E2", "C3", "D3", "E3", "A4", "C4"):
        assert f"cell {cell}:" in message


def test_decimal_mark_of_the_plan_settles_a_file_that_shows_none(tmp_path):
    round_ = read(tmp_path, "participant;measurand;value\nA;w;2,310", decimal_mark=",")
    assert numbers(round_) == {("w", "A"): [2.31]}


@pytest.mark.parametrize(
    "text",
    [
        f"{LONG}\nA,fc,41,2",
        f"{LONG},U,k\nA,fc,41,2,,\nB,fc,42,,",
        f"{LONG},U,k\nA,fc,41,2,,\nB,fc,42,5,,",
        f"{LONG},,\nA,fc,41,2,\nB,fc,42,,",
    ],
)
def test_unquoted_decimal_comma_is_not_taken_for_two_numbers(tmp_path, text):
    assert "line 2: the row" in refused(tmp_path, text)


def test_unquoted_decimal_comma_in_a_short_row_is_warned_of(tmp_path):
    assert '"41,2" is read as two' in warnings_of(read(tmp_path, f"{LONG},U,k\nA,fc,41,2"))


def test_trailing_commas_do_not_make_whole_numbers_doubtful(tmp_path):
    round_ = read(tmp_path, f"{LONG},U\nA,fc,41,2,\nB,fc,42.5,2,")
    assert numbers(round_) == {("fc", "A"): [41], ("fc", "B"): [42.5]}


@pytest.mark.parametrize(
    "rows",
    [
        "A,rho,2.31,g/cm3,\nA,rho,2.32,,",
        "A,T,325.2,K,\nA,T,325.6,,",
        "A,rho,2.31,g/cm3,\nA,rho,,,0.02",
    ],
)
def test_unit_meant_as_ditto_is_refused(tmp_path, rows):
    assert "cell D3: the unit is empty" in refused(tmp_path, f"{LONG},unit,U\n{rows}")


def test_empty_unit_is_the_plans_where_the_number_fits_it(tmp_path):
    round_ = read(tmp_path, f"{LONG},unit\nA,rho,2.31,g/cm3\nA,rho,2320,")
    assert numbers(round_) == {("rho", "A"): [2310, 2320]}


def test_temperature_converts_with_its_offset_and_its_uncertainty_without(tmp_path):
    cell = only_cell(read(tmp_path, f"{LONG},unit,U\nA,T,122,°F,0.9\nA,T,323.25,K,0.5"))
    assert [(one.sent, one.sent_unit, one.magnitude) for one in cell.results] == [
        ("122", "°F", 50),
        ("323.25", "K", 50.1),
    ]
    assert cell.U == 0.5


@pytest.mark.parametrize(
    ("row", "absolute", "relative"),
    [
        ("fc,41,,± 1.5", 1.5, None),
        ("fc,41,,2%", None, 0.02),
        ("w,4.1,,2 % rel", None, 0.02),
        ("w,4.1,,0.2 % abs.", 0.2, None),
        ("w,41,g/kg,2", 0.2, None),
    ],
)
def test_uncertainty(tmp_path, row, absolute, relative):
    cell = only_cell(read(tmp_path, f"{LONG},unit,U (k=2)\nA,{row}"))
    assert (cell.U, cell.relative_U, cell.k) == (absolute, relative, 2)


def test_percent_of_grams_per_hundred_grams_must_say_which(tmp_path):
    fat = {"id": "fat", "name": "Fat", "unit": "g/100 g", "replicates": 1}
    assert "two ways" in refused(tmp_path, f"{LONG},U\nA,fat,3.5,0.2 %", measurands=[fat])


def test_gaps_keep_their_number_and_zero_is_a_result(tmp_path):
    cell = only_cell(read(tmp_path, f"{LONG}\nA,rho,-\nA,rho,0\nA,rho,<= 5"))
    assert [(one.replicate, one.sent, one.censored) for one in cell.results if one.sent] == [
        (2, "0", False),
        (3, "≤5", True),
    ]


@pytest.mark.parametrize(
    ("text", "files", "said"),
    [
        (f"{LONG},operator\nA,fc,41,Eva", {}, 'column "operator" is not read'),
        (f"{LONG},participant name\nA,fc,41,Lab", {}, 'column "participant name" is not read'),
        (f"{LONG}\nA,fc,41\nSigned,today", {}, 'row "Signed today" is not read'),
        (f"{LONG},k\nA,fc,41,95", {}, "unusual"),
        (f"{LONG}\nA,fc,41\nA,fc,42", {}, "sent 2 of 1"),
        (f"{LONG}\nab1,fc,41\nAB 1,fc,42", {}, "counted as two participants"),
        (f"{LONG}\nA,fc,41\nB,fc,42\nC,fc,43\nD,fc,0.042", {}, "1000 times smaller"),
        (f"{LONG}\nA,fc,0.041\nB,fc,0.042\nC,fc,0.043\nD,fc,560", {}, "13000 times larger"),
        (f"{LONG}\nA,fc,2500\nB,fc,4100\nC,fc,7900\nD,fc,5200\nE,fc,3.7", {}, "1100 times sm"),
        (f"{LONG}\nA,fc,-41\nB,fc,-42\nC,fc,-43\nD,fc,-420", {}, "10 times larger"),
        ([41], {"results/late.pdf": "x"}, "late.pdf: is not read"),
        ([41], {"results (1).csv": "x"}, "results (1).csv: is not read"),
        ([41], {"results.numbers": "x"}, "results.numbers: is not read"),
        ([41], {"late/b.csv": "x"}, "late: is not read"),
    ],
)
def test_nothing_is_passed_over_in_silence(tmp_path, text, files, said):
    assert said in warnings_of(read(tmp_path, text, files))


def test_swapped_levels_are_warned_of(tmp_path):
    pairs = {"A": (20, 80), "B": (21, 81), "C": (19, 79), "D": (20.5, 80.5), "E": (80, 20)}
    rows = [f"{id_},pass,{a},0.5 mm\n{id_},pass,{b},4 mm" for id_, (a, b) in pairs.items()]
    round_ = read(tmp_path, "\n".join([f"{LONG},level", *rows]))
    assert ['"E" may have swapped' in str(warning) for warning in round_.warnings] == [True]


def test_each_file_of_a_folder_has_its_own_dialect(tmp_path):
    files = {
        "results/a.csv": f"{LONG}\nA,w,1.250",
        "results/late/b.CSV": "participant;measurand;value;U\nB;w;1,250;0,1",
        "results/~$a.xlsx": "lock",
        "results/.~lock.a.csv#": "lock",
    }
    round_ = read(tmp_path, None, files)
    assert numbers(round_) == {("w", "A"): [1.25], ("w", "B"): [1.25]}
    assert not round_.warnings


@pytest.mark.parametrize(
    ("second", "said"), [("A,fc,42,", "here and in"), ("A,fc,,1.5", "but its results are in")]
)
def test_one_cell_in_two_files_is_refused(tmp_path, second, said):
    files = {"results/a.csv": f"{LONG}\nA,fc,41", "results/b.csv": f"{LONG},U\n{second}"}
    message = refused(tmp_path, None, files)
    assert said in message
    assert "a.csv" in message
    assert "b.csv" in message


def test_lost_leading_zero_is_explained(tmp_path):
    assert 'Did you mean "0412"? A spreadsheet' in refused(tmp_path / "r", {"412": 41}, ROSTER)


def test_text_of_a_file_cannot_start_a_line_of_the_message(tmp_path):
    message = refused(tmp_path, f'{LONG}\nA,"x\n::error::\x1b[2J",41')
    assert len(message.splitlines()) == 2
    assert "\x1b" not in message
