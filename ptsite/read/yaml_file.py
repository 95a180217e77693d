"""YAML in which every scalar is text, and every key knows its line.

YAML's own typing would turn the IDs 0123, 12e3 and NO into numbers and a boolean.
"""

import re
from dataclasses import dataclass
from itertools import pairwise
from pathlib import Path
from typing import Any

import yaml

from ptsite.errors import Faults, InputError, KeyPath, Place, quoted, refusal
from ptsite.read import limits
from ptsite.read.files import printable_only, read_text

_DEEPEST = 20
_NUMBER_SIGN = re.compile(r" (#[0-9].*)")


@dataclass(frozen=True)
class YamlFile:
    file: Path
    content: Any
    lines: dict[KeyPath, int]
    tags: dict[KeyPath, str]
    """The tags, such as !ENV, by the path of their value."""

    def place(self, *path: str | int) -> Place:
        """Return the line of the key, or of the nearest one that encloses it."""
        found = path
        while found and found not in self.lines:
            found = found[:-1]
        return Place(self.file, line=self.lines.get(found), key=path)


def read_yaml(path: Path, faults: Faults, text: str | None = None) -> YamlFile:
    """Read a file or, given a `text` that is to replace it, that text."""
    text = printable_only(read_text(path) if text is None else text, Place(path), faults)
    try:
        root = yaml.compose(text, Loader=yaml.BaseLoader)
    except RecursionError:
        raise _too_large(path) from None
    except (yaml.YAMLError, ValueError) as error:
        raise _syntax_error(path, text, error) from None
    walker = _Walker(path, text, faults)
    return YamlFile(
        path, {} if root is None else walker.content(root, ()), walker.lines, walker.tags
    )


def _syntax_error(path: Path, text: str, error: Exception) -> InputError:
    mark = getattr(error, "problem_mark", None)
    line = mark.line + 1 if mark else text.count("\n", 0, getattr(error, "position", 0)) + 1
    typed = "".join(text.split("\n")[line - 1 : line])
    if "\t" in typed:
        remedy = "Indent with spaces, not tabs."
    elif re.search("^ *\xa0|:\xa0", text, re.MULTILINE):
        remedy = "Text copied from a web page has no-break spaces. Type the spaces again."
    else:
        remedy = (
            "Check the indentation and the brackets here and just above. "
            'Put text in quotes if it starts with % or -, or holds ": ", as in unit: "%".'
        )
    return refusal(
        Place(path, line=line),
        f"{quoted(typed.strip())} is not valid YAML here: "
        f"{getattr(error, 'problem', None) or 'it has a character that YAML forbids'}.",
        remedy,
    )


def _too_large(path: Path) -> InputError:
    return refusal(
        Place(path),
        f"is nested too deeply, or exceeds {limits.YAML_BYTES // 1_000_000} MB with its aliases.",
        "Use fewer aliases (*name), and none inside its own anchor.",
    )


class _Walker:
    def __init__(self, file: Path, text: str, faults: Faults) -> None:
        self.file, self.text, self.faults = file, text, faults
        self.lines: dict[KeyPath, int] = {}
        self.tags: dict[KeyPath, str] = {}
        self.size = 0

    def content(self, node: yaml.Node, path: KeyPath) -> Any:
        self.size += 2 + (len(node.value) if isinstance(node, yaml.ScalarNode) else 0)
        if self.size > limits.YAML_BYTES or len(path) > _DEEPEST:
            raise _too_large(self.file)
        self.lines.setdefault(path, node.start_mark.line + 1)
        if node.tag.startswith("!"):
            self.tags[path] = node.tag
        if isinstance(node, yaml.MappingNode):
            return self.mapping(node, path)
        if isinstance(node, yaml.SequenceNode):
            self.check_decimal_commas(node)
            return [self.content(item, (*path, i)) for i, item in enumerate(node.value)]
        assert isinstance(node, yaml.ScalarNode)
        if not node.style and node.value in ("", "~", "null"):
            return None
        if not node.style and (cut := _NUMBER_SIGN.match(self.text, node.end_mark.index)):
            self.faults.warn(
                Place(self.file, line=node.end_mark.line + 1),
                f"{quoted(cut[1])} is taken for a comment, and is not part of the text before it.",
                "Put the whole text in quotes; or, for a comment, put a space after the #.",
            )
        text = node.value.encode("utf-16", "surrogatepass").decode("utf-16", "replace")
        return printable_only(
            text, Place(self.file, line=node.start_mark.line + 1), self.faults
        ).strip()

    def mapping(self, node: yaml.MappingNode, path: KeyPath) -> dict[str, Any]:
        own: dict[str, Any] = {}
        merged: dict[str, Any] = {}
        for key_node, value_node in node.value:
            key, line = self.content(key_node, (*path, "")), key_node.start_mark.line + 1
            place = Place(self.file, line=line)
            if not isinstance(key, str):
                self.faults.error(place, "a key is missing here.", "Write it as key: value.")
            elif key in own:
                self.faults.error(
                    place,
                    f"the key {quoted(key)} is repeated; it is also on line "
                    f"{self.lines[*path, key]}.",
                    "Keep one of the two, or join them.",
                )
            elif key == "<<" and isinstance(value_node, yaml.MappingNode):
                merged = self.content(value_node, (*path, key)) | merged
            else:
                self.lines[*path, key] = line
                own[key] = self.content(value_node, (*path, key))
        return merged | own

    def check_decimal_commas(self, node: yaml.SequenceNode) -> None:
        """Report a decimal comma in a list: in [0,5 mm, 1 mm] YAML sees three items."""
        pairs = list(pairwise(node.value)) if node.flow_style else []
        tight = [(a, b) for a, b in pairs if b.start_mark.index == a.end_mark.index + 1]
        if len(tight) == len(pairs):
            return
        for a, b in tight:
            if re.match(r"[0-9]+,[0-9]", typed := f"{a.value},{b.value}"):
                self.faults.error(
                    Place(self.file, line=a.start_mark.line + 1),
                    f"the comma in {quoted(typed)} splits it into two items.",
                    "Put it in quotes or use a decimal point; between items, add a space.",
                )
