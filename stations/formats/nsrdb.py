"""NREL's National Solar Radiation Database, PSM 3 and 4, through pvlib."""

import csv
import io

import pandas as pd

from stations.files.sheets import InputFile
from stations.formats.common import one_station, parsing, times_of
from stations.reading import Reading, Station


def recognises(file: InputFile) -> bool:
    return file.head.startswith("Source,Location ID,")


def read(file: InputFile) -> list[Reading]:
    from pvlib.iotools import read_nsrdb_psm4

    with parsing(file, "NSRDB"):
        *header, body = file.text().split("\n", 2)
        about = dict(zip(*csv.reader(header), strict=False))
        # pvlib takes only whole hours and metres, which India's zone is not: it is given none.
        plain = "Latitude,Longitude,Time Zone,Local Time Zone,Elevation\n0,0,0,0,0\n"
        frame, _ = read_nsrdb_psm4(io.StringIO(plain + body))
        times = times_of(frame.index - pd.Timedelta(hours=float(about["Time Zone"])), "centre")
        latitude, longitude, elevation_m = (float(about[name]) for name in ("Latitude", "Longitude", "Elevation"))
        station = Station(f"NSRDB {about['Location ID']}", (), latitude, longitude, elevation_m)
        return one_station(file, "NSRDB", "satellite", station, times, frame)
