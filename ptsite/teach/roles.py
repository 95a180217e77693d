"""The parts that laboratories play in a lesson's stories, so that no page names one.

A part that blames takes evidence which a sound laboratory seldom gives by chance.
"""

import statistics
from collections.abc import Callable, Mapping, Sequence
from types import SimpleNamespace
from typing import NamedTuple, TypeVar

from ptsite.errors import Unreadable, choose_from, quoted
from ptsite.model.scores import ACTION_LIMIT, WARNING_LIMIT

Lab = SimpleNamespace
T = TypeVar("T")

STEADY = 1.5
"""The most that a steady laboratory scatters, as a multiple of the median standard deviation."""
_EXPERTS = 3
_ORDINARY_K = 1.2
_PLAINLY_OFF = 1.5  # in z


class _Role(NamedTuple):
    fits: Callable[..., object]
    how_well: Callable[..., float]


def _passes(lab: Lab) -> bool:
    return bool(lab.z_rating == "satisfactory")


def _fails(lab: Lab) -> bool:
    return bool(lab.z_rating == "unsatisfactory")


def _roles(labs: Sequence[Lab]) -> Mapping[str, _Role]:
    usual_U = statistics.median([lab.U for lab in labs if lab.U] or [0.0])
    centre = abs(statistics.median([lab.mean for lab in labs] or [0.0]))
    between_limits = (WARNING_LIMIT + ACTION_LIMIT) / 2
    return {
        "highest": _Role(lambda _: True, lambda lab: lab.mean),
        "far out": _Role(_fails, lambda lab: abs(lab.z)),
        "ordinary": _Role(lambda lab: lab.state == "included", lambda lab: -abs(abs(lab.z) - 0.5)),
        "sound": _Role(lambda lab: abs(lab.z) <= 1 and lab.is_steady, lambda lab: -abs(lab.z)),
        "scattered": _Role(lambda lab: lab.k_far_beyond and _passes(lab), lambda lab: lab.k),
        "biased": _Role(
            # A factor of two or more is a blunder, such as a wrong unit.
            lambda lab: lab.is_steady and _fails(lab) and centre / 2 < abs(lab.mean) < 2 * centre,
            lambda lab: abs(lab.z),
        ),
        "borderline": _Role(
            lambda _: True, lambda lab: 9 * bool(lab.U) - abs(abs(lab.z) - between_limits)
        ),
        "generous": _Role(
            lambda lab: lab.U and 2 * usual_U < lab.U and abs(lab.zeta or 0) < 1,
            lambda lab: lab.U,
        ),
    }


def _on_one_side(figures: Sequence[float], least: float) -> bool:
    return min(figures) >= least or max(figures) <= -least


def _is_off_everywhere(levels: Sequence[Lab]) -> bool:
    beyond = sum(lab.h_beyond for lab in levels)
    return len(levels) > 2 and beyond > 1 and _on_one_side([lab.h or 0 for lab in levels], 1)


def _is_off_once(levels: Sequence[Lab]) -> bool:
    rest = [lab for lab in levels if not lab.h_far_beyond]
    return 1 < len(rest) == len(levels) - 1 and all(abs(lab.h or 0) < 1 for lab in rest)


def _scatters_everywhere(levels: Sequence[Lab]) -> bool:
    is_wide = all((lab.k or 0) > _ORDINARY_K and not lab.h_beyond for lab in levels)
    return is_wide and sum(lab.k_beyond for lab in levels) > 1


def _pair(levels: Sequence[Lab], sign: int) -> list[float]:
    """Return a laboratory's first two z-scores, the second multiplied by the sign."""
    return [levels[0].z or 0, sign * (levels[1].z or 0)] if len(levels) > 1 else [0]


def _in_a_pair(sign: int) -> _Role:
    return _Role(
        lambda levels: (
            _on_one_side(_pair(levels, sign), _PLAINLY_OFF) and not all(map(_passes, levels))
        ),
        lambda levels: abs(sum(_pair(levels, sign))),
    )


_OVER_LEVELS = {
    "off everywhere": _Role(_is_off_everywhere, lambda levels: min(abs(x.h) for x in levels)),
    "off once": _Role(_is_off_once, lambda levels: max(abs(x.h or 0) for x in levels)),
    "scattered everywhere": _Role(_scatters_everywhere, lambda levels: min(x.k for x in levels)),
    "off alike": _in_a_pair(1),
    "off both ways": _in_a_pair(-1),
}


def pick(role: str, scored: Sequence[Lab]) -> Lab | None:
    return _best(role, _roles(scored), scored)


def pick_over_levels(role: str, levels: Sequence[Sequence[Lab]]) -> list[Lab] | None:
    by_id = [{lab.id: lab for lab in labs if lab.mean is not None} for labs in levels]
    at_all = [
        [level[id_] for level in by_id] for id_ in by_id[0] if all(id_ in level for level in by_id)
    ]
    return _best(role, _OVER_LEVELS, at_all)


def experts(included: Sequence[Lab]) -> list[Lab]:
    """Return the laboratories with the smallest uncertainties, or none if too few state one."""
    chosen = sorted((lab for lab in included if lab.u), key=lambda lab: (lab.u, lab.mean))[
        :_EXPERTS
    ]
    return [lab for lab in included if lab in chosen] if len(chosen) == _EXPERTS else []


def methods_apart(labs: Sequence[Lab]) -> list[SimpleNamespace]:
    """Return the lower and the upper method with their means, if two do not overlap."""
    methods = [
        SimpleNamespace(name=name, means=[lab.mean for lab in labs if lab.method == name])
        for name in dict.fromkeys(lab.method for lab in labs if lab.method)
    ]
    if len(methods) != 2 or min(len(method.means) for method in methods) < 3:
        return []
    lower, upper = sorted(methods, key=lambda method: min(method.means))
    return [lower, upper] if max(lower.means) < min(upper.means) else []


def _best(name: str, roles: Mapping[str, _Role], candidates: Sequence[T]) -> T | None:
    if name not in roles:
        raise Unreadable(f"there is no role {quoted(name)}.", choose_from(name, roles))
    return max(filter(roles[name].fits, candidates), key=roles[name].how_well, default=None)
