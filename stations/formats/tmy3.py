"""NREL's typical meteorological years, version 3, through pvlib."""

import io

from stations.files.sheets import InputFile
from stations.formats.common import one_station, parsing, times_of
from stations.reading import Reading, Station


def recognises(file: InputFile) -> bool:
    return "\nDate (MM/DD/YYYY),Time (HH:MM),ETR" in file.head[:500]


def read(file: InputFile) -> list[Reading]:
    """Nearly all of their radiation is modelled."""
    from pvlib.iotools import read_tmy3

    with parsing(file, "TMY3"):
        # One year without a leap day, since pvlib moves the last hour of a leap year's 28 February to 1 March.
        frame, about = read_tmy3(io.StringIO(file.text()), coerce_year=1990, map_variables=True)
        station = Station(about["Name"].strip('"'), (), about["latitude"], about["longitude"], about["altitude"])
        return one_station(file, "TMY3", "derived", station, times_of(frame.index, "end"), frame)
