"""Gaussian-process interpolation (kriging) on distance and elevation."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from scipy.linalg import cholesky, lapack
from scipy.optimize import minimize
from scipy.spatial.distance import cdist

from gis.geometry.sphere import Places
from sunzone_base.arrays import Array

_MOST_STATIONS_IN_FIT = 250
_LEVEL_VARIANCE = 100.0  # so wide, for values of unit spread, that the stations alone set the mean level
_REGIONAL_OVER_LOCAL_LENGTH = 5.0
_SHORTEST_LENGTH_KM = 25.0
_SHORTEST_RISE_KM = 0.5
_ROUNDING_KM = 10.0  # takes the point off the exponential, which would put a spike on the map at each station


class Kernel(NamedTuple):
    """How alike two places are. Spreads are in units of the values' own standard deviation."""

    local_spread: float
    length_km: float
    rise_km: float  # the difference in elevation over which local likeness fades
    regional_spread: float
    elevation_spread: float  # of the trend with elevation, per km
    site_spread: float  # what no neighbour shares: the sensor and its surroundings

    def parts(self, pairs: "Pairs") -> tuple[Array, Array, Array]:
        """The local, regional and elevation terms of the covariance."""
        lengths = pairs.distance_km / self.length_km
        local = self.local_spread**2 * np.exp(-lengths - pairs.rise_km2 / (2 * self.rise_km**2))
        regional = self.regional_spread**2 * np.exp(-lengths / _REGIONAL_OVER_LOCAL_LENGTH)
        return local, regional, self.elevation_spread**2 * pairs.height_km2

    def covariance(self, pairs: "Pairs") -> Array:
        local, regional, elevation = self.parts(pairs)
        return local + regional + elevation + _LEVEL_VARIANCE


class Pairs(NamedTuple):
    """The geometry of every place against every station, shared by all kernels."""

    distance_km: Array
    rise_km2: Array
    height_km2: Array


@dataclass(frozen=True)
class Network:
    """The stations' positions, and the range of elevations that they can speak for."""

    places: Places

    def height_km(self, places: Places) -> Array:
        """Elevation above the stations' mean, levelling off smoothly beyond the lowest and the highest."""
        known_km, height_km, soft_km = self.places.elevation_m / 1000, places.elevation_m / 1000, 0.2
        above = np.logaddexp(0, (height_km - known_km.max()) / soft_km - 1)
        below = np.logaddexp(0, (known_km.min() - height_km) / soft_km - 1)
        return height_km - soft_km * (above - below) - known_km.mean()

    def pairs(self, places: Places, others: Places | None = None) -> Pairs:
        others = self.places if others is None else others
        height_km, other_height_km = self.height_km(places)[:, None], self.height_km(others)
        distance_km = np.sqrt(cdist(places.xyz_km, others.xyz_km, "sqeuclidean") + _ROUNDING_KM**2) - _ROUNDING_KM
        return Pairs(distance_km, (height_km - other_height_km) ** 2, height_km * other_height_km)


