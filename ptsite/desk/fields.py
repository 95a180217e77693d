"""Forms that follow from a YAML file's schema, and the file's content that follows from a form.

A field is named by the path of its key, as in evaluation/sigma_pt/percent. What was not typed over
stays just as the file has it.
"""

import hashlib
import re
from collections import Counter
from collections.abc import Callable, Collection, Iterator, Mapping
from contextlib import suppress
from dataclasses import dataclass, field, replace
from datetime import date
from pathlib import Path
from types import NoneType, UnionType
from typing import Annotated, Any, Literal, Union, get_args, get_origin

from pydantic import BaseModel, BeforeValidator

from ptsite.errors import Faults, KeyPath, Place, Unreadable
from ptsite.language.catalogues import languages
from ptsite.model.plan import USUAL_MILESTONES
from ptsite.model.settings import SIGMA_RULES_BY_KEY
from ptsite.read.files import printable_only
from ptsite.read.plans.measurand_table import items_in
from ptsite.read.plans.schema import (
    NEEDED_BY_METHOD,
    OPTIONAL_BY_METHOD,
    AssignedForm,
    LevelForm,
    PeriodForm,
    SigmaForm,
)
from ptsite.workflow.yaml_edits import item_name

Expand = Callable[[Any], Any]
_LONG = ("items", "how_to_join", "subcontracted", "traceability", "appeals")
_KEYS_OF_RULES = {"s_r": "precision", "intercept": "line", **SIGMA_RULES_BY_KEY}
_USUAL = {"assigned_value": "algorithm_a", "sigma_pt": "robust"}


@dataclass(frozen=True, kw_only=True)
class Control:
    """A field, a group of fields or a grid, as a template draws it."""

    kind: str
    key: str
    name: str
    value: str = ""
    choices: tuple[str, ...] = ()
    default: str = ""
    is_required: bool = False
    when: tuple[str, ...] = ()
    """The choices of the group's method under which it applies. Empty for all."""
    children: tuple["Control", ...] = ()
    """A group's fields, or a grid's rows, of which the last is the pattern of a new one."""


@dataclass
class TypedForm:
    """A form that is being read. `names` gets each key's field, by which faults find theirs."""

    fields: Mapping[str, str]
    file: Path
    faults: Faults
    names: dict[KeyPath, str]


@dataclass(frozen=True, kw_only=True)
class Shape:
    """A scalar, or a list of them that is typed on one line."""

    key: str
    kind: str = "text"
    choices: tuple[str, ...] = ()
    default: str = ""
    is_required: bool = False

    def drawn(self, name: str, value: Any) -> Control:
        text, kind = self._text(value), self.kind
        # A date picker would show a faulty date as none, and saving would drop it.
        if kind == "date" and text and not _is_date(text):
            kind = "text"
        choices = tuple(dict.fromkeys(filter(None, (*self.choices, text)))) if self.choices else ()
        facts: dict[str, Any] = vars(self) | {"kind": kind, "choices": choices}
        return Control(name=name, value=text, **facts)

    def read(self, form: TypedForm, name: str, path: KeyPath, old: Any) -> Any:
        form.names[path] = name
        typed = form.fields.get(name, self._text(old)).replace("\r\n", "\n")
        text = printable_only(typed, Place(form.file), Faults()).strip()
        if text == self._text(old):
            return old
        if self.kind != "list":
            return text or None
        # A level may have more keys than its name.
        known = {item_name(item): item for item in old} if isinstance(old, list) else {}
        with form.faults.reading(Place(form.file, key=path)):
            return [known.get(item, item) for item in items_in(text)] or None
        return old

    def _text(self, value: Any) -> str:
        if self.kind == "list" and isinstance(value, list):
            names = [item_name(item) for item in value]
            # The semicolon shows that a comma parts nothing.
            return "; ".join(names) + ";" * (len(names) == 1 and "," in names[0])
        text = "" if value is None else str(value)
        return text if self.kind == "long" else " ".join(text.split())


