"""All-sky radiation as a model's value times an index: the stations' radiation over that model's, interpolated.

A background gives the index's prior, and the kriging then carries the stations' departures from it. The twelve
logarithms are then shifted so that their mean is that of the year's energy, and the seasons cannot move the level.
"""

from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np

from gis.geometry.sphere import Places
from gis.interpolation.seasonal import SeasonalField, SeasonalGuide, band_variances, fill_months
from irradiance.background.background import Background
from irradiance.mapping.background_errors import expected_errors
from irradiance.mapping.model_inputs import ModelInputs, ModelsAtPlaces, extraterrestrial_kwh_m2_day
from irradiance.mapping.station_radiation import SAYS_NOTHING, Radiation
from irradiance.mapping.uncertainty import TYPICAL_SITE_ERRORS, StationsAlone, WithBackground
from irradiance.mapping.weather import SKY_REACH_KM
from irradiance.models.catalogue import DEFAULT_MODEL, Model, get_model
from sunzone_base.arrays import Array, yearly_mean
from sunzone_base.messages import InputError, Phrase, joined, phrase
from sunzone_base.months import MONTHS

_TYPICAL_SPREAD = 0.04
_DIMMEST_KWH_M2_DAY = 0.1  # of extraterrestrial radiation: in a dimmer month a station records twilight
_TWILIGHT_KWH_M2_DAY = 0.05  # added to both sides of a background's index, which so stays smooth into the polar night
_INDEX_RANGE = (0.05, 3.0)


class Trust(NamedTuple):
    """How far the stations left the background trusted, each from 0 to 1."""

    level: float  # its weight in the mean over the stations' places
    pattern: float  # the share of its differences from place to place that is kept
    seasons: float  # the same for its annual wave


@dataclass(frozen=True)
class ModelIndex:
    """One model's index. `kriged` is smooth and costly, and `ghi` is cheap, so a grid can treat them apart."""

    field: SeasonalField
    clarity_slope: float = 0.0
    mean_clarity: float = 0.0  # at the stations

    def kriged(self, places: Places) -> Array:
        if not self.clarity_slope:
            return self.field.at(places)
        return self.field.at(places) - self.clarity_slope * (_log_year_above_air(places) + self.mean_clarity)

    def ghi(self, kriged: Array, modelled: Array, background: Array | None) -> Array:
        """All-sky radiation from arrays with the month first, without the background's fine detail."""
        if background is None:
            return modelled * np.exp(kriged)
        logs = np.tensordot(self.field.slope_matrix.astype(kriged.dtype), _background_index(background, modelled), 1)
        logs += kriged
        ghi, year = modelled * np.exp(logs), yearly_mean(modelled)
        ghi *= np.exp(logs.mean(axis=0)) * year ** (1 + self.clarity_slope) / yearly_mean(ghi)
        return ghi


