"""The exact share of each cell that polygons cover, however thin they are and however they overlap."""

from collections.abc import Iterator

import numpy as np
import shapely
from affine import Affine
from rasterio.windows import Window, bounds

from gis.geometry.longitudes import polygons_of
from sunzone_base.arrays import Array

# One union of a whole road network is slow and large; many small ones are not.
_MOST_POLYGONS_AT_ONCE = 60


def covered_share(polygons: Array, transform: Affine, window: Window) -> Array:
    """From 0 to 1 for each cell of the window. The polygons are valid, and in the CRS of the north-up transform."""
    polygons = _clipped(polygons, bounds(window, transform))
    if not len(polygons):
        return np.zeros((window.height, window.width))
    if len(polygons) > _MOST_POLYGONS_AT_ONCE and max(window.height, window.width) > 1:
        halves = [covered_share(polygons, transform, half) for half in _halves(window)]
        return np.concatenate(halves, axis=int(window.width >= window.height))
    rings = shapely.get_rings(shapely.orient_polygons(polygons_of(shapely.union_all(polygons))))
    points, ring = shapely.get_coordinates(rings, return_index=True)
    cells = (points - [transform.c, transform.f]) / [transform.a, transform.e] - [window.col_off, window.row_off]
    edges = np.flatnonzero(np.diff(ring) == 0)
    return _enclosed(*_cut_at_cell_edges(cells[edges], cells[edges + 1]), window)


def _clipped(polygons: Array, view: tuple[float, float, float, float]) -> Array:
    west, south, east, north = shapely.bounds(polygons).T
    seen = (west < view[2]) & (east > view[0]) & (south < view[3]) & (north > view[1])
    within = (west >= view[0]) & (east <= view[2]) & (south >= view[1]) & (north <= view[3])
    cut = shapely.intersection(polygons[seen & ~within], shapely.box(*view))
    return np.concatenate([polygons[within], polygons_of(cut)])


def _halves(window: Window) -> Iterator[Window]:
    column, row, width, height = window.flatten()
    if width >= height:
        yield from (
            Window(column, row, width // 2, height),
            Window(column + width // 2, row, width - width // 2, height),
        )
    else:
        yield from (
            Window(column, row, width, height // 2),
            Window(column, row + height // 2, width, height - height // 2),
        )


def _cut_at_cell_edges(starts: Array, ends: Array) -> tuple[Array, Array]:
    """Segments, in columns and rows, as pieces that each lie in one cell."""
    every = np.arange(len(starts))
    segments, shares = [every, every], [np.zeros(len(starts)), np.ones(len(starts))]
    for start, end in zip(starts.T, ends.T, strict=True):
        first = np.floor(np.minimum(start, end)) + 1
        counts = (np.ceil(np.maximum(start, end)) - first).clip(0).astype(int)
        segment = np.repeat(every, counts)
        line = first[segment] + np.arange(len(segment)) - (np.cumsum(counts) - counts)[segment]
        segments.append(segment)
        shares.append((line - start[segment]) / (end - start)[segment])
    segment, share = np.concatenate(segments), np.concatenate(shares)
    order = np.lexsort((share, segment))
    segment, share = segment[order], share[order]
    points = starts[segment] + share[:, None] * (ends - starts)[segment]
    pieces = np.flatnonzero(np.diff(segment) == 0)
    return points[pieces], points[pieces + 1]


def _enclosed(starts: Array, ends: Array, window: Window) -> Array:
    """A piece of outline going down adds the area to its right, and one going up takes it away again."""
    middle, descent = (starts + ends) / 2, (ends - starts)[:, 1]
    column, row = np.floor(middle).clip(0, [window.width - 1, window.height - 1]).astype(int).T
    steps = np.zeros((window.height, window.width + 1))
    np.add.at(steps, (row, column), descent * (column + 1 - middle[:, 0]))
    np.add.at(steps, (row, column + 1), descent * (middle[:, 0] - column))
    return steps.cumsum(axis=1)[:, :-1].round(9).clip(0, 1)
