"""Gaussian-process interpolation (kriging) on distance and elevation, of values or of their departures from a guide."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import DTypeLike
from scipy.spatial.distance import cdist

from gis.geometry.sphere import Places
from gis.interpolation.kernel import ROUNDING_KM, Kernel, KernelPrior, Pairs, inverse, most_probable
from sunzone_base.arrays import Array

MOST_STATIONS_IN_FIT = 250
_SAYS_NOTHING = 1000.0  # a station whose error variance is so many times the field's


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

    def pairs(self, places: Places, others: Places | None = None, dtype: DTypeLike = float) -> Pairs:
        others = self.places if others is None else others
        height_km, other_height_km = self.height_km(places).astype(dtype)[:, None], self.height_km(others).astype(dtype)
        chord_km2 = cdist(places.xyz_km, others.xyz_km, "sqeuclidean").astype(dtype, copy=False)
        distance_km = np.sqrt(chord_km2 + ROUNDING_KM**2) - ROUNDING_KM
        return Pairs(distance_km, (height_km - other_height_km) ** 2, height_km * other_height_km)

    @cached_property
    def own_pairs(self) -> Pairs:
        return self.pairs(self.places)


class Guide(NamedTuple):
    """A field, known everywhere, that the values are expected to follow. Spreads are in the values' units."""

    values: Array  # (rows, stations)
    covariate: Array  # the same shape, about zero: a second pattern, which only the values can show to be real
    slope: float  # the expected share of its pattern that is real
    level_spread: float  # of its error over a whole region
    site_spread: float  # of a station's departure that no neighbour shares


@dataclass(frozen=True)
class Kriging:
    """Several rows of station values that share one kernel.

    With a guide, `values` and predictions leave out what follows it and its covariate: the caller adds that.
    """

    network: Network
    kernel: Kernel
    spread: float
    precision: Array
    values: Array  # (rows, stations)
    level: Array  # (rows, 1), to which predictions return far from the stations

    @classmethod
    def fit(
        cls,
        network: Network,
        values: Array,
        noise: Array,
        typical_spread: float,
        guide: Guide | None = None,
        most_in_fit: int = MOST_STATIONS_IN_FIT,
    ) -> Self:
        """Choose the most probable kernel. `noise` is the stations' error variances, or their covariance matrix.

        With a guide, `typical_spread` is the expected error of its pattern. Without one it counts as two stations
        beside the values' own spread, and so matters only to few.
        """
        noise = np.diag(noise) if noise.ndim == 1 else noise
        followed = np.zeros_like(values) if guide is None else guide.values
        centre = (values if guide is None else followed).mean(axis=1, keepdims=True)
        anomalies, spread = values - centre, typical_spread
        if guide is None:
            spread = float(np.sqrt((np.mean(anomalies**2, axis=0).sum() + 2 * spread**2) / (values.shape[1] + 1)))
        noise = noise / spread**2
        kept = _best_known(noise.diagonal(), most_in_fit)
        among = np.ix_(kept, kept)
        pairs = Pairs(*(part[among] for part in network.own_pairs))
        prior = KernelPrior.free(pairs)
        if guide is not None:
            prior = KernelPrior.round_guide(pairs, guide.level_spread / spread, guide.site_spread / spread, guide.slope)
        covariate = followed if guide is None else guide.covariate
        patterns = np.array([followed - followed.mean(axis=1, keepdims=True), covariate])
        kernel = most_probable(prior, pairs, anomalies[:, kept] / spread, patterns[..., kept] / spread, noise[among])
        covariance = kernel.covariance(network.own_pairs) + kernel.noise_factor**2 * noise
        covariance.flat[:: len(noise) + 1] += kernel.site_spread**2
        fitted = cls(network, kernel, spread, inverse(covariance)[0], values, centre)
        return fitted.with_values(values - kernel.covariate_slope * covariate, None if guide is None else followed)

    def with_values(self, values: Array, guide: Array | None = None) -> Self:
        """The same weights for other values of the same stations."""
        if guide is None:
            return replace(self, values=values, level=values.mean(axis=1, keepdims=True))
        slope = self.kernel.slope
        return replace(self, values=values - slope * guide, level=(1 - slope) * guide.mean(axis=1, keepdims=True))

    @cached_property
    def _weights(self) -> Array:
        return (self.values - self.level) @ self.precision

    def predict(self, pairs: Pairs) -> Array:
        return self.everywhere + self.pull(pairs, slice(None))

    @property
    def everywhere(self) -> Array:
        """The part of a prediction that is the same at all places. Its great covariance would swamp a float32."""
        return self.level + self.kernel.level_spread**2 * self._weights.sum(axis=1, keepdims=True)

    def pull(self, pairs: Pairs, stations: Array | slice) -> Array:
        """The rest, or as much of it as comes from some of the stations, in the precision of their pairs."""
        local, regional, elevation = self.kernel.parts(pairs)
        local += regional + elevation
        if self.kernel.guided:
            local += float(self.kernel.level_spread) ** 2 * (self.kernel.level_likeness(pairs) - 1)
        return self._weights[:, stations].astype(local.dtype) @ local.T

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

    @property
    def share_of_stations(self) -> float:
        """How much of a shift of all the stations' values the prediction follows, on average at the stations."""
        return float(np.mean(self.kernel.covariance(self.network.own_pairs) @ self.precision.sum(axis=1)))


def _best_known(noise_variance: Array, most: int) -> Array:
    """The stations that the kernel is fitted on: the most exact, and among equals a sample from all over the list."""
    scattered = np.arange(len(noise_variance)) * 0.6180339887 % 1
    order = np.lexsort((scattered, np.floor(np.log2(1 + noise_variance))))[:most]
    return np.sort(order[noise_variance[order] < _SAYS_NOTHING])
