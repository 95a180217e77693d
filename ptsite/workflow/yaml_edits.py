"""Changing some keys of a provider's YAML file, and leaving every other character as it is.

A library that keeps comments still lays the whole file out anew. Then a change that is taken back
would leave an issued round's inputs changed.
"""

import sys
from collections.abc import Iterator
from copy import deepcopy
from difflib import SequenceMatcher
from pathlib import Path
from typing import Any, NamedTuple

import yaml

from ptsite.errors import Faults, InputError, Place, refusal
from ptsite.read.files import read_bytes, read_decoded, rewritten
from ptsite.read.yaml_file import read_yaml

_ROUNDS_OF_EDITS = 3
_WIDTH = 100


class EditedYaml:
    """A YAML file with its `content`, in which every scalar is text. Change that in place."""

    def __init__(self, path: Path, text: str | None = None) -> None:
        """Read the file, or start from a `text` that is not saved yet."""
        self.path, self._decoded = path, read_decoded(path) if text is None else None
        self._text = self._decoded.text if self._decoded else text or ""
        self._before = self._content_of(self._text)
        self.content: dict[str, Any] = deepcopy(self._before)

    @property
    def is_changed(self) -> bool:
        return self.content != self._before

    def text(self) -> str:
        text, now = self._text, self._before
        try:
            # Changing an anchor changes its aliases, which the next round puts right.
            for _ in range(_ROUNDS_OF_EDITS):
                if now != self.content:
                    text = _Editor(text).edited(now, self.content)
                    now = self._content_of(text)
        except InputError:
            now = {}
        if now != self.content:
            problem = "is laid out so that this change cannot be made without rewriting it."
            raise refusal(Place(self.path), problem, "Make the change in an editor.")
        return text

    def files(self, text: str | None = None) -> dict[Path, bytes]:
        """Return the new content by path, if any. `text` spares making it a second time."""
        if not self.is_changed:
            return {}
        text = text or self.text()
        if self._decoded is None:
            return {self.path: text.encode()}
        if b"\r\n" in read_bytes(self.path):
            text = text.replace("\n", "\r\n")
        return {self.path: rewritten(text, self._decoded, self.path)}

    def _content_of(self, text: str) -> dict[str, Any]:
        content = read_yaml(self.path, faults := Faults(), text).content
        faults.raise_errors()
        if not isinstance(content, dict):
            raise refusal(Place(self.path), "has no keys.", "Write each as key: value.")
        return content


class _Edit(NamedTuple):
    start: int
    end: int
    text: str


class _Composer(yaml.BaseLoader):
    """A loader in which an alias stands at its own place, and not at that of its anchor."""

    def compose_node(self, parent: Any, index: Any) -> Any:
        if self.check_event(yaml.AliasEvent):
            alias = self.get_event()  # type: ignore[no-untyped-call]
            return yaml.ScalarNode("alias", "*", alias.start_mark, alias.end_mark)
        return super().compose_node(parent, index)


class _Dumper(yaml.SafeDumper):
    def represent_str(self, data: str) -> yaml.ScalarNode:
        """Quote text only if ptsite would misread it, or another program would drop its zeros."""
        tag = self.resolve(yaml.ScalarNode, data, (True, False))
        is_padded = data[:1] == "0" and data[1:2].isdigit()
        # A time such as 12:30 cannot stand bare in brackets, and would be given a number's tag.
        is_special = tag.endswith(("null", "merge", "value")) or (":" in data and "str" not in tag)
        if is_padded or is_special or not data.isprintable():
            return self.represent_scalar(self.DEFAULT_SCALAR_TAG, data, '"')
        return self.represent_scalar(tag, data)

    def ignore_aliases(self, data: Any) -> bool:
        return True


_Dumper.add_representer(str, _Dumper.represent_str)


def _inline(value: Any) -> str:
    """Write a value on one line, in a way that also holds inside brackets."""
    options: dict[str, Any] = {"allow_unicode": True, "sort_keys": False, "width": sys.maxsize}
    return str(yaml.dump([value], Dumper=_Dumper, default_flow_style=True, **options)).strip()[1:-1]


def _entry(key: str, value: Any, column: int) -> str:
    """Write a key with its value as lines of a block."""
    start, line = f"{' ' * column}{_inline(key)}:", _inline(value)
    if _has_mappings(value):
        return f"{start}\n" + "".join(_item(item, column + 2) for item in value)
    if isinstance(value, dict) and len(start + line) > _WIDTH:
        return f"{start}\n" + "".join(_entry(k, x, column + 2) for k, x in value.items())
    return f"{start} {line}\n"


def _item(value: Any, column: int) -> str:
    start, line = f"{' ' * column}- ", _inline(value)
    if isinstance(value, dict) and len(start + line) > _WIDTH:
        lines = "".join(_entry(key, x, len(start)) for key, x in value.items())
        return start + lines.lstrip(" ")
    return f"{start}{line}\n"


