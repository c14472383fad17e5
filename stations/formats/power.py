"""NASA POWER as CSV: hourly, daily, monthly or climatology, for a point or a region."""

import re

from stations.files.limits import NothingToRead
from stations.files.sheets import InputFile
from stations.formats.common import as_table
from stations.reading import Reading
from sunzone_base.messages import notice

_PARAMETERS = {
    "ALLSKY_SFC_SW_DWN": "ghi",
    "ALLSKY_SFC_SW_DNI": "dni",
    "ALLSKY_SFC_SW_DIFF": "dhi",
    "T2M": "temp_air",
    "T2M_MAX_AVG": "tmax",
    "T2M_MIN_AVG": "tmin",
    "RH2M": "rh",
    "T2MDEW": "dew_point",
}
# Over a month or more these are the records, not the means of the days' extremes.
_OF_DAYS = {"T2M_MAX": "tmax", "T2M_MIN": "tmin"}
_NUMBER = r"(-?\d+(?:\.\d+)?)"


def recognises(file: InputFile) -> bool:
    return "-BEGIN HEADER-" in file.head[:100]


def read(file: InputFile) -> list[Reading]:
    header, _, body = file.head[:100_000].partition("-END HEADER-")
    headings = re.findall(r"\w+", next(filter(re.compile(r"\w").search, body.splitlines()), ""))
    known = _PARAMETERS | ({} if "PARAMETER" in headings else _OF_DAYS)
    units = dict(re.findall(r'(?m)^"?(\w+) .*\(([^()\n]*)\)\W*$', header))
    columns = {variable: name for name, variable in known.items() if name in units}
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
    if "T2M_MAX" in units and "tmax" not in columns:
        readings[0].notices.append(
            notice(
                "power_extremes",
                "{file}: POWER's monthly T2M_MAX and T2M_MIN are records, not means, and were not read.",
                file=file.path.name,
            )
        )
    return readings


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
