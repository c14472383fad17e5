"""EnergyPlus weather files, through pvlib."""

import io
import re

import pandas as pd

from stations.files.sheets import InputFile
from stations.formats.common import one_station, parsing, times_of
from stations.reading import Reading, Station
from sunzone_base.messages import phrase


def recognises(file: InputFile) -> bool:
    return file.head.startswith("LOCATION,") and "DATA PERIODS" in file.head[:20_000]


def read(file: InputFile) -> list[Reading]:
    """A typical year is put together from chosen months, and its radiation is nearly always modelled."""
    from pvlib.iotools import read_epw

    header = file.head[: file.head.index("DATA PERIODS")]
    with parsing(file, "EPW"):
        frame, about = read_epw(io.StringIO(file.text()))
        if frame.index.has_duplicates:
            raise ValueError(phrase("it has more than one row an hour"))
        times = times_of(frame.index, "start")
        if is_pvgis := "ECMWF/ERA" in header:
            # PVGIS writes instants in UTC, whatever zone the header names; the offset counts from the hour's end.
            offset = re.search(r"Time Offset \(h\): *(-?[\d.]+)", header)
            from_start = pd.Timedelta(hours=1 + float(offset[1]) if offset else 0.5)
            times = times_of(frame.index.tz_localize(None).tz_localize("UTC") + from_start, "centre")
        is_satellite = is_pvgis or re.search(r"(?i)satellite|nsrdb|nasa|pvgis|solargis|solcast", header)
        name = "" if about["city"].lower() in ("unknown", "-") else about["city"].strip()
        station = Station(name, (), about["latitude"], about["longitude"], about["altitude"])
        return one_station(file, "EPW", "satellite" if is_satellite else "derived", station, times, frame)
