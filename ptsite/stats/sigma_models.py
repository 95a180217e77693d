"""Standard deviations for proficiency assessment that do not come from the round (ISO 13528, 8)."""

import math


def horwitz(mass_fraction: float) -> float:
    """Return σ by Thompson's form of the Horwitz curve, as a mass fraction too."""
    if mass_fraction < 0:
        raise ValueError("needs a mass fraction that is not negative")
    if mass_fraction < 1.2e-7:
        return 0.22 * mass_fraction
    if mass_fraction <= 0.138:
        return float(0.02 * mass_fraction**0.8495)
    return 0.01 * math.sqrt(mass_fraction)


def from_precision(s_R: float, s_r: float, n: int) -> float:
    """Return the reproducibility of a mean of n replicates: √(s_R² − s_r²(1 − 1/n))."""
    return math.sqrt(s_R**2 - s_r**2 * (1 - 1 / n))
