"""Relative humidity from the other ways of stating it, after FAO Irrigation and Drainage Paper 56."""

import numpy as np

from sunzone_base.arrays import Array


def saturation_pressure_hpa(temp_c: Array) -> Array:
    """Tetens' formula, over water."""
    return 6.108 * np.exp(17.27 * temp_c / (temp_c + 237.3))


def rh_from_vapour_pressure(vapour_pressure_hpa: Array, temp_air_c: Array) -> Array:
    """Per cent, at most 100. For a day or a month, give the mean temperature."""
    return np.minimum(100 * vapour_pressure_hpa / saturation_pressure_hpa(temp_air_c), 100.0)


def rh_from_dew_point(dew_point_c: Array, temp_air_c: Array) -> Array:
    """Per cent, at most 100. For a day or a month, give the mean temperature."""
    return rh_from_vapour_pressure(saturation_pressure_hpa(dew_point_c), temp_air_c)
