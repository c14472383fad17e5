"""What a reader found, still in the file's own units, clock and words for its stations."""

from dataclasses import dataclass, field, replace
from pathlib import Path
from typing import NamedTuple

import numpy as np

from stations.parsing.units import Unit
from stations.records import RadiationOrigin, Step
from stations.source import Source
from sunzone_base.arrays import Array
from sunzone_base.messages import Notice

ANY_YEAR = 2001
"""Stands for the year of normals and of yearly means."""


class Station(NamedTuple):
    """A station as one table speaks of it. `hints` are titles and file names in which its name may stand."""

    name: str = ""
    aliases: tuple[str, ...] = ()
    latitude: float = np.nan
    longitude: float = np.nan
    elevation_m: float = np.nan
    hints: tuple[str, ...] = ()

    @property
    def has_position(self) -> bool:
        return not np.isnan(self.latitude + self.longitude)


@dataclass
class Quantity:
    variable: str
    values: Array
    unit: Unit | None
    heading: str
    whole_unit: Unit | None = None
    """The unit of a temperature that has none, if all its values are whole numbers."""


@dataclass
class Times:
    """`moment` is datetime64[s] on the file's clock. The rest is what the file itself says of that clock."""

    step: Step
    moment: Array
    offset_min: Array | None = None
    timezone: str | None = None
    stamps: str | None = None


@dataclass
class Reading:
    """Rows of one table. A list of stations has no times and no quantities. `place` is for messages."""

    path: Path
    source: Source
    place: str
    stations: list[Station]
    station_of_row: Array = field(default_factory=lambda: np.zeros(0, np.int32))
    times: Times | None = None
    quantities: list[Quantity] = field(default_factory=list)
    format: str = "table"
    radiation_origin: RadiationOrigin = "measured"
    notices: list[Notice] = field(default_factory=list)
    unused: list[str] = field(default_factory=list)
    """The headings and the rows' labels that were not read."""


def keep_rows(reading: Reading, rows: Array) -> Reading:
    """Keep some rows, or put them in another order. One column at a time, so that none is held twice for long."""
    if reading.times is None or (rows.dtype == bool and rows.all()):
        return reading
    reading.station_of_row = reading.station_of_row[rows]
    offset_min = None if reading.times.offset_min is None else reading.times.offset_min[rows]
    reading.times = replace(reading.times, moment=reading.times.moment[rows], offset_min=offset_min)
    reading.quantities = list(reading.quantities)
    for index, quantity in enumerate(reading.quantities):
        reading.quantities[index] = replace(quantity, values=quantity.values[rows])
    return reading
