"""An atlas's outlines and rasters, on an equal-area projection centred on the country.

Whatever the rasters' CRS, a printed map then keeps one scale from edge to edge, and 180° needs no care.
"""

from dataclasses import dataclass
from functools import cached_property
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import rasterio
import shapely
from pyproj import CRS, Proj
from scipy.ndimage import distance_transform_edt

from gis.geometry.longitudes import in_one_piece, polygons_of, unwrap
from gis.grid.projections import WGS84, transformer
from gis.land.boundary import Boundary, neighbours
from outputs.results.folder import Results
from sunzone_base.arrays import Array
from sunzone_base.messages import phrase

Box = tuple[float, float, float, float]  # left, bottom, right, top

_DETAIL = 1500  # outlines are kept true to this fraction of the country's width
_MESH = 65  # pixels are placed exactly at this many points a side, and linearly between
_FRINGE_CELLS = 3
_MOST_TOWNS = 300


class Geography:
    """Coordinates are kilometres east and north of the country's centre. Regions, towns and sites may be empty."""

    def __init__(self, results: Results) -> None:
        self.results = results
        outline = in_one_piece(shapely.union_all(_in_degrees(results.features("boundary"))))
        west, south, east, north = outline.bounds
        self.centre_deg = ((west + east) / 2, (south + north) / 2)
        self.projection = Proj(proj="laea", lon_0=self.centre_deg[0], lat_0=self.centre_deg[1], units="km")
        self.outline = self.project(outline)
        self.bounds: Box = self.outline.bounds
        self.zones, self.regions = (self._features(name) for name in ("zones", "regions"))
        self.stations, self.sites, self.next_stations = (
            self._places(results.table(name)) for name in ("stations", "sites", "next_stations")
        )
        self._neighbours: dict[Box, gpd.GeoDataFrame] = {}

    @property
    def size_km(self) -> tuple[float, float]:
        left, bottom, right, top = self.bounds
        return right - left, top - bottom

    @cached_property
    def beyond_reach(self) -> shapely.Geometry:
        """The land that no station with radiation speaks for."""
        speaking = self.stations[self.stations["radiation_source"] != "none"]
        circles = shapely.buffer(shapely.points(speaking[["x", "y"]]), self.results.summary["validation"]["reach_km"])
        return shapely.difference(shapely.make_valid(self.outline), shapely.union_all(circles))

    @cached_property
    def towns(self) -> pd.DataFrame:
        """The largest first, but for the capital."""
        towns = self.results.features("towns")
        if towns.empty:
            return pd.DataFrame()
        towns = towns.sort_values("capital", ascending=False, kind="stable").head(_MOST_TOWNS).to_crs(WGS84)
        return self._places(pd.DataFrame(towns).assign(longitude=towns.geometry.x, latitude=towns.geometry.y))

    @cached_property
    def power_grid(self) -> tuple[Array, Array]:
        """The power lines, and the coordinates of the substations."""
        lines, substations = (self._features(name).geometry.to_numpy() for name in ("power_lines", "substations"))
        return lines, shapely.get_coordinates(substations)

    def project(self, geometry: shapely.Geometry | Array) -> shapely.Geometry:
        """From degrees. Long straight edges bend in the projection, so they are cut up first."""
        return shapely.transform(shapely.segmentize(geometry, 0.5), self.projection, interleaved=False)

    def degrees(self, x_km: Array, y_km: Array) -> tuple[Array, Array]:
        """Longitudes, within 180° of the centre, and latitudes; NaN off the globe."""
        longitude, latitude = np.nan_to_num(self.projection(x_km, y_km, inverse=True), nan=np.nan, posinf=np.nan)
        return unwrap(longitude, self.centre_deg[0]), latitude

    def bounds_deg(self, view: Box) -> Box:
        """The longitudes and latitudes that a view reaches."""
        longitude, latitude = self.degrees(*_mesh(view))
        return np.nanmin(longitude), np.nanmin(latitude), np.nanmax(longitude), np.nanmax(latitude)

    def neighbours(self, view: Box) -> gpd.GeoDataFrame:
        """The other countries in a view: name_en, name_fr. Maps of one size share a view."""
        if view not in self._neighbours:
            self._neighbours[view] = self._find_neighbours(view)
        return self._neighbours[view]

    def _find_neighbours(self, view: Box) -> gpd.GeoDataFrame:
        west, south, east, north = seen = self.bounds_deg(view)
        # The search reaches as far again as the outline that it is given, so it gets the middle of the view.
        middle = shapely.box(*np.percentile([[west, south], [east, north]], [25, 75], axis=0).ravel())
        found = neighbours(Boundary(phrase(""), self.results.summary["country"]["iso3"], middle, ""))
        near = shapely.clip_by_rect(found.geometry.to_numpy(), *(np.array(seen) + np.array([-1, -1, 1, 1])))
        shapes = shapely.make_valid(
            self.project(shapely.simplify(near, (east - west) / _DETAIL, preserve_topology=False))
        )
        shapes = [shapely.multipolygons(polygons_of(part)) for part in shapely.intersection(shapes, shapely.box(*view))]
        return gpd.GeoDataFrame(found[["name_en", "name_fr"]], geometry=shapes)

    def _places(self, table: pd.DataFrame) -> pd.DataFrame:
        if table.empty:
            return table
        x, y = self.projection(table["longitude"].to_numpy(), table["latitude"].to_numpy())
        return table.assign(x=x, y=y)

    def _features(self, layer: str) -> gpd.GeoDataFrame:
        features = self.results.features(layer)
        features = features[~(features.geometry.isna() | features.geometry.is_empty)]
        return gpd.GeoDataFrame(features.drop(columns="geometry"), geometry=self.project(_in_degrees(features)))


