"""Irradiation on a fixed plane that faces the equator, its optimum tilt, and the output of a PV system on it."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import partial
from typing import Self

import numpy as np
from pydantic import Field

from gis.interpolation.polynomials import Evaluator, Function, Piece, Tolerance, exactly, joined
from irradiance.atmosphere.mean_days import MEAN_DAYS
from irradiance.atmosphere.state import Atmosphere
from irradiance.models.catalogue import DEFAULT_MODEL, get_model
from irradiance.models.clear_days import clear_hours
from irradiance.models.decomposition import CLOUD_LIGHT, SUN_SHOWN, AllSky, Cloudless, StateMix, state_mix
from irradiance.pv.plane import Gains, Light, diffuse_reflected, leanings, light_inputs
from sunzone_base.arrays import Array, ratio_or_zero, yearly_mean
from sunzone_base.settings import Settings

_WARMEST_HOUR_ANGLE_DEG = 45.0  # 15:00
_EQUATORIAL_BELT_DEG = 1.0
_STEPS_AN_HOUR = 4
_CELLS_SURVEYED = 3000

_BEAM_TOLERANCE = 2.5e-4  # of DNI
_DIFFUSE_TOLERANCE = 8e-4  # of GTI, for each state of the sky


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

    def efficiency(self, temp_air_c: Array, plane_w_m2: Array | float) -> Array:
        """The output, over what the light that passes the glass would give under standard test conditions."""
        temp_cell_c = temp_air_c + plane_w_m2 * ((self.noct_c - 20) / 800)
        kept = (1 - self.soiling_pct / 100) * (1 - self.other_losses_pct / 100)
        return kept + (kept * self.temperature_coefficient_pct / 100) * (temp_cell_c - 25)


@dataclass(frozen=True)
class _Months:
    """Each place's months, (12, n) in kWh/m²/day, as the states of the sky share them out."""

    shares: Array  # of the time: (3, 12, n)
    dif: Array  # of a whole day in each state: (3, 12, n)
    dni: Array  # of a whole day under a clear sky, as is the beam on level ground
    beam: Array
    even: Array
    albedo: Array
    temp_air_c: Array
    temp_range_c: Array

    @classmethod
    def of(cls, sky: AllSky, mix: StateMix, air: Atmosphere, temp_range_c: Array) -> Self:
        clear, dni = sky.clear, mix.beam * sky.clear.dni_kwh_m2_day
        blue, grey = mix.blue * (clear.ghi_kwh_m2_day - clear.beam_kwh_m2_day), mix.grey * clear.ghi_kwh_m2_day
        beam = dni * ratio_or_zero(sky.ghi_kwh_m2_day - sky.dif_kwh_m2_day, sky.dni_kwh_m2_day)
        weather = (np.broadcast_to(values, dni.shape) for values in (air.albedo, air.temp_air_c, temp_range_c))
        return cls(mix.shares, SUN_SHOWN * blue + CLOUD_LIGHT * grey, dni, beam, mix.even_kwh_m2_day, *weather)

    def __getitem__(self, cells: Array | slice) -> Self:
        return type(self)(*(values[..., cells] for values in vars(self).values()))

    def mean(self, by_state: Array) -> Array:
        return np.einsum("smn,smn->mn", self.shares, by_state)

    def greatest_parts(self) -> Array:
        """Of GHI, that each state's diffuse light makes up: (3, 12, 1). Its gain matters only by as much."""
        some = self[:: 1 + self.dni.shape[1] // _CELLS_SURVEYED]
        parts = ratio_or_zero(some.shares * some.dif, some.mean(SUN_SHOWN * some.beam + some.dif))
        return np.maximum(parts.max(axis=2, keepdims=True), 0.02)


def plane_layers(
    sky: AllSky, air: Atmosphere, temp_range_c: Array, system: PvSystem, evaluate: Evaluator = exactly
) -> dict[str, Array]:
    """`opta` (n,) in degrees, `gti` (12, n) in kWh/m²/day and `pvout` (12, n) in kWh/kWp/day.

    For shading by terrain there are also `_tilt_deg` (n,), the tilt used, and `_sunward_share` and `_ground_share`
    (12, n), the parts of `gti` that come from the sun's direction and from the ground.
    """
    mix = state_mix(sky)
    months, inputs = _Months.of(sky, mix, air, temp_range_c), light_inputs(air, mix.grey)
    latitude_deg, alpha, parts = inputs[0], air.angstrom_alpha, months.greatest_parts()
    evaluate = partial(_by_hemisphere, evaluate, latitude_deg < 0)

    pieces = evaluate(partial(leanings, alpha), inputs, _leanings_tolerance(parts))
    optimum = joined(((cells, _optimum_tilt(months[cells], rows)) for cells, rows in pieces), len(latitude_deg))
    # At the equator the plane turns round. Laying it flat there avoids a step, for some 0.1 % of the irradiation.
    optimum_deg = np.degrees(optimum) * np.tanh(np.abs(latitude_deg) / _EQUATORIAL_BELT_DEG)
    tilt_deg = optimum_deg if system.tilt_deg is None else np.full_like(optimum_deg, system.tilt_deg)

    tilt = np.radians(tilt_deg)
    pieces = evaluate(partial(Gains.rows, alpha), [tilt, *inputs], _gains_tolerance(parts))
    output = ((cells, _output(months[cells], Gains.from_rows(rows), tilt[cells], system)) for cells, rows in pieces)
    layers = dict(zip(["gti", "pvout", "_sunward_share", "_ground_share"], joined(output, len(tilt)), strict=True))
    return layers | {"opta": optimum_deg, "_tilt_deg": tilt_deg}


def hourly_output(sky: AllSky, air: Atmosphere, temp_range_c: Array, system: PvSystem) -> Array:
    """`pvout` shared out among the 24 hours of local solar time, (24, 12, n), in kWh/kWp."""
    layers = plane_layers(sky, air, temp_range_c, system)
    days = clear_hours(get_model(DEFAULT_MODEL), replace(air, day_of_year=MEAN_DAYS), _STEPS_AN_HOUR)
    mix, tilt = state_mix(replace(sky, clear=Cloudless.of(days))), np.radians(layers["_tilt_deg"])
    plane = Light.of(days, mix.beam, mix.blue, mix.grey).on_plane(tilt, air.albedo)
    sunward = plane.beam + plane.circumsolar
    total = effective = sunward + plane.dome + plane.ground
    if system.reflection:
        reflected = plane.dome * diffuse_reflected(np.pi - tilt) + plane.ground * diffuse_reflected(tilt)
        effective = total - reflected - sunward * (1 - plane.sun_transmitted)
    temp_air_c = air.temp_air_c + temp_range_c / 2 * np.cos(np.radians(days.hour_angle_deg - _WARMEST_HOUR_ANGLE_DEG))
    power = (mix.shares[:, None] * effective * system.efficiency(temp_air_c, total)).sum(axis=0)
    hours = power.reshape(24, _STEPS_AN_HOUR, *power.shape[1:]).sum(axis=1)
    hours[11:13] += 1e-6  # twilight, in a month when the sun does not rise
    return layers["pvout"] * hours / hours.sum(axis=0)


def _by_hemisphere(
    evaluate: Evaluator, south: Array, function: Function, inputs: Sequence[Array], tolerance: Tolerance
) -> Iterator[Piece]:
    """The plane turns round at the equator, so nothing is smooth across it."""
    if south.all() or not south.any():
        yield from evaluate(function, inputs, tolerance)
        return
    for half in (np.flatnonzero(south), np.flatnonzero(~south)):
        for cells, values in evaluate(function, [each[..., half] for each in inputs], tolerance):
            yield half[cells], values


def _gains_tolerance(parts: Array) -> Tolerance:
    beam, diffuse, none = np.full((1, 12, 1), _BEAM_TOLERANCE), _DIFFUSE_TOLERANCE / parts, 0 * parts
    # The last two only set the cells' temperature.
    absolute = Gains(beam, beam, diffuse / 2, diffuse / 2, 2 * diffuse, none, none + 0.02)
    return Tolerance(np.vstack(absolute), np.vstack(Gains(beam, 0 * beam, diffuse / 2, none, none, none + 0.005, none)))


def _leanings_tolerance(parts: Array) -> Tolerance:
    """An error of 0.002 in every month would turn the plane by 0.1°."""
    return Tolerance(np.tile(0.002 / np.vstack([np.ones((1, 12, 1)), parts]), (2, 1, 1)), 0.005)


def _optimum_tilt(months: _Months, rows: Array) -> Array:
    """The tilt, in radians, at which the year's a cos(tilt) + b sin(tilt) peaks."""
    sunny, dif = months.shares[0] + months.shares[1] / 2, months.shares * months.dif
    dni, beam = sunny * months.dni, sunny * months.beam
    a, b = (dni * part[0] + np.einsum("smn,smn->mn", dif, part[1:]) for part in (rows[:4], rows[4:]))
    a += beam - months.albedo / 2 * (beam + dif.sum(axis=0))
    return np.clip(np.arctan2(yearly_mean(b), yearly_mean(a)), 0, np.pi / 2)


def _output(months: _Months, gains: Gains, tilt: Array, system: PvSystem) -> Array:
    """GTI, PV output, and the shares of GTI that come from the sun's direction and from the ground."""
    dif, cos_tilt = months.dif, np.cos(tilt)
    beam = SUN_SHOWN * np.clip(months.beam * cos_tilt + months.dni * gains.beam, 0, np.inf)
    ground = (SUN_SHOWN * months.beam + dif) * (months.albedo * ((1 - cos_tilt) / 2))
    total = effective = beam + dif * gains.diffuse + ground
    if system.reflection:
        effective = total - SUN_SHOWN * (months.dni * gains.beam_reflected)
        effective -= dif * gains.diffuse_reflected + ground * diffuse_reflected(tilt)
    # The air's temperature is a sine wave through the day. Each step stands for a morning and an afternoon hour.
    swing_c = months.temp_range_c * float(np.cos(np.radians(_WARMEST_HOUR_ANGLE_DEG)) / 2)
    efficiency = system.efficiency(months.temp_air_c + swing_c * gains.noonness, total * gains.w_m2_per_kwh)
    # The little light that has no hour is taken as isotropic.
    even = months.even * ((1 + cos_tilt) / 2)
    gti = months.mean(total) + even
    pvout = months.mean(effective * efficiency) + even * efficiency[2]
    sunward = months.mean(beam + dif * gains.circumsolar)
    return np.stack([gti, pvout, ratio_or_zero(sunward, gti), ratio_or_zero(months.mean(ground), gti)])
