"""Physical limits of daily, monthly and yearly values."""

from collections.abc import Callable

import numpy as np
import pandas as pd

from irradiance.atmosphere.sun import KLEIN_DAYS, day_length_h, extraterrestrial_kwh_m2_day
from stations.quality.findings import Fault, Journal
from stations.quality.rows import CLOUD, GHI, SUNSHINE, TEMPERATURES, Groups, Rows, day_of_year, month_of_day
from sunzone_base.arrays import Array, ratio_or_nan, yearly_mean
from sunzone_base.messages import phrase

TWILIGHT_KWH_M2_DAY = 0.15
"""Light that arrives with the sun at or below the horizon, which the extraterrestrial total leaves out."""
# Shares of the extraterrestrial total at sea level. Over a year, the best deserts reach about 0.75 and the
# cloudiest basins about 0.27.
_CLEARNESS = {"daily": (0.01, 0.90), "monthly": (0.06, 0.83), "normals": (0.08, 0.82), "year": (0.21, 0.76)}

_OUT_OF_RANGE = Fault("limits", "set_aside", phrase("Values outside {low:g} to {high:g}, such as {value:.4g}."))
_HUMIDITY_AS_FRACTION = Fault(
    "limits", "set_aside", phrase("Mean humidity of {value:.2g} %: is it a fraction, or a missing value?")
)
_CROSSED = Fault(
    "limits",
    "set_aside",
    phrase("The minimum temperature is not below the maximum, such as {tmin:.1f} and {tmax:.1f} °C."),
)
_MEAN_OUTSIDE = Fault(
    "limits",
    "set_aside",
    phrase("The mean temperature is not between the minimum and the maximum, such as {value:.1f} °C."),
)
_IMPOSSIBLE_RANGE = Fault(
    "temperature_range",
    "sensor_set_aside",
    phrase(
        "Maxima lie {range:.0f} °C above minima, more than in any climate at this height: they must be each month's "
        "extremes, not daily means."
    ),
)
_WIDE_RANGE = Fault(
    "temperature_range",
    "noted",
    phrase("Over the year, maxima lie {range:.0f} °C above minima: are they each month's extremes, not daily means?"),
)
_CLOUD_IN_OKTAS = Fault(
    "limits",
    "sensor_set_aside",
    phrase("Its cloud amount is never over {most:.0f} %, which no climate gives. Is it in oktas or tenths?"),
)
_CLOUD_AND_SUN = Fault(
    "sunshine",
    "sensor_set_aside",
    phrase("A sky {cloud:.0f} % under cloud cannot go with sunshine for {sunny:.0f} % of the daylight."),
)
_SPIKE = Fault(
    "spike", "set_aside", phrase("{value:.1f} °C between months of {before:.1f} and {after:.1f} °C: a typing slip?")
)
_LONGER_THAN_DAY = Fault(
    "day_length", "set_aside", phrase("Sunshine longer than the day, such as {value:.1f} h in a day of {day:.1f} h.")
)
_SUNLESS = Fault(
    "limits",
    "set_aside",
    phrase("A whole month without sunshine, in days of {day:.1f} h: a missing value written as zero?"),
)
_TOO_BRIGHT = Fault(
    "limits",
    "set_aside",
    phrase(
        "More radiation than the clearest sky lets through, such as {value:.2f} kWh/m²/day of {top:.2f} above the air."
    ),
)
_TOO_DARK = Fault(
    "limits",
    "set_aside",
    phrase(
        "Less radiation than the darkest sky lets through, such as {value:.2f} kWh/m²/day of {top:.2f} above the air."
    ),
)
_BAD_MONTH = Fault(
    "limits", "set_aside", phrase("The other days of months in which the sensor often gave impossible totals.")
)
_BAD_SENSOR = Fault(
    "limits",
    "sensor_set_aside",
    phrase(
        "{share:.0f} % of its values are impossible, so the others are not trusted either. Check the unit and the "
        "sensor."
    ),
)


def thin_air_gain(elevation_m: Array) -> Array:
    """What height adds to clearness, after FAO 56. An unknown height gets the benefit of the doubt."""
    return 2e-5 * np.nan_to_num(elevation_m, nan=2500)


def clearness_limits(step: str, latitude_deg: Array, elevation_m: Array) -> tuple[float, Array]:
    """The least and greatest share of extraterrestrial radiation; dry air over snow adds to it near the poles."""
    low, high = _CLEARNESS[step]
    return low, high + thin_air_gain(elevation_m) + 0.06 * (np.abs(latitude_deg) > 60)