@dataclass(frozen=True)
class Kriging:
    """Several rows of station values that share one kernel."""

    network: Network
    kernel: Kernel
    spread: float
    precision: Array
    values: Array  # (rows, stations)

    @classmethod
    def fit(cls, network: Network, values: Array, noise_variance: Array, typical_spread: float) -> Self:
        """Choose the most probable kernel. `typical_spread` counts as two stations, and so matters only to few."""
        anomalies = values - values.mean(axis=1, keepdims=True)
        spread = float(np.sqrt((np.mean(anomalies**2, axis=0).sum() + 2 * typical_spread**2) / (values.shape[1] + 1)))
        noise = noise_variance / spread**2
        pairs = network.pairs(network.places)
        kernel = _most_probable_kernel(pairs, anomalies / spread, noise)
        covariance = kernel.covariance(pairs) + np.diag(noise + kernel.site_spread**2)
        return cls(network, kernel, spread, _inverse(covariance)[0], values)

    def with_values(self, values: Array) -> Self:
        """The same weights for other values of the same stations."""
        return replace(self, values=values)

    @cached_property
    def _level(self) -> Array:
        return self.values.mean(axis=1, keepdims=True)

    @cached_property
    def _weights(self) -> Array:
        return (self.values - self._level) @ self.precision

    def predict(self, pairs: Pairs) -> Array:
        return self._level + self._weights @ self.kernel.covariance(pairs).T

    def left_out(self) -> Array:
        """Each station as the others predict it, under this kernel."""
        return self.values - self._weights / np.diag(self.precision)

    def variance(self, places: Places, pairs: Pairs) -> Array:
        """Of the difference between the prediction and what a new station there would record."""
        height_km = self.network.height_km(places)
        zero = np.zeros_like(height_km)
        prior = self.kernel.covariance(Pairs(zero, zero, height_km**2)) + self.kernel.site_spread**2
        cross = self.kernel.covariance(pairs)
        return self.spread**2 * (prior - np.sum(cross @ self.precision * cross, axis=1))

    def covariance(self, places: Places, pairs: Pairs) -> Array:
        """Of the prediction errors at the places, without the part that each site has to itself."""
        cross = self.kernel.covariance(pairs)
        prior = self.kernel.covariance(self.network.pairs(places, places))
        return self.spread**2 * (prior - cross @ self.precision @ cross.T)


def _inverse(covariance: Array) -> tuple[Array, float]:
    """The inverse and the logarithm of the determinant."""
    factor = cholesky(covariance, lower=True, check_finite=False)
    lower_half, _ = lapack.dpotri(factor, lower=True)
    return lower_half + np.tril(lower_half, -1).T, 2 * np.log(np.diag(factor)).sum()


def _most_probable_kernel(pairs: Pairs, anomalies: Array, noise: Array) -> Kernel:
    """Maximise the marginal likelihood under broad log-normal priors, which keep ten stations from overfitting."""
    best_known = np.argsort(noise, kind="stable")
    kept = best_known[np.linspace(0, len(noise) - 1, min(len(noise), _MOST_STATIONS_IN_FIT)).astype(int)]
    pairs = Pairs(*(part[np.ix_(kept, kept)] for part in pairs))
    anomalies, noise = anomalies[:, kept], noise[kept]
    typical_km = max(0.5 * float(pairs.distance_km.mean()), 2 * _SHORTEST_LENGTH_KM)
    prior = np.log(Kernel(0.6, typical_km, 1.5, 0.8, 0.4, 0.3))

    def cost(logs: Array) -> tuple[float, Array]:
        kernel = Kernel(*np.exp(logs))
        local, regional, elevation = kernel.parts(pairs)
        own = np.diag(noise + kernel.site_spread**2)
        precision, log_determinant = _inverse(local + regional + elevation + _LEVEL_VARIANCE + own)
        weights = anomalies @ precision
        slope = len(anomalies) * precision - weights.T @ weights
        gradient = [
            np.vdot(slope, local),
            np.vdot(slope * pairs.distance_km, local + regional / _REGIONAL_OVER_LOCAL_LENGTH) / (2 * kernel.length_km),
            np.vdot(slope, local * pairs.rise_km2) / (2 * kernel.rise_km**2),
            np.vdot(slope, regional),
            np.vdot(slope, elevation),
            np.trace(slope) * kernel.site_spread**2,
        ]
        misfit = np.vdot(weights, anomalies) + len(anomalies) * log_determinant + np.sum((logs - prior) ** 2)
        return misfit / 2, np.array(gradient) + logs - prior

    lowest = np.log(Kernel(0.01, _SHORTEST_LENGTH_KM, _SHORTEST_RISE_KM, 0.01, 0.01, 0.02))
    bounds = list(zip(lowest, prior + 4, strict=True))
    found = minimize(cost, prior, jac=True, method="L-BFGS-B", bounds=bounds, options={"ftol": 1e-6, "maxiter": 60})
    return Kernel(*np.exp(found.x))
