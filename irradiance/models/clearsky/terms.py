"""What a clear-sky model returns, and the terms that several of them share."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from irradiance.atmosphere.state import Atmosphere, Quantity
from sunzone_base.arrays import Array

RAYLEIGH_SKY_ALBEDO = 0.0685
_LOWEST_SUN_ZENITH_DEG = 89.9999


class Irradiance(NamedTuple):
    """Global horizontal, direct normal and diffuse horizontal irradiance. A model may give the first alone."""

    ghi_w_m2: Array
    dni_w_m2: Array | None = None
    dhi_w_m2: Array | None = None


ClearSkyFunction = Callable[[Array, Atmosphere], Irradiance]


def by_day(equations: ClearSkyFunction, zenith_deg: Quantity, atmosphere: Atmosphere) -> Irradiance:
    """Run equations that hold for a sun above the horizon, and give zero at night."""
    zenith_deg = np.asarray(zenith_deg)
    zenith_deg = zenith_deg if zenith_deg.dtype == np.float32 else zenith_deg.astype(float, copy=False)
    parts = equations(np.minimum(zenith_deg, _LOWEST_SUN_ZENITH_DEG), atmosphere)
    ghi, dni, dhi = parts if isinstance(parts, tuple) else Irradiance(parts)
    night = zenith_deg >= 90
    if dni is None or dhi is None:
        return Irradiance(np.where(night, 0.0, ghi))
    return Irradiance(np.where(night, 0.0, ghi), np.where(night, 0.0, dni), np.where(night, 0.0, dhi))


def from_beam_and_diffuse(dni_w_m2: Array, dhi_w_m2: Array, cos_zenith: Array) -> Irradiance:
    return Irradiance(dni_w_m2 * cos_zenith + dhi_w_m2, dni_w_m2, dhi_w_m2)


def from_global_and_beam(ghi_w_m2: Array, dni_w_m2: Array, cos_zenith: Array) -> Irradiance:
    return Irradiance(ghi_w_m2, dni_w_m2, np.maximum(ghi_w_m2 - dni_w_m2 * cos_zenith, 0))


def ozone_absorptance(path_cm: Array) -> Array:
    """The fraction of sunlight that a slant path of ozone absorbs, after Lacis and Hansen (1974)."""
    visible = 0.02118 * path_cm / (1 + 0.042 * path_cm + 0.000323 * path_cm**2)
    return visible + 1.082 * path_cm / (1 + 138.6 * path_cm) ** 0.805 + 0.0658 * path_cm / (1 + (103.6 * path_cm) ** 3)


def water_absorptance(path_cm: Array) -> Array:
    """The fraction of sunlight that a slant path of water vapour absorbs, after Lacis and Hansen (1974)."""
    return 2.9 * path_cm / ((1 + 141.5 * path_cm) ** 0.635 + 5.925 * path_cm)


def broadband_aerosol_depth(air: Atmosphere) -> Array:
    """Bird and Hulstrom's blend of the aerosol depths at 380 and 500 nm."""
    return air.angstrom_beta * (0.2758 * 0.38**-air.angstrom_alpha + 0.35 * 0.5**-air.angstrom_alpha)
