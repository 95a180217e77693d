"""The shipped pages with an instructor's own data."""

import csv
import io
import random
import re
import statistics
from collections import Counter

import openpyxl
import pytest

from tests.teach.lessons import PAGES, SHIPPED, equations, lesson, site_with, words

RESULTS = [uri for uri in SHIPPED if uri.endswith("/results.csv")]
CUBES = "methods/examples/cubes/results.csv"
ASPHALT = "uncertainty/asphalt/budget.yml"
NUMBER = re.compile(r"(?<![\w.])−?[0-9]+\.[0-9]+")


def rows_of(uri):
    return list(csv.reader(SHIPPED[uri].read_text("utf-8").splitlines()))


def as_csv(rows):
    text = io.StringIO()
    csv.writer(text, lineterminator="\n").writerows(rows)
    return text.getvalue()


def renamed(uri, draw):
    header, *rows = rows_of(uri)
    old = sorted({row[0] for row in rows})
    names = dict(zip(old, (f"Lab{n}" for n in draw.sample(range(100, 999), len(old))), strict=True))
    draw.shuffle(rows)
    return as_csv([header, *([names[id_], *rest] for id_, *rest in rows)]), names


def simulated(uri, draw):
    """Of any size and level, with far results, ties, gaps and limits."""
    header, *rows = rows_of(uri)
    lines = {tuple(row[1 : 2 + ("level" in header)]) for row in rows}
    p, centre = draw.choice([1, 2, 3, 4, 5, 8, 12, 23]), draw.choice([0.05, 3, 42, 2300, -20])
    centre = abs(centre) * 100 if "plates" in uri else centre
    spread, digits = abs(centre) * draw.choice([0, 0.002, 0.03, 0.1]), draw.choice([2, 4, 6])
    sent, with_U = draw.choice([1, 2, 6, 6]), draw.choice([0, 0.6, 1])
    table = [header + ["k"] * ("U" in header)]
    for id_ in range(p):
        bias, wide = draw.choice([0] * 8 + [-9, 4, 30]), draw.choice([1] * 9 + [8])
        fate, method = draw.choice(["sent"] * 12 + ["limit", "silent"]), draw.choice("ab")
        for line in sorted(lines):
            mean = draw.gauss(centre + bias * spread / 3, spread / 3)
            mean += spread * 3 * (method == "b" and "method" in header and p > 8)
            values = [f"{draw.gauss(mean, wide * spread / 6):.{digits}g}" for _ in range(6)]
            values = [f"{abs(float(x)) if 'plates' in uri else float(x):f}" for x in values]
            values = [f"<{values[0]}"] * 6 if fate == "limit" and id_ else values
            values = [draw.choice(["F1", "F2", "F2", "F2", "F8"])] if "frost" in uri else values
            cells = iter(values[:sent] if fate != "silent" or not id_ else [])
            U = f"{abs(centre) * draw.uniform(0.005, 0.1):f}" * (draw.random() < with_U)
            named = {"U": U, "k": draw.choice("1223") * bool(U), "method": method}
            rest = table[0][1 + len(line) :]
            table.append(
                [f"P{id_}", *line, *(named[h] if h in named else next(cells, "") for h in rest)]
            )
    return as_csv(table)


def scaled_figures(uri, draw):
    """A budget of the same form, with other values and sizes."""

    def other(found):
        return f"{found[1]}{float(found[2]) * draw.choice([0.3, 0.9, 1, 1, 1.2, 6]):f}"

    sized = r"((?:\bu|\bU|angular|resolution|value): )([0-9]+(?:\.[0-9]+)?)"
    return re.sub(sized, other, SHIPPED[uri].read_text("utf-8"))


def test_the_shipped_data_has_every_story_and_its_equations_hold():
    found = [one for uri in PAGES for one in equations(lesson(uri))]
    assert [warning for uri in PAGES for warning in lesson(uri).warnings] == []
    assert len(found) >= 11
    assert all(abs(left - right) <= 1.5 * digit for left, right, digit in found)


def test_other_ids_in_another_order_tell_the_same_stories(tmp_path):
    draw = random.Random(1)
    tables = {uri: renamed(uri, draw) for uri in RESULTS}
    files = site_with(tmp_path, {uri: text for uri, (text, _) in tables.items()})
    for uri in PAGES:
        assert lesson(uri, files).warnings == (), uri
        before, after = (Counter(NUMBER.findall(words(uri, one))) for one in (SHIPPED, files))
        assert before == after, uri
    cubes, sieves = (tables[f"methods/examples/{x}/results.csv"][1] for x in ("cubes", "sieves"))
    told = {
        "cochran": f"{cubes['F']} has the largest standard deviation",
        "grubbs": f"It is that of {cubes['K']},",
        "scores": f"the mean of laboratory {cubes['C']} was 38.60",
        "after-a-signal": f"laboratory {cubes['K']} found",
        "mandel": f"**{sieves['C']} is high at every level",
    }
    assert [x for x, said in told.items() if said not in words(f"methods/{x}.md", files)] == []


