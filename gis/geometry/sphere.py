"""Positions on the globe as points in space, so that distances need no care at the poles or at 180°."""

from dataclasses import dataclass

import numpy as np

from sunzone_base.arrays import Array
from sunzone_base.lazy import cached_property

EARTH_RADIUS_KM = 6371.0088
KM_PER_DEGREE = EARTH_RADIUS_KM * np.pi / 180


def xyz_km(longitude_deg: Array, latitude_deg: Array) -> Array:
    """Earth-centred coordinates, on a last axis of three. Their distances are chords: 0.1 % short at 1,000 km."""
    longitude, latitude = np.broadcast_arrays(np.radians(longitude_deg), np.radians(latitude_deg))
    across = np.cos(latitude)
    return EARTH_RADIUS_KM * np.stack([across * np.cos(longitude), across * np.sin(longitude), np.sin(latitude)], -1)


@dataclass(frozen=True)
class Places:
    """Points on the ground, as three arrays of one length."""

    longitude_deg: Array
    latitude_deg: Array
    elevation_m: Array

    def __len__(self) -> int:
        return len(self.longitude_deg)

    def __getitem__(self, which: Array | slice) -> "Places":
        return Places(self.longitude_deg[which], self.latitude_deg[which], self.elevation_m[which])

    @cached_property
    def xyz_km(self) -> Array:
        return xyz_km(self.longitude_deg, self.latitude_deg)
