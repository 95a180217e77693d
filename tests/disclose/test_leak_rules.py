"""The leak check's rules one by one. `test_leaks.py` tries it in builds."""

import pytest

from ptsite.disclose.leaks import LeakCheck
from ptsite.disclose.words import phrase_of
from ptsite.errors import Place
from ptsite.read.project import read_project
from tests.providers import add_round, write_provider

NAMES = {
    "charlie": "Charliebasalt Institute",
    "delta": "Northern Charliebasalt Institute",
    "echo": "Assigned Value",
    "foxtrot": "Řeřicha",
    "golf": "Golfgranite Zkušebna Příbram",
}
KEY = "K7Q2M9XWV4RT8B3N"


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    folder = write_provider(tmp_path_factory.mktemp("leaks"), names=NAMES)
    add_round(folder)
    (folder / "rounds/picture.svg").write_text("<svg/>", "utf-8")
    return read_project(folder / "rounds")


@pytest.fixture
def check(project):
    return LeakCheck(project, {"a key": KEY}, lambda: phrase_of("The assigned value"))


@pytest.fixture
def place(tmp_path):
    return Place(tmp_path / "page.html")


def labs(check, text, allowed=(), doubtful=False):
    return {needle.lab for needle in check.found(text, allowed) if needle.doubtful == doubtful}


@pytest.mark.parametrize(
    "text",
    [
        "Bravomarl Testing Ltd",
        "by BRAVOMARL-TESTING.",
        "<b>Bravomarl</b> <i>Testing</i>",
        "2 Bravopebble Road, Testville",
        "mailto:lab@bravo.example",
    ],
)
def test_a_name_an_address_and_an_email_are_sure_leaks(check, text):
    assert labs(check, text) == {"bravo"}
    assert labs(check, text, ["bravo"]) == set()


@pytest.mark.parametrize("text", ["Testing in Testville", "Unbravomarl Testing", "Testing Ltd"])
def test_shared_words_and_parts_of_words_name_nobody(check, text):
    assert check.found(text, ()) == []


def test_a_name_is_found_as_a_wrong_code_page_spells_it(check):
    assert labs(check, NAMES["golf"].encode("cp1250").decode("cp1252")) == {"golf"}


@pytest.mark.parametrize(("text", "lab"), [("Ask Bravomarl.", "bravo"), ("assigned value", "echo")])
def test_a_short_form_or_a_stock_phrase_is_only_a_doubt(check, place, text, lab):
    assert labs(check, text, doubtful=True) == {lab}
    assert check.in_text(text, (), place) == []


def test_an_allowed_name_hides_a_name_within_it_and_not_beside_it(check):
    assert labs(check, "Northern Charliebasalt Institute", ["delta"]) == set()
    both = "Northern Charliebasalt Institute and Charliebasalt Institute"
    assert labs(check, both, ["delta"]) == {"charlie"}


def test_the_providers_name_hides_a_name_within_it_and_not_alone(check):
    assert check.found("Řeřicha Proficiency", ()) == []
    assert labs(check, "Řeřicha was late.") == {"foxtrot"}


def test_a_key_is_never_allowed_and_its_fault_does_not_repeat_it(check, project, place):
    (fault,) = check.in_text(f"my/#k={KEY.lower()}", project.laboratories, place)
    assert "has a key" in str(fault) and KEY not in str(fault).upper()


def test_a_file_that_was_clean_in_one_place_is_searched_again_in_another(check, place):
    content = b"Thanks to Bravomarl Testing."
    assert check.in_file(content, ["bravo"], place) == []
    assert [len(check.in_file(content, (), place)) for _ in range(2)] == [1, 1]


def test_texts_are_searched_each_by_itself(check, place):
    assert check.in_texts(["Ask Bravomarl", "Testing goes on"], (), place) == []
    assert len(check.in_texts(["Fine", "Bravomarl Testing"], (), place)) == 1


def test_a_copy_of_a_private_file_is_found_and_a_picture_is_not_private(check, project, place):
    (fault,) = check.copies((project.folder / "r1/participants.csv").read_bytes(), place)
    assert "participants.csv" in str(fault)
    assert check.copies(b"<svg/>", place) == []
