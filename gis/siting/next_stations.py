"""Where a new pyranometer would most reduce the atlas's uncertainty."""

from collections.abc import Iterator

import numpy as np
import pandas as pd
import shapely
from scipy.spatial import KDTree

from gis.geometry.sphere import xyz_km
from gis.siting.atlas import Atlas
from sunzone_base.arrays import Array

# Assumed: what is left in the long-term mean from a well-kept pyranometer, after calibration and some years of record.
SENSOR_ERROR = 0.02
_SAME_PLACE_KM = 10


def next_stations(atlas: Atlas, points: Array, count: int) -> pd.DataFrame:
    """`count` places, or one for each zone without a pyranometer if that is more. `points` stand for the land."""
    bare_zones = np.setdiff1d(atlas.zones["zone"], atlas.pyranometers["zone"])
    places = _candidates(atlas, points, bare_zones)
    everywhere = np.vstack([points, places])
    covariance = atlas.error_covariance(*everywhere.T)
    # What a place has to itself is no part of the covariance, and no station elsewhere can reduce it.
    own = np.maximum((atlas.uncertainty_pct(*everywhere.T) / 100) ** 2 - covariance.diagonal(), 0)
    zones, land = atlas.zone_at(*places.T), slice(len(points))

    count = min(max(count, len(bare_zones)), len(places))
    steps = list(most_informative(covariance, own[len(points) :] + SENSOR_ERROR**2, count, zones, bare_zones))
    chosen = [place for place, _ in steps]
    variances = np.array([covariance.diagonal()[land].mean(), *(variance for _, variance in steps)])
    uncertainty_pct = 100 * np.sqrt(variances + own[land].mean())
    table = atlas.whereabouts(*places[chosen].T)
    return table[["rank", "latitude", "longitude", "zone", "town", "region", "town_km"]].assign(
        uncertainty_before_pct=uncertainty_pct[:-1],
        uncertainty_after_pct=uncertainty_pct[1:],
        uncertainty_removed_pct=-np.diff(uncertainty_pct),
        first_in_zone=table["zone"].isin(bare_zones) & ~table["zone"].duplicated(),
    )


def most_informative(
    covariance: Array, noise_variance: Array, count: int, zones: Array, bare_zones: Array
) -> Iterator[tuple[int, float]]:
    """Candidates, one after another, each with the mean error variance that it leaves on the land.

    `covariance` is of the errors at the land's points and then at the candidates, which have `noise_variance` and
    `zones`. Each choice removes the most variance, given those before. The last are kept for `bare_zones` still left.
    """
    land = len(covariance) - len(noise_variance)
    covariance, free = covariance.copy(), np.ones(len(noise_variance), bool)
    waiting = set(bare_zones) & set(zones)
    for left in range(count, 0, -1):
        observed = covariance.diagonal()[land:] + noise_variance
        gain = np.mean(covariance[:land, land:] ** 2, axis=0) / observed
        allowed = free & np.isin(zones, list(waiting)) if len(waiting) >= left else free
        best = int(np.where(allowed, gain, -1).argmax())
        covariance -= np.outer(covariance[land + best], covariance[land + best] / observed[best])
        free[best] = False
        waiting.discard(zones[best])
        yield best, float(covariance.diagonal()[:land].mean())


def _candidates(atlas: Atlas, points: Array, bare_zones: Array) -> Array:
    """The largest town round each point in each zone, or the points if there are no towns, less those measured."""
    towns = atlas.towns.table[["longitude", "latitude"]].to_numpy(float)
    towns = towns[shapely.intersects_xy(atlas.boundary.geometry, *towns.T)]
    places = towns if len(towns) else points
    if len(atlas.pyranometers):
        sensors = KDTree(xyz_km(*atlas.pyranometers[["longitude", "latitude"]].to_numpy().T))
        places = places[sensors.query(xyz_km(*places.T))[0] > _SAME_PLACE_KM]
    zones = atlas.zone_at(*places.T)
    surroundings = np.column_stack([KDTree(xyz_km(*points.T)).query(xyz_km(*places.T))[1], zones])
    largest = np.sort(np.unique(surroundings, axis=0, return_index=True)[1])
    townless = atlas.zones.geometry[atlas.zones["zone"].isin(np.setdiff1d(bare_zones, zones))]
    return np.vstack([places[largest], shapely.get_coordinates(shapely.point_on_surface(townless.to_numpy()))])