def _in_degrees(features: gpd.GeoDataFrame) -> Array:
    """Simplified first, so that the cost of a map does not depend on the detail of the user's files."""
    shapes = features.geometry.to_numpy()
    if not len(shapes):
        return shapes
    left, bottom, right, top = features.total_bounds
    span = max(right - left, top - bottom)
    light = shapely.simplify(shapes, span / _DETAIL, preserve_topology=False)
    shapes = np.where(shapely.is_empty(light), shapes, light)
    if features.crs.is_geographic:
        return shapes
    to_degrees = transformer(features.crs, WGS84).transform
    middle_deg = to_degrees(*shapely.get_coordinates(shapes).mean(axis=0))[0]

    def unwrapped(x: Array, y: Array) -> tuple[Array, Array]:
        longitude, latitude = to_degrees(x, y)
        return unwrap(longitude, middle_deg), latitude

    return shapely.make_valid(shapely.transform(shapely.segmentize(shapes, span / 100), unwrapped, interleaved=False))


def _mesh(box: Box) -> tuple[Array, Array]:
    left, bottom, right, top = box
    x, y = np.meshgrid(np.linspace(left, right, _MESH), np.linspace(top, bottom, _MESH))
    return x, y


def _between_nodes(pixels: int) -> Array:
    """The weights of the mesh's nodes at each pixel's centre."""
    position = (np.arange(pixels) + 0.5) / pixels * (_MESH - 1)
    return np.maximum(1 - np.abs(position[:, None] - np.arange(_MESH)), 0)


@dataclass
class Resampler:
    """Reads the atlas's rasters as pictures of `geography.bounds`, through overviews: memory stays bounded."""

    geography: Geography
    pixels: int  # along the longer side

    def read(self, path: Path) -> Array:
        """All bands, as (bands, rows, columns); NaN away from the country."""
        cells, reached = self._cells
        return np.where(reached, self._overview(path).reshape(-1, self._size)[:, cells], np.nan)

    def _overview(self, path: Path) -> Array:
        with rasterio.open(path) as raster:
            step = max(1.0, max(raster.shape) / (1.2 * self.pixels))
            shape = (raster.count, *(max(1, round(side / step)) for side in raster.shape))
            values = raster.read(out_shape=shape, out_dtype="float32")
            return np.where(values == raster.nodata, np.nan, values)

    @cached_property
    def _land(self) -> Array:
        return np.isfinite(self._overview(self.geography.results.raster("ghi"))[0])

    @property
    def _size(self) -> int:
        return self._land.size

    @cached_property
    def _cells(self) -> tuple[Array, Array]:
        """Each pixel's cell. Along the border it is the nearest one with a value, so that no white fringe shows."""
        height, width = self._land.shape
        down, across = self._place_in_raster()
        rows = (down * height).clip(0, height - 1).astype(np.int32)
        columns = (across * width).clip(0, width - 1).astype(np.int32)
        distance, (near_row, near_column) = distance_transform_edt(~self._land, return_indices=True)
        return (near_row * width + near_column)[rows, columns], distance[rows, columns] <= _FRINGE_CELLS

    def _place_in_raster(self) -> tuple[Array, Array]:
        """How far down and across the raster each pixel lies, from 0 to 1."""
        with rasterio.open(self.geography.results.raster("ghi")) as raster:
            crs, (left, bottom, right, top) = CRS.from_user_input(raster.crs), raster.bounds
        x, y = self.geography.degrees(*_mesh(self.geography.bounds))
        x, y = (unwrap(x, (left + right) / 2), y) if crs.is_geographic else transformer(WGS84, crs).transform(x, y)
        size_km = np.array(self.geography.size_km)
        to_columns, to_rows = map(_between_nodes, np.ceil(size_km / size_km.max() * self.pixels).astype(int))
        nodes = np.nan_to_num([(top - y) / (top - bottom), (x - left) / (right - left)], posinf=0, neginf=0)
        down, across = to_rows @ nodes @ to_columns.T
        return down, across
