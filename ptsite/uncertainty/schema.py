"""The keys of budget.yml, format 1."""

from typing import Annotated

from pydantic import BeforeValidator, Field

from ptsite.read.numbers import plain_digits
from ptsite.read.yaml_schema import Form, FormatVersion, Positive, Typed

MOST_INPUTS = 100
MOST_SOURCES = 30


def _number(text: object) -> object:
    return float(plain_digits(text)) if isinstance(text, str) else text


class SourceForm(Form):
    name: Typed
    u: Typed | None = None
    U: Typed | None = None
    k: Positive | None = None
    rectangular: Typed | None = None
    triangular: Typed | None = None
    arcsine: Typed | None = None
    resolution: Typed | None = None
    readings: list[Typed] | None = None
    factor: Positive | None = None
    dof: Annotated[float, Field(ge=1), BeforeValidator(_number)] | None = None


class InputForm(Form):
    name: Typed | None = None
    value: Typed | None = None
    unit: Typed | None = None
    sources: list[SourceForm] = Field(default=[], max_length=MOST_SOURCES)


class CorrelationForm(Form):
    between: list[Typed]
    r: Typed


class CoverageForm(Form):
    k: Positive | None = None
    probability: Annotated[float, Field(ge=0.5, lt=1), BeforeValidator(_number)] | None = None


class BudgetForm(Form):
    format: FormatVersion
    title: Typed
    symbol: Typed = "y"
    unit: Typed
    units: list[Typed] = Field(default=[])
    model: Typed
    inputs: dict[str, InputForm] = Field(min_length=1, max_length=MOST_INPUTS)
    correlations: list[CorrelationForm] = Field(default=[])
    coverage: CoverageForm | None = None
