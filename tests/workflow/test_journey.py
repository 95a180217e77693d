"""The manual's page on a round by commands, followed as it is written."""

import email
import email.policy
import io
import re
import shlex
import shutil

import openpyxl

from ptsite.cli import main
from tests.providers import build, git, link_keys, run_in, with_host
from tests.support import REPOSITORY, run, write_files
from tests.unsealing import opened_by

PAGE = (REPOSITORY / "content/manual/commands.md").read_text(encoding="utf-8")
STEPS = re.compile(
    r'```\w+ title="(?P<file>[^"]+)"\n(?P<content>.*?)```'
    r"|```console\n(?P<commands>.*?)```"
    r"|Save what the laboratories send in `(?P<returns>[^`]+)`"
    r"|Change `(?P<old>\w+)` to `(?P<new>\w+)` in `(?P<edited>[^`]+)`",
    re.DOTALL,
)


def change(path, pattern, new):
    text, count = re.subn(pattern, new, path.read_text(encoding="utf-8"))
    assert count == 1
    path.write_text(text, encoding="utf-8")


def return_the_sheets(project, folder):
    """As laboratories would, from their messages. One forgets the elongation."""
    folder.mkdir()
    for n, path in enumerate(sorted(project.glob("outbox/*/*-dispatch-*.eml"))):
        message = email.message_from_bytes(path.read_bytes(), policy=email.policy.default)
        (attachment,) = message.iter_attachments()
        book = openpyxl.load_workbook(io.BytesIO(attachment.get_content()))
        for row in book.active.iter_rows():
            typed = [cell.value for cell in row]
            mean = 640 if "Rm" in typed else 24 if "A5" in typed and n else None
            to_fill = [cell for cell in row if cell.fill.fgColor.rgb == "FFFFF8DC"]
            for k, cell in enumerate(to_fill[:2] if mean else ()):
                cell.value = round(mean * (1 + n / 200 + k / 300), 1)
        book.save(folder / attachment.get_filename())


def test_from_the_plan_to_an_amended_certificate(tmp_path, own_git):
    project, folder = tmp_path / "pt", tmp_path / "pt/rounds/zo-2027-1"
    details = ("--address", "1 Main Street", "--email", "pt@example.org")
    assert (
        run(
            "init", project, "--name", "My PT", "--url", "https://pt.example.org/", *details
        ).exit_code
        == 0
    )
    stand_ins, said = {}, {}
    has_git = shutil.which("git")  # Wine has none.
    host = has_git and with_host(project)
    for step in STEPS.finditer(PAGE):
        if step["file"]:
            write_files(project, {step["file"]: step["content"]})
        elif step["returns"]:
            return_the_sheets(project, project / step["returns"])
            stand_ins["4407"] = re.search(
                r"(\d+),larch", (folder / "participants.csv").read_text()
            )[1]
        elif step["edited"]:
            change(project / step["edited"], step["old"], step["new"])
        for line in (step["commands"] or "").splitlines():
            name, *arguments = shlex.split(line.removeprefix("$ "))
            if name != "ptsite":
                stand_ins[name] = said["log"].strip()
                continue
            if arguments == ["publish"]:
                arguments = ["publish", "--yes"] if has_git else ["check"]
            if arguments[-1].endswith("*"):
                arguments[-1:] = map(str, sorted(project.glob(arguments[-1])))
            result = run_in(project, *(stand_ins.get(word, word) for word in arguments))
            assert result.exit_code == 0 and "Warning" not in result.stderr, (line, result.output)
            assert "Next:" not in result.stdout or arguments[0] == "status"
            said[arguments[0] + "--to" * ("--to" in arguments)] = result.stdout

    assert "Not reported in part 2" in said["status"]
    assert "verified by a check code" in said["trail"] and "was upheld" in said["trail"]
    assert "Next: ptsite mail zo-2027-1 report" in run_in(project, "status").stdout
    kinds = dict.fromkeys(re.findall(r"(?m)^\S+  \w+  (\w+)", said["log"]))
    assert " ".join(kinds) == (
        "new plan enrol add dispatch status mail receive decide approve hold issue release "
        "complaint certificate answer"
    )
    for kind, lab in (
        ("reminder", "alderquoin-testing"),
        ("report", "cedarplinth"),
        ("amendment", "larchgabel"),
    ):
        (draft,) = project.glob(f"outbox/*/*-{kind}-*.eml")
        assert draft.stem.endswith(lab)
    opened = opened_by(build(project), link_keys(project)["larchgabel"])
    (certificate,) = (text for name, text in opened.items() if "certificate" in name)
    assert "Larchgable" in certificate and "The name was misspelt." in certificate
    if has_git:
        kept = git(host, "ls-tree", "-r", "--name-only", "main")
        assert "log.jsonl" in kept and not re.search("outbox|preview|secret", kept)


def test_the_help_has_every_command_in_the_order_of_a_round():
    listed = re.findall(r"(?m)^  ([a-z]+)  ", run("--help").stdout)
    assert sorted(listed) == sorted(main.commands)
    life = ["new", "plan", "enrol", "items", "dispatch", "evaluate", "approve", "issue"]
    assert [name for name in listed if name in life] == life
