"""How alike two places are, and the search for the kernel that the stations' values make most probable."""

import math
from typing import NamedTuple

import numpy as np
from scipy.linalg import lapack

from gis.interpolation.newton import least
from sunzone_base.arrays import Array

ROUNDING_KM = 10.0  # takes the point off the exponential, which would put a spike on the map at each station
_FREE_LEVEL_SPREAD = 10.0  # so wide, for values of unit spread, that the stations alone set the mean level
_REGION_KM = 1000.0
_REGIONAL_OVER_LOCAL_LENGTH = 5.0
_SHORTEST_LENGTH_KM = 25.0
_SHORTEST_RISE_KM = 0.5
# A wrong slope is taken to cause this share of a guide's error, so a pattern far above that error is doubted less.
_SLOPE_SHARE_OF_ERROR, _SLOPE_DOUBT_RANGE = 0.4, (0.12, 0.3)
_COVARIATE_SLOPE_DOUBT = 1.0
_LOG_PROBABILITY_TOLERANCE = 1e-3


class Pairs(NamedTuple):
    """The geometry of every place against every station, shared by all kernels."""

    distance_km: Array
    rise_km2: Array
    height_km2: Array


def same_region(pairs: Pairs) -> Array:
    """How far an error of level is the same at two places: that of a guide, or that which estimates share."""
    chord_km2 = pairs.distance_km * (pairs.distance_km + 2 * ROUNDING_KM)
    return np.exp(np.clip(chord_km2 * (-1 / _REGION_KM**2), -30, 0))


class Kernel(NamedTuple):
    """The covariance of values at two places. Spreads are in units of the values' typical standard deviation."""

    local_spread: float
    length_km: float
    rise_km: float  # the difference in elevation over which local likeness fades
    regional_spread: float
    elevation_spread: float  # of the trend with elevation, per km
    site_spread: float  # what no neighbour shares: the sensor and its surroundings
    level_spread: float = _FREE_LEVEL_SPREAD
    noise_factor: float = 1.0  # on the stations' stated errors
    slope: float = 0.0  # how much of the guide's pattern the values follow
    covariate_slope: float = 0.0
    guided: bool = False

    def parts(self, pairs: Pairs) -> tuple[Array, Array, Array]:
        """The local, regional and elevation terms of the covariance."""
        lengths = pairs.distance_km * (-1 / self.length_km)
        local = self.local_spread**2 * np.exp(lengths - pairs.rise_km2 * (0.5 / self.rise_km**2))
        regional = self.regional_spread**2 * np.exp(lengths * (1 / _REGIONAL_OVER_LOCAL_LENGTH))
        return local, regional, self.elevation_spread**2 * pairs.height_km2

    def level_likeness(self, pairs: Pairs) -> Array | float:
        """Stations alone set one level for all the land. They correct a guide's level only in their own region."""
        return same_region(pairs) if self.guided else 1.0

    def covariance(self, pairs: Pairs) -> Array:
        local, regional, elevation = self.parts(pairs)
        return local + regional + elevation + self.level_spread**2 * self.level_likeness(pairs)


class KernelPrior(NamedTuple):
    """The expected kernel, the standard deviation of each term's logarithm, and the least value of each."""

    expected: Kernel
    doubt: Array
    least: Array

    @classmethod
    def free(cls, pairs: Pairs) -> "KernelPrior":
        """Broad, yet enough to keep ten stations from overfitting. The level and the noise are not searched."""
        expected = Kernel(0.6, _typical_km(pairs), 1.5, 0.8, 0.4, 0.3)
        return cls(expected, np.ones(6), np.array([0.01, _SHORTEST_LENGTH_KM, _SHORTEST_RISE_KM, 0.01, 0.01, 0.02]))

    @classmethod
    def round_guide(cls, pairs: Pairs, level_spread: float, site_spread: float, slope: float) -> "KernelPrior":
        """Narrower, since a guide's errors are roughly known.

        Where stations and guide disagree more than expected, the errors of both may grow. Neither level may shrink:
        that the two agree on one number is too little to show that they are better than stated.
        """
        expected = Kernel(0.7, _typical_km(pairs), 1.5, 0.7, 0.5, site_spread, level_spread, 1.0, slope, guided=True)
        least = [0.01, _SHORTEST_LENGTH_KM, _SHORTEST_RISE_KM, 0.01, 0.01, 0.02, level_spread, 1.0]
        return cls(expected, np.array([0.6, 1.0, 1.0, 0.6, 0.8, 0.5, 0.5, 0.4]), np.array(least))


