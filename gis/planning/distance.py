"""The distance on the ground from any place to the nearest of many lines and points."""

from dataclasses import dataclass
from typing import Self

import numpy as np
import shapely
from pyproj import Geod
from scipy.spatial import KDTree

from gis.geometry.sphere import EARTH_RADIUS_KM, KM_PER_DEGREE
from sunzone_base.arrays import Array

_WGS84 = Geod(ellps="WGS84")
_PIECE_KM = 0.5
_MOST_CUTS = 500_000  # a longer network is cut into longer pieces
_PAIRS_AT_ONCE = 50_000


@dataclass(frozen=True)
class DistanceIndex:
    """Lines cut into short straight pieces in space, so that neither the projection nor 180° matters."""

    middles: KDTree
    half_steps_km: Array  # from each piece's middle to its end
    shape_of_piece: Array

    @classmethod
    def of(cls, shapes: Array) -> Self:
        """Index single lines and points in longitude and latitude."""
        step_deg = max(_PIECE_KM / KM_PER_DEGREE, shapely.length(shapes).sum() / _MOST_CUTS)
        points, shape = shapely.get_coordinates(shapely.segmentize(shapes, step_deg), return_index=True)
        xyz = ellipsoid_xyz_km(points[:, 0], points[:, 1])
        joined = np.flatnonzero(np.diff(shape) == 0)
        alone = np.flatnonzero(np.bincount(shape)[shape] == 1)
        start, end = np.concatenate([joined, alone]), np.concatenate([joined + 1, alone])
        half_steps_km = (xyz[end] - xyz[start]) / 2
        # These options halve the time of a search from far away.
        middles = KDTree(xyz[start] + half_steps_km, balanced_tree=False, compact_nodes=False)
        return cls(middles, half_steps_km.astype(np.float32), shape[start].astype(np.int32))

    def nearest(self, longitude_deg: Array, latitude_deg: Array, pieces: int = 1) -> tuple[Array, Array]:
        """The distance in km from each place, and which shape is that near.

        It is measured to each of the `pieces` whose middles are nearest. With one, where two lines are about as near,
        the farther may be taken, which adds half a piece at most.
        """
        km, shape = np.empty(len(longitude_deg)), np.empty(len(longitude_deg), np.int32)
        ranks = list(range(1, min(pieces, self.middles.n) + 1))
        for start in range(0, len(km), _PAIRS_AT_ONCE // len(ranks)):
            batch = slice(start, start + _PAIRS_AT_ONCE // len(ranks))
            places = ellipsoid_xyz_km(longitude_deg[batch], latitude_deg[batch])
            piece = self.middles.query(places, ranks)[1]
            offset, half_step = places[:, None] - self.middles.data[piece], self.half_steps_km[piece]
            along = np.clip(_dot(offset, half_step) / np.maximum(_dot(half_step, half_step), 1e-12), -1, 1)
            offset -= along[..., None] * half_step
            chords_km = np.sqrt(_dot(offset, offset))
            best = np.arange(len(places)), chords_km.argmin(axis=1)
            km[batch], shape[batch] = chords_km[best], self.shape_of_piece[piece[best]]
        return 2 * EARTH_RADIUS_KM * np.arcsin(np.minimum(km / (2 * EARTH_RADIUS_KM), 1)), shape


def ellipsoid_xyz_km(longitude_deg: Array, latitude_deg: Array) -> Array:
    """Earth-centred coordinates on WGS 84, on a last axis of three. A sphere would put distances 0.5 % off."""
    longitude, latitude = np.broadcast_arrays(np.radians(longitude_deg), np.radians(latitude_deg))
    sine = np.sin(latitude)
    normal_km = _WGS84.a / 1000 / np.sqrt(1 - _WGS84.es * sine**2)
    from_axis_km, north_km = normal_km * np.cos(latitude), normal_km * (1 - _WGS84.es) * sine
    return np.stack([from_axis_km * np.cos(longitude), from_axis_km * np.sin(longitude), north_km], -1)


def _dot(first: Array, second: Array) -> Array:
    return np.einsum("...i,...i->...", first, second)
