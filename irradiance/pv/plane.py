"""What a plane that faces the equator makes of each kind of light, in the course of each month's mean day.

These are ratios, which change little and smoothly from place to place; a place's own totals give the amounts. The
course of the day is that of Bird's clear sky, at the place's latitude, height and haze.
"""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from irradiance.atmosphere import sun
from irradiance.atmosphere.mean_days import MEAN_DAYS
from irradiance.atmosphere.state import Atmosphere, Quantity, pressure_hpa
from irradiance.models.catalogue import DEFAULT_MODEL, get_model
from irradiance.models.clear_days import ClearDays, clear_days_parted
from irradiance.models.decomposition import light_by_state
from irradiance.pv.perez import COS_LOWEST_SUN, DiffuseParts, perez
from sunzone_base.arrays import Array, ratio_or_zero

_ANGULAR_LOSS = 0.16  # Martin and Ruiz's a_r for clean glass
_FADING_COS_INCIDENCE = 0.2
_LEAST_GREY = 0.02  # a sky must give some light for its share on a plane to be known


class OnPlane(NamedTuple):
    """Irradiance in W/m², (state of the sky, step, 12, n), and the share of sunlight that passes the glass."""

    beam: Array
    circumsolar: Array
    dome: Array
    ground: Array
    sun_transmitted: Array


@dataclass(frozen=True)
class Light:
    """The sky through the days, in W/m², as arrays of (state of the sky, step, 12, n)."""

    days: ClearDays
    dni: Array
    dhi: Array
    diffuse: DiffuseParts
    sun_equatorward: Array  # the part of the sun's direction that points to the equator; (step, 12, n)

    @classmethod
    def of(cls, days: ClearDays, beam: Quantity, blue: Quantity, grey: Quantity) -> Self:
        """Cloudless days, scaled by the factors of a `StateMix`."""
        latitude, declination = np.radians(days.atmosphere.latitude_deg), np.radians(days.declination_deg)
        southward = np.sin(latitude) * np.cos(declination) * np.cos(np.radians(days.hour_angle_deg))
        southward -= np.cos(latitude) * np.sin(declination)
        dni, dhi = light_by_state(days, beam, blue, grey)
        diffuse = perez(dni, dhi, days.cos_zenith, days.atmosphere.dni_extra_w_m2)
        return cls(days, dni, dhi, diffuse, np.where(latitude < 0, -southward, southward))

    def cos_incidence(self, tilt: Array) -> Array:
        return self.days.cos_zenith * np.cos(tilt) + self.sun_equatorward * np.sin(tilt)

    def on_plane(self, tilt: Array, albedo: Quantity) -> OnPlane:
        facing, sky = np.maximum(self.cos_incidence(tilt), 0), self.diffuse
        return OnPlane(
            beam=self.dni * facing,
            circumsolar=sky.circumsolar * facing,
            dome=np.maximum(sky.isotropic * ((1 + np.cos(tilt)) / 2) + sky.horizon * np.sin(tilt), 0),
            ground=(self.dni * self.days.cos_zenith + self.dhi) * (albedo * (1 - np.cos(tilt)) / 2),
            sun_transmitted=(1 - np.exp(facing / -_ANGULAR_LOSS)) / (1 - math.exp(-1 / _ANGULAR_LOSS)),
        )

    def daily(self, irradiance_w_m2: Array) -> Array:
        """In kWh/m², had the whole day been in that state."""
        return np.einsum("smn,...smn->...mn", self.days.weight_h, irradiance_w_m2) / 1000


def typical_light(alpha: float, tilt: Array, *inputs: Array) -> Light:
    """The three states of the sky at places with these `light_inputs` and Ångström's `alpha`, in otherwise typical air.

    The day is parted where the sun passes behind a plane of this tilt, or sinks too low for Perez's sky to follow.
    """
    latitude_deg, elevation_m, root_of_beta, root_of_grey = inputs
    dni_extra = sun.dni_extra_w_m2(sun.KLEIN_DAYS[:, None])
    air = Atmosphere(latitude_deg, elevation_m, MEAN_DAYS, dni_extra, pressure_hpa(elevation_m))
    air = replace(air, angstrom_beta=root_of_beta**2, angstrom_alpha=alpha)
    behind_deg = sun.sunset_hour_angle_deg(latitude_deg - np.copysign(np.degrees(tilt), latitude_deg), MEAN_DAYS)
    steady, swing = sun.zenith_terms(latitude_deg, MEAN_DAYS)
    low_deg = np.degrees(np.arccos(np.clip((COS_LOWEST_SUN - steady) / swing, -1, 1)))
    days = clear_days_parted(get_model(DEFAULT_MODEL), air, np.minimum(behind_deg, low_deg))
    return Light.of(days, 1, 1, root_of_grey**2)


