import pytest

from tests.browser.test_form import PLAN
from tests.providers import add_round, build, run_in, write_provider
from tests.support import STRENGTH, results_csv


@pytest.fixture(scope="session")
def provider(tmp_path_factory):
    """An issued round and an open one."""
    project = write_provider(tmp_path_factory.mktemp("platforms"), lessons=True)
    cells = zip(["0412", "1398b", "12e3", "77", "5", "610", "908", "2051"], range(8), strict=True)
    results = results_csv({id_: [50 + n / 5, 50.3 + n / 4] for id_, n in cells})
    add_round(project, "done", results, measurands=[STRENGTH | {"replicates": 2}])
    add_round(project, "next", None, **PLAN)
    assert run_in(project, "issue", "done").exit_code == 0
    build(project)
    return project
