"""A round's figures, as every page and command gives them."""

from dataclasses import dataclass, field
from typing import Literal

from ptsite.errors import Fault
from ptsite.model.evaluation import Evaluation
from ptsite.model.issue import Revision, SignOff
from ptsite.model.provider import Provider
from ptsite.model.round import Round, Statements
from ptsite.model.serialization import Unstored
from ptsite.model.text import Text

Source = Literal["inputs", "issued", "amendment"]

Amending = Literal["carry", "keep_assigned", "recompute"]
"""What an amendment takes from the issued figures: what is unchanged, every X too, or nothing."""


@dataclass(frozen=True, kw_only=True)
class Outcome(Evaluation):
    source: Unstored[Source]
    provider: Provider
    statements: Statements
    revisions: tuple[Revision, ...] = ()
    """The first issue and its amendments; none unless the source is the issued record."""
    findings: tuple[Text, ...] | None = None
    """The generated sentences, once issuing has fixed them."""
    approval: Unstored[SignOff | None] = None
    """The approval of just these figures and texts."""
    withheld_methods: tuple[str, ...] = ()
    """Stated methods that may name a laboratory. A report shows each under its number here."""
    inputs: Unstored[Round | None] = field(default=None, compare=False, repr=False)
    """The inputs as read now, which tell where each result stands."""
    warnings: Unstored[tuple[Fault, ...]] = ()
    """For the coordinator only: they name files."""
