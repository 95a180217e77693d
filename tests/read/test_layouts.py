"""Tables as providers keep them."""

import random
import re

import pytest
import yaml

import ptsite
from ptsite.read.results.words import summary_names
from tests.read.books import KINDS, Page, Styled, book
from tests.read.reading import numbers, only_cell, read, refused, warnings_of
from tests.support import evaluated, write_round

RM = {"id": "Rm", "name": "Tensile strength", "unit": "MPa", "replicates": 2, "also": ["UTS"]}
A = {"id": "A", "name": "Elongation", "unit": "%", "replicates": 1}
LEVELLED = RM | {"levels": [{"id": "10 mm", "also": ["Sample A"]}, "16 mm"]}
ACROSS = {"participants_across": True}
ALL = pytest.mark.parametrize("kind", ["csv", *KINDS])


def rows_of(text):
    return [line.split(";") for line in text.split("\n")]


def found(tmp_path, kind, text, measurands=(RM, A), **keys):
    pages = [rows_of(text)] if isinstance(text, str) else text
    round_ = read(tmp_path, book(kind, *pages), measurands=list(measurands), **keys)
    stated = {
        (s.label, c.participant): c.U for s in round_.series for c in round_.cells[s.key] if c.U
    }
    return numbers(round_), stated, warnings_of(round_)


BOTH = ({("Rm", "P1"): [641, 644], ("A", "P1"): [21.5]}, {("Rm", "P1"): 14}, "")


@ALL
@pytest.mark.parametrize(
    "text",
    [
        "participant;Rm 1;Rm 2;U(Rm);A\nP1;641;644;14;21.5",
        "Round 7\n\nElongation [‰];Lab;UTS_2 (GPa);uts_1 / GPa;U Rm [kPa]\n"
        "215;P1;0.6440;0.6410;14000",
        "participant;Rm;Rm;U;A;U\nP1;641;644;14;21.5;",
        "participant;Rm value 1;Rm value 2;Rm U;A %;U(A)\nP1;641;644;14;21.5;",
        "participant;Rm;;;A\n;1;2;U;[%]\nP1;641;644;14;21.5",
        ";Rm [MPa];;;Elongation\nparticipant;Result 1;Result 2;U;Result\nP1;641;644;14;21.5",
        "participant;replicate;Rm;U(Rm);A\nP1;2;644;14;\nP1;1;641;14;21.5",
    ],
)
def test_a_column_for_each_measurand(tmp_path, kind, text):
    assert found(tmp_path, kind, text) == BOTH


@pytest.mark.parametrize("kind", KINDS)
def test_two_merged_heading_rows(tmp_path, kind):
    rows = rows_of("participant;Rm;;;A\n;1;2;U;\nP1;641;644;14;21.5")
    assert (
        found(tmp_path, kind, [Page(rows, merges=[(0, 0, 1, 0), (0, 1, 0, 3), (0, 4, 1, 4)])])
        == BOTH
    )


@ALL
@pytest.mark.parametrize(
    "text",
    [
        "participant;Rm 10 mm 1;Rm, Sample A, 2;Rm (16 mm) 1;Rm 16mm 2 [MPa]\nP1;1;2;3;4",
        "participant;Rm 10 mm;;Rm 16 mm;\n;1;2;1;2\nP1;1;2;3;4",
        "participant;level;Rm 1;Rm 2\nP1;sample a;1;2\nP1;16 mm;3;4",
        "participant;10 mm;16 mm\nP1;1;3\nP1;2;4",
        "participant;measurand;level;value\nP1;UTS;Sample A;1\nP1;Rm;10 mm;2\n"
        "P1;Rm;16 mm;3\nP1;Rm;16 mm;4",
    ],
)
def test_levels_and_other_names(tmp_path, kind, text):
    expected = {("Rm, 10 mm", "P1"): [1, 2], ("Rm, 16 mm", "P1"): [3, 4]}
    assert found(tmp_path, kind, text, [LEVELLED]) == (expected, {}, "")


