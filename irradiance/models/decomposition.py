"""A month's global irradiation divided into beam and diffuse, and into hours of clear, broken and overcast sky.

The beam is that of a cloudless sky, for the share of the time that no cloud hides the sun; the diffuse is the rest.
So dust, which turns beam into diffuse with no cloud at all, is told apart from cloud. A relation between diffuse
fraction and clearness alone cannot do that.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple, Self

import numpy as np

from irradiance.atmosphere.mean_days import MEAN_DAYS
from irradiance.atmosphere.state import Atmosphere, Quantity
from irradiance.models.catalogue import DEFAULT_MODEL, Model, get_model
from irradiance.models.clear_days import ClearDays, clear_days
from sunzone_base.arrays import Array, ratio_or_zero, yearly_mean

_STEPS, _STEPS_OF_OTHERS = 8, 20  # Bird's beam fades smoothly at sunset, and others' are cut off
_HAZY_BETA = 0.1  # Ångström's turbidity at which measured GHI and sunshine count equally
_MOST_BEAM = 1.2  # of the cloudless beam: the air may be cleaner than its climatology says
_MOST_BEAM_SHARE = 0.92  # of GHI: air molecules alone scatter the rest
_MOST_DISAGREEMENT = 1.25  # between the sun's shares of the time that a DNI and a DIF background imply

# In a clear, a broken and an overcast hour:
SUN_SHOWN = np.array([1, 0.5, 0], np.float32).reshape(3, 1, 1)
CLOUD_LIGHT = np.array([0, 1, 1], np.float32).reshape(3, 1, 1)  # broken cloud covers half the sky, and is twice as thin


class Cloudless(NamedTuple):
    """The totals (12, n) of each month's mean day without a cloud."""

    ghi_kwh_m2_day: Array
    beam_kwh_m2_day: Array  # on the horizontal
    dni_kwh_m2_day: Array

    @classmethod
    def of(cls, days: ClearDays) -> Self:
        ghi = days.ghi_kwh_m2_day
        return cls(ghi, ghi - days.dhi_kwh_m2_day, days.dni_kwh_m2_day)


@dataclass(frozen=True)
class AllSky:
    """Mean daily totals (12, n), and the cloudless days from which they were derived."""

    ghi_kwh_m2_day: Array
    dni_kwh_m2_day: Array
    dif_kwh_m2_day: Array
    clear: Cloudless


class Sunshine(NamedTuple):
    """Recorded sunshine over day length (12, n), NaN where unknown, and two weights from 0 to 1."""

    fraction: Array
    weight: Quantity = 1.0  # 0 beyond the reach of the recorders
    measured: Quantity = 0.0  # how far GHI rests on measured radiation, and not on this same sunshine


class Known(NamedTuple):
    """What a background says of DNI or DIF: twelve months or, as (1, n), the year. `weight` is 0 beyond its edge."""

    kwh_m2_day: Array
    weight: Quantity = 1.0


class StateMix(NamedTuple):
    """A month as clear, broken and overcast hours. Each scales the cloudless day by these factors, (12, n)."""

    shares: Array  # of the time: (3, 12, n)
    beam: Array  # of its beam, while the sun is shown
    blue: Array  # of its diffuse light, likewise
    grey: Array  # of its global light, as cloud light
    even_kwh_m2_day: Array  # diffuse light that these hours cannot hold, such as the polar twilight


def mean_clear_days(model: Model, atmosphere: Atmosphere) -> ClearDays:
    """A model's twelve days on the sun's mean paths."""
    steps = _STEPS if model.name == DEFAULT_MODEL else _STEPS_OF_OTHERS
    return clear_days(model, replace(atmosphere, day_of_year=MEAN_DAYS), steps)


def split_ghi(
    ghi_kwh_m2_day: Array, atmosphere: Atmosphere, sunshine: Sunshine | None = None, clear: Cloudless | None = None
) -> AllSky:
    """Direct normal and diffuse irradiation from monthly GHI. The cloudless days are Bird's unless they are given.

    The sun's share of the time is the sunshine, or without it the square of the clear-sky index (Suehrcke 2000).
    A GHI that was itself estimated from sunshine adds nothing. One that rests on measured radiation is a second
    witness: the better one in clean air, where recorders lose the low sun behind hills; the worse in haze, where the
    clear-sky GHI is uncertain and thickening dust takes far more from the beam than from the global.
    """
    clear = clear or Cloudless.of(mean_clear_days(get_model(DEFAULT_MODEL), atmosphere))
    sunny = np.clip(ratio_or_zero(ghi_kwh_m2_day, clear.ghi_kwh_m2_day) ** 2, 0, _MOST_BEAM)
    if sunshine is not None:
        trust_in_ghi = sunshine.measured / (1 + (atmosphere.angstrom_beta / _HAZY_BETA) ** 2)
        correction = sunshine.weight * (1 - trust_in_ghi) * (np.clip(sunshine.fraction, 0, 1) - sunny)
        correction[np.isnan(correction)] = 0
        sunny += correction
    return _divided(ghi_kwh_m2_day, clear, sunny, sunny)


