"""NOAA's SURFRAD daily files, through pvlib."""

import re
import tempfile
from pathlib import Path

from stations.files.sheets import InputFile
from stations.formats.common import PVLIB_COLUMNS, one_station, parsing, times_of
from stations.reading import Reading, Station

_HEADER = re.compile(r".{1,60}\n *-?[\d.]+ +-?[\d.]+ +-?\d+ m version \d")


def recognises(file: InputFile) -> bool:
    return bool(_HEADER.match(file.head))


def read(file: InputFile) -> list[Reading]:
    from pvlib.iotools import read_surfrad

    with parsing(file, "SURFRAD"), tempfile.TemporaryDirectory() as folder:
        # pvlib reads this format only from disk, and the file may be in an archive.
        copy = Path(folder, "day.dat")
        copy.write_bytes(file.text().encode("ascii", errors="replace"))
        frame, about = read_surfrad(copy)
        for name in set(PVLIB_COLUMNS) & set(frame):
            frame[name] = frame[name].where(frame[f"{name}_flag"] == 0)
        # All its stations are in the United States, but the header may count longitude westward.
        station = Station(about["name"], (), about["latitude"], -abs(about["longitude"]), about["elevation"])
        return one_station(file, "SURFRAD", "measured", station, times_of(frame.index, "end"), frame)
