"""A month's global irradiation divided into beam and diffuse, and into hours of clear, broken and overcast sky.

The beam is that of a cloudless sky, for the share of the time that no cloud hides the sun; the diffuse is the rest.
So dust, which turns beam into diffuse with no cloud at all, is told apart from cloud. A relation between diffuse
fraction and clearness alone cannot do that.
"""

from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from irradiance.atmosphere.mean_days import MEAN_DAYS
from irradiance.atmosphere.state import Atmosphere
from irradiance.models.catalogue import get_model
from irradiance.models.clear_days import ClearDays, clear_days
from sunzone_base.arrays import Array, ratio_or_zero

_STEPS = 8
_HAZY_BETA = 0.1  # Ångström's turbidity at which measured GHI and sunshine count equally
_MOST_BEAM = 1.2  # of the cloudless beam: the air may be cleaner than its climatology says
_MOST_BEAM_SHARE = 0.92  # of GHI: air molecules alone scatter the rest

# In a clear, a broken and an overcast hour:
_SUN_SHOWN = np.array([1, 0.5, 0]).reshape(3, 1, 1)
_CLOUD_LIGHT = np.array([0, 1, 1]).reshape(3, 1, 1)  # broken cloud covers half the sky, and lets twice as much through


@dataclass(frozen=True)
class AllSky:
    """Mean daily totals (12, n), and the cloudless days from which they were derived."""

    ghi_kwh_m2_day: Array
    dni_kwh_m2_day: Array
    dif_kwh_m2_day: Array
    clear: ClearDays


class SkyStates(NamedTuple):
    """Clear, broken and overcast sky at each step of the day: float32 arrays of (3, step, 12, n)."""

    hours: Array
    dni_w_m2: Array
    dhi_w_m2: Array
    even_kwh_m2_day: Array  # (12, n): diffuse light that these hours cannot hold, such as the polar twilight


def split_ghi(
    ghi_kwh_m2_day: Array, atmosphere: Atmosphere, sunshine_fraction: Array | None, *, measured: bool = False
) -> AllSky:
    """Direct normal and diffuse irradiation from monthly GHI and, where it is recorded, relative sunshine.

    The sun's share of the time is the sunshine, or without it the square of the clear-sky index (Suehrcke 2000).
    A GHI that was itself estimated from sunshine adds nothing. One that rests on `measured` radiation is a second
    witness: the better one in clean air, where recorders lose the low sun behind hills; the worse in haze, where the
    clear-sky GHI is uncertain and thickening dust takes far more from the beam than from the global.

    The cloudless beam is Bird and Hulstrom's whichever model won the zone: models are ranked on their GHI, which
    says nothing of how well they divide it.
    """
    bird = clear_days(get_model("bird_hulstrom"), replace(atmosphere, day_of_year=MEAN_DAYS), _STEPS)
    clear_ghi = bird.ghi_kwh_m2_day
    clear_beam = clear_ghi - bird.dhi_kwh_m2_day
    sunny = ratio_or_zero(ghi_kwh_m2_day, clear_ghi) ** 2
    if sunshine_fraction is not None:
        recorded = np.where(np.isnan(sunshine_fraction), sunny, np.clip(sunshine_fraction, 0, 1))
        trust_in_ghi = 1 / (1 + (atmosphere.angstrom_beta / _HAZY_BETA) ** 2) if measured else 0
        sunny = recorded + trust_in_ghi * (np.minimum(sunny, _MOST_BEAM) - recorded)
    sunny = np.minimum(sunny, np.minimum(_MOST_BEAM, ratio_or_zero(_MOST_BEAM_SHARE * ghi_kwh_m2_day, clear_beam)))
    return AllSky(ghi_kwh_m2_day, sunny * bird.dni_kwh_m2_day, ghi_kwh_m2_day - sunny * clear_beam, bird)


def sky_states(sky: AllSky) -> SkyStates:
    """Spread the month over three states of the sky, whose mean is exactly its beam and its diffuse.

    One mean day would do for a plane that responded in proportion. But the sky is brightest round the sun when the
    sun is out, and cells are hottest then.
    """
    clear = sky.clear
    beam = ratio_or_zero(sky.dni_kwh_m2_day, clear.dni_kwh_m2_day)
    sunny = np.minimum(beam, 1)
    # Were the two halves of an hour independent, twice as many would be broken; but weather persists.
    broken = sunny * (1 - sunny)
    shares = np.stack([sunny - broken / 2, broken, 1 - sunny - broken / 2])

    # The diffuse light is the blue sky's first, then the clouds', which pass at most what a cloudless sky does.
    blue_sky, cloudy_sky = sunny * clear.dhi_kwh_m2_day, (shares * _CLOUD_LIGHT).sum(axis=0) * clear.ghi_kwh_m2_day
    from_blue = np.minimum(sky.dif_kwh_m2_day, blue_sky)
    from_cloud = np.minimum(sky.dif_kwh_m2_day - from_blue, cloudy_sky)
    blue = _SUN_SHOWN * ratio_or_zero(from_blue, blue_sky)
    grey = _CLOUD_LIGHT * ratio_or_zero(from_cloud, cloudy_sky)
    return SkyStates(
        hours=_by_step(shares, clear.weight_h),
        dni_w_m2=_by_step(_SUN_SHOWN * np.maximum(beam, 1), clear.dni_w_m2),
        dhi_w_m2=_by_step(blue, clear.dhi_w_m2) + _by_step(grey, clear.ghi_w_m2),
        even_kwh_m2_day=(sky.dif_kwh_m2_day - from_blue - from_cloud).astype(np.float32),
    )


def _by_step(of_state: Array, of_step: Array) -> Array:
    return of_state.astype(np.float32)[:, None] * of_step.astype(np.float32)
