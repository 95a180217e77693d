import pytest

from tests.desk.driving import desk_thread
from tests.providers import add_round, with_host, write_provider
from tests.support import write_files


@pytest.fixture
def project(tmp_path, own_git):
    """A provider whose round r1 is being evaluated."""
    project = write_provider(tmp_path / "pt")
    add_round(project, status="draft")
    write_files(project, {"content/index.md": "# Home"})
    with_host(project)
    return project


@pytest.fixture
def desk(project):
    with desk_thread(project) as desk:
        yield desk


@pytest.fixture
def at(desk, new_page):
    """Opens a screen."""
    page = new_page(viewport={"width": 1024, "height": 768})
    page.goto(desk.guards.address)

    def open_screen(path):
        page.goto(desk.guards.origin + path)
        return page

    yield open_screen
    page.close()
