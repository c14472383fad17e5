"""The least of a smooth cost within bounds, by Newton's method.

A run fits hundreds of kernels. Knowing their curvature, this takes half the steps of SciPy's L-BFGS-B,
which also stops short of the least in one fit in twenty.
"""

from collections.abc import Callable

import numpy as np

from sunzone_base.arrays import Array

_MOST_STEPS = 60
_LONGEST_STEP = 1.0

Cost = Callable[[Array], tuple[float, Array, Array]]
"""Gives its value, its gradient, and a positive definite stand-in for its second derivatives."""


def least(cost: Cost, start: Array, lower: Array, upper: Array, tolerance: float) -> Array:
    """Stops where the next step promises to gain less than `tolerance`."""
    point = np.clip(start, lower, upper)
    value, gradient, curvature = cost(point)
    share = 1.0
    for _ in range(_MOST_STEPS):
        step = _step(gradient, curvature, point <= lower, point >= upper)
        if share * -(gradient @ step) / 2 < tolerance:
            break
        trial = np.clip(point + share * step / max(np.abs(step).max() / _LONGEST_STEP, 1), lower, upper)
        if (there := cost(trial))[0] < value:
            point, (value, gradient, curvature), share = trial, there, min(2 * share, 1)
        else:
            share /= 4
    return point


def _step(gradient: Array, curvature: Array, at_lower: Array, at_upper: Array) -> Array:
    """A term that lies on a bound stays there, if its own slope or the step would take it across."""
    held = (at_lower & (gradient > 0)) | (at_upper & (gradient < 0))
    while True:
        free, step = np.flatnonzero(~held), np.zeros(len(gradient))
        step[free] = np.linalg.solve(curvature[free][:, free], -gradient[free])
        if not (crossing := (at_lower & (step < 0)) | (at_upper & (step > 0))).any():
            return step
        held |= crossing
