"""The workbooks' formulas, worked out apart from the code that wrote them and from ptsite's."""

import io
import math
import random
import re
import statistics

import numpy as np
import openpyxl
import pytest
from scipy import stats

from ptsite.teach.directives import directives
from ptsite.teach.library import Library
from ptsite.teach.workbooks import STEPS, data
from tests.teach.lessons import PAGES, SHIPPED, lesson, site_with, words
from tests.teach.test_other_data import RESULTS, simulated

FUNCTIONS = {
    "ABS": abs,
    "SQRT": np.sqrt,
    "LOG10": np.log10,
    "LN": np.log,
    "EXP": np.exp,
    "SIN": np.sin,
    "COS": np.cos,
    "TAN": np.tan,
    "PI": lambda: np.pi,
    "FINV": stats.f.isf,
    "TINV": lambda alpha, dof: stats.t.isf(alpha / 2, dof),
    "SMALL": lambda cells, k: np.sort(cells)[int(k) - 1],
    "LARGE": lambda cells, k: np.sort(cells)[-int(k)],
    "QUARTILE": lambda cells, q: statistics.quantiles(cells, method="inclusive")[q - 1],
    "COUNTIF": lambda cells, wanted: cells.count(wanted),
} | {
    name: lambda *cells, of=of: of(np.hstack(cells))
    for name, of in {
        "AVERAGE": np.mean,
        "COUNT": len,
        "HARMEAN": stats.hmean,
        "MAX": max,
        "MEDIAN": np.median,
        "MIN": min,
        "STDEV": stats.tstd,
        "SUM": sum,
        "SUMSQ": lambda x: x @ x,
    }.items()
}
REFERENCE = re.compile(r"(?:'([^']+)'!)?\b([A-Z]{1,2}[0-9]+(?::[A-Z]{1,2}[0-9]+)?)\b")


def opened(content, data_only=True):
    return openpyxl.load_workbook(io.BytesIO(content), data_only=data_only)


def recalculated(book):
    """Formulas only refer to earlier cells."""
    for sheet in book:

        def read(name, address, sheet=sheet):
            found = book[name or sheet.title][address]
            return [c.value for row in found for c in row] if ":" in address else found.value

        for cell in (cell for row in sheet for cell in row if cell.data_type == "f"):
            source = REFERENCE.sub(lambda m: f"read({m[1]!r}, {m[2]!r})", cell.value[1:])
            cell.value = float(eval(source.replace("^", "**"), FUNCTIONS | {"read": read}))
    return book


def figures(book, sheet, label):
    return [row[1].value for row in book[sheet] if row[0].value == label]


def column(book, sheet, heading):
    """By laboratory."""
    found, at = {}, None
    for row in book[sheet].iter_rows(values_only=True):
        if row[0] == "Laboratory":
            at = row.index(heading) if heading in row else None
        elif not row[0]:
            at = None
        elif at and row[at] is not None:
            found[row[0]] = row[at]
    return found


def example(name, files=SHIPPED):
    return directives(Library("methods/a.md", files))["example"](name)


def test_every_example_shows_its_data_and_offers_a_workbook():
    reads = re.compile(r'example\("|(budget|flask)\.table')
    with_data = [uri for uri in PAGES if reads.search(SHIPPED[uri].read_text("utf-8"))]
    assert len(with_data) >= 26
    assert [uri for uri in with_data if not lesson(uri).files] == []
    for page in ("cochran", "grubbs"):
        assert "F 39.6; 44.9; 42.7" in words(f"methods/{page}.md")
    assert "C 26.2; 25.5; 26.0 44.5; 44.9; 44.4" in words("methods/mandel.md")
    assert "u (kg/m³) C 2321.0 12.0 2 6.0 D 2305.0" in words("methods/assigned-value.md")


@pytest.mark.parametrize("uri", [uri for uri in PAGES if lesson(uri).files])
def test_each_stored_value_is_what_its_formula_gives(uri):
    for content in lesson(uri).files.values():
        live = opened(content, data_only=False)
        assert sum(cell.data_type == "f" for sheet in live for row in sheet for cell in row) > 5
        for stored, fresh in zip(opened(content), recalculated(live), strict=True):
            for a, b in zip(stored.values, fresh.values, strict=True):
                pairs = [(x, y) for x, y in zip(a, b, strict=True) if x != y]
                assert all(x == pytest.approx(y, rel=1e-9, abs=1e-9) for x, y in pairs)


def test_a_changed_result_moves_what_follows():
    book = opened(lesson("methods/cochran.md").files["methods/cochran.xlsx"], data_only=False)
    (row,) = (row for row in book["Data"] if row[0].value == "F")
    row[1].value, row[2].value, row[3].value = 41.0, 42.0, 43.0
    others = [
        [float(x) for x in line.split(",")[2:5]]
        for line in SHIPPED["methods/examples/cubes/results.csv"]
        .read_text("utf-8")
        .splitlines()[1:]
        if line[0] != "F"
    ]
    total = 1 + sum(map(statistics.variance, others))
    assert figures(recalculated(book), "Cochran’s test", "C = max s² / Σs²")[0] == pytest.approx(
        1 / total
    )


