"""Array types and the calendar that all packages share. Monthly arrays have the month on their first axis."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

Array = NDArray[Any]

Z_90 = 1.645
"""The standard deviations on either side of a mean that hold the truth nine times in ten."""

DAY_S = 86_400
DAYS_IN_MONTH = np.array([31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31])
DAYS_IN_YEAR = float(DAYS_IN_MONTH.sum())


def yearly_mean(monthly: Array) -> Array:
    """The day-weighted mean of twelve months, summed in a fixed order so that tiling cannot change it."""
    shares = (DAYS_IN_MONTH / DAYS_IN_YEAR).astype(monthly.dtype)
    total = monthly[0] * shares[0]
    for month in range(1, 12):
        total += monthly[month] * shares[month]
    return total


def power(base: Array, exponent: float) -> Array:
    """For a positive base. NumPy runs `exp` and `log` on several values at once, and `**` on one at a time."""
    return np.exp(exponent * np.log(base))


def ratio_or_nan(top: Array, bottom: Array) -> Array:
    """A quotient that is NaN where the divisor is not positive."""
    return top / np.where(bottom > 0, bottom, np.nan)


def ratio_or_zero(part: Array, whole: Array) -> Array:
    """A share that is zero where the whole is, as in the polar night."""
    if np.min(whole, initial=1) > 1e-12:  # as nearly always, and four times as quick
        return part / whole
    return part / np.where(whole > 1e-12, whole, np.inf)
