"""`check` fails where the build does, and only there."""

import pytest

from tests.providers import (
    FINGERPRINT,
    IDS,
    LABS,
    SECRET,
    VALUES,
    add_round,
    link_keys,
    roster,
    run_in,
    write_provider,
)
from tests.support import CONFIG, WITHOUT_LESSONS, write_files
from tests.writing.watching import watching

NAME = LABS["echo"]
THEMED = CONFIG.replace("material", "{name: material, custom_dir: theme}")
SNIPPETS = "markdown_extensions: [pymdownx.snippets: {base_path: !relative , check_paths: true}]"

STOPPING = {
    "a name": {"content/thanks.md": f"Thanks to {NAME}."},
    "a name in markup": {"content/a/b.md": "Echo**schist** *Materials*"},
    "a name in a comment": {"content/a.md": f"<!-- {NAME} -->"},
    "a name in a title": {"content/a.md": f"---\ntitle: {NAME}\n---\nText"},
    "a name in a file": {"content/list.csv": NAME.encode("utf-16")},
    "a name as a file's": {"content/echoschist-materials.txt": "x"},
    "a name in the menu": {"mkdocs.yml": f"{CONFIG}nav: [{{{NAME}: a.md}}]", "content/a.md": "x"},
    "a name in the footer": {"mkdocs.yml": f"{CONFIG}copyright: {NAME}"},
    "a name in the theme": {"mkdocs.yml": THEMED, "theme/extra.css": f"/* {NAME} */"},
    "a name in a lesson": {"content/methods/own.md": '{{ "Echoschist" ~ " Materials" }}'},
    "a name in tags": {"content/a.md": f"---\ntags: [{NAME}]\n---\nText"},
    "a name in a setting": {
        "mkdocs.yml": f"{THEMED}extra: {{by: {NAME}}}",
        "theme/partials/copyright.html": "{{ config.extra.by }}",
    },
    "a folder from a variable": {
        "mkdocs.yml": CONFIG.replace("content", "!ENV [UNSET_HERE, content]"),
        "content/a.md": NAME,
    },
    "a copy": {"content/copy.txt": roster()},
    "the secret": {"content/a.md": SECRET.hex()},
    "a round's address": {"content/rounds/r1/index.md": "x"},
    "a faulty lesson": {"content/methods/own.md": "{{ nothing }}"},
    "a faulty example": {"content/methods/examples/cubes/results.csv": "x"},
    "an option": {"mkdocs.yml": CONFIG.replace("ptsite", "{ptsite: {round_dir: x}}")},
    "no plugin": {"mkdocs.yml": CONFIG.replace(", ptsite", "")},
    "the theme": {"mkdocs.yml": CONFIG.replace("material", "mkdocs")},
    "flat addresses": {"mkdocs.yml": f"{CONFIG}use_directory_urls: false"},
    "an unknown plugin": {"mkdocs.yml": CONFIG.replace("search", "serach")},
    "no content": {"mkdocs.yml": CONFIG.replace("content", "contnet")},
    "a page in a code page": {"content/a.md": "Žluť".encode("cp1250")},
    "a name that an extension adds": {
        "mkdocs.yml": CONFIG + SNIPPETS,
        "content/a.md": '--8<-- ".private.txt"',
        "content/.private.txt": NAME,
    },
    "the site over the rounds": {"mkdocs.yml": f"{CONFIG}site_dir: rounds"},
}
HARMLESS = {
    "a lesson's address": {"content/methods/scores/index.md": "x"},
    "hidden and excluded files": {
        "mkdocs.yml": f"{CONFIG}exclude_docs: notes/\ndraft_docs: '*.draft.md'\n# {NAME}",
        **dict.fromkeys(["content/notes/a.md", "content/.a", "content/a.draft.md"], NAME),
        "content/b.md": f"---\nprivate: {NAME}\n---\n[unused]: https://example.org/ '{NAME}'",
    },
    "what is not shown": {
        "mkdocs.yml": THEMED.replace("material", "!ENV [UNSET_HERE, material]"),
        "theme/old.html": NAME,
        "content/a.md": f"Reviewer: {NAME}\n\nText",
    },
    "inherited settings": {"base.yml": CONFIG, "mkdocs.yml": "INHERIT: base.yml"},
}


@pytest.fixture
def project(tmp_path):
    add_round(write_provider(tmp_path))
    return tmp_path


def statuses(project):
    return run_in(project, "check").exit_code, run_in(project, "build").exit_code


@pytest.mark.parametrize("what", [*STOPPING, *HARMLESS])
def test_check_and_build_agree(project, what):
    files = (STOPPING | HARMLESS)[what]
    if any(name.startswith("content/methods/") for name in files):
        write_files(project, {"mkdocs.yml": CONFIG})
    elif "exclude_docs" not in (config := files.get("mkdocs.yml", "exclude_docs")):
        files = files | {"mkdocs.yml": WITHOUT_LESSONS + config}
    write_files(project, files)
    assert statuses(project) == ((1, 1) if what in STOPPING else (0, 0))


@pytest.mark.parametrize(("fingerprint", "status"), [("", 0), ("demonstration", 1)])
def test_real_laboratories_need_a_real_secret(project, fingerprint, status):
    path = project / "rounds/provider.yml"
    path.write_text(path.read_text().replace(f"'{FINGERPRINT}'", fingerprint))
    assert statuses(project) == (status, 1)
    assert "ptsite secret --new" in run_in(project, "check").stderr


def test_a_waiver_allows_a_name_in_the_content_only_once_the_report_is_public(project):
    write_files(project, {"content/thanks.md": f"Thanks to {NAME}."})
    files = {"participants.csv": roster(named=["echo"])}
    add_round(project, files=files)
    assert statuses(project) == (1, 1)
    add_round(project, files=files, visibility="public")
    assert statuses(project) == (0, 0)


def test_a_new_laboratory_that_an_issued_report_names(project):
    add_round(project, files={"commentary.md": "Newflint Works made the items."})
    assert run_in(project, "issue", "r1").exit_code == 0
    write_provider(project, names={"new": "Newflint Works"})
    assert statuses(project) == (1, 1)


def test_without_the_secret_a_name_is_found_by_line_and_a_link_is_doubted(project):
    link = f"my/#k={link_keys(project)['alpha']}"
    write_files(project, {"content/thanks.md": f"# Thanks\n\n{NAME}\n\n{link}"})
    (project / ".ptsite-secret").unlink()
    said = run_in(project, "check").stderr
    assert 'content/thanks.md, line 3: has the name of the lab "echo"' in said
    assert ("looks like a private link" in said, link in said) == (True, False)


def test_check_names_the_page_on_which_an_extension_fails(project):
    write_files(project, {"mkdocs.yml": CONFIG + SNIPPETS, "content/a.md": '--8<-- "none.txt"'})
    result = run_in(project, "check")
    assert (result.exit_code, "content/a.md: MkDocs cannot render it" in result.stderr) == (1, True)


def test_check_writes_nothing(project):
    write_files(
        project, {"mkdocs.yml": CONFIG, "content/methods/own.md": '{{ example("cubes").X }}'}
    )
    changes = []
    with watching(project.parents[-1], lambda _, path: changes.append(path)):
        assert run_in(project, "check").exit_code == 0
    assert [path for path in changes if "__pycache__" not in path.parts] == []


def test_a_name_that_only_a_participants_row_holds_is_found(project):
    ids = IDS | {"alpha": NAME}
    results = dict(zip(ids.values(), VALUES.values(), strict=True))
    add_round(project, results=results, files={"participants.csv": roster(ids)})
    assert statuses(project) == (1, 1)
