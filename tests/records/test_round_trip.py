"""Whatever an evaluation can hold comes back from its record, in every round that we have."""

import json
from dataclasses import replace
from datetime import date

import pytest

from ptsite import evaluation_json
from ptsite.model.issue import Revision
from ptsite.model.record import Record
from ptsite.records.reports import RECORD_FORMAT, record_from, record_json
from tests.outcomes import OUTCOMES


@pytest.mark.parametrize("outcome", OUTCOMES)
def test_an_outcome_comes_back_from_its_record(outcome):
    outcome = replace(outcome, doubts=(), revisions=(Revision(1, date(2026, 3, 1)),))
    record = Record(
        outcome=outcome,
        recipients={},
        may_name=frozenset(),
        inputs={},
        documents={},
        software={},
        doubts=frozenset(),
        previous=None,
        format=RECORD_FORMAT,
    )
    stored = json.dumps(record_json(record), allow_nan=False)
    read = record_from(json.loads(stored), RECORD_FORMAT).outcome
    assert (read.plan, read.results, read.source) == (outcome.plan, outcome.results, "issued")
    assert evaluation_json(read) == evaluation_json(outcome)
