"""What the radiation models need at any place, and what they give there."""

from dataclasses import dataclass

import numpy as np

from gis.geometry.sphere import Places
from irradiance.atmosphere import sun
from irradiance.atmosphere.climatology import Climatology
from irradiance.atmosphere.state import Atmosphere
from irradiance.mapping.weather import Weather
from irradiance.models.catalogue import Model
from irradiance.models.clear_days import clear_days
from sunzone_base.arrays import Array

_MOST_CLEARNESS = 0.9


@dataclass(frozen=True)
class ModelInputs:
    """The atmosphere and the weather of any place, and a model's mean daily radiation under them."""

    climatology: Climatology
    weather: Weather

    def atmosphere(self, places: Places) -> Atmosphere:
        weather = self.weather.temp_air_c(places), self.weather.rh_pct(places)
        return self.climatology.monthly(places.longitude_deg, places.latitude_deg, places.elevation_m, *weather)

    def model_kwh_m2_day(self, model: Model, places: Places, atmosphere: Atmosphere) -> Array:
        if model.kind == "clear_sky":
            return clear_days(model, atmosphere).ghi_kwh_m2_day
        return extraterrestrial_kwh_m2_day(places) * model.function(self.weather.at(places), *model.coefficients)


def extraterrestrial_kwh_m2_day(places: Places) -> Array:
    return sun.extraterrestrial_kwh_m2_day(places.latitude_deg, sun.KLEIN_DAYS[:, None])


def ceiling_kwh_m2_day(latitude_deg: Array) -> Array:
    """More than any month on Earth receives, the polar plateau included."""
    days = sun.KLEIN_DAYS.reshape(12, *[1] * np.ndim(latitude_deg))
    return _MOST_CLEARNESS * sun.extraterrestrial_kwh_m2_day(latitude_deg, days)
