"""Rounding as on paper. Ratings and pages share it, so that they cannot disagree."""

import math
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import lru_cache

SCORE_DECIMALS = 2
_WIDE = Context(prec=400)


def rounded(value: float, decimals: int) -> Decimal:
    """Round halves away from zero, also those that floating point holds as 2.00499999…"""
    scaled = abs(value) * 10.0**decimals if 0 <= decimals < 20 else math.inf
    if 0.51 < scaled < 1e11 and abs(scaled % 1 - 0.5) > 0.01:
        # Far from a half, Python's own rounding is the same, and five times quicker.
        return Decimal(f"{value:.{decimals}f}")
    step = Decimal(1).scaleb(-decimals)
    on_paper = Decimal(repr(float(value))).quantize(step.scaleb(-7), context=_WIDE)
    result = on_paper.quantize(step, ROUND_HALF_UP, context=_WIDE)
    return result if result else abs(result)


@lru_cache(maxsize=4096)
def decimals_for(value: float, significant: int) -> int:
    """Return the decimals that show `value` to so many significant figures; negative for tens."""
    exponent = int(f"{value:.{significant - 1}e}".partition("e")[2])
    return significant - 1 - exponent
