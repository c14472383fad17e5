"""Irradiation on a fixed plane that faces the equator, its optimum tilt, and the output of a PV system on it."""

from dataclasses import dataclass

import numpy as np
from pydantic import Field

from irradiance.models.decomposition import AllSky, sky_states
from irradiance.pv.perez import perez
from sunzone_base.arrays import Array, yearly_mean
from sunzone_base.settings import Settings

_ANGULAR_LOSS = 0.16  # Martin and Ruiz's a_r for clean glass
_WARMEST_HOUR_ANGLE_DEG = 45.0  # 15:00
_EQUATORIAL_BELT_DEG = 1.0


class PvSystem(Settings):
    """A fixed array of crystalline silicon. The losses are those of the Global Solar Atlas."""

    tilt_deg: float | None = Field(
        None, ge=0, le=90, description="Tilt towards the equator, in degrees; the optimum of each place if left out"
    )
    soiling_pct: float = Field(3.5, ge=0, lt=100, description="Loss to dirt on the modules, in per cent")
    other_losses_pct: float = Field(
        7.5, ge=0, lt=100, description="Loss to inverters, cables, mismatch and shading between rows, in per cent"
    )
    temperature_coefficient_pct: float = Field(
        -0.45, ge=-1, le=0, description="Change of power for each °C of cell temperature above 25 °C, in per cent"
    )
    noct_c: float = Field(
        45, ge=20, le=80, description="Nominal operating cell temperature (800 W/m², air at 20 °C), in °C"
    )
    reflection: bool = Field(True, description="Whether light reflected by the modules' glass is lost")


@dataclass(frozen=True)
class _Light:
    """What a plane of any tilt is made of, in W/m², as arrays of (state of the sky, step, 12, n)."""

    sunward: Array  # beam and circumsolar, on a plane that faces the sun
    isotropic: Array
    horizon: Array
    ground: Array
    hours: Array  # of the mean day, spent at this step in this state
    sun_up: Array  # the sun's direction; (step, 12, n)
    sun_equatorward: Array
    even_kwh_m2_day: Array  # (12, n), at no hour in particular

    def daily_kwh_m2(self, irradiance_w_m2: Array) -> Array:
        return (irradiance_w_m2 * self.hours).sum(axis=0).sum(axis=0) / 1000

    def cos_incidence(self, tilt: Array) -> Array:
        return self.sun_up * np.cos(tilt) + self.sun_equatorward * np.sin(tilt)


def plane_layers(sky: AllSky, temp_range_c: Array, system: PvSystem) -> dict[str, Array]:
    """`opta` (n,) in degrees, `gti` (12, n) in kWh/m²/day and `pvout` (12, n) in kWh/kWp/day.

    For shading by terrain there are also `_tilt_deg` (n,), the tilt used, and `_sunward_share` and `_ground_share`
    (12, n), the parts of `gti` that come from the sun's direction and from the ground.
    """
    light = _light(sky)
    optimum_deg = _optimum_tilt_deg(light, sky.clear.atmosphere.latitude_deg)
    tilt_deg = optimum_deg if system.tilt_deg is None else np.full_like(optimum_deg, system.tilt_deg)
    tilt = np.radians(tilt_deg)

    cos_incidence = np.maximum(light.cos_incidence(tilt), 0)
    sunward = light.sunward * cos_incidence
    dome = np.maximum(light.isotropic * ((1 + np.cos(tilt)) / 2) + light.horizon * np.sin(tilt), 0)
    ground = light.ground * ((1 - np.cos(tilt)) / 2)
    total = effective = sunward + dome + ground
    if system.reflection:
        effective = sunward * _beam_transmitted(cos_incidence)
        effective += dome * _diffuse_transmitted(np.pi - tilt) + ground * _diffuse_transmitted(tilt)

    temp_cell_c = _air_temperature_c(sky, temp_range_c) + total * ((system.noct_c - 20) / 800)
    efficiency = 1 + system.temperature_coefficient_pct / 100 * (temp_cell_c - 25)
    # The little light that has no hour is taken as isotropic, and converted at noon's efficiency.
    even = light.even_kwh_m2_day * ((1 + np.cos(tilt)) / 2)
    converted = light.daily_kwh_m2(effective * efficiency) + even * efficiency[:, 0].mean(axis=0)
    gti = light.daily_kwh_m2(total) + even
    return {
        "opta": optimum_deg,
        "gti": gti,
        "pvout": converted * ((1 - system.soiling_pct / 100) * (1 - system.other_losses_pct / 100)),
        "_tilt_deg": tilt_deg,
        "_sunward_share": light.daily_kwh_m2(sunward) / np.maximum(gti, 1e-9),
        "_ground_share": light.daily_kwh_m2(ground) / np.maximum(gti, 1e-9),
    }