def check_weather(rows: Rows, journal: Journal) -> None:
    """Temperature and humidity, at any time step."""
    for variable in rows.among(TEMPERATURES):
        outside = check_range(rows, variable, (-90, 60), journal)
        if rows.step == "normals":
            # In degrees Fahrenheit, the winter months would pass for Celsius.
            _distrust_sensor(rows, variable, outside, journal)
    if "rh_pct" in rows:
        # Hygrometers read a few points over 100 in fog.
        check_range(rows, "rh_pct", (0, 105), journal)
        rows["rh_pct"][(rows["rh_pct"] > 100) & (rows["rh_pct"] <= 105)] = 100


def check_range(rows: Rows, variable: str, limits: tuple[float, float], journal: Journal) -> Array:
    low, high = limits
    outside = (rows[variable] < low) | (rows[variable] > high)
    return journal.set_aside(_OUT_OF_RANGE, rows, variable, outside, low=low, high=high)


def check_means(rows: Rows, sites: pd.DataFrame, journal: Journal) -> None:
    """Every limit on daily, monthly or yearly values."""
    check_weather(rows, journal)
    if "rh_pct" in rows:
        journal.set_aside(_HUMIDITY_AS_FRACTION, rows, "rh_pct", rows["rh_pct"] <= 1)
    if CLOUD in rows:
        check_range(rows, CLOUD, (0, 100), journal)
    if rows.step == "normals":
        _check_spikes(rows, journal)
    if "tmax_c" in rows and "tmin_c" in rows:
        _check_temperature_order(rows, journal)
    if SUNSHINE in rows:
        _check_sunshine(rows, sites, journal)
    if GHI in rows:
        check_radiation(rows, sites, journal)


def _check_temperature_order(rows: Rows, journal: Journal) -> None:
    tmax, tmin = rows["tmax_c"].copy(), rows["tmin_c"].copy()
    crossed = tmin > tmax if rows.step == "daily" else tmin >= tmax
    for variable in ("tmax_c", "tmin_c"):
        journal.set_aside(_CROSSED, rows, variable, crossed, tmax=tmax, tmin=tmin)
    # A day's extremes and its mean are often taken over different hours.
    if "tmean_c" in rows and rows.step != "daily":
        outside = (rows["tmean_c"] > rows["tmax_c"]) | (rows["tmean_c"] < rows["tmin_c"])
        journal.set_aside(_MEAN_OUTSIDE, rows, "tmean_c", outside)