@dataclass(frozen=True)
class ClearSkyIndex:
    """The weights are fitted once, on the default model, and serve every model.

    So a zone's map depends on its own model alone, and two models meet at a border with the same stations behind both.
    """

    models: ModelsAtPlaces  # at all stations
    used: Array  # which stations have radiation
    ghi_kwh_m2_day: Array  # of those
    observing: Array  # which of those have radiation other than through a monthly model
    field: SeasonalField
    errors: StationsAlone | WithBackground
    background: Background | None = None
    background_kwh_m2_day: Array | None = None  # at the used stations

    @classmethod
    def fit(cls, models: ModelsAtPlaces, radiation: Radiation) -> Self:
        """From the stations alone."""
        used, ghi, observing = _usable(models.places, radiation)
        shared_error, own_variance = (errors[..., used] for errors in radiation.station_errors())
        # Only differences in trust weigh the stations. What even the best of them lacks goes into the uncertainty.
        least = own_variance.min(axis=1, keepdims=True)
        stations, clear = models.places[used], models.kwh_m2_day(get_model(DEFAULT_MODEL))[:, used]
        field = SeasonalField.fit(stations, _log_index(ghi, clear), _TYPICAL_SPREAD, own_variance - least)
        return cls(models, used, ghi, observing, field, StationsAlone(field, shared_error, float(least[0, 0]) / 12))

    @classmethod
    def fit_on(cls, background: Background, at_stations: Array, models: ModelsAtPlaces, radiation: Radiation) -> Self:
        """From a background, whose GHI at the stations is given, and the stations' departures from it."""
        used, ghi, observing = _usable(models.places, radiation)
        stations, clear = models.places[used], models.kwh_m2_day(get_model(DEFAULT_MODEL))[:, used]
        own_variance, prior = radiation.station_errors()[1][:, used], _background_index(at_stations[:, used], clear)
        level, pattern, slopes = expected_errors(background.ghi, stations).mean(axis=-1)
        variances = band_variances(np.column_stack([level, pattern, TYPICAL_SITE_ERRORS]))
        # A background cancels the model's own pattern, though it may be too coarse to know the thin, clean air of a
        # summit or an inner valley. Where the stations show that pattern, it is given back.
        clarity = _clarity(stations, clear)
        guide = SeasonalGuide(prior, clarity - clarity.mean(), slopes, variances, radiation.shared_noise()[..., used])
        index, gaps = _station_index(stations, ghi, clear, prior), np.isnan(ghi).mean(axis=0)
        field = SeasonalField.fit(stations, index, _TYPICAL_SPREAD, own_variance, guide, gaps=gaps)
        measuring = (radiation.source[:, used] == "measured").any(axis=0)
        errors = WithBackground(field, background.ghi, own_variance[0] < SAYS_NOTHING / 2, measuring)
        return cls(models, used, ghi, observing, field, errors, background, at_stations[:, used])

    @property
    def model_inputs(self) -> ModelInputs:
        return self.models.inputs

    @property
    def stations(self) -> Places:
        return self.field.stations

    @property
    def telling(self) -> Array:
        """Which of those stations bear on the yearly level."""
        return self.errors.telling if isinstance(self.errors, WithBackground) else np.ones(len(self.stations), bool)

    @property
    def observed(self) -> bool:
        """Whether any station's radiation is known other than through a monthly model."""
        return bool(self.observing.any())

    def observed_weight(self, places: Places) -> Array:
        """How far GHI rests on observed radiation: 1 near such stations or under a user's satellite grid, else 0."""
        near = self.field.nearness(places, SKY_REACH_KM, self.observing)
        if self.background is None:
            return near
        ghi = self.background.ghi
        seen = [origin.kind in ("satellite", "unknown") for origin in ghi.origins]
        return near + (1 - near) * ghi.shares(places)[seen].sum(axis=0) if any(seen) else near

    @property
    def detail_power(self) -> float:
        """A background's fine detail is trusted as far as its pattern is."""
        return self.field.bands[0].kernel.slope

    @property
    def trust(self) -> Trust:
        year, wave, _ = self.field.bands
        return Trust(float(np.clip(1 - year.share_of_stations, 0, 1)), year.kernel.slope, wave.kernel.slope)

    def of(self, model: Model) -> ModelIndex:
        modelled, ghi = self.models.kwh_m2_day(model)[:, self.used], self.ghi_kwh_m2_day
        if self.background_kwh_m2_day is None:
            return ModelIndex(self.field.with_values(_log_index(ghi, modelled)))
        prior, clarity = _background_index(self.background_kwh_m2_day, modelled), _clarity(self.stations, modelled)
        slope = self.field.bands[0].kernel.covariate_slope if model.kind == "clear_sky" else 0.0
        index = _station_index(self.stations, ghi, modelled, prior) - slope * (clarity - clarity.mean())
        return ModelIndex(self.field.with_values(index, prior), slope, float(clarity.mean()))

    def left_out(self, model: Model) -> tuple[Array, Array]:
        """For all stations: the model's own radiation, and the all-sky radiation that the other stations give.

        It is for an index of the stations alone: a background would hide what the model gets wrong.
        """
        modelled = self.models.run(model, np.flatnonzero(self.used))
        both = np.full((2, 12, len(self.used)), np.nan)
        index = self.field.with_values(_log_index(self.ghi_kwh_m2_day, modelled))
        both[:, :, self.used] = modelled, modelled * np.exp(index.left_out())
        return both[0], both[1]

    def uncertainty_pct(self, places: Places) -> Array:
        """One standard deviation of yearly radiation."""
        return 100 * np.sqrt(self.errors.variance(places))

    def error_covariance(self, places: Places) -> Array:
        """Of the relative error of yearly radiation, as it bears on the means of areas."""
        return self.errors.covariance(places)


def _log_index(ghi: Array, modelled: Array) -> Array:
    return np.log(np.clip(ghi / np.maximum(modelled, 1e-9), *_INDEX_RANGE))


def _station_index(stations: Places, ghi: Array, modelled: Array, prior: Array) -> Array:
    logs = fill_months(stations, _log_index(ghi, modelled), prior)
    return logs - logs.mean(axis=0) + np.log(yearly_mean(modelled * np.exp(logs)) / yearly_mean(modelled))


def _background_index(background: Array, modelled: Array) -> Array:
    year = yearly_mean(background) / yearly_mean(modelled)
    logs = np.log((background + _TWILIGHT_KWH_M2_DAY) / (modelled * year + _TWILIGHT_KWH_M2_DAY))
    logs += np.log(year) - logs.mean(axis=0)
    return logs


def _clarity(places: Places, modelled: Array) -> Array:
    """The logarithm of the share of the year's extraterrestrial radiation that a model lets through."""
    return np.log(yearly_mean(modelled)) - _log_year_above_air(places)


def _log_year_above_air(places: Places) -> Array:
    return np.log(yearly_mean(extraterrestrial_kwh_m2_day(places)))


def _usable(stations: Places, radiation: Radiation) -> tuple[Array, Array, Array]:
    """Which stations have radiation in a month with daylight; that radiation; and which of them observe it."""
    ghi = np.where(extraterrestrial_kwh_m2_day(stations) > _DIMMEST_KWH_M2_DAY, radiation.ghi_kwh_m2_day, np.nan)
    used: Array = np.any(np.isfinite(ghi), axis=0)
    observed = (radiation.source == "measured") | (radiation.source == "satellite")
    return used, ghi[:, used], observed[:, used].any(axis=0)


def missing_months(stations: Places, radiation: Radiation) -> list[Phrase]:
    """The months with daylight in which no station has radiation."""
    lit = extraterrestrial_kwh_m2_day(stations) > _DIMMEST_KWH_M2_DAY
    known = (lit & np.isfinite(radiation.ghi_kwh_m2_day)).any(axis=1)
    return [MONTHS[month] for month in np.flatnonzero(lit.any(axis=1) & ~known)]


def require_every_month(stations: Places, radiation: Radiation) -> None:
    if missing := missing_months(stations, radiation):
        some = np.isfinite(radiation.ghi_kwh_m2_day).any()
        raise InputError(
            "No station has radiation, sunshine, or both maximum and minimum temperature {when}. An atlas needs one "
            "of these in every month, or a background of your own: --background power, or --background FILE. Yearly "
            "means are enough for `sunzone zones` only. `sunzone check` shows what was read.",
            when=phrase("for {months}", months=joined(missing, ", ")) if some else phrase("for any month"),
        )
