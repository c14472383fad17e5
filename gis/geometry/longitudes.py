"""Shapes in longitude and latitude, kept in one piece across 180°."""

import numpy as np
import shapely

from sunzone_base.arrays import Array


def unwrap(longitude_deg: Array, centre_deg: float) -> Array:
    """The same meridians, within 180° of a centre. Those that already are keep their exact value."""
    longitude_deg = np.asarray(longitude_deg, dtype=float)
    return longitude_deg - 360 * np.round((longitude_deg - centre_deg) / 360)


def polygons_of(geometry: shapely.Geometry | Array) -> Array:
    """The single polygons within any geometry, or array of them."""
    parts = shapely.get_parts(shapely.get_parts(geometry))
    return parts[(shapely.get_type_id(parts) == shapely.GeometryType.POLYGON) & ~shapely.is_empty(parts)]


def shift_near(geometry: shapely.Geometry, centre_deg: float) -> shapely.Geometry:
    """Move each part by whole turns to within 180° of a centre, and join the parts that then touch."""
    west, _, east, _ = geometry.bounds
    if geometry.is_empty or (centre_deg - 180 <= west and east <= centre_deg + 180):
        return geometry
    parts = shapely.get_parts(geometry)
    middles = shapely.bounds(parts)[:, ::2].mean(axis=1)
    points, part_of_point = shapely.get_coordinates(parts, return_index=True)
    points[:, 0] -= 360 * np.round((middles - centre_deg) / 360)[part_of_point]
    return shapely.union_all(shapely.make_valid(shapely.set_coordinates(parts, points)))


def in_one_piece(geometry: shapely.Geometry) -> shapely.Geometry:
    """The geometry over its shortest span of longitude, which starts before 180° and may run on past it."""
    spans = shapely.bounds(shapely.get_parts(geometry))[:, ::2]
    spans -= 360 * np.floor((spans[:, :1] + 180) / 360)
    west, east = spans[np.argsort(spans[:, 0])].T
    reached = np.maximum.accumulate(np.maximum(east, east.max() - 360))
    gaps = np.append(west[1:], west[0] + 360) - reached
    widest = int(gaps.argmax())
    if gaps[widest] <= 0:  # it circles a pole
        return geometry
    start = west[(widest + 1) % len(west)]
    return shift_near(geometry, start + (360 - gaps[widest]) / 2)
