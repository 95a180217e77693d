import json

import pytest

from ptsite.render.tables.as_json import evaluation_json, json_pieces
from tests.outcomes import OUTCOMES


@pytest.mark.parametrize("outcome", OUTCOMES)
def test_the_command_writes_what_a_program_gets(outcome):
    expected = json.loads(json.dumps(evaluation_json(outcome), allow_nan=False))
    assert json.loads(b"".join(json_pieces(outcome))) == expected
