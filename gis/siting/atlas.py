"""What siting needs to know of a mapped atlas, beyond the sums of its tiles."""

from collections.abc import Callable
from dataclasses import dataclass

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from gis.geometry.longitudes import unwrap
from gis.land.boundary import Boundary
from gis.land.towns import Towns
from gis.planning.uncertainty import ErrorCovariance
from sunzone_base.arrays import Array


@dataclass(frozen=True)
class Atlas:
    """Shapes and the functions' arguments are longitudes, in the boundary's frame, and latitudes."""

    boundary: Boundary
    zones: gpd.GeoDataFrame  # zone, geometry
    regions: gpd.GeoDataFrame | None  # region, geometry
    towns: Towns
    pyranometers: pd.DataFrame  # longitude, latitude, zone
    months: pd.DataFrame  # the stations' records, month by month and year by year
    error_covariance: ErrorCovariance
    uncertainty_pct: Callable[[Array, Array], Array]  # of yearly GHI at each place
    hourly_pvout: Callable[[Array, Array], Array]  # (24, 12, places)

    def zone_at(self, longitude_deg: Array, latitude_deg: Array) -> Array:
        """Zones cover the land, so a place in none lies on an edge, and takes the nearest."""
        shapes = self.zones.geometry.to_numpy()
        which = _holder(shapes, longitude_deg, latitude_deg)
        which[which < 0] = shapely.STRtree(shapes).nearest(shapely.points(longitude_deg, latitude_deg)[which < 0])
        return self.zones["zone"].to_numpy()[which]

    def whereabouts(self, longitude_deg: Array, latitude_deg: Array) -> pd.DataFrame:
        """The columns that say where each of some ranked places is."""
        regions = pd.DataFrame({"region": [], "geometry": []}) if self.regions is None else self.regions
        which = _holder(regions["geometry"].to_numpy(object), longitude_deg, latitude_deg)
        town, town_km = self.towns.nearest(longitude_deg, latitude_deg)
        return pd.DataFrame(
            {
                "rank": np.arange(len(which)) + 1,
                "latitude": latitude_deg,
                "longitude": unwrap(longitude_deg, 0),
                "region": pd.Series(np.array([*regions["region"], ""], object)[which], dtype=str),
                "zone": self.zone_at(longitude_deg, latitude_deg),
                "town": pd.Series(town, dtype=str),
                "town_km": np.round(town_km, 3),
            }
        )


def _holder(shapes: Array, longitude_deg: Array, latitude_deg: Array) -> Array:
    """Which shape holds each place; -1 for none."""
    shape, place = shapely.STRtree(shapely.points(longitude_deg, latitude_deg)).query(shapes, "intersects")
    which = np.full(len(longitude_deg), -1)
    which[place] = shape
    return which
