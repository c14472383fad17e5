"""What a reader found in a file: one quantity on one grid, at one or more times."""

import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NamedTuple

from affine import Affine
from pyproj import CRS
from rasterio.windows import Window

from irradiance.background.formats.files import GridFile
from irradiance.background.origin import Product
from irradiance.background.settings import Quantity
from irradiance.background.units import Unit, parse_unit
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, phrase

_OTHER_UNITS = re.compile(r"(?i).*kwp.*|k|°?c|deg.*|celsius|kelvin|m|met(?:er|re)s?|mm.*|%|h|hours?|m[/ ]s.*|h?pa")


class NoRadiation(InputError):
    """A file that holds something else. In a folder it is passed over."""


class Geometry(NamedTuple):
    crs: CRS
    transform: Affine
    width: int
    height: int


class Step(NamedTuple):
    """The time of one band. A field is 0 where the band is a mean over it: Step() is a long-term yearly mean."""

    year: int = 0
    month: int = 0
    day: int = 0
    hour: float = 0.0


@dataclass(frozen=True, eq=False)
class Part:
    """`read` gives a window of all the steps, as batches of (steps, rows, columns) with NaN for no data."""

    file: GridFile
    quantity: Quantity | None
    product: Product | None
    unit: Unit | None
    geometry: Geometry
    steps: list[Step]
    read: Callable[[Window], Iterator[Array]]
    series: str = ""  # parts that differ only in time, and share this, are averaged together
    other_files: tuple[Path, ...] = ()


def unit_of(file: GridFile, tag: str) -> Unit | None:
    """The study's unit, or else the one in a file's tag."""
    if not file.source.units and _OTHER_UNITS.fullmatch(tag.strip()):
        raise not_radiation(file, tag)
    return parse_unit(file.source.units or tag)


def not_radiation(file: GridFile, what: str) -> NoRadiation:
    return NoRadiation(
        phrase(
            "{path} is marked {what}, so it is not the radiation that a background needs. Give a grid of GHI, DNI or "
            "DIF, such as GHI.tif of the Global Solar Atlas.",
            path=file.path,
            what=what,
        )
    )


def unreadable(file: GridFile, error: BaseException) -> InputError:
    return InputError(
        "The background {path} cannot be read ({error}). Download or export it again, as GeoTIFF or NetCDF.",
        path=file.path,
        error=error,
    )


def not_a_grid(file: GridFile, columns: int, rows: int) -> InputError:
    return InputError(
        "{path}: its {columns} × {rows} points are not a regular grid in a known CRS. Download a region, on a grid of "
        "latitude and longitude. The record of a single point goes to --stations.",
        path=file.path,
        columns=columns,
        rows=rows,
    )
