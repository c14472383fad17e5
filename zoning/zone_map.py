"""The zones of a whole country, worked out on a small grid of their own so that the atlas's resolution has no say."""

from dataclasses import dataclass

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely
from affine import Affine
from rasterio.features import rasterize
from rasterio.windows import Window
from scipy import ndimage

from gis.geometry.sphere import KM_PER_DEGREE
from gis.grid.grid import Grid
from gis.grid.projections import WGS84
from gis.interpolation.bilinear import bilinear
from gis.land.boundary import Boundary
from gis.relief.elevation import Elevation
from sunzone_base.arrays import Array
from sunzone_base.messages import Notice, listed, notice
from zoning.outlines import zone_outlines
from zoning.surface import ZoneSurface
from zoning.tidy import favour_stations, merge_specks, spread_outwards

BLEND_KM = 15.0  # standard deviation of the blend: the weights change over about 60 km
_MARGIN_CELLS = 4
_RELIEF_SMOOTHING_CELLS = 1.5
_SPECK_SHARE = 0.001


@dataclass(frozen=True)
class ZoneMap:
    """`labels` and `blend` cover the whole of a lon/lat grid; beyond the country they continue the nearest zone."""

    boundary: Boundary
    sites: pd.DataFrame  # the stations inside the country: station, longitude, latitude, zone
    transform: Affine
    labels: Array
    blend: Array
    notices: list[Notice]

    def polygons(self) -> gpd.GeoDataFrame:
        """One row for each zone that has land: zone, geometry. Together they are the country."""
        shapes = zone_outlines(self.labels, self.transform, self.boundary.geometry, self.sites)
        return gpd.GeoDataFrame({"zone": list(shapes)}, geometry=list(shapes.values()), crs="EPSG:4326")

    def weights(self, longitude_deg: Array, latitude_deg: Array) -> Array:
        """Each zone's share in a place, on a new first axis: they add up to one, and are zero far from the zone."""
        step = self.transform
        column, row = (self.boundary.unwrap(longitude_deg) - step.c) / step.a, (latitude_deg - step.f) / step.e
        shares = bilinear(self.blend, np.atleast_1d(column) - 0.5, np.atleast_1d(row) - 0.5).astype(float)
        return shares / shares.sum(axis=0)


def map_zones(surface: ZoneSurface, boundary: Boundary, elevation: Elevation, *, cells: int = 150_000) -> ZoneMap:
    """Give each cell the zone most like it in climate, keep each station in its own zone, and merge the specks."""
    grid = _working_grid(boundary, cells)
    sites = _sites_inside(surface.sites, boundary)
    land = rasterize([boundary.geometry], (grid.height, grid.width), transform=grid.transform, all_touched=True) > 0
    mapped = ndimage.binary_dilation(land, iterations=_MARGIN_CELLS - 1)
    positions = _cell_positions(grid.transform, sites["longitude"].to_numpy(), sites["latitude"].to_numpy())
    zones = sites["zone"].to_numpy()

    unlikeness = favour_stations(_unlikeness(surface, grid, elevation, mapped), positions, zones)
    labels = np.where(mapped, unlikeness.argmin(axis=-1) + 1, 0).astype(np.uint8)
    labels = merge_specks(labels, land, positions, zones, least_cells=_SPECK_SHARE * land.sum())
    labels = spread_outwards(labels)

    count = len(surface.centres)
    notices = _on_landless_zones(count, {*labels[land], *zones}) + _on_shared_positions(sites)
    return ZoneMap(boundary, sites, grid.transform, labels, _blend(labels, count, grid.transform), notices)


def _working_grid(boundary: Boundary, cells: int) -> Grid:
    """About so many cells, square on the ground at the country's middle latitude."""
    west, south, east, north = boundary.geometry.bounds
    narrowing = np.cos(np.radians((south + north) / 2))
    high_deg = np.sqrt((east - west) * narrowing * (north - south) / cells)
    wide_deg = high_deg / narrowing
    transform = Affine(wide_deg, 0, west - _MARGIN_CELLS * wide_deg, 0, -high_deg, north + _MARGIN_CELLS * high_deg)
    width, height = np.ceil([(east - west) / wide_deg, (north - south) / high_deg]).astype(int) + 2 * _MARGIN_CELLS
    return Grid(WGS84, transform, int(width), int(height))


def _sites_inside(sites: pd.DataFrame, boundary: Boundary) -> pd.DataFrame:
    sites = sites.assign(longitude=boundary.unwrap(sites["longitude"].to_numpy(float)))
    return sites[shapely.intersects_xy(boundary.geometry, sites["longitude"], sites["latitude"])]


def _cell_positions(transform: Affine, longitude_deg: Array, latitude_deg: Array) -> Array:
    """Fractional rows and columns, whole at the centres of cells."""
    return np.array([(latitude_deg - transform.f) / transform.e, (longitude_deg - transform.c) / transform.a]) - 0.5


def _unlikeness(surface: ZoneSurface, grid: Grid, elevation: Elevation, mapped: Array) -> Array:
    window = Window(0, 0, grid.width, grid.height)
    longitude, latitude = np.broadcast_arrays(*grid.lonlat(window))
    height_m = np.zeros(mapped.shape)
    if surface.fields.slopes_per_m.any():
        height_m = ndimage.gaussian_filter(elevation.on(grid, window), _RELIEF_SMOOTHING_CELLS)
    unlikeness = np.full((*mapped.shape, len(surface.centres)), np.nan)
    unlikeness[mapped] = surface.unlikeness_at(longitude[mapped], latitude[mapped], height_m[mapped])
    return unlikeness


def _blend(labels: Array, count: int, transform: Affine) -> Array:
    sigma_cells = max(BLEND_KM / (-transform.e * KM_PER_DEGREE), 1.0)
    sigma_cells = min(sigma_cells, max(labels.shape) / 20)  # a small island keeps distinct zones
    members = (labels == np.arange(1, count + 1)[:, None, None]).astype(np.float32)
    return ndimage.gaussian_filter(members, (0, sigma_cells, sigma_cells), mode="nearest", truncate=3)


def _on_landless_zones(count: int, with_land: set[int]) -> list[Notice]:
    return [
        notice(
            "zone_without_land",
            "Zone {zone} covers no part of the mapped area: all its stations lie outside it.",
            zone=zone,
        )
        for zone in range(1, count + 1)
        if zone not in with_land
    ]


def _on_shared_positions(sites: pd.DataFrame) -> list[Notice]:
    shared = sites[sites.groupby(["longitude", "latitude"])["zone"].transform("nunique") > 1]
    if shared.empty:
        return []
    return [
        notice(
            "zoning_shared_position",
            "These stations share a position but not a zone, so the map cannot show each in its own: {names}. "
            "Check their coordinates.",
            names=listed(sorted(shared["station"])),
        )
    ]
