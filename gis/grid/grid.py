"""The raster grid of an atlas, and its tiles. Whatever is computed for a window is the same in any tiling."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property, lru_cache

import numpy as np
import shapely
from affine import Affine
from pyproj import CRS
from rasterio.windows import Window

from gis.geometry.longitudes import unwrap
from gis.geometry.scanlines import fill_polygons
from gis.geometry.sphere import KM_PER_DEGREE
from gis.grid.projections import WGS84, choose_crs, transformer
from gis.land.boundary import Boundary
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError

# By the custom of global data sets, "1 km" in degrees is 30″.
METRES_PER_NOMINAL_DEGREE = 120_000
_UNITS_M = {"m": 1, "km": 1000, "s": METRES_PER_NOMINAL_DEGREE / 3600, "deg": METRES_PER_NOMINAL_DEGREE}
_SEMI_MAJOR_KM, _ECCENTRICITY = 6378.137, 0.0818191908426


def parse_resolution_m(resolution: str) -> float:
    """The nominal size of a cell, from 1km, 250m, 30s or 0.01deg."""
    found = re.fullmatch(r"\s*(\d+[.,]?\d*|\.\d+)\s*(km|m|s|deg)\s*", resolution.lower())
    metres = float(found[1].replace(",", ".")) * _UNITS_M[found[2]] if found else 0
    if not metres:
        raise InputError(
            "Cannot read the resolution '{resolution}'. Give a size above zero with its unit: 1km, 250m, 30s (arc "
            "seconds) or 0.01deg.",
            resolution=resolution,
        )
    return metres


@dataclass(frozen=True)
class Grid:
    """North-up cells. A projected grid gives its longitudes within 180° of `centre_longitude_deg`."""

    crs: CRS
    transform: Affine
    width: int
    height: int
    centre_longitude_deg: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "crs", CRS.from_user_input(self.crs))

    @classmethod
    def covering(cls, boundary: Boundary, resolution: str, crs: str | None = None) -> "Grid":
        """The smallest grid over the boundary whose edges are whole multiples of the resolution."""
        metres = parse_resolution_m(resolution)
        system = choose_crs(crs, boundary)
        step = metres / (
            METRES_PER_NOMINAL_DEGREE if system.is_geographic else system.axis_info[0].unit_conversion_factor
        )
        edges = np.round(np.array(_project(boundary.geometry, system).bounds) / step, 6)
        left, bottom, right, top = *map(math.floor, edges[:2]), *map(math.ceil, edges[2:])
        transform = Affine(step, 0, left * step, 0, -step, top * step)
        return cls(system, transform, max(right - left, 1), max(top - bottom, 1), boundary.centre_longitude_deg)

    @cached_property
    def is_lonlat(self) -> bool:
        return self.crs.is_geographic

    @property
    def cell_size_km(self) -> float:
        """A cell's side from north to south, as the CRS counts it."""
        unit_km = KM_PER_DEGREE if self.is_lonlat else self.crs.axis_info[0].unit_conversion_factor / 1000
        return abs(self.transform.e) * unit_km

    def windows(self, size: int) -> list[Window]:
        """Square tiles, row by row; those at the right and bottom edges are cut short."""
        return [
            Window(column, row, min(size, self.width - column), min(size, self.height - row))
            for row in range(0, self.height, size)
            for column in range(0, self.width, size)
        ]

    def xy(self, window: Window) -> tuple[Array, Array]:
        """The centres of the cells in the grid's CRS, shaped (1, w) and (h, 1)."""
        columns = np.arange(window.col_off, window.col_off + window.width) + 0.5
        rows = np.arange(window.row_off, window.row_off + window.height) + 0.5
        step = self.transform
        return (step.c + step.a * columns)[None, :], (step.f + step.e * rows)[:, None]

    def lonlat(self, window: Window) -> tuple[Array, Array]:
        """The centres of the cells: (1, w) and (h, 1) on a grid in degrees, otherwise both (h, w) and read-only."""
        if self.is_lonlat:
            longitude, latitude = self.xy(window)
            return longitude, latitude.clip(-90, 90)
        return _unprojected(self, window.flatten())

    def cell_area_km2(self, window: Window) -> Array:
        """The true area of each cell on the ellipsoid: (h, 1) on a grid in degrees, otherwise (h, w)."""
        if self.is_lonlat:
            half = abs(self.transform.e) / 2
            _, latitude = self.xy(window)
            return (_band_km2(latitude + half) - _band_km2(latitude - half)) * self.transform.a / 360
        return self._projected_area_km2(window)

    def project(self, geometry: shapely.Geometry) -> shapely.Geometry:
        """A geometry in longitude and latitude (or an array of them) in the grid's CRS."""
        return _project(geometry, self.crs)

    def burn(self, geometries: Iterable[shapely.Geometry], values: Iterable[int], window: Window) -> Array:
        """The value of the last polygon, in the grid's CRS, that holds each cell's centre; 0 where none does."""
        shapes = np.fromiter(geometries, dtype=object)
        return fill_polygons(shapes, np.fromiter(values, dtype=np.int32), self.transform, window)

    def _projected_area_km2(self, window: Window) -> Array:
        """From the ground covered by a step along each axis, at nodes some kilometres apart."""
        stride = max(1, min(32, int(10 / self.cell_size_km)))
        rows, row_share = np.divmod(np.arange(window.row_off, window.row_off + window.height), stride)
        columns, column_share = np.divmod(np.arange(window.col_off, window.col_off + window.width), stride)
        node_rows = np.arange(rows[0], rows[-1] + 2)[:, None] * stride + 0.5
        node_columns = np.arange(columns[0], columns[-1] + 2) * stride + 0.5
        to_space = transformer(self.crs, CRS.from_epsg(4978))

        def position_km(right: float, down: float) -> Array:
            x = self.transform.c + self.transform.a * (node_columns + right)
            x, y = np.broadcast_arrays(x, self.transform.f + self.transform.e * (node_rows + down))
            return np.nan_to_num(np.stack(to_space.transform(x, y, np.zeros(x.shape)), -1), posinf=0) / 1000

        along, down = position_km(0.5, 0) - position_km(-0.5, 0), position_km(0, 0.5) - position_km(0, -0.5)
        area = np.linalg.norm(np.cross(along, down), axis=-1)
        rows, columns = rows - rows[0], columns - columns[0]
        area = area[:, columns] + np.diff(area, axis=1)[:, columns] * (column_share / stride)
        return area[rows] + np.diff(area, axis=0)[rows] * (row_share / stride)[:, None]


