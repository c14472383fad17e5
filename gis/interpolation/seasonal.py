"""Twelve monthly values interpolated together.

A station's year is split into its mean, its annual wave and the rest. Each band has a kernel of its own, since a
sensor's bias sits in the mean, and winter fog or a monsoon in the wave. The mean's band also gives the year's error.
"""

from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from scipy.cluster.hierarchy import fcluster, linkage
from scipy.spatial import KDTree

from gis.geometry.sphere import Places
from gis.interpolation.kriging import Kriging, Network
from sunzone_base.arrays import Array

_MOST_STATIONS = 800  # kriging costs the cube of this; larger networks are merged with their nearest neighbours
_KM_PER_METRE_OF_RISE = 0.1  # when merging, 100 m of elevation sets two stations as far apart as 10 km

_ANGLES = 2 * np.pi * np.arange(12) / 12
_WAVES = np.array([wave(k * _ANGLES) for k in range(1, 6) for wave in (np.cos, np.sin)])
_BASIS = np.vstack([np.ones(12), np.sqrt(2) * _WAVES, np.cos(6 * _ANGLES)]) / np.sqrt(12)
_BANDS = (slice(0, 1), slice(1, 3), slice(3, 12))

BAND_VARIANCES = np.array([12.0, 1.0, 0.1])[:, None]
"""What a yearly error of variance 1 typically brings to each band."""


@dataclass(frozen=True)
class SeasonalField:
    """A smooth field through (12, stations) values, which may have gaps."""

    stations: Places
    bands: tuple[Kriging, ...]
    group: Array  # the merged station that each station belongs to
    share: Array  # and its weight there

    @classmethod
    def fit(cls, stations: Places, monthly: Array, typical_spread: float, noise: Array | None = None) -> Self:
        """Fit stations that each have at least one month. `noise` holds their (band, station) error variances."""
        noise = np.zeros((len(_BANDS), len(stations))) if noise is None else noise
        noise = noise + BAND_VARIANCES * (typical_spread * np.isnan(monthly).mean(axis=0)) ** 2
        group = _merge_groups(stations)
        trust = 1 / (noise[0] + typical_spread**2)
        field = cls(stations, (), group, trust / np.bincount(group, trust)[group])
        network = Network(field._merged_places())
        harmonics, noise = field._harmonics(monthly), field._merged(noise * field.share)
        spreads = typical_spread * np.sqrt(BAND_VARIANCES[:, 0])
        fits = (Kriging.fit(network, harmonics[rows], noise[band], spreads[band]) for band, rows in enumerate(_BANDS))
        return replace(field, bands=tuple(fits))

    def with_values(self, monthly: Array) -> Self:
        """The same weights for other values of the same stations."""
        harmonics = self._harmonics(monthly)
        bands = (band.with_values(harmonics[rows]) for band, rows in zip(self.bands, _BANDS, strict=True))
        return replace(self, bands=tuple(bands))

    def at(self, places: Places) -> Array:
        pairs = self.bands[0].network.pairs(places)
        return _BASIS.T @ np.vstack([band.predict(pairs) for band in self.bands])

    def left_out(self) -> Array:
        """Each station's months as the other stations predict them."""
        return (_BASIS.T @ np.vstack([band.left_out() for band in self.bands]))[:, self.group]

    def band_variances(self, places: Places) -> Array:
        """The (band, place) error variances, in the form that `fit` takes as noise."""
        pairs = self.bands[0].network.pairs(places)
        return np.array([band.variance(places, pairs) for band in self.bands])

    def variance_of_sum(self, places: Places, month_weights: Array) -> Array:
        """The error variance of a weighted sum of the months."""
        loads = (_BASIS @ month_weights) ** 2
        return np.sum(self.band_variances(places) * [loads[rows].sum(axis=0) for rows in _BANDS], axis=0)

    def covariance_of_mean(self, places: Places) -> Array:
        """How the errors of the twelve months' mean go together from place to place."""
        return self.bands[0].covariance(places, self.bands[0].network.pairs(places)) / 12

    @property
    def site_error_of_mean(self) -> float:
        """The standard deviation of the part of a station's mean that no neighbour shares."""
        return self.bands[0].spread * self.bands[0].kernel.site_spread / np.sqrt(12)

    def carried_in_mean(self, values: Array, places: Places) -> Array:
        """One value a station, interpolated with the weights that the stations have in the twelve months' mean."""
        band = self.bands[0].with_values(self._merged(values[None]))
        return band.predict(band.network.pairs(places))[0]

    def _harmonics(self, monthly: Array) -> Array:
        return self._merged(_BASIS @ fill_months(self.stations, monthly))

    def _merged(self, rows: Array) -> Array:
        return np.array([np.bincount(self.group, row * self.share) for row in rows])

    def _merged_places(self) -> Places:
        x, y, z, elevation_m = self._merged(np.vstack([self.stations.xyz_km.T, self.stations.elevation_m]))
        return Places(np.degrees(np.arctan2(y, x)), np.degrees(np.arctan2(z, np.hypot(x, y))), elevation_m)


def _merge_groups(stations: Places) -> Array:
    if len(stations) <= _MOST_STATIONS:
        return np.arange(len(stations))
    points = np.column_stack([stations.xyz_km, stations.elevation_m * _KM_PER_METRE_OF_RISE])
    return np.unique(fcluster(linkage(points, "ward"), _MOST_STATIONS, "maxclust"), return_inverse=True)[1]


def fill_months(stations: Places, monthly: Array) -> Array:
    """Fill gaps with the seasons of the nearest complete stations, shifted to the station's own level.

    A station without any month stays empty.
    """
    known = np.isfinite(monthly)
    whole = known.all(axis=0)
    partial = known.any(axis=0) & ~whole
    if not partial.any():
        return monthly
    if whole.any():
        nearest = list(range(1, min(4, int(whole.sum())) + 1))
        distance_km, neighbour = KDTree(stations.xyz_km[whole]).query(stations.xyz_km[partial], nearest)
        weights = 1 / (distance_km + 1) ** 2
        seasons = np.sum(monthly[:, whole][:, neighbour] * weights, axis=2) / weights.sum(axis=1)
    else:
        seen = known.any(axis=1)
        seasons = np.interp(range(12), np.flatnonzero(seen), np.nanmean(monthly[seen], axis=1), period=12)[:, None]
    filled = monthly.copy()
    shifted = seasons + np.nanmean(monthly[:, partial] - seasons, axis=0)
    filled[:, partial] = np.where(known[:, partial], monthly[:, partial], shifted)
    return filled
