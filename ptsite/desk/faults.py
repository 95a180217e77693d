"""Faults as the desk shows them: beside their fields, and with a screen in place of a command."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path
from typing import Any

from flask import render_template, request, url_for
from markupsafe import Markup

from ptsite.desk.state import desk, words
from ptsite.errors import OF_A_RESULT, Fault, KeyPath, Place
from ptsite.language.catalogues import FALLBACK
from ptsite.language.wording import desk_wording

_AGAIN = re.compile(r"\b([Rr])un (?:the command|this|it) again")
_OF_THE_TERMINAL = re.compile(
    r"`|(?<!\w)--[a-z]|Set status|^Add \w+: with|\w\.(yml|csv)\b|run one of these|from git\b|"
    r"add this decision|departures: \[|unused lab|give the row that lab"
)
_KEY = re.compile(r'"[^"]*"|\b[a-z]+(?:_[a-z]+)+\b')
_SCREENS = {
    "round.yml": "plan",
    "plan.md": "plan",
    "plan": "plan",
    "participants": "participants",
    "homogeneity": "items",
    "stability": "items",
    "dispatch": "items",
    "returns": "returns",
    "results": "returns",
    "commentary": "report",
    "issued": "report",
    "log": "log",
}
_SCREENS_OF_KEYS: dict[KeyPath, str] = {("decisions",): "review", ("status",): "overview"}
_SHARED_SCREENS = {"provider": "settings", "laboratories": "laboratories"}


def fault_html(fault: Fault, is_at_field: bool = False) -> Markup:
    problem = _KEY.sub(_labelled, desk().shown(fault.problem))
    sentences = re.split(r"(?<=[.?:]) (?=[A-Z`])", _AGAIN.sub(_try_again, fault.remedy))
    remedy = " ".join(text for text in sentences if not _OF_THE_TERMINAL.search(text))
    screen = None if is_at_field else _screen_of(fault.place)
    html = render_template(
        "fault.html",
        place=None if is_at_field else _shown_place(fault.place),
        problem=problem[:1].upper() + problem[1:] if is_at_field else problem,
        remedy=desk().shown(remedy),
        screen=screen if screen and screen[1] != request.path else None,
    )
    return Markup(html)


def placed(
    faults: Iterable[Fault], names: Mapping[KeyPath, str], uploads: Mapping[Path, str] = {}
) -> list[dict[str, str]]:
    """Return each fault with the name of its field: by its key, or by the file that was chosen."""
    shown = []
    for fault in dict.fromkeys(faults):
        key = fault.place.key
        prefixes = (key[:length] for length in range(len(key), 0, -1))
        field = next((names[prefix] for prefix in prefixes if prefix in names), "")
        # A decision's keys are the fields of a form that has that decision alone.
        field = field or (names.get(key[-1:], "") if key[:1] == ("decisions",) else "")
        is_of_form = bool(field) or (request.method == "POST" and key[:1] == ("decisions",))
        html = fault_html(fault, is_of_form and fault.place.file not in uploads)
        shown.append({"field": field or uploads.get(fault.place.file, ""), "html": str(html)})
    return shown


def _try_again(found: re.Match[str]) -> str:
    return "Try again" if found[1] == "R" else "try again"


def _labelled(found: re.Match[str]) -> str:
    """Put a field's label in place of its key. What the user typed stands in quotes, and stays."""
    w, key = desk_wording(FALLBACK), f"desk.key.{found[0]}"
    return f"“{w.plain(key)}”" if key in w else found[0]


def _shown_place(place: Place) -> str:
    """Return the place. A file that was uploaded has no folder that the coordinator knows."""
    file, root = place.file.absolute(), desk().root
    within, w = str(place).removeprefix(str(Place(place.file))), words()
    if root not in file.parents:
        return place.file.name + within
    name, inside = file.relative_to(root).as_posix(), list[str]()
    if desk().rounds_dir in file.parents:
        folder, *inside = file.relative_to(desk().rounds_dir).parts
    if inside[:1] == ["returns"] and inside[-1].startswith("original"):
        name = w.plain("desk.file.return", code=inside[1])
    elif (key := f"desk.file.{file.name}") in w:
        # The form has no lines. A file that cannot be read as keys needs an editor, which has.
        name, within = w.plain(key), "" if place.key or not place.line else within
    elif file.parent == desk().rounds_dir and file.is_dir():
        return file.name
    else:
        return name + within
    is_elsewhere = inside and folder != (request.view_args or {}).get("name")
    return f"{name} ({folder}){within}" if is_elsewhere else name + within


def _screen_of(place: Place) -> tuple[str, str] | None:
    """Return the screen that edits a file, and its address."""
    if not desk().config_file or desk().rounds_dir not in (file := place.file.absolute()).parents:
        return None
    name, *inside = file.relative_to(desk().rounds_dir).parts
    if not inside:
        screen = _SHARED_SCREENS.get(Path(name).stem.lower())
        return (screen, url_for(f"desk.{screen}")) if screen else None
    screen = _SCREENS.get(inside[0].lower()) or _SCREENS.get(Path(inside[0]).stem.lower())
    if place.key[:1] == (OF_A_RESULT,):
        chosen: dict[str, Any] = dict(zip(("measurand", "level", "id"), place.key[1:], strict=True))
        return "review", url_for("desk.review", name=name, **chosen)
    screen = _SCREENS_OF_KEYS.get(place.key[:1], screen)
    return (screen, url_for(f"desk.{screen}", name=name)) if screen else None
