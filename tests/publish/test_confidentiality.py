"""Who can read what, seen from the built site."""

import json
import re
import shutil

import pytest

from ptsite.cli import main
from ptsite.publish import build_site
from tests.providers import (
    IDS,
    LABS,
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
from tests.support import REPOSITORY, results_csv, write_files
from tests.unsealing import key_of, open_item, opened_by, readable

NEVER_SHOWN = ["markerfile", "markerdraft", "markerreason", "7654.321", "8765.432", "markerconsent"]


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    project = write_provider(tmp_path_factory.mktemp("provider"))
    files = {
        "participants.csv": roster(named=["echo"], hold=["delta"], guests=["india"]).replace(
            "C-1", "markerconsent"
        ),
        "results/markerfile Bravomarl Testing.csv": results_csv(VALUES),
        "commentary.md": "markerprivate",
    }
    add_round(project, "r1", None, files, dates={"report": "2026-01-01"})
    assert run_in(project, "issue", "r1").exit_code == 0
    some = {lab: f"9{id_}" for lab, id_ in list(IDS.items())[1:]}
    values = {id_: 61.25 + n for n, id_ in enumerate(some.values())}
    add_round(
        project, "r2", values, {"participants.csv": roster(some)}, dates={"report": "2026-06-01"}
    )
    for status in ("planned", "open", "draft", "cancelled"):
        add_round(
            project,
            status,
            VALUES | {"0412": 7654.321},
            {"commentary.md": "markerdraft", "participants.csv": roster(named=["bravo"])},
            status=status,
            visibility="public",
            cancelled_because="Too few",
            items="markerdraft",
            evaluation={"assigned_value": {"method": "reference", "value": 8765.432, "U": 1}},
            decisions=[{"participant": "77", "action": "exclude", "reason": "markerreason"}],
        )
    build(project)
    return project


@pytest.fixture(scope="module")
def opened(project):
    return {lab: opened_by(project / "site", key) for lab, key in link_keys(project).items()}


def test_the_site_holds_no_name_result_or_key_in_the_clear(project):
    files = files_of(project / "site")
    everything = "\n".join([*files, *map(readable, files.values())]).casefold()
    names = [name.split()[0] for name in LABS.values()]
    keys = [SECRET.hex(), *link_keys(project).values()]
    for marker in (*names, "pebble", "markerprivate", "1398b", *NEVER_SHOWN, *keys):
        assert marker.casefold() not in everything, marker


@pytest.mark.parametrize("lab", LABS)
def test_a_link_opens_its_own_name_and_no_other_that_was_not_waived(opened, lab):
    everything = "\n".join(opened[lab].values())
    named = {other for other, name in LABS.items() if name.split()[0] in everything}
    assert named == ({"delta"} if lab == "delta" else {lab, "echo"})
    assert not [marker for marker in NEVER_SHOWN if marker in everything]
    assert not [other for other in LABS if other != lab and f"{other}pebble" in everything.lower()]


def test_a_link_opens_no_round_that_its_laboratory_was_not_in(opened):
    assert "report/r1/" in opened["alpha"]
    assert not [route for route in opened["alpha"] if "r2" in route]
    assert "61.25" in opened["bravo"]["report/r2/fc"]
    assert "61.25" not in "".join(opened["alpha"].values())


def test_no_key_of_one_laboratory_opens_an_item_of_another(project, opened):
    site, own = project / "site", key_of(link_keys(project)["alpha"])
    shared = [
        bytes.fromhex(r["key"])
        for r in json.loads(open_item(site, own, "index"))["rounds"].values()
    ]
    theirs = [route for route in opened["bravo"] if route not in opened["alpha"]]
    assert any(route.endswith("certificate.pdf") for route in theirs)
    assert not [route for route in theirs for key in (own, *shared) if open_item(site, key, route)]


def test_a_guest_reads_the_report_and_has_no_page_of_results(opened):
    assert "markerprivate" in opened["india"]["report/r1/"]
    assert not [route for route in opened["india"] if route.startswith("round/")]


def test_a_hold_withholds_the_report_and_keeps_the_results_in_the_statistics(opened):
    assert not [route for route in opened["delta"] if "r1" in route]
    assert "Withheld" in opened["delta"][""]
    scores = opened["alpha"]["report/r1/r1-scores.csv"]
    assert f",{IDS['delta']},included," in scores


def test_only_an_open_round_gives_an_id_and_a_sheet_before_publication(opened):
    early = [route for route in opened["alpha"] if route.startswith("round/") and "r1" not in route]
    assert sorted(early) == [
        "round/draft/1",
        "round/open/1",
        "round/open/1/form",
        "round/open/1/open-0412-record.xlsx",
    ]


def test_no_command_but_links_prints_a_link_or_the_secret(project, tmp_path, monkeypatch):
    copy = shutil.copytree(project, tmp_path / "copy")
    study = "item,measurand,value 1,value 2\n1,fc,50,51\n2,fc,51,50\n"
    add_round(copy, "fresh", scheme="S", files={"homogeneity.csv": study})
    shutil.copy(REPOSITORY / "tests/compatibility/release-1/budget.yml", copy)
    (copy / "sent.csv").write_text("participant,measurand,value\n0412,fc,50\n")
    monkeypatch.setattr("mkdocs.livereload.LiveReloadServer.serve", lambda *_, **__: None)
    arguments = {
        "init": ["other"], "new": ["R 9"], "enrol": ["fresh", "india"], "sheets": ["fresh"],
        "evaluate": ["fresh"], "compare": ["fresh"], "budget": ["budget.yml"], "course": ["course"],
        "issue": ["fresh", "--preview", "look"], "secret": ["--new", "--yes"],
        "links": ["--output", "links.csv"], "plan": ["fresh"], "approve": ["fresh", "--by", "Head"],
        "items": ["fresh"], "dispatch": ["fresh"], "log": ["fresh"],
        "mail": ["fresh", "report", "--mark-sent"], "trail": ["fresh", "0412"],
        "receive": ["fresh", "sent.csv", "--from", "alpha"], "desk": ["--help"],
        "review": ["2026"],
        "decide": ["fresh", "keep", "--participant", "0412", "--reason", "It is sound."],
    }  # fmt: skip
    old, said = link_keys(copy), [run_in(copy, "secret").output]
    for name in sorted(main.commands, key="secret".__eq__):
        result = run_in(copy, name, *arguments.get(name, ()))
        assert result.exit_code == 0 or name in ("check", "publish"), result.output
        said.append(result.output)
    said.append((copy / "rounds/fresh/log.jsonl").read_text())
    secrets = [path.read_text().strip() for path in copy.rglob(".ptsite-secret*")]
    keys = [*secrets, *old.values(), *link_keys(copy).values()]
    assert len(set(keys)) == 3 + 2 * len(LABS)
    assert not [key for key in keys if key in "".join(said)]


def test_revoking_shuts_out_the_old_link_and_the_round_key_that_it_knew(tmp_path):
    add_round(write_provider(tmp_path))
    site, before = build(tmp_path), link_keys(tmp_path)
    known = json.loads(open_item(site, key_of(before["bravo"]), "index"))["rounds"]["r1"]["key"]
    assert open_item(site, bytes.fromhex(known), "")

    add_round(write_provider(tmp_path, generations={"bravo": 2}), "r2")
    site, after = build(tmp_path), link_keys(tmp_path)
    assert [lab for lab in LABS if before[lab] != after[lab]] == ["bravo"]
    assert opened_by(site, before["bravo"]) == {}
    assert open_item(site, bytes.fromhex(known), "") is None
    assert "report/r1/" in opened_by(site, after["bravo"])


def test_a_laboratory_may_take_part_under_two_ids(tmp_path):
    twice = roster().replace("1398b,bravo", "1398b,alpha")
    add_round(write_provider(tmp_path), files={"participants.csv": twice})
    opened = opened_by(build(tmp_path), link_keys(tmp_path)["alpha"])
    assert "Your ID: 0412" in opened["round/r1/1"]
    assert "Your ID: 1398b" in opened["round/r1/2"]


def test_the_page_opens_with_the_latest_rounds_even_without_dates(tmp_path):
    def headed():
        site = build_site(tmp_path / "rounds")
        write_files(tmp_path / "site", site.sealed)
        page = opened_by(tmp_path / "site", link_keys(tmp_path)["alpha"])[""]
        return re.findall(r">(r\d+): A test", page), len(site.warnings)

    write_provider(tmp_path)
    for name in ("r1", "r2"):
        add_round(tmp_path, name, dates={"report": "2026-01-01"})
    assert headed() == (["r2", "r1"], 0)
    for name in ("r9", "r10"):
        add_round(tmp_path, name)
    assert headed() == (["r10", "r9", "r2", "r1"], 2)
