"""Models with tabulated coefficients for three states of a cloudless sky. They ask nothing of the weather."""

import numpy as np

from irradiance.atmosphere.state import Atmosphere
from irradiance.models.clearsky.terms import Irradiance, from_beam_and_diffuse
from sunzone_base.arrays import Array

_LIU_JORDAN = {"very_clear": (1300, 87, 6), "average": (1230, 125, 4), "polluted": (1200, 187, 2.5)}
_PERRIN = {"very_clear": (1210, 1, 6, 0.75), "average": (1230, 1.6, 3.8, 1), "polluted": (1260, 3, 2.3, 4 / 3)}
_GHOUARD = {"very_clear": (0.87, 0.17), "average": (0.88, 0.26), "polluted": (0.91, 0.43)}


def _french_form(zenith_deg: Array, beam_w_m2: float, lift_deg: float, clarity: float, sky_w_m2: float) -> Irradiance:
    cos_zenith = np.cos(np.radians(zenith_deg))
    dni = beam_w_m2 * np.exp(-1 / (clarity * np.cos(np.radians(zenith_deg - lift_deg))))
    return from_beam_and_diffuse(dni, sky_w_m2 * cos_zenith**0.4, cos_zenith)


def liu_jordan(zenith_deg: Array, air: Atmosphere, state: str = "average") -> Irradiance:
    """The formulas that French-language papers name after Liu and Jordan."""
    beam_w_m2, sky_w_m2, clarity = _LIU_JORDAN[state]
    return _french_form(zenith_deg, beam_w_m2, 2, clarity, sky_w_m2)


def perrin_de_brichambaut(zenith_deg: Array, air: Atmosphere, state: str = "average") -> Irradiance:
    """Perrin de Brichambaut's version of the same formulas."""
    beam_w_m2, lift_deg, clarity, haze = _PERRIN[state]
    return _french_form(zenith_deg, beam_w_m2, lift_deg, clarity, 125 * haze)


def ghouard(zenith_deg: Array, air: Atmosphere, state: str = "average") -> Irradiance:
    """An exponential beam, with the diffuse relation of Liu and Jordan (1960)."""
    scale, depth = _GHOUARD[state]
    cos_zenith = np.cos(np.radians(zenith_deg))
    transmittance = scale * np.exp(-depth / cos_zenith)
    dhi = air.dni_extra_w_m2 * cos_zenith * (0.271 - 0.2939 * transmittance)
    return from_beam_and_diffuse(air.dni_extra_w_m2 * transmittance, dhi, cos_zenith)
