"""A site's outline, fitted onto eligible land on a fine grid of its own, whatever the atlas's resolution."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np
import shapely
from affine import Affine
from numpy.lib.stride_tricks import sliding_window_view
from rasterio import windows
from rasterio.windows import Window

from gis.eligibility.eligible_land import Eligibility
from gis.geometry.coverage import covered_share
from gis.geometry.longitudes import polygons_of
from gis.geometry.transforms import transformed
from gis.grid.grid import Grid
from gis.planning.candidates import LEAST_ELIGIBLE_SHARE
from gis.planning.distance import ellipsoid_xyz_km
from sunzone_base.arrays import Array

Penalty = Callable[[Array, Array], Array]
"""How much worse, in km of line, a centre at each longitude and latitude is; infinite where none may stand."""

_CELLS_PER_SIDE = 8
# Where no whole square fits, a site takes its cells from one this wide, round the obstacles.
_LOOSE_CELLS_PER_SIDE = 10
LOOSE_DIAGONAL_PER_SIDE = np.sqrt(2) * _LOOSE_CELLS_PER_SIDE / _CELLS_PER_SIDE
# Land cover and slope are speckled, or known only as shares: a few trees or a bank do not rule out a cell.
_CLEAR_SHARE = 0.95
_ATTEMPTS = [
    (share, side) for share in (_CLEAR_SHARE, LEAST_ELIGIBLE_SHARE) for side in (_CELLS_PER_SIDE, _LOOSE_CELLS_PER_SIDE)
]
_WIDEST_SEARCH_CELLS = 64
_ZOOM_CELLS = 24
_PULL_TO_MIDDLE = 0.01


class Footprint(NamedTuple):
    outline: shapely.Geometry  # in the grid's CRS
    eligible_share: float


@dataclass(frozen=True)
class Footprints:
    eligibility: Eligibility
    land: shapely.Geometry  # in the grid's CRS, prepared
    side_km: float

    def fit(self, bounds: Array, penalty: Penalty) -> Footprint | None:
        """The best site whose centre lies within the bounds, or just beside them if they are narrower than it is."""
        # A cell much wider than a site is first narrowed down to its best part.
        middle, size = (bounds[:2] + bounds[2:]) / 2, bounds[2:] - bounds[:2]
        cell = self._cell_size(middle)
        home, reach = middle, np.maximum(size, _CELLS_PER_SIDE * cell) / 2 + cell / 100
        while (size / cell).max() > _WIDEST_SEARCH_CELLS:
            size = size / _ZOOM_CELLS
            parts = self._grid(middle, size, np.full(2, _ZOOM_CELLS))
            share = self._eligible_share(parts)
            best = _best(parts, (share > 0) & (share >= _CLEAR_SHARE * share.max()), penalty)
            if best is None:
                return None
            middle, size = np.ravel(parts.xy(Window(best[1], best[0], 1, 1))), 2 * size
            cell = self._cell_size(middle)

        leeway = np.maximum(2 * np.floor(size / cell / 2).astype(int), _CELLS_PER_SIDE)
        fine = self._grid(middle, cell, leeway + _LOOSE_CELLS_PER_SIDE)
        share, centres = self._eligible_share(fine), self._grid(middle, cell, leeway + 1)
        x, y = centres.xy(_whole(centres))
        at_home = (np.abs(x - home[0]) <= reach[0]) & (np.abs(y - home[1]) <= reach[1])
        for least_share, side in _ATTEMPTS:
            margin = (_LOOSE_CELLS_PER_SIDE - side) // 2
            usable = (share >= least_share)[margin : -margin or None, margin : -margin or None]
            in_rows = sliding_window_view(usable, side, axis=1).sum(axis=2)
            in_squares = sliding_window_view(in_rows, side, axis=0).sum(axis=2)
            if best := _best(centres, at_home & (in_squares >= _CELLS_PER_SIDE**2), penalty):
                square = sliding_window_view(usable, (side, side))[best]
                row, column = _innermost(square) + np.array(best)[:, None] + margin
                return Footprint(_outline(row, column, fine.transform), float(share[row, column].mean()))
        return None

    def _cell_size(self, middle: Array) -> Array:
        """The width and height, in the CRS's units, of a fine cell that is square on the ground."""
        step = self.eligibility.grid.transform.a / 100
        probe = self._grid(middle, np.full(2, step), np.full(2, 2))
        xyz = ellipsoid_xyz_km(*probe.lonlat(_whole(probe)))
        along, down = xyz[0, 1] - xyz[0, 0], xyz[1, 0] - xyz[0, 0]
        lengths_km = np.linalg.norm([along, down], axis=1)
        # Where the CRS's axes are not at right angles on the ground, the sides grow to keep the area.
        skew = np.sqrt(lengths_km.prod() / np.linalg.norm(np.cross(along, down)))
        return step / lengths_km * skew * self.side_km / _CELLS_PER_SIDE

    def _grid(self, middle: Array, cell: Array, cells: Array) -> Grid:
        west, north = middle + cell * cells * [-0.5, 0.5]
        transform = Affine(cell[0], 0, west, 0, -cell[1], north)
        return replace(self.eligibility.grid, transform=transform, width=int(cells[0]), height=int(cells[1]))

    def _eligible_share(self, grid: Grid) -> Array:
        """Of each cell. A fine cell that touches the border or a user's exclusion has none."""
        window = _whole(grid)
        removed = replace(self.eligibility, grid=grid).removed(window, np.ones((grid.height, grid.width), bool))
        keys = np.array(self.eligibility.rules, str)
        forbidden = removed[keys == "exclusions"].sum(axis=0)
        view = shapely.box(*windows.bounds(window, grid.transform))
        if not self.land.contains(view):
            forbidden = forbidden + 1 - covered_share(polygons_of(self.land), grid.transform, window)
        if grid.cell_size_km < self.side_km:
            forbidden = forbidden > 1e-6
        return np.clip(1 - removed[keys != "exclusions"].sum(axis=0) - forbidden, 0, 1)


def _whole(grid: Grid) -> Window:
    return Window(0, 0, grid.width, grid.height)


def _best(centres: Grid, allowed: Array, penalty: Penalty) -> tuple[int, int] | None:
    """The row and column of least penalty; of equals, the nearest to the middle."""
    row, column = np.nonzero(allowed)
    if not len(row):
        return None
    longitude, latitude = np.broadcast_arrays(*centres.lonlat(_whole(centres)))
    off_middle_km = np.hypot(row - (centres.height - 1) / 2, column - (centres.width - 1) / 2) * centres.cell_size_km
    penalties = penalty(longitude[allowed], latitude[allowed]) + _PULL_TO_MIDDLE * off_middle_km
    best = penalties.argmin()
    return (row[best], column[best]) if np.isfinite(penalties[best]) else None


def _innermost(square: Array) -> Array:
    """The rows and columns of as many of a square's usable cells as a site needs, from its middle outwards."""
    cells = np.array(np.nonzero(square))
    down, along = np.abs(cells - (len(square) - 1) / 2)
    return cells[:, np.lexsort((np.hypot(down, along), np.maximum(down, along)))[: _CELLS_PER_SIDE**2]]


def _outline(row: Array, column: Array, transform: Affine) -> shapely.Geometry:
    cells = shapely.simplify(shapely.union_all(shapely.box(column, row, column + 1, row + 1)), 0)
    return shapely.transform(cells, lambda x, y: transformed(transform, x, y), interleaved=False)
