"""The cause-and-effect diagram of a budget: a bone for each input, a twig for each source."""

import textwrap
from dataclasses import dataclass

from markupsafe import Markup

from ptsite.teach.budget_tables import contribution, symbol_parts
from ptsite.teach.html import render
from ptsite.uncertainty.evaluation import BudgetResult, Line

_COLUMN, _SLANT, _LINE, _GAP, _LABEL, _HEAD = 190, 36, 15, 14, 44, 150
_LETTERS = 21


@dataclass(frozen=True)
class _Twig:
    x: float
    y: float
    lines: list[str]
    largest: bool
    name: str


@dataclass(frozen=True)
class _Bone:
    symbol: tuple[str, str]
    name: str
    root: float
    tip: tuple[float, float]
    twigs: list[_Twig]
    whole_name: str


def fishbone(result: BudgetResult) -> Markup:
    lines = [line for line in result.lines if line.input.sources]
    largest = max((contribution(x, s) for x in lines for s in x.input.sources), default=0.0)
    bones = [_bone(i, line, largest) for i, line in enumerate(lines)]
    top = min((bone.tip[1] - _LABEL for bone in bones), default=-40.0)
    bottom = max([40.0, *(bone.tip[1] + _LABEL for bone in bones)])
    neck = max((bone.root for bone in bones), default=0.0) + 30
    return render(
        "fishbone.html",
        bones=bones,
        neck=neck,
        top=top,
        width=neck + _HEAD + 2,
        height=bottom - top,
        head=_HEAD,
        line_height=_LINE,
        title=result.budget.title,
        title_lines=textwrap.wrap(result.budget.title, _LETTERS, max_lines=3, placeholder="…"),
    )


def _bone(position: int, line: Line, largest: float) -> _Bone:
    one, side = line.input, 1 if position % 2 else -1
    root = _COLUMN * (position // 2 + 1) + (20 if side == 1 else 0)
    wrapped = [textwrap.wrap(s.name, _LETTERS, max_lines=3, placeholder="…") for s in one.sources]
    length = sum(len(lines) * _LINE + _GAP for lines in wrapped) + 2 * _GAP
    twigs, y = [], (0.0 if side == 1 else -length)
    for source, lines in zip(one.sources, wrapped, strict=True):
        y += len(lines) * _LINE + _GAP
        leads = bool(largest) and contribution(line, source) == largest
        twigs.append(_Twig(round(root - _SLANT * abs(y) / length, 1), y, lines, leads, source.name))
    name = textwrap.shorten(one.name or "", _LETTERS + 7, placeholder="…")
    return _Bone(
        symbol_parts(one.id), name, root, (root - _SLANT, side * length), twigs, one.name or ""
    )
