"""A costly, smooth function of position and elevation, evaluated on a coarse lattice and interpolated to many cells.

Each box of the lattice is checked against the function itself along each axis, and divided until it agrees. The lattice
is fixed to the globe, so a cell's value does not depend on the other cells that are asked for with it.
"""

from collections.abc import Callable
from dataclasses import dataclass
from itertools import product
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from gis.geometry.sphere import KM_PER_DEGREE, Places
from sunzone_base.arrays import Array

# The nodes lie on the cell centres of pvlib's turbidity grid, between which turbidity is linear.
_ORIGIN = np.array([1 / 24, 1 / 24, 0.0])[:, None]
_STEP_DEG, _STEP_M = 1 / 12, 125.0
# Where the function has a kink, the worst error in a box can be twice the one that the check sees.
_TOLERANCE = 0.0008
_FEWEST_CELLS_IN_BOX = 20  # smaller boxes cost more than their cells
_MOST_VERTICAL_HALVINGS = 6
_PLACES_AT_ONCE = 256
_CELLS_AT_ONCE = 16384
_BOXES_AT_ONCE = 2048

# A box's points, in half steps east, north and up: its corners, then at half height its upright edges and its sides.
_CORNERS = np.array(list(product((0, 2), repeat=3)))
_WAIST = np.array([(0, 0, 1), (0, 2, 1), (2, 0, 1), (2, 2, 1), (1, 0, 1), (1, 2, 1), (0, 1, 1), (2, 1, 1)])
_POINTS = np.vstack([_CORNERS, _WAIST])


class _Halvings(NamedTuple):
    """How many times the first boxes have been halved."""

    horizontal: int
    vertical: int

    @property
    def step(self) -> Array:
        return np.array([_STEP_DEG, _STEP_DEG, _STEP_M])[:, None] / 2.0 ** np.array([self.horizontal, *self])[:, None]


@dataclass(frozen=True)
class Lattice:
    """`evaluate` gives (bands, places). A band's error counts relative to its value, or to its floor if greater."""

    evaluate: Callable[[Places], Array]
    floors: Array
    cell_size_km: float

    def at(self, cells: Places) -> Array:
        """The (bands, cells) values, as float32."""
        return self._at(cells, _Halvings(0, 0))

    def _at(self, cells: Places, halvings: _Halvings) -> Array:
        if not len(cells) or not self._is_worthwhile(halvings):
            return self._directly(cells)
        values, finer = self._interpolated(cells, halvings)
        for smaller, members in finer.items():
            values[:, members] = self._at(cells[members], smaller)
        return values

    def _is_worthwhile(self, halvings: _Halvings) -> bool:
        cells_under_box = (halvings.step[1, 0] * KM_PER_DEGREE / self.cell_size_km) ** 2
        enough_cells = cells_under_box / 2**halvings.vertical >= _FEWEST_CELLS_IN_BOX
        return enough_cells and halvings.vertical <= _MOST_VERTICAL_HALVINGS

    def _directly(self, places: Places) -> Array:
        values = np.empty((len(self.floors), len(places)), np.float32)
        for batch in _batches(len(places), _PLACES_AT_ONCE):
            values[:, batch] = self.evaluate(places[batch])
        return values

    def _interpolated(self, cells: Places, halvings: _Halvings) -> tuple[Array, dict[_Halvings, Array]]:
        """The cells' values, and those of the cells that need smaller boxes."""
        position = (np.array([cells.longitude_deg, cells.latitude_deg, cells.elevation_m]) - _ORIGIN) / halvings.step
        low_corner = np.floor(position)
        boxes, box_of_cell = _distinct(low_corner.astype(np.int32))
        points, box_points = _distinct((2 * boxes[:, :, None] + _POINTS.T[:, None, :]).reshape(3, -1))
        box_points = box_points.reshape(-1, len(_POINTS))
        longitude, latitude, elevation = points * (halvings.step / 2) + _ORIGIN
        exact = np.ascontiguousarray(self._directly(Places(longitude, np.clip(latitude, -90, 90), elevation)).T)

        values = np.empty((len(self.floors), len(cells)), np.float32)
        within, box_corners = (position - low_corner).astype(np.float32), box_points[:, : len(_CORNERS)].copy()
        for batch in _batches(len(cells), _CELLS_AT_ONCE):
            weights = _trilinear_weights(within[:, batch], box_corners.take(box_of_cell[batch], axis=0), len(exact))
            values[:, batch] = (weights @ exact).T

        more = np.vstack(
            [self._halvings_needed(exact[box_points[b].T]) for b in _batches(len(box_points), _BOXES_AT_ONCE)]
        )
        return values, {
            _Halvings(*(halvings + extra).tolist()): np.flatnonzero((more == extra).all(axis=1)[box_of_cell])
            for extra in np.unique(more, axis=0)
            if extra.any()
        }

    def _halvings_needed(self, values: Array) -> Array:
        """For each box, horizontal and vertical, from the values (point, box, band) at its points.

        Each axis is checked by itself: at a box's centre, opposite curvatures would hide one another.
        """
        corners, edges, sides = np.split(values, [8, 12])
        allowed = _TOLERANCE * np.maximum(edges.min(axis=0), self.floors)

        def error(middles: Array, ones: Array, others: Array) -> Array:
            return np.abs(middles - (ones + others) / 2).max(axis=0) / allowed

        horizontal = error(sides[:2], edges[:2], edges[2:]) + error(sides[2:], edges[::2], edges[1::2])
        vertical = error(edges, corners[::2], corners[1::2])
        fails = np.any(horizontal + vertical > 1, axis=1)
        shares = np.column_stack([horizontal.max(axis=1), vertical.max(axis=1)])
        # Each direction may have what the other leaves, or half. Halving a box quarters its error.
        excess = shares / np.maximum(1 - shares[:, ::-1], 0.5)
        return np.digitize(excess, [0.99, 4]) * fails[:, None]


def _batches(count: int, size: int) -> list[slice]:
    return [slice(start, start + size) for start in range(0, count, size)]


def _distinct(indices: Array) -> tuple[Array, Array]:
    """`np.unique` with its inverse, for the columns of a (3, n) array of close integers, without sorting."""
    lowest = indices.min(axis=1, keepdims=True)
    shape = indices.max(axis=1) - lowest[:, 0] + 1
    first, second, third = indices - lowest
    flat = (first * shape[1] + second) * shape[2] + third
    present = np.zeros(np.prod(shape), bool)
    present[flat] = True
    number = np.cumsum(present, dtype=np.int32) - 1
    return np.array(np.unravel_index(np.flatnonzero(present), shape)) + lowest, number[flat]


def _trilinear_weights(within: Array, corner_points: Array, point_count: int) -> csr_array:
    """A (cells, points) matrix with each cell's eight corners."""
    sides = (1 - within, within)
    weights = np.empty(corner_points.shape, np.float32)
    for corner, (east, north, up) in enumerate(_CORNERS // 2):
        np.multiply(sides[east][0] * sides[north][1], sides[up][2], out=weights[:, corner])
    row_starts = np.arange(0, weights.size + 1, 8, dtype=np.int32)
    return csr_array((weights.ravel(), corner_points.ravel(), row_starts), shape=(len(weights), point_count))
