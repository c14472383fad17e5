"""Error statistics of estimates against measurements.

All but one follow from sums over the samples, so days can be summed once and then pooled or resampled cheaply.
"""

from collections.abc import Mapping
from typing import Any, Literal, get_args

import numpy as np
from numpy.typing import ArrayLike

from sunzone_base.arrays import Array, ratio_or_nan

Statistic = Literal["bias", "nbias", "mae", "rmse", "nmae", "nrmse", "mre", "nmse", "nmae_spread", "snmae", "r"]
STATISTICS: tuple[str, ...] = get_args(Statistic)
IN_PER_CENT = ("nbias", "nmae", "nrmse", "mre")


def terms(estimated: Array, measured: Array) -> Array:
    """What each pair adds to the sums that `from_sums` takes, on a new first axis. Incomplete pairs add nothing."""
    error = estimated - measured
    present = np.isfinite(error)
    error, measured = np.where(present, error, 0.0), np.where(present, measured, 0.0)
    miss, lit = np.abs(error), measured > 0
    relative = miss * lit / np.where(lit, measured, 1.0)
    return np.stack([present, measured, measured**2, error, miss, error**2, error * measured, lit, relative])


def spread(measured: Array) -> float:
    """The sum of absolute deviations from the mean: the one denominator that sums cannot give."""
    measured = measured[np.isfinite(measured)]
    return float(np.abs(measured - measured.mean()).sum()) if measured.size and np.ptp(measured) else 0.0


def from_sums(sums: Array, measured_spread: float) -> dict[str, Array]:
    """`n` and every statistic, from summed `terms`. A zero denominator gives NaN."""
    n, total, squares, error, miss, squared_error, cross, lit, relative = sums
    mean, bias, rmse = ratio_or_nan(total, n), ratio_or_nan(error, n), np.sqrt(ratio_or_nan(squared_error, n))
    rounding = 1e-12 * (squares + squared_error)
    variation = squares - total * mean
    covariation = variation + cross - total * bias
    estimated_variation = 2 * covariation - variation + squared_error - error * bias
    variation, estimated_variation = (np.where(v > rounding, v, 0.0) for v in (variation, estimated_variation))
    return {
        "n": n,
        "bias": bias,
        "nbias": 100 * ratio_or_nan(error, total),
        "mae": ratio_or_nan(miss, n),
        "rmse": rmse,
        "nmae": 100 * ratio_or_nan(miss, total),
        "nrmse": 100 * ratio_or_nan(rmse, mean),
        "mre": 100 * ratio_or_nan(relative, lit),
        "nmse": ratio_or_nan(squared_error, variation),
        "nmae_spread": ratio_or_nan(miss, np.asarray(measured_spread)),
        "snmae": ratio_or_nan(miss, np.sqrt(variation)),
        "r": np.clip(ratio_or_nan(covariation, np.sqrt(variation * estimated_variation)), -1, 1),
    }


def score(estimated: ArrayLike, measured: ArrayLike) -> dict[str, float]:
    """`n` and every statistic, over the pairs that have both values."""
    estimates, measures = (np.ravel(values).astype(float) for values in np.broadcast_arrays(estimated, measured))
    scores = from_sums(terms(estimates, measures).sum(axis=1), spread(measures[np.isfinite(estimates)]))
    return {name: int(value) if name == "n" else float(value) for name, value in scores.items()}


def loss(scores: Mapping[str, Any], name: str) -> Any:
    """A statistic turned so that lower is better; infinite where it is undefined. Takes numbers or arrays."""
    value = 1 - scores[name] if name == "r" else np.abs(scores[name])
    return np.where(np.isnan(value), np.inf, value)[()]