def _typical_km(pairs: Pairs) -> float:
    return max(0.5 * float(pairs.distance_km.mean()) if pairs.distance_km.size else 0, 2 * _SHORTEST_LENGTH_KM)


def inverse(covariance: Array) -> tuple[Array, float]:
    """The inverse and the logarithm of the determinant."""
    factor, failed = lapack.dpotrf(covariance, lower=True)
    if failed:
        raise np.linalg.LinAlgError("The covariance is not positive definite.")
    lower_half, _ = lapack.dpotri(factor, lower=True)
    whole = lower_half + lower_half.T
    whole.flat[:: len(whole) + 1] /= 2
    return whole, 2 * np.log(factor.diagonal()).sum()


def most_probable(prior: KernelPrior, pairs: Pairs, values: Array, patterns: Array, noise: Array) -> Kernel:
    """Maximise the marginal likelihood of (rows, stations) values about two such `patterns`, times the prior."""
    expected, terms, (rows, count) = prior.expected, len(prior.doubt), values.shape
    if not count:
        return expected
    likeness, identity = expected.level_likeness(pairs), np.eye(count)
    start = np.append(np.log(expected[:terms]), [expected.slope, expected.covariate_slope])
    slope_doubt = np.clip(_SLOPE_SHARE_OF_ERROR / max(patterns[0].std(axis=1).mean(), 1e-6), *_SLOPE_DOUBT_RANGE)
    doubt = np.append(prior.doubt, [slope_doubt, _COVARIATE_SLOPE_DOUBT])

    def kernel_at(point: Array) -> Kernel:
        slope, covariate_slope = point[terms:].tolist()
        searched = Kernel(*np.exp(point[:terms]).tolist())
        return searched._replace(slope=slope, covariate_slope=covariate_slope, guided=expected.guided)

    def cost(point: Array) -> tuple[float, Array, Array]:
        kernel = kernel_at(point)
        local, regional, elevation = kernel.parts(pairs)
        site = kernel.site_spread**2 * identity
        level, errors = kernel.level_spread**2 * likeness, kernel.noise_factor**2 * noise
        precision, log_determinant = inverse(local + regional + elevation + site + level + errors)
        departures = values - kernel.slope * patterns[0] - kernel.covariate_slope * patterns[1]
        weights = departures @ precision

        # Half of what the covariance changes by, with each term's logarithm.
        by_length = pairs.distance_km * (local + regional / _REGIONAL_OVER_LOCAL_LENGTH) / (2 * kernel.length_km)
        by_rise = local * pairs.rise_km2 / (2 * kernel.rise_km**2)
        changes = np.array([local, by_length, by_rise, regional, elevation, site, level, errors][:terms])
        pull = rows * precision - weights.T @ weights
        gradient = np.append(changes.reshape(terms, -1) @ pull.ravel(), -patterns.reshape(2, -1) @ weights.ravel())
        # The average information (Gilmour, Thompson and Cullis 1995) needs no product of two large matrices.
        shifts = np.vstack([math.sqrt(2) * (weights @ changes), patterns])
        curvature = (shifts @ precision).reshape(len(point), -1) @ shifts.reshape(len(point), -1).T

        surprise = (point - start) / doubt
        penalties, firmness = surprise**2, 1 / doubt**2
        # The slope's prior is Student's t: a guide is usually about right, but may be worthless.
        firmness[terms] *= 3 / (2 + penalties[terms])
        penalties[terms] = 3 * np.log1p(penalties[terms] / 2)
        misfit = np.vdot(weights, departures) + rows * log_determinant + penalties.sum()
        return misfit / 2, gradient + firmness * (point - start), curvature + np.diag(firmness)

    lower, upper = np.append(np.log(prior.least), [0, 0]), np.append(start[:terms] + 4, [1, 1])
    return kernel_at(least(cost, start, lower, upper, _LOG_PROBABILITY_TOLERANCE))