@dataclass(frozen=True, kw_only=True)
class FieldGroup(Shape):
    """A mapping. A plain value may stand for it, as `expand` says."""

    fields: Mapping[str, Shape]
    expand: Expand = lambda value: value
    when: Mapping[str, tuple[str, ...]] = field(default_factory=dict)
    """For each key that belongs to some methods only, those methods."""
    hidden: Collection[str] = ()
    """The keys that have no field here."""

    def without(self, *keys: str) -> "FieldGroup":
        fields = {key: shape for key, shape in self.fields.items() if key not in keys}
        return replace(self, fields=fields, hidden=(*self.hidden, *keys))

    def only(self, *keys: str) -> "FieldGroup":
        group = self.without(*(self.fields.keys() - set(keys)))
        return replace(group, fields={key: self.fields[key] for key in keys})

    def drawn(self, name: str, value: Any) -> Control:
        keys = self.opened(value)
        children = (
            replace(shape.drawn(_joined(name, key), keys.get(key)), when=self.when.get(key, ()))
            for key, shape in self._shapes(keys)
        )
        return Control(kind="group", key=self.key, name=name, children=tuple(children))

    def read(self, form: TypedForm, name: str, path: KeyPath, old: Any) -> Any:
        before = self.opened(old)
        after, form.names[path] = dict(before), name
        for key, shape in self._shapes(before):
            after[key] = shape.read(form, _joined(name, key), (*path, key), before.get(key))
        if after.get("method") != before.get("method"):
            after |= {key: None for key, own in self.when.items() if after["method"] not in own}
        after = {k: x for k, x in after.items() if x is not None or before.get(k, "") is None}
        return old if after == before else self.closed(after) if any(after.values()) else None

    def opened(self, value: Any) -> dict[str, Any]:
        with suppress(Unreadable):
            value = self.expand(value)
        return value if isinstance(value, dict) else {}

    def closed(self, keys: dict[str, Any]) -> Any:
        """Return the plain value that stands for these keys, if one does."""
        first = next(iter(keys.values()))
        return first if isinstance(first, str) and self.opened(first) == keys else keys

    def _shapes(self, keys: Mapping[str, Any]) -> Iterator[tuple[str, Shape]]:
        """Yield the fields, with one for each unknown key, so that a misspelt one can go."""
        yield from self.fields.items()
        unknown = (key for key in keys if key not in self.fields and key not in self.hidden)
        yield from ((key, Shape(key=key)) for key in unknown)


class _Period(FieldGroup):
    """One day, or a period. The last day is typed only for a period."""

    def opened(self, value: Any) -> dict[str, Any]:
        return {"from": value} if isinstance(value, str) else super().opened(value)

    def closed(self, keys: dict[str, Any]) -> Any:
        days = set(keys.values())
        return days.pop() if len(days) == 1 else keys


class _Sigma(FieldGroup):
    """A rule for σ_pt, chosen by name although round.yml implies some by their keys."""

    def opened(self, value: Any) -> dict[str, Any]:
        keys = super().opened(value)
        implied = (rule for key, rule in _KEYS_OF_RULES.items() if key in keys)
        return {"method": rule} | keys if (rule := next(implied, None)) else keys

    def closed(self, keys: dict[str, Any]) -> Any:
        is_implied = any(key in _KEYS_OF_RULES for key in keys)
        return super().closed({k: x for k, x in keys.items() if k != "method" or not is_implied})

    def read(self, form: TypedForm, name: str, path: KeyPath, old: Any) -> Any:
        rule = form.fields.get(_joined(name, "method"))
        for key in (key for key, own in _KEYS_OF_RULES.items() if own == rule):
            if not form.fields.get(_joined(name, key), "").strip():
                place = Place(form.file, key=(*path, key))
                form.faults.error(place, "this rule needs the figure.", "Fill it in.")
                form.names[place.key] = _joined(name, key)
                return old
        return super().read(form, name, path, old)


