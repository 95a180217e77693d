"""A small provider with laboratories and a known secret."""

import contextlib
import os
import subprocess
from pathlib import Path

from tests.support import run, write_files, write_project, write_round

SECRET = bytes(range(32))
FINGERPRINT = "3ca522050cb2f0e1"
URL = "https://pt.example.org/site/"
LABS = {
    "alpha": "Alphaquartz Zkušebna s.r.o.",
    "bravo": "Bravomarl Testing Ltd",
    "charlie": "Charliebasalt Institute",
    "delta": "Deltagneiss Laboratories",
    "echo": "Echoschist Materials",
    "foxtrot": "Foxtrotslate Control",
    "golf": "Golfgranite Services",
    "hotel": "Hotelshale Inspection",
    "india": "Indiachalk Assessors",
}
IDS = dict(zip(LABS, ["0412", "1398b", "12e3", "77", "5", "610", "908", "2051"], strict=False))
# The example of an amendment: correcting the last to 50.0 makes 51.4 questionable.
VALUES = dict(zip(IDS.values(), [49.2, 49.6, 49.8, 50.0, 50.1, 50.3, 51.4, 53.0], strict=True))
ISSUABLE = {"coordinator": "Coordinator", "authorised_by": "Quality manager", "items": "Prisms."}


def write_provider(folder, generations=None, names=None, extra="", lessons=False):
    rows = [
        f'{lab},"{name}","{n} {lab.title()}pebble Road, Testville",lab@{lab}.example,'
        f"{(generations or {}).get(lab, '')}"
        for n, (lab, name) in enumerate((LABS | (names or {})).items(), start=1)
    ]
    provider = (
        "format: 1\nname: Řeřicha Proficiency\naddress: 1 Provider Square\n"
        f"email: office@pt.example.org\nurl: {URL}\nsecret_fingerprint: '{FINGERPRINT}'\n{extra}"
    )
    write_files(
        write_project(folder, lessons),
        {
            ".ptsite-secret": SECRET.hex(),
            "rounds/provider.yml": provider,
            "rounds/laboratories.csv": "\n".join(["lab,name,address,email,generation", *rows]),
        },
    )
    return folder


def roster(ids=IDS, named=(), hold=(), guests=()):
    rows = [
        f"{i},{lab},{'yes' * (lab in named)},{'yes' * (lab in hold)}," for lab, i in ids.items()
    ]
    return "\n".join(["id,lab,named,hold,consent", *rows, *(f",{lab},,,C-1" for lab in guests), ""])


def add_round(project, name="r1", results=VALUES, files=None, **keys):
    files = {"participants.csv": roster(), "commentary.md": "All went well.\n"} | (files or {})
    keys = {"visibility": "participants"} | ISSUABLE | keys
    return write_round(project / "rounds" / name, results, files, **keys)


def run_in(project, *arguments):
    with contextlib.chdir(project):
        return run(*arguments)


def build(project):
    result = run_in(project, "build", "--strict")
    assert result.exit_code == 0, result.output
    return project / "site"


def git(folder, *arguments):
    identity = ("-c", "user.name=Tests", "-c", "user.email=tests@example.org")
    command = ["git", *identity, "-c", "commit.gpgsign=false", *map(str, arguments)]
    return subprocess.run(command, cwd=folder, check=True, capture_output=True, text=True).stdout


def link_keys(project):
    """What follows #k= in each laboratory's link."""
    rows = run_in(project, "links", "--csv").stdout.splitlines()[1:]
    return {row.split(",")[0]: row.rsplit("#k=")[1] for row in rows}


def files_of(folder):
    found = {}
    for top, _, names in os.walk(folder):
        prefix = Path(top).relative_to(folder).as_posix() + "/"
        for name in names:
            if (path := Path(top, name)).is_file():
                found[prefix.removeprefix("./") + name] = path.read_bytes()
    return found


def with_host(project, name="Coordinator"):
    """Makes the project a clone of a bare repository beside it, and returns that."""
    host = project.with_name(f"{project.name}-host.git")
    git(project, "init", "--bare", "--initial-branch", "main", host)
    git(project, "init", "--initial-branch", "main")
    git(project, "config", "user.name", name)
    git(project, "remote", "add", "origin", host)
    return host
