"""The zone and the zoning index of any place, from the interpolated parameters."""

from dataclasses import dataclass

import pandas as pd

from sunzone_base.arrays import Array
from zoning.cluster import Zoning
from zoning.fields import Fields
from zoning.parameters import ClimateSpace
from zoning.partition import squared_distances


@dataclass(frozen=True)
class ZoneSurface:
    """Functions of longitude, latitude and elevation. Their arguments broadcast."""

    sites: pd.DataFrame
    space: ClimateSpace
    fields: Fields
    centres: Array

    @classmethod
    def fit(cls, zoning: Zoning) -> "ZoneSurface":
        return cls(zoning.sites, zoning.space, zoning.fields, zoning.centres)

    def index_at(self, longitude_deg: Array, latitude_deg: Array, elevation_m: Array) -> Array:
        return self.space.index(self.fields.at(longitude_deg, latitude_deg, elevation_m))

    def unlikeness_at(self, longitude_deg: Array, latitude_deg: Array, elevation_m: Array) -> Array:
        """The squared distance from a place's climate to that of each zone, on a last axis."""
        points = self.space.points(self.fields.at(longitude_deg, latitude_deg, elevation_m))
        return squared_distances(points, self.centres)
