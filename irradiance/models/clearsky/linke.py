"""Models that sum up the whole atmosphere in one Linke turbidity."""

import numpy as np

from irradiance.atmosphere.state import SEA_LEVEL_HPA, Atmosphere, air_mass
from irradiance.models.clearsky.terms import Irradiance, from_beam_and_diffuse, from_global_and_beam
from sunzone_base.arrays import Array


def capderou(zenith_deg: Array, air: Atmosphere) -> Irradiance:
    """Capderou (1987). It makes its own turbidity, which describes Algeria: a northern season, and no Sahelian dust."""
    cos_zenith = np.cos(np.radians(zenith_deg))
    season = np.sin(2 * np.pi * (air.day_of_year - 121) / 365)
    sin_latitude, elevation_km = np.sin(np.radians(air.latitude_deg)), air.elevation_m / 1000
    overhead = 2.4 - 0.9 * sin_latitude + 0.1 * (2 + sin_latitude) * season - 0.2 * elevation_km
    absorption = overhead - (1.22 + 0.14 * season) * (1 - cos_zenith)
    molecules = 0.89**elevation_km
    scattering = molecules + (0.9 + 0.4 * season) * 0.63**elevation_km
    # On high ground far north of Algeria the sum turns negative at low sun, and the air would add to the beam.
    turbidity = np.maximum(absorption + scattering, molecules)
    dni = air.dni_extra_w_m2 * np.exp(-turbidity / (0.9 + 9.4 * cos_zenith / molecules))
    shape = np.log(scattering) - 2.8 + 1.02 * (1 - cos_zenith) ** 2
    dhi = air.dni_extra_w_m2 * cos_zenith**1.06 * np.exp(0.1 - np.hypot(1.1, shape))
    return from_beam_and_diffuse(dni, dhi, cos_zenith)


def linke_factor(zenith_deg: Array, air: Atmosphere) -> Irradiance:
    """The Linke turbidity factor model of French building physics, for sea level."""
    cos_zenith = np.cos(np.radians(zenith_deg))
    root = np.sqrt(cos_zenith)
    dni = air.dni_extra_w_m2 * np.exp(-air.linke_turbidity / (0.9 + 9.4 * cos_zenith))
    dhi = 0.04 * air.dni_extra_w_m2 * root * np.maximum(air.linke_turbidity - 0.5 - root, 0)
    return from_beam_and_diffuse(dni, dhi, cos_zenith)


def ineichen(zenith_deg: Array, air: Atmosphere) -> Irradiance:
    """Ineichen and Perez (2002). It equals pvlib's, whose import alone takes longer than ranking all the models."""
    cos_zenith, turbidity, elevation_m = np.cos(np.radians(zenith_deg)), air.linke_turbidity, air.elevation_m
    local_mass = air_mass(zenith_deg) * (air.pressure_hpa / SEA_LEVEL_HPA)
    air_above, haze_above = np.exp(elevation_m / -8000), np.exp(elevation_m / -1250)
    depth = (0.0387 + 3.92e-5 * elevation_m) * (air_above + haze_above * (turbidity - 1))
    global_normal = (0.868 + 5.09e-5 * elevation_m) * air.dni_extra_w_m2 * np.exp(-depth * local_mass)
    dni = (0.664 + 0.163 / air_above) * air.dni_extra_w_m2 * np.exp(-0.09 * (turbidity - 1) * local_mass)
    least_diffuse_share = (0.1 - 0.2 * np.exp(-turbidity)) / (0.1 + 0.882 / air_above)
    dni = np.minimum(dni, global_normal * (1 - least_diffuse_share))
    return from_global_and_beam(global_normal * cos_zenith, dni, cos_zenith)
