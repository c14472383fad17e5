"""From samples to days, from days to months, and from months to normals."""

import numpy as np

from stations.quality.findings import Fault, Journal
from stations.quality.rows import GHI, ORIGINS, SUNSHINE, Groups, Rows, month_of_day
from stations.quality.sunlight import Sunlight
from sunzone_base.arrays import Array, ratio_or_nan
from sunzone_base.messages import phrase

_LEAST_COVER = 0.85
_LONGEST_FOR_EXTREMES_S = 3 * 3600
_FEWEST_YEARS = 3

_FEW_DAYS = Fault(
    "few_days",
    "set_aside",
    phrase("Months with too few whole days for a mean, such as {days:.0f} of the {needed} needed."),
)
_FEW_YEARS = Fault(
    "few_years",
    "noted",
    phrase(
        "These months rest on fewer than {needed} years; a single year's month is often 10 % from the long-term mean."
    ),
)


def daily_values(rows: Rows, sun: Sunlight) -> Rows:
    """Each solar day's totals, means and extremes; NaN where too much of the day is missing.

    A gap is never darkness: it is given the clearness, or the share of sunshine, of the rest of its day.
    """
    days = sun.days
    daily = {name: rows[name][days.first] for name in ("site", "origin", "declared_clear", "when")}
    lit, height = sun.daylight()
    hours_per_radian = 12 / np.pi
    if "ghi_w_m2" in rows:
        total = _daylight_total(rows["ghi_w_m2"], sun, height, sun.whole_day)
        daily[GHI] = total * hours_per_radian / 1000
    if "sunshine_fraction" in rows:
        daily[SUNSHINE] = _daylight_total(rows["sunshine_fraction"], sun, lit, 2 * sun.sunset) * hours_per_radian
    for variable, name in (("temp_air_c", "tmean_c"), ("rh_pct", "rh_pct")):
        if variable in rows:
            covered = days.sum(np.where(np.isnan(rows[variable]), 0, sun.span))
            mean = ratio_or_nan(days.sum(rows[variable] * sun.span), covered)
            daily[name] = np.where(covered >= _LEAST_COVER * 2 * np.pi, mean, np.nan)
    if "temp_air_c" in rows:
        known = ~np.isnan(daily["tmean_c"]) & (days.max(rows["interval_s"]) <= _LONGEST_FOR_EXTREMES_S)
        daily["tmax_c"] = np.where(known, days.max(rows["temp_air_c"]).astype(float), np.nan)
        daily["tmin_c"] = np.where(known, days.min(rows["temp_air_c"]).astype(float), np.nan)
    return Rows("daily", daily)


def _daylight_total(values: Array, sun: Sunlight, weight: Array, whole_weight: Array) -> Array:
    """The integral over each day's radians, scaled up by the weight of the daylight that has no value."""
    covered = sun.days.sum(np.where(np.isnan(values), 0, weight))
    total = sun.days.sum(np.where(weight > 0, values, 0) * sun.span)
    total = np.where(covered >= _LEAST_COVER * whole_weight, total * ratio_or_nan(whole_weight, covered), np.nan)
    polar_night = (whole_weight <= 0) & (sun.days.count(values) > 0)
    return np.where(polar_night, 0, total)


def monthly_means(days: Rows, min_days: int, journal: Journal) -> Rows:
    """The mean of each month of each year that has enough days."""
    month = month_of_day(days["when"])
    months = Groups(days["site"], days["origin"], month)
    monthly = Rows("monthly", {name: days[name][months.first] for name in ("site", "origin")})
    monthly.columns["when"] = month[months.first]
    # One day is what a time zone spills into the month next door: not worth a finding.
    single = np.bincount(months.of_row) == 1
    spill = single & (np.bincount(monthly["site"], ~single) > 0)[monthly["site"]]
    for variable in days.variables:
        monthly.columns[variable], count = months.mean(days[variable]), months.count(days[variable])
        too_few = count < min_days
        monthly[variable][too_few & spill & ~journal.overruled("few_days")[monthly["site"]]] = np.nan
        journal.set_aside(_FEW_DAYS, monthly, variable, too_few, days=count, needed=min_days)
    return monthly


def normals_of(monthly: Rows, journal: Journal) -> Rows:
    """Each calendar month's mean over the years."""
    by_month = Rows("normals", monthly.columns | {"when": monthly["when"] % 12})
    by_month.select(np.lexsort(by_month.sort_keys[::-1]))
    months = Groups(*by_month.sort_keys)
    normals = by_month.take(months.first)
    normals.columns |= {variable: months.mean(by_month[variable]) for variable in monthly.variables}
    if GHI in monthly:
        years, measured = months.count(by_month[GHI]), normals["origin"] == ORIGINS.index("measured")
        journal.record(_FEW_YEARS, normals, GHI, measured & (years > 0) & (years < _FEWEST_YEARS), needed=_FEWEST_YEARS)
    return normals
