"""A monthly model's coefficients, fitted to measured clearness."""

import numpy as np

from irradiance.models.catalogue import Model
from irradiance.models.monthly import MonthlyWeather
from sunzone_base.arrays import Array

# Doubling a coefficient costs as much as missing one month's clearness by this much.
_PULL_TO_PUBLISHED = 0.02


def fit_coefficients(model: Model, weather: MonthlyWeather, clearness: Array) -> tuple[float, ...]:
    """Least-squares coefficients over the months that have both the inputs and a clearness.

    A slight pull towards the published coefficients settles what the data leaves open, such as the slope
    of a station whose sunshine never varies. With no usable month, the published ones come back.
    """
    from scipy.optimize import leastsq

    published = np.array(model.coefficients, dtype=float)
    usable = np.isfinite(model.function(weather, *published) - clearness)
    if not (published.size and usable.any()):
        return model.coefficients
    scale = np.where(published == 0, 1.0, np.abs(published))

    def residuals(shift: Array) -> Array:
        misses = (model.function(weather, *(published + scale * shift)) - clearness)[usable]
        return np.concatenate([np.nan_to_num(misses, nan=1.0), _PULL_TO_PUBLISHED * shift])

    shift = leastsq(residuals, np.zeros(published.size), full_output=True)[0]
    return tuple(float(value) for value in published + scale * shift)
