"""Words that may name a laboratory: in stated methods, and in a round's own prose."""

import pytest
import yaml

import ptsite
from tests.providers import (
    IDS,
    VALUES,
    add_round,
    build,
    files_of,
    link_keys,
    run_in,
    write_provider,
)
from tests.support import STRENGTH
from tests.unsealing import opened_by, readable

NAMES = {
    "alpha": "Alderquoin Testing",
    "bravo": "Technický a zkušební ústav Vrchlabí, státní podnik",
    "echo": "Laboratoire Hélène",
    "golf": "Zkušebna Křemen a Dvořák, s.r.o.",
}
WITHHELD = "method 1 (name withheld)"


@pytest.fixture
def project(tmp_path):
    return write_provider(tmp_path, names=NAMES)


def stating(methods, others="EN 196-1"):
    rows = (f"{id_},fc,{value},{methods.get(id_, others)}" for id_, value in VALUES.items())
    return "\n".join(["participant,measurand,value,method", *rows, ""])


def seen_by_a_rival(project):
    site = build(project)
    shared = (
        data for name, data in files_of(site).items() if name.startswith(("rounds", "search"))
    )
    behind_its_link = opened_by(site, link_keys(project)["delta"]).values()
    return " ".join([*map(readable, shared), *behind_its_link]).casefold()


def does(project, *arguments):
    result = run_in(project, *arguments)
    assert result.exit_code == 0, result.output
    return result.output


@pytest.mark.parametrize(
    ("lab", "method"),
    [
        ("alpha", "Alderquoin SOP 12"),
        ("alpha", "Alderquoin Testing SOP 12"),
        ("alpha", "SOPAlderquoin12"),
        ("alpha", "postup Alderquoinu"),
        ("alpha", "Alderqoin 7"),
        ("bravo", "TZÚV-03"),
        ("bravo", "postup Vrchlabí"),
        ("echo", "Hélčne SOP 4"),
        ("golf", "KÞemen SOP 3"),
        ("golf", "IP Dvo??k 3"),
        ("charlie", "as at Alderquoin"),
    ],
)
def test_a_method_that_may_name_a_laboratory_is_withheld(project, lab, method):
    add_round(project, results=stating({IDS[lab]: method}), visibility="public")
    seen = seen_by_a_rival(project)
    assert method.casefold() not in seen and WITHHELD in seen and "en 196-1" in seen
    assert f'"{method}" may name a laboratory' in does(project, "check")
    results = ptsite.evaluation_tables(ptsite.outcome(project / "rounds/r1"))["results"]
    assert method in set(results["method"])


def test_it_stays_withheld_in_what_is_issued_and_amended(project):
    shared = dict.fromkeys(list(VALUES)[:5], "Alderquoin SOP 12")
    ok = {"action": "confirm", "reason": "Looked at"}
    keys = {"visibility": "public", "evaluation": {"by_method": True}, "may_name": ["alpha"]}
    keys["decisions"] = [ok | {"participant": id_} for id_ in VALUES]
    keys["decisions"] += [{"action": "keep", "participant": "2051", "reason": "Looked at"}]
    add_round(project, results=stating(shared), **keys)
    does(project, "issue", "r1", "--names-checked")
    add_round(project, results=stating(shared).replace("49.2", "49.4"), **keys)
    does(project, "issue", "r1", "--amend", "A slip")
    write_provider(project, names=NAMES, extra="not_names: [alderquoin]\n")
    seen = seen_by_a_rival(project)
    assert "alderquoin" not in seen and WITHHELD in seen and "report-2.pdf" in seen


def test_a_listed_word_and_a_method_of_the_plan_are_shown(project):
    write_provider(project, names={"alpha": "Vebe Testing"}, extra="not_names: [Vebe]\n")
    measurands = [STRENGTH | {"methods": ["Vebe", "EN 196-1"]}]
    add_round(project, results=stating({"0412": "Vebe", "77": "Vebe 2"}), measurands=measurands)
    seen = seen_by_a_rival(project)
    assert "vebe 2" in seen and WITHHELD not in seen


def test_a_new_laboratory_is_sought_in_rounds_that_were_kept(project):
    add_round(project, results=stating({"77": "Kilomarbleu 3"}))
    assert "kilomarbleu" in seen_by_a_rival(project)
    write_provider(project, names=NAMES | {"kilo": "Kilomarble Works"})
    assert "kilomarbleu" not in seen_by_a_rival(project)
    add_round(project, files={"commentary.md": "Limabasaltu was late."})
    build(project)
    write_provider(project, names=NAMES | {"lima": "Limabasalt Works"})
    assert run_in(project, "build").exit_code == 1


@pytest.mark.parametrize(
    "word", ["Alderquoin", "Alderquoinu", "Alderqouin", "TZÚV", "Hélène", "Dvořákovi"]
)
@pytest.mark.parametrize(
    ("status", "file"), [("published", "commentary.md"), ("planned", "plan.md")]
)
def test_a_possible_name_in_prose_stops_the_build(project, word, status, file):
    add_round(project, files={file: f"Fine.\n\n{word} was late."}, status=status)
    for command in ("check", "build"):
        result = run_in(project, command)
        assert result.exit_code == 1 and f"{file}, line 3: has" in result.output
        assert "not_names" in result.output
    assert not (project / "site").exists()


@pytest.mark.parametrize("command", [["build"], ["plan", "r1"], ["issue", "r1"]])
@pytest.mark.parametrize(
    "listed", ["", "not_names: [a]  # Ours.\n", "not_names:\n  - a\n# Ours.\nlanguage: en\n"]
)
def test_names_checked_lists_the_word_once(project, command, listed):
    write_provider(project, names=NAMES, extra=listed)
    add_round(project, files={"plan.md": "Sand from the Alderquoin pit."})
    path = project / "rounds/provider.yml"
    before = path.read_text(encoding="utf-8")
    assert run_in(project, *command).exit_code == 1
    assert "not_names in provider.yml: alderquoin" in does(project, *command, "--names-checked")
    after = path.read_text(encoding="utf-8")
    words = ["a", "alderquoin"] if listed else ["alderquoin"]
    assert yaml.safe_load(after) == yaml.safe_load(before) | {"not_names": words}
    assert ("# Ours." in after) == bool(listed)
    add_round(project, "r2", files={"commentary.md": "The Alderquoin pit again."})
    build(project)


def test_ordinary_words_of_names_stop_nothing(project):
    text = "Každá zkušebna obdržela vzorky. Technické potíže nebyly. Laboratoře děkují."
    add_round(project, files={"commentary.md": text})
    does(project, "check")


def test_no_listing_allows_a_whole_name(project):
    write_provider(project, names=NAMES, extra="not_names: [alderquoin, Alderquoin Testing]\n")
    add_round(project, files={"commentary.md": "Alderquoin Testing was late."})
    assert run_in(project, "build", "--names-checked").exit_code == 1


def test_an_issued_round_stands(project):
    add_round(project, files={"commentary.md": "Sand from Kilomarble."})
    does(project, "issue", "r1")
    write_provider(project, names={"kilo": "Kilomarble Works"})
    assert "kilomarble" in seen_by_a_rival(project)


def test_upgrade_names_a_telling_method_that_was_issued(project):
    add_round(project, results=stating({"77": "Kilomarble 3"}))
    does(project, "issue", "r1")
    assert "An amendment withholds it" not in does(project, "upgrade")
    write_provider(project, names={"kilo": "Kilomarble Works"})
    assert 'shows the method "Kilomarble 3"' in does(project, "upgrade")