@dataclass(frozen=True, kw_only=True)
class FieldGrid(Shape):
    """A list of mappings, a row for each. A row whose fields are all empty is none."""

    row: FieldGroup
    expand: Expand = lambda value: value

    def drawn(self, name: str, value: Any) -> Control:
        rows = [*self.rows(value).items(), ("*", None)]
        children = tuple(self.row.drawn(_joined(name, key), row) for key, row in rows)
        return Control(kind="grid", key=self.key, name=name, children=children)

    def read(self, form: TypedForm, name: str, path: KeyPath, old: Any) -> Any:
        before, after, form.names[path] = self.rows(old), list[Any](), name
        for key, texts in typed_rows(form.fields, name).items():
            own, row = _joined(name, key), before.get(key)
            if not self.is_filled(texts):
                continue
            # A row that is typed over with another thing must not keep the keys that it hides.
            known = self.row.opened(row)
            if all(known.get(k) not in (None, texts.get(k)) for k in ("id", "name")):
                row = None
            after.append(self.row.read(form, own, self.path_of(path, len(after), texts), row))
        is_shown = any(field.startswith(f"{name}/") or field == name for field in form.fields)
        is_same = after == [row for row in before.values() if self.is_filled(self.row.opened(row))]
        return old if is_same or not is_shown else self.closed(after, form, path)

    def rows(self, value: Any) -> dict[str, Any]:
        """Return the rows by keys that stay the same when another row comes or goes."""
        rows = self.expand(value) if value is not None else []
        seen, keyed = Counter[str](), {}
        for row in rows if isinstance(rows, list) else []:
            digest = hashlib.sha256(item_name(row).encode(errors="replace")).hexdigest()[:8]
            keyed[f"{digest}{seen[digest] or ''}"] = row
            seen[digest] += 1
        return keyed

    def is_filled(self, texts: Mapping[str, Any]) -> bool:
        return any(texts.values())

    def path_of(self, path: KeyPath, index: int, texts: Mapping[str, str]) -> KeyPath:
        return (*path, index)

    def closed(self, rows: list[Any], form: TypedForm, path: KeyPath) -> Any:
        return rows or None


@dataclass(frozen=True, kw_only=True)
class _Named(FieldGrid):
    """A mapping whose keys the user chooses, as rows that have each key as their `label`."""

    value: Shape
    usual: tuple[str, ...] = ()
    """The labels that always have a row."""

    def drawn(self, name: str, value: Any) -> Control:
        def with_fixed_label(row: Control) -> Control:
            label, *others = row.children
            is_fixed = label.value in self.usual
            return (
                replace(row, children=(replace(label, kind="fixed"), *others)) if is_fixed else row
            )

        grid = super().drawn(name, value)
        return replace(grid, children=tuple(map(with_fixed_label, grid.children)))

    def rows(self, value: Any) -> dict[str, Any]:
        named = self.expand(value)
        named = dict.fromkeys(self.usual) | (named if isinstance(named, dict) else {})
        own, keyed = self.value, {}
        for label, x in named.items():
            keys = own.opened(x) if isinstance(own, FieldGroup) else {own.key: x}
            keyed[hashlib.sha256(label.encode()).hexdigest()[:8]] = {"label": label} | keys
        return keyed

    def is_filled(self, texts: Mapping[str, Any]) -> bool:
        return any(x for key, x in texts.items() if key != "label" or x not in self.usual)

    def path_of(self, path: KeyPath, index: int, texts: Mapping[str, str]) -> KeyPath:
        return (*path, texts.get("label", ""))

    def closed(self, rows: list[Any], form: TypedForm, path: KeyPath) -> Any:
        named: dict[str, Any] = {}
        for row in rows:
            keys = {key: x for key, x in row.items() if key != "label" and x}
            label, own = row.get("label") or "", self.value
            is_nameless = not label and not isinstance(self.expand("1"), dict)
            if label in named or is_nameless or not keys:
                problem = "this row needs a name that no other has, and a value."
                form.faults.error(Place(form.file, key=(*path, label)), problem, "Fill it in.")
            else:
                named[label] = own.closed(keys) if isinstance(own, FieldGroup) else keys[own.key]
        return named[""] if list(named) == [""] else named or None


