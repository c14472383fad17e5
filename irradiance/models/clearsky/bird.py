"""Bird and Hulstrom's model (1981), and the variant that Iqbal (1983) calls model C."""

from typing import NamedTuple

import numpy as np

from irradiance.atmosphere.state import SEA_LEVEL_HPA, Atmosphere, air_mass
from irradiance.models.clearsky.terms import (
    RAYLEIGH_SKY_ALBEDO,
    Irradiance,
    broadband_aerosol_depth,
    from_global_and_beam,
)
from sunzone_base.arrays import Array, power

_FORWARD_SCATTER = 0.84
_MOST_RAYLEIGH_AIR_MASS = 14  # beyond it the fitted transmittance turns upward


class Transmittances(NamedTuple):
    """The share of the beam that each constituent lets through."""

    rayleigh: Array
    ozone: Array
    mixed_gases: Array
    water_vapour: Array
    aerosol: Array


def transmittances(mass: Array, air: Atmosphere, *, iqbal: bool = False) -> Transmittances:
    """Broadband transmittances at a relative air mass."""
    local_mass = mass * (air.pressure_hpa / SEA_LEVEL_HPA)
    capped = np.minimum(local_mass, _MOST_RAYLEIGH_AIR_MASS)
    ozone_cm, water_cm = air.ozone_atm_cm * mass, air.precipitable_water_cm * mass
    ultraviolet = 0.1611 * ozone_cm * power(1 + 139.48 * ozone_cm, -0.3035)
    visible = 0.002715 * ozone_cm / (1 + 0.044 * ozone_cm + 0.0003 * ozone_cm**2)
    depth = broadband_aerosol_depth(air)
    return Transmittances(
        rayleigh=np.exp(-0.0903 * power(capped, 0.84) * (1 + capped - power(capped, 1.01))),
        ozone=1 - ultraviolet + visible if iqbal else 1 - ultraviolet - visible,
        mixed_gases=np.exp(-0.0127 * power(local_mass, 0.26)),
        water_vapour=1 - 2.4959 * water_cm / (power(1 + 79.034 * water_cm, 0.6828) + 6.385 * water_cm),
        aerosol=np.exp(-(depth**0.873) * (1 + depth - depth**0.7088) * power(local_mass if iqbal else mass, 0.9108)),
    )


def bird_hulstrom(zenith_deg: Array, air: Atmosphere, *, iqbal: bool = False) -> Irradiance:
    """Iqbal's variant has a wider spectral window and corrects the aerosol's air mass for pressure."""
    cos_zenith, mass = np.cos(np.radians(zenith_deg)), air_mass(zenith_deg)
    through = transmittances(mass, air, iqbal=iqbal)
    if iqbal:
        mass = mass * (air.pressure_hpa / SEA_LEVEL_HPA)
    unabsorbed_w_m2 = air.dni_extra_w_m2 * through.ozone * through.mixed_gases * through.water_vapour
    dni = (0.9751 if iqbal else 0.9662) * unabsorbed_w_m2 * through.rayleigh * through.aerosol
    # Past an air mass of 37, which Iqbal's reaches below sea level, the fit would absorb more than the aerosol stops.
    not_absorbed = 1 - np.minimum(0.1 * (1 - mass + power(mass, 1.06)), 0.99) * (1 - through.aerosol)
    scattered = 1 - through.aerosol / not_absorbed
    downward = (0.5 * (1 - through.rayleigh) + _FORWARD_SCATTER * scattered) / (1 - mass + power(mass, 1.02))
    sky = 0.79 * unabsorbed_w_m2 * not_absorbed * downward
    sky_albedo = RAYLEIGH_SKY_ALBEDO + (1 - _FORWARD_SCATTER) * scattered
    return from_global_and_beam((dni + sky) * cos_zenith / (1 - air.albedo * sky_albedo), dni, cos_zenith)
