"""Users' vector data, in any format and CRS: reading and checking it, and measuring areas."""

import geopandas as gpd
import numpy as np
import shapely
from pyproj import Geod, Transformer
from pyproj.exceptions import ProjError

from gis.geometry.longitudes import polygons_of, unwrap
from gis.geometry.vector_files import read_layer
from gis.geometry.vector_sources import Features, VectorSource
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError

_ELLIPSOID = Geod(ellps="WGS84")


def read_vector(source: VectorSource, what: str) -> gpd.GeoDataFrame:
    """The features, valid and flat, in their own CRS. `what` is their role, which picks among a file's layers."""
    if isinstance(source, Features):
        features = source.frame.set_geometry(source.frame.geometry.force_2d())
        features.attrs = {}
    else:
        features = read_layer(source, what)
    shapes = features.geometry.to_numpy()
    features = features[~(shapely.is_missing(shapes) | shapely.is_empty(shapes))].reset_index(drop=True)
    if features.empty:
        raise InputError("{path} holds no shapes. Export it again with its features.", path=source)
    _check_crs(features, source)
    shapes = features.geometry.to_numpy().copy()
    if features.crs.is_geographic:
        for wide in np.flatnonzero(np.ptp(shapely.bounds(shapes)[:, ::2], axis=1) > 180):
            shapes[wide] = _without_jumps(shapes[wide])
    features.geometry = made_valid(shapes)
    return features


def read_lonlat(source: VectorSource, what: str) -> gpd.GeoDataFrame:
    """The features of any kind, with their attributes, in longitude and latitude."""
    return _in_lonlat(read_vector(source, what), source)


def read_polygons(source: VectorSource, what: str) -> gpd.GeoDataFrame:
    """The polygons, with their attributes, in longitude and latitude."""
    features = read_vector(source, what)
    features.geometry = [shapely.MultiPolygon(list(polygons_of(shape))) for shape in features.geometry]
    if features.is_empty.all():
        raise InputError("{path} holds points or lines but no polygon. Give a file of polygons.", path=source)
    return _in_lonlat(features, source)


def made_valid(shapes: Array) -> Array:
    """The same array, with its broken shapes mended; one that has collapsed is left empty."""
    broken = ~shapely.is_valid(shapes)
    shapes[broken] = shapely.make_valid(shapes[broken], method="structure", keep_collapsed=False)
    return shapes


def area_km2(geometry: shapely.Geometry) -> float:
    """The area on the ellipsoid of a geometry whose edges are straight in longitude and latitude."""
    polygons = shapely.orient_polygons(shapely.segmentize(polygons_of(geometry), 0.05))
    return sum(_ELLIPSOID.geometry_area_perimeter(polygon)[0] for polygon in polygons) / 1e6


def _check_crs(features: gpd.GeoDataFrame, source: VectorSource) -> None:
    crs = features.crs
    if crs is None and isinstance(source, Features):
        raise InputError("{path} has no coordinate reference system (CRS). Give it one with set_crs.", path=source)
    if crs is None or crs.is_engineering or crs.name.lower().startswith("undefined"):
        raise InputError(
            "{path} has no coordinate reference system (CRS). A shapefile keeps it in a .prj file "
            "beside the .shp: restore that file, or assign the CRS in QGIS and export the layer again.",
            path=source,
        )
    west, south, east, north = features.total_bounds
    if crs.is_geographic and not (west >= -360 and east <= 360 and south >= -90.001 and north <= 90.001):
        raise InputError(
            "{path} claims to be in degrees, but its coordinates run from ({west:g}, {south:g}) to "
            "({east:g}, {north:g}). Assign its true CRS in QGIS and export it as a GeoPackage.",
            path=source,
            west=west,
            south=south,
            east=east,
            north=north,
        )


def _in_lonlat(features: gpd.GeoDataFrame, source: VectorSource) -> gpd.GeoDataFrame:
    features = features[~features.is_empty].reset_index(drop=True)
    try:
        shapes = _to_lonlat(features)
    except (ProjError, ValueError) as error:
        raise InputError(
            "{path} cannot be turned from {name} into longitude and latitude ({error}). Check its "
            "CRS in QGIS, and export it in EPSG:4326.",
            path=source,
            name=features.crs.name,
            error=error,
        ) from None
    return features.set_geometry(gpd.GeoSeries(shapes, crs=4326, name=features.geometry.name))


def _without_jumps(shape: shapely.Geometry) -> shapely.Geometry:
    """An edge drawn from 179° to -179° means the short way round."""
    lines = shapely.get_rings(polygons_of(shape)) if shapely.get_dimensions(shape) == 2 else shapely.get_parts(shape)
    points, line = shapely.get_coordinates(lines, return_index=True)
    jumps = np.abs(np.diff(points[:, 0]))[np.diff(line) == 0]
    if not ((jumps > 180) & (jumps < 360 - 1e-6)).any():
        return shape
    return shapely.transform(shape, lambda xy: np.column_stack([xy[:, 0] % 360, xy[:, 1]]))


def _to_lonlat(features: gpd.GeoDataFrame) -> Array:
    shapes = features.geometry.to_numpy()
    if features.crs.equals(4326, ignore_axis_order=True):
        return shapes
    west, south, east, north = features.total_bounds
    transformer = Transformer.from_crs(features.crs, 4326, always_xy=True)
    centre_deg, _ = transformer.transform((west + east) / 2, (south + north) / 2, errcheck=True)

    def move(points: Array) -> Array:
        longitude, latitude = transformer.transform(points[:, 0], points[:, 1], errcheck=True)
        return np.column_stack([unwrap(longitude, centre_deg), latitude])

    # Long straight edges bend in the other CRS.
    moved = shapely.transform(shapely.segmentize(shapes, max(east - west, north - south) / 200 or 1), move)
    if np.ptp(shapely.bounds(polygons_of(moved))[:, ::2], axis=1).max(initial=0) > 300:
        raise InputError("it circles a pole")
    return made_valid(moved)
