import re
from itertools import islice

import numpy as np
import pytest
import yaml

from ptsite.errors import InputError
from ptsite.stats.algorithm_a import algorithm_a_passes
from ptsite.teach.formulas import model_latex
from ptsite.teach.lesson import expand
from ptsite.uncertainty.formula import parse_model
from tests.teach.lessons import SHIPPED, filled, lesson, site_with, words

ASPHALT = "uncertainty/asphalt/index.md"


# From the examples' sources, and from GTC where a source is wrong.
@pytest.mark.parametrize(
    ("example", "figures"),
    [
        ("type-b", ["0.0408 ml", "0.00866 g"]),
        ("asphalt", ["(2.4688 ± 0.0029) g/cm³", "0.00144", "0.00025 g", "2.4644", "0.000888"]),
        (
            "vickers",
            [
                "(304.8 ± 2.8) HV30",
                "(301.5 ± 2.8) HV30",
                "0.43 %",
                "of 3015",
                "326.7",
                "0.13 instead of 0.05",
            ],
        ),
        ("end-gauge", ["(50000.838 ± 0.092) µm", "k = 2.92", "at 16.8 effective"]),
        ("resistance", ["(127.73 ± 0.14) Ω", "0.0711 Ω", "does not hold for correlated"]),
        ("top-down", ["is 6.1 N/mm²", "6.10 N/mm²"]),
    ],
)
def test_worked_examples_give_their_known_figures(example, figures):
    text = words(f"uncertainty/{example}/index.md")
    assert [figure for figure in figures if figure not in text] == []
    assert "The two files differ" not in text


@pytest.mark.parametrize(
    ("page", "claims"),
    [
        ("cochran", ["the verdict is *outlier*", "the verdict is *straggler*"]),
        (
            "grubbs",
            ["The highest mean lies farthest out. It is that of K,", "the verdict is *outlier*"],
        ),
        ("distribution", ["**bimodal**: 9 lie"]),
        ("homogeneity", ["items are alike enough", "were stable enough"]),
        # The median, 1.483 × 8, and 1.5 times that either side.
        ("assigned-value", ["the start 2309.00 11.86 2291.20 2326.80"]),
        ("history", ["No rule is broken", "a run on one side, at 5, 6, 7, 8, 9, 10"]),
        ("scores", ["That is *questionable*"]),
        # The distances' median is 8, and the quartiles are the third and seventh of nine.
        ("simple-estimators", ["The median is 2309.0", "MADe is 11.9", "2301 and 2316"]),
        ("tolerance", ["= −90.0, which is *satisfactory*"]),
        ("limits", ["B <10 −8.00 unsatisfactory D <32 −2.50 questionable F <50 2.00 no rating"]),
        ("method-groups", ["which is *satisfactory*. Scored by method", "is *questionable*"]),
        ("counts", ["3.415, 3.322"]),
        ("categories", ["The median is F2, and 64 % gave just that"]),
    ],
)
def test_example_data_shows_what_its_page_tells(page, claims):
    text = words(f"methods/{page}.md")
    assert [claim for claim in claims if claim not in text] == []


def test_changing_an_input_changes_text_table_and_charts(tmp_path):
    def parts(page):
        found = re.findall(r"<table.*?</table>|<script.*?</script>", page, re.DOTALL)
        return found[:3]

    before = filled(ASPHALT)
    source = SHIPPED["uncertainty/asphalt/budget.yml"].read_text("utf-8")
    files = site_with(
        tmp_path, {"uncertainty/asphalt/budget.yml": source.replace("814.8", "868.3")}
    )

    assert "It seems 500.0 g lighter" in words(ASPHALT, files)
    assert "(2.7330 ±" in words(ASPHALT, files)
    assert [a != b for a, b in zip(parts(before), parts(filled(ASPHALT, files)), strict=True)] == [
        True
    ] * 3
    assert filled(ASPHALT) == before


