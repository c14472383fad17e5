"""Monthly models made ready to estimate radiation at the stations, and tried on those that measure it."""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, replace

import numpy as np

from gis.geometry.sphere import Places
from irradiance.atmosphere.state import Quantity
from irradiance.mapping.weather import Weather
from irradiance.models.catalogue import Model, models
from irradiance.models.monthly import MonthlyWeather
from irradiance.models.monthly_fit import fit_coefficients
from irradiance.ranking.on_months import FEWEST_STATIONS
from stations.completion.climate import Climate
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError

_FOLDS = 5
_DIMMEST_KWH_M2_DAY = 0.3  # of extraterrestrial radiation: below it, a month's clearness is mostly twilight


@dataclass(frozen=True)
class Estimator:
    """A monthly model with its coefficients. The arrays are (12, stations), in kWh/m²/day, NaN without the inputs."""

    model: Model
    coefficients: tuple[float, ...]
    fitted: bool
    source: str  # "sunshine" or "temperature"
    ghi: Array
    held_out_ghi: Array  # from coefficients that did not see the station


def prepare_estimators(
    climate: Climate, weather: Weather, *, fit: bool, coefficients: Mapping[str, Sequence[float]]
) -> dict[str, Estimator]:
    """The monthly models that the network has inputs for, those on sunshine first."""
    inputs = weather_at_stations(climate, weather)
    estimators = []
    for model in models("monthly"):
        estimator = _published(model, tuple(coefficients.get(model.name, model.coefficients)), climate, inputs)
        if np.isfinite(estimator.ghi).any():
            fixed = not fit or model.name in coefficients or not model.coefficients
            estimators.append(estimator if fixed else _fitted_if_better(estimator, climate, inputs))
    return {each.model.name: each for each in sorted(estimators, key=lambda each: each.source)}


def weather_at_stations(climate: Climate, weather: Weather) -> MonthlyWeather:
    """Their own records. Temperature and humidity, which only adjust an estimate, may come from neighbours."""
    own = climate.own_weather

    def filled(values: Quantity, interpolated: Callable[[Places], Array]) -> Array:
        values = np.array(values)
        if (lacking := np.isnan(values).any(axis=0)).any():
            known = values[:, lacking]
            values[:, lacking] = np.where(np.isnan(known), interpolated(climate.places[lacking]), known)
        return values

    return replace(
        own, temp_air_c=filled(own.temp_air_c, weather.temp_air_c), rh_pct=filled(own.rh_pct, weather.rh_pct)
    )


def _published(model: Model, coefficients: tuple[float, ...], climate: Climate, inputs: MonthlyWeather) -> Estimator:
    clearness = np.broadcast_to(model.function(inputs, *coefficients), (12, len(climate.names)))
    if np.any((clearness < 0) | (clearness > 1)):
        raise InputError(
            "The monthly model {name!r} gave a clearness outside 0 to 1. It must return H/H0.", name=model.name
        )
    ghi = np.where(clearness > 0, clearness, np.nan) * climate.extraterrestrial_kwh_m2_day
    without_sunshine = model.function(replace(inputs, sunshine_fraction=np.nan), *coefficients)
    source = "temperature" if np.isfinite(without_sunshine).any() else "sunshine"
    return Estimator(model, coefficients, False, source, ghi, ghi)


def _fitted_if_better(published: Estimator, climate: Climate, inputs: MonthlyWeather) -> Estimator:
    model, measured, top = published.model, climate.measured_kwh_m2_day, climate.extraterrestrial_kwh_m2_day
    clearness = measured / np.where(top < _DIMMEST_KWH_M2_DAY, np.nan, top)
    with_both = np.isfinite(clearness - published.ghi).any(axis=0)
    if with_both.sum() < FEWEST_STATIONS:
        return published
    fold = np.where(with_both, np.cumsum(with_both) % _FOLDS, -1)
    coefficients = fit_coefficients(model, inputs, clearness)
    ghi = top * model.function(inputs, *coefficients)
    held_out = ghi.copy()
    for number in np.unique(fold[with_both]):
        unseen = fold == number
        others = fit_coefficients(model, inputs, np.where(unseen, np.nan, clearness))
        held_out[:, unseen] = (top * model.function(inputs, *others))[:, unseen]
    if np.nanmean((held_out - measured) ** 2) >= np.nanmean((published.ghi - measured) ** 2):
        return published
    return replace(published, coefficients=coefficients, fitted=True, ghi=ghi, held_out_ghi=held_out)
