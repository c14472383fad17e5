"""Monthly all-sky models: the clearness H/H0 of a month from sunshine, humidity or the temperature range."""

from dataclasses import dataclass

import numpy as np

from irradiance.atmosphere.state import Quantity
from sunzone_base.arrays import Array

_COASTAL_OVER_INLAND = 0.19 / 0.16  # FAO-56: the sea narrows the temperature range whatever the sky


@dataclass(frozen=True)
class MonthlyWeather:
    """Monthly means that broadcast together, NaN where unknown.

    >>> angstrom_prescott = sunzone.models("monthly")[0]
    >>> float(angstrom_prescott.function(sunzone.MonthlyWeather(sunshine_fraction=0.5), 0.25, 0.5))
    0.5
    """

    sunshine_fraction: Quantity = np.nan
    temp_air_c: Quantity = np.nan
    rh_pct: Quantity = np.nan
    temp_range_c: Quantity = np.nan
    elevation_m: Quantity = np.nan
    coastal: Quantity = False


def angstrom_prescott(weather: MonthlyWeather, overcast: float, per_sunshine: float) -> Array:
    """Clearness rises in line with the sunshine fraction."""
    return np.clip(overcast + per_sunshine * weather.sunshine_fraction, 0, 1)


def sunshine_and_humidity(weather: MonthlyWeather, overcast: float, per_sunshine: float, per_g_m3: float) -> Array:
    """The form of Garg and Garg (1983) and of Hussain (1984): Ångström-Prescott with absolute humidity."""
    # The cubic turns negative below -16 °C, where the air holds next to no water.
    saturation_g_m3 = np.maximum(np.polyval([0.0003, 0.0055, 0.3647, 4.7923], weather.temp_air_c), 0)
    humidity_g_m3 = weather.rh_pct / 100 * saturation_g_m3
    return np.clip(overcast + per_sunshine * weather.sunshine_fraction + per_g_m3 * humidity_g_m3, 0, 1)


def supit_van_kappel(temp_range_c: Array, cloud_fraction: Array) -> Array:
    """The form of Supit and van Kappel (1998), with assumed coefficients: good for the seasons, not for the level."""
    return 0.08 * np.sqrt(temp_range_c) + 0.35 * np.sqrt(1 - cloud_fraction)


def hargreaves_samani(weather: MonthlyWeather, k_rs: float) -> Array:
    """Clearness from the daily temperature range, capped at FAO-56's clear sky. A negative range gives NaN."""
    temp_range_c = np.where(np.less(weather.temp_range_c, 0), np.nan, weather.temp_range_c)
    k_rs_here = k_rs * np.where(weather.coastal, _COASTAL_OVER_INLAND, 1)
    return np.clip(k_rs_here * np.sqrt(temp_range_c), 0, 0.75 + 0.00002 * np.nan_to_num(weather.elevation_m))
