"""Where a raster lies on the globe, in a form that a browser can use without a projection library."""

from dataclasses import dataclass
from typing import Any

import geopandas as gpd
import numpy as np
import pyproj
import rasterio
import shapely
from rasterio.coords import BoundingBox

from gis.geometry.longitudes import unwrap
from gis.grid.projections import WGS84, transformer
from outputs.results.folder import Results
from sunzone_base.arrays import Array

_NODES_TO_TRY = (2, 9, 17, 33, 65, 129)
_MOST_ERROR_CELLS = 0.01
_FAR_OUTSIDE = -9.0


@dataclass(frozen=True)
class Frame:
    """The rasters' CRS and outer edges. Longitudes stay within 180° of the middle, so a country is never cut in two."""

    crs: pyproj.CRS
    edges: BoundingBox

    @classmethod
    def of(cls, results: Results) -> "Frame":
        with rasterio.open(results.raster("ghi")) as raster:
            return cls(pyproj.CRS.from_user_input(raster.crs), raster.bounds)

    @property
    def _middle(self) -> tuple[float, float]:
        return (self.edges.left + self.edges.right) / 2, (self.edges.bottom + self.edges.top) / 2

    @property
    def _middle_longitude(self) -> float:
        return transformer(self.crs, WGS84).transform(*self._middle)[0]

    def unwrap(self, longitude_deg: Array) -> Array:
        return unwrap(longitude_deg, self._middle_longitude)

    def lonlat(self, features: gpd.GeoDataFrame) -> Array:
        """The geometries of a layer of the GeoPackage, in longitude and latitude."""

        def unwrapped(points: Array) -> Array:
            return np.column_stack([self.unwrap(points[:, 0]), points[:, 1]])

        return shapely.transform(features.geometry.to_crs(WGS84).to_numpy(), unwrapped)

    def locator(self, bounds_deg: Array, cells_across: int) -> dict[str, Any]:
        """A square lattice over the bounds, giving each node's share of the way across and down the rasters.

        The browser interpolates between nodes. There are enough of them to find a hundredth of a cell.
        """
        for nodes in _NODES_TO_TRY:
            fine = self._shares(bounds_deg, 2 * nodes - 1)
            shares = fine[:, ::2, ::2]
            rows = (shares[:, :-1] + shares[:, 1:]) / 2
            centres = fine[:, 1::2, 1::2]
            on_raster = ((centres >= 0) & (centres <= 1)).all(axis=0)
            errors = np.abs((rows[:, :, :-1] + rows[:, :, 1:]) / 2 - centres)[:, on_raster]
            side_errors = np.abs(rows - fine[:, 1::2, ::2])[:, :, 1:][:, on_raster]
            if on_raster.any() and max(errors.max(), side_errors.max()) * cells_across < _MOST_ERROR_CELLS:
                break
        across, down = shares.reshape(2, -1).round(8).tolist()
        return {"bounds": bounds_deg.tolist(), "nodes": nodes, "across": across, "down": down}

    def _shares(self, bounds_deg: Array, nodes: int) -> Array:
        west, south, east, north = bounds_deg
        longitude, latitude = np.meshgrid(np.linspace(west, east, nodes), np.linspace(south, north, nodes))
        x, y = transformer(WGS84, self.crs).transform(longitude, latitude)
        if self.crs.is_geographic:
            x = unwrap(x, self._middle[0])
        left, bottom, right, top = self.edges
        shares = np.stack([(x - left) / (right - left), (top - y) / (top - bottom)])
        return np.where(np.isfinite(shares), shares, _FAR_OUTSIDE)
