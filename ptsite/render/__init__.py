"""What was composed, in one medium."""

from typing import Any

from pydantic_core import to_json

Json = dict[str, Any]


def json_bytes(value: object) -> bytes:
    """Return compact JSON in UTF-8. pydantic writes it four times as fast as `json` does."""
    return to_json(value, inf_nan_mode="null")
