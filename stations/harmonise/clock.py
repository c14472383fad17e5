"""The time step of a reading, and the middle of each interval in UTC."""

import re
from datetime import timezone

import numpy as np
import pandas as pd

from stations.parsing.timestamps import NO_OFFSET
from stations.reading import Reading, Times
from stations.source import parse_timezone
from sunzone_base.arrays import DAY_S, Array
from sunzone_base.messages import InputError, joined, phrase

_SHIFT = {"start": 0.5, "centre": 0.0, "end": -0.5}
# Half of so short an interval moves the sun by a quarter of a degree.
_NEGLIGIBLE_INTERVAL_S = 120
_LONGEST_INTERVAL_S = 12 * 3600
_STEADY_RUN = 12


def with_true_step(reading: Reading, times: Times) -> tuple[Times, Array | None]:
    """Stamps a day apart are days, and dates a month or a year apart are months or years. Also each row's interval."""
    if times.step not in ("subdaily", "daily"):
        return times, None
    if times.step == "subdaily":
        interval_s = _intervals(times.moment.view(np.int64), reading.station_of_row)
        if (interval_s <= _LONGEST_INTERVAL_S).any():
            return times, np.where(interval_s <= _LONGEST_INTERVAL_S, interval_s, interval_s.min())
        ends = (reading.source.stamps or times.stamps) == "end"
        days = (times.moment - np.timedelta64(DAY_S // 2 * ends, "s")).astype("datetime64[D]")
        times = Times("daily", days.astype("datetime64[s]"))
    days = np.unique(times.moment.view(np.int64) // DAY_S)
    gaps = np.diff(days)
    if len(gaps) > 1 and gaps.min() >= 28 and (gaps.min() >= 365 or np.median(gaps) <= 31):
        is_yearly = gaps.min() >= 365
        moment = times.moment.astype("datetime64[Y]" if is_yearly else "datetime64[M]").astype("datetime64[s]")
        return Times("year" if is_yearly else "monthly", moment), None
    return times, None


def _intervals(second: Array, station_of_row: Array) -> Array:
    """The rows are grouped by station. A logger may be set to another rate; a gap is not a longer interval."""
    interval_s = np.full(len(second), np.inf, np.float32)
    edges = np.searchsorted(station_of_row, np.arange(station_of_row[-1] + 2))
    for rows in map(slice, edges[:-1], edges[1:]):
        own = second[rows]
        distinct = own if (own[1:] > own[:-1]).all() else np.unique(own)
        steps = np.diff(distinct)
        if not len(steps):
            continue
        starts = np.flatnonzero(np.diff(steps, prepend=0))
        steady = starts[(np.diff(starts, append=len(steps)) >= _STEADY_RUN) & (steps[starts] <= _LONGEST_INTERVAL_S)]
        if len(np.unique(steps[steady])) > 1:
            interval_s[rows] = steps[steady][np.maximum(np.searchsorted(distinct[steady], own) - 1, 0)]
        else:
            interval_s[rows] = steps[steady[0]] if len(steady) else np.quantile(steps, 0.4, method="lower")
    return interval_s


def utc_middles(reading: Reading, times: Times, interval_s: Array, longitude_deg: Array) -> Array:
    """datetime64[s]. `longitude_deg` has one entry a station."""
    source = reading.source
    zone, stamps = source.timezone or times.timezone, source.stamps or times.stamps
    has_light = any(quantity.variable in ("ghi", "dni", "dhi", "sunshine") for quantity in reading.quantities)
    has_offset = np.False_ if times.offset_min is None else times.offset_min != NO_OFFSET
    lacks_zone = zone is None and not has_offset.all()
    lacks_stamps = stamps is None and has_light and interval_s.max() > _NEGLIGIBLE_INTERVAL_S
    if lacks_zone or lacks_stamps:
        raise _unknown_clock(reading.place, lacks_zone, bool(lacks_stamps))
    second = times.moment.view(np.int64)
    offset_s = _zone_offsets_s(reading, times, zone, longitude_deg) if zone and not has_offset.all() else 0
    if times.offset_min is not None:
        offset_s = np.where(has_offset, times.offset_min.astype(np.int32) * 60, offset_s)
    second = second - offset_s
    if shift := _SHIFT[stamps or "centre"]:
        second += (shift * interval_s).astype(np.int32)
    return second.view("datetime64[s]")


def _unknown_clock(place: str, lacks_zone: bool, lacks_stamps: bool) -> InputError:
    lacking = {}
    if lacks_zone:
        lacking[phrase("its times have no time zone")] = phrase(
            'timezone = "UTC" (or "UTC+2", "Europe/Zurich", "solar")'
        )
    if lacks_stamps:
        lacking[phrase("nothing says whether a stamp starts or ends its interval")] = phrase(
            'stamps = "end" (or "start", "centre")'
        )
    causes, settings = lacking.keys(), lacking.values()
    return InputError(
        "{place}: {causes}. Set {settings} for it in the study file.",
        place=place,
        causes=joined(causes, phrase(", and ")),
        settings=joined(settings, phrase(" and ")),
    )


def _zone_offsets_s(reading: Reading, times: Times, name: str, longitude_deg: Array) -> Array | int:
    """How far the file's clock is ahead of UTC."""
    if name == "solar":
        from pvlib.solarposition import equation_of_time_spencer71

        day_of_year = pd.DatetimeIndex(times.moment).day_of_year.to_numpy()
        ahead_min = 4 * longitude_deg[reading.station_of_row] + equation_of_time_spencer71(np.arange(367))[day_of_year]
        return np.round(60 * ahead_min).astype(np.int32)
    try:
        zone = parse_timezone(name)
    except ValueError as error:
        raise InputError(
            "{place}: {error} as its timezone in the study file.", place=reading.place, error=error
        ) from None
    if isinstance(zone, timezone):
        return int(zone.utcoffset(None).total_seconds())
    local = pd.DatetimeIndex(times.moment)
    # The hour that comes twice in autumn is summer time the first time.
    is_first = np.ones(len(local), bool)
    twice = np.flatnonzero(local.tz_localize(zone, ambiguous="NaT", nonexistent="shift_forward").isna())
    is_first[twice] = ~pd.MultiIndex.from_arrays([reading.station_of_row[twice], local[twice]]).duplicated()
    aware = local.tz_localize(zone, ambiguous=is_first, nonexistent="NaT")
    if aware.hasnans:
        before = (local[aware.isna()][0] - pd.Timedelta(days=1)).tz_localize(zone)
        raise InputError(
            "{place}: {local} never was in {name}, whose clocks went forward then. The logger seems to keep one time "
            'all year: set its offset, such as timezone = "UTC{offset}".',
            place=reading.place,
            local=local[aware.isna()][0],
            name=name,
            offset=re.sub(r"(?<=[+-])0|:00", "", before.isoformat()[-6:]),
        )
    return (times.moment - aware.tz_convert(None).to_numpy().astype("datetime64[s]")).astype(np.int32)
