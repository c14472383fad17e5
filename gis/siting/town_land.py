"""The ground that towns probably cover. A coarse land cover misses most of them, and lines lead straight to them."""

from dataclasses import dataclass
from typing import Self

import numpy as np
from scipy.spatial import KDTree

from gis.land.towns import Towns
from gis.planning.distance import ellipsoid_xyz_km
from sunzone_base.arrays import Array

# Assumptions. Beyond the largest radius a city shows in any land cover.
_PEOPLE_PER_KM2 = 2000
_RADIUS_RANGE_KM = (0.5, 5.0)


@dataclass(frozen=True)
class TownLand:
    """A disc round each town, as large as its people would fill, and wider by a margin."""

    centres: KDTree
    radius_km: Array

    @classmethod
    def of(cls, towns: Towns, margin_km: float) -> Self:
        longitude, latitude, people = towns.table[["longitude", "latitude", "population"]].to_numpy(float).T
        radius_km = np.clip(np.sqrt(people / _PEOPLE_PER_KM2 / np.pi), *_RADIUS_RANGE_KM)
        return cls(KDTree(ellipsoid_xyz_km(longitude, latitude)), radius_km + margin_km)

    def holds(self, xyz_km: Array, depth_km: float = 0.0) -> Array:
        """Whether each place lies within a disc, by more than `depth_km`."""
        widest_km = self.radius_km.max(initial=0)
        pairs = KDTree(xyz_km).sparse_distance_matrix(self.centres, widest_km, output_type="ndarray")
        return np.isin(np.arange(len(xyz_km)), pairs["i"][pairs["v"] + depth_km < self.radius_km[pairs["j"]]])
