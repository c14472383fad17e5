"""Irradiance on a tilted plane. The models differ only in how they spread diffuse light over the sky."""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from irradiance.atmosphere.state import Quantity
from irradiance.atmosphere.sun import SunPosition
from sunzone_base.arrays import Array

_LEAST_COS_ZENITH = 0.01745  # pvlib's floor: the sun 1° up


class Plane(NamedTuple):
    tilt_deg: float
    azimuth_deg: float  # clockwise from north: 90 faces east, 180 south


_COMPASS = ("north", "north_east", "east", "south_east", "south", "south_west", "west", "north_west")
FACADES = {name: Plane(90, 45 * turn) for turn, name in enumerate(_COMPASS)}


class Daylight(NamedTuple):
    """The sun and its light at some instants."""

    sun: SunPosition
    dni_w_m2: Array
    dhi_w_m2: Array
    dni_extra_w_m2: Quantity


class OnPlane(NamedTuple):
    beam_w_m2: Array
    sky_w_m2: Array
    ground_w_m2: Array


SkyDiffuse = Callable[[Plane, Daylight], Array]


def _lit_share(plane: Plane, sun: SunPosition) -> Array:
    """The cosine of the angle of incidence, or 0 when the sun is behind the plane."""
    tilt, zenith = np.radians(plane.tilt_deg), np.radians(sun.zenith_deg)
    facing = np.cos(np.radians(sun.azimuth_deg - plane.azimuth_deg))
    return np.maximum(np.cos(zenith) * np.cos(tilt) + np.sin(zenith) * np.sin(tilt) * facing, 0)


def isotropic(plane: Plane, light: Daylight) -> Array:
    """An evenly bright sky."""
    return light.dhi_w_m2 * (1 + np.cos(np.radians(plane.tilt_deg))) / 2


def circumsolar(plane: Plane, light: Daylight) -> Array:
    """All diffuse light comes from the sun's direction. It inflates steep planes at low sun."""
    cos_zenith = np.maximum(np.cos(np.radians(light.sun.zenith_deg)), _LEAST_COS_ZENITH)
    return light.dhi_w_m2 * _lit_share(plane, light.sun) / cos_zenith


def hay_davies(plane: Plane, light: Daylight) -> Array:
    """A blend of the two above, by pvlib."""
    from pvlib.irradiance import haydavies

    return haydavies(*plane, light.dhi_w_m2, light.dni_w_m2, light.dni_extra_w_m2, *light.sun)


def perez(plane: Plane, light: Daylight) -> Array:
    """Circumsolar and horizon brightening, by pvlib."""
    from pvlib import atmosphere, irradiance

    mass = atmosphere.get_relative_airmass(light.sun.zenith_deg)
    with np.errstate(divide="ignore", invalid="ignore"):
        sky = irradiance.perez(*plane, light.dhi_w_m2, light.dni_w_m2, light.dni_extra_w_m2, *light.sun, mass)
    return np.where(light.dhi_w_m2 == 0, 0.0, sky)


def transpose(sky_diffuse: SkyDiffuse, plane: Plane, light: Daylight, albedo: Quantity) -> OnPlane:
    """Beam, sky and ground-reflected irradiance on a plane."""
    ghi_w_m2 = light.dni_w_m2 * np.maximum(np.cos(np.radians(light.sun.zenith_deg)), 0) + light.dhi_w_m2
    ground_w_m2 = albedo * ghi_w_m2 * (1 - np.cos(np.radians(plane.tilt_deg))) / 2
    return OnPlane(light.dni_w_m2 * _lit_share(plane, light.sun), sky_diffuse(plane, light), ground_w_m2)
