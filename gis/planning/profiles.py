"""Capacity factors by month and hour, for energy models."""

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree

from gis.geometry.sphere import xyz_km
from sunzone_base.arrays import Array

_MONTHS = [f"pvout_{month:02d}" for month in range(1, 13)]
_NOON = [11, 12]


def profiles(tables: dict[str, pd.DataFrame], shapes: Array, points: Array, hourly_pvout: Array) -> pd.DataFrame:
    """The mean day of each month for the country, its zones and its regions, whose outlines are `shapes`.

    `hourly_pvout` is (24, 12, n) at `points`, which are spread evenly over the country. It gives each day its shape,
    from the points in the area or else the nearest. The area's own monthly PV output gives the day its sum.
    """
    area, point = shapely.STRtree(shapely.points(points)).query(shapes, "contains")
    weights = np.zeros((len(shapes), len(points)))
    weights[area, point] = 1
    bare = np.flatnonzero(~weights.any(axis=1))
    inner = shapely.get_coordinates(shapely.point_on_surface(shapes[bare]))
    weights[bare, KDTree(xyz_km(*points.T)).query(xyz_km(*inner.T))[1]] = 1

    days = np.tensordot(weights, hourly_pvout.T, axes=1)
    # At the edge of the polar night an area may have some light and its points none.
    days[..., _NOON] += days.sum(axis=2, keepdims=True) == 0
    monthly = pd.concat([tables[name][_MONTHS] for name in ("country", "zones", "regions")]).to_numpy(float)
    return pd.DataFrame(
        {
            "area": np.repeat(_names(tables), 12 * 24),
            "month": np.tile(np.repeat(np.arange(1, 13), 24), len(shapes)),
            "hour": np.tile(np.arange(24), 12 * len(shapes)),
            "capacity_factor": (days * (monthly / days.sum(axis=2))[..., None]).round(6).ravel(),
        }
    )


def _names(tables: dict[str, pd.DataFrame]) -> Array:
    """A region may bear the name of its country, as Djibouti and Luxembourg do."""
    taken = [*tables["country"]["name"], *(f"zone {zone}" for zone in tables["zones"]["zone"])]
    regions = [f"{name} (region)" if name in taken else name for name in tables["regions"]["region"]]
    return np.array([*taken, *regions], object)
