"""The relative error of the map's yearly GHI: at a place, and as it goes together from place to place."""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree

from gis.geometry.sphere import Places
from gis.interpolation.seasonal import SeasonalField
from irradiance.background.background import Component
from irradiance.mapping.background_errors import expected_errors
from sunzone_base.arrays import Array

# Dirt, shade and ageing all lower a reading, so a network whose sensors scatter is biased as a whole too.
_SHARED_PART_OF_SCATTER = 0.5
_ESTIMATE_ERROR_LENGTH_KM = 200.0  # over which an estimate's local error is taken to persist
# Stations that all share one climate cannot show that the next one differs, so kriging alone is too sure far from them.
_UNSEEN_CLIMATE_ERROR = 0.10
_UNSEEN_CLIMATE_KM = 300.0
# Snow, horizons and clouds below the summits escape backgrounds and estimates alike: per km of a place's elevation, and
# per km of the standard deviation of the stations', which tells mountains from a plateau.
_HIGHLAND_ERROR, _RELIEF_ERROR = 0.04, 0.05
TYPICAL_SITE_ERRORS = (0.025, 0.015, 0.015)  # of a pyranometer and its surroundings, by band


@dataclass(frozen=True)
class StationsAlone:
    """The kriging passes through the best stations, so their own and their shared errors are added to its own."""

    field: SeasonalField
    shared_error: Array
    least_own_variance: float

    def variance(self, places: Places) -> Array:
        assumed = self.least_own_variance + self._shared_error(places) ** 2 + self._unseen_climate(places) ** 2
        return self.field.variance_of_mean(places) * self._few_stations_factor + assumed

    def covariance(self, places: Places) -> Array:
        shared, distance_km = self._shared_error(places), _distance_km(self.field, places)
        estimates = self.least_own_variance * np.exp(-distance_km / _ESTIMATE_ERROR_LENGTH_KM)
        kriging = self.field.covariance_of_mean(places) * self._few_stations_factor
        return kriging + estimates + _regional(self._unseen_climate(places), distance_km) + np.outer(shared, shared)

    @property
    def _few_stations_factor(self) -> float:
        """The kernel is itself estimated, which widens the error as Student's t does."""
        return 1 + 3 / len(self.shared_error)

    def _shared_error(self, places: Places) -> Array:
        carried = self.field.carried_in_mean(self.shared_error, places)
        of_sources = np.clip(carried, self.shared_error.min(), self.shared_error.max())
        return np.hypot(of_sources, _SHARED_PART_OF_SCATTER * self.field.site_error_of_mean)

    def _unseen_climate(self, places: Places) -> Array:
        return _UNSEEN_CLIMATE_ERROR * _remoteness(self.field.stations, places)


@dataclass(frozen=True)
class WithBackground:
    """The kriging has weighed the errors of the stations and of the background, so its own is most of the whole."""

    field: SeasonalField
    background: Component
    telling: Array  # which stations say something of the yearly level
    measuring: Array

    def variance(self, places: Places) -> Array:
        kriging = self.field.variance_of_mean(places)
        # Estimates may agree closely with one another, but only pyranometers can show how little sites differ.
        site = max(TYPICAL_SITE_ERRORS[0] ** 2 - self.field.site_error_of_mean**2, 0) * (not self.measuring.any())
        return kriging + site + self._unchecked(places, kriging) ** 2 + self._shared_error**2

    def covariance(self, places: Places) -> Array:
        unchecked = self._unchecked(places, self.field.variance_of_mean(places))
        regional = _regional(unchecked, _distance_km(self.field, places))
        return self.field.covariance_of_mean(places) + regional + self._shared_error**2

    @property
    def _shared_error(self) -> float:
        return _SHARED_PART_OF_SCATTER * self.field.site_error_of_mean

    def _unchecked(self, places: Places, kriging_variance: Array) -> Array:
        """However well it suits the stations, a background has its usual error far from them; more in highlands."""
        level, pattern, _ = expected_errors(self.background, places)[:, 0]
        lacking = np.maximum(level**2 + pattern**2 - kriging_variance, 0)
        far = _remoteness(self.field.stations[self.telling], places)
        unmeasured = _remoteness(self.field.stations[self.measuring], places)
        relief_m = self.field.stations.elevation_m.std()
        highland = np.hypot(_HIGHLAND_ERROR * places.elevation_m, _RELIEF_ERROR * relief_m) / 1000
        return np.sqrt(lacking * far**2 + (highland * unmeasured) ** 2)


def _remoteness(stations: Places, places: Places) -> Array:
    """From 0 at a station to 1 beyond about 500 km."""
    if not len(stations):
        return np.ones(len(places))
    nearest_km, _ = KDTree(stations.xyz_km).query(places.xyz_km, k=4)
    # A soft minimum, which leaves no crease midway between two stations.
    distance_km = np.sum((nearest_km + 1) ** -8.0, axis=1) ** (-1 / 8)
    return -np.expm1(-((distance_km / _UNSEEN_CLIMATE_KM) ** 2))


def _distance_km(field: SeasonalField, places: Places) -> Array:
    return field.bands[0].network.pairs(places, places).distance_km


def _regional(error: Array, distance_km: Array) -> Array:
    return np.outer(error, error) * np.exp(-distance_km / _UNSEEN_CLIMATE_KM)
