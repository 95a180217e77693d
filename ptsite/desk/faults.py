"""Faults as the desk shows them: beside their fields, and with a screen in place of a command."""

import re
from collections.abc import Iterable, Mapping
from pathlib import Path

from flask import render_template, request, url_for
from markupsafe import Markup

from ptsite.desk.state import desk
from ptsite.errors import Fault, KeyPath, Place

_AGAIN = re.compile(r"\b([Rr])un (?:the command|this|it) again")
_OF_THE_TERMINAL = re.compile(
    r"`|(?<!\w)--[a-z]|Set status|^Add \w+: with|round\.yml's|run one of these|from git\b|"
    r"add this decision|departures: \[|unused lab|give the row that lab"
)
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
_SHARED_SCREENS = {"provider": "settings", "laboratories": "laboratories"}


def fault_html(fault: Fault, is_at_field: bool = False) -> Markup:
    problem = desk().shown(fault.problem)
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


def _shown_place(place: Place) -> str:
    """Return the place. A file that was uploaded has no folder that the coordinator knows."""
    file, root = place.file.absolute(), desk().root
    name = file.relative_to(root).as_posix() if root in file.parents else place.file.name
    return name + str(place).removeprefix(str(Place(place.file)))


def _screen_of(place: Place) -> tuple[str, str] | None:
    """Return the screen that edits a file, and its address."""
    if not desk().config_file or desk().rounds_dir not in (file := place.file.absolute()).parents:
        return None
    name, *inside = file.relative_to(desk().rounds_dir).parts
    if not inside:
        screen = _SHARED_SCREENS.get(Path(name).stem.lower())
        return (screen, url_for(f"desk.{screen}")) if screen else None
    screen = _SCREENS.get(inside[0].lower()) or _SCREENS.get(Path(inside[0]).stem.lower())
    screen = "review" if place.key[:1] == ("decisions",) else screen
    return (screen, url_for(f"desk.{screen}", name=name)) if screen else None
