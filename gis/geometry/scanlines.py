"""Polygons to cells.

GDAL's rasteriser works in each window's own coordinates, so a centre that lies on an edge can change sides with the
tiling. Here every crossing is computed in the coordinates of the whole grid.
"""

import numpy as np
import shapely
from affine import Affine
from rasterio.windows import Window

from gis.geometry.transforms import transformed
from sunzone_base.arrays import Array

_CELLS_AT_ONCE = 2_000_000


def fill_polygons(shapes: Array, values: Array, transform: Affine, window: Window) -> Array:
    """The value of the last shape that holds each cell's centre; 0 where none does."""
    cells = np.zeros(window.height * window.width, dtype=np.int32)
    rows, columns = np.array(window.toranges())
    (west, east), (north, south) = transformed(transform, columns, rows)
    polygons, shape = _polygons_in_view(shapes, (west, south, east, north))
    polygon, position = _crossings(polygons, transform, window)
    starts, lengths, value = position[::2], position[1::2] - position[::2], values[shape[polygon[::2]]]
    batch = np.cumsum(lengths) // _CELLS_AT_ONCE
    for spans in np.split(np.arange(len(starts)), np.flatnonzero(np.diff(batch)) + 1):
        cells[_ranges(starts[spans], lengths[spans])] = np.repeat(value[spans], lengths[spans])
    return cells.reshape(window.height, window.width)


def _polygons_in_view(shapes: Array, view: tuple[float, float, float, float]) -> tuple[Array, Array]:
    """Single polygons whose boxes meet the view, and the index of the shape that each is part of."""
    index = np.arange(len(shapes))
    for _ in range(2):  # a collection may hold multipolygons
        west, south, east, north = shapely.bounds(shapes).T
        seen = (west <= view[2]) & (east >= view[0]) & (south <= view[3]) & (north >= view[1])
        shapes, whole = shapely.get_parts(shapes[seen], return_index=True)
        index = index[seen][whole]
    return shapes, index


def _crossings(polygons: Array, transform: Affine, window: Window) -> tuple[Array, Array]:
    """Where rows of centres cross edges, in pairs that enter and leave: the polygon, and the cell in the window."""
    rings, polygon_of_ring = shapely.get_rings(polygons, return_index=True)
    points, ring = shapely.get_coordinates(rings, return_index=True)
    x, y = (points[:, 0] - transform.c) / transform.a - 0.5, (points[:, 1] - transform.f) / transform.e - 0.5
    next_row = np.ceil(y).clip(window.row_off, window.row_off + window.height).astype(np.int64)
    edges = np.flatnonzero((np.diff(ring) == 0) & (np.diff(next_row) != 0))
    # Each edge runs downwards, so that two polygons that share it get the same crossings.
    rising = y[edges] > y[edges + 1]
    top, bottom = edges + rising, edges + ~rising
    counts = next_row[bottom] - next_row[top]
    row = _ranges(next_row[top], counts)
    top, bottom = np.repeat(top, counts), np.repeat(bottom, counts)
    column = np.ceil(x[top] + (row - y[top]) / (y[bottom] - y[top]) * (x[bottom] - x[top])) - window.col_off
    position = (row - window.row_off) * window.width + column.clip(0, window.width).astype(np.int64)
    polygon = polygon_of_ring[ring[top]]
    order = np.lexsort([position, polygon])
    return polygon[order], position[order]


def _ranges(starts: Array, lengths: Array) -> Array:
    """The runs start, start + 1, ... of the given lengths, end to end."""
    return np.arange(lengths.sum()) + np.repeat(starts - np.cumsum(lengths) + lengths, lengths)
