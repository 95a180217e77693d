import pytest

from ptsite.errors import Faults
from ptsite.read.roster import read_roster
from tests.providers import LABS, add_round, link_keys, run_in, write_provider
from tests.support import STRENGTH, write_files, write_round

MEASURANDS = [STRENGTH | {"part": 1}, STRENGTH | {"id": "ft", "name": "Bending", "part": 2}]


@pytest.fixture
def folder(tmp_path):
    keys = {"status": "open", "measurands": MEASURANDS, "maximum_participants": 4}
    return write_round(write_provider(tmp_path) / "rounds/next", None, **keys)


def enrol(folder, *arguments):
    return run_in(folder.parent.parent, "enrol", "next", *arguments)


def test_ids_are_new_and_guests_have_none(folder):
    taken = "id,lab\n" + "".join(f"{n},alpha\n" for n in range(1000, 3900))
    add_round(folder.parent.parent, "old", None, {"participants.csv": taken}, status="planned")
    assert enrol(folder, "alpha", "bravo", "charlie", "--parts", "2").exit_code == 0
    assert enrol(folder, "india", "--guest", "Letter 7").exit_code == 0
    *labs, guest = read_roster(folder, None, LABS, Faults())
    assert len({one.id for one in labs if 3900 <= int(one.id) <= 9999}) == 3
    assert (guest.id, guest.consent) == (None, "Letter 7")
    assert ",bravo,2," in (folder / "participants.csv").read_text()
    assert (
        run_in(folder.parent.parent, "links", "--round", "next", "--csv").stdout.count("#k=") == 4
    )
    assert run_in(folder.parent.parent, "links", "--output", "links.csv").stdout == ""
    assert (folder.parent.parent / "links.csv").read_bytes().startswith(b"\xef\xbb\xbflab,name,")
    assert len(link_keys(folder.parent.parent)) == len(LABS)


def test_the_roster_keeps_its_dialect_and_remarks(folder):
    before = "Účastníci;;\r\nLab;Poznámka;ID\r\nalpha;zaplatí později;0412"
    write_files(folder, {"participants.csv": before.encode("cp1250")})
    id_ = enrol(folder, "bravo", "--parts", "1").stdout.split()[1]
    assert (folder / "participants.csv").read_text(encoding="cp1250").splitlines() == [
        "Účastníci;;", "Lab;Poznámka;ID;parts", "alpha;zaplatí později;0412", f"bravo;;{id_};1",
    ]  # fmt: skip
    assert "accents cannot be added" in enrol(folder, "india", "--guest", "Žádost 7").stderr


@pytest.mark.parametrize(
    ("arguments", "said"),
    [
        (["bravo", "alpah"], 'Did you mean "alpha"'),
        (["bravo", "bravo"], "already enrolled"),
        (["bravo", "--parts", "3"], "neither a part nor a measurand"),
        (list(LABS), "takes 4 participants"),
    ],
)
def test_a_refusal_enrols_nobody(folder, arguments, said):
    result = enrol(folder, *arguments)
    assert (result.exit_code, said in result.output) == (1, True)
    assert not (folder / "participants.csv").exists()


@pytest.mark.parametrize(
    ("name", "text", "said"),
    [
        ("next/participants.csv", "id,lab\n1,alpha\n1,bravo", "line 3"),
        ("next/participants.csv", "id,lab\n,alpha", "no consent"),
        ("next/participants.csv", "id,lab,hold\n1,alpha,maybe", "Write yes"),
        ("next/participants.csv", "id,lab\n1,zulu", "not in laboratories.csv"),
        ("laboratories.csv", "lab,name\na,One\nA,Two", "also on line 2"),
        ("laboratories.csv", "lab,name,generation\na,One,two", "not a whole number"),
        ("laboratories.csv", "lab,name,generaton\na,One,2", 'Did you mean "generation"'),
    ],
)
def test_a_faulty_roster_is_refused(folder, name, text, said):
    write_files(folder.parent, {name: text})
    result = run_in(folder.parent.parent, "build")
    assert (result.exit_code, said in result.output, name in result.output) == (1, True, True)
