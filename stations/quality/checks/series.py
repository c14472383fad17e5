"""Checks of sub-daily series, a block of whole days at a time."""

from collections.abc import Iterator

import numpy as np
import pandas as pd

from stations.quality.aggregate import daily_values
from stations.quality.checks.clock import check_clock
from stations.quality.checks.limits import check_radiation, check_range, check_weather
from stations.quality.checks.stuck import check_stuck
from stations.quality.findings import Fault, Journal
from stations.quality.gather import join_rows
from stations.quality.rows import GHI, IRRADIANCES, Groups, Rows, month_of_day, run_starts
from stations.quality.sunlight import RADIANS_PER_S, Sunlight
from sunzone_base.arrays import Array, ratio_or_nan
from sunzone_base.messages import phrase

_BLOCK_ROWS = 400_000
_CLOCK_SLACK_S = 20 * 60
_NIGHT_COS_ZENITH = np.cos(np.radians(94))
_NIGHT_W_M2 = 30

_NIGHT = Fault("night", "set_aside", phrase("Radiation at night, such as {value:,.0f} W/m²."))
_IMPOSSIBLE = Fault(
    "limits",
    "set_aside",
    phrase("Impossible for the sun's height, such as {value:,.0f} W/m² where {high:,.0f} is the most."),
)
_FAILED_DAY = Fault("limits", "set_aside", phrase("The other values of days on which the sensor was wrong for hours."))
_NO_CLOSURE = Fault(
    "components",
    "set_aside",
    phrase(
        "Beam and diffuse do not fit the global radiation, as on a day when they make {share:.0f} % of it. "
        "Is the tracker off the sun, or a dome dirty?"
    ),
)
_UNSHADED = Fault(
    "components",
    "set_aside",
    phrase("On a bright day, {share:.0f} % of the global radiation is diffuse: the sensor was not shaded."),
)


def check_series(rows: Rows, sites: pd.DataFrame, journal: Journal) -> Rows:
    """Blank what is wrong in sorted sub-daily rows, and return their daily values."""
    day_starts = np.flatnonzero(run_starts(*rows.record_keys, rows["when"]))
    days = join_rows([_check_block(rows.take(block), sites, journal) for block in _blocks(rows, day_starts)])
    if GHI in days:
        had_total = ~np.isnan(days[GHI])
        check_radiation(days, sites, journal)
        # A month that loses all its totals loses its incomplete days too.
        months = Groups(*days.record_keys, month_of_day(days["when"]))
        lost_month = (months.sum(had_total) >= 3) & (months.count(days[GHI]) == 0)
        failed = (had_total & np.isnan(days[GHI])) | lost_month[months.of_row]
        rows["ghi_w_m2"][np.repeat(failed, np.diff(day_starts, append=len(rows)))] = np.nan
    return days


def _blocks(rows: Rows, day_starts: Array) -> Iterator[slice]:
    """Whole records where they fit in a block, so that the clock is judged on all of a record; else whole days."""
    record_starts = np.r_[np.flatnonzero(run_starts(*rows.record_keys)), len(rows)]
    day_starts, begin = np.r_[day_starts, len(rows)], 0
    while begin < len(rows):
        wanted = min(begin + _BLOCK_ROWS, len(rows))
        end = record_starts[np.searchsorted(record_starts, wanted)]
        if end - begin > 2 * _BLOCK_ROWS:
            last_whole = record_starts[np.searchsorted(record_starts, wanted) - 1]
            end = last_whole if last_whole > begin else day_starts[np.searchsorted(day_starts, wanted)]
        yield slice(begin, end)
        begin = end


def _check_block(rows: Rows, sites: pd.DataFrame, journal: Journal) -> Rows:
    check_weather(rows, journal)
    if "sunshine_fraction" in rows:
        check_range(rows, "sunshine_fraction", (0, 1.05), journal)
    sun = Sunlight.over(rows, sites)
    ahead_s = check_clock(rows, sun, journal)
    sun = sun.with_clock_ahead(ahead_s)
    _check_irradiances(rows, sun, journal)
    check_stuck(rows, journal)
    if "ghi_w_m2" in rows:
        _check_components(rows, sun, journal)
    days = daily_values(rows, sun)
    # A day's total hardly depends on the clock, but a comparison with a model does.
    for variable in rows.among(IRRADIANCES):
        rows[variable][sun.each_row(ahead_s != 0)] = np.nan
    return days


def _check_irradiances(rows: Rows, sun: Sunlight, journal: Journal) -> None:
    """The "physically possible" limits after Long and Dutton, and light at night."""
    cos_zenith, normal = sun.highest(_CLOCK_SLACK_S), sun.each_row(sun.normal_w_m2)
    night, reach = cos_zenith < _NIGHT_COS_ZENITH, normal * np.maximum(cos_zenith, 0) ** 1.2
    highest = {"ghi_w_m2": 1.5 * reach + 100, "dni_w_m2": normal, "dhi_w_m2": 0.95 * reach + 50}
    for variable in rows.among(IRRADIANCES):
        values, high = rows[variable], highest[variable]
        at_night = night & (values > _NIGHT_W_M2)
        wrong = journal.set_aside(_IMPOSSIBLE, rows, variable, (values > high) & ~at_night, high=high)
        wrong |= journal.set_aside(_NIGHT, rows, variable, at_night)
        # Thermopiles read a little below zero as they cool to the sky.
        check_range(rows, variable, (-50, 2500), journal)
        values[(values < 0) & (values >= -50)] = 0
        failed = (sun.days.sum(wrong * sun.span) >= 1.9 * 3600 * RADIANS_PER_S) & (sun.days.sum(wrong) >= 2)
        journal.set_aside(_FAILED_DAY, rows, variable, sun.each_row(failed))


def _check_components(rows: Rows, sun: Sunlight, journal: Journal) -> None:
    """Beam and diffuse against global radiation, in daily sums. The plain pyranometer is trusted over the tracker."""
    if "dhi_w_m2" not in rows:
        return
    height = sun.daylight()[1]
    ghi, dhi = (np.where(height > 0, rows[variable], np.nan) * sun.span for variable in ("ghi_w_m2", "dhi_w_m2"))
    paired = np.where(np.isnan(ghi + dhi), np.nan, 1)
    total, top = sun.days.sum(ghi * paired), sun.days.sum(height * paired) * sun.normal_w_m2
    judged = (total > 0.1 * top) & (top > 0.5 * sun.whole_day * sun.normal_w_m2) & (sun.whole_day > 0.15)
    diffuse = ratio_or_nan(sun.days.sum(dhi * paired), total)
    unshaded = judged & (diffuse > 0.9) & (total > 0.6 * top)
    closure = np.where(diffuse > 1.2, diffuse, 1)
    if "dni_w_m2" in rows:
        summed = rows["dni_w_m2"] * height + dhi
        closure = ratio_or_nan(sun.days.sum(summed * paired), sun.days.sum(np.where(np.isnan(summed), np.nan, ghi)))
    for fault, found, share in (
        (_UNSHADED, unshaded, diffuse),
        (_NO_CLOSURE, judged & (np.abs(closure - 1) > 0.2), closure),
    ):
        for variable in rows.among(["dni_w_m2", "dhi_w_m2"]):
            journal.set_aside(fault, rows, variable, sun.each_row(found), share=sun.each_row(100 * share))
