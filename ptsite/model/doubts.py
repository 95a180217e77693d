"""Questions that a person must answer before a verdict goes out, and the decisions that do so."""

import json
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, replace
from pathlib import Path

from ptsite.errors import Fault, Place
from ptsite.model.settings import Action, Decision, DoubtKind, Series, SeriesKey

OF_A_SERIES: tuple[DoubtKind, ...] = ("unrated", "no_consensus")
CLOSED_BY_KEEP: tuple[DoubtKind, ...] = ("gross_error", "straggler")
_WAY_KEYS = ("action", "doubt", "participant", "item", "replicate")
_CLOSED_BY_ANY_DECISION: tuple[DoubtKind, ...] = ("reading", "limit", "method_group")


@dataclass(frozen=True, kw_only=True)
class Way:
    """A decision that would settle a doubt."""

    action: Action
    series: SeriesKey
    doubt: DoubtKind | None = None
    participant: str | None = None
    item: str | None = None
    replicate: int | None = None
    effect: str = ""

    @property
    def keys(self) -> dict[str, str | int]:
        """Return the decision's keys, apart from its reason."""
        named = {key: getattr(self, key) for key in _WAY_KEYS}
        named |= {"measurand": self.series[0], "level": self.series[1]}
        return {key: value for key, value in named.items() if value}

    def __str__(self) -> str:
        """Write it as it is pasted into round.yml."""
        typed = (
            f"{key}: {x if key in ('action', 'doubt') else json.dumps(x, ensure_ascii=False)}"
            for key, x in self.keys.items()
        )
        return f"- {{{', '.join(typed)}, reason: …}}" + (self.effect and f"  # {self.effect}")


@dataclass(frozen=True, kw_only=True)
class Doubt:
    kind: DoubtKind
    fault: Fault
    """One fault can stand for many doubts, as a title above a whole table does."""
    series: SeriesKey | None = None
    """None where it is about the round."""
    participant: str | None = None
    item: str | None = None
    """The item of a study, in place of a participant."""
    closed: bool = False
    ways: tuple[Way, ...] = ()

    def settled(self, decisions: Iterable[Decision], series: Series) -> "Doubt":
        closing = (
            decision
            for decision in decisions
            if decision.covers(series) and self._is_closed_by(decision)
        )
        return replace(self, closed=any(closing))

    def _is_closed_by(self, decision: Decision) -> bool:
        is_its_own = (decision.participant, decision.item) == (self.participant, self.item)
        if decision.doubt:
            return is_its_own and decision.doubt == self.kind
        if self.kind in _CLOSED_BY_ANY_DECISION:
            return is_its_own or not (decision.participant or decision.item)
        return is_its_own and decision.action == "keep" and self.kind in CLOSED_BY_KEEP

    @property
    def identity(self) -> str:
        """Return the text by which an issued record lists the doubt."""
        subject = self.participant or (self.item and f"item {self.item}")
        return " | ".join(filter(None, [subject, *(self.series or ()), self.kind]))


def still_open(doubts: Iterable[Doubt]) -> tuple[Doubt, ...]:
    return tuple(doubt for doubt in doubts if not doubt.closed)


def faults_of(doubts: Iterable[Doubt]) -> list[Fault]:
    """Return what is said of the open ones, each thing once."""
    return list(dict.fromkeys(doubt.fault for doubt in still_open(doubts)))


def without_doubts(warnings: Iterable[Fault], doubts: Iterable[Fault]) -> list[Fault]:
    """Drop the open doubts, which programs find among the warnings, so a person is told once."""
    told = {(fault.place, fault.problem) for fault in doubts}
    return [fault for fault in warnings if (fault.place, fault.problem) not in told]


def stopped_by(doubts: Sequence[Fault], folder: Path, step: str) -> Fault:
    count = "an open doubt" if len(doubts) == 1 else f"{len(doubts)} open doubts"
    remedy = "Settle each in one of the ways above, and run this again."
    return Fault(Place(folder), f"has {count}, so nothing is {step}.", remedy)