@ALL
@pytest.mark.parametrize(
    "text",
    [
        "Results\nmeasurand;unit;P1;U(P1)\nRm;GPa;0.6410;0.0140\nRm;GPa;0.6440;\nA;;21.5;",
        "measurand;replicate;P1;U P1\nUTS;2;644;14\nUTS;1;641;\nA;1;21.5;",
    ],
)
def test_a_column_for_each_participant(tmp_path, kind, text):
    assert found(tmp_path, kind, text, reading=ACROSS) == BOTH
    assert "has no column" in refused(tmp_path, book(kind, rows_of(text)), measurands=[RM, A])


@pytest.mark.parametrize("kind", KINDS)
def test_participants_across_keep_their_zeros_and_leave_out_a_mean(tmp_path, kind):
    rows = [[Styled(412, "0000", "0412"), 77, "Mean"], [21.5, 22.5, 22]]
    results, _, said = found(tmp_path, kind, [rows], [A], reading=ACROSS)
    assert (results, '"Mean" is not read' in said) == (
        {("A", "0412"): [21.5], ("A", "77"): [22.5]},
        True,
    )


@pytest.mark.parametrize("kind", KINDS)
def test_sheets_named_after_measurands(tmp_path, kind):
    pages = [
        Page(rows_of("ID;value 1;value 2;U\nP1;641;644;14"), "UTS"),
        Page(rows_of("ID;value\nP1;21.5"), "A"),
    ]
    assert found(tmp_path, kind, pages) == BOTH
    pages[1].name = "Sheet2"
    assert "of which measurand" in refused(tmp_path, book(kind, *pages), measurands=[RM, A])


@pytest.mark.parametrize("kind", KINDS)
def test_other_layouts_are_not_tried_beside_the_ordinary_header(tmp_path, kind):
    pages = [
        Page(rows_of("participant;measurand;value\nP1;A;21.5")),
        Page(rows_of("participant;A\nP2;22"), "B"),
    ]
    results, _, said = found(tmp_path, kind, pages)
    assert (list(results), "this sheet is not read" in said) == ([("A", "P1")], True)


@ALL
def test_the_provider_s_own_headings(tmp_path, kind):
    headings = {
        "Lab No.": "participant",
        "Xi": "value",
        "#": "ignore",
        "sample": "ignore",
        "±": "U",
    }
    text = "#;Lab No.;sample;Xi [‰];±\n1;P1;x;215;5"
    assert found(tmp_path, kind, text, [A], reading={"headings": headings}) == (
        {("A", "P1"): [21.5]},
        {("A", "P1"): 0.5},
        "",
    )


def test_a_known_heading_wins_over_a_measurand_and_says_so(tmp_path):
    potassium = A | {"id": "K", "name": "Potassium"}
    results, _, said = found(tmp_path, "csv", "participant;A;K\nP1;21.5;2", [A, potassium])
    assert (list(results), "is read as the column k" in said) == ([("A", "P1")], True)


@pytest.mark.parametrize(
    ("text", "measurands", "meant"),
    [
        ("participant;Rm 2\nP1;641", [RM, A | {"id": "Rm 2"}], [{"Rm 2"}, {"Rm"}]),
        (
            "participant;Strength\nP1;641",
            [RM | {"name": "Strength"}, A | {"name": "Strength"}],
            [{"Rm"}, {"A"}],
        ),
        ("participant;Rm;A;U\nP1;641;21.5;1", [RM, A], [{"Rm", "A"}] * 3),
    ],
)
def test_a_heading_with_two_readings_is_refused_with_the_lines_that_settle_it(
    tmp_path, text, measurands, meant
):
    lines = re.findall("`(reading: .*?)`", refused(tmp_path, text, measurands=measurands))
    settled = [
        found(tmp_path, "csv", text, measurands, **yaml.safe_load(line))[0] for line in lines
    ]
    assert sorted(sorted(series for series, _ in one) for one in settled) == sorted(
        map(sorted, meant)
    )