def light_inputs(air: Atmosphere, grey: Array) -> list[Array]:
    """Latitude, height, haze and cloud light. Roots spread out the first traces of these two, which matter most."""
    place = [np.broadcast_to(values, grey.shape)[0] for values in (air.latitude_deg, air.elevation_m)]
    return [*place, np.sqrt(np.broadcast_to(air.angstrom_beta, grey.shape)), np.sqrt(np.clip(grey, _LEAST_GREY, 1))]


class Gains(NamedTuple):
    """For a unit of DNI, (1, 12, n); and for a unit of DIF in each state of the sky, (3, 12, n)."""

    beam: Array  # more than the plane would get from the upright part of the beam alone
    beam_reflected: Array  # by the glass
    diffuse: Array
    diffuse_reflected: Array
    circumsolar: Array  # the part of `diffuse` that comes from the sun's direction
    w_m2_per_kwh: Array  # the irradiance at which the light arrives, over the day's irradiation of the plane
    noonness: Array  # the cosine of the hour angle at which it arrives

    @classmethod
    def rows(cls, alpha: float, tilt: Array, *inputs: Array) -> Array:
        """The gains of places with these `light_inputs`, in one array."""
        light = typical_light(alpha, tilt, *inputs)
        plane, daily = light.on_plane(tilt, Atmosphere.albedo), light.daily
        dni, dif, lost = daily(light.dni[:1]), daily(light.dhi), 1 - plane.sun_transmitted
        total = plane.beam + plane.circumsolar + plane.dome + plane.ground
        total_kwh = daily(total)
        gains = cls(
            ratio_or_zero(daily(plane.beam[:1] - light.dni[:1] * light.days.cos_zenith * np.cos(tilt)), dni),
            ratio_or_zero(daily(plane.beam[:1] * lost), dni),
            ratio_or_zero(daily(plane.circumsolar + plane.dome), dif),
            ratio_or_zero(daily(plane.circumsolar * lost + plane.dome * diffuse_reflected(np.pi - tilt)), dif),
            ratio_or_zero(daily(plane.circumsolar), dif),
            ratio_or_zero(daily(total**2), total_kwh**2),
            ratio_or_zero(daily(total * np.cos(np.radians(light.days.hour_angle_deg))), total_kwh),
        )
        return np.vstack(gains)

    @classmethod
    def from_rows(cls, rows: Array) -> Self:
        return cls(rows[:1], rows[1:2], *rows[2:].reshape(-1, 3, *rows.shape[1:]))


def leanings(alpha: float, *inputs: Array) -> Array:
    """(8, 12, n): a, then b, for a unit of DNI and for a unit of DIF in each state of the sky.

    While the same steps are sunlit, a plane gets a cos(tilt) + b sin(tilt) + c. As in `Gains`, the beam's a leaves out
    its upright part. The sunlit steps are those of the latitude's usual tilt, and fade out as the sun passes behind it.
    """
    from_equator_deg = np.abs(inputs[0])
    tilt = np.radians(from_equator_deg * (0.95 - 0.004 * from_equator_deg))
    light = typical_light(alpha, tilt, *inputs)
    lit = np.clip(0.5 + light.cos_incidence(tilt) / _FADING_COS_INCIDENCE, 0, 1)
    up, forward, sky = light.days.cos_zenith, light.sun_equatorward * lit, light.diffuse
    a = np.vstack([light.dni[:1] * (up * (lit - 1)), sky.circumsolar * (up * lit) + sky.isotropic / 2])
    b = np.vstack([light.dni[:1] * forward, sky.circumsolar * forward + sky.horizon])
    units = np.vstack([light.daily(light.dni[:1]), light.daily(light.dhi)])
    return np.vstack([ratio_or_zero(light.daily(a), units), ratio_or_zero(light.daily(b), units)])


def diffuse_reflected(opening: Array) -> Array:
    """The share that the glass reflects of even light from a wedge that opens by this angle, in radians.

    After Martin and Ruiz (2001), as the beam's share is.
    """
    opening = np.maximum(opening, 0.01)
    x = np.sin(opening) + (opening - np.sin(opening)) / (1 - np.cos(opening))
    return np.exp(-(0.4244 + (0.5 * _ANGULAR_LOSS - 0.154) * x) * x / _ANGULAR_LOSS)
