"""The stations' monthly weather, interpolated to any place. Beyond its stations' reach, a variable loses its weight."""

import numpy as np
from scipy.spatial import KDTree

from gis.geometry.sphere import Places
from gis.interpolation.seasonal import SeasonalField
from irradiance.atmosphere.state import TYPICAL_RH_PCT, typical_temp_air_c
from irradiance.atmosphere.sun import KLEIN_DAYS
from irradiance.models.monthly import MonthlyWeather
from sunzone_base.arrays import Array

TYPICAL_TEMP_RANGE_C = 10.0
SKY_REACH_KM = 240.0  # how far a record of sunshine or radiation counts in full
MOST_STATIONS_IN_LESSER_FIT = 100  # enough for the kernel of what only adjusts the radiation
AIR_REACH_KM = 400.0  # the same for temperature, humidity and a model's bias, which change more slowly
_FEWEST_MONTHS = 8
_LAPSE_C_PER_M = 0.0065


class Weather:
    """Interpolated (12, places) monthly weather; NaN for a variable that no station has. Each is fitted when needed.

    Far from their stations, temperature and humidity return to typical values. Sunshine has none, but has a weight.
    """

    def __init__(self, stations: Places, own: MonthlyWeather, tmax_c: Array) -> None:
        self.has_mean_temperature = _covers_the_year(own.temp_air_c)
        # Out of the reach of any mean temperature, a station's maximum is the better guide.
        with_mean = np.isfinite(own.temp_air_c).any(axis=0) & self.has_mean_temperature
        nearest_km, _ = KDTree(stations.xyz_km[with_mean]).query(stations.xyz_km)
        temp_air_c = np.where(nearest_km > AIR_REACH_KM, tmax_c - TYPICAL_TEMP_RANGE_C / 2, own.temp_air_c)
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

    def sunshine_weight(self, places: Places) -> Array:
        """How far `sunshine_fraction` is to be believed: 1 near the stations that record it, 0 far from them."""
        field = self._field("sunshine_fraction")
        return field.nearness(places, SKY_REACH_KM) if field else np.zeros(len(places))

    def temp_air_c(self, places: Places) -> Array:
        lapse_c = _LAPSE_C_PER_M * places.elevation_m
        typical_c = typical_temp_air_c(places.latitude_deg, places.elevation_m, KLEIN_DAYS[:, None])
        return self._at("sea_level_temp_c", places, typical_c + lapse_c) - lapse_c

    def rh_pct(self, places: Places) -> Array:
        return np.clip(self._at("rh_pct", places, TYPICAL_RH_PCT), 5, 100)

    def temp_range_c(self, places: Places) -> Array:
        return np.maximum(self._at("temp_range_c", places, TYPICAL_TEMP_RANGE_C), 1)

    def at(self, places: Places) -> MonthlyWeather:
        variables = (self.sunshine_fraction, self.temp_air_c, self.rh_pct, self.temp_range_c)
        sunshine_fraction, temp_air_c, rh_pct, temp_range_c = (variable(places) for variable in variables)
        return MonthlyWeather(sunshine_fraction, temp_air_c, rh_pct, temp_range_c, places.elevation_m)

    def _at(self, variable: str, places: Places, typical: Array | float | None = None) -> Array:
        if (field := self._field(variable)) is None:
            return np.full((12, len(places)), np.nan)
        values = field.at(places)
        return values if typical is None else typical + field.nearness(places, AIR_REACH_KM) * (values - typical)

    def _field(self, variable: str) -> SeasonalField | None:
        if variable not in self._fields:
            self._fields[variable] = self._fit(variable)
        return self._fields[variable]

    def _fit(self, variable: str) -> SeasonalField | None:
        values, typical_spread = self._values_and_spreads[variable]
        if not _covers_the_year(values):
            return None
        known = np.isfinite(values).any(axis=0)
        stations, values = self._stations[known], np.asarray(values)[:, known]
        return SeasonalField.fit(stations, values, typical_spread, most_in_fit=MOST_STATIONS_IN_LESSER_FIT)


def _covers_the_year(monthly: Array) -> bool:
    """Whether the stations together have enough months to interpolate."""
    return bool(np.isfinite(monthly).any(axis=1).sum() >= _FEWEST_MONTHS)
