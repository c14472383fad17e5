"""The values of rasters of classes at points, in any CRS and resolution, found without reading a raster whole."""

from collections.abc import Sequence

import numpy as np
import rasterio
from pyproj import CRS
from rasterio.windows import Window

from gis.geometry.longitudes import unwrap
from gis.geometry.transforms import transformed
from gis.grid.grid import Grid
from gis.grid.projections import WGS84, transformer
from gis.raster.mosaics import Mosaic
from sunzone_base.arrays import Array

_READ_SIDE = 2048


def values_on(rasters: Sequence[Mosaic], grid: Grid, window: Window, *, masked: bool = True) -> Array:
    """`values_at` the centres of a grid's cells."""
    if all(raster.crs.is_geographic for raster in rasters):
        return values_at(rasters, *grid.lonlat(window), WGS84, masked=masked)
    return values_at(rasters, *grid.xy(window), grid.crs, masked=masked)


def values_at(rasters: Sequence[Mosaic], x: Array, y: Array, crs: CRS, *, masked: bool = True) -> Array:
    """The value of the first raster that has one at each point; NaN elsewhere and, if `masked`, for nodata."""
    values = np.full(np.broadcast(x, y).shape, np.nan, np.float32)
    for raster in rasters:
        missing = np.isnan(values)
        if missing.any():
            np.copyto(values, _looked_up(raster, *raster.cells_at(x, y, crs), masked), where=missing)
    return values


def reaches(raster: Mosaic, grid: Grid) -> bool:
    """Whether the raster and the grid share any ground, as far as a lattice of points over each can tell."""
    across, down = np.meshgrid(np.linspace(0.005, 0.995, 100), np.linspace(0.005, 0.995, 100))
    x, y = transformed(grid.transform, across * grid.width, down * grid.height)
    column, row = raster.cells_at(x, y, grid.crs)
    if (_within(column, raster.width) & _within(row, raster.height)).any():
        return True
    x, y = transformed(raster.transform, across * raster.width, down * raster.height)
    x, y = transformer(raster.crs, grid.crs).transform(x, y)
    x, y = x[np.isfinite(x)], y[np.isfinite(x)]
    column, row = transformed(~grid.transform, unwrap(x, grid.transform.c) if grid.is_lonlat else x, y)
    return bool((_within(column, grid.width) & _within(row, grid.height)).any())


def _within(position: Array, count: int) -> Array:
    return (position >= 0) & (position < count)


def _looked_up(raster: Mosaic, column: Array, row: Array, masked: bool) -> Array:
    """Block by block. A row of columns and a column of rows are looked up as such, which is far faster."""
    values = np.full(np.broadcast(column, row).shape, np.nan, np.float32)
    with raster.opened() as file:
        if column.ndim == row.ndim == 2 and column.shape[0] == row.shape[1] == 1:
            for rows in _by_block(np.where(_within(row[:, 0], raster.height), row[:, 0] // _READ_SIDE, -1)):
                for columns in _by_block(np.where(_within(column[0], raster.width), column[0] // _READ_SIDE, -1)):
                    values[np.ix_(rows, columns)] = _read(file, column[:, columns], row[rows], masked)
        else:
            column, row = (axis.ravel() for axis in np.broadcast_arrays(column, row))
            block = row // _READ_SIDE * (raster.width // _READ_SIDE + 1) + column // _READ_SIDE
            inside = _within(column, raster.width) & _within(row, raster.height)
            for points in _by_block(np.where(inside, block, -1)):
                values.ravel()[points] = _read(file, column[points], row[points], masked)
    return values


def _by_block(block: Array) -> list[Array]:
    """The indices of the points in each block; those of block -1 are outside."""
    return [np.flatnonzero(block == number) for number in np.flatnonzero(np.bincount(block + 1)[1:])]


def _read(file: rasterio.DatasetReader, column: Array, row: Array, masked: bool) -> Array:
    top, left = row.min(), column.min()
    window = Window(left, top, column.max() + 1 - left, row.max() + 1 - top)
    values = file.read(1, window=window)[row - top, column - left].astype(np.float32)
    if masked:
        values[file.read_masks(1, window=window)[row - top, column - left] == 0] = np.nan
    return values
