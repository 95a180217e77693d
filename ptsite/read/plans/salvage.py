"""What can still be checked of a round.yml that does not fit its schema.

A faulty key is dropped or gets a stand-in, so that one run names the faults of all the others.
"""

from copy import deepcopy
from dataclasses import dataclass, field
from typing import Any

from pydantic import ValidationError

from ptsite.errors import Fault, Faults, InputError, KeyPath
from ptsite.read.plans.schema import NO_UNIT, MeasurandForm, RoundForm
from ptsite.read.yaml_file import YamlFile
from ptsite.read.yaml_schema import schema_faults

_OF_THE_ROUND = {"format": "1", "code": "?", "title": "?", "status": "planned"}
_NAMES = {"id", "name", "part", "item", "levels"}
_SCALE = {"unit", "kind", "categories"}


@dataclass
class Damage:
    """The keys that could not be read. A fault that may only follow from them is not told."""

    paths: list[KeyPath] = field(default_factory=list)

    def covers(self, fault: Fault) -> bool:
        return any(fault.place.key[: len(path)] == path for path in self.paths)

    @property
    def has_names(self) -> bool:
        """Tell whether a name is lost by which other keys may refer to a measurand."""
        return any(self._in_measurand(path, _NAMES) for path in self.paths)

    def has_scale(self, index: int) -> bool:
        """Tell whether it is unknown what a measurand's figures are in."""
        own = (path for path in self.paths if path[:2] == ("measurands", index))
        return any(self._in_measurand(path, _SCALE) for path in own)

    def has_settings(self, index: int) -> bool:
        above = (("evaluation",), ("measurands", index, "evaluation"))
        return any(path[: len(own)] == own for path in self.paths for own in above)

    @staticmethod
    def _in_measurand(path: KeyPath, keys: set[str]) -> bool:
        """Tell whether the path is one of a measurand's keys, or may be a misspelling of one."""
        if path[0] != "measurands":
            return False
        return len(path) == 2 or path[2] in keys or path[2] not in MeasurandForm.model_fields


def salvaged_form(document: YamlFile, faults: Faults) -> tuple[RoundForm, Damage]:
    """Validate the document, and return a form with stand-ins for what `faults` was told of."""
    try:
        return RoundForm.model_validate(document.content), Damage()
    except ValidationError as error:
        faults.errors += schema_faults(error, document)
        locations = [details["loc"] for details in error.errors()]
    content, damage = deepcopy(document.content), Damage()
    if all(locations):
        damage.paths += (_patch(content, location) for location in locations)
    try:
        return RoundForm.model_validate(content), damage
    except ValidationError:
        raise InputError(*dict.fromkeys(faults.errors)) from None


def _patch(content: dict[str, Any], location: KeyPath) -> KeyPath:
    """Take the faulty part out of the content, and return its path."""
    key, *inner = location
    if inner and key == "evaluation":
        content["evaluation"].pop(inner[0], None)
        return location[:2]
    if inner and isinstance(index := inner[0], int) and (stand_in := _stand_in(str(key), index)):
        items = content[str(key)]
        if key != "measurands" or len(inner) == 1:
            items[index] = stand_in
            return location[:2]
        items[index][inner[1]] = stand_in.get(str(inner[1]))
        if inner[1] not in MeasurandForm.model_fields:
            del items[index][inner[1]]
        items[index] = stand_in | {k: value for k, value in items[index].items() if value}
        return location[:3]
    content.pop(str(key), None)
    content |= {own: text for own, text in _OF_THE_ROUND.items() if own == key}
    return location[:1]


def _stand_in(key: str, index: int) -> dict[str, str] | None:
    return {
        "measurands": {"id": f"?{index}", "name": f"?{index}", "unit": NO_UNIT, "replicates": "1"},
        "questions": {"id": f"?{index}", "ask": "?"},
        "decisions": {"action": "withdraw", "reason": "?"},
    }.get(key)
