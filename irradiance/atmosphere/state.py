"""The state of a cloudless atmosphere, and the relations that derive it from what stations record."""

from collections.abc import Callable
from dataclasses import dataclass, fields, replace
from typing import Any

import numpy as np

from irradiance.atmosphere.sun import SOLAR_CONSTANT_W_M2
from sunzone_base.arrays import Array, power

SEA_LEVEL_HPA = 1013.25
KELVIN = 273.15
MOST_ANGSTROM_BETA = 0.5  # the limit of Bird's and of Davies and Hay's aerosol terms
TYPICAL_RH_PCT = 60.0
_ROUNDING_DEPTH = 0.01  # moves β by 0.002 at most

Quantity = Any
"""A number or an array."""


@dataclass(frozen=True)
class Atmosphere:
    """All that a clear-sky model may ask for. The fields are numbers or arrays that broadcast together.

    >>> sunzone.Atmosphere(elevation_m=300).with_turbidity(0.5).linke_turbidity.item()
    1.0
    """

    latitude_deg: Quantity = 0.0
    elevation_m: Quantity = 0.0
    day_of_year: Quantity = 94
    dni_extra_w_m2: Quantity = SOLAR_CONSTANT_W_M2
    pressure_hpa: Quantity = SEA_LEVEL_HPA
    temp_air_c: Quantity = 15.0
    rh_pct: Quantity = 50.0
    precipitable_water_cm: Quantity = 1.5
    ozone_atm_cm: Quantity = 0.3
    linke_turbidity: Quantity = 3.1
    angstrom_beta: Quantity = 0.05
    angstrom_alpha: Quantity = 1.3
    albedo: Quantity = 0.2

    def map(self, change: Callable[[Array], Array]) -> "Atmosphere":
        """Apply a selection or a reshaping to every field, once they are broadcast to one shape."""
        arrays = np.broadcast_arrays(*(getattr(self, field.name) for field in fields(self)))
        return Atmosphere(*(change(array) for array in arrays))

    def with_turbidity(self, linke_turbidity: Quantity) -> "Atmosphere":
        """The same air under another Linke turbidity, with Ångström's β to match."""
        linke_turbidity = np.clip(linke_turbidity, 1.0, np.inf)  # clean dry air, by definition
        beta = beta_from_linke(linke_turbidity, self.precipitable_water_cm, self.angstrom_alpha)
        return replace(self, linke_turbidity=linke_turbidity, angstrom_beta=np.clip(beta, 0, MOST_ANGSTROM_BETA))


def air_mass(zenith_deg: Quantity) -> Array:
    """Relative optical air mass, after Kasten (1966)."""
    return 1 / (np.cos(np.radians(zenith_deg)) + 0.15 * power(93.885 - zenith_deg, -1.253))


def ozone_air_mass(cos_zenith: Quantity) -> Array:
    """Rodgers's magnification factor."""
    return 35 / np.sqrt(1224 * cos_zenith**2 + 1)


def pressure_hpa(elevation_m: Quantity) -> Array:
    """Mean pressure of an isothermal atmosphere."""
    return SEA_LEVEL_HPA * np.exp(-0.0001184 * elevation_m)


def ozone_atm_cm(latitude_deg: Quantity, longitude_deg: Quantity, day_of_year: Quantity) -> Array:
    """The ozone column, after Van Heuklon (1979)."""
    longitude_deg = (longitude_deg + 180) % 360 - 180
    # The published phase jumps by 20° at Greenwich and at 180°. It is eased in over 10°, or maps would show a seam.
    phase_deg = 20 * np.clip(np.minimum(longitude_deg, 180 - longitude_deg) / 10, 0, 1)
    north = 150 + 40 * _sin(0.9865 * (day_of_year - 30)) + 20 * _sin(3 * (longitude_deg + phase_deg))
    south = 100 + 30 * _sin(0.9865 * (day_of_year + 152.625)) + 20 * _sin(2 * (longitude_deg - 75))
    excess = np.where(latitude_deg >= 0, north * _sin(1.28 * latitude_deg) ** 2, south * _sin(1.5 * latitude_deg) ** 2)
    return (235 + excess) / 1000


def _sin(angle_deg: Quantity) -> Array:
    return np.sin(np.radians(angle_deg))


def precipitable_water_cm(temp_air_c: Quantity, rh_pct: Quantity) -> Array:
    """After Leckner (1978)."""
    temp_k = temp_air_c + KELVIN
    return 0.493 * rh_pct / 100 * np.exp(26.23 - 5416 / temp_k) / temp_k


def typical_temp_air_c(latitude_deg: Quantity, elevation_m: Quantity, day_of_year: Quantity) -> Array:
    """A rough temperature for places with no record: it serves only to estimate water vapour."""
    season = 0.2 * latitude_deg * np.cos(2 * np.pi * (day_of_year - 200) / 365)
    return 27 - 0.0078 * latitude_deg**2 + season - 0.005 * elevation_m


def _clean_air_depth(water_cm: Quantity) -> Array:
    """Molineaux's optical depths of dry air and of water vapour, at air mass 2."""
    return 0.235 * 2**-0.16 - 0.101 + 0.112 * 2**-0.55 * np.exp(0.34 * np.log(water_cm + 1e-30))


def beta_from_linke(linke_turbidity: Quantity, water_cm: Quantity, alpha: Quantity) -> Array:
    """Ångström's β: Kasten's pyrheliometric formula inverted, with the broadband depth taken at 700 nm."""
    depth = linke_turbidity / 11.2 - _clean_air_depth(water_cm)
    # A sharp corner at zero would put a crease in the beam wherever mountain air turns clean.
    corner = np.clip(depth + _ROUNDING_DEPTH, 0, 2 * _ROUNDING_DEPTH) ** 2 / (4 * _ROUNDING_DEPTH)
    return (corner + np.clip(depth - _ROUNDING_DEPTH, 0, np.inf)) * 0.7**alpha


def linke_from_beta(beta: Quantity, water_cm: Quantity, alpha: Quantity) -> Array:
    """The inverse of `beta_from_linke`, but for its rounded corner."""
    return 11.2 * (_clean_air_depth(water_cm) + beta * 0.7**-alpha)
