"""Regular points in longitude and latitude over a study's area, on which backgrounds are held."""

import math
from dataclasses import dataclass

import numpy as np
import shapely
from affine import Affine
from rasterio.windows import Window

from gis.geometry.longitudes import polygons_of, unwrap
from gis.geometry.sphere import Places, xyz_km
from gis.grid.grid import Grid
from gis.grid.projections import WGS84
from gis.interpolation.bilinear import bilinear
from gis.land.boundary import Boundary
from irradiance.atmosphere import sun
from sunzone_base.arrays import Array

NODES_PER_DEGREE = 4
FINER = 3  # a background's edge is traced on cells this many times smaller
_MARGIN_DEG = 0.75
_NEIGHBOURS = 24
# A source keeps its whole weight for a cell's width past its last cell, and loses it over the next 120 km or so.
FULL_REACH_KM, _FADING_KM = 30.0, 60.0


@dataclass(frozen=True)
class Nodes:
    """The centres of square cells, counted from the north pole and from 180° W. Columns may run on round the globe."""

    top: int
    left: int
    height: int
    width: int
    per_degree: int = NODES_PER_DEGREE

    @classmethod
    def around(cls, west: float, south: float, east: float, north: float) -> "Nodes":
        top = math.floor(max(90 - north - _MARGIN_DEG, 0) * NODES_PER_DEGREE)
        bottom = math.ceil(min(90 - south + _MARGIN_DEG, 180) * NODES_PER_DEGREE)
        left = math.floor((west + 180 - _MARGIN_DEG) * NODES_PER_DEGREE)
        right = math.ceil((east + 180 + _MARGIN_DEG) * NODES_PER_DEGREE)
        return cls(top, left, bottom - top, right - left)

    @property
    def finer(self) -> "Nodes":
        return Nodes(*(FINER * size for size in (self.top, self.left, self.height, self.width, self.per_degree)))

    @property
    def longitude_deg(self) -> Array:
        """Shaped (1, width)."""
        return (self.left + 0.5 + np.arange(self.width)[None, :]) / self.per_degree - 180

    @property
    def latitude_deg(self) -> Array:
        """Shaped (height, 1)."""
        return 90 - (self.top + 0.5 + np.arange(self.height)[:, None]) / self.per_degree

    @property
    def extraterrestrial_kwh_m2_day(self) -> Array:
        """Shaped (12, height, 1)."""
        return sun.extraterrestrial_kwh_m2_day(self.latitude_deg, sun.KLEIN_DAYS[:, None, None])

    @property
    def grid(self) -> Grid:
        step = 1 / self.per_degree
        transform = Affine(step, 0, self.left * step - 180, 0, -step, 90 - self.top * step)
        return Grid(WGS84, transform, self.width, self.height)

    def count_within(self, marked: Array) -> Array:
        """How many of each node's finer cells are marked."""
        return marked.reshape(-1, FINER, self.width, FINER).sum(axis=(1, 3))

    def position(self, longitude_deg: Array, latitude_deg: Array) -> tuple[Array, Array]:
        """Fractional columns and rows, kept within the nodes."""
        longitude_deg = unwrap(longitude_deg, (self.left + self.width / 2) / self.per_degree - 180)
        column = (longitude_deg + 180) * self.per_degree - 0.5 - self.left
        row = (90 - np.asarray(latitude_deg, float)) * self.per_degree - 0.5 - self.top
        return column.clip(0, self.width - 1), row.clip(0, self.height - 1)

    def sample(self, field: Array, longitude_deg: Array, latitude_deg: Array) -> Array:
        """A field (..., height, width) at any points, bilinear. The outermost values hold beyond the nodes."""
        return bilinear(field, *self.position(longitude_deg, latitude_deg))

    def extend(self, field: Array, known: Array) -> tuple[Array, Array]:
        """A field (..., height, width) carried on past its known nodes, and the distance to them in km.

        This is Shepard's interpolation with Franke and Little's weights, which fall to zero at the farthest neighbour.
        """
        from scipy.spatial import KDTree  # slow to import, and the built-in grid has no need of it

        extended, distance_km = field.copy(), np.zeros(known.shape)
        if not known.all():
            points = xyz_km(self.longitude_deg, self.latitude_deg)
            ranks = list(range(1, min(_NEIGHBOURS, known.sum()) + 1))
            km, nearest = KDTree(points[known]).query(points[~known], k=ranks)
            km = np.maximum(km, 1e-3)
            weights = (1 / km - 1 / (1.01 * km[:, -1:])) ** 2
            weights /= weights.sum(axis=1, keepdims=True)
            values = field[..., known]
            extended[..., ~known] = sum(values[..., nearest[:, k]] * weights[:, k] for k in range(len(ranks)))
            distance_km[~known] = km[:, 0]
        return extended, distance_km


def weight_at(distance_km: Array) -> Array:
    """The weight, from 1 to 0, that a source keeps at a distance from its nearest cell."""
    return np.exp(-((np.maximum(distance_km - FULL_REACH_KM, 0) / _FADING_KM) ** 2))


@dataclass(frozen=True, eq=False)
class Area:
    """The nodes over a study's land and stations. `land` marks the finer cells that the study is about."""

    nodes: Nodes
    land: Array

    @classmethod
    def of(cls, boundary: Boundary | None, stations: Places) -> "Area":
        """Without a boundary, the stations' own cells stand for the land."""
        if boundary is None:
            turned = np.exp(1j * np.radians(stations.longitude_deg)).sum()
            longitude, latitude = unwrap(stations.longitude_deg, np.angle(turned, deg=True)), stations.latitude_deg
            nodes = Nodes.around(longitude.min(), latitude.min(), longitude.max(), latitude.max())
            land = np.zeros((nodes.finer.height, nodes.finer.width), bool)
        else:
            west, south, east, north = boundary.geometry.bounds
            longitude = np.append(boundary.unwrap(stations.longitude_deg), [west, east])
            latitude = np.append(stations.latitude_deg, [south, north])
            nodes = Nodes.around(longitude.min(), latitude.min(), longitude.max(), latitude.max())
            grid = nodes.finer.grid
            land = grid.burn([boundary.geometry], [1], Window(0, 0, grid.width, grid.height)) > 0
            # An island may be too small to hold a cell's centre.
            longitude, latitude = shapely.get_coordinates(shapely.point_on_surface(polygons_of(boundary.geometry))).T
        column, row = np.rint(nodes.finer.position(longitude, latitude)).astype(int)
        land[row, column] = True
        return cls(nodes, land)

    def mean(self, field: Array) -> Array:
        """The mean over the land of a field (..., height, width) on the nodes."""
        weights = self.nodes.count_within(self.land) * np.cos(np.radians(self.nodes.latitude_deg))
        return np.sum(field * weights, axis=(-2, -1)) / weights.sum()
