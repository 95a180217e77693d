"""What was composed, in one medium."""

from typing import Any

Json = dict[str, Any]
