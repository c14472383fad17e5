"""Climate parameters between the stations: kriging with a linear variogram, and elevation as a drift.

A linear variogram has no range to estimate, so it behaves with five stations as with five thousand, and it levels off
beyond the network instead of running away.
"""

from dataclasses import dataclass

import numpy as np
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist
from scipy.special import stdtrit

from gis.geometry.sphere import xyz_km
from sunzone_base.arrays import Array

MOST_KNOTS = 700
# In units of the usual distance between neighbouring stations.
_ROUNDING = 0.15  # takes the point off the cone that would stand on each station
_NUGGET = 0.005  # lets two stations share one position
_DRIFT_NUGGET = 0.3  # keeps one close pair of stations from deciding the slope
_SLOPE_CONFIDENCE = 0.99
_FEWEST_FOR_SLOPE = 5
_BLOCK_VALUES = 100_000


@dataclass(frozen=True)
class Fields:
    """Several interpolated parameters. None leaves the range of its station values."""

    knots_km: Array
    rounding_km: float
    coefficients: Array  # (parameters, knots)
    offsets: Array
    slopes_per_m: Array
    elevation_range_m: Array  # (2, parameters)
    value_range: Array  # (2, parameters)

    @classmethod
    def fit(cls, longitude_deg: Array, latitude_deg: Array, elevation_m: Array, values: Array) -> "Fields":
        """Fit values (stations, parameters), NaN where unknown. A parameter known nowhere stays NaN."""
        positions = xyz_km(longitude_deg, latitude_deg)
        knot_of = _knot_of_station(positions)
        knots = np.column_stack([_knot_means(knot_of, axis) for axis in positions.T])
        spacing_km = _spacing_km(knots)
        variogram = _variogram(knots, knots, _ROUNDING * spacing_km) / spacing_km
        count = values.shape[1]
        coefficients, slopes = np.zeros((count, len(knots))), np.zeros(count)
        offsets, elevations, limits = np.full(count, np.nan), np.zeros((2, count)), np.full((2, count), np.nan)
        for at, column in enumerate(values.T):
            known = np.isfinite(column)
            if not known.any():
                continue
            used, knot = np.unique(knot_of[known], return_inverse=True)
            value, height = _knot_means(knot, column[known]), _knot_means(knot, elevation_m[known])
            among = variogram[np.ix_(used, used)]
            slopes[at] = _proven_slope(among, height, value)
            solution = _solve(among, _NUGGET, (value - slopes[at] * height)[:, None])[:, 0]
            coefficients[at, used], offsets[at] = solution[:-1] / spacing_km, solution[-1]
            elevations[:, at] = elevation_m[known].min(), elevation_m[known].max()
            limits[:, at] = column[known].min(), column[known].max()
        return cls(knots, _ROUNDING * spacing_km, coefficients, offsets, slopes, elevations, limits)

    def at(self, longitude_deg: Array, latitude_deg: Array, elevation_m: Array) -> Array:
        """The parameters, on a last axis. The arguments broadcast, and more elevations cost little."""
        positions = xyz_km(longitude_deg, latitude_deg)
        flat = positions.reshape(-1, 3)
        level = np.empty((len(flat), len(self.offsets)))
        step = _BLOCK_VALUES // len(self.knots_km)
        for start in range(0, len(flat), step):
            variogram = _variogram(flat[start : start + step], self.knots_km, self.rounding_km)
            # Unlike a BLAS product, einsum rounds the same way whatever the size of the batch.
            level[start : start + step] = np.einsum("pk,ck->pc", variogram, self.coefficients)
        height = np.clip(np.asarray(elevation_m)[..., None], *self.elevation_range_m)
        level = level.reshape(*positions.shape[:-1], len(self.offsets)) + self.offsets
        return np.clip(level + self.slopes_per_m * height, *self.value_range)


def filled_elevation_m(longitude_deg: Array, latitude_deg: Array, elevation_m: Array) -> Array:
    """Elevations, with the nearest known one where a station has none."""
    known = np.isfinite(elevation_m)
    if known.all() or not known.any():
        return np.nan_to_num(elevation_m)
    positions = xyz_km(longitude_deg, latitude_deg)
    return np.where(known, elevation_m, elevation_m[known][KDTree(positions[known]).query(positions)[1]])


def _variogram(positions_km: Array, knots_km: Array, rounding_km: float) -> Array:
    squared = cdist(positions_km, knots_km, "sqeuclidean")
    squared += rounding_km**2
    return np.sqrt(squared, out=squared)


def _knot_of_station(positions_km: Array) -> Array:
    """Each station is a knot; in a large network, neighbours share one."""
    knot_of, size_km = np.arange(len(positions_km)), 1.0
    while knot_of.max() >= MOST_KNOTS:
        boxes = np.floor(positions_km / size_km).astype(np.int64) @ np.array([1, 1 << 16, 1 << 32])
        knot_of = np.unique(boxes, return_inverse=True)[1]
        size_km *= 1.15
    return knot_of


def _knot_means(knot_of: Array, values: Array) -> Array:
    return np.bincount(knot_of, values) / np.bincount(knot_of)


def _spacing_km(knots_km: Array) -> float:
    places = np.unique(knots_km.round(1), axis=0)
    if len(places) < 2:
        return 1.0
    return float(np.median(KDTree(places).query(places, k=2)[0][:, 1]))


def _solve(variogram: Array, nugget: float, values: Array) -> Array:
    """Dual ordinary kriging: for each column of values, a coefficient per knot and then the offset."""
    count = len(variogram)
    system = np.ones((count + 1, count + 1))
    system[:count, :count] = variogram - nugget * np.eye(count)
    system[count, count] = 0
    return np.linalg.solve(system, np.vstack([values, np.zeros(values.shape[1])]))


def _proven_slope(variogram: Array, elevation_m: Array, values: Array) -> float:
    """The generalised least-squares slope on elevation, shrunk to zero as it nears what chance could give."""
    if len(values) < _FEWEST_FOR_SLOPE or np.ptp(elevation_m) < 1 or np.ptp(values) == 0:
        return 0.0
    columns = np.column_stack([elevation_m, values])
    columns = columns - columns.mean(axis=0)
    (heights, mixed), (_, total) = -columns.T @ _solve(variogram, _DRIFT_NUGGET, columns)[:-1]
    explained, freedom = mixed**2 / heights, len(values) - 2
    by_chance = stdtrit(freedom, (1 + _SLOPE_CONFIDENCE) / 2) ** 2 * max(total - explained, 0) / freedom
    return float(mixed / heights * (1 - by_chance / explained)) if explained > by_chance else 0.0
