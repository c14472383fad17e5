"""The stations' normals as arrays."""

from dataclasses import dataclass
from functools import cached_property
from typing import Self

import numpy as np

from gis.geometry.sphere import Places
from gis.relief.coast import on_coast
from irradiance.atmosphere import sun
from irradiance.mapping.weather import Weather
from irradiance.models.monthly import MonthlyWeather
from stations.records import NORMALS_VALUES, Records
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

    @classmethod
    def of(cls, records: Records, elevation_m: Array) -> Self:
        sites = records.sites
        names = sites["station"].to_numpy(object)
        places = Places(sites["longitude"].to_numpy(float), sites["latitude"].to_numpy(float), elevation_m)
        months = records.normals.pivot(index="month", columns="station")
        monthly = {c: months[c][names].to_numpy(float) for c in (*NORMALS_VALUES, "tmean_c")}
        years = records.yearly.set_index("station").reindex(index=names, columns=NORMALS_VALUES)
        yearly = {column: years[column].to_numpy(float) for column in NORMALS_VALUES}
        return cls(names, places, sites["radiation_origin"].to_numpy(object), monthly, yearly)

    def __getitem__(self, which: Array) -> "Climate":
        return Climate(
            self.names[which],
            self.places[which],
            self.radiation_origin[which],
            {column: values[:, which] for column, values in self.monthly.items()},
            {column: values[which] for column, values in self.yearly.items()},
        )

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
            on_coast(self.places),
        )

    @cached_property
    def weather(self) -> Weather:
        """Their weather, carried to any place."""
        return Weather(self.places, self.own_weather, self.monthly["tmax_c"])
