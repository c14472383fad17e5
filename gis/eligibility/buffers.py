"""Features in any CRS, widened by a distance on the ground and laid on a grid."""

from collections.abc import Iterator

import geopandas as gpd
import numpy as np
import shapely
from pyproj import Proj

from gis.geometry.longitudes import polygons_of, unwrap
from gis.geometry.sphere import KM_PER_DEGREE
from gis.geometry.transforms import transformed
from gis.geometry.vectors import made_valid
from gis.grid.grid import Grid
from gis.grid.projections import WGS84, transformer
from sunzone_base.arrays import Array

# Within a strip this wide, a transverse Mercator projection is true to 0.06 %. 180° is the edge of a strip.
_STRIP_DEG = 4
_STRAIGHT_DEG = 0.02
_STRAIGHT_M = 2000
_FEATURES_AT_ONCE = 2000


def ground_covered(features: gpd.GeoSeries, buffer_m: float, grid: Grid) -> Array:
    """Polygons in the grid's CRS, which may overlap. Features far from the grid are dropped."""
    shapes = _in_lonlat(features)
    index = shapely.STRtree(shapes)
    covered = [shapes[:0]]
    for west, south, east, north in _strips(grid, buffer_m):
        middle = (west + east) / 2
        for turn in (-360, 0, 360):
            strip = shapely.box(west + turn, south, east + turn, north)
            pieces = _cut_to(shapes[index.query(strip, "intersects")], strip)
            for start in range(0, len(pieces), _FEATURES_AT_ONCE):
                batch = pieces[start : start + _FEATURES_AT_ONCE]
                batch = polygons_of(_buffered(batch, buffer_m, middle + turn) if buffer_m else batch)
                batch = grid.project(shapely.transform(batch, np.array([-turn, 0.0]).__add__))
                covered.append(polygons_of(made_valid(batch)))
    return np.concatenate(covered)


def _in_lonlat(features: gpd.GeoSeries) -> Array:
    shapes = shapely.get_parts(shapely.get_parts(features.to_numpy()))
    if features.crs.equals(WGS84, ignore_axis_order=True):
        return shapes
    straight = _STRAIGHT_DEG if features.crs.is_geographic else _STRAIGHT_M
    shapes = shapely.segmentize(shapes, straight)
    points, shape = shapely.get_coordinates(shapes, return_index=True)
    points = np.column_stack(transformer(features.crs, WGS84).transform(*points.T))
    placed = ~np.isin(np.arange(len(shapes)), shape[~np.isfinite(points).all(axis=1)])
    points = np.nan_to_num(points, posinf=0, neginf=0)
    jumps = (np.abs(np.diff(points[:, 0])) > 350) & (np.diff(shape) == 0)
    points[np.isin(shape, shape[1:][jumps]), 0] %= 360
    return made_valid(shapely.set_coordinates(shapes, points)[placed])


def _strips(grid: Grid, buffer_m: float) -> Iterator[tuple[float, float, float, float]]:
    """Boxes in longitude and latitude that hold whatever can reach the grid."""
    west, south, east, north = _lonlat_bounds(grid)
    margin_deg = 1.02 * buffer_m / 1000 / KM_PER_DEGREE + 0.01
    south, north = max(south - margin_deg, -90), min(north + margin_deg, 90)
    margin_deg /= max(np.cos(np.radians(max(-south, north))), 0.05)
    west, east = west - margin_deg, east + margin_deg
    for start in range(int(west // _STRIP_DEG) * _STRIP_DEG, int(np.ceil(east)), _STRIP_DEG):
        yield max(start, west), south, min(start + _STRIP_DEG, east), north


def _lonlat_bounds(grid: Grid) -> tuple[float, float, float, float]:
    """West, south, east and north of the grid, in its own frame of longitudes."""
    x, y = transformed(grid.transform, np.linspace(0, grid.width, 65), np.linspace(0, grid.height, 65)[:, None])
    if not grid.is_lonlat:
        x, y = transformer(grid.crs, WGS84).transform(x, y)
        x, y = unwrap(x[np.isfinite(x)], grid.centre_longitude_deg), y[np.isfinite(x)]
    return x.min(), y.min(), x.max(), y.max()


def _cut_to(shapes: Array, strip: shapely.Polygon) -> Array:
    crossing = ~shapely.covers(strip, shapely.envelope(shapes))
    return np.concatenate([shapes[~crossing], shapely.intersection(shapes[crossing], strip)])


def _buffered(shapes: Array, buffer_m: float, meridian_deg: float) -> Array:
    """The buffer of a feature is the union of those of its pieces, so each strip can use its own projection."""
    plane = Proj(proj="tmerc", ellps="WGS84")

    def to_plane(longitude: Array, latitude: Array) -> tuple[Array, Array]:
        return plane(longitude - meridian_deg, latitude)

    def to_lonlat(x: Array, y: Array) -> tuple[Array, Array]:
        longitude, latitude = plane(x, y, inverse=True)
        return longitude + meridian_deg, latitude

    flat = made_valid(shapely.transform(shapely.segmentize(shapes, _STRAIGHT_DEG), to_plane, interleaved=False))
    wide = shapely.segmentize(shapely.buffer(flat, buffer_m, quad_segs=12), _STRAIGHT_M)
    return shapely.transform(wide, to_lonlat, interleaved=False)
