"""Calibrating a Vickers reference block, after the procedure KP 2.3.2/05/15."""

import math
import statistics
from collections.abc import Sequence
from dataclasses import dataclass

CONSTANT = 0.1891
FEWEST_INDENTATIONS = 5
FORCES = {
    "HV0.01": 0.09807, "HV0.015": 0.1471, "HV0.02": 0.1961, "HV0.025": 0.2452,
    "HV0.05": 0.4903, "HV0.1": 0.9807, "HV0.2": 1.961, "HV0.3": 2.942, "HV0.5": 4.903,
    "HV1": 9.807, "HV2": 19.61, "HV3": 29.42, "HV5": 49.03, "HV10": 98.07, "HV20": 196.1,
    "HV30": 294.2, "HV50": 490.3, "HV100": 980.7,
}  # fmt: skip
"""The test force of each scale, in newtons."""

_SOFT_UP_TO = 225
_VERY_SOFT_BELOW = 150
_ALLOWANCE_MM = 0.001


@dataclass(frozen=True)
class BlockCalibration:
    values: tuple[float, ...]
    hardness: float
    non_uniformity: float
    permitted: float
    """In per cent of the mean diagonal, like the non-uniformity."""

    @property
    def uniform(self) -> bool:
        return self.non_uniformity <= self.permitted * (1 + 1e-9)


def hardness(force: float, diagonal: float) -> float:
    """Return HV = 0.1891 F/d², from newtons and the mean diagonal in millimetres."""
    if not (0 < force < math.inf and 0 < diagonal < math.inf):
        raise ValueError("needs a force and a diagonal above zero")
    return CONSTANT * force / diagonal**2


def force_of(scale: str) -> float:
    name = scale.replace(" ", "").replace(",", ".")
    if name not in FORCES:
        raise ValueError(f"needs one of the scales {', '.join(FORCES)}")
    return FORCES[name]


def scale_of(force: float) -> str:
    """Return the scale whose test force this is, within 1 %."""
    for scale, nominal in FORCES.items():
        if math.isclose(force, nominal, rel_tol=0.01):
            return scale
    raise ValueError(f"needs the force of a Vickers scale, not {force:g} N")


def non_uniformity(diagonals: Sequence[float]) -> float:
    """Return 100 (d_max − d_min)/d̄, in per cent."""
    if len(diagonals) < FEWEST_INDENTATIONS or not all(0 < d < math.inf for d in diagonals):
        raise ValueError(f"needs at least {FEWEST_INDENTATIONS} diagonals above zero")
    return 100 * (max(diagonals) - min(diagonals)) / statistics.fmean(diagonals)


def permitted_non_uniformity(scale: str, block_hardness: float) -> float:
    """Return the permitted non-uniformity in per cent.

    For very soft blocks, and below HV0.2, it is at least 0.001 mm.
    """
    force, soft = force_of(scale), block_hardness <= _SOFT_UP_TO
    least = 100 * _ALLOWANCE_MM / math.sqrt(CONSTANT * force / block_hardness)
    if block_hardness < _VERY_SOFT_BELOW:
        return max(8.0, least)
    if force >= FORCES["HV5"]:
        return 2.0 if soft else 1.0
    if force >= FORCES["HV0.2"]:
        return 3.0 if soft else 2.0
    return max(4.0, least)


def calibrate_block(scale: str, diagonals: Sequence[float]) -> BlockCalibration:
    """Calibrate a block from each indentation's mean diagonal, in millimetres."""
    spread = non_uniformity(diagonals)
    values = tuple(hardness(force_of(scale), diagonal) for diagonal in diagonals)
    mean = statistics.fmean(values)
    return BlockCalibration(values, mean, spread, permitted_non_uniformity(scale, mean))
