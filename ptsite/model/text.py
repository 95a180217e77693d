"""Text with subscripts and emphasis, in which a user's words can never become markup."""

from collections.abc import Iterable
from dataclasses import dataclass
from operator import attrgetter
from typing import Literal

Style = Literal["", "sub", "strong", "struck", "quiet"]


_text_of = attrgetter("text")


@dataclass(frozen=True, slots=True)
class Span:
    text: str
    style: Style = ""


@dataclass(frozen=True, slots=True)
class Rich:
    spans: tuple[Span, ...]

    def __str__(self) -> str:
        return "".join(f"_{s.text}" if s.style == "sub" else s.text for s in self.spans)

    def __bool__(self) -> bool:
        return any(map(_text_of, self.spans))


Text = str | Rich


def spans_of(text: Text) -> tuple[Span, ...]:
    return text.spans if isinstance(text, Rich) else (Span(text),)


def styled(text: str, style: Style) -> Rich:
    return Rich((Span(text, style),))


def joined(separator: str, pieces: Iterable[Text | None]) -> Text:
    """Join the pieces with the separator, leaving out the empty ones."""
    present = list(filter(None, pieces))
    if Rich not in map(type, present):
        return separator.join(map(str, present))
    between = Span(separator)
    spans = [span for piece in present for span in (between, *spans_of(piece))]
    return Rich(tuple(spans[1:]))
