"""The spectrum of a cloudless sky, from 300 to 4000 nm, for one zenith angle and one atmosphere."""

from dataclasses import replace
from typing import NamedTuple

import numpy as np

from irradiance.atmosphere.state import SEA_LEVEL_HPA, Atmosphere, air_mass
from sunzone_base.arrays import Array


class Spectrum(NamedTuple):
    wavelength_nm: Array
    dni_extra_w_m2_nm: Array
    ghi_w_m2_nm: Array
    dni_w_m2_nm: Array
    dhi_w_m2_nm: Array


def bird_riordan_spectrl2(zenith_deg: float, air: Atmosphere) -> Spectrum:
    """Bird and Riordan's SPCTRAL2, by pvlib."""
    from pvlib.spectrum import spectrl2

    by_day = zenith_deg < 90
    zenith_deg = zenith_deg if by_day else 0.0
    found = spectrl2(
        apparent_zenith=zenith_deg,
        aoi=zenith_deg,
        surface_tilt=0,
        ground_albedo=air.albedo,
        surface_pressure=100 * air.pressure_hpa,
        relative_airmass=air_mass(zenith_deg),
        precipitable_water=air.precipitable_water_cm,
        ozone=air.ozone_atm_cm,
        aerosol_turbidity_500nm=air.angstrom_beta * 0.5**-air.angstrom_alpha,
        dayofyear=air.day_of_year,
        alpha=air.angstrom_alpha,
    )
    dni, dhi = (by_day * np.maximum(found[part].ravel(), 0) for part in ("dni", "dhi"))
    return Spectrum(
        found["wavelength"], found["dni_extra"].ravel(), dni * np.cos(np.radians(zenith_deg)) + dhi, dni, dhi
    )


def leckner(zenith_deg: float, air: Atmosphere) -> Spectrum:
    """Leckner's (1978) equations with SPCTRAL2's absorption coefficients."""
    clean = bird_riordan_spectrl2(zenith_deg, replace(air, angstrom_beta=0.0))
    if zenith_deg >= 90:
        return clean
    microns, mass, cos_zenith = clean.wavelength_nm / 1000, air_mass(zenith_deg), np.cos(np.radians(zenith_deg))
    # Taking SPCTRAL2's own Rayleigh term out of its aerosol-free beam leaves what the gases let through.
    unabsorbed = clean.dni_w_m2_nm * np.exp(
        mass * air.pressure_hpa / 1013 / (115.6406 * microns**4 - 1.3366 * microns**2)
    )
    rayleigh_depth = 0.008735 * microns**-4.08 * air.pressure_hpa / SEA_LEVEL_HPA
    dni = unabsorbed * np.exp(-mass * (rayleigh_depth + air.angstrom_beta * microns**-air.angstrom_alpha))
    dhi = 0.5 * cos_zenith * (unabsorbed - dni)
    return Spectrum(clean.wavelength_nm, clean.dni_extra_w_m2_nm, dni * cos_zenith + dhi, dni, dhi)