def steered(sky: AllSky, dni: Known | None, dif: Known | None) -> AllSky:
    """The same GHI, divided as a background divides it. With only one of DNI and DIF, the other follows."""
    ghi, clear, shares = sky.ghi_kwh_m2_day, sky.clear, []
    if dni is not None:
        shares.append(ratio_or_zero(_towards(sky.dni_kwh_m2_day, dni), clear.dni_kwh_m2_day))
    if dif is not None:
        beam = Known(np.clip(like(dif.kwh_m2_day, ghi) - dif.kwh_m2_day, 0, np.inf), dif.weight)
        shares.append(ratio_or_zero(_towards(ghi - sky.dif_kwh_m2_day, beam), clear.beam_kwh_m2_day))
    if not shares:
        return sky
    normal, level = shares[0], shares[-1]
    return _divided(ghi, clear, normal, np.clip(level, normal / _MOST_DISAGREEMENT, normal * _MOST_DISAGREEMENT))


def like(other: Array, monthly: Array) -> Array:
    """Twelve months as they are, or their yearly mean (1, n) if `other` has only that."""
    return monthly if len(other) == 12 else yearly_mean(monthly)[None]


def state_mix(sky: AllSky) -> StateMix:
    """Spread the month over three states of the sky, whose mean is exactly its beam and its diffuse.

    One mean day would do for a plane that responded in proportion. But the sky is brightest round the sun when the
    sun is out, and cells are hottest then.
    """
    clear = sky.clear
    beam = ratio_or_zero(sky.dni_kwh_m2_day, clear.dni_kwh_m2_day)
    sunny = np.clip(beam, 0, 1)
    # Were the two halves of an hour independent, twice as many would be broken; but weather persists.
    broken = sunny * (1 - sunny)
    shares = np.stack([sunny - broken / 2, broken, 1 - sunny - broken / 2])

    # The diffuse light is the blue sky's first, then the clouds', which pass at most what a cloudless sky does.
    blue_sky = sunny * np.clip(clear.ghi_kwh_m2_day - clear.beam_kwh_m2_day, 0, np.inf)
    cloudy_sky = (1 - shares[0]) * clear.ghi_kwh_m2_day
    from_blue = np.minimum(sky.dif_kwh_m2_day, blue_sky)
    from_cloud = np.minimum(sky.dif_kwh_m2_day - from_blue, cloudy_sky)
    blue, grey = ratio_or_zero(from_blue, blue_sky), ratio_or_zero(from_cloud, cloudy_sky)
    return StateMix(shares, np.clip(beam, 1, np.inf), blue, grey, sky.dif_kwh_m2_day - from_blue - from_cloud)


def light_by_state(days: ClearDays, beam: Quantity, blue: Quantity, grey: Quantity) -> tuple[Array, Array]:
    """DNI and DHI in W/m² at each step of the days, (state, step, 12, n), from the factors of a `StateMix`."""
    shown, cloud = SUN_SHOWN[:, None], CLOUD_LIGHT[:, None]
    return shown * (beam * days.dni_w_m2), shown * (blue * days.dhi_w_m2) + cloud * (grey * days.ghi_w_m2)


def _towards(own: Array, known: Known) -> Array:
    """A yearly value scales the months together."""
    if len(known.kwh_m2_day) == 12:
        return own + known.weight * (known.kwh_m2_day - own)
    return own * (1 + known.weight * (ratio_or_zero(known.kwh_m2_day, yearly_mean(own)) - 1))


def _divided(ghi: Array, clear: Cloudless, normal: Array, level: Array) -> AllSky:
    """From the sun's share of the time, as the beam that faces the sun and the beam on level ground show it."""
    most = np.clip(ratio_or_zero(_MOST_BEAM_SHARE * ghi, clear.beam_kwh_m2_day), 0, _MOST_BEAM)
    dni, beam = np.minimum(normal, most) * clear.dni_kwh_m2_day, np.minimum(level, most) * clear.beam_kwh_m2_day
    return AllSky(ghi, dni, ghi - beam, clear)
