"""A NetCDF file's time axis: by the CF conventions, or as the plain dates that POWER and ERA5 sometimes write."""

import re

import numpy as np

from irradiance.background.formats.part import Step
from sunzone_base.arrays import DAY_S, DAYS_IN_YEAR, Array

_SINCE = re.compile(
    r"\s*([a-z]+?)s? +since +(\d{1,4})-(\d\d?)(?:-(\d\d?))?(?:[ t]+(\d\d?)(?::(\d\d?))?)?", re.IGNORECASE
)
_DAYS = {"day": 1, "d": 1, "hour": 1 / 24, "hr": 1 / 24, "h": 1 / 24, "minute": 1 / 1440, "min": 1 / 1440}
_DAYS |= {"second": 1 / DAY_S, "sec": 1 / DAY_S, "millisecond": 1e-3 / DAY_S, "nanosecond": 1e-9 / DAY_S}
_NO_LEAP_DAYS = [31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]
_MONTH_LENGTHS = {"noleap": _NO_LEAP_DAYS, "365_day": _NO_LEAP_DAYS, "360_day": [30] * 12}


def steps_of(times: Array, units: str, calendar: str, bounds: Array | None) -> list[Step | None]:
    """The period that each time stands for; None for POWER's thirteenth month. A ValueError if they cannot be read."""
    since = _SINCE.match(units)
    if since is None or set(np.diff(times).tolist()) == {1, 88}:  # from 201913 to 202001, whatever the units claim
        return [_plain_date(int(time)) for time in times]
    unit, (year, month, day, hour, minute) = since[1].lower(), (int(number or 0) for number in since.groups()[1:])
    if unit == "month":
        years, months = np.divmod(12 * year + month - 1 + np.floor(times + 1e-3).astype(int), 12)
        return [Step(int(year), int(month) + 1) for year, month in zip(years, months, strict=True)]
    if unit not in _DAYS:
        raise ValueError(units)

    def dates(days: Array) -> list[Step]:
        return _dates(days + (day or 1) - 1 + hour / 24 + minute / 1440, year, month, calendar.lower())

    if bounds is None:
        return list(dates(times * _DAYS[unit]))
    start, end = bounds.T * _DAYS[unit]
    if len(start) == 12 and np.all(np.diff(start) < 32) and np.all(end - start > 300):
        return [Step(month=step.month) for step in dates(start + 14)]  # normals, whatever day their bounds end on
    # A step may be stamped at its start, its middle or its end. Its bounds leave no doubt.
    within = dates(np.minimum((start + end) / 2, start + 14))
    return [_spanning(step, days) for step, days in zip(within, end - start, strict=True)]


def _spanning(step: Step, days: float) -> Step:
    if days < 27:
        return step
    if days < 32:
        return Step(step.year, step.month)
    # From one January to another is a month's normal; from a January to a December is a yearly mean.
    beyond_whole_years = days - DAYS_IN_YEAR * round(days / DAYS_IN_YEAR)
    return Step() if days > 300 and -35 < beyond_whole_years < 5 else Step(month=step.month)


def _dates(days: Array, year: int, month: int, calendar: str) -> list[Step]:
    """From days since the first of a month."""
    whole, seconds = np.divmod(np.rint(days * DAY_S).astype(np.int64), DAY_S)
    if calendar in _MONTH_LENGTHS:
        starts = np.cumsum([0, *_MONTH_LENGTHS[calendar]])
        years, of_year = np.divmod(whole + starts[month - 1], starts[-1])
        months = np.searchsorted(starts, of_year, side="right")
        fields = years + year, months, of_year - starts[months - 1] + 1
    else:
        dates = np.datetime64(f"{year:04}-{month:02}-01") + whole
        firsts = dates.astype("datetime64[M]")
        fields = firsts.astype(int) // 12 + 1970, firsts.astype(int) % 12 + 1, (dates - firsts).astype(int) + 1
    return [Step(*step) for step in zip(*(field.tolist() for field in (*fields, seconds / 3600)), strict=True)]


def _plain_date(number: int) -> Step | None:
    """7, 201907 or 20190715."""
    found = re.fullmatch(r"(\d\d?)|((?:19|20)\d\d)(?:(\d\d)([0-3]\d)?)?", str(number))
    if found is None or not 1 <= int(found[1] or found[3] or 1) <= 13:
        raise ValueError(number)
    step = Step(int(found[2] or 0), int(found[1] or found[3] or 0), int(found[4] or 0))
    return None if step.month == 13 else step
