"""The base of every YAML file's schema, and its faults in a coordinator's words."""

import re
from datetime import date
from typing import Annotated, Any, Literal, TypeVar

from pydantic import (
    BaseModel,
    BeforeValidator,
    ConfigDict,
    Field,
    ValidationError,
    WithJsonSchema,
    model_validator,
)
from pydantic_core import ErrorDetails

from ptsite.errors import Fault, Faults, Unreadable, choose_from, quoted
from ptsite.read.numbers import plain_digits
from ptsite.read.yaml_file import YamlFile


class Form(BaseModel):
    model_config = ConfigDict(extra="forbid", frozen=True, defer_build=True)

    @model_validator(mode="before")
    @classmethod
    def _known_keys_with_values(cls, content: Any) -> Any:
        """An empty key counts as left out. An unknown one carries its remedy to the error."""
        if not isinstance(content, dict):
            return content
        keys = [field.alias or name for name, field in cls.model_fields.items()]
        return {
            key: value if key in keys else _remedy_for_key(key, value, keys)
            for key, value in content.items()
            if value is not None or key not in keys
        }


def _remedy_for_key(key: str, value: Any, keys: list[str]) -> str:
    if value is None:
        return "Inside { }, put a value in quotes if it holds a comma; use a decimal point."
    return choose_from(key, keys)


def _number(text: Any) -> Any:
    return float(plain_digits(text)) if isinstance(text, str) else text


def _percent(text: Any) -> Any:
    return _number(text.removesuffix("%").rstrip() if isinstance(text, str) else text)


def _day(text: Any) -> date:
    try:
        if re.fullmatch(r"[0-9]{4}-[0-9]{2}-[0-9]{2}", str(text)):
            return date.fromisoformat(text)
    except ValueError:
        pass
    raise Unreadable(f"{quoted(text)} is not a date.", "Write year-month-day, as in 2026-10-30.")


def _format(text: Any) -> int:
    if text != "1":
        raise Unreadable(
            f"this ptsite reads format 1, not {quoted(text)}.",
            "Write format: 1, or install a later ptsite.",
        )
    return 1


# An editor sees 0412 as a number, so the JSON Schema allows one wherever text is meant.
Typed = Annotated[str, Field(min_length=1), WithJsonSchema({"type": ["string", "number"]})]
Number = Annotated[float, BeforeValidator(_number)]
Positive = Annotated[float, Field(gt=0), BeforeValidator(_number)]
Percent = Annotated[float, Field(gt=0), BeforeValidator(_percent)]
Count = Annotated[int, Field(ge=1)]
Day = Annotated[date, BeforeValidator(_day)]
FormatVersion = Annotated[Literal[1], BeforeValidator(_format)]
Language = Annotated[str, Field(pattern=r"^[a-z]{2,3}([-_][A-Za-z]{2,4})?$")]

F = TypeVar("F", bound=Form)

_REMEDIES = {
    "bool": "Write true or false.",
    "int": "Write a whole number.",
    "float": "Write a number.",
    "string_type": "Write text here; put it in quotes if it holds a colon or a bracket.",
    "string_too_short": "Write something here.",
    "string_pattern": "Write a language code, such as en or cs.",
    "list": "Write a list: [first, second], or each item on its own line after a dash.",
    "model": "Write keys with values: {{key: value}}, or each on its own indented line.",
    "dict": "Write keys with values: {{key: value}}, or each on its own indented line.",
    "too_short": "List at least one.",
    "too_long": "List at most {max_length}.",
    "greater_than_equal": "Use {ge} or more.",
    "greater_than": "Use a figure above {gt}.",
    "less_than_equal": "Use {le} at most.",
    "less_than": "Use a figure below {lt}.",
}


def validated(form: type[F], document: YamlFile, faults: Faults) -> F:
    """Validate the document. If it does not fit the form, raise with every fault found so far."""
    try:
        return form.model_validate(document.content)
    except ValidationError as error:
        faults.errors += schema_faults(error, document)
    faults.raise_errors()
    raise AssertionError("a failed validation has errors")


def schema_faults(error: ValidationError, document: YamlFile) -> list[Fault]:
    return [Fault(document.place(*found["loc"]), *_explained(found)) for found in error.errors()]


def _explained(details: ErrorDetails) -> tuple[str, str]:
    kind, typed, context = details["type"], details["input"], details.get("ctx", {})
    key = next((part for part in reversed(details["loc"]) if isinstance(part, str)), "the file")
    if key in ("from", "to") and kind == "value_error" and len(details["loc"]) > 1:
        key = str(details["loc"][-2])  # One date stands for both ends of its period.
    if kind == "extra_forbidden":
        return f"{quoted(key)} is not a known key here.", typed
    if kind == "missing":
        return f"the key {quoted(key)} is missing.", f"Add {key}: with its value."
    if isinstance(cause := context.get("error"), Unreadable):
        return f"{key}: {cause.problem}", cause.remedy
    shown = {list: "a list", dict: "keys with values", type(None): "empty"}.get(type(typed))
    problem = f"{key} cannot be {shown or quoted(typed)}."
    if kind == "literal_error":
        return problem, choose_from(str(typed), re.findall(r"'([^']*)'", context["expected"]))
    remedy = next((text for start, text in _REMEDIES.items() if kind.startswith(start)), None)
    return problem, remedy.format(**context) if remedy else f"{details['msg']}."
