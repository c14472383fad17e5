"""NASA POWER as CSV: hourly, daily, monthly or climatology, for a point or a region."""

import re
from dataclasses import replace

import numpy as np
import pandas as pd

from stations.files.limits import NothingToRead
from stations.files.sheets import InputFile
from stations.formats.common import as_table
from stations.reading import Reading
from sunzone_base.messages import notice, phrase

_PARAMETERS = {
    "ALLSKY_SFC_SW_DWN": "ghi",
    "ALLSKY_SFC_SW_DNI": "dni",
    "ALLSKY_SFC_SW_DIFF": "dhi",
    "T2M": "temp_air",
    "RH2M": "rh",
    "T2MDEW": "dew_point",
}
# Over a month or more these are records. T2M_MAX_AVG and T2M_MIN_AVG are means of each year's records for the month.
_OF_DAYS = {"T2M_MAX": "tmax", "T2M_MIN": "tmin"}
_EXTREMES = phrase(
    "POWER's {names} cannot give the mean daily maximum and minimum: over a month, its maxima and minima are those of "
    "the most extreme day. Download the climatology of T2M with T2M_RANGE, or the daily values."
)
_NUMBER = r"(-?\d+(?:\.\d+)?)"


def recognises(file: InputFile) -> bool:
    return "-BEGIN HEADER-" in file.head[:100]


def read(file: InputFile) -> list[Reading]:
    header, _, body = file.head[:100_000].partition("-END HEADER-")
    headings = re.findall(r"\w+", next(filter(re.compile(r"\w").search, body.splitlines()), ""))
    known = _PARAMETERS | ({} if "PARAMETER" in headings else _OF_DAYS)
    units = dict(re.findall(r'(?m)^"?(\w+) .*\(([^()\n]*)\)\W*$', header))
    columns = {variable: name for name, variable in known.items() if name in units}
    has_extremes = bool({"tmax", "tmin"} & {*columns, *file.source.columns})
    by_range = not has_extremes and {"T2M", "T2M_RANGE"} <= units.keys() and _is_daily_range(body)
    columns |= {"tmax": "T2M_RANGE"} if by_range else {}
    unread = [name for name in units if re.match("T2M_(MAX|MIN|RANGE)", name) and not (has_extremes or by_range)]
    why_unread = _EXTREMES.filled(names=", ".join(unread))
    if not columns and not has_extremes:
        lacking = phrase("this NASA POWER file has none of {known}.", known=", ".join(known))
        raise NothingToRead(file.path, why_unread if unread else lacking)
    site = _site(header)
    readings = as_table(
        file,
        "NASA POWER",
        radiation="satellite",
        columns=columns | ({"hour": "HR"} if "HR" in headings else {}),
        units={variable: units[name].replace("W-hr", "Wh") for variable, name in columns.items()},
        site=site,
        missing=[-999],
        **(_clock(header, site) if "HR" in headings else {}),
    )
    if by_range:
        _range_to_extremes(readings)
    if unread:
        readings[0].notices.append(notice("power_extremes", "{file}: {why}", file=file.path.name, why=why_unread))
    return readings


def _is_daily_range(body: str) -> bool:
    """Some of POWER's tables give the span of the month's records instead. The year's then exceeds every month's."""
    row = re.search(r'(?m)^"?T2M_RANGE\b(.*)', body)
    numbers = [float(number) for number in re.findall(_NUMBER, row[1])][-13:] if row else []
    return len(numbers) < 13 or not (numbers[12] >= max(numbers[:12]) > min(numbers[:12]))


def _range_to_extremes(readings: list[Reading]) -> None:
    """The daily range, which was read in the place of the maximum, is laid evenly about the mean."""
    found = [(reading, quantity) for reading in readings for quantity in reading.quantities]
    means = [pd.Series(each.values, _keys(reading)) for reading, each in found if each.variable == "temp_air"]
    mean_c = pd.concat(means).groupby(level=[0, 1]).mean() if means else pd.Series(dtype=float)
    for reading, range_c in found:
        if range_c.variable == "tmax":
            middle_c, half_c = mean_c.reindex(_keys(reading)).to_numpy(), range_c.values / 2
            reading.quantities.append(replace(range_c, variable="tmin", values=middle_c - half_c))
            range_c.values = middle_c + half_c


def _keys(reading: Reading) -> pd.MultiIndex:
    """The place and time of each row."""
    assert reading.times
    places = np.array([f"{station.latitude} {station.longitude}" for station in reading.stations])
    return pd.MultiIndex.from_arrays([places[reading.station_of_row], reading.times.moment])


def _site(header: str) -> dict[str, float]:
    point = re.search(rf"(?i)location: +latitude +{_NUMBER} +longitude +{_NUMBER}", header)
    elevation = re.search(rf"(?i)elevation.*= *{_NUMBER} meters", header)
    if point is None:
        return {}
    height = {"elevation_m": float(elevation[1])} if elevation and -500 < float(elevation[1]) < 9000 else {}
    return {"latitude": float(point[1]), "longitude": float(point[2]), **height}


def _clock(header: str, site: dict[str, float]) -> dict[str, str]:
    """POWER's local solar time is that of the middle of a 15° band of longitude."""
    if re.search(r"\bin UTC", header):
        return {"stamps": "start", "timezone": "UTC"}
    is_local = site and re.search(r"\bin LST", header)
    return {"stamps": "start"} | ({"timezone": f"UTC{round(site['longitude'] / 15):+d}"} if is_local else {})
