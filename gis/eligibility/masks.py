"""A user's raster that marks land, in any CRS and resolution, looked up without ever being read whole."""

import warnings
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import rasterio
from affine import Affine
from pyproj import CRS
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window

from gis.geometry.longitudes import unwrap
from gis.geometry.sphere import KM_PER_DEGREE
from gis.geometry.transforms import transformed
from gis.grid.grid import Grid
from gis.grid.projections import transformer
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError

_READ_SIDE = 2048


@dataclass(frozen=True)
class Mask:
    """It marks the pixels that hold one of `values`, or without those, any value but zero and nodata."""

    path: Path
    values: tuple[float, ...]
    crs: CRS
    transform: Affine
    shape: tuple[int, int]

    @classmethod
    def open(cls, path: Path, values: tuple[float, ...]) -> "Mask":
        try:
            with (
                warnings.catch_warnings(action="ignore", category=NotGeoreferencedWarning),
                rasterio.open(path) as file,
            ):
                crs, transform, shape, bands = file.crs, file.transform, file.shape, file.count
        except RasterioError as error:
            raise InputError(
                "The exclusion file {path} is neither a vector layer nor a raster that can be read ({error}). Export "
                "it from QGIS as a GeoPackage or a GeoTIFF.",
                path=path,
                error=error,
            ) from None
        if not crs or not (crs.is_geographic or crs.is_projected) or transform.is_identity:
            raise InputError(
                "The exclusion raster {path} has no coordinate reference system (CRS). Assign one to it in QGIS.",
                path=path,
            )
        if bands > 2:
            raise InputError(
                "The exclusion raster {path} has {bands} bands, like a picture. Give one band of classes.",
                path=path,
                bands=bands,
            )
        return cls(path.resolve(), values, CRS.from_user_input(crs).to_2d(), transform, shape)

    @property
    def pixel_km(self) -> float:
        unit_km = KM_PER_DEGREE if self.crs.is_geographic else self.crs.axis_info[0].unit_conversion_factor / 1000
        return abs(self.transform.determinant) ** 0.5 * unit_km

    def reaches(self, grid: Grid) -> bool:
        """Whether the raster and the grid share any ground, as far as a lattice of points over each can tell."""
        across, down = np.meshgrid(np.linspace(0.005, 0.995, 100), np.linspace(0.005, 0.995, 100))
        x, y = transformed(grid.transform, across * grid.width, down * grid.height)
        if self._pixels(x, y, grid.crs)[2].any():
            return True
        x, y = transformed(self.transform, across * self.shape[1], down * self.shape[0])
        x, y = transformer(self.crs, grid.crs).transform(x, y)
        x, y = x[np.isfinite(x)], y[np.isfinite(x)]
        column, row = transformed(~grid.transform, unwrap(x, grid.transform.c) if grid.is_lonlat else x, y)
        return bool(((column >= 0) & (column < grid.width) & (row >= 0) & (row < grid.height)).any())

    def marked(self, grid: Grid, window: Window) -> Array:
        """Whether the centre of each cell is marked."""
        row, column, inside = self._pixels(*grid.xy(window), grid.crs)
        row, column = row[inside].astype(np.int64), column[inside].astype(np.int64)
        found = np.zeros(len(row), bool)
        block = row // _READ_SIDE * (self.shape[1] // _READ_SIDE + 1) + column // _READ_SIDE
        try:
            with rasterio.open(self.path) as file:
                for number in np.flatnonzero(np.bincount(block)):
                    among = block == number
                    found[among] = self._read(file, row[among], column[among])
        except RasterioError as error:
            raise InputError(
                "The exclusion raster {path} cannot be read to its end ({cause}). Copy or export it again.",
                path=self.path,
                cause=error.__cause__ or error,
            ) from None
        marked = np.zeros(inside.shape, bool)
        marked[inside] = found
        return marked

    def _pixels(self, x: Array, y: Array, crs: CRS) -> tuple[Array, Array, Array]:
        """Fractional rows and columns, and whether they are within the raster."""
        if not crs.equals(self.crs, ignore_axis_order=True):
            x, y = np.broadcast_arrays(x, y)
            x, y = np.nan_to_num(transformer(crs, self.crs).transform(x, y), posinf=1e12)
        if self.crs.is_geographic:
            x = unwrap(x, self.transform.c + self.transform.a * self.shape[1] / 2)
        column, row = transformed(~self.transform, x, y)
        return row, column, (row >= 0) & (row < self.shape[0]) & (column >= 0) & (column < self.shape[1])

    def _read(self, file: rasterio.DatasetReader, row: Array, column: Array) -> Array:
        top, left = row.min(), column.min()
        window = Window(left, top, column.max() + 1 - left, row.max() + 1 - top)
        stored = file.read(1, window=window)[row - top, column - left]
        if self.values:
            return np.isin(stored, np.array(self.values, stored.dtype if stored.dtype.kind == "f" else float))
        return (stored != 0) & ~np.isnan(stored) & (file.read_masks(1, window=window)[row - top, column - left] > 0)
