"""The patches of land among which sites are sought, few enough to keep for a grid of any size.

A patch is a square of cells no wider than a site, or one cell if that is wider. Patches are grouped into blocks, and
each block keeps its best. Both have a power of two of cells a side, so that none straddles two tiles.
"""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple, Self

import numpy as np
from rasterio.windows import Window

from gis.geometry.transforms import transformed
from gis.grid.grid import Grid
from gis.planning import economics
from gis.planning.settings import PlanningSettings
from gis.planning.tally import Tally
from sunzone_base.arrays import Array

_MOST_BLOCKS = 100_000
_SMALLEST_TILE = 256
LEAST_ELIGIBLE_SHARE = 0.75


class Candidates(NamedTuple):
    """Patches with room for a site. Means are over their eligible land."""

    bounds: Array  # (n, 4): west, south, east and north in the grid's CRS
    eligible_share: Array
    pvout_kwh_kwp_day: Array
    ghi_kwh_m2_day: Array


@dataclass(frozen=True)
class Patches:
    settings: PlanningSettings
    grid: Grid
    cells_per_patch: int
    cells_per_block: int

    @classmethod
    def of(cls, settings: PlanningSettings, grid: Grid) -> Self:
        patch = 2 ** np.floor(np.log2(np.clip(settings.site_side_km / grid.cell_size_km, 1, _SMALLEST_TILE)))
        block = 2 ** np.ceil(np.log2(np.clip(np.sqrt(grid.width * grid.height / _MOST_BLOCKS), patch, _SMALLEST_TILE)))
        return cls(settings, grid, int(patch), int(block))

    def count(
        self,
        window: Window,
        area_km2: Array,
        eligible_km2: Array,
        ghi_and_pvout: Iterable[Array],
        line_km: Array | None,
    ) -> Tally:
        """The best patch of each block of a tile, from its cells' areas and yearly means."""
        eligible = self._sums(eligible_km2)
        share = eligible / self._sums(area_km2).clip(1e-12)
        # However a site lies across large cells, a quarter of it is in the one that holds its centre.
        roomy = (share >= LEAST_ELIGIBLE_SHARE) | (eligible >= self.settings.site_km2 / 4)

        def mean(values: Array) -> Array:
            if self.cells_per_patch == 1:
                return values
            return self._sums(np.where(eligible_km2 > 0, eligible_km2 * values, 0)) / np.where(roomy, eligible, np.nan)

        ghi, pvout = map(mean, ghi_and_pvout)
        cost = economics.siting_cost(pvout, None if line_km is None else mean(line_km), self.settings)
        row, column = self._best_of_blocks(np.where(roomy, cost, np.inf))
        corner = row * self.cells_per_patch + window.row_off, column * self.cells_per_patch + window.col_off
        return {
            "candidates_keys": corner[0] * self.grid.width + corner[1],
            "candidates_sums": np.column_stack([each[row, column] for each in (share, pvout, ghi)]),
        }

    def candidates(self, tally: Tally) -> Candidates:
        row, column = np.divmod(tally["candidates_keys"], self.grid.width)
        west, north = transformed(self.grid.transform, column, row)
        east, south = transformed(self.grid.transform, column + self.cells_per_patch, row + self.cells_per_patch)
        return Candidates(np.column_stack([west, south, east, north]), *tally["candidates_sums"].T)

    def _sums(self, cells: Array) -> Array:
        side = self.cells_per_patch
        return _squares(cells, side, 0).sum(axis=2, dtype=float) if side > 1 else cells

    def _best_of_blocks(self, cost: Array) -> tuple[Array, Array]:
        side = self.cells_per_block // self.cells_per_patch
        blocks = _squares(cost, side, np.inf)
        block_row, block_column = np.nonzero(np.isfinite(blocks.min(axis=2)))
        row, column = np.divmod(blocks.argmin(axis=2)[block_row, block_column], side)
        return block_row * side + row, block_column * side + column


def _squares(cells: Array, side: int, beyond_edge: float) -> Array:
    """(rows of squares, columns of squares, cells of a square)."""
    cells = np.pad(cells, [(0, -length % side) for length in cells.shape], constant_values=beyond_edge)
    rows, columns = cells.shape[0] // side, cells.shape[1] // side
    return cells.reshape(rows, side, columns, side).swapaxes(1, 2).reshape(rows, columns, -1)
