import random
from copy import deepcopy

import pytest
import yaml

from ptsite.errors import InputError
from ptsite.workflow.yaml_edits import EditedYaml
from tests.support import REPOSITORY

TYPED = """\
# yaml-language-server: $schema=../round.schema.json
format: 1
title:   "Malty"    # spelt so
items: >-
  Prisms of one
  batch.

dates: {results: 2027-02-12,   report: 2027-03-01}
evaluation: &usual
    sigma_pt: {percent: 5.0}
measurands:
-   id: fc   # the first
    levels: [7 d, "0,5 mm"]
    evaluation: *usual
# Between the two.
-   {id: ft, unit: '%'}
empty:
"""
TEXTS = [
    "0412",
    "no",
    "null",
    "~",
    "a: b",
    "# c",
    "[x",
    "it's",
    '"q"',
    "1,5",
    "ř\n2",
    "12:30",
    "-",
    "*a",
]


def edited(tmp_path, text, change):
    file = EditedYaml(tmp_path / "round.yml", text)
    change(file.content)
    return file.text()


@pytest.mark.parametrize(
    ("change", "old", "new"),
    [
        (lambda c: c.update(title="Mortars"), '"Malty"', "Mortars"),
        (lambda c: c["dates"].update(report="2027-03-02"), "03-01", "03-02"),
        (lambda c: c["measurands"][0].update(id="0412"), "id: fc", 'id: "0412"'),
        (lambda c: c["measurands"][1].update(unit="MPa"), "'%'", "MPa"),
        (lambda c: c["measurands"].pop(), "-   {id: ft, unit: '%'}\n", ""),
        (lambda c: c.pop("items"), "items: >-\n  Prisms of one\n  batch.\n", ""),
        (lambda c: c.update(status="open"), "empty:\n", "empty:\nstatus: open\n"),
    ],
)
def test_only_what_changes_is_written(tmp_path, change, old, new):
    assert edited(tmp_path, TYPED, change) == TYPED.replace(old, new)


def test_changing_an_anchor_leaves_what_its_alias_meant(tmp_path):
    text = edited(tmp_path, TYPED, lambda c: c.update(evaluation={"sigma_pt": "robust"}))
    content = yaml.safe_load(text)
    assert content["evaluation"] == {"sigma_pt": "robust"}
    assert content["measurands"][0]["evaluation"] == {"sigma_pt": {"percent": 5}}


def test_an_anchor_that_is_in_use_cannot_go(tmp_path):
    with pytest.raises(InputError, match="Make the change in an editor"):
        edited(tmp_path, TYPED, lambda c: c.pop("evaluation"))


def collections(value):
    if isinstance(value, dict | list):
        yield value
        for inner in value.values() if isinstance(value, dict) else value:
            yield from collections(inner)


def change_at_random(content, chance):
    place = chance.choice(list(collections(content)))
    text = chance.choice(TEXTS)
    value = chance.choice([text, text, [text, "x"], {"k": text}, [{"id": text, "n": "1"}]])
    keys = list(place) if isinstance(place, dict) else range(len(place))
    match chance.choice(["set", "add", "remove"]):
        case "set" if keys:
            place[chance.choice(keys)] = value
        case "remove" if len(keys) > 1:
            del place[chance.choice(keys)]
        case _ if isinstance(place, dict):
            place[f"key{chance.randrange(99)}"] = value
        case _:
            place.insert(chance.randrange(len(place) + 1), value)


@pytest.mark.parametrize("name", ["typed", "zo-2026-1", "zm-2026-2"])
def test_any_change_reads_back_as_it_was_meant(tmp_path, name):
    demonstration = REPOSITORY / "rounds" / name / "round.yml"
    plain = TYPED.replace("empty:\n", "").replace("*usual", "{score: z}")
    text = plain if name == "typed" else demonstration.read_text("utf-8")
    for seed in range(25):
        file, chance = EditedYaml(tmp_path / "round.yml", text), random.Random(seed)
        for _ in range(3):
            change_at_random(file.content, chance)
        wanted = deepcopy(file.content)
        assert yaml.load(written := file.text(), yaml.BaseLoader) == wanted, seed
        assert written.startswith(text.partition("\n")[0]) and "!!" not in written