def typed_rows(fields: Mapping[str, str], name: str) -> dict[str, dict[str, str]]:
    """Return a grid's typed cells, by the key of their row and their own."""
    rows: dict[str, dict[str, str]] = {}
    for field_name, text in fields.items():
        if found := re.fullmatch(rf"{re.escape(name)}/([^/]+)/(.+)", field_name):
            rows.setdefault(found[1], {})[found[2]] = text.strip()
    return rows


def group_of(model: type[BaseModel], key: str = "", expand: Expand | None = None) -> FieldGroup:
    fields = {}
    for name, info in model.model_fields.items():
        shape = _shape_of(info.alias or name, info.annotation, info.metadata)
        default = "" if info.is_required() or info.default is None else str(info.default)
        default = default.lower() if isinstance(info.default, bool) else default.removesuffix(".0")
        fields[shape.key] = replace(shape, default=default, is_required=info.is_required())
    kind: type[FieldGroup] = FieldGroup
    when: dict[str, tuple[str, ...]] = {}
    if model is PeriodForm:
        kind = _Period
    elif model is AssignedForm:
        for method, keys in (*NEEDED_BY_METHOD.items(), *OPTIONAL_BY_METHOD.items()):
            when |= dict.fromkeys(keys, (method,))
    elif model is SigmaForm:
        kind, when = _Sigma, {own: (rule,) for own, rule in _KEYS_OF_RULES.items()}
        rules = (*fields["method"].choices, *SIGMA_RULES_BY_KEY.values())
        fields["method"] = replace(fields["method"], choices=rules)
    if key in _USUAL:
        fields["method"] = replace(fields["method"], default=_USUAL[key], is_required=False)
    return kind(key=key, kind="group", fields=fields, expand=expand or _as_it_is, when=when)


def _shape_of(key: str, annotation: Any, metadata: Collection[Any]) -> Shape:
    origin, inner = get_origin(annotation), get_args(annotation)
    if origin is Annotated:
        return _shape_of(key, inner[0], [*metadata, *inner[1:]])
    if origin in (Union, UnionType):
        (member,) = (member for member in inner if member is not NoneType)
        return _shape_of(key, member, metadata)
    expand: Any = next((m.func for m in metadata if isinstance(m, BeforeValidator)), _as_it_is)
    if origin is list:
        item = _shape_of(key, inner[0], ())
        # Levels are typed on one line, although each may have further keys.
        if isinstance(item, FieldGroup) and item.fields.keys() != LevelForm.model_fields.keys():
            return FieldGrid(key=key, kind="grid", row=item, expand=expand)
        return Shape(key=key, kind="list")
    if origin is dict:
        value = _shape_of(key, inner[1], ())
        fields = value.fields if isinstance(value, FieldGroup) else {key: value}
        row = FieldGroup(key=key, fields={"label": Shape(key="label"), **fields})
        usual = USUAL_MILESTONES if key == "dates" else ()
        return _Named(key=key, kind="grid", row=row, value=value, expand=expand, usual=usual)
    if isinstance(annotation, type) and issubclass(annotation, BaseModel):
        return group_of(annotation, key, expand)
    choices = tuple(map(str, inner)) if origin is Literal else ()
    choices = ("true", "false") if annotation is bool else choices
    choices = tuple(languages()) if key == "language" else choices
    kind = "choice" if choices else "date" if annotation is date else "text"
    return Shape(key=key, kind="long" if key in _LONG else kind, choices=choices)


def _as_it_is(value: Any) -> Any:
    return value


def _joined(name: str, key: str) -> str:
    return f"{name}/{key}" if name else key


def _is_date(text: str) -> bool:
    with suppress(ValueError):
        return str(date.fromisoformat(text)) == text
    return False
