"""Radiation for the stations and months that lack it, labelled by its source and with its likely error."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from gis.interpolation.seasonal import SeasonalField, band_variances, fill_months
from irradiance.atmosphere import sun
from irradiance.mapping.station_radiation import ERRORS, Radiation
from irradiance.mapping.weather import AIR_REACH_KM, MOST_STATIONS_IN_LESSER_FIT
from irradiance.models.catalogue import get_model
from irradiance.models.monthly import MonthlyWeather, supit_van_kappel
from stations.completion.climate import Climate
from stations.completion.estimators import Estimator
from sunzone_base.arrays import Array, yearly_mean

_DIMMEST_KWH_M2_DAY = 0.05
_FEWEST_MONTHS_FOR_A_YEAR = 6
# Between FAO-56's clear sky, which gains 2.7 % a km, and Swiss pyranometers, which with snow and horizons gain 8 %.
_GAIN_PER_KM, _GAINING_M = 0.04, (500.0, 3000.0)


def complete(climate: Climate, preferences: Iterable[tuple[Estimator, Array]]) -> Radiation:
    """Fill the gaps with each estimator in turn, at the stations of its mask."""
    radiation = Radiation.given(climate.monthly["ghi_kwh_m2_day"], climate.radiation_origin)
    corrections = {}  # they rest on better sources alone, so the zones that share an estimator share its correction
    for estimator, stations in preferences:
        gaps = np.isnan(radiation.ghi_kwh_m2_day) & np.isfinite(estimator.ghi) & stations
        if gaps.any():
            better = np.isin(radiation.source, list(ERRORS)[: list(ERRORS).index(estimator.source)])
            if (key := (estimator.model.name, better.sum())) not in corrections:
                corrections[key] = _correction(climate, estimator, radiation, better)
            factor, shared_error, own_variance = corrections[key]
            radiation = Radiation(
                np.where(gaps, estimator.ghi * factor, radiation.ghi_kwh_m2_day),
                np.where(gaps, estimator.source, radiation.source),
                np.where(gaps, shared_error, radiation.shared_error),
                np.where(gaps[:, None], own_variance, radiation.own_variance),
            )
    return radiation


def levelled(climate: Climate, radiation: Radiation, background_kwh_m2_day: Array | None) -> Radiation:
    """With a background, the stations that have only temperature and cloud amount take their yearly level from it."""
    if background_kwh_m2_day is None:
        return radiation
    clearness = supit_van_kappel(np.asarray(climate.own_weather.temp_range_c), climate.monthly["cloud_pct"] / 100)
    return radiation.levelled(background_kwh_m2_day, clearness * climate.extraterrestrial_kwh_m2_day)


def _correction(climate: Climate, estimator: Estimator, known: Radiation, better: Array) -> tuple[Array, Array, Array]:
    """How far the estimator is off where radiation is `better` known, carried to the others; and the errors left."""
    errors, places = ERRORS[estimator.source], climate.places
    shared_error, own_error = errors.shared[0], errors.own[0]
    # The published coefficients come from lowlands. Thin air, snow and high horizons all escape them.
    highland, gain = np.hypot(1, places.elevation_m / 1000), _highland_gain(estimator, places.elevation_m)
    typical_variance = band_variances(errors.own)[:, None] * highland**2
    usable = better & (np.minimum(known.ghi_kwh_m2_day, estimator.ghi) > _DIMMEST_KWH_M2_DAY)
    if not usable.any():
        return gain, shared_error * highland, typical_variance
    ratios = np.divide(known.ghi_kwh_m2_day, estimator.ghi * gain, out=np.full(usable.shape, np.nan), where=usable)
    misses, references = np.log(ratios), np.flatnonzero(usable.any(axis=0))
    field = SeasonalField.fit(
        places[references], misses[:, references], own_error, most_in_fit=MOST_STATIONS_IN_LESSER_FIT
    )
    # One pyranometer's bias is as likely as the model's, so few references move the estimate only part of the way.
    years = usable.sum() / 12
    near = field.nearness(places, AIR_REACH_KM)
    trust = near * years / (years + (own_error / shared_error) ** 2)
    correction = trust * field.at(places)
    # A station's own measured months tell its level better than its neighbours do.
    correction += np.nansum(misses - correction, axis=0) / (usable.sum(axis=0) + 1)
    inherited = known.shared_error[usable].mean()
    # What is not taken of the references' verdict stays as doubt.
    unsettled = (1 - trust) * np.nanmean(misses)
    left = np.sqrt((1 - trust) * (shared_error * highland) ** 2 + near * (inherited**2 + unsettled**2))
    variance = trust * field.band_variances(places) + (1 - trust) * typical_variance
    if estimator.source == "temperature":
        # It may fit a few references well and still know little of the sky: held out, trusting it more lost to IDW.
        variance = np.maximum(variance, typical_variance)
    return gain * np.exp(correction), left, variance


def _highland_gain(estimator: Estimator, elevation_m: Array) -> Array:
    """An hour of sunshine brings more in thin air. Fitted coefficients, and the user's, are taken as they are."""
    model = estimator.model
    published = (
        estimator.source == "sunshine" and model.status != "user" and estimator.coefficients == model.coefficients
    )
    return 1 + published * _GAIN_PER_KM * (np.clip(elevation_m, *_GAINING_M) - _GAINING_M[0]) / 1000


