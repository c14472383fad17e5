"""Planning figures for the country, its zones and its regions, gathered tile by tile.

A cell's label is its region's number times ZONE_SLOTS, plus its zone. A few cells, the probes, are tallied a second
time, each under a negative label of its own: an area too small to hold the centre of any cell takes the nearest.
"""

from dataclasses import dataclass
from typing import Any, Self

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from rasterio.windows import Window
from scipy.spatial import KDTree

from gis.eligibility.eligible_land import Eligibility
from gis.geometry.transforms import transformed
from gis.geometry.vectors import area_km2
from gis.grid.grid import Grid
from gis.land.boundary import Boundary
from gis.planning import economics
from gis.planning.area_tables import Rows, figures
from gis.planning.candidates import Patches
from gis.planning.power_lines import PowerLines
from gis.planning.settings import PlanningSettings
from gis.planning.supply import count_supply
from gis.planning.tally import SUMMARISED, Cells, Tally, count, joined
from gis.planning.uncertainty import AreaErrors, ErrorCovariance
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice

PLANNING_LAYERS = ("eligible", "grid_distance", "lcoe")
ZONE_SLOTS = 256
_LATTICE_PROBES = 5000
_LEAST_PVOUT_KWH_KWP_DAY = 0.01  # keeps the cost finite at the foot of a cliff


