"""Borders, zones and regions, simplified until they are light enough for a web page."""

from typing import Any

import numpy as np
import shapely

from sunzone_base.arrays import Array

_MOST_VERTICES = 12_000
_FINEST_SHARE_OF_EXTENT = 1 / 10_000
_MOST_DOUBLINGS = 8


def outlines(geometries: Array) -> dict[str, Any]:
    """Polygons in longitude and latitude as GeoJSON, in their order. It holds no name or other text of the user's."""
    if not len(geometries):
        return _collection(geometries, 0)
    west, south, east, north = shapely.total_bounds(geometries)
    tolerance = max(east - west, north - south) * _FINEST_SHARE_OF_EXTENT
    decimals = int(np.ceil(-np.log10(tolerance))) + 1
    simple = _simplified(geometries, tolerance)
    for _ in range(_MOST_DOUBLINGS):
        if shapely.get_num_coordinates(simple).sum() <= _MOST_VERTICES:
            break
        tolerance *= 2
        simple = _simplified(np.array([_without_specks(shape, tolerance**2) for shape in simple]), tolerance)
    return _collection(simple, decimals)


def small_outlines(geometries: Array) -> dict[str, Any]:
    """As `outlines`, for shapes that are specks on the map: each is simplified by its own size."""
    return _collection(shapely.simplify(geometries, np.sqrt(shapely.area(geometries)) / 20), 4)


def _collection(shapes: Array, decimals: int) -> dict[str, Any]:
    rounded = shapely.transform(shapes, lambda points: points.round(decimals))
    features = [
        {"type": "Feature", "id": number, "properties": {}, "geometry": shape.__geo_interface__}
        for number, shape in enumerate(rounded)
    ]
    return {"type": "FeatureCollection", "features": features}


def label_point(geometry: shapely.Geometry) -> list[float]:
    """Latitude and longitude of the roomiest place in a shape's largest part."""
    parts = shapely.get_parts(geometry)
    largest = parts[shapely.area(parts).argmax()]
    tolerance = np.sqrt(largest.area) / 50
    longitude, latitude = shapely.maximum_inscribed_circle(largest.simplify(tolerance), tolerance).coords[0]
    return [round(latitude, 4), round(longitude, 4)]


def _simplified(shapes: Array, tolerance: float) -> Array:
    """Neighbours keep one common border. Users' files often have gaps and overlaps, and then each goes its own way."""
    if shapely.is_valid(shapes).all() and shapely.coverage_is_valid(shapes):
        return shapely.coverage_simplify(shapes, tolerance)
    return shapely.simplify(shapes, tolerance)


def _without_specks(shape: shapely.Geometry, least_area: float) -> shapely.Geometry:
    """Simplifying keeps every island and hole, so the smallest must go for an archipelago to fit."""
    parts = shapely.get_parts(shape)
    areas = shapely.area(parts)
    kept = parts[areas >= min(least_area, areas.max())]
    return shapely.MultiPolygon(
        [
            (part.exterior, [hole for hole in part.interiors if shapely.Polygon(hole).area >= least_area])
            for part in kept
        ]
    )
