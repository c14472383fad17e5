"""The share of each cell that each rule excludes; what is left is eligible."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from functools import partial

import numpy as np
import pandas as pd
from affine import Affine
from rasterio.windows import Window

from gis.eligibility.exclusion_layers import ExclusionLayers
from gis.eligibility.land_cover import LandCover
from gis.eligibility.remote_land import RemoteLand
from gis.eligibility.settings import LandSettings
from gis.eligibility.steep_land import COARSEST_DEM_FOR_SLOPE_M, steep_share
from gis.geometry.coverage import covered_share
from gis.grid.grid import Grid
from gis.land.boundary import Boundary
from gis.relief.elevation import Elevation
from sunzone_base.arrays import Array
from sunzone_base.messages import Notice, notice

# Rasters finer than the grid are sampled at several points in each cell, up to so many for the whole grid.
_MOST_POINTS = 100_000_000
# Where it costs little, rasters get several points to a pixel, which places their edges better.
_FEW_POINTS = 4_000_000
_POINTS_PER_PIXEL_SIDE = 4
_BATCH_SIDE = 768


@dataclass(frozen=True)
class Eligibility:
    """The classes of land cover never overlap. Within a cell, they and the other rules are taken for independent."""

    grid: Grid
    settings: LandSettings
    cover: LandCover | None
    fine_dem: Elevation | None
    remote: RemoteLand | None
    layers: ExclusionLayers
    notices: list[Notice]

    @classmethod
    def of(cls, settings: LandSettings, boundary: Boundary, grid: Grid, elevation: Elevation) -> "Eligibility":
        cover = LandCover.open(settings, boundary) if settings.cover_rules else None
        fine_dem = elevation.finer_than(COARSEST_DEM_FOR_SLOPE_M / 1000)
        # Whoever draws a boundary has chosen that land, however far out it lies.
        in_country = boundary.iso3 is not None and settings.land_cover != "none"
        wants_remote = in_country if settings.exclude_remote is None else settings.exclude_remote
        remote = RemoteLand.of(boundary, settings.max_town_km) if wants_remote else None
        layers = ExclusionLayers.open(settings.exclusions, grid)
        notices = [*(cover.notices if cover else []), *layers.notices]
        if not cover and not settings.exclusions:
            notices.append(_no_exclusions())
        if not fine_dem and not settings.exclude_rugged:
            notices.append(_no_slope(settings.max_slope_pct, elevation))
        return cls(grid, settings, cover, fine_dem, remote, layers, notices)

    @property
    def rules(self) -> list[str]:
        """The keys in RULE_LABELS of those in force, in the order in which they are applied."""
        steep = ["slope"] if self.fine_dem else ["rugged"] * self.settings.exclude_rugged
        others = ["remote"] * bool(self.remote) + ["exclusions"] * bool(self.layers)
        return [*self.settings.cover_rules, *steep, *others]

    def removed(self, window: Window, wanted: Array) -> Array:
        """(rules, h, w): the share of each wanted cell that each rule takes, of what the rules before it left."""
        removed, left = [np.zeros((0, *wanted.shape), np.float32)], np.float32(1)
        for shares in self._shares(window, wanted):
            removed.append(shares * left)
            left = left * np.maximum(1 - shares.sum(axis=0), 0)
        return np.concatenate(removed, dtype=np.float32)

    def table(self, removed_km2: Array, land_km2: float) -> pd.DataFrame:
        """What each rule removed, and in the last row what is left."""
        areas = np.append(removed_km2, max(land_km2 - np.sum(removed_km2), 0))
        keys = [*self.rules, "eligible"]
        return pd.DataFrame({"rule": keys, "area_km2": areas, "share_pct": 100 * areas / land_km2})

    def _shares(self, window: Window, wanted: Array) -> Iterator[Array]:
        """What each rule would take of the whole cell."""
        if self.cover:
            per_side = self._points_for_pixels(self.cover.pixel_km)
            yield self._sampled(self.cover.shares, len(self.settings.cover_rules), per_side, window, wanted)
        if self.fine_dem or self.settings.exclude_rugged:
            steep = partial(steep_share, self.fine_dem, self.settings.max_slope_pct, self.settings.exclude_rugged)
            yield self._sampled(steep, 1, self._points_for_slopes(), window, wanted)
        if self.remote:
            per_side = self._points_for_pixels(self.remote.pixels.cell_size_km)
            yield self._sampled(self.remote.marked, 1, per_side, window, wanted)
        if self.layers:
            left = np.ones((1, *wanted.shape))
            if len(self.layers.polygons):
                left -= covered_share(self.layers.polygons, self.grid.transform, window)
            if self.layers.masks:
                per_side = self._points_for_pixels(self.layers.pixel_km)
                left *= 1 - self._sampled(self.layers.masked, 1, per_side, window, wanted)
            yield 1 - left

    def _points_for_pixels(self, pixel_km: float) -> int:
        dense = self._points_per_side(pixel_km / _POINTS_PER_PIXEL_SIDE, _FEW_POINTS)
        return max(self._points_per_side(pixel_km), dense)

    def _points_for_slopes(self) -> int:
        if self.fine_dem is None:
            return self._points_per_side(Elevation().cell_size_km / 2)
        fewest = int(np.ceil(1000 * self.grid.cell_size_km / COARSEST_DEM_FOR_SLOPE_M))
        return max(self._points_per_side(self.fine_dem.cell_size_km), fewest)

    def _points_per_side(self, spacing_km: float, most_points: int = _MOST_POINTS) -> int:
        affordable = min(np.sqrt(most_points / (self.grid.width * self.grid.height)), _BATCH_SIDE)
        return max(1, int(min(np.ceil(self.grid.cell_size_km / spacing_km - 0.01), affordable)))

    def _sampled(
        self, shares_on: Callable[[Grid, Window], Array], count: int, per_side: int, window: Window, wanted: Array
    ) -> Array:
        """(count, h, w): the mean, over points in each cell, of what `shares_on` gives for a grid of those points."""
        cell = self.grid.transform
        points = replace(
            self.grid,
            transform=Affine(cell.a / per_side, 0, cell.c, 0, cell.e / per_side, cell.f),
            width=self.grid.width * per_side,
            height=self.grid.height * per_side,
        )
        shares, step = np.zeros((count, *wanted.shape), np.float32), max(_BATCH_SIDE // per_side, 1)
        for row in range(0, window.height, step):
            for column in range(0, window.width, step):
                batch = np.s_[row : row + step, column : column + step]
                if wanted[batch].any():
                    rows, columns = wanted[batch].shape
                    cells = (window.col_off + column, window.row_off + row, columns, rows)
                    found = shares_on(points, Window(*(int(number * per_side) for number in cells)))
                    by_row = found.reshape(count, rows, per_side, -1).sum(axis=2, dtype=np.float32)
                    shares[:, *batch] = by_row.reshape(count, rows, columns, per_side).sum(axis=3)
        return shares / per_side**2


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
