"""What the radiation models need at any place, and what they give there."""

from dataclasses import dataclass, field
from operator import itemgetter

import numpy as np

from gis.geometry.sphere import Places
from irradiance.atmosphere import sun
from irradiance.atmosphere.climatology import Climatology
from irradiance.atmosphere.state import Atmosphere
from irradiance.mapping.weather import Weather
from irradiance.models.catalogue import Model
from irradiance.models.clear_days import clear_days
from sunzone_base.arrays import Array
from sunzone_base.lazy import cached_property

_MOST_CLEARNESS = 0.9
_PLACES_AT_ONCE = 256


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


@dataclass(frozen=True)
class ModelsAtPlaces:
    """The models' radiation at one set of places, such as the stations. Each model is run once."""

    inputs: ModelInputs
    places: Places
    _runs: dict[Model, Array] = field(default_factory=dict)

    def kwh_m2_day(self, model: Model) -> Array:
        if model not in self._runs:
            self._runs[model] = self.run(model, np.arange(len(self.places)))
        return self._runs[model]

    def run(self, model: Model, which: Array) -> Array:
        """At the places with these numbers, without keeping the result."""
        batches = np.array_split(which, 1 + len(which) // _PLACES_AT_ONCE)
        here = ((self.places[each], self._atmosphere.map(itemgetter(np.s_[:, each]))) for each in batches)
        return np.hstack([self.inputs.model_kwh_m2_day(model, *each) for each in here])

    @cached_property
    def _atmosphere(self) -> Atmosphere:
        return self.inputs.atmosphere(self.places)


def extraterrestrial_kwh_m2_day(places: Places) -> Array:
    return sun.extraterrestrial_kwh_m2_day(places.latitude_deg, sun.KLEIN_DAYS[:, None])


def ceiling_kwh_m2_day(latitude_deg: Array) -> Array:
    """More than any month on Earth receives, the polar plateau included."""
    days = sun.KLEIN_DAYS.reshape(12, *[1] * np.ndim(latitude_deg))
    return _MOST_CLEARNESS * sun.extraterrestrial_kwh_m2_day(latitude_deg, days)