@pytest.mark.parametrize("seed", [None, *range(8)])
@pytest.mark.parametrize("name", ["cubes", "density"])
def test_the_steps_give_the_pages_figures(tmp_path, name, seed):
    (uri,) = (uri for uri in RESULTS if name in uri)
    files = site_with(tmp_path, {} if seed is None else {uri: simulated(uri, random.Random(seed))})
    one = example(name, files)
    book, result = opened(data(one, *STEPS).workbook), one.result

    def same(sheet, label, expected):
        if expected:
            assert figures(book, sheet, label) == pytest.approx(expected, rel=1e-6), label

    same("Cochran’s test", "C = max s² / Σs²", [x.statistic for x in one.passes("cochran")])
    same("Cochran’s test", "Critical value, 1 %", [x.critical_1 for x in one.passes("cochran")])
    same("Grubbs’ test", "G of the lowest", [x.statistic for x in one.passes("grubbs_low")])
    same("Grubbs’ test", "Critical value, 5 %", [x.critical_5 for x in one.passes("grubbs")])
    same("Precision", "s_R", one.s_L is not None and [one.s_R])
    for sheet, heading, score in (
        ("Mandel", "h", "h"),
        ("Mandel", "k", "k"),
        ("Scores", "z", "z"),
        ("Scores", "z′", "z_prime"),
        ("Scores", "ζ", "zeta"),
        ("Scores", "E_n", "En"),
    ):
        scores = {
            row.id: x for row in result.participants if (x := getattr(row, score)) is not None
        }
        if scores:
            assert column(book, sheet, heading) == pytest.approx(scores, rel=1e-5, abs=1e-5)
    if one.is_scored:
        horn = one.assigned_by("horn")
        same("Horn", "u_X", horn.u_X and [horn.u_X])
        same("Simple statistics", "nIQR", (x := one.sigma_by("niqr").sigma) and [x])
        if one.experts:
            experts = one.assigned_by("experts", *(lab.id for lab in one.experts))
            same("Experts", "u_X", [experts.u_X])
            same("Experts", "X", [experts.X])


# From the examples' sources, as in test_lessons.py.
@pytest.mark.parametrize(
    ("name", "U"), [("asphalt", 0.00288), ("resistance", 0.142), ("end-gauge", 0.0925)]
)
def test_a_budgets_workbook_gives_its_U(name, U):
    content = lesson(f"uncertainty/{name}/index.md").files[f"uncertainty/{name}/budget.xlsx"]
    assert figures(opened(content), "Budget", "U") == pytest.approx([U], rel=0.005)


def test_a_budgets_result_and_sensitivities_follow_a_changed_figure():
    content = lesson("uncertainty/asphalt/index.md").files["uncertainty/asphalt/budget.xlsx"]
    book = opened(content, data_only=False)
    (under_water,) = (cell for row in book["Budget"] for cell in row if cell.value == 814.8)
    under_water.value = 868.3
    recalculated(book)
    # The core now pushes 500 g of water aside. A name's last row is that of its c.
    assert figures(book, "Budget", "Result") == pytest.approx([1366.5 / 500])
    slopes = [figures(book, "Budget", name)[-1] for name in ("m", "m1", "m2", "w")]
    assert slopes == pytest.approx([1 / 500, *(sign * 1366.5 / 500**2 for sign in (-1, 1, -1))])


def test_every_function_of_a_model_is_live(tmp_path):
    model = "-x**2 + sqrt(x) * exp(-x) / log(x) - log10(x) + sin(x) * cos(x) + tan(x) + pi**x"
    budget = f"format: 1\ntitle: T\nmodel: {model}\nunit: '-'\ninputs:\n"
    budget += "  x: {unit: '-', sources: [{name: S, readings: [1.1, 1.3]}]}"
    files = site_with(tmp_path, {"uncertainty/a.md": "# A", "uncertainty/a.yml": budget})
    (content,) = lesson("uncertainty/a.md", files).files.values()
    book = opened(content, data_only=False)
    next(cell for row in book["Budget"] for cell in row if cell.value == 1.3).value = 3.9
    recalculated(book)

    def y(x):
        return eval(model, vars(math) | {"x": x})

    assert figures(book, "Budget", "Result") == pytest.approx([y(2.5)])
    assert figures(book, "Budget", "x")[-1] == pytest.approx((y(2.500001) - y(2.499999)) / 2e-6)


def test_a_methods_name_is_never_a_formula(tmp_path):
    rows = "".join(f"P{i},fc,4{i},4{i}.5,4{i}.7,=1+{i}\n" for i in range(5))
    results = f"participant,measurand,value 1,value 2,value 3,method\n{rows}"
    files = site_with(tmp_path, {"methods/examples/cubes/results.csv": results})
    book = opened(data(example("cubes", files), "methods").workbook, data_only=False)
    kinds = {c.data_type for sheet in book for row in sheet for c in row if c.value == "=1+2"}
    assert kinds == {"s"}
