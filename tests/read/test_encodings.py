"""Bytes as text, and names that are never guessed."""

import contextlib

import pytest
from click.testing import CliRunner
from hypothesis import given
from hypothesis import strategies as st

import ptsite
from ptsite.cli import main
from ptsite.decoding import decode
from tests.providers import add_round, files_of, run_in, write_provider
from tests.support import STRENGTH, write_files, write_round

NAMES = {"cp1252": "Laboratoire Hélène", "cp1250": "Zkušebna Třebíč", "mac-roman": "Béton Genève"}


@given(
    st.text(st.characters(codec="utf-8", exclude_categories=["Cc"], exclude_characters="\ufeff"))
)
def test_unicode_is_never_taken_for_a_code_page(text):
    for encoding in ("utf-8", "utf-8-sig", "utf-16"):
        assert decode(f"name\n{text}".encode(encoding)).text == f"name\n{text}"


@pytest.mark.parametrize("rows", [1, 30, 1000])
def test_czech_results_from_excel_read_however_long_they_are(tmp_path, rows):
    lines = (f"{1000 + n};Compressive strength;41,2;MPa\r\n" for n in range(rows))
    text = "Účastník;Veličina;Výsledek;Jednotka\r\n" + "".join(lines)
    round_ = ptsite.read_round(write_round(tmp_path, text.encode("cp1250")))
    assert [cell.magnitudes for cell in round_.cells["fc", None]] == [(41.2,)] * rows


@pytest.mark.parametrize("unit", ["kg/m³", "N/mm²"])
def test_a_power_is_read_from_a_western_file(tmp_path, unit):
    text = f"participant;measurand;value;unit\n1;fc;41,2;{unit}\n"
    folder = write_round(tmp_path, text.encode("cp1252"), measurands=[STRENGTH | {"unit": unit}])
    assert ptsite.read_round(folder).cells["fc", None][0].magnitudes == (41.2,)


def with_register(project, encoding):
    write_provider(project, names={"alpha": "Alphaquartz", "bravo": NAMES[encoding]})
    path = project / "rounds/laboratories.csv"
    path.write_bytes(path.read_text(encoding="utf-8").encode(encoding))
    add_round(project, files={"commentary.md": f"{NAMES[encoding]} was late."})
    return path


@pytest.mark.parametrize("encoding", NAMES)
def test_a_register_in_a_code_page_is_read_only_once_a_person_has_chosen(tmp_path, encoding):
    original = with_register(tmp_path, encoding).read_bytes()
    before = files_of(tmp_path)
    for command in (["build"], ["check"], ["enrol", "r1", "india"], ["upgrade"]):
        result = run_in(tmp_path, *command)
        assert result.exit_code == 1 and "CSV UTF-8" in result.output
        assert files_of(tmp_path) == before
    assert f"\n  {NAMES[encoding]}\n" in result.stdout
    assert run_in(tmp_path, "upgrade", "--encoding", "none").exit_code == 1
    with contextlib.chdir(tmp_path):
        assert CliRunner().invoke(main, ["upgrade"], input=f"{encoding}\n").exit_code == 0
    assert (tmp_path / "rounds/laboratories-original.csv").read_bytes() == original
    assert NAMES[encoding] in (tmp_path / "rounds/laboratories.csv").read_text(encoding="utf-8")
    assert 'has the name of the lab "bravo"' in run_in(tmp_path, "build").output


def test_applications_in_a_code_page_enrol_nobody(tmp_path):
    add_round(write_provider(tmp_path), results=None, status="open")
    write_files(tmp_path, {"new.csv": "name\nLaboratoire Hélène\n".encode("cp1252")})
    before, result = files_of(tmp_path), run_in(tmp_path, "enrol", "r1", "--from", "new.csv")
    assert "new.csv: is not in Unicode" in result.stderr and files_of(tmp_path) == before


@pytest.mark.parametrize("start", [b"", b"\xef\xbb\xbf"])
@pytest.mark.parametrize("command", [["build"], ["upgrade", "--encoding", "cp1250"]])
def test_mixed_encodings_are_refused_with_their_lines(tmp_path, start, command):
    path = write_provider(tmp_path) / "rounds/laboratories.csv"
    path.write_bytes(start + path.read_bytes() + "\nkilo,Zkušebna Třebíč,,,\n".encode("cp1250"))
    result = run_in(tmp_path, *command)
    assert result.exit_code == 1
    assert "it has UTF-8 on line 2, and another on line 11" in result.output


def test_a_czech_word_whose_bytes_are_valid_utf8_is_no_mixture(tmp_path):
    text = "účastník;veličina;výsledek\n1;VÝŠKA;41,2\n".encode("cp1250")
    folder = write_round(tmp_path, text, measurands=[STRENGTH | {"name": "Výška"}])
    assert ptsite.read_round(folder).cells["fc", None][0].magnitudes == (41.2,)


@pytest.mark.parametrize("saved", ["cp1250", "cp1252", "utf-8"])
@pytest.mark.parametrize("read", ["cp1250", "cp1251", "cp1252"])
def test_a_name_is_found_however_its_file_is_misread(tmp_path, saved, read):
    name = "Prüfstelle Kämpfelbach"
    write_provider(tmp_path, names={"bravo": name})
    add_round(tmp_path, files={"commentary.md": f"{name.encode(saved).decode(read)} was late."})
    assert 'has the name of the lab "bravo"' in run_in(tmp_path, "check").stderr
