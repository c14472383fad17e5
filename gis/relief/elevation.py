"""The height of the ground: from the user's DEM where there is one, and from pvlib's world grid elsewhere."""

from dataclasses import dataclass, field
from functools import cache
from importlib.util import find_spec
from pathlib import Path

import h5py
import numpy as np
import rasterio
from numpy.lib.stride_tricks import sliding_window_view
from rasterio.windows import Window

from gis.geometry.sphere import KM_PER_DEGREE
from gis.grid.grid import Grid
from gis.interpolation.bilinear import bilinear
from gis.land.boundary import Boundary
from gis.relief.dem import Dem
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice, notice

WORLD_CELLS_PER_DEGREE = 12
# GDAL would otherwise keep a twentieth of the machine's memory in blocks already read.
GDAL_CACHE_BYTES = 96 * 2**20
LEAST_COVER = 0.05
# pvlib stores heights in steps of 28 m from -450 m, and the sea as 255.
_METRES_OF_CODE = np.append(np.arange(255) * 28 - 450, 0).astype(np.float32)


@dataclass(frozen=True)
class Elevation:
    """Heights in metres. It holds no open file, so threads and other processes can share it."""

    dem: Dem | None = None
    notices: list[Notice] = field(default_factory=list)

    @classmethod
    def open(cls, dem: Path | list[Path] | None, boundary: Boundary) -> "Elevation":
        if dem is None:
            return cls()
        raster = Dem.open(dem)
        return cls(raster, _check_dem(raster, boundary))

    @property
    def is_user_dem(self) -> bool:
        return self.dem is not None

    @property
    def cell_size_km(self) -> float:
        return self.dem.cell_size_km if self.dem else KM_PER_DEGREE / WORLD_CELLS_PER_DEGREE

    def finer_than(self, cell_size_km: float) -> "Elevation | None":
        """Only those of the user's rasters whose cells are no larger, if there are any."""
        fine = [raster for raster in self.dem.rasters if raster.cell_size_km <= cell_size_km] if self.dem else []
        return Elevation(Dem(fine)) if fine else None

    def on(self, grid: Grid, window: Window) -> Array:
        """The height of each cell, never NaN. The window may reach beyond the grid."""
        heights = self.dem_on(grid, window)
        voids = np.isnan(heights)
        return np.where(voids, _world_m(*grid.lonlat(window)), heights) if voids.any() else heights

    def dem_on(self, grid: Grid, window: Window) -> Array:
        """Like `on`, but NaN where the user's DEM has no height: filling would raise false cliffs at its edge."""
        return self.dem.on(grid, window) if self.dem else _world_m(*grid.lonlat(window))

    def at(self, longitude_deg: Array, latitude_deg: Array) -> Array:
        """The height at each point, never NaN."""
        longitude, latitude = np.broadcast_arrays(*np.atleast_1d(longitude_deg, latitude_deg))
        if not longitude.size:
            return np.zeros(longitude.shape)
        heights = _world_m(longitude, latitude)
        if self.dem:
            with rasterio.Env(GDAL_CACHEMAX=GDAL_CACHE_BYTES):
                measured = self.dem.at(longitude, latitude)
            heights = np.where(np.isnan(measured), heights, measured)
        return heights.astype(float)


@cache
def _world_codes() -> Array:
    """pvlib's altitude grid, found without importing pvlib, which takes most of a second."""
    package = find_spec("pvlib")
    assert package and package.origin
    with h5py.File(Path(package.origin).parent / "data" / "Altitude.h5") as file:
        return file["Altitude"][:]


def world_gradient_pct(longitude_deg: Array, latitude_deg: Array) -> Array:
    """The root mean square slope between the nine cells of pvlib's grid round each point."""
    heights_m, column, row = _world_around(longitude_deg, latitude_deg, margin=1)
    middle_deg = latitude_deg.flat[0] - (np.arange(len(heights_m) - 2)[:, None] - row.flat[0]) / WORLD_CELLS_PER_DEGREE
    east_m2 = sliding_window_view(np.diff(heights_m, axis=1) ** 2, (3, 2)).mean(axis=(2, 3))
    north_m2 = sliding_window_view(np.diff(heights_m, axis=0) ** 2, (2, 3)).mean(axis=(2, 3))
    rise_m = np.sqrt(east_m2 / np.maximum(np.cos(np.radians(middle_deg)), 0.1) ** 2 + north_m2)
    return bilinear((rise_m * WORLD_CELLS_PER_DEGREE / (10 * KM_PER_DEGREE)).astype(np.float32), column, row)


def _world_m(longitude_deg: Array, latitude_deg: Array) -> Array:
    return bilinear(*_world_around(longitude_deg, latitude_deg))


def _world_around(longitude_deg: Array, latitude_deg: Array, margin: int = 0) -> tuple[Array, Array, Array]:
    """The heights of the cells round the points, and the points' columns and rows among them, margin apart."""
    column = (longitude_deg + 180.0) * WORLD_CELLS_PER_DEGREE - 0.5
    row = (90.0 - latitude_deg) * WORLD_CELLS_PER_DEGREE - 0.5
    left, top = int(np.floor(column.min())), int(np.floor(row.min()))
    codes = _world_codes().take(np.arange(top - margin, int(np.floor(row.max())) + 2 + margin), axis=0, mode="clip")
    codes = codes.take(np.arange(left - margin, int(np.floor(column.max())) + 2 + margin), axis=1, mode="wrap")
    return _METRES_OF_CODE[codes], column - left, row - top


def _check_dem(dem: Dem, boundary: Boundary) -> list[Notice]:
    longitude, latitude = boundary.points_over()
    with rasterio.Env(GDAL_CACHEMAX=GDAL_CACHE_BYTES):
        heights = dem.at(longitude, latitude)
    known = np.isfinite(heights)
    if known.mean() < LEAST_COVER:
        raise InputError(
            "The DEM {path} misses {country}: it has heights for {known:.0%} of the land. Check its CRS and that it "
            "is in metres, give a DEM that covers the country, or map only the DEM's area with --boundary.",
            path=dem.path,
            country=boundary.name,
            known=known.mean(),
        )
    notices = []
    if known.mean() < 0.98:
        notices.append(
            notice(
                "dem_partial",
                "The DEM {file} has no heights for about {share:.0f} % of the land. pvlib's 9 km grid is used there.",
                file=dem.path.name,
                share=100 * (1 - known.mean()),
            )
        )
    mean_m, expected_m = float(heights[known].mean()), float(_world_m(longitude[known], latitude[known]).mean())
    if abs(mean_m - expected_m) > 100 + 0.5 * abs(expected_m):
        notices.append(
            notice(
                "dem_unexpected",
                "The DEM {file} averages {mean:,.0f} where pvlib's grid gives {expected:,.0f} m. "
                "Check that it holds heights in metres, not feet or shading.",
                file=dem.path.name,
                mean=mean_m,
                expected=expected_m,
            )
        )
    return notices
