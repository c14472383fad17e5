"""One station's daylight samples, each with its sun, its atmosphere and its day."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from irradiance.atmosphere import sun
from irradiance.atmosphere.climatology import Climatology, on_days
from irradiance.atmosphere.state import Atmosphere
from irradiance.models.catalogue import DEFAULT_MODEL, get_model
from irradiance.ranking import clear_detection
from irradiance.ranking.sites import BenchSites
from sunzone_base.arrays import DAY_S, Array

LOWEST_SUN_ZENITH_DEG = 85  # no model is dependable beyond it
MOST_SAMPLES = 100_000
SKIES = ("overcast", "partly_cloudy", "clear")
SKY_LIMITS = (0.35, 0.65)
_LEAST_COVERAGE = 0.8  # of a day's extraterrestrial irradiation, for the day to be classed


@dataclass(frozen=True)
class StationSamples:
    """`rows` has day (a position in `days`), solar_hour, zenith_deg, ghi, dni, dhi, reference and clear.

    `days` has date, month, day_of_year, clearness, sky, declared and clear_samples. `air` matches `rows`.
    """

    rows: pd.DataFrame
    days: pd.DataFrame
    air: Atmosphere
    thinned: bool


def _with_sun(series: pd.DataFrame, latitude_deg: float, longitude_deg: float) -> pd.DataFrame:
    """The rows that have the sun above the horizon, with its position and the local solar date."""
    time = pd.DatetimeIndex(series["time"])
    position = sun.position_at_time(time, latitude_deg, longitude_deg)
    seconds = time.as_unit("ms").asi8 / 1000
    solar_s = seconds + 240 * ((longitude_deg + 180) % 360 - 180)
    rows = series.assign(
        seconds=seconds,
        zenith_deg=position.zenith_deg,
        solar_date=(solar_s // DAY_S).astype(int),
        solar_hour=solar_s % DAY_S / 3600,
    )
    return rows[position.zenith_deg < 90]


def _describe_days(rows: pd.DataFrame, day: Array, dates: pd.DatetimeIndex, latitude_deg: float) -> pd.DataFrame:
    day_of_year = dates.day_of_year.to_numpy()
    hours = np.maximum(rows["interval_s"].to_numpy(float), 1) / 3600
    above_w_m2 = sun.dni_extra_w_m2(day_of_year)[day] * np.cos(np.radians(rows["zenith_deg"].to_numpy()))
    above_wh_m2 = np.bincount(day, above_w_m2 * hours)
    covered = above_wh_m2 >= _LEAST_COVERAGE * 1000 * sun.extraterrestrial_kwh_m2_day(latitude_deg, day_of_year)
    clearness = np.bincount(day, rows["ghi_w_m2"].clip(lower=0) * hours) / above_wh_m2
    classed = covered & (clearness <= 1)
    return pd.DataFrame(
        {
            "date": dates.strftime("%Y-%m-%d"),
            "month": dates.month,
            "day_of_year": day_of_year,
            "clearness": np.where(classed, clearness, np.nan),
            "sky": np.where(classed, np.array(SKIES)[np.searchsorted(SKY_LIMITS, clearness)], ""),
            "declared": np.bincount(day, rows["declared_clear"].to_numpy(float)) > 0,
        }
    )


def _air(rows: pd.DataFrame, day_of_year: Array, sites: BenchSites, site: int, climatology: Climatology) -> Atmosphere:
    """Weather comes from the series where it was measured, and from the station's normals otherwise."""
    weather = {}
    for name in ("temp_air_c", "rh_pct"):
        measured = rows[name].to_numpy(float)
        weather[name] = np.where(np.isnan(measured), on_days(getattr(sites, name)[:, site], day_of_year), measured)
    place = Atmosphere(sites.latitude_deg[site], np.nan_to_num(sites.elevation_m[site]), day_of_year, **weather)
    return climatology.daily(sites.longitude_deg[site], place)


def _clear(rows: pd.DataFrame, reference_w_m2: Array, sun_is_out: Array) -> Array:
    clear = rows["declared_clear"].to_numpy(bool, copy=True)
    interval_s, seconds, ghi_w_m2 = (rows[name].to_numpy(float) for name in ("interval_s", "seconds", "ghi_w_m2"))
    undeclared = ~clear
    for step_s in np.unique(interval_s[undeclared]):
        part = undeclared & (interval_s == step_s)
        clear[part] = sun_is_out[part] & clear_detection.find_clear(
            seconds[part], step_s, ghi_w_m2[part], reference_w_m2[part]
        )
    return clear


def sample_station(
    series: pd.DataFrame, sites: BenchSites, site: int, climatology: Climatology
) -> StationSamples | None:
    """The samples of one station's series, which is in time order. None if it has no daylight."""
    latitude_deg = float(sites.latitude_deg[site])
    rows = _with_sun(series, latitude_deg, float(sites.longitude_deg[site]))
    scored = rows["zenith_deg"].to_numpy() < LOWEST_SUN_ZENITH_DEG
    if not scored.any():
        return None
    solar_dates, day = np.unique(rows["solar_date"], return_inverse=True)
    days = _describe_days(rows, day, pd.DatetimeIndex(solar_dates.astype("datetime64[D]")), latitude_deg)
    stride = 1 + (scored.sum() - 1) // MOST_SAMPLES
    scored &= (day - day[scored][0]) % stride == 0
    rows, day = rows[scored], day[scored]
    air = _air(rows, days["day_of_year"].to_numpy()[day], sites, site, climatology)
    zenith_deg, ghi, dni, dhi = (rows[c].to_numpy(float) for c in ("zenith_deg", "ghi_w_m2", "dni_w_m2", "dhi_w_m2"))
    reference = get_model(DEFAULT_MODEL).function(zenith_deg, air)
    dni, dhi = np.where(clear_detection.components_disagree(ghi, dni, dhi, zenith_deg), np.nan, [dni, dhi])
    clear = _clear(rows, reference.ghi_w_m2, clear_detection.sun_is_out(dni, reference.dni_w_m2))
    days["clear_samples"] = np.bincount(day[clear], minlength=len(days))
    columns = {"day": day, "solar_hour": rows["solar_hour"].to_numpy(), "zenith_deg": zenith_deg}
    measured = {"ghi": ghi, "dni": dni, "dhi": dhi, "reference": reference.ghi_w_m2, "clear": clear}
    return StationSamples(pd.DataFrame(columns | measured), days, air, thinned=stride > 1)
