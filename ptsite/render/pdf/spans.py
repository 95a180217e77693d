"""Text as JSON. Typst gets it as data, so it can never be markup."""

from ptsite.model.text import Rich, Text


def spans_json(text: Text) -> str | list[tuple[str, str]]:
    if isinstance(text, Rich):
        return [(printable(span.text), span.style) for span in text.spans]
    return printable(text)


def printable(text: str) -> str:
    return text.replace("\t", " ")
