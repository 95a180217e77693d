"""The Outcome of every round that we have, as parameters of a test."""

import json

import pytest

import ptsite
from tests.support import REPOSITORY

# The acceptance cases are kept beside the repository.
FOLDERS = [
    *sorted((REPOSITORY.parent / "shared/cases").glob("*/*/round.yml")),
    *sorted((REPOSITORY / "tests/compatibility/release-1-wide").glob("rounds/*/round.yml")),
    *sorted((REPOSITORY.parent / "shared/ordered/verdicts").glob("*/round.yml")),
    REPOSITORY / "tests/compatibility/release-2-verdicts/rounds/r2/round.yml",
    REPOSITORY / "rounds/zo-2026-1/round.yml",
    REPOSITORY / "rounds/zt-2026-1/round.yml",
]


def readable_outcomes():
    """Only a case that expects a refusal is left out, so that a broken reader fails."""
    for plan in FOLDERS:
        expected = plan.with_name("expected.json")
        if not (expected.exists() and "refused" in json.loads(expected.read_bytes())):
            yield pytest.param(ptsite.outcome(plan.parent, recompute=True), id=plan.parent.name)


OUTCOMES = list(readable_outcomes())