def check_ranges(sites: pd.DataFrame, normals: dict[str, Array], journal: Journal) -> None:
    """The daily range of temperature, in (12, stations) `normals`. Radiation is estimated from it."""
    rows, monthly_c = Rows.of_sites(len(sites)), np.sort(normals["tmax_c"] - normals["tmin_c"], axis=0)
    months, station = np.isfinite(monthly_c).sum(0), np.arange(len(sites))
    # One wide month among many is a slip in one value, which other checks find.
    usual_c, widest_c = monthly_c[months // 2, station], monthly_c[months - 1 - (months > 2), station]
    # Only high deserts cool by 20 °C on the average night of the year, or by 25 °C on that of their driest month.
    limit_c = 20 + 2e-3 * np.nan_to_num(sites["elevation_m"].to_numpy(float), nan=2500)
    all_year = (usual_c > limit_c) & (months >= 9)
    impossible = all_year | (widest_c > limit_c + 5)
    blanked = journal.record(_IMPOSSIBLE_RANGE, rows, "tmax_c", impossible, range=np.where(all_year, usual_c, widest_c))
    normals["tmax_c"][:, blanked] = normals["tmin_c"][:, blanked] = np.nan
    # Under a cloudy sky even the extremes are possible; but by Hargreaves's rule they would mean a clear one.
    latitude, day = sites["latitude"].to_numpy(), KLEIN_DAYS[:, None]
    clearness = ratio_or_nan(yearly_mean(normals[GHI]), yearly_mean(extraterrestrial_kwh_m2_day(latitude, day)))
    doubtful = ~impossible & (usual_c > 14) & (0.16 * np.sqrt(np.fmax(usual_c, 0)) > 1.5 * clearness)
    journal.record(_WIDE_RANGE, rows, "tmax_c", doubtful, range=usual_c)


def check_cloud(sites: pd.DataFrame, normals: dict[str, Array], journal: Journal) -> None:
    """A station's year of cloud amount, in (12, stations) `normals`, by itself and beside its sunshine."""
    rows, cloud = Rows.of_sites(len(sites)), normals[CLOUD]
    most = np.fmax.reduce(cloud)
    wrong = journal.record(_CLOUD_IN_OKTAS, rows, CLOUD, (most <= 10) & (np.isfinite(cloud).sum(0) >= 9), most=most)
    daylight_h = yearly_mean(day_length_h(sites["latitude"].to_numpy(), KLEIN_DAYS[:, None]))
    yearly = {"cloud": yearly_mean(cloud), "sunny": 100 * yearly_mean(normals[SUNSHINE]) / daylight_h}
    # The two add up to between 90 and 130 %, since the sun shines through thin cloud.
    at_odds = ~wrong & (np.abs(yearly["cloud"] + yearly["sunny"] - 110) > 45)
    cloud[:, wrong | journal.record(_CLOUD_AND_SUN, rows, CLOUD, at_odds, **yearly)] = np.nan


def _check_spikes(rows: Rows, journal: Journal) -> None:
    """No climate has a month 8 °C warmer, or colder, than both the months beside it."""
    record, month = Groups(*rows.record_keys).of_row, rows["when"]
    for variable in rows.among(TEMPERATURES):
        year = np.full((12, record[-1] + 1), np.nan)
        year[month, record] = rows[variable]
        before, after = year[month - 1, record], year[(month + 1) % 12, record]
        beyond = np.maximum(rows[variable] - np.maximum(before, after), np.minimum(before, after) - rows[variable])
        journal.set_aside(_SPIKE, rows, variable, beyond > 8, before=before, after=after)


def _by_day_of_year(rows: Rows, sites: pd.DataFrame, quantity: Callable[[Array, Array], Array]) -> Array:
    """A function of latitude and day of the year, for each row."""
    latitude = sites["latitude"].to_numpy()
    if rows.step == "daily":
        day = np.arange(1, 367)[:, None]
        return quantity(latitude, day)[day_of_year(rows["when"]) - 1, rows["site"]]
    monthly = quantity(latitude, np.reshape(KLEIN_DAYS, (12, 1)))
    return yearly_mean(monthly)[rows["site"]] if rows.step == "year" else monthly[rows["when"] % 12, rows["site"]]


def _check_sunshine(rows: Rows, sites: pd.DataFrame, journal: Journal) -> None:
    day_h = _by_day_of_year(rows, sites, day_length_h)
    # Refraction lengthens the day, by hours where the sun skims the horizon.
    slack_h = np.interp(sites["latitude"].abs(), [0, 55, 62, 66, 80, 90], [0.3, 0.5, 0.8, 2.5, 4, 24])[rows["site"]]
    journal.set_aside(_OUT_OF_RANGE, rows, SUNSHINE, rows[SUNSHINE] < 0, low=0, high=24)
    too_long = journal.set_aside(_LONGER_THAN_DAY, rows, SUNSHINE, rows[SUNSHINE] > day_h + slack_h, day=day_h)
    _distrust_sensor(rows, SUNSHINE, too_long, journal)
    if rows.step != "daily":
        journal.set_aside(_SUNLESS, rows, SUNSHINE, (rows[SUNSHINE] == 0) & (day_h > 9.5), day=day_h)


def check_radiation(rows: Rows, sites: pd.DataFrame, journal: Journal) -> None:
    """Totals against the extraterrestrial total. A sensor that is often impossible is wrong on its other days too."""
    ghi, top = rows[GHI], _by_day_of_year(rows, sites, extraterrestrial_kwh_m2_day)
    low, high = clearness_limits(rows.step, sites["latitude"].to_numpy(), sites["elevation_m"].to_numpy())
    alive = ghi > 0
    too_bright = ghi > np.maximum(high[rows["site"]] * top, np.minimum(top + TWILIGHT_KWH_M2_DAY, 1))
    too_bright = journal.set_aside(_TOO_BRIGHT, rows, GHI, too_bright, top=top)
    too_dark = journal.set_aside(_TOO_DARK, rows, GHI, ghi < np.where(top > 1, low * top, -0.1), top=top)
    ghi[(ghi < 0) & (top <= 1)] = 0
    # A dead sensor, or a gap written as zeros, says nothing against the values of other times.
    _distrust_sensor(rows, GHI, too_bright | (too_dark & alive & (rows.step == "normals")), journal)
    if rows.step == "daily":
        months = Groups(*rows.record_keys, month_of_day(rows["when"]))
        often = (months.sum(too_bright) >= 3) | (months.sum(too_dark) >= 10)
        journal.set_aside(_BAD_MONTH, rows, GHI, often[months.of_row])


def _distrust_sensor(rows: Rows, variable: str, impossible: Array, journal: Journal) -> None:
    records = Groups(*rows.record_keys)
    count = records.sum(impossible)
    share = ratio_or_nan(count, count + records.count(rows[variable]))
    distrusted = ((share >= 0.2) & (count >= 3))[records.of_row]
    found = distrusted & (impossible | ~np.isnan(rows[variable]))
    found = journal.record(_BAD_SENSOR, rows, variable, found, share=100 * share[records.of_row])
    rows[variable][found] = np.nan