class _Editor:
    def __init__(self, text: str) -> None:
        self.text = text if text.endswith("\n") else f"{text}\n"

    def edited(self, old: dict[str, Any], new: dict[str, Any]) -> str:
        root, text = yaml.compose(self.text, Loader=_Composer), self.text
        if root is None:
            return text + "".join(_entry(key, value, 0) for key, value in new.items())
        edits = self._inside(root, old, new) or [self._replaced(root, new)]
        # Of two insertions at one place, the one that was made first comes first.
        for _, edit in sorted(enumerate(edits), key=lambda e: (e[1][:2], e[0]), reverse=True):
            text = text[: edit.start] + edit.text + text[edit.end :]
        return text

    def _inside(self, node: yaml.Node, old: Any, new: Any) -> list[_Edit]:
        """Return the edits within a collection, or none if it must be written anew."""
        if isinstance(node, yaml.MappingNode) and isinstance(new, dict) and new:
            own = {key.value for key, _ in node.value}
            is_merged_in = not own >= old.keys() - new.keys()
            is_recast = node.flow_style and (old.keys() != new.keys() or own != old.keys())
            # The first key of a list's item shares its line with the dash.
            first = node.value[0][0] if node.value else None
            loses_dash = first and first.value not in new and not self._starts_line(first)
            if not (is_merged_in or is_recast or loses_dash):
                return list(self._in_mapping(node, old, new))
        is_list = isinstance(node, yaml.SequenceNode) and isinstance(new, list)
        if is_list and new and (not node.flow_style or len(old) == len(new)):  # type: ignore[attr-defined]
            return list(self._in_sequence(node, old, new))
        return []

    def _in_mapping(
        self, node: yaml.MappingNode, old: dict[str, Any], new: dict[str, Any]
    ) -> Iterator[_Edit]:
        column = node.value[0][0].start_mark.column
        for key, value in (pair for pair in node.value if pair[0].value in old):
            start, name = key.start_mark.index, key.value
            if name not in new:
                yield _Edit(self._line_start(start), self._line_end(value), "")
            elif old[name] == new[name]:
                continue
            elif inside := self._inside(value, old[name], new[name]):
                yield from inside
            elif node.flow_style or (self._is_inline(value) and not _has_mappings(new[name])):
                yield self._replaced(value, new[name])
            else:
                yield _Edit(start, self._line_end(value), _entry(name, new[name], column)[column:])
        own = {key.value for key, _ in node.value}
        added = {k: x for k, x in new.items() if k not in own and (k not in old or old[k] != x)}
        end = self._line_end(node)
        yield from (_Edit(end, end, _entry(key, value, column)) for key, value in added.items())

    def _in_sequence(self, node: yaml.Node, old: list[Any], new: list[Any]) -> Iterator[_Edit]:
        items = node.value
        if node.flow_style:  # type: ignore[attr-defined]
            for item, before, after in zip(items, old, new, strict=True):
                if before != after:
                    yield from self._inside(item, before, after) or [self._replaced(item, after)]
            return
        dashes = [self._dash_before(item) for item in items]
        column = dashes[0] - self._line_start(dashes[0])
        matcher = SequenceMatcher(None, [*map(item_name, old)], [*map(item_name, new)], False)
        for _, first, last, first_new, last_new in matcher.get_opcodes():
            wanted = new[first_new:last_new]
            for index in range(first, last):
                after = wanted.pop(0) if wanted else None
                lines = self._line_start(dashes[index]), self._line_end(items[index])
                if after is None:
                    yield _Edit(*lines, "")
                elif after != old[index]:
                    whole = [_Edit(*lines, _item(after, column))]
                    yield from self._inside(items[index], old[index], after) or whole
            at = self._line_end(items[last - 1]) if last else self._line_start(dashes[0])
            yield from (_Edit(at, at, _item(value, column)) for value in wanted)

    def _replaced(self, node: yaml.Node, value: Any) -> _Edit:
        start, end = node.start_mark.index, self._end(node)
        # An empty value starts right after its colon.
        return _Edit(start, end, " " * (start == end) + _inline(value))

    def _is_inline(self, node: yaml.Node) -> bool:
        return "\n" not in self.text[node.start_mark.index : node.end_mark.index]

    def _starts_line(self, node: yaml.Node) -> bool:
        start = node.start_mark.index
        return not self.text[self._line_start(start) : start].strip()

    def _dash_before(self, item: yaml.Node) -> int:
        """Return where an item's dash is. A comment may stand between the two."""
        end = item.start_mark.index
        while (
            not (line := self.text[(start := self._line_start(end)) : end]).lstrip().startswith("-")
        ):
            end = start - 1
        return start + line.index("-")

    def _end(self, node: yaml.Node) -> int:
        """Return where a node's own text ends. A block's mark lies beyond the next comments."""
        if isinstance(node, yaml.CollectionNode) and not node.flow_style:
            last = node.value[-1]
            return self._end(last[1] if isinstance(node, yaml.MappingNode) else last)
        start = node.start_mark.index
        return int(start + len(self.text[start : node.end_mark.index].rstrip()))

    def _line_start(self, index: int) -> int:
        return self.text.rfind("\n", 0, index) + 1

    def _line_end(self, node: yaml.Node) -> int:
        return self.text.index("\n", self._end(node)) + 1


def _has_mappings(value: Any) -> bool:
    return isinstance(value, list) and any(isinstance(item, dict) for item in value)


def item_name(item: Any) -> str:
    """Return what an item is known by, so that a changed one keeps its place and its comments."""
    return str(item.get("id", item) if isinstance(item, dict) else item)