@pytest.mark.parametrize(
    ("text", "keys", "said"),
    [
        ("participant;Rm [kg]\nP1;1", {}, "does not convert"),
        ("participant;Rm [Mpa]\nP1;1", {}, "is not a known unit"),
        ("participant;A;A\nP1;1;2", {}, "head the same column"),
        ("participant;A;U(Rm)\nP1;1;2", {}, "has no column of results"),
        ("participant;A;unti\nP1;1;%", {}, 'Did you mean "unit"'),
        ("P0;1\nparticipant;A\nP1;1", {}, "above the header"),
        (";Rm;;A;\nparticipant;1;2;1;U\nP1;1;2;3;4", {}, "more than one way"),
        ("measurand;U;P1;P2\nA;1;2;3", {"reading": ACROSS}, '"ignore"'),
        ("x", {"reading": {"headings": {"Xi": "valeu"}}}, 'Did you mean "value"'),
        ("x", {"measurands": [RM, A | {"also": ["uts"]}]}, 'also a name of "Rm"'),
    ],
)
def test_refusals(tmp_path, text, keys, said):
    assert said in refused(tmp_path, text, **{"measurands": [RM, A]} | keys)


def test_blanks_remarks_and_means_in_a_table_of_everything(tmp_path):
    files = {"participants.csv": "id,lab,parts\nP1,a,A\nP2,b,\n"}
    text = "participant;Rm;A\nP1;;21.5\nP2;;\nMean;;21.5\nSigned on Monday"
    round_ = read(tmp_path, text, files, measurands=[RM, A])
    assert [[c.participant for c in cells] for cells in round_.cells.values()] == [
        ["P2"],
        ["P1", "P2"],
    ]
    assert [warning.place.line for warning in round_.warnings] == [4, 5]


@ALL
def test_a_study_with_its_measurands_across(tmp_path, kind):
    study = book(
        kind, rows_of("item;Rm 1;Rm 2;A\n1;641;644;21\n2;642;643;22\nMean;641.5;643.5;21.5")
    )
    round_ = read(
        tmp_path, "participant;A\nP1;21", {f"homogeneity.{kind}": study}, measurands=[RM, A]
    )
    assert [[item.values for item in items] for items in round_.homogeneity.values()] == [
        [(641, 644), (642, 643)], [(21,), (22,)],
    ]  # fmt: skip


SERIES = [("Rm", "10 mm", 2), ("Rm", "16 mm", 2), ("A", "", 1)]
UNITS = {"Rm": {"MPa": 1, "N/mm2": 1, "kPa": 1000}, "A": {"%": 1, "‰": 10}}
NAMES = {
    "Rm": ["Rm", "UTS", "tensile strength"],
    "A": ["A", "Elongation"],
    "10 mm": ["10 mm", "Sample A"],
}


