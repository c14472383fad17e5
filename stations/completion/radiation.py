"""Radiation for the stations and months that lack it, labelled by its source and with its likely error."""

from collections.abc import Iterable

import numpy as np
import pandas as pd

from gis.interpolation.seasonal import BAND_VARIANCES, SeasonalField, fill_months
from irradiance.atmosphere import sun
from irradiance.mapping.station_radiation import ERRORS, Radiation
from irradiance.models.catalogue import get_model
from irradiance.models.monthly import MonthlyWeather
from stations.completion.climate import Climate
from stations.completion.estimators import Estimator
from sunzone_base.arrays import Array, yearly_mean

_DIMMEST_KWH_M2_DAY = 0.05
_FEWEST_MONTHS_FOR_A_YEAR = 6


def complete(climate: Climate, preferences: Iterable[tuple[Estimator, Array]]) -> Radiation:
    """Fill the gaps with each estimator in turn, at the stations of its mask."""
    ghi = climate.monthly["ghi_kwh_m2_day"]
    source = np.where(np.isfinite(ghi), climate.radiation_origin, "none")
    shared, own = np.zeros((2, *ghi.shape))
    for name, errors in ERRORS.items():
        shared[source == name], own[source == name] = errors
    radiation = Radiation(ghi, source, shared, own[:, None] ** 2 * BAND_VARIANCES)
    for estimator, stations in preferences:
        gaps = np.isnan(radiation.ghi_kwh_m2_day) & np.isfinite(estimator.ghi) & stations
        if gaps.any():
            factor, shared_error, own_variance = _correction(climate, estimator, radiation)
            radiation = Radiation(
                np.where(gaps, estimator.ghi * factor, radiation.ghi_kwh_m2_day),
                np.where(gaps, estimator.source, radiation.source),
                np.where(gaps, shared_error, radiation.shared_error),
                np.where(gaps[:, None], own_variance, radiation.own_variance),
            )
    return radiation


def _correction(climate: Climate, estimator: Estimator, known: Radiation) -> tuple[Array, Array, Array]:
    """How far the estimator is off where radiation is better known, carried to the others; and the errors left."""
    shared_error, own_error = ERRORS[estimator.source]
    # The published coefficients come from lowlands. Thin air, snow and high horizons all escape them.
    highland = np.hypot(1, climate.places.elevation_m / 1000)
    typical_variance = (own_error * highland) ** 2 * BAND_VARIANCES
    better = np.isin(known.source, list(ERRORS)[: list(ERRORS).index(estimator.source)])
    usable = better & (np.minimum(known.ghi_kwh_m2_day, estimator.ghi) > _DIMMEST_KWH_M2_DAY)
    if not usable.any():
        return np.ones(1), shared_error * highland, typical_variance
    misses = np.log(np.divide(known.ghi_kwh_m2_day, estimator.ghi, out=np.full(usable.shape, np.nan), where=usable))
    references = np.flatnonzero(usable.any(axis=0))
    field = SeasonalField.fit(climate.places[references], misses[:, references], own_error)
    # One pyranometer's bias is as likely as the model's, so few references move the estimate only part of the way.
    years = usable.sum() / 12
    trust = years / (years + (own_error / shared_error) ** 2)
    correction = trust * field.at(climate.places)
    # A station's own measured months tell its level better than its neighbours do.
    correction += np.nansum(misses - correction, axis=0) / (usable.sum(axis=0) + 1)
    inherited = known.shared_error[usable].mean()
    # What is not taken of the references' verdict stays as doubt.
    unsettled = (1 - trust) * np.nanmean(misses)
    left = np.sqrt((1 - trust) * (shared_error * highland) ** 2 + inherited**2 + unsettled**2)
    variance = trust * field.band_variances(climate.places) + (1 - trust) * typical_variance
    if estimator.source == "temperature":
        # It may fit a few references well and still know little of the sky: held out, trusting it more lost to IDW.
        variance = np.maximum(variance, typical_variance)
    return np.exp(correction), left, variance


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
        coastal=climate.own_weather.coastal,
    )
    top = yearly_mean(climate.extraterrestrial_kwh_m2_day)
    sources = {"sunshine": get_model("angstrom_prescott"), "temperature": get_model("hargreaves_samani")}
    return [(top * model.function(weather, *model.coefficients), source) for source, model in sources.items()]
