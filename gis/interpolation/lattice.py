"""A function of place, worked out on a lattice much coarser than the cells of a fine map, and carried to them.

Across, it is bilinear. The nodes include the centres of the world's grids of 1/12°, 1/4° and 1°, so that what is
sampled from those has its creases on the lattice's lines. Upwards, it is a polynomial through a few heights.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.polynomial import chebyshev

from gis.geometry.sphere import Places
from gis.interpolation.bilinear import bilinear
from gis.interpolation.polynomials import Tolerance
from sunzone_base.arrays import Array
from sunzone_base.lazy import cached_property

_NODES_A_DEGREE = 48
_RISE_A_HEIGHT_M = 160.0
_CHECKED_CELLS = 700
_FEWEST_CELLS_A_POINT = 3

Sampler = Callable[[Callable[[Array, Array], Array]], Array]
"""Gives a function of longitudes and latitudes that broadcast, (bands, ...), at the cells: (bands, cells)."""


@dataclass(frozen=True)
class Lattice:
    cells: Places
    columns: Array  # counted in nodes from Greenwich
    rows: Array  # and from the equator
    heights: int

    @classmethod
    def under(cls, cells: Places) -> Self | None:
        """None if the cells are too few to gain by it."""
        columns, rows = (
            np.arange(np.floor(degrees.min() * _NODES_A_DEGREE), np.ceil(degrees.max() * _NODES_A_DEGREE) + 1)
            for degrees in (cells.longitude_deg, cells.latitude_deg)
        )
        heights = 3 + int(np.ptp(cells.elevation_m) / _RISE_A_HEIGHT_M)
        points = len(columns) * len(rows) * heights + _CHECKED_CELLS
        return cls(cells, columns, rows, heights) if len(cells) >= _FEWEST_CELLS_A_POINT * points else None

    @cached_property
    def points(self) -> Places:
        """Where the function is needed: the nodes, then some of the cells, on which the result is checked."""
        low_m, high_m = self.cells.elevation_m.min(), self.cells.elevation_m.max()
        heights_m = (high_m + low_m + (high_m - low_m) * chebyshev.chebpts1(self.heights)) / 2
        axes = heights_m, self.rows / _NODES_A_DEGREE, self.columns / _NODES_A_DEGREE
        nodes = np.reshape(np.meshgrid(*axes, indexing="ij"), (3, -1))[::-1]
        checked = self.cells[self._checked]
        at = np.hstack([nodes, [checked.longitude_deg, checked.latitude_deg, checked.elevation_m]])
        return Places(*at.astype(self.cells.elevation_m.dtype))

    def at_cells(self, values: Array, tolerance: Tolerance, sampled: Sampler) -> Array | None:
        """From (..., points) to (..., cells); None if that would miss a checked cell by more than the tolerance."""
        nodes, expected = np.split(values.reshape(-1, values.shape[-1]), [-len(self._checked)], axis=1)
        nodes = nodes.reshape(len(nodes), self.heights, -1)
        to_series = np.linalg.inv(chebyshev.chebvander(chebyshev.chebpts1(self.heights), self.heights - 1))
        series = (
            (to_series.astype(nodes.dtype) @ nodes).swapaxes(0, 1).reshape(self.heights, len(nodes), len(self.rows), -1)
        )

        checked, found = self.cells[self._checked], np.zeros_like(expected)
        allowed = tolerance.absolute + tolerance.relative * np.abs(expected)
        for order, term in enumerate(series):
            found += (
                self._across(term, checked.longitude_deg, checked.latitude_deg) * self._upward[order, self._checked]
            )
            if np.all(np.abs(found - expected) <= allowed):
                break
        else:
            return None

        total = np.require(sampled(lambda *at: self._across(series[0], *at)), requirements="W")
        for higher in range(1, order + 1):
            total += sampled(lambda *at, term=series[higher]: self._across(term, *at)) * self._upward[higher]
        return total.reshape(*values.shape[:-1], -1)

    def _across(self, term: Array, longitude_deg: Array, latitude_deg: Array) -> Array:
        column, row = longitude_deg * _NODES_A_DEGREE - self.columns[0], latitude_deg * _NODES_A_DEGREE - self.rows[0]
        return bilinear(term, column, row)

    @cached_property
    def _upward(self) -> Array:
        """Chebyshev's polynomials of the cells' heights: (heights, cells)."""
        elevation_m = self.cells.elevation_m
        low_m, high_m = elevation_m.min(), elevation_m.max()
        return chebyshev.chebvander(
            (2 * elevation_m - (high_m + low_m)) / max(high_m - low_m, 1e-3), self.heights - 1
        ).T

    @cached_property
    def _checked(self) -> Array:
        """Cells from all over, and the highest and the lowest."""
        scattered = (np.arange(_CHECKED_CELLS) * 0.6180339887 % 1 * len(self.cells)).astype(int)
        return np.append(scattered, [self.cells.elevation_m.argmin(), self.cells.elevation_m.argmax()])
