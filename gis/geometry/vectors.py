"""Users' vector files, in any format and CRS: reading them, and measuring areas."""

import warnings
from pathlib import Path

import geopandas as gpd
import numpy as np
import pyogrio
import shapely
from pyogrio.errors import DataLayerError, DataSourceError
from pyproj import Geod, Transformer
from pyproj.exceptions import ProjError

from gis.geometry.longitudes import polygons_of, unwrap
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Phrase, phrase, phrase_in

_ELLIPSOID = Geod(ellps="WGS84")


_ROLES = {
    "boundary": phrase_in("the … file", "boundary"),
    "regions": phrase_in("the … file", "regions"),
    "exclusion": phrase_in("the … file", "exclusion"),
}


def read_vector(path: Path, what: str) -> gpd.GeoDataFrame:
    """The features of a file, valid and flat, in the file's own CRS. `what` names the file's role in errors."""
    if not path.exists():
        raise InputError("{file} does not exist. Check its path.", file=_described(path, what))
    try:
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            features = gpd.read_file(path, layer=_only_layer(path, what), force_2d=True, on_invalid="ignore")
    except (DataSourceError, DataLayerError, UnicodeError) as error:
        raise InputError(
            "{file} cannot be read as vector data ({error}). Export it from QGIS as a GeoPackage.",
            file=_described(path, what),
            error=error,
        ) from None
    features = features[~(features.geometry.isna() | features.is_empty)].reset_index(drop=True)
    if features.empty:
        raise InputError("{file} holds no shapes. Export it again with its features.", file=_described(path, what))
    _check_crs(features, path, what)
    if features.crs.is_geographic:
        features.geometry = [_without_jumps(shape) for shape in features.geometry]
    features.geometry = shapely.make_valid(features.geometry.to_numpy(), method="structure", keep_collapsed=False)
    return features


def read_polygons(path: Path, what: str) -> gpd.GeoDataFrame:
    """The polygons of a file, with their attributes, in longitude and latitude."""
    features = read_vector(path, what)
    features.geometry = [shapely.MultiPolygon(list(polygons_of(shape))) for shape in features.geometry]
    features = features[~features.is_empty].reset_index(drop=True)
    if features.empty:
        raise InputError(
            "{file} holds points or lines but no polygon. Give a file of polygons.", file=_described(path, what)
        )
    try:
        shapes = _to_lonlat(features)
    except (ProjError, ValueError) as error:
        raise InputError(
            "{file} cannot be turned from {name} into longitude and latitude ({error}). Check its "
            "CRS in QGIS, and export it in EPSG:4326.",
            file=_described(path, what),
            name=features.crs.name,
            error=error,
        ) from None
    return features.set_geometry(gpd.GeoSeries(shapes, crs=4326, name=features.geometry.name))


def area_km2(geometry: shapely.Geometry) -> float:
    """The area on the ellipsoid of a geometry whose edges are straight in longitude and latitude."""
    polygons = shapely.orient_polygons(shapely.segmentize(polygons_of(geometry), 0.05))
    return sum(_ELLIPSOID.geometry_area_perimeter(polygon)[0] for polygon in polygons) / 1e6


def _described(path: Path, what: str) -> Phrase:
    return phrase("The {what} file {path}", what=_ROLES.get(what, what), path=path)


def _only_layer(path: Path, what: str) -> str:
    layers = [name for name, shape in pyogrio.list_layers(path) if shape is not None]
    if what in layers:
        return what
    if not layers:
        raise InputError(
            "{file} holds no shapes. Give a GeoPackage, shapefile or GeoJSON file.", file=_described(path, what)
        )
    if len(layers) > 1:
        raise InputError(
            "{file} has {count} layers ({layers}). Export the one you mean to a file of its own, or name it '{what}'.",
            file=_described(path, what),
            what=what,
            count=len(layers),
            layers=", ".join(layers),
        )
    return layers[0]


def _check_crs(features: gpd.GeoDataFrame, path: Path, what: str) -> None:
    crs = features.crs
    if crs is None or crs.is_engineering or crs.name.lower().startswith("undefined"):
        raise InputError(
            "{file} has no coordinate reference system (CRS). A shapefile keeps it in a .prj file "
            "beside the .shp: restore that file, or assign the CRS in QGIS and export the layer again.",
            file=_described(path, what),
        )
    west, south, east, north = features.total_bounds
    if crs.is_geographic and not (west >= -360 and east <= 360 and south >= -90.001 and north <= 90.001):
        raise InputError(
            "{file} claims to be in degrees, but its coordinates run from ({west:g}, {south:g}) to "
            "({east:g}, {north:g}). Assign its true CRS in QGIS and export it as a GeoPackage.",
            file=_described(path, what),
            west=west,
            south=south,
            east=east,
            north=north,
        )


def _without_jumps(shape: shapely.Geometry) -> shapely.Geometry:
    """An edge drawn from 179° to -179° means the short way round."""
    west, _, east, _ = shape.bounds
    if east - west <= 180:
        return shape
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
    moved = shapely.transform(shapely.segmentize(shapes, max(east - west, north - south) / 200), move)
    if np.ptp(shapely.bounds(polygons_of(moved))[:, ::2], axis=1).max() > 300:
        raise InputError("it circles a pole")
    return shapely.make_valid(moved, method="structure", keep_collapsed=False)