class Writing:
    """One table of whole numbers, in a layout and in spellings that a seed chooses."""

    def __init__(self, rng, kind):
        self.rng, self.kind, self.merges = rng, kind, []
        self.mark, self.way = rng.choice(".,"), rng.choice(["cell", "heading", "format", "none"])
        self.units = {
            m: rng.choice(list(own)) if self.way != "none" else next(iter(own))
            for m, own in UNITS.items()
        }

    def name(self, plain):
        return self.rng.choice(NAMES.get(plain, [plain]))

    def figure(self, number, measurand, may_head, is_u=False):
        unit = self.units[measurand]
        number *= UNITS[measurand][unit]
        unit = "% abs" if is_u and unit == "%" else unit
        if self.way == "none" or (self.way == "heading" and may_head):
            return self.rng.choice([number, f"{number}{self.mark}0"])
        if self.way == "format" and self.kind != "csv":
            return Styled(number, f'0" {unit}"', f"{number} {unit}")
        return f"{'± ' * is_u}{number}{self.mark}00 {unit}"

    def long(self, data):
        rows = [["Účastník", "measurand", "level", "unit", "U", "Result"]]
        for (id_, (measurand, level, count)), (values, U) in data.items():
            unit = self.units[measurand] * (self.way == "heading")
            head = [
                id_,
                self.name(measurand),
                self.name(level),
                unit,
                self.figure(U, measurand, True, True),
            ]
            if count > 1 and self.kind != "csv" and self.rng.random() < 0.5:
                self.merges += [(len(rows), column, len(rows) + 1, column) for column in range(5)]
                heads = [head, [None] * 5]
            else:
                heads = [head] * count
            rows += [
                [*own, self.figure(x, measurand, True)]
                for own, x in zip(heads, values, strict=True)
            ]
        return rows

    def series_across(self, data, two_rows=False):
        upper, lower, ids = ["ID"], [""], list(dict.fromkeys(id_ for id_, _ in data))
        for measurand, level, count in SERIES:
            unit = f" [{self.units[measurand]}]" * (self.way == "heading")
            upper += [f"{self.name(measurand)} {self.name(level)}".strip()] * (count + 1)
            lower += [*(f"{n + 1}{unit}" for n in range(count)), f"U{unit.replace('%', '% abs')}"]
        rows = (
            [upper, lower]
            if two_rows
            else [[f"{a} {b}".strip() for a, b in zip(upper, lower, strict=True)]]
        )
        for id_ in ids:
            rows.append([id_])
            for series in SERIES:
                values, U = data[id_, series]
                rows[-1] += [
                    *(self.figure(x, series[0], True) for x in values),
                    self.figure(U, series[0], True, True),
                ]
        return rows

    def two_rows(self, data):
        return self.series_across(data, two_rows=True)

    def participants_across(self, data):
        ids = list(dict.fromkeys(id_ for id_, _ in data))
        rows = [["measurand", "level", *(heading for id_ in ids for heading in (id_, f"U({id_})"))]]
        for series in SERIES:
            for n in range(series[2]):
                rows.append([self.name(series[0]), self.name(series[1])])
                for values, U in (data[id_, series] for id_ in ids):
                    rows[-1] += [
                        self.figure(values[n], series[0], False),
                        self.figure(U, series[0], False, True),
                    ]
        return rows


@ALL
def test_one_table_evaluates_alike_in_any_layout_and_spelling(tmp_path, kind):
    for seed in range(40):
        rng = random.Random(seed)
        data = {
            (id_, series): ([rng.randint(60, 69) for _ in range(series[2])], rng.randint(1, 9))
            for id_ in ("0412", "12e3", "P7", "77", "NO")
            for series in SERIES
        }
        clean = "".join(
            f"{id_},{s[0]},{s[1]},{x},{U}\n" for (id_, s), (xs, U) in data.items() for x in xs
        )
        keys = {"measurands": [LEVELLED, A], "reading": ACROSS}
        expected = evaluated(
            write_round(tmp_path, f"participant,measurand,level,value,U\n{clean}", **keys)
        )
        writing = Writing(rng, kind)
        layout = (
            writing.long,
            writing.series_across,
            writing.two_rows,
            writing.participants_across,
        )[seed % 4]
        write_round(tmp_path, book(kind, Page(layout(data), merges=writing.merges)), **keys)
        round_ = ptsite.read_round(tmp_path)
        found = ptsite.evaluation_json(ptsite.evaluate_round(round_))["results"]
        assert (found, round_.warnings) == (expected, ()), seed


RP = {"id": "Rp", "name": "Proof strength", "unit": "MPa", "replicates": 1}
KSI = 6.894757


@pytest.mark.parametrize(
    ("text", "headings"),
    [
        ("participant;measurand;Xi [ksi]\nP1;Rm;94", {"Xi [ksi]": "value"}),
        ("participant;measurand;Xi ksi\nP1;Rm;94", {"Xi ksi": "value"}),
        ("participant;Pull (ksi)\nP1;94", {"Pull (ksi)": "Rm"}),
        ("participant;Rm 1 ksi\nP1;94", {}),
        ("participant;Rm 1;Rm 2\n;ksi;ksi\nP1;94;", {}),
    ],
)
def test_a_heading_keeps_its_unit(tmp_path, text, headings):
    results, _, _ = found(tmp_path, "csv", text, reading={"headings": headings})
    assert results["Rm", "P1"] == pytest.approx([94 * KSI])


