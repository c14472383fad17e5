"""PVGIS: typical years and hourly series through pvlib, as CSV or JSON, and monthly radiation as CSV."""

import io
import re
from typing import Any

import numpy as np
import pandas as pd

from stations.files.limits import NothingToRead
from stations.files.sheets import InputFile
from stations.formats.common import as_table, one_station, parsing, times_of
from stations.reading import Reading, Station
from sunzone_base.messages import phrase

_JSON = re.compile(r'\s*\{\s*"inputs":\s*\{\s*"location"')


def recognises(file: InputFile) -> bool:
    is_csv = file.head.startswith("Latitude (decimal degrees):") and re.search(r"PVGIS|month,year", file.head[:2000])
    return bool(is_csv or _JSON.match(file.head))


def read(file: InputFile) -> list[Reading]:
    start = file.head[:5000]
    kind = "json" if _JSON.match(start) else "csv"
    with parsing(file, "PVGIS"):
        if re.search(r'month,year|"months_selected"', start):
            return _typical_year(file, kind)
        if re.search(r'\ntime,|"hourly"', start):
            return _hourly(file, kind)
    if kind == "csv" and "H(h)_m" in start:
        columns = {"ghi": "H(h)_m"} | ({"temp_air": "T2m"} if "T2m" in start else {})
        return as_table(file, "PVGIS monthly", radiation="satellite", columns=columns, units={"ghi": "kWh/m2/month"})
    raise NothingToRead(
        file.path,
        "this PVGIS file has no horizontal radiation that can be read. Download a typical year, hourly data with a "
        "slope of 0, or monthly global horizontal irradiation as CSV.",
    )


def _typical_year(file: InputFile, kind: str) -> list[Reading]:
    from pvlib.iotools import read_pvgis_tmy

    frame, about = read_pvgis_tmy(io.BytesIO(file.text().encode()), pvgis_format=kind)
    inputs = about["inputs"].get("location", about["inputs"])
    # The radiation is that of an instant a little after the stamp.
    offset_h = inputs.get("irradiance time offset") or inputs.get("irradiance_time_offset") or 0
    times = times_of(frame.index + pd.Timedelta(hours=offset_h), "centre")
    return one_station(file, "PVGIS typical year", "satellite", _station(inputs), times, frame)


def _hourly(file: InputFile, kind: str) -> list[Reading]:
    from pvlib.iotools import read_pvgis_hourly

    frame, about = read_pvgis_hourly(io.StringIO(file.text()), pvgis_format=kind)
    inputs = about["inputs"]
    fixed = inputs.get("mounting_system", {}).get("fixed", {})
    slope = str(fixed["slope"]["value"] if fixed else inputs.get("Slope", "")).split(" ")[0]
    if slope not in ("0", "0.0"):
        plane = (
            phrase("a plane tilted by {slope}°", slope=slope)
            if slope[:1].isdigit()
            else phrase("a tilted plane that follows the sun")
        )
        raise NothingToRead(
            file.path,
            "its radiation is on {plane}, not on the horizontal. Download it again with a slope of 0.",
            plane=plane,
        )
    if "poa_global" in frame:
        frame["ghi"] = frame["poa_global"]
    else:
        frame["ghi"], frame["dhi"] = frame["poa_direct"] + frame["poa_sky_diffuse"], frame["poa_sky_diffuse"]
    station = _station(inputs.get("location", inputs))
    return one_station(file, "PVGIS hourly", "satellite", station, times_of(frame.index, "centre"), frame)


def _station(inputs: dict[str, Any]) -> Station:
    return Station("", (), inputs["latitude"], inputs["longitude"], inputs.get("elevation", np.nan))
