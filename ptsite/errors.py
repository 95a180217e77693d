"""Faults in a provider's files: where, what, and how to mend it."""

import difflib
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field, replace
from pathlib import Path

KeyPath = tuple[str | int, ...]
OF_A_RESULT = "result"
"""Starts the key of a result's place. Its measurand, level and ID follow."""


@dataclass(frozen=True)
class Place:
    file: Path
    sheet: str | None = None
    line: int | None = None
    cell: str | None = None
    key: KeyPath = field(default=(), compare=False)
    """What is meant, by which the desk finds its field: a YAML file's key, or `OF_A_RESULT`."""

    def at(self, line: int | None, cell: str | None = None) -> "Place":
        return replace(self, line=line, cell=cell)

    def __str__(self) -> str:
        parts = [shown_path(self.file)]
        if self.sheet is not None:
            parts.append(f'sheet "{self.sheet}"')
        if self.line is not None and (self.sheet is None or self.cell is None):
            parts.append(f"{'line' if self.sheet is None else 'row'} {self.line}")
        if self.cell is not None:
            parts.append(f"cell {self.cell}")
        return ", ".join(parts)


@dataclass(frozen=True)
class Fault:
    """Something wrong or doubtful in an input; an error or a warning by where it is put."""

    place: Place
    problem: str
    remedy: str
    ways: tuple[str, ...] = ()
    """Lines that the remedy offers to paste."""

    def __str__(self) -> str:
        lines = (f"{self.place}: {self.problem}", self.remedy, *self.ways)
        return "\n  ".join(map(printable, lines))


class InputError(Exception):
    """The input cannot be used.

    Attributes
    ----------
    faults
        Every fault that was found, each with its `place`, `problem` and `remedy`.

    Examples
    --------
    >>> try:
    ...     ptsite.read_round("no-such-round")
    ... except ptsite.InputError as error:
    ...     print(error.faults[0].place.file.name)
    round.yml
    """

    def __init__(self, *faults: Fault) -> None:
        super().__init__(*faults)
        self.faults = faults

    def __str__(self) -> str:
        return "\n".join(map(str, self.faults))


class Unreadable(ValueError):
    """A piece of text that cannot be understood. Its reader knows the place."""

    def __init__(self, problem: str, remedy: str) -> None:
        super().__init__(problem)
        self.problem = problem
        self.remedy = remedy


@dataclass
class Faults:
    """Gathers faults, so that one run can name them all."""

    errors: list[Fault] = field(default_factory=list)
    warnings: list[Fault] = field(default_factory=list)

    def error(self, place: Place, problem: str, remedy: str) -> None:
        self.errors.append(Fault(place, problem, remedy))

    def warn(self, place: Place, problem: str, remedy: str) -> None:
        self.warnings.append(Fault(place, problem, remedy))

    def extend(self, other: "Faults") -> None:
        self.errors += other.errors
        self.warnings += other.warnings

    @contextmanager
    def gathering(self) -> Iterator[None]:
        """Record the faults of a step that gives up, and go on."""
        try:
            yield
        except InputError as error:
            self.errors.extend(error.faults)

    @contextmanager
    def reading(self, place: Place) -> Iterator[None]:
        """Record unreadable text as a fault at `place`, and go on."""
        try:
            yield
        except Unreadable as error:
            self.error(place, error.problem, error.remedy)

    def raise_errors(self) -> None:
        if self.errors:
            raise InputError(*dict.fromkeys(self.errors))


def refusal(place: Place, problem: str, remedy: str) -> InputError:
    return InputError(Fault(place, problem, remedy))


def disk_fault(path: Path, what: str, error: OSError) -> Fault:
    remedy = "Check the disk's space and your rights, and close programs that use the file."
    return Fault(Place(path), f"{what}{error.strerror or error}.", remedy)


def shown_path(path: Path) -> str:
    try:
        return path.absolute().relative_to(Path.cwd()).as_posix()
    except ValueError:
        return str(path)


def printable(text: str) -> str:
    """Return the text as one line, which cannot steer a terminal."""
    return "".join(c if c.isprintable() or c == "\xa0" else repr(c)[1:-1] for c in text)


def quoted(text: object, most: int = 80) -> str:
    """Quote offending text, shortened and safe to print on a terminal."""
    shown = printable(str(text)[: most + 1])
    return f'"{shown[:most]}…"' if len(shown) > most else f'"{shown}"'


def nearest(text: str, choices: Iterable[str], cutoff: float = 0.6) -> str | None:
    by_folded = {choice.casefold(): choice for choice in choices}
    close = difflib.get_close_matches(text[:100].casefold(), by_folded, n=1, cutoff=cutoff)
    return by_folded[close[0]] if close else None


def choose_from(text: str, choices: Iterable[str]) -> str:
    """Return the remedy for an unknown name."""
    known = list(choices)
    if close := nearest(text, known):
        return f"Did you mean {quoted(close)}?"
    return f"Use one of: {', '.join(known[:20])}{', …' if len(known) > 20 else '.'}"