@dataclass(frozen=True)
class Planner:
    settings: PlanningSettings
    grid: Grid
    eligibility: Eligibility
    region_names: list[str]
    regions: Array  # in longitude and latitude
    regions_on_grid: Array
    probes: Array  # rows and columns
    power_lines: PowerLines | None

    @classmethod
    def prepare(
        cls,
        settings: PlanningSettings,
        eligibility: Eligibility,
        regions: gpd.GeoDataFrame | None,
        power_lines: PowerLines | None = None,
    ) -> Self:
        grid, names = eligibility.grid, [] if regions is None else list(regions["region"])
        shapes = np.empty(0, object) if regions is None else regions.geometry.to_numpy()
        return cls(settings, grid, eligibility, names, shapes, grid.project(shapes), _probes(shapes, grid), power_lines)

    @property
    def notices(self) -> list[Notice]:
        return [*self.eligibility.notices, *(self.power_lines.notices if self.power_lines else [])]

    @property
    def patches(self) -> Patches:
        return Patches.of(self.settings, self.grid)

    def on_tile(self, window: Window, zones: Array, layers: dict[str, Array]) -> tuple[dict[str, Array], Tally]:
        """The planner's own rasters of a tile, and its tally. `zones` is 0 outside the land; layers are (12, h, w)."""
        inside = zones > 0
        area_km2 = self.grid.cell_area_km2(window).astype(np.float32) * inside
        removed = self.eligibility.removed(window, inside)
        share = np.clip(1 - removed.sum(axis=0), 0, 1)
        eligible_km2 = area_km2 * share
        monthly = {name: layers[name].reshape(12, -1) for name in SUMMARISED if name in layers}
        cells = Cells(self._labels(window, zones).ravel(), area_km2.ravel(), eligible_km2.ravel(), monthly)

        rasters = {"eligible": np.where(inside, 100 * share, np.float32(np.nan))}
        tally = joined([count(cells), count(cells.picked(*self._probes_within(window, inside)))])
        if not tally:
            return rasters, tally
        totals_km2 = [each.sum(dtype=float) for each in (area_km2, *(area_km2 * rule for rule in removed))]
        tally |= {"removed_keys": np.zeros(1, int), "removed_sums": np.array([totals_km2])}
        if "pvout" in layers:
            ghi, pvout = (cells.yearly[name].reshape(zones.shape) for name in ("ghi", "pvout"))
            pvout = np.maximum(pvout, _LEAST_PVOUT_KWH_KWP_DAY)
            rasters |= self._connection(window, inside, pvout)
            lcoe = rasters["lcoe"] if self.power_lines else economics.lcoe_per_mwh(pvout, self.settings)
            tally |= count_supply(eligible_km2, pvout, lcoe)
            tally |= self.patches.count(window, area_km2, eligible_km2, (ghi, pvout), rasters.get("grid_distance"))
        return rasters, tally

    def tables(
        self, tally: Tally, areas: tuple[Boundary, gpd.GeoDataFrame], error_covariance: ErrorCovariance
    ) -> dict[str, pd.DataFrame]:
        """The tables "country", "zones", "regions" and "exclusions"; `areas` is the boundary and the zone polygons."""
        boundary, zones = areas
        if not tally:
            raise InputError(
                "No cell of the grid has its centre in {country}. Use a finer --resolution.", country=boundary.name
            )
        labels = tally["land_keys"][tally["land_keys"] > 0]

        def table(shapes: Array, row_of_label: Array) -> tuple[pd.DataFrame, AreaErrors]:
            errors = AreaErrors.of(shapes, error_covariance)
            members = _members(tally, labels, row_of_label, shapes, self.grid)
            rows = Rows(np.array([area_km2(shape) for shape in shapes]), errors.deviation_pct, *members)
            return figures(tally, rows, self.settings), errors

        country, _ = table(np.array([boundary.geometry]), np.zeros(len(labels), int))
        by_zone, _ = table(zones.geometry.to_numpy(), pd.Index(zones["zone"]).get_indexer(labels % ZONE_SLOTS))
        if self.region_names:
            by_region, errors = table(self.regions, labels // ZONE_SLOTS - 1)
            by_region = by_region.assign(**errors.ranks(by_region["ghi_mean"].to_numpy()))
        else:
            by_region = country.assign(rank=1, rank_best=1, rank_worst=1).iloc[:0]
        country.insert(0, "name", boundary.name.en)
        by_zone.insert(0, "zone", zones["zone"].to_numpy())
        by_region.insert(0, "region", pd.Series(self.region_names, dtype=str))
        (land_km2,), (counted_km2, *removed_km2) = country["area_km2"], tally["removed_sums"][0]
        exclusions = self.eligibility.table(np.array(removed_km2) * land_km2 / counted_km2, land_km2)
        return {"country": country, "zones": by_zone, "regions": by_region, "exclusions": exclusions}

    def line_km(self, longitude_deg: Array, latitude_deg: Array) -> Array | None:
        return self.power_lines.index.nearest(longitude_deg, latitude_deg)[0] if self.power_lines else None

    def on_grid(self, table: pd.DataFrame, shapes: Any) -> gpd.GeoDataFrame:
        """A table with its shapes, which come in longitude and latitude, in the grid's CRS."""
        return gpd.GeoDataFrame(table, geometry=self.grid.project(np.asarray(shapes, object)), crs=self.grid.crs)

    def _labels(self, window: Window, zones: Array) -> Array:
        labels = zones.astype(np.int32)
        if self.region_names:
            labels += ZONE_SLOTS * self.grid.burn(self.regions_on_grid, range(1, len(self.regions) + 1), window)
            labels *= zones > 0
        return labels

    def _connection(self, window: Window, inside: Array, pvout: Array) -> dict[str, Array]:
        """The rasters that need power lines."""
        if self.power_lines is None:
            return {}
        distance_km = np.full(inside.shape, np.nan, np.float32)
        distance_km[inside] = self.line_km(*(each[inside] for each in np.broadcast_arrays(*self.grid.lonlat(window))))
        return {"grid_distance": distance_km, "lcoe": economics.lcoe_per_mwh(pvout, self.settings, distance_km)}

    def _probes_within(self, window: Window, inside: Array) -> tuple[Array, Array]:
        """The probes' places among the window's cells, and their labels."""
        row, column = self.probes - [[window.row_off], [window.col_off]]
        at = np.flatnonzero((row >= 0) & (row < window.height) & (column >= 0) & (column < window.width))
        at = at[inside[row[at], column[at]]]
        return row[at] * window.width + column[at], -1 - self.probes[0, at] * self.grid.width - self.probes[1, at]


def _inner_cells(shapes: Array, grid: Grid) -> Array:
    """The fractional row and column of a point inside each shape, whole at the centres of cells."""
    points = shapely.get_coordinates(grid.project(shapely.point_on_surface(shapes)))
    column, row = transformed(~grid.transform, points[:, 0], points[:, 1])
    return np.column_stack([row, column]) - 0.5


def _probes(regions: Array, grid: Grid) -> Array:
    """A lattice over the whole grid, and the four cells round a point of each region."""
    stride = int(np.ceil(np.sqrt(grid.width * grid.height / _LATTICE_PROBES)))
    lattice = np.mgrid[: grid.height : stride, : grid.width : stride].reshape(2, -1).T
    corners = np.floor(_inner_cells(regions, grid)).astype(np.int64)[:, None] + [[0, 0], [0, 1], [1, 0], [1, 1]]
    return np.unique(np.vstack([lattice, corners.reshape(-1, 2)]), axis=0).T


def _members(tally: Tally, labels: Array, row_of_label: Array, shapes: Array, grid: Grid) -> tuple[Array, Array]:
    """Pairs of label and row, with a probe for each row that has no cell."""
    labels, rows = labels[row_of_label >= 0], row_of_label[row_of_label >= 0]
    empty = np.setdiff1d(np.arange(len(shapes)), rows)
    if not len(empty):
        return labels, rows
    probes = tally["land_keys"][tally["land_keys"] < 0]
    if len(probes):
        cells = np.column_stack(np.divmod(-1 - probes, grid.width))
        stand_ins = probes[KDTree(cells).query(_inner_cells(shapes[empty], grid))[1]]
    else:  # scattered islets, all missed by the lattice
        stand_ins = np.full(len(empty), tally["land_keys"][0])
    return np.concatenate([labels, stand_ins]), np.concatenate([rows, empty])