@lru_cache(maxsize=4)  # a tile's elevation, models and terrain each ask
def _unprojected(grid: Grid, window: tuple[int, int, int, int]) -> tuple[Array, Array]:
    x, y = np.broadcast_arrays(*grid.xy(Window(*window)))
    longitude, latitude = transformer(grid.crs, WGS84).transform(x, y)
    # A corner of the grid may lie off the globe, as in the Mollweide projection. No land is there.
    on_globe = np.isfinite(longitude) & np.isfinite(latitude)
    if not on_globe.all():
        spare = (longitude[on_globe][0], latitude[on_globe][0]) if on_globe.any() else (grid.centre_longitude_deg, 0)
        longitude[~on_globe], latitude[~on_globe] = spare
    longitude = unwrap(longitude, grid.centre_longitude_deg)
    longitude.flags.writeable = latitude.flags.writeable = False
    return longitude, latitude


def _project(geometry: shapely.Geometry, crs: CRS) -> shapely.Geometry:
    if crs.is_geographic:
        return geometry
    # Long straight edges bend in the projection.
    moved = shapely.transform(shapely.segmentize(geometry, 0.05), transformer(WGS84, crs).transform, interleaved=False)
    return shapely.make_valid(moved, method="structure", keep_collapsed=False) if _any_invalid(moved) else moved


def _any_invalid(geometry: shapely.Geometry) -> bool:
    return not np.all(shapely.is_valid(geometry))


def _band_km2(latitude_deg: Array) -> Array:
    """The area of the WGS 84 ellipsoid between the equator and a latitude."""
    sine = np.sin(np.radians(latitude_deg.clip(-90, 90)))
    scaled = _ECCENTRICITY * sine
    series = sine / (1 - scaled**2) + np.arctanh(scaled) / _ECCENTRICITY
    return np.pi * _SEMI_MAJOR_KM**2 * (1 - _ECCENTRICITY**2) * series
