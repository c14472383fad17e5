"""All-sky radiation as a model's value times an index, interpolated from the stations' radiation over that model's."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.spatial import KDTree

from gis.geometry.sphere import Places
from gis.interpolation.seasonal import SeasonalField
from irradiance.atmosphere.state import Atmosphere
from irradiance.mapping.model_inputs import ModelInputs, extraterrestrial_kwh_m2_day
from irradiance.mapping.station_radiation import Radiation
from irradiance.models.catalogue import DEFAULT_MODEL, Model, get_model
from sunzone_base.arrays import DAYS_IN_MONTH, Array
from sunzone_base.messages import InputError, joined, phrase
from sunzone_base.months import MONTHS

_TYPICAL_SPREAD = 0.04
_DIMMEST_KWH_M2_DAY = 0.1  # of extraterrestrial radiation: in a dimmer month a station records twilight
_INDEX_RANGE = (0.05, 3.0)

# Dirt, shade and ageing all lower a reading, so a network whose sensors scatter is biased as a whole too.
_SHARED_PART_OF_SCATTER = 0.5
_ESTIMATE_ERROR_LENGTH_KM = 200.0  # over which an estimate's local error is taken to persist
# Stations that all share one climate cannot show that the next one differs, so kriging alone is too sure far from them.
_UNSEEN_CLIMATE_ERROR = 0.10
_UNSEEN_CLIMATE_KM = 300.0


@dataclass(frozen=True)
class ClearSkyIndex:
    """The logarithm of the index, kriged. The weights are fitted once, on the default model, and serve every model.

    So a zone's map depends on its own model alone, and two models meet at a border with the same stations behind both.
    """

    model_inputs: ModelInputs
    used: Array  # which stations have radiation
    ghi_kwh_m2_day: Array
    atmosphere: Atmosphere
    field: SeasonalField
    shared_error: Array
    least_own_variance: float
    observed: bool  # whether any radiation is known other than through a monthly model

    @classmethod
    def fit(cls, model_inputs: ModelInputs, stations: Places, radiation: Radiation) -> Self:
        lit = extraterrestrial_kwh_m2_day(stations) > _DIMMEST_KWH_M2_DAY
        ghi = np.where(lit, radiation.ghi_kwh_m2_day, np.nan)
        _require_every_month(ghi, lit)
        used: Array = np.any(np.isfinite(ghi), axis=0)
        stations, ghi = stations[used], ghi[:, used]
        shared_error, own_variance = (errors[..., used] for errors in radiation.station_errors())
        # Only differences in trust weigh the stations. What even the best of them lacks goes into the uncertainty.
        least = own_variance.min(axis=1, keepdims=True)
        atmosphere = model_inputs.atmosphere(stations)
        clear = model_inputs.model_kwh_m2_day(get_model(DEFAULT_MODEL), stations, atmosphere)
        field = SeasonalField.fit(stations, _log_index(ghi, clear), _TYPICAL_SPREAD, own_variance - least)
        observed = bool(np.isin(radiation.source, ["measured", "satellite"]).any())
        return cls(model_inputs, used, ghi, atmosphere, field, shared_error, float(least[0, 0]) / 12, observed)

    def of(self, model: Model) -> SeasonalField:
        return self._of(self.model_inputs.model_kwh_m2_day(model, self.field.stations, self.atmosphere))

    def left_out(self, model: Model) -> tuple[Array, Array]:
        """For all stations: the model's own radiation, and the all-sky radiation that the other stations give."""
        modelled = self.model_inputs.model_kwh_m2_day(model, self.field.stations, self.atmosphere)
        both = np.full((2, 12, len(self.used)), np.nan)
        both[:, :, self.used] = modelled, modelled * np.exp(self._of(modelled).left_out())
        return both[0], both[1]

    def uncertainty_pct(self, places: Places, ghi_kwh_m2_day: Array) -> Array:
        """One standard deviation of yearly radiation."""
        totals = ghi_kwh_m2_day * DAYS_IN_MONTH[:, None]
        kriging = self.field.variance_of_sum(places, totals / totals.sum(axis=0)) * self._few_stations_factor
        assumed = self.least_own_variance + self._shared_error(places) ** 2 + self._unseen_climate(places) ** 2
        return 100 * np.sqrt(kriging + assumed)

    def error_covariance(self, places: Places) -> Array:
        """Of the relative error of yearly radiation, as it bears on the means of areas."""
        shared, unseen = self._shared_error(places), self._unseen_climate(places)
        distance_km = self.field.bands[0].network.pairs(places, places).distance_km
        estimates = self.least_own_variance * np.exp(-distance_km / _ESTIMATE_ERROR_LENGTH_KM)
        climates = np.outer(unseen, unseen) * np.exp(-distance_km / _UNSEEN_CLIMATE_KM)
        kriging = self.field.covariance_of_mean(places) * self._few_stations_factor
        return kriging + estimates + climates + np.outer(shared, shared)

    @property
    def _few_stations_factor(self) -> float:
        """The kernel is itself estimated, which widens the error as Student's t does."""
        return 1 + 3 / len(self.shared_error)

    def _shared_error(self, places: Places) -> Array:
        carried = self.field.carried_in_mean(self.shared_error, places)
        of_sources = np.clip(carried, self.shared_error.min(), self.shared_error.max())
        return np.hypot(of_sources, _SHARED_PART_OF_SCATTER * self.field.site_error_of_mean)

    def _unseen_climate(self, places: Places) -> Array:
        nearest_km, _ = KDTree(self.field.stations.xyz_km).query(places.xyz_km, k=4)
        # A soft minimum, which leaves no crease midway between two stations.
        distance_km = np.sum((nearest_km + 1) ** -8.0, axis=1) ** (-1 / 8)
        return -_UNSEEN_CLIMATE_ERROR * np.expm1(-((distance_km / _UNSEEN_CLIMATE_KM) ** 2))

    def _of(self, modelled: Array) -> SeasonalField:
        return self.field.with_values(_log_index(self.ghi_kwh_m2_day, modelled))


def _log_index(ghi: Array, modelled: Array) -> Array:
    return np.log(np.clip(ghi / np.maximum(modelled, 1e-9), *_INDEX_RANGE))


def _require_every_month(ghi: Array, lit: Array) -> None:
    missing = [MONTHS[month] for month in np.flatnonzero(lit.any(axis=1) & np.isnan(ghi).all(axis=1))]
    if missing:
        when = phrase("for any month") if np.isnan(ghi).all() else phrase("for {months}", months=joined(missing, ", "))
        raise InputError(
            "No station has radiation, sunshine, or both maximum and minimum temperature {when}. An atlas needs one "
            "of these in every month; yearly means are enough for `sunzone zones` only. `sunzone check` shows what "
            "was read.",
            when=when,
        )
