"""FAO CLIMWAT 2.0: a .pen file of monthly normals for each station, beside a .cli file of its rain."""

import csv
import re

import numpy as np
import pandas as pd

from stations.files.limits import NothingToRead
from stations.files.sheets import InputFile
from stations.formats.common import one_station, parsing
from stations.reading import ANY_YEAR, Reading, Station, Times

_PEN = re.compile(r'[^\n]*,\s*"?[NS]\.L\."?\s*,')
_CLI = re.compile(r'"[^"\n]*","[^"\n]*","[ \d]*"(?:,0){7}\s')
_FIELDS = ["tmax", "tmin", "humidity", "wind", "sunshine", "radiation", "evapotranspiration"]
_COLUMNS = {
    "tmax": ("tmax", "degC"),
    "tmin": ("tmin", "degC"),
    "humidity": ("rh", "%"),
    "sunshine": ("sunshine", "h/day"),
    "radiation": ("ghi", "MJ/m2/day"),
}


def recognises(file: InputFile) -> bool:
    return bool(_PEN.match(file.head[:500]) or _CLI.match(file.head))


def read(file: InputFile) -> list[Reading]:
    """Its radiation is labelled derived: for most stations FAO computed it from sunshine, and does not say which."""
    if _CLI.match(file.head):
        raise NothingToRead(file.path, "a CLIMWAT .cli file has only rain. The .pen file has the rest.")
    header, *lines = filter(str.strip, file.head.replace("\x1a", "").splitlines())
    with parsing(file, "CLIMWAT"):
        _, name, elevation, latitude, hemisphere, longitude, *_ = next(csv.reader([header], skipinitialspace=True))
        north = -abs(float(latitude)) if hemisphere.startswith("S") else float(latitude)
        station = Station(name.strip(), (), north, float(longitude), float(elevation))
        frame = pd.DataFrame(np.array([line.split() for line in lines], float), range(12), _FIELDS)
        months = (np.datetime64(f"{ANY_YEAR}-01") + np.arange(12)).astype("datetime64[s]")
        return one_station(file, "FAO CLIMWAT", "derived", station, Times("normals", months), frame, _COLUMNS)
