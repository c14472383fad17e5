"""The parts of the sky's diffuse light, after Perez, Ineichen, Seals, Michalsky and Stewart (1990).

pvlib's `perez` jumps from one class of sky clearness to the next, which would draw steps across a map, and serves
one plane at a time. Here the same coefficients are interpolated between the middles of their classes.
"""

from typing import NamedTuple

import numpy as np

from sunzone_base.arrays import Array

CLASS_MIDDLES = np.array([1.0325, 1.1475, 1.365, 1.725, 2.375, 3.65, 5.35, 7.5])
_COEFFICIENTS = np.array(
    [
        [-0.008, 0.130, 0.330, 0.568, 0.873, 1.132, 1.060, 0.678],
        [0.588, 0.683, 0.487, 0.187, -0.392, -1.237, -1.600, -0.327],
        [-0.062, -0.151, -0.221, -0.295, -0.362, -0.412, -0.359, -0.250],
        [-0.060, -0.019, 0.055, 0.109, 0.226, 0.288, 0.264, 0.156],
        [0.072, 0.066, -0.064, -0.152, -0.462, -0.823, -1.127, -1.377],
        [-0.022, -0.029, -0.026, -0.014, 0.001, 0.056, 0.131, 0.251],
    ],
    dtype=np.float32,
)
_RISES = np.diff(_COEFFICIENTS, append=_COEFFICIENTS[:, -1:])
COS_LOWEST_SUN = 0.0872  # 5° high: the bright sky round a lower sun does not follow it down


class DiffuseParts(NamedTuple):
    """In the unit of the irradiance given. A plane receives each in proportion to the factor beside it."""

    circumsolar: Array  # the cosine of incidence
    isotropic: Array  # (1 + cos tilt) / 2
    horizon: Array  # sin tilt; negative under an overcast sky, whose horizon is dark


def perez(dni_w_m2: Array, dhi_w_m2: Array, cos_zenith: Array, dni_extra_w_m2: Array) -> DiffuseParts:
    """Divide diffuse horizontal irradiance between the sun's surroundings, the whole dome and the horizon."""
    zenith = np.arccos(np.minimum(cos_zenith, 1))
    air_mass = 1 / (cos_zenith + 0.50572 * (96.07995 - np.degrees(zenith)) ** -1.6364)  # Kasten and Young
    brightness = dhi_w_m2 * (air_mass / dni_extra_w_m2)
    clearness = 1 + dni_w_m2 / (np.maximum(dhi_w_m2, 1e-6) * (1 + 1.041 * zenith**3))

    place = np.interp(np.nan_to_num(clearness), CLASS_MIDDLES, np.arange(len(CLASS_MIDDLES)))
    below = place.astype(np.intp)
    beyond = (place - below).astype(dhi_w_m2.dtype)
    f = [row.take(below) + rise.take(below) * beyond for row, rise in zip(_COEFFICIENTS, _RISES, strict=True)]

    around_sun = dhi_w_m2 * np.clip(f[0] + f[1] * brightness + f[2] * zenith, 0, 1)
    horizon = dhi_w_m2 * (f[3] + f[4] * brightness + f[5] * zenith)
    circumsolar = around_sun / np.maximum(cos_zenith, COS_LOWEST_SUN)
    return DiffuseParts(circumsolar, dhi_w_m2 - circumsolar * cos_zenith, horizon)
