"""Where the sun is, and what it delivers at the top of the atmosphere. All functions broadcast."""

from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import ArrayLike

from sunzone_base.arrays import Array

if TYPE_CHECKING:
    import pandas as pd

SOLAR_CONSTANT_W_M2 = 1367.0
KLEIN_DAYS = np.array([17, 47, 75, 105, 135, 162, 198, 228, 258, 288, 318, 344])
"""For each month, the day whose extraterrestrial irradiation is nearest the month's mean."""


class SunPosition(NamedTuple):
    zenith_deg: Array  # without refraction
    azimuth_deg: Array  # clockwise from north


def declination_deg(day_of_year: ArrayLike) -> Array:
    """Cooper's formula."""
    return 23.45 * np.sin(2 * np.pi * (284 + np.asarray(day_of_year)) / 365)


def dni_extra_w_m2(day_of_year: ArrayLike) -> Array:
    """Extraterrestrial normal irradiance, by Spencer's series."""
    angle = 2 * np.pi * (np.asarray(day_of_year) - 1) / 365
    yearly = 0.034221 * np.cos(angle) + 0.00128 * np.sin(angle)
    half_yearly = 0.000719 * np.cos(2 * angle) + 0.000077 * np.sin(2 * angle)
    return SOLAR_CONSTANT_W_M2 * (1.00011 + yearly + half_yearly)


def zenith_terms(latitude_deg: ArrayLike, day_of_year: ArrayLike) -> tuple[Array, Array]:
    """The two terms of: cos(zenith) = steady + swing · cos(hour angle)."""
    latitude, declination = np.radians(latitude_deg), np.radians(declination_deg(day_of_year))
    return np.sin(latitude) * np.sin(declination), np.cos(latitude) * np.cos(declination)


def sunset_hour_angle_deg(latitude_deg: ArrayLike, day_of_year: ArrayLike) -> Array:
    """0 in polar night, 180 under the midnight sun."""
    steady, swing = zenith_terms(latitude_deg, day_of_year)
    return np.degrees(np.arccos(np.clip(-steady / swing, -1, 1)))


def day_length_h(latitude_deg: ArrayLike, day_of_year: ArrayLike) -> Array:
    """Hours for which the sun's centre is above the horizon."""
    return 2 * sunset_hour_angle_deg(latitude_deg, day_of_year) / 15


def extraterrestrial_kwh_m2_day(latitude_deg: ArrayLike, day_of_year: ArrayLike) -> Array:
    """A day's irradiation on a horizontal plane above the atmosphere, H0."""
    steady, swing = zenith_terms(latitude_deg, day_of_year)
    sunset = np.radians(sunset_hour_angle_deg(latitude_deg, day_of_year))
    return np.maximum(24 / np.pi * dni_extra_w_m2(day_of_year) * (swing * np.sin(sunset) + steady * sunset) / 1000, 0)


def position_at_hour_angle(latitude_deg: ArrayLike, day_of_year: ArrayLike, hour_angle_deg: ArrayLike) -> SunPosition:
    """The sun on an average day; the hour angle is 15° an hour from solar noon, positive in the afternoon."""
    steady, swing = zenith_terms(latitude_deg, day_of_year)
    latitude, hour_angle = np.radians(latitude_deg), np.radians(hour_angle_deg)
    declination = np.radians(declination_deg(day_of_year))
    west = np.cos(declination) * np.sin(hour_angle)
    south = np.sin(latitude) * np.cos(declination) * np.cos(hour_angle) - np.cos(latitude) * np.sin(declination)
    zenith = np.arccos(np.clip(steady + swing * np.cos(hour_angle), -1, 1))
    return SunPosition(np.degrees(zenith), np.degrees(np.arctan2(west, south)) + 180)


def position_at_time(time: "pd.DatetimeIndex", latitude_deg: float, longitude_deg: float) -> SunPosition:
    """The sun at real instants, by pvlib's ephemeris: within 0.02° of its SPA, and several times faster."""
    from pvlib.solarposition import ephemeris

    position = ephemeris(time, latitude_deg, longitude_deg)
    return SunPosition(position["zenith"].to_numpy(), position["azimuth"].to_numpy())