def test_a_declared_heading_s_last_word_need_not_be_a_unit(tmp_path):
    headings = {"Sample A": "Rm", "Spread (%)": "U"}
    text = "participant;Sample A;Spread (%)\nP1;600;2"
    table = book("csv", rows_of(text))
    cell = only_cell(read(tmp_path, table, measurands=[RM], reading={"headings": headings}))
    assert (cell.magnitudes, cell.relative_U) == ((600,), 0.02)


@pytest.mark.parametrize(
    ("text", "measurands"),
    [
        ("participant;Rm;unit;Rp\nP1;94;ksi;541", (RM, RP)),
        ("participant;Rm;U;k;A;U\nP1;641;14;1;21;1", (RM, A)),
        ("participant;Rm;Rp0.2;U\nP1;641;541;9", (RM,)),
    ],
)
def test_a_column_that_may_be_another_measurand_s(tmp_path, text, measurands):
    message = refused(tmp_path, book("csv", rows_of(text)), measurands=list(measurands))
    assert "can be read in more than one way" in message


def test_what_is_not_in_the_plan_is_not_taken_for_its_only_measurand(tmp_path):
    text = ";Rm;Rp0.2;\nparticipant;value;value;U\nP1;641;541;9"
    results, stated, warnings = found(tmp_path / "a", "csv", text, [RM])
    assert (results, stated) == ({("Rm", "P1"): [641]}, {})
    assert '"Rp0.2 value" is not read' in warnings
    sheets = [Page(rows_of(f"participant;value\nP{n};641"), name=n) for n in ("Rm", "Rp0.2")]
    message = refused(tmp_path / "b", book("xlsx", *sheets), measurands=[RM])
    assert "Rp0.2" in message and "may hold the plan's measurand or another" in message


@pytest.mark.parametrize(
    ("text", "reading"),
    [
        ("participant;Rm\nP1;641\nP2;644\nAssigned value;640\nRobust mean;642\nCV %;1", {}),
        ("Run;P1;P2;Reference value\n1;641;644;640", ACROSS),
        ("replicate;P1;P2\n1;641;644\nMean;641;644", ACROSS),
        (";P1;P2\nRm;641;644", ACROSS),
    ],
)
def test_statistics_and_counters_are_no_participants(tmp_path, text, reading):
    results, _, _ = found(tmp_path, "csv", text, [RM], reading=reading)
    assert results == {("Rm", "P1"): [641], ("Rm", "P2"): [644]}


def test_a_participant_s_small_u_is_not_another_participant(tmp_path):
    table = book("csv", rows_of("measurand;P1;u(P1);P2;u(P2)\nRm;641;7;644;8"))
    assert "standard or an expanded" in refused(tmp_path, table, measurands=[RM], reading=ACROSS)


@pytest.mark.parametrize(
    ("items", "summaries"),
    [
        ("I II III", ["SD", "Avg"]),
        ("1 2 3", ["St. dev.", "S.D.", "%RSD", "x̄", "Mean (MPa)", "Arithmetic mean", "s", "n"]),
        ("N S Top Bottom", []),
        ("SA SB SC SD", ["Mean"]),
    ],
)
def test_which_rows_of_a_study_are_items(items, summaries):
    assert summary_names([*items.split(), *summaries]) == set(summaries)


@pytest.mark.parametrize(("U", "k"), [("14 MPa (k=3)", ""), ("± 14, k = 3", "3"), ("14", "K=3")])
def test_k_typed_with_u(tmp_path, U, k):
    table = book("csv", rows_of(f"participant;measurand;value;U;k\nP1;Rm;641;{U};{k}"))
    cell = only_cell(read(tmp_path, table, measurands=[RM]))
    assert (cell.U, cell.k) == (14, 3)


def test_a_sign_whose_result_is_not_plain(tmp_path):
    table = book("csv", rows_of("participant;measurand;value 1;qualifier;value 2\nP1;Rm;7;<;5"))
    assert "fit more than one column" in refused(tmp_path / "a", table, measurands=[RM])
    text = "participant;measurand;sign;value\nP1;Rm;-;5"
    assert '"sign" is not read' in found(tmp_path / "b", "csv", text)[2]