def test_one_file_of_an_example_round_can_be_replaced(tmp_path):
    name = "methods/examples/cubes/results.csv"
    source = SHIPPED[name].read_text("utf-8")
    files = site_with(tmp_path, {name: source.replace("38.4,39.1,38.3", "39.0,39.5,40.0")})
    assert "C 39.0; 39.5; 40.0" in words("methods/scores.md", files)

    files[name].write_text(source.replace("38.4", "soft"), "utf-8")
    with pytest.raises(InputError) as refused:
        words("methods/scores.md", files)
    assert refused.value.faults[0].place.file == files[name]


def test_an_unchanged_page_is_not_calculated_again():
    text = SHIPPED[ASPHALT].read_text("utf-8")
    assert expand(ASPHALT, text, SHIPPED) is expand(ASPHALT, text, dict(SHIPPED))


def test_a_budget_that_is_added_later_is_noticed(tmp_path):
    files = site_with(tmp_path, {"uncertainty/new.md": "# New"})
    assert words("uncertainty/new.md", files) == "# New"
    files["uncertainty/new.yml"] = SHIPPED["uncertainty/asphalt/budget.yml"]
    assert "2.4688" in words("uncertainty/new.md", files)


def test_a_budgets_words_stay_words(tmp_path):
    odd = "<img src=x> *a* $b$ {{ 7 * 7 }}"
    budget = {"format": 1, "title": odd, "symbol": odd, "model": "x", "unit": "mm"}
    budget["inputs"] = {"x": {"name": odd, "value": "1 mm", "sources": [{"name": odd, "u": 1}]}}
    contents = {"a.md": "# A", "b.md": "{{ budget.title }}", "a.yml": yaml.safe_dump(budget)}
    contents["b.yml"] = contents["a.yml"]
    files = site_with(tmp_path, {f"uncertainty/{name}": text for name, text in contents.items()})
    assert "<img" not in filled("uncertainty/a.md", files)
    assert odd in words("uncertainty/a.md", files)
    assert not set("<*${") & set(filled("uncertainty/b.md", files))
    assert words("uncertainty/b.md", files) == odd


@pytest.mark.parametrize(
    ("line", "said"),
    [
        ("{{ budget.table }}", "has no budget"),
        ("{{ exmple('cubes') }}", "'exmple' is undefined"),
        ("{{ example('cube') }}", 'Did you mean "cubes"'),
        ("{{ example('cubes').sigmaa }}", "no attribute 'sigmaa'"),
        ("{{ example('cubes').lab('Z') }}", "no laboratory"),
        ("{{ example('density').s_r }}", "no figure"),
        ("{{ read_budget('none.yml') }}", "there is no budget"),
        ("{{ 1 / 0 }}", "division by zero"),
        ("{{ 1 + }}", "unexpected"),
        ("{{ example('cubes').pick('higest') }}", 'Did you mean "highest"'),
        ("{{ data(example('cubes'), 'grubs') }}", 'Did you mean "grubbs"'),
        ("{% needs true %}{% endneeds %}", "expected token ','"),
    ],
)
def test_a_faulty_page_is_refused_at_its_line(tmp_path, line, said):
    files = site_with(tmp_path, {"methods/new.md": f"# New\n\n{line}\n"})
    with pytest.raises(InputError) as refused:
        filled("methods/new.md", files)
    assert "new.md, line 3" in str(refused.value) and said in str(refused.value)


@pytest.mark.parametrize(
    "formula",
    [
        r"$\frac{F}$",
        r"$$\frac{1$$",
        r"$\sigmaa$",
        r"$$\binom{a}$$",
        r"$a & b$",
        r"$$y \text{ if $x>0$}$$",
        r"$$\begin{array}{l|r}a&b\end{array}$$",
        r"$$\boxed{a}$$",
        r"$$\begin{tabular}a\end{tabular}$$",
        r"$$\frac{ {{ 1 + 1 }} }$$",
    ],
)
def test_a_formula_that_cannot_be_drawn_stays_as_typed_and_warns(tmp_path, formula):
    files = site_with(tmp_path, {"methods/new.md": f"# New $\\frac{{F}}{{A}}$\n\n{formula}\n\n$b$"})
    (warning,) = lesson("methods/new.md", files).warnings
    assert "new.md, line 3: the formula" in str(warning)
    assert formula.replace("{{ 1 + 1 }}", "2") in words("methods/new.md", files)
    assert filled("methods/new.md", files).count("<math") == 2


