"""The stations' normals as arrays."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Self

import numpy as np
import pandas as pd
from numpy.typing import ArrayLike

from gis.geometry.sphere import Places
from gis.relief.coast import on_coast
from irradiance.atmosphere import sun
from irradiance.mapping.weather import Weather
from irradiance.models.monthly import MonthlyWeather
from stations.records import MEAN_VALUES, NORMALS_VALUES, Records
from sunzone_base.arrays import Array

_SHORTEST_DAY_H = 1.0  # in a shorter day, sunshine says nothing of the sky


@dataclass(frozen=True)
class Climate:
    """`monthly` holds (12, stations) arrays and `yearly` the means that came without months; NaN where unknown."""

    names: Array
    places: Places
    radiation_origin: Array
    monthly: dict[str, Array]
    yearly: dict[str, Array]
    coastal: Array

    @classmethod
    def of(cls, records: Records, elevation_m: Array) -> Self:
        sites = records.sites
        names = sites["station"].to_numpy(object)
        places = Places(sites["longitude"].to_numpy(float), sites["latitude"].to_numpy(float), elevation_m)
        years = records.yearly.set_index("station").reindex(index=names, columns=NORMALS_VALUES)
        yearly = {column: years[column].to_numpy(float) for column in NORMALS_VALUES}
        origin = sites["radiation_origin"].to_numpy(object)
        return cls(names, places, origin, _monthly_arrays(records.normals), yearly, on_coast(places))

    def with_normals(self, normals: pd.DataFrame, radiation_origin: ArrayLike) -> Self:
        """The same stations, as other checks left their records."""
        return replace(self, monthly=_monthly_arrays(normals), radiation_origin=np.asarray(radiation_origin, object))

    def __getitem__(self, which: Array) -> "Climate":
        return Climate(
            self.names[which],
            self.places[which],
            self.radiation_origin[which],
            {column: values[:, which] for column, values in self.monthly.items()},
            {column: values[which] for column, values in self.yearly.items()},
            self.coastal[which],
        )

    @property
    def has_gaps(self) -> bool:
        """Whether any station lacks radiation in any month."""
        return bool(np.isnan(self.monthly["ghi_kwh_m2_day"]).any())

    @cached_property
    def measured_kwh_m2_day(self) -> Array:
        """Radiation from pyranometers alone: the only kind that anything is scored on."""
        return np.where(self.radiation_origin == "measured", self.monthly["ghi_kwh_m2_day"], np.nan)

    @cached_property
    def extraterrestrial_kwh_m2_day(self) -> Array:
        return sun.extraterrestrial_kwh_m2_day(self.places.latitude_deg, sun.KLEIN_DAYS[:, None])

    @cached_property
    def own_weather(self) -> MonthlyWeather:
        """What each station itself recorded, as the monthly models take it."""
        tmax_c, tmin_c, tmean_c = (self.monthly[column] for column in ("tmax_c", "tmin_c", "tmean_c"))
        day_h = sun.day_length_h(self.places.latitude_deg, sun.KLEIN_DAYS[:, None])
        return MonthlyWeather(
            np.minimum(self.monthly["sunshine_h_day"] / np.where(day_h < _SHORTEST_DAY_H, np.nan, day_h), 1),
            np.where(np.isnan(tmean_c), (tmax_c + tmin_c) / 2, tmean_c),
            self.monthly["rh_pct"],
            np.where(tmax_c > tmin_c, tmax_c - tmin_c, np.nan),
            self.places.elevation_m,
            self.coastal,
        )

    @cached_property
    def weather(self) -> Weather:
        """Their weather, carried to any place."""
        return Weather(self.places, self.own_weather, self.monthly["tmax_c"])


def _monthly_arrays(normals: pd.DataFrame) -> dict[str, Array]:
    """(12, stations) arrays from a table that has twelve rows for each station in turn."""
    return {column: normals[column].to_numpy(float).reshape(-1, 12).T for column in MEAN_VALUES}
