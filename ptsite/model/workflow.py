"""What commands keep beside a round's inputs, such as the log. None of it decides a figure."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from datetime import date
from typing import Literal

from ptsite.model.evaluation import Homogeneity, Stability, Standing
from ptsite.model.scores import Score
from ptsite.model.settings import Series
from ptsite.units import Quantity


@dataclass(frozen=True, kw_only=True)
class Event:
    """A line of a round's log."""

    code: str
    time: str
    """When it was logged, in UTC."""
    day: date
    """When it happened."""
    by: str | None
    what: str
    participant: str | None = None
    lab: str | None = None
    text: str | None = None
    details: Mapping[str, str] = field(default_factory=dict)
    files: Mapping[str, str] = field(default_factory=dict)
    """The SHA-256 of each."""


@dataclass(frozen=True)
class Allotment:
    """A test item, and the ID that it went to."""

    participant: str
    material: str
    """Empty for the measurands that name none."""
    item: str
    source: str
    """The list that it was drawn from; empty where items are simply numbered."""
    day: date
    void: str = ""
    """Why it no longer counts."""


@dataclass(frozen=True, kw_only=True)
class EarlierScore:
    """A score from before the provider used ptsite."""

    scheme: str
    round: str
    day: date
    measurand: str
    level: str | None
    kind: Score
    score: float
    standing: Standing


@dataclass(frozen=True)
class JudgedItems:
    series: Series
    sigma_pt: Quantity | None
    source: Literal["given", "plan", "round"] | None
    round: str | None
    """The code of the round whose σ_pt it is."""
    homogeneity: Homogeneity
    stability: Stability | None
