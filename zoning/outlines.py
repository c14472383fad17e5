"""From a grid of zones to smooth polygons that fit each other and the country exactly.

Each border is smoothed once, as a line, and the polygons are then built from the lines: no gap or overlap can arise.
"""

import numpy as np
import pandas as pd
import shapely
from affine import Affine
from rasterio import features
from scipy import ndimage
from scipy.spatial import KDTree
from shapely.affinity import affine_transform

from gis.geometry.transforms import transformed
from sunzone_base.arrays import Array

_SMOOTHING_CELLS = 2.2
_TOLERANCE_CELLS = 0.04
_POCKET_RADIUS_CELLS = 1.5


def zone_outlines(
    labels: Array, transform: Affine, country: shapely.Geometry, sites: pd.DataFrame
) -> dict[int, shapely.MultiPolygon]:
    """The land of each zone that has any. `sites` (longitude, latitude, zone) end up in their own zones."""
    height, width = labels.shape
    frame = shapely.box(0, 0, width, height).exterior
    faces = _faces([frame, *(_smoothed(border) for border in _borders(labels))])
    zones = _majority_zones(faces, labels)
    positions = np.column_stack(transformed(~transform, sites["longitude"].to_numpy(), sites["latitude"].to_numpy()))
    faces, zones = _with_pockets(faces, zones, positions, sites["zone"].to_numpy())
    outlines = {}
    for zone in np.unique(zones):
        whole = affine_transform(shapely.union_all(faces[zones == zone]), transform.to_shapely())
        parts = shapely.get_parts(shapely.intersection(shapely.make_valid(whole), country))
        if (shapely.area(parts) > 0).any():
            outlines[int(zone)] = shapely.MultiPolygon(list(parts[shapely.area(parts) > 0]))
    return outlines


def _borders(labels: Array) -> Array:
    """The lines between different zones, from junction to junction, with a vertex at each corner of a cell."""
    rows, columns = np.nonzero(labels[:, 1:] != labels[:, :-1])
    upright = np.column_stack([columns + 1, rows, columns + 1, rows + 1])
    rows, columns = np.nonzero(labels[1:] != labels[:-1])
    level = np.column_stack([columns, rows + 1, columns + 1, rows + 1])
    edges = np.vstack([upright, level]).reshape(-1, 2, 2).astype(float)
    if not len(edges):
        return np.array([])
    return shapely.get_parts(shapely.line_merge(shapely.multilinestrings(edges)))


def _smoothed(border: shapely.LineString) -> shapely.LineString:
    points = shapely.get_coordinates(border)
    # Short lines are smoothed less, or a small pocket would shrink to nothing.
    sigma = min(_SMOOTHING_CELLS, len(points) / 12)
    if border.is_closed:
        ring = ndimage.gaussian_filter1d(points[:-1], sigma, axis=0, mode="wrap")
        smooth = np.vstack([ring, ring[:1]])
    else:
        pad = int(4 * sigma) + 1
        mirrored = np.pad(points, ((pad, pad), (0, 0)), mode="reflect", reflect_type="odd")
        smooth = ndimage.gaussian_filter1d(mirrored, sigma, axis=0)[pad:-pad]
        smooth[[0, -1]] = points[[0, -1]]
    return shapely.LineString(smooth).simplify(_TOLERANCE_CELLS)


def _faces(lines: list[shapely.Geometry]) -> Array:
    return shapely.get_parts(shapely.polygonize(shapely.get_parts(shapely.union_all(lines))))


def _majority_zones(faces: Array, labels: Array) -> Array:
    """The commonest zone under each face; for one that holds no centre of a cell, the zone of the cell it lies in."""
    face_of_cell = features.rasterize(zip(faces, range(len(faces)), strict=True), labels.shape, dtype="int32")
    votes = np.zeros((len(faces), int(labels.max()) + 1))
    np.add.at(votes, (face_of_cell, labels), 1)
    columns, rows = shapely.get_coordinates(shapely.point_on_surface(faces)).astype(int).T
    votes[np.arange(len(faces)), labels[rows, columns]] += 0.5
    return votes.argmax(axis=1)


def _with_pockets(faces: Array, zones: Array, positions: Array, wanted: Array) -> tuple[Array, Array]:
    """Cut a small disc round each station that is still in another zone, clear of any station of a different zone."""
    site, face = shapely.STRtree(faces).query(shapely.points(positions), predicate="intersects")
    astray = np.unique(site[zones[face] != wanted[site]])
    radii = np.full(len(positions), _POCKET_RADIUS_CELLS)
    for zone in np.unique(wanted[astray]):
        if (wanted != zone).any():
            clearance = KDTree(positions[wanted != zone]).query(positions[wanted == zone])[0]
            radii[wanted == zone] = np.minimum(0.45 * clearance, _POCKET_RADIUS_CELLS)
    astray = astray[radii[astray] > 0]
    if not len(astray):
        return faces, zones
    discs = shapely.buffer(shapely.points(positions[astray]), radii[astray], quad_segs=6)
    pieces = _faces([*shapely.boundary(faces), *shapely.boundary(discs)])
    inner_points, piece_zones = shapely.point_on_surface(pieces), np.zeros(len(pieces), int)
    for covers, their_zones in ((faces, zones), (discs, wanted[astray])):
        cover, piece = shapely.STRtree(inner_points).query(covers, predicate="intersects")
        piece_zones[piece] = their_zones[cover]
    return pieces, piece_zones
