import csv
import email
import email.policy
import json

import pytest

import ptsite
from tests.providers import IDS, add_round, files_of, link_keys, run_in, write_provider
from tests.support import STRENGTH, write_files
from tests.unsealing import opened_by

PARTS = [
    STRENGTH | {"part": 1, "item": "prisms", "pieces": 3},
    STRENGTH | {"id": "ft", "name": "Bending", "part": 2, "item": "prisms", "pieces": 2},
    STRENGTH | {"id": "fa", "name": "Adhesion", "part": 3, "item": "tiles"},
]


class Desk:
    """A provider with one round, r1, and the commands on it."""

    def __init__(self, project):
        self.project, self.folder = project, project / "rounds/r1"

    def round(self, results=None, files=None, **keys):
        add_round(self.project, "r1", results, files, **{"status": "open"} | keys)

    def parts(self, parts, results=None, **keys):
        """In three parts. `parts` are by lab."""
        rows = [f"{IDS[lab]},{lab},{own}" for lab, own in parts.items()]
        files = {"participants.csv": "\n".join(["id,lab,parts", *rows, ""])}
        self.round(results, files, measurands=PARTS, **keys)

    def write(self, files):
        write_files(self.project, files)

    def does(self, *arguments):
        result = run_in(self.project, *arguments)
        assert result.exit_code == 0, result.output
        return result

    def refuses(self, *arguments):
        before = files_of(self.project)
        result = run_in(self.project, *arguments)
        assert result.exit_code in (1, 2), result.output
        assert files_of(self.project) == before
        return result.stderr

    def receive(self, content, *flags, name="sent.csv", exit_code=0):
        """What the command said, on one line."""
        self.write({f"inbox/{name}": content})
        result = run_in(self.project, "receive", "r1", f"inbox/{name}", *flags)
        assert result.exit_code == exit_code, result.output
        return " ".join(result.output.split())

    def figures(self):
        """Those that count, by ID and measurand."""
        cells = ptsite.read_round(self.folder).cells
        return {
            (cell.participant, key[0]): result.magnitude
            for key in cells
            for cell in cells[key]
            for result in cell.results
            if result.sent
        }

    def said_by(self, *arguments):
        return " ".join(run_in(self.project, *arguments).output.split())

    def log(self, what=None):
        events = json.loads(self.does("log", "r1", "--json").stdout)
        return [event for event in events if what in (None, event["what"])]

    def table(self, name):
        with (self.folder / name).open(encoding="utf-8-sig", newline="") as file:
            return list(csv.DictReader(file, restval=""))

    def drafts(self, kind, *flags):
        """By lab."""
        self.does("mail", "r1", kind, *flags)
        return {
            path.stem.split("-", 2)[2]: email.message_from_bytes(
                path.read_bytes(), policy=email.policy.default
            )
            for path in sorted(self.project.glob(f"outbox/r1/r1-{kind}-*.eml"))
        }

    def texts(self, kind, *flags):
        drafts = self.drafts(kind, *flags)
        return {lab: draft.get_body().get_content() for lab, draft in drafts.items()}

    def behind_links(self, *labs):
        self.does("build")
        keys = link_keys(self.project)
        return [opened_by(self.project / "site", keys[lab]) for lab in labs]


@pytest.fixture
def desk(tmp_path):
    return Desk(write_provider(tmp_path))