@pytest.mark.parametrize("seed", range(12))
def test_every_page_holds_under_simulated_data(tmp_path, seed):
    draw = random.Random(seed)
    contents = {uri: simulated(uri, draw) for uri in RESULTS}
    budgets = (uri for uri in SHIPPED if uri.startswith("unc") and uri.endswith("budget.yml"))
    contents |= {uri: scaled_figures(uri, draw) for uri in budgets if seed % 3 == 0}
    files = site_with(tmp_path, contents)
    for uri in [*PAGES, *(f"cs/{uri}" for uri in PAGES if seed < 2)]:
        expanded = lesson(uri, files)
        assert not [w for w in expanded.warnings if re.search("cannot be", w.problem)], uri
        for left, right, digit in equations(expanded):
            assert abs(left - right) <= 1.5 * digit, uri
        assert not re.search(r"\bNone\b|\bnan\b", words(uri, files)), uri
        assert not re.search(r"(?m)^## [^{\n]*\s*^## ", expanded.markdown), uri
        assert re.search(r"(?m)^# \w", expanded.markdown), uri


def test_sound_laboratories_are_not_blamed(tmp_path):
    # Means on the quantiles of a normal distribution, all with the same spread.
    means = [statistics.NormalDist(42, 1).inv_cdf((i + 0.5) / 12) for i in range(12)]
    rows = [
        [f"P{i}", "fc", *(f"{x + d:.1f}" for d in (-0.4, 0, 0.4)), 2] for i, x in enumerate(means)
    ]
    files = site_with(tmp_path, {CUBES: as_csv([rows_of(CUBES)[0], *rows])})
    blame = {
        "trueness-and-precision": "precise, but biased",
        "cochran": "That is partly luck",
        "grubbs": "inflates the ruler",
        "after-a-signal": "pattern of a bias",
        "precision": "That is why they are removed",
        "scores": "replicates that scatter badly](cochran.md). Laboratory",
    }
    for page, sentence in blame.items():
        uri = f"methods/{page}.md"
        assert sentence in words(uri) and sentence not in words(uri, files)
        warning = str(lesson(uri, files).warnings[0])
        assert re.match(rf"{uri}, line \d+: a story is left out: it needs an? \w+", warning)
    assert words("methods/how-a-round-runs.md", files).count("none is found") == 2
    assert "simulated" not in words("methods/index.md", files)


@pytest.mark.parametrize("sent", ["47.0,49.0,51.0", "489,496,487"])
def test_scatter_that_another_masks_and_a_wrong_unit_are_no_bias(tmp_path, sent):
    changes = {"38.4,39.1,38.3": "41.4,42.1,41.3", "39.6,44.9": "36.6,47.9", "48.9,49.6,48.7": sent}
    text = re.sub("|".join(changes), lambda m: changes[m[0]], SHIPPED[CUBES].read_text("utf-8"))
    files = site_with(tmp_path, {CUBES: text})
    assert "pattern of a bias" not in words("methods/after-a-signal.md", files)
    assert "precise, but biased" not in words("methods/trueness-and-precision.md", files)


def workbook_of(rows):
    book, saved = openpyxl.Workbook(), io.BytesIO()
    for row in rows:
        book.active.append(row)
    book.save(saved)
    return saved.getvalue()


@pytest.mark.parametrize("beside_a_copy", [False, True])
@pytest.mark.parametrize("name", ["results.xlsx", "Results.XLSX", "results/ours.xlsx"])
def test_own_results_replace_the_shipped_in_any_format(tmp_path, name, beside_a_copy):
    rows = [[f"P{i}", "fc", 30 + i, 30.5 + i, 31 + i, 2] for i in range(6)]
    contents = {f"methods/examples/cubes/{name}": workbook_of([rows_of(CUBES)[0], *rows])}
    contents |= {CUBES: SHIPPED[CUBES].read_text("utf-8")} if beside_a_copy else {}
    text = words("methods/cochran.md", site_with(tmp_path, contents))
    assert "6 laboratories come to this test" in text and "41.6" not in text


