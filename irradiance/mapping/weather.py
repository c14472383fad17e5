"""The stations' monthly weather, interpolated to any place."""

import numpy as np

from gis.geometry.sphere import Places
from gis.interpolation.seasonal import SeasonalField
from irradiance.models.monthly import MonthlyWeather
from sunzone_base.arrays import Array

TYPICAL_TEMP_RANGE_C = 10.0
_FEWEST_MONTHS = 8
_LAPSE_C_PER_M = 0.0065


class Weather:
    """Interpolated (12, places) monthly weather; NaN for a variable that no station has. Each is fitted when needed."""

    def __init__(self, stations: Places, own: MonthlyWeather, tmax_c: Array) -> None:
        temp_air_c = own.temp_air_c
        self.has_mean_temperature = _covers_the_year(temp_air_c)
        if not self.has_mean_temperature:
            temp_air_c = tmax_c - TYPICAL_TEMP_RANGE_C / 2
        self._stations = stations
        self._fields: dict[str, SeasonalField | None] = {}
        self._values_and_spreads = {
            "sunshine_fraction": (own.sunshine_fraction, 0.04),
            "sea_level_temp_c": (temp_air_c + _LAPSE_C_PER_M * own.elevation_m, 1.0),
            "rh_pct": (own.rh_pct, 5.0),
            "temp_range_c": (own.temp_range_c, 1.5),
        }

    def sunshine_fraction(self, places: Places) -> Array:
        return np.clip(self._at("sunshine_fraction", places), 0, 1)

    def temp_air_c(self, places: Places) -> Array:
        return self._at("sea_level_temp_c", places) - _LAPSE_C_PER_M * places.elevation_m

    def rh_pct(self, places: Places) -> Array:
        return np.clip(self._at("rh_pct", places), 5, 100)

    def temp_range_c(self, places: Places) -> Array:
        return np.maximum(self._at("temp_range_c", places), 1)

    def at(self, places: Places) -> MonthlyWeather:
        variables = (self.sunshine_fraction, self.temp_air_c, self.rh_pct, self.temp_range_c)
        sunshine_fraction, temp_air_c, rh_pct, temp_range_c = (variable(places) for variable in variables)
        return MonthlyWeather(sunshine_fraction, temp_air_c, rh_pct, temp_range_c, places.elevation_m)

    def _at(self, variable: str, places: Places) -> Array:
        if variable not in self._fields:
            self._fields[variable] = self._fit(variable)
        field = self._fields[variable]
        return field.at(places) if field else np.full((12, len(places)), np.nan)

    def _fit(self, variable: str) -> SeasonalField | None:
        values, typical_spread = self._values_and_spreads[variable]
        if not _covers_the_year(values):
            return None
        known = np.isfinite(values).any(axis=0)
        return SeasonalField.fit(self._stations[known], np.asarray(values)[:, known], typical_spread)


def _covers_the_year(monthly: Array) -> bool:
    """Whether the stations together have enough months to interpolate."""
    return bool(np.isfinite(monthly).any(axis=1).sum() >= _FEWEST_MONTHS)
