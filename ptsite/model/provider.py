"""The organisation that runs the rounds."""

from dataclasses import dataclass

from ptsite.model.serialization import FileName, Names, Unstored

DEMONSTRATION = "demonstration"


@dataclass(frozen=True)
class Provider:
    name: str | None = None
    address: str | None = None
    email: str | None = None
    logo: FileName | None = None
    url: str | None = None
    language: str = "en"
    units: Names = frozenset()
    """The symbols that it declared, beyond the built-in ones."""
    appeals: str | None = None
    needs_approval: Unstored[bool] = False
    own_columns: Unstored[tuple[str, ...]] = ()
    """The provider's own columns in its rosters, which ptsite keeps and does not read."""
    translations: Unstored[tuple[str, ...]] = ()
    """The translated lessons of its site, such as cs/methods/scores.md."""


@dataclass(frozen=True)
class Access:
    """What provider.yml says of the secret and of names. No page gets it."""

    secret_fingerprint: str | None = None
    may_name: frozenset[str] = frozenset()
    sample_links: tuple[tuple[str, str], ...] = ()
    """Laboratories and labels, under the demonstration secret."""
    not_names: tuple[str, ...] = ()
    """Words that look like a laboratory's name, and that a person has found to be none."""

    @property
    def is_demonstration(self) -> bool:
        return self.secret_fingerprint == DEMONSTRATION
