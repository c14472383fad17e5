"""Models that, like Bird's, follow sunlight through each constituent of the air."""

import numpy as np

from irradiance.atmosphere.state import KELVIN, SEA_LEVEL_HPA, Atmosphere, air_mass, ozone_air_mass
from irradiance.models.clearsky.terms import (
    RAYLEIGH_SKY_ALBEDO,
    Irradiance,
    broadband_aerosol_depth,
    from_global_and_beam,
    ozone_absorptance,
    water_absorptance,
)
from sunzone_base.arrays import Array

# The share of aerosol-scattered light that goes forward, after Robinson (1962).
_ROBINSON_ZENITH_DEG = (0, 10, 20, 30, 40, 50, 60, 70, 80, 85)
_ROBINSON_FORWARD = (0.92, 0.92, 0.90, 0.90, 0.90, 0.85, 0.78, 0.68, 0.60, 0.50)
_RURAL_SCATTERING_ALBEDO = 0.9
_MOST_RAYLEIGH_AIR_MASS = 10  # beyond it Davies and Hay's polynomial turns upward


def _machler_aerosol_transmittance(local_mass: Array, air: Atmosphere) -> Array:
    alpha = air.angstrom_alpha
    fading = np.exp(-air.angstrom_beta * local_mass * (1.089 * alpha + 0.5123))
    return 0.12445 * alpha - 0.0162 + (1.003 - 0.125 * alpha) * fading


def davies_hay(zenith_deg: Array, air: Atmosphere) -> Irradiance:
    """Davies and Hay, as Iqbal's model A, for a rural aerosol."""
    cos_zenith, mass = np.cos(np.radians(zenith_deg)), air_mass(zenith_deg)
    pressure_ratio = air.pressure_hpa / SEA_LEVEL_HPA
    local_mass = mass * pressure_ratio
    # The last coefficient is often misprinted as 0.000437.
    rayleigh = np.polyval(
        [0.0000437, -0.00095, 0.00933, -0.08262, 0.972], np.minimum(local_mass, _MOST_RAYLEIGH_AIR_MASS)
    )
    ozone = 1 - ozone_absorptance(air.ozone_atm_cm * mass)
    aerosol = _machler_aerosol_transmittance(local_mass, air)
    clean = np.maximum(ozone * rayleigh - water_absorptance(air.precipitable_water_cm * local_mass), 0)
    forward = np.interp(zenith_deg, _ROBINSON_ZENITH_DEG, _ROBINSON_FORWARD)
    scattered = 0.5 * ozone * aerosol * (1 - rayleigh) + clean * forward * _RURAL_SCATTERING_ALBEDO * (1 - aerosol)
    haze = 1 - _machler_aerosol_transmittance(1.66 * pressure_ratio, air)
    sky_albedo = RAYLEIGH_SKY_ALBEDO + 0.17 * _RURAL_SCATTERING_ALBEDO * haze
    ghi = air.dni_extra_w_m2 * cos_zenith * (clean * aerosol + scattered) / (1 - air.albedo * sky_albedo)
    return from_global_and_beam(ghi, air.dni_extra_w_m2 * clean * aerosol, cos_zenith)


def lacis_hansen(zenith_deg: Array, air: Atmosphere) -> Irradiance:
    """Lacis and Hansen (1974): GHI only, and no aerosol, so an upper bound in dusty air."""
    cos_zenith = np.cos(np.radians(zenith_deg))
    mass = ozone_air_mass(cos_zenith)
    scaling = (air.pressure_hpa / SEA_LEVEL_HPA) ** 0.75 * (273 / (air.temp_air_c + KELVIN)) ** 0.5
    visible = 0.647 - 0.28 / (1 + 6.43 * cos_zenith) - ozone_absorptance(air.ozone_atm_cm * mass)
    infrared = 0.353 - water_absorptance(air.precipitable_water_cm * scaling * mass)
    return Irradiance(air.dni_extra_w_m2 * cos_zenith * (visible / (1 - RAYLEIGH_SKY_ALBEDO * air.albedo) + infrared))


def atwater_ball(zenith_deg: Array, air: Atmosphere) -> Irradiance:
    """Atwater and Ball. Light that aerosol scatters counts as lost, so it reads low for β above 0.1."""
    cos_zenith = np.cos(np.radians(zenith_deg))
    mass = ozone_air_mass(cos_zenith)
    molecules = np.sqrt(mass * (0.000949 * air.pressure_hpa + 0.051))
    water = 0.077 * (air.precipitable_water_cm * mass) ** 0.3
    hazed_w_m2 = air.dni_extra_w_m2 * np.exp(-broadband_aerosol_depth(air) * mass * air.pressure_hpa / SEA_LEVEL_HPA)
    global_share = np.maximum(1.021 - 0.0824 * molecules - water, 0) / (1 - RAYLEIGH_SKY_ALBEDO * air.albedo)
    dni = hazed_w_m2 * np.maximum(1.041 - 0.16 * molecules - water, 0)
    return from_global_and_beam(hazed_w_m2 * cos_zenith * global_share, dni, cos_zenith)