@pytest.mark.parametrize(
    ("formula", "cells"),
    [
        (r"$$\begin{aligned} a &= b \\ &= c \end{aligned}$$", ["a", "=b", "", "=c"]),
        ("\\begin{align*}\na &= b \\\\\nc &= d\n\\end{align*}", ["a", "=b", "c", "=d"]),
        (r"$$\text{95\% a\_b} \\ a \not= b$$", ["95%\xa0a_b", "a≠b"]),
        (r"$$\begin{gathered} a \\ b \end{gathered}$$", ["a", "b"]),
        (r"$$a = 5 % \\ b = 6 \%$$", ["a=5%", "b=6%"]),
    ],
)
def test_formulas_of_several_lines_are_tables(tmp_path, formula, cells):
    files = site_with(tmp_path, {"methods/new.md": formula})
    drawn = re.findall(r"<mtd.*?</mtd>", filled("methods/new.md", files))
    assert [re.sub("<[^>]*>", "", cell) for cell in drawn] == cells
    assert lesson("methods/new.md", files).warnings == ()


def test_a_story_is_told_only_where_its_need_is_met(tmp_path):
    page = """{% needs 2 > 1, "two" %}told{% endneeds %}
{% needs 1 > 2, "one above two" %}untrue{% else %}instead{% endneeds %}
{% needs example("density").s_r > 1, "replicates" %}untrue{% endneeds %}"""
    files = site_with(tmp_path, {"methods/new.md": page})
    assert words("methods/new.md", files) == "told instead"
    said = [(w.place.line, w.problem) for w in lesson("methods/new.md", files).warnings]
    assert said[0] == (2, "a story is left out: it needs one above two.")
    assert said[1][0] == 3 and "it needs replicates" in said[1][1] and len(said) == 2


def test_the_vickers_certificate_has_the_mended_result():
    # 301.45 + (330 − 326.68).
    taught, _, exercise = words("uncertainty/vickers/index.md").partition("find the slips")
    assert "says **(304.8 ± 2.8) HV30, with k = 2" in taught and "(301.5 ±" not in taught
    assert "324.04, 327.19, 327.72, 327.16, 327.29 HV30" in taught and "(301.5 ±" in exercise
    assert "50.34, 50.03, 50.58, 50.19, 49.95, 50.50 kN" in words("uncertainty/tensile/index.md")


def test_prices_and_code_are_no_formulas(tmp_path):
    text = "From $5 to $10, `$x$`, or \\$y\\$."
    files = site_with(tmp_path, {"methods/new.md": text})
    assert words("methods/new.md", files) == text.replace("\\", "")


@pytest.mark.parametrize(
    ("model", "latex"),
    [
        ("a - (b - c)", r"a - \left(b - c\right)"),
        ("(a + b) * c", r"\left(a + b\right) \cdot c"),
        ("(a / b)**c", r"{\left(\frac{a}{b}\right)}^{c}"),
        ("(-a)**b", r"{\left(-a\right)}^{b}"),
        ("-(a + b)", r"-\left(a + b\right)"),
        ("log(a) / sqrt(b + c)", r"\frac{\ln\left(a\right)}{\sqrt{b + c}}"),
    ],
)
def test_a_drawn_model_keeps_the_brackets_that_matter(model, latex):
    assert model_latex(parse_model(model, "abc")) == latex


def test_the_passes_of_algorithm_a_by_hand():
    # Median 3 and median distance 1, so the first upper fence is at 3 + 1.5 × 1.483.
    start, first = islice(algorithm_a_passes(np.array([1.0, 2, 3, 4, 20])), 2)
    clipped = [1, 2, 3, 4, 5.2245]
    assert start[:2] == pytest.approx((3, 1.483))
    assert first[2].tolist() == pytest.approx(clipped)
    assert first[:2] == pytest.approx((3.0449, 1.134 * np.std(clipped, ddof=1)))
