"""NASA POWER as CSV: hourly, daily, monthly or climatology, for a point or a region."""

import re
from dataclasses import replace

from stations.files.limits import NothingToRead
from stations.files.sheets import InputFile
from stations.formats.common import as_table
from stations.reading import Quantity, Reading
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
    by_range = {"T2M", "T2M_RANGE"} <= units.keys() and not {"tmax", "tmin"} <= columns.keys() and _is_daily_range(body)
    if by_range := by_range and not file.source.columns.keys() & {"tmax", "tmin"}:
        columns = {variable: name for variable, name in columns.items() if variable != "tmin"} | {"tmax": "T2M_RANGE"}
    unread = [name for name in units if name.startswith(("T2M_MAX", "T2M_MIN", "T2M_RANGE"))] * ("tmax" not in columns)
    if unread and not columns:
        raise NothingToRead(file.path, _EXTREMES.filled(names=", ".join(unread)))
    if not columns:
        raise NothingToRead(file.path, "this NASA POWER file has none of {known}.", known=", ".join(known))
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
        for reading in readings:
            reading.quantities = _with_extremes(reading.quantities)
    if unread and "tmax" not in file.source.columns:
        why = _EXTREMES.filled(names=", ".join(unread))
        readings[0].notices.append(notice("power_extremes", "{file}: {why}", file=file.path.name, why=why))
    return readings


def _is_daily_range(body: str) -> bool:
    """Some of POWER's tables give the span of the month's records instead. The year's then exceeds every month's."""
    row = re.search(r'(?m)^"?T2M_RANGE\b(.*)', body)
    numbers = [float(number) for number in re.findall(_NUMBER, row[1])][-13:] if row else []
    return len(numbers) < 13 or not (numbers[12] >= max(numbers[:12]) > min(numbers[:12]))


def _with_extremes(quantities: list[Quantity]) -> list[Quantity]:
    """The daily range, which was read in the place of the maximum, is laid evenly about the mean."""
    found = {quantity.variable: quantity for quantity in quantities}
    if (range_c := found.pop("tmax", None)) and (mean := found.get("temp_air")):
        for variable, side in (("tmax", 0.5), ("tmin", -0.5)):
            found[variable] = replace(range_c, variable=variable, values=mean.values + side * range_c.values)
    return list(found.values())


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
