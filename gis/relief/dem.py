"""A user's elevation rasters, in any CRS and resolution, sampled without ever being read whole."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import rasterio
from rasterio.enums import MaskFlags
from rasterio.windows import Window, intersect

from gis.grid.grid import Grid
from gis.grid.mosaics import Raster, open_rasters
from gis.grid.projections import WGS84
from sunzone_base.arrays import Array

# Beyond these, a value is sea floor or an untagged nodata such as -9999 or 32767.
LOWEST_M, HIGHEST_M = -450, 8900
_CELLS_AT_ONCE = 2_000_000
_FOOT_M = 0.3048


@dataclass(frozen=True)
class Dem:
    """One raster as a rule. Of several, the finest comes first, and each fills the gaps of those before it."""

    rasters: list[Raster]

    @classmethod
    def open(cls, paths: Path | list[Path]) -> "Dem":
        return cls(open_rasters(paths))

    @property
    def path(self) -> Path:
        return self.rasters[0].path

    @property
    def cell_size_km(self) -> float:
        return self.rasters[0].cell_size_km

    def linked_files(self) -> list[tuple[int, int]]:
        """The size and time of change of each other file that the rasters read, such as the parts of a mosaic."""
        names = []
        for raster in self.rasters:
            with rasterio.open(raster.source) as dem:
                # QGIS writes an .aux.xml file when it only looks at a raster.
                names += [name for name in dem.files if name != raster.source and not name.endswith(".aux.xml")]
        return [(path.stat().st_size, path.stat().st_mtime_ns) for path in map(Path, names) if path.exists()]

    def at(self, longitude_deg: Array, latitude_deg: Array) -> Array:
        """Bilinear heights at points; NaN where the DEM has none."""
        return self._first_known(lambda each: _sample(each, *each.position(longitude_deg, latitude_deg, WGS84), (1, 1)))

    def on(self, grid: Grid, window: Window) -> Array:
        """Heights of a grid's cells, averaged where the DEM is finer; NaN where it has none."""
        return self._first_known(lambda each: _on_cells(each, grid, window))

    def _first_known(self, heights_of: Callable[[Raster], Array]) -> Array:
        heights = heights_of(self.rasters[0])
        for raster in self.rasters[1:]:
            if (voids := np.isnan(heights)).any():
                heights = np.where(voids, heights_of(raster), heights)
        return heights


