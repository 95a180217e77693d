import pytest


@pytest.fixture(autouse=True)
def _own_git(own_git):
    pass
