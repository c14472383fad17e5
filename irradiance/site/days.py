"""The days of one place in steps of five minutes, cloudless or with an atlas's clouds.

Arrays are (steps, days, 1), as `irradiance.models.decomposition` takes them.
"""

import datetime
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd

from irradiance.atmosphere import sun
from irradiance.atmosphere.climatology import on_days
from irradiance.atmosphere.state import Atmosphere
from irradiance.models.catalogue import DEFAULT_MODEL, Model, get_model
from irradiance.models.clear_days import ClearDays, components
from irradiance.models.decomposition import AllSky, Cloudless, light_by_state, split_ghi, state_mix
from irradiance.models.transposition import Daylight, OnPlane, Plane, transpose
from irradiance.site.request import AtlasPoint
from sunzone_base.arrays import Array, ratio_or_zero

STEPS_AN_HOUR = 12
SOLAR_HOURS = np.arange(24 * STEPS_AN_HOUR) / STEPS_AN_HOUR


@dataclass(frozen=True)
class Course:
    """Light through the day as a mixture of skies, each with its share of the time. A clear day has one."""

    air: Atmosphere
    sun: sun.SunPosition
    shares: Array  # (skies, steps, days, 1), as are the next two
    dni_w_m2: Array
    dhi_w_m2: Array

    def mean(self, by_sky: Array) -> Array:
        return (self.shares * by_sky).sum(axis=0)

    def on_plane(self, plane: Plane, model: Model) -> OnPlane:
        light = Daylight(self.sun, self.dni_w_m2, self.dhi_w_m2, self.air.dni_extra_w_m2)
        return OnPlane(*map(self.mean, transpose(model.function, plane, light, self.air.albedo)))


def utc_lead_h(longitude_deg: float, day_of_year: Array) -> Array:
    """What to add to true solar time to get UTC."""
    from pvlib.solarposition import equation_of_time_spencer71

    return -longitude_deg / 15 - equation_of_time_spencer71(day_of_year) / 60


def sun_path(air: Atmosphere, longitude_deg: float, date: datetime.date | None, solar_hours: Array) -> sun.SunPosition:
    """The real sun on a date; otherwise that of the atmosphere's average days."""
    if date is None:
        return sun.position_at_hour_angle(air.latitude_deg, air.day_of_year, 15 * (solar_hours[:, None, None] - 12))
    utc_hours = solar_hours + utc_lead_h(longitude_deg, air.day_of_year).item()
    time = pd.Timestamp(date, tz="UTC") + pd.to_timedelta(utc_hours, unit="h")
    zenith_deg, azimuth_deg = sun.position_at_time(time, float(np.ravel(air.latitude_deg)[0]), longitude_deg)
    return sun.SunPosition(zenith_deg[:, None, None], azimuth_deg[:, None, None])


def clear_course(model: Model, air: Atmosphere, path: sun.SunPosition) -> Course:
    _, dni_w_m2, dhi_w_m2 = components(model, path.zenith_deg, air)
    return Course(air, path, np.ones((1, *dni_w_m2.shape)), dni_w_m2[None], dhi_w_m2[None])


def _cloudless(air: Atmosphere, path: sun.SunPosition) -> ClearDays:
    cos_zenith = np.maximum(np.cos(np.radians(path.zenith_deg)), 0)
    return ClearDays(
        air,
        sun.declination_deg(air.day_of_year),
        np.broadcast_to(15 * (SOLAR_HOURS[:, None, None] - 12), cos_zenith.shape),
        cos_zenith,
        np.full(cos_zenith.shape, 1 / STEPS_AN_HOUR),
        *components(get_model(DEFAULT_MODEL), path.zenith_deg, air),
    )


def atlas_sky(point: AtlasPoint, monthly_air: Atmosphere) -> AllSky:
    """The atlas's twelve months."""
    sky = split_ghi(point.ghi_kwh_m2_day[:, None], monthly_air)
    return sky if point.dni_kwh_m2_day is None else replace(sky, dni_kwh_m2_day=point.dni_kwh_m2_day[:, None])


def cloudy_course(months: AllSky, air: Atmosphere, path: sun.SunPosition) -> Course:
    """Mean days that add up to the months' GHI and DNI. A single date takes the cloudiness of its time of year."""
    clear = _cloudless(air, path)
    ghi, dni = months.ghi_kwh_m2_day, months.dni_kwh_m2_day
    if np.size(air.day_of_year) == 1:
        ghi = on_days(ratio_or_zero(ghi, months.clear.ghi_kwh_m2_day), air.day_of_year) * clear.ghi_kwh_m2_day
        dni = on_days(ratio_or_zero(dni, months.clear.dni_kwh_m2_day), air.day_of_year) * clear.dni_kwh_m2_day
    mean_cos_zenith = ratio_or_zero(clear.ghi_kwh_m2_day - clear.dhi_kwh_m2_day, clear.dni_kwh_m2_day)
    dni = np.minimum(dni, ratio_or_zero(ghi, mean_cos_zenith))
    mix = state_mix(AllSky(ghi, dni, np.maximum(ghi - dni * mean_cos_zenith, 0), Cloudless.of(clear)))
    dni_w_m2, dhi_w_m2 = light_by_state(clear, mix.beam, mix.blue, mix.grey)
    even_w_m2 = mix.even_kwh_m2_day * ratio_or_zero(clear.ghi_w_m2, clear.ghi_kwh_m2_day)
    return Course(air, path, np.broadcast_to(mix.shares[:, None], dni_w_m2.shape), dni_w_m2, dhi_w_m2 + even_w_m2)