@pytest.mark.parametrize("beside_a_copy", [False, True])
def test_a_budget_may_end_in_yaml(tmp_path, beside_a_copy):
    source = SHIPPED[ASPHALT].read_text("utf-8")
    contents = {ASPHALT.replace(".yml", ".yaml"): source.replace("814.8", "868.3")}
    files = site_with(tmp_path, contents | ({ASPHALT: source} if beside_a_copy else {}))
    text = words("uncertainty/asphalt/index.md", files)
    assert "(2.7330 ±" in text and "The paper that" not in text and "have been changed" in text
    assert "(2,7330 ±" in words("cs/uncertainty/asphalt/index.md", files)


def test_a_budget_of_another_form_gets_the_four_steps_alone(tmp_path):
    other = SHIPPED["uncertainty/resistance/budget.yml"].read_text("utf-8")
    names = [uri for uri in PAGES if uri.count("/") == 2 and "resistance" not in uri]
    files = site_with(tmp_path, {uri.replace("index.md", "budget.yml"): other for uri in names})
    for uri in names:
        text = words(uri, files)
        assert text.startswith("# Resistance ## 1. What is measured") and "127.73" in text
        assert "it needs the shipped budget's model" in str(lesson(uri, files).warnings[-1])


def changed(uri, *pairs):
    text = SHIPPED[uri].read_text("utf-8")
    for old, new in pairs:
        assert old in text
        text = text.replace(old, new)
    return {uri: text}


@pytest.mark.parametrize("seed", range(6))
def test_no_worked_example_sets_a_figure_against_itself(tmp_path, seed):
    draw = random.Random(100 + seed)
    budgets = (uri for uri in SHIPPED if re.fullmatch(r"uncertainty/.*/(budget|room)\.yml", uri))
    files = site_with(tmp_path, {uri: scaled_figures(uri, draw) for uri in budgets})
    for uri in (uri for uri in PAGES if uri.startswith("uncertainty/")):
        assert not [w for w in lesson(uri, files).warnings if "cannot be" in w.problem], uri
        twice = r"(?<![\d.])(\d[\d.]*\d)(?: \S+)? (?:instead of|against|to) \1(?![\d])"
        assert not re.search(twice, words(uri, files)), uri


def test_asphalt_follows_the_water_on_and_around_the_core(tmp_path):
    page = "uncertainty/asphalt/index.md"
    own = changed(ASPHALT, ("1.000 g/cm³", "0.9982 g/cm³"), ("value: 0 g", "value: 6.5 g"))
    files = site_with(tmp_path, own)
    # 1368.3 + 6.5 − 814.8
    assert "560.0 g lighter" in words(page, files) and "instead of" not in words(page, files)
    assert any("m_1 + w - m_2" in latex for latex in lesson(page, files).formulas)


def test_a_copy_of_an_example_keeps_its_text(tmp_path):
    names = ("index.md", "budget.yml")
    copy = {
        f"uncertainty/ours/{x}": SHIPPED[f"uncertainty/asphalt/{x}"].read_bytes() for x in names
    }
    files = site_with(tmp_path, copy)
    assert lesson("uncertainty/ours/index.md", files).warnings == ()
    assert words("uncertainty/ours/index.md", files) == words("uncertainty/asphalt/index.md")


@pytest.mark.parametrize("relabelled", [False, True])
def test_a_vickers_block_takes_the_scale_of_its_force(tmp_path, relabelled):
    scale = [("HV30", "HV10")] * relabelled
    own = changed("uncertainty/vickers/indentations.yml", ("294.2 N", "98.07 N"), *scale)
    own |= changed("uncertainty/vickers/budget.yml", *scale)
    taught = words("uncertainty/vickers/index.md", site_with(tmp_path, own))
    taught = taught.partition("find the slips")[0].replace("HV30 294.2", "")
    # 301.45 × 98.07 / 294.2 + 3.32
    assert re.search(r"says \*\*\(103\.8 ± [\d.]+\) HV10", taught) and "HV30" not in taught
    assert "Before you start" in taught


def test_the_scatter_is_called_too_small_only_where_it_is(tmp_path):
    uri, page = "uncertainty/tensile/budget.yml", "uncertainty/tensile/index.md"
    files = site_with(tmp_path, changed(uri, ("50.34, 50.03", "53.34, 47.03")))
    assert "can shelter" in words(page) and "can shelter" not in words(page, files)


def test_single_results_have_grubbs_example_and_no_finding_of_cochran(tmp_path):
    rows = [[f"P{i}", "fc", 40 + i % 4 + 20 * (i == 7), "", "", 2] for i in range(8)]
    files = site_with(tmp_path, {CUBES: as_csv([rows_of(CUBES)[0], *rows])})
    assert "It is that of P7" in words("methods/grubbs.md", files)
    steps = words("methods/how-a-round-runs.md", files)
    assert "scatter too much? | the test cannot run" in steps and "far out? | P7" in steps
