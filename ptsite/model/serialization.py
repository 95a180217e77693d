"""How a record stores those fields of the model that JSON has no form for.

A record is the model as it is. These annotations change nothing for the code that uses a field.
"""

from collections.abc import Callable, Sequence
from pathlib import Path
from typing import Annotated, Any, NoReturn, TypeAlias, TypeVar, get_args

from pydantic import Field, GetCoreSchemaHandler, GetPydanticSchema, PlainSerializer
from pydantic_core import core_schema

from ptsite import units
from ptsite.units.names import name_of, unit_named

T = TypeVar("T")


def _converted(read: Callable[[Any], Any], write: Callable[[Any], Any]) -> GetPydanticSchema:
    writing = core_schema.plain_serializer_function_ser_schema(write)
    schema = core_schema.no_info_plain_validator_function(read, serialization=writing)
    return GetPydanticSchema(lambda *_: schema)


def _quantity_json(quantity: units.Quantity) -> tuple[float, str]:
    return float(quantity.magnitude), name_of(quantity.units)


def _read_quantity(stored: Any) -> units.Quantity:
    magnitude, unit = stored
    return units.registry.Quantity(float(magnitude), unit_named(unit))


def _unit_json(unit: units.Unit) -> dict[str, str | None]:
    return {"spelling": unit.spelling, "pint": name_of(unit.pint), "basis": unit.basis}


def read_unit(stored: Any) -> units.Unit:
    return units.Unit(**stored | {"pint": unit_named(stored["pint"])})


def _refuse(_: object) -> NoReturn:
    raise ValueError("no record has this key")


def _as_tuple(sequence: Any, schema_of: GetCoreSchemaHandler) -> core_schema.CoreSchema:
    rows = core_schema.tuple_variable_schema(schema_of.generate_schema(get_args(sequence)[0]))
    writing = core_schema.plain_serializer_function_ser_schema(tuple, return_schema=rows)
    return core_schema.no_info_after_validator_function(tuple, rows, serialization=writing)


_ABSENT = core_schema.with_default_schema(
    core_schema.no_info_plain_validator_function(_refuse), default=None
)

Quantity: TypeAlias = Annotated[units.Quantity, _converted(_read_quantity, _quantity_json)]
Unit: TypeAlias = Annotated[units.Unit, _converted(read_unit, _unit_json)]
Names: TypeAlias = Annotated[frozenset[str], PlainSerializer(sorted)]
"""They are stored in order, so that the same record has the same digest."""
Rows: TypeAlias = Annotated[Sequence[T], GetPydanticSchema(_as_tuple)]
"""Any sequence is stored as a tuple is, and read as one."""
FileName: TypeAlias = Annotated[Path, PlainSerializer(lambda path: path.name)]
"""The rest of the path would tell of the computer that issued the report."""
Unstored: TypeAlias = Annotated[T, Field(exclude=True), GetPydanticSchema(lambda *_: _ABSENT)]
"""A record leaves this field out. On reading it has its default, or is filled in again."""
