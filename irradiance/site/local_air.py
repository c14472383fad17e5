"""The atmosphere of one place, by month or on given days."""

from dataclasses import dataclass
from typing import Self

import numpy as np

from gis.relief.elevation import Elevation
from irradiance.atmosphere.climatology import AtmosphereSettings, Climatology, on_days
from irradiance.atmosphere.state import Atmosphere
from irradiance.site.request import AtlasPoint, SiteRequest
from sunzone_base.arrays import Array


@dataclass(frozen=True)
class LocalAir:
    """What the request gives comes first, then the atlas, then the climatologies. Weather is NaN where unknown."""

    request: SiteRequest
    climatology: Climatology
    elevation_m: Array
    temp_air_c: Array
    rh_pct: Array

    @classmethod
    def of(cls, request: SiteRequest, atlas: AtlasPoint | None = None) -> Self:
        given = request.model_dump(include=set(AtmosphereSettings.model_fields), exclude_unset=True)
        if given.keys() & {"linke_turbidity", "aod550"}:
            given = {"linke_turbidity": None, "aod550": None} | given
        settings = AtmosphereSettings(**(atlas.atmosphere if atlas else {}) | given)
        climatology = Climatology.load(settings, (request.longitude, request.latitude) * 2)
        position = np.array([request.longitude]), np.array([request.latitude])
        elevation_m = Elevation().at(*position) if request.elevation_m is None else np.array([request.elevation_m])
        weather = (
            np.full(
                12, getattr(atlas, name, np.nan) if getattr(request, name) is None else getattr(request, name), float
            )
            for name in ("temp_air_c", "rh_pct")
        )
        return cls(request, climatology, elevation_m, *weather)

    @property
    def months(self) -> Atmosphere:
        position = np.array([self.request.longitude]), np.array([self.request.latitude]), self.elevation_m
        return self.climatology.monthly(*position, self.temp_air_c[:, None], self.rh_pct[:, None])

    def on(self, day_of_year: Array) -> Atmosphere:
        temp_air_c, rh_pct = on_days(self.temp_air_c, day_of_year), on_days(self.rh_pct, day_of_year)
        place = Atmosphere(self.request.latitude, self.elevation_m, day_of_year, temp_air_c=temp_air_c, rh_pct=rh_pct)
        return self.climatology.daily(self.request.longitude, place)