def yearly_means(climate: Climate, radiation: Radiation) -> pd.DataFrame:
    """One row a station, as zoning takes it, with `radiation_source`. Missing months do not tilt the year."""
    places, top = climate.places, climate.extraterrestrial_kwh_m2_day
    means = {column: _year_of(climate, climate.monthly[column]) for column in ("tmax_c", "rh_pct", "sunshine_h_day")}
    ghi = _year_of(climate, radiation.ghi_kwh_m2_day / np.where(top > 0, top, np.nan), top)
    given = climate.yearly["ghi_kwh_m2_day"]
    source = np.where(np.isfinite(ghi), radiation.station_source, "none")
    better = np.isfinite(given) & np.isin(source, ["sunshine", "temperature", "none"])
    ghi, source = np.where(better, given, ghi), np.where(better, climate.radiation_origin, source)
    for values, name in _from_yearly_weather(climate):
        gaps = np.isfinite(values) & np.isnan(ghi)
        ghi, source = np.where(gaps, values, ghi), np.where(gaps, name, source)
    return pd.DataFrame(
        {"station": climate.names, "latitude": places.latitude_deg, "longitude": places.longitude_deg}
        | {"elevation_m": places.elevation_m, "ghi_kwh_m2_day": ghi}
        | {column: np.where(np.isnan(values), climate.yearly[column], values) for column, values in means.items()}
        | {"radiation_source": source}
    )


def _year_of(climate: Climate, values: Array, scale: Array | float = 1.0) -> Array:
    enough = np.isfinite(values).sum(axis=0) >= _FEWEST_MONTHS_FOR_A_YEAR
    return yearly_mean(fill_months(climate.places, np.where(enough, values, np.nan)) * scale)


def _from_yearly_weather(climate: Climate) -> list[tuple[Array, str]]:
    """The published models on yearly means: too coarse for a map, but enough to zone by."""
    yearly, places = climate.yearly, climate.places
    day_h = yearly_mean(sun.day_length_h(places.latitude_deg, sun.KLEIN_DAYS[:, None]))
    weather = MonthlyWeather(
        sunshine_fraction=yearly["sunshine_h_day"] / day_h,
        temp_range_c=yearly["tmax_c"] - yearly["tmin_c"],
        elevation_m=places.elevation_m,
        coastal=climate.coastal,
    )
    top = yearly_mean(climate.extraterrestrial_kwh_m2_day)
    sources = {"sunshine": get_model("angstrom_prescott"), "temperature": get_model("hargreaves_samani")}
    return [(top * model.function(weather, *model.coefficients), source) for source, model in sources.items()]
