"""The share of each cell that is left once excluded land is taken out."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial
from pathlib import Path

import numpy as np
import pyogrio
import shapely
from affine import Affine
from pyogrio.errors import DataSourceError
from rasterio.windows import Window

from gis.eligibility.buffers import ground_covered
from gis.eligibility.exclusions import Exclusion
from gis.eligibility.masks import Mask
from gis.geometry.coverage import covered_share
from gis.geometry.vectors import read_vector
from gis.grid.grid import Grid
from gis.relief.elevation import Elevation
from gis.relief.terrain import slope_pct
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice, notice

# A coarser DEM flattens hills so much that a slope limit would pass most steep land.
COARSEST_DEM_FOR_SLOPE_M = 280
# Rasters finer than the grid are sampled at several points in each cell, up to so many for the whole grid.
_MOST_POINTS = 100_000_000
# Where it costs little, masks get several points to a pixel, which places their edges better.
_FEW_POINTS = 4_000_000
_POINTS_PER_PIXEL_SIDE = 4
_BATCH_SIDE = 768


@dataclass(frozen=True)
class Eligibility:
    """Overlaps among vectors, and among masks, count once. Within a cell the two and the slope are independent."""

    grid: Grid
    polygons: Array
    masks: list[Mask]
    elevation: Elevation | None  # None when it cannot give slopes
    max_slope_pct: float
    notices: list[Notice] = field(default_factory=list)

    @classmethod
    def load(
        cls, exclusions: Sequence[Exclusion], max_slope_pct: float, grid: Grid, elevation: Elevation
    ) -> "Eligibility":
        polygons, masks, notices = [np.empty(0, object)], [], []
        for exclusion in exclusions:
            if _is_vector(exclusion.path):
                shapes, remarks = _vector_polygons(exclusion, grid)
                polygons.append(shapes)
                notices += remarks if len(shapes) else [_outside(exclusion.path)]
            elif (mask := _open_mask(exclusion)).reaches(grid):
                masks.append(mask)
            else:
                notices.append(_outside(exclusion.path))
        fine = elevation.is_user_dem and 1000 * elevation.cell_size_km <= COARSEST_DEM_FOR_SLOPE_M
        if not exclusions:
            notices.append(_no_exclusions())
        if not fine:
            notices.append(_no_slope(max_slope_pct, elevation))
        return cls(grid, np.concatenate(polygons), masks, elevation if fine else None, max_slope_pct, notices)

    def share(self, window: Window, wanted: Array) -> Array | None:
        """From 0 to 1 for the wanted cells of the window, or None when nothing is excluded anywhere."""
        excluded = []
        if len(self.polygons):
            excluded.append(covered_share(self.polygons, self.grid.transform, window))
        if self.masks:
            pixel_km = min(mask.pixel_km for mask in self.masks)
            dense = self._points_per_side(pixel_km / _POINTS_PER_PIXEL_SIDE, _FEW_POINTS)
            excluded.append(self._sampled(self._masked, max(self._points_per_side(pixel_km), dense), window, wanted))
        if self.elevation:
            fewest = int(np.ceil(1000 * self.grid.cell_size_km / COARSEST_DEM_FOR_SLOPE_M))
            per_side = max(self._points_per_side(self.elevation.cell_size_km), fewest)
            excluded.append(self._sampled(partial(self._steep, self.elevation), per_side, window, wanted))
        return np.prod([1 - share for share in excluded], axis=0) if excluded else None

    def _masked(self, points: Grid, window: Window) -> Array:
        return np.any([mask.marked(points, window) for mask in self.masks], axis=0)

    def _steep(self, elevation: Elevation, points: Grid, window: Window) -> Array:
        return slope_pct(elevation, points, window) > self.max_slope_pct

    def _points_per_side(self, spacing_km: float, most_points: int = _MOST_POINTS) -> int:
        affordable = min(np.sqrt(most_points / (self.grid.width * self.grid.height)), _BATCH_SIDE)
        return max(1, int(min(np.ceil(self.grid.cell_size_km / spacing_km - 0.01), affordable)))

    def _sampled(self, test: Callable[[Grid, Window], Array], per_side: int, window: Window, wanted: Array) -> Array:
        """The share of points in each cell that meet the test."""
        cell = self.grid.transform
        points = replace(
            self.grid,
            transform=Affine(cell.a / per_side, 0, cell.c, 0, cell.e / per_side, cell.f),
            width=self.grid.width * per_side,
            height=self.grid.height * per_side,
        )
        shares, step = np.zeros(wanted.shape), max(_BATCH_SIDE // per_side, 1)
        for row in range(0, window.height, step):
            for column in range(0, window.width, step):
                batch = np.s_[row : row + step, column : column + step]
                if wanted[batch].any():
                    rows, columns = wanted[batch].shape
                    cells = (window.col_off + column, window.row_off + row, columns, rows)
                    met = test(points, Window(*(int(count * per_side) for count in cells)))
                    shares[batch] = met.reshape(rows, per_side, columns, per_side).sum(axis=1).sum(axis=2)
        return shares / per_side**2


def _is_vector(path: Path) -> bool:
    if not path.exists():
        raise InputError("The exclusion file {path} does not exist. Check its path in [planning].", path=path)
    try:
        return len(pyogrio.list_layers(path)) > 0
    except DataSourceError:
        return False


def _vector_polygons(exclusion: Exclusion, grid: Grid) -> tuple[Array, list[Notice]]:
    path = exclusion.path
    if exclusion.values:
        raise InputError(
            "The exclusion {path} is a vector layer, but has `values`, which pick the classes of a raster. Remove "
            "them, and keep in the layer only the features to exclude.",
            path=path,
        )
    features = read_vector(path, "exclusion").geometry
    arealess = 0 if exclusion.buffer_m else int((shapely.get_dimensions(features.to_numpy()) < 2).sum())
    if arealess == len(features):
        raise InputError(
            "The exclusion {path} holds only points or lines, which cover no land. Give it a buffer_m above zero.",
            path=path,
        )
    return ground_covered(features, exclusion.buffer_m, grid), [_arealess(path, arealess)] if arealess else []


def _open_mask(exclusion: Exclusion) -> Mask:
    mask = Mask.open(exclusion.path, tuple(exclusion.values))
    if exclusion.buffer_m:
        raise InputError(
            "The exclusion {path} is a raster, and buffer_m applies to vector layers only. Remove buffer_m, or turn "
            "the raster into polygons in QGIS.",
            path=exclusion.path,
        )
    return mask


def _outside(path: Path) -> Notice:
    return notice(
        "exclusion_outside",
        "The exclusion {file} lies outside the mapped area and excludes nothing. Check the file and its CRS.",
        file=path.name,
    )


def _arealess(path: Path, count: int) -> Notice:
    return notice(
        "exclusion_without_area",
        "{file} has {count} {count:point or line|points or lines} among its polygons. Without buffer_m these exclude "
        "nothing.",
        count=count,
        file=path.name,
    )


def _no_exclusions() -> Notice:
    return notice(
        "no_exclusions",
        "No exclusions were given: towns, farmland, water and protected areas all count as eligible land. "
        "Eligible area, capacity and yield are therefore upper bounds.",
    )


def _no_slope(limit_pct: float, elevation: Elevation) -> Notice:
    return notice(
        "slope_not_applied",
        "The {limit:g} % slope limit was not applied: it needs a DEM with cells of {needed} m or less, and the "
        "elevation used has cells of {size:,.0f} m.",
        limit=limit_pct,
        needed=COARSEST_DEM_FOR_SLOPE_M,
        size=round(1000 * elevation.cell_size_km, -1),
    )
