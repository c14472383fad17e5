"""The parts of the sky's diffuse light, after Perez, Ineichen, Seals, Michalsky and Stewart (1990).

pvlib's `perez` jumps from one class of sky clearness to the next, which would draw steps across a map, and serves
one plane at a time. A month's skies never keep to one class, so here each coefficient is a cubic fitted through the
classes' middles, which it follows within 0.03 of the diffuse light.
"""

from typing import NamedTuple

import numpy as np

from sunzone_base.arrays import Array, power

CLASS_MIDDLES = np.array([1.01, 1.1475, 1.365, 1.725, 2.375, 3.65, 5.35, 7.5])
_COEFFICIENTS = np.array(
    [
        [-0.008, 0.130, 0.330, 0.568, 0.873, 1.132, 1.060, 0.678],
        [0.588, 0.683, 0.487, 0.187, -0.392, -1.237, -1.600, -0.327],
        [-0.062, -0.151, -0.221, -0.295, -0.362, -0.412, -0.359, -0.250],
        [-0.060, -0.019, 0.055, 0.109, 0.226, 0.288, 0.264, 0.156],
        [0.072, 0.066, -0.064, -0.152, -0.462, -0.823, -1.127, -1.377],
        [-0.022, -0.029, -0.026, -0.014, 0.001, 0.056, 0.131, 0.251],
    ]
)
_ROUNDING = 0.03  # of the circumsolar share where it reaches zero, for the same reason
COS_LOWEST_SUN = 0.0872  # 5° high: the bright sky round a lower sun does not follow it down


def _levelled(clearness: Array) -> Array:
    """From 0 under an overcast sky towards 1 under the clearest."""
    return -np.expm1((1 - clearness) / 3)


_CUBICS = np.polyfit(_levelled(CLASS_MIDDLES), _COEFFICIENTS.T, 3).T.tolist()


class DiffuseParts(NamedTuple):
    """In the unit of the irradiance given. A plane receives each in proportion to the factor beside it."""

    circumsolar: Array  # the cosine of incidence
    isotropic: Array  # (1 + cos tilt) / 2
    horizon: Array  # sin tilt; negative under an overcast sky, whose horizon is dark


def perez(dni_w_m2: Array, dhi_w_m2: Array, cos_zenith: Array, dni_extra_w_m2: Array) -> DiffuseParts:
    """Divide diffuse horizontal irradiance between the sun's surroundings, the whole dome and the horizon."""
    zenith = np.arccos(np.minimum(cos_zenith, 1))
    air_mass = 1 / (cos_zenith + 0.50572 * power(96.07995 - np.degrees(zenith), -1.6364))  # Kasten and Young
    brightness = dhi_w_m2 * (air_mass / dni_extra_w_m2)
    clearness = 1 + dni_w_m2 / (np.maximum(dhi_w_m2, 1e-6) * (1 + 1.041 * zenith**2 * zenith))

    x = _levelled(clearness)
    f = [((a * x + b) * x + c) * x + d for a, b, c, d in _CUBICS]

    share = f[0] + f[1] * brightness + f[2] * zenith
    around_sun = dhi_w_m2 * np.minimum((share + np.sqrt(share**2 + _ROUNDING**2)) / 2, 1)
    horizon = dhi_w_m2 * (f[3] + f[4] * brightness + f[5] * zenith)
    circumsolar = around_sun / np.maximum(cos_zenith, COS_LOWEST_SUN)
    return DiffuseParts(circumsolar, dhi_w_m2 - circumsolar * cos_zenith, horizon)