def _light(sky: AllSky) -> _Light:
    clear, states = sky.clear, sky_states(sky)
    latitude, declination = np.radians(clear.atmosphere.latitude_deg), np.radians(clear.declination_deg)
    southward = np.sin(latitude) * np.cos(declination) * np.cos(np.radians(clear.hour_angle_deg))
    southward -= np.cos(latitude) * np.sin(declination)
    up, equatorward, dni_extra, albedo = (
        np.asarray(values, np.float32)
        for values in (
            np.maximum(clear.cos_zenith, 0),
            np.where(latitude < 0, -southward, southward),
            clear.atmosphere.dni_extra_w_m2,
            clear.atmosphere.albedo,
        )
    )
    diffuse = perez(states.dni_w_m2, states.dhi_w_m2, up, dni_extra)
    return _Light(
        sunward=states.dni_w_m2 + diffuse.circumsolar,
        isotropic=diffuse.isotropic,
        horizon=diffuse.horizon,
        ground=albedo * (states.dni_w_m2 * up + states.dhi_w_m2),
        hours=states.hours,
        sun_up=up,
        sun_equatorward=equatorward,
        even_kwh_m2_day=states.even_kwh_m2_day,
    )


def _optimum_tilt_deg(light: _Light, latitude_deg: Array) -> Array:
    """The tilt that gathers most in a year.

    While the same steps are sunlit, the yearly sum is a cos(tilt) + b sin(tilt) + c, which peaks at atan2(b, a).
    A step fades out as the sun passes behind the plane, so that the answer moves smoothly from place to place.
    """
    sunward = (light.sunward * light.hours).sum(axis=0) / 1000
    upward, forward = sunward * light.sun_up, sunward * light.sun_equatorward
    diffuse_upward = light.daily_kwh_m2(light.isotropic - light.ground) / 2
    diffuse_forward = light.daily_kwh_m2(light.horizon)
    from_equator_deg = np.abs(np.broadcast_to(latitude_deg, diffuse_upward.shape)[0]).astype(np.float32)
    tilt = np.radians(0.8 * from_equator_deg)
    for _ in range(3):
        lit = np.clip(0.5 + light.cos_incidence(tilt) / 0.2, 0, 1)
        a = yearly_mean((upward * lit).sum(axis=0) + diffuse_upward)
        b = yearly_mean((forward * lit).sum(axis=0) + diffuse_forward)
        tilt = np.clip(np.arctan2(b, a), 0, np.pi / 2)
    # At the equator the plane turns round. Laying it flat there avoids a step, for some 0.1 % of the irradiation.
    return np.degrees(tilt) * np.tanh(from_equator_deg / _EQUATORIAL_BELT_DEG)


def _air_temperature_c(sky: AllSky, temp_range_c: Array) -> Array:
    """A sine wave through the day. Each step stands for a morning and an afternoon hour, and takes their mean."""
    wave = np.cos(np.radians(sky.clear.hour_angle_deg)) * np.cos(np.radians(_WARMEST_HOUR_ANGLE_DEG))
    return (sky.clear.atmosphere.temp_air_c + temp_range_c / 2 * wave).astype(np.float32)


def _beam_transmitted(cos_incidence: Array) -> Array:
    """Martin and Ruiz (2001), from the cosine and without the second that importing pvlib takes."""
    return (1 - np.exp(cos_incidence / -_ANGULAR_LOSS)) / float(1 - np.exp(-1 / _ANGULAR_LOSS))


def _diffuse_transmitted(opening: Array) -> Array:
    """The same for even light from a wedge that opens by this angle, in radians, from the plane."""
    opening = np.maximum(opening, 0.01)
    x = np.sin(opening) + (opening - np.sin(opening)) / (1 - np.cos(opening))
    return 1 - np.exp(-(0.4244 + (0.5 * _ANGULAR_LOSS - 0.154) * x) * x / _ANGULAR_LOSS)
