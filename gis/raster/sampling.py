"""A raster in any CRS and resolution, sampled without ever being read whole."""

from abc import ABC, abstractmethod
from dataclasses import dataclass

import numpy as np
from affine import Affine
from pyproj import CRS
from rasterio.windows import Window

from gis.geometry.longitudes import unwrap
from gis.geometry.sphere import KM_PER_DEGREE
from gis.grid.grid import Grid
from gis.grid.projections import WGS84, transformer
from gis.interpolation.bilinear import bilinear
from sunzone_base.arrays import Array

_VALUES_AT_ONCE = 2_000_000


@dataclass(frozen=True, eq=False)
class Raster(ABC):
    """Where a raster's cells lie. A subclass says how they are read. Results have the band on their first axis."""

    crs: CRS
    transform: Affine
    width: int
    height: int
    bands: int

    @abstractmethod
    def read(self, window: Window) -> Array:
        """The (bands, rows, columns) values of a window within the raster, as float32 with NaN for no data."""

    @property
    def cell_size_km(self) -> float:
        unit_km = KM_PER_DEGREE if self.crs.is_geographic else self.crs.axis_info[0].unit_conversion_factor / 1000
        return float(np.hypot(self.transform.b, self.transform.e)) * unit_km

    def at(self, longitude_deg: Array, latitude_deg: Array) -> Array:
        """Bilinear values at points; NaN where the raster has none."""
        return self._sample(*self._position(longitude_deg, latitude_deg, WGS84), block=(1, 1))

    def on(self, grid: Grid, window: Window) -> Array:
        """The values of a grid's cells, averaged where the raster is finer; NaN where it has none."""
        if self.crs.is_geographic:
            column, row = self._position(*grid.lonlat(window), WGS84)
        else:
            column, row = self._position(*grid.xy(window), grid.crs)
        middle = Window(grid.width // 2, grid.height // 2, 2, 2)
        across, down = (self._cells_spanned(axis) for axis in self._position(*grid.xy(middle), grid.crs))
        return self._sample(column, row, block=(min(across, self.width), min(down, self.height)))

    def window_around(self, longitude_deg: Array, latitude_deg: Array) -> Window | None:
        """The cells under points whose longitudes are in one piece, and two more all round; None if there are none.

        In a raster of the whole world the window may run on past the first or last column.
        """
        column, row = self._position(longitude_deg, latitude_deg, WGS84)
        top, bottom = max(row.min() - 2, 0), min(row.max() + 3, self.height)
        left, right = max(column.min() - 2, 0), min(column.max() + 3, self.width)
        if self._columns_in_turn:
            column = (longitude_deg - self.transform.c) / self.transform.a
            left, right = np.floor(column.min() - 2), column.max() + 3
        left, top, right, bottom = int(left), int(top), int(right), int(bottom)
        return Window(left, top, right - left, bottom - top) if left < right and top < bottom else None

    def in_memory(self, window: Window) -> "ArrayRaster":
        """A window of the raster, read once and for all."""
        transform = self.transform * Affine.translation(window.col_off, window.row_off)
        return ArrayRaster.of(self._read_padded(window), self.crs, transform)

    @property
    def _columns_in_turn(self) -> int:
        """The columns in 360° if the raster circles the globe, and otherwise 0."""
        if not self.crs.is_geographic or self.transform.b or self.transform.d:
            return 0
        columns = 360 / abs(self.transform.a)
        return round(columns) if abs(columns - round(columns)) < 0.1 and round(columns) <= self.width else 0

    def _position(self, x: Array, y: Array, crs: CRS) -> tuple[Array, Array]:
        """Fractional columns and rows, each as small as its shape can be."""
        if crs != self.crs:
            x, y = np.broadcast_arrays(x, y)
            x, y = transformer(crs, self.crs).transform(x, y)
            x, y = np.nan_to_num(x, nan=1e12, posinf=1e12), np.nan_to_num(y, nan=1e12, posinf=1e12)
        if self.crs.is_geographic:
            x = unwrap(x, self.transform.c + self.transform.a * self.width / 2)
        to_cell = ~self.transform
        if to_cell.b or to_cell.d:
            return to_cell.a * x + to_cell.b * y + to_cell.c, to_cell.d * x + to_cell.e * y + to_cell.f
        return to_cell.a * x + to_cell.c, to_cell.e * y + to_cell.f

    def _cells_spanned(self, position: Array) -> int:
        """How many columns, or rows, one cell of a grid spans; from the positions of 2 × 2 cells."""
        position = np.broadcast_to(position, (2, 2))
        steps = np.abs([position[0, 1] - position[0, 0], position[1, 0] - position[0, 0]])
        if self.crs.is_geographic and not self.transform.b:  # the two cells may lie either side of the raster's seam
            steps = np.minimum(steps, np.abs(360 / abs(self.transform.a) - steps))
        return max(1, int(np.hypot(*steps) + 0.01))

    def _sample(self, column: Array, row: Array, block: tuple[int, int]) -> Array:
        """Interpolate between the means of blocks of cells. Blocks start at the raster's corner, not the window's."""
        column = np.round(column.clip(-2 * block[0], self.width + 2 * block[0]) / block[0] - 0.5, 5)
        row = np.round(row.clip(-2 * block[1], self.height + 2 * block[1]) / block[1] - 0.5, 5)
        return self._interpolate(column, row, block)

    def _interpolate(self, column: Array, row: Array, block: tuple[int, int]) -> Array:
        left, top = int(np.floor(column.min())), int(np.floor(row.min()))
        window = Window(left, top, int(np.floor(column.max())) + 2 - left, int(np.floor(row.max())) + 2 - top)
        if window.width * window.height > max(65_536 // (block[0] * block[1]), 16 * np.broadcast(column, row).size):
            # Scattered points: read round each half of them.
            column, row = np.broadcast_arrays(column, row)
            along = column if window.width > window.height else row
            first = along < (along.min() + along.max()) / 2
            values = np.empty((self.bands, *column.shape), dtype=np.float32)
            for half in (first, ~first):
                values[:, half] = self._interpolate(column[half], row[half], block)
            return values
        means = self._block_means(window, block)
        known = np.isfinite(means)
        if known.all():
            return bilinear(means, column - left, row - top)
        weight = bilinear(known.astype(np.float32), column - left, row - top)
        total = bilinear(np.where(known, means, 0), column - left, row - top)
        return total / np.where(weight >= 0.25, weight, np.nan)

    def _block_means(self, window: Window, block: tuple[int, int]) -> Array:
        """The mean of each block in a window that is counted in blocks."""
        across, down = block
        if block == (1, 1):
            return self._read_padded(window)
        means = np.empty((self.bands, window.height, window.width), dtype=np.float32)
        # Parts as wide as can be, since most files are stored row by row.
        blocks_at_once = max(1, _VALUES_AT_ONCE // (across * down * self.bands))
        wide = min(window.width, blocks_at_once)
        high = blocks_at_once // wide
        for row in range(0, window.height, high):
            for column in range(0, window.width, wide):
                part = means[:, row : row + high, column : column + wide]
                _, rows, columns = part.shape
                cells = Window(
                    (window.col_off + column) * across, (window.row_off + row) * down, columns * across, rows * down
                )
                values = self._read_padded(cells).reshape(self.bands, rows, down, columns, across)
                count = np.isfinite(values).sum(axis=2).sum(axis=3)
                part[:] = np.nansum(values, axis=2, dtype=np.float64).sum(axis=3) / np.where(count, count, np.nan)
        return means

    def _read_padded(self, window: Window) -> Array:
        """Any window: NaN beyond the edges, or the other side of a raster that circles the globe."""
        values = np.full((self.bands, window.height, window.width), np.nan, dtype=np.float32)
        top, bottom = max(window.row_off, 0), min(window.row_off + window.height, self.height)
        start, stop, turn = window.col_off, window.col_off + window.width, self._columns_in_turn
        for shift in range(start // turn * turn, stop, turn) if turn else [0]:
            left, right = max(start, shift), min(stop, shift + (turn or self.width))
            if left < right and top < bottom:
                rows = slice(top - window.row_off, bottom - window.row_off)
                inside = Window(left - shift, top, right - left, bottom - top)
                values[:, rows, left - start : right - start] = self.read(inside)
        return values


@dataclass(frozen=True, eq=False)
class ArrayRaster(Raster):
    """A raster that is held in memory."""

    values: Array

    @classmethod
    def of(cls, values: Array, crs: CRS, transform: Affine) -> "ArrayRaster":
        bands, height, width = values.shape
        return cls(crs, transform, width, height, bands, values.astype(np.float32, copy=False))

    def read(self, window: Window) -> Array:
        return self.values[:, *window.toslices()]
