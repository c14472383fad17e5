"""The CAMS Radiation Service, through pvlib."""

import io

import pandas as pd

from stations.files.limits import NothingToRead
from stations.files.sheets import InputFile
from stations.formats.common import one_station, parsing, times_of
from stations.reading import Reading, Station
from stations.records import Step

_STEPS: dict[str, tuple[Step, str]] = {"1M": ("monthly", "Wh/m2/month"), "1d": ("daily", "Wh/m2/day")}


def recognises(file: InputFile) -> bool:
    return file.head.startswith("#") and "\n# Observation period;" in file.head[:20_000]


def read(file: InputFile) -> list[Reading]:
    from pvlib.iotools import read_cams

    with parsing(file, "CAMS"):
        frame, about = read_cams(io.StringIO(file.text()), integrated=True, label="left")
        if "ghi" not in frame:
            raise NothingToRead(file.path, "this McClear file has only the clear sky. Download the all-sky series.")
        step, unit = _STEPS.get(about["time_step"], ("subdaily", "Wh/m2"))
        times = times_of(pd.to_datetime(frame.index, utc=True), "start", step)
        times.timezone = "solar" if "TST" in about["Time reference"] else "UTC"
        station = Station("", (), about["latitude"], about["longitude"], about["altitude"])
        columns = {name: (name, unit) for name in ("ghi", "dni", "dhi")}
        return one_station(file, "CAMS", "satellite", station, times, frame, columns)