def _on_cells(raster: Raster, grid: Grid, window: Window) -> Array:
    if raster.crs.is_geographic:
        column, row = raster.position(*grid.lonlat(window), WGS84)
    else:
        column, row = raster.position(*grid.xy(window), grid.crs)
    middle = Window(grid.width // 2, grid.height // 2, 2, 2)
    across, down = (_cells_spanned(axis) for axis in raster.position(*grid.xy(middle), grid.crs))
    return _sample(raster, column, row, (min(across, raster.width), min(down, raster.height)))


def _sample(raster: Raster, column: Array, row: Array, block: tuple[int, int]) -> Array:
    """Interpolate between the means of blocks of cells. Blocks start at the DEM's corner, not the window's."""
    column = np.round(column.clip(-2 * block[0], raster.width + 2 * block[0]) / block[0] - 0.5, 5)
    row = np.round(row.clip(-2 * block[1], raster.height + 2 * block[1]) / block[1] - 0.5, 5)
    with raster.opened() as dem:
        return _interpolate(dem, column, row, block)


def bilinear(values: Array, column: Array, row: Array) -> Array:
    """Interpolate at fractional indices. A row of columns and a column of rows give the same numbers faster."""
    left, top = np.floor(column).astype(np.intp), np.floor(row).astype(np.intp)
    right_share, bottom_share = (column - left).astype(np.float32), (row - top).astype(np.float32)
    if column.ndim == row.ndim == 2 and column.shape[0] == row.shape[1] == 1:
        lines = values[:, left[0]] + (values[:, left[0] + 1] - values[:, left[0]]) * right_share
        upper, lower = lines[top[:, 0]], lines[top[:, 0] + 1]
    else:
        upper, lower = (values[r, left] + (values[r, left + 1] - values[r, left]) * right_share for r in (top, top + 1))
    return upper + (lower - upper) * bottom_share


def _cells_spanned(position: Array) -> int:
    """How many of the DEM's columns, or rows, one cell of the grid spans; from the positions of 2 × 2 cells."""
    position = np.broadcast_to(position, (2, 2))
    steps = np.abs([position[0, 1] - position[0, 0], position[1, 0] - position[0, 0]])
    return max(1, int(np.hypot(*steps) + 0.01))


def _interpolate(dem: rasterio.DatasetReader, column: Array, row: Array, block: tuple[int, int]) -> Array:
    left, top = int(np.floor(column.min())), int(np.floor(row.min()))
    window = Window(left, top, int(np.floor(column.max())) + 2 - left, int(np.floor(row.max())) + 2 - top)
    if window.width * window.height > max(65_536, 16 * np.broadcast(column, row).size):
        # Scattered points: read round each half of them.
        column, row = np.broadcast_arrays(column, row)
        along = column if window.width > window.height else row
        first = along < (along.min() + along.max()) / 2
        heights = np.empty(column.shape, dtype=np.float32)
        for half in (first, ~first):
            heights[half] = _interpolate(dem, column[half], row[half], block)
        return heights
    means = _block_means(dem, window, block)
    known = np.isfinite(means)
    if known.all():
        return bilinear(means, column - left, row - top)
    weight = bilinear(known.astype(np.float32), column - left, row - top)
    total = bilinear(np.where(known, means, 0), column - left, row - top)
    return total / np.where(weight >= 0.25, weight, np.nan)


def _block_means(dem: rasterio.DatasetReader, window: Window, block: tuple[int, int]) -> Array:
    """The mean of each block in a window that is counted in blocks."""
    across, down = block
    if block == (1, 1):
        return _read_m(dem, window)
    means = np.empty((window.height, window.width), dtype=np.float32)
    side = max(1, int(np.sqrt(_CELLS_AT_ONCE / (across * down))))
    for row in range(0, window.height, side):
        for column in range(0, window.width, side):
            part = means[row : row + side, column : column + side]
            rows, columns = part.shape
            cells = Window(
                (window.col_off + column) * across, (window.row_off + row) * down, columns * across, rows * down
            )
            heights = _read_m(dem, cells).reshape(rows, down, columns, across)
            count = np.isfinite(heights).sum(axis=1).sum(axis=2)
            part[:] = np.nansum(heights, axis=1, dtype=np.float64).sum(axis=2) / np.where(count, count, np.nan)
    return means


def _read_m(dem: rasterio.DatasetReader, window: Window) -> Array:
    """Heights in metres, NaN for nodata and beyond the edges."""
    heights = np.full((window.height, window.width), np.nan, dtype=np.float32)
    whole = Window(0, 0, dem.width, dem.height)
    if not intersect(window, whole):
        return heights
    inside = window.intersection(whole)
    stored = dem.read(1, window=inside)
    to_metres = _FOOT_M if (dem.units[0] or "").lower() in ("ft", "foot", "feet", "us survey foot") else 1
    with np.errstate(over="ignore", invalid="ignore"):
        metres = (stored.astype(np.float32) * dem.scales[0] + dem.offsets[0]) * to_metres
    known = (metres >= LOWEST_M) & (metres <= HIGHEST_M)
    if MaskFlags.all_valid not in dem.mask_flag_enums[0]:
        known &= dem.read_masks(1, window=inside) > 0
    top, left = inside.row_off - window.row_off, inside.col_off - window.col_off
    np.copyto(heights[top : top + inside.height, left : left + inside.width], metres, where=known)
    return heights
