"""Every kind of PDF, through a validator that is not its typesetter."""

import os
import subprocess
from xml.etree import ElementTree

from tests.platforms.install import TOOLS
from tests.providers import add_round, run_in, write_provider
from tests.support import REPOSITORY, STRENGTH
from tests.workflow import test_journey


def test_each_is_pdf_a_2b(tmp_path, own_git):
    test_journey.test_from_the_plan_to_an_amended_certificate(tmp_path, own_git)
    project = write_provider(tmp_path / "long")
    levels = [f"L{n}" for n in range(60)]
    ids = ["0412", "1398b", "12e3", "77", "5", "610", "908", "2051"]
    rows = (
        f"{id_},fc,{level},{50 + n * n / 9:.1f}" for level in levels for n, id_ in enumerate(ids)
    )
    results = "\n".join(["participant,measurand,level,value", *rows])
    add_round(project, results=results, measurands=[STRENGTH | {"levels": levels}], language="cs")
    for command in (
        ("issue", "r1"),
        ("trail", "r1", "0412", "--pdf", "trail.pdf"),
        ("review", "2027", "--pdf", "review.pdf"),
        ("course", "--pdf", "handout.pdf", "--exercise", "1", "--language", "cs"),
    ):
        assert run_in(project, *command).exit_code == 0
    files = [*tmp_path.rglob("*.pdf"), *REPOSITORY.glob("rounds/*/issued/*/report.pdf")]
    for kind in (
        "plan",
        "label",
        "letter",
        "report",
        "certificate",
        "trail",
        "handout",
        "task",
        "key",
    ):
        assert any(kind in path.name or kind in path.parent.name for path in files), kind

    variables = {name: value for name, value in os.environ.items() if name != "JAVA_HOME"}
    done = subprocess.run(
        [TOOLS / "bin/verapdf", "-f", "2b", *files], capture_output=True, env=variables
    )
    jobs = ElementTree.fromstring(done.stdout).findall("jobs/job")
    assert len(jobs) == len(files)
    failed = [
        job.findtext("item/name")
        for job in jobs
        if job.find("validationReport[@isCompliant='true']") is None
    ]
    assert failed == []
