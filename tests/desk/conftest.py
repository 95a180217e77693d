import os

import pytest


@pytest.fixture(autouse=True)
def _own_git(monkeypatch):
    """Neither this computer's git settings nor its mail server reach a test."""
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.delenv("PTSITE_SMTP", raising=False)
