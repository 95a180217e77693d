import gzip
import io
import zipfile

import pytest
import typst

from ptsite import InputError
from ptsite.disclose.words import unpacked, vocabulary_of
from ptsite.publish import build_site
from tests.providers import (
    SECRET,
    VALUES,
    add_round,
    build,
    files_of,
    link_keys,
    roster,
    run_in,
    write_provider,
)
from tests.support import results_csv, write_files


def refusal(project):
    with pytest.raises(InputError) as caught:
        build_site(project / "rounds")
    return str(caught.value)


@pytest.mark.parametrize(
    "typed",
    [
        "Alphaquartz Zkušebna s.r.o.",
        "ALPHAQUARTZ ZKUŠEBNA",
        "alphaquartz zkusebna",
        "Alphaquartz\nZkušebna",
        "**Alphaquartz** Zkušebna",
        "Alphaquartz\xa0Zkus\u030cebna",
        "[a laboratory](mailto:lab@alpha.example)",
        "1 Alphapebble Road, Testville",
    ],
)
def test_a_detail_typed_into_a_commentary_is_found_with_its_line(tmp_path, typed):
    add_round(write_provider(tmp_path), files={"commentary.md": f"Fine.\n\n{typed} was late."})
    assert 'of the lab "alpha"' in (said := refusal(tmp_path))
    assert "commentary.md, line 3" in said


@pytest.mark.parametrize(
    "keys",
    [
        {"decisions": [{"participant": "77", "action": "keep", "reason": "bravomarl testing"}]},
        {"items": "Cast by Bravomarl Testing"},
        {"title": "With Bravomarl Testing Ltd", "status": "planned"},
    ],
)
def test_a_name_in_the_plan_is_found(tmp_path, keys):
    add_round(write_provider(tmp_path), **keys)
    assert 'the name of the lab "bravo"' in (said := refusal(tmp_path))
    assert "round.yml, line" in said


def test_a_waiver_or_may_name_allows_a_name_in_that_round_only(tmp_path):
    words = {"commentary.md": "Thanks to Bravomarl Testing and Charliebasalt Institute."}
    allowed = words | {"participants.csv": roster(named=["bravo"])}
    add_round(write_provider(tmp_path), files=allowed, may_name=["charlie"], visibility="public")
    assert "Bravomarl" in (build(tmp_path) / "rounds/r1/index.html").read_text(encoding="utf-8")
    add_round(tmp_path, "r2", files=words)
    assert refusal(tmp_path).count("r2/commentary.md") == 2


def test_short_common_and_the_providers_own_names_fail_no_build_once_checked(tmp_path):
    names = {
        "alpha": "Beton",
        "bravo": "Material",
        "charlie": "Řeřicha",
        "delta": "Control s.r.o.",
        "echo": "Robust Mean",
    }
    write_provider(tmp_path, names=names)
    add_round(
        tmp_path, title="Beton", files={"commentary.md": "Beton was soft."}, visibility="public"
    )
    assert refusal(tmp_path).count('line 1: has "beton", which may be the name') == 1
    result = run_in(tmp_path, "build", "--strict", "--names-checked")
    assert result.exit_code == 0, result.output


def zipped(text):
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("inner.txt.gz", gzip.compress(text.encode()))
    return buffer.getvalue()


def test_leaks_in_the_providers_own_content_fail_the_build_and_leave_the_old_site(tmp_path):
    add_round(write_provider(tmp_path))
    before = files_of(build(tmp_path))
    leaks = {
        "content/news.md": "# News\n\nWelcome, Golfgranite Services!",
        "content/packed.zip": zipped("lab@hotel.example"),
        "content/legacy.txt": "Alphaquartz Zkušebna".encode("cp1250"),
        "content/entrants.pdf": typst.compile(b"Our thanks go to Deltagneiss Laboratories."),
        "content/photo.png": b"\x89PNG\0\0" + "Alphaquartz Zkušebna".encode("cp1250") + b"\0",
        "content/copy.csv": results_csv(VALUES).replace("\n", "\r\n"),
        "content/link.txt": link_keys(tmp_path)["echo"],
        "content/key.txt": SECRET.hex().upper(),
        "content/Bravomarl Testing.txt": "nothing",
    }
    write_files(tmp_path, leaks)
    result = run_in(tmp_path, "build")
    assert result.exit_code == 1
    assert not [name for name in leaks if name not in result.output]
    assert "content/news.md, line 3" in result.output
    assert SECRET.hex() not in result.output.lower()
    assert files_of(tmp_path / "site") == before
    assert not list(tmp_path.glob(".site*"))


def test_check_finds_a_name_while_the_round_is_still_a_draft(tmp_path):
    add_round(
        write_provider(tmp_path), status="draft", files={"commentary.md": "Bravomarl Testing"}
    )
    result = run_in(tmp_path, "check")
    assert (result.exit_code, 'the name of the lab "bravo"' in result.output) == (1, True)
    assert build_site(tmp_path / "rounds").pages


def test_words_are_seen_through_the_escapes_of_a_charts_json():
    text = r'["77\u003cbr\u003eZku\u0161ebna\u003c/b\u003eAlpha\nquartz \u0026amp; Co"]'
    assert vocabulary_of(text) == {b"77", b"br", b"zkusebna", b"b", b"alpha", b"quartz", b"co"}


def test_a_damaged_member_of_an_archive_does_not_hide_the_next():
    buffer = io.BytesIO()
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED) as archive:
        archive.writestr("first.txt", "Soon damaged", zipfile.ZIP_STORED)
        archive.writestr("second.txt", "Hotel Testing")
    damaged = buffer.getvalue().replace(b"Soon damaged", b"Now damaged!")
    assert b"Hotel Testing" in unpacked(damaged)
