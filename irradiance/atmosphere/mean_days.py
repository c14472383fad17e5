"""The day that stands for each month when the sun's path matters.

Cooper's declination on Klein's days lies up to 1° south of the month's true mean. A clearness index absorbs that, but
a tilted plane does not: at 45° N it would gain 3 % in October.
"""

import numpy as np

from irradiance.atmosphere import sun
from sunzone_base.arrays import DAYS_IN_MONTH, DAYS_IN_YEAR, Array

_FIRST_MIDNIGHT_DAYS = -0.125  # from noon on 1 January 2000, averaged over the cycle of leap years


def _mean_declination_deg() -> Array:
    """From the Astronomical Almanac's short formula for the sun's longitude."""
    ends = np.cumsum(DAYS_IN_MONTH)
    days = _FIRST_MIDNIGHT_DAYS + ends - DAYS_IN_MONTH * np.linspace(0.01, 0.99, 50)[:, None]
    turned_deg = 360 * days / DAYS_IN_YEAR
    longitude_deg = 280.46 + turned_deg + 1.915 * np.sin(np.radians(357.528 + turned_deg))
    return np.degrees(np.arcsin(np.sin(np.radians(23.439)) * np.sin(np.radians(longitude_deg)))).mean(axis=0)


def _days_of_declination(declination_deg: Array) -> Array:
    rising = np.arange(-10, 173)
    return np.interp(declination_deg, sun.declination_deg(rising), rising)


MEAN_DAYS = _days_of_declination(_mean_declination_deg())[:, None]
"""(12, 1): days on which `sun` has each month's mean declination. They serve for the sun's path, not its distance."""
