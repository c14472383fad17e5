"""A sum over many stations at many cells, in far less than their product's time.

Each station's term has a peak at the station, and is smooth away from it. So for a patch of cells only the stations
near it are summed cell by cell; the sum of the others is followed by a polynomial.
"""

from collections.abc import Callable, Iterator

import numpy as np

from gis.geometry.sphere import Places
from gis.interpolation.polynomials import Tolerance, by_polynomials, joined
from sunzone_base.arrays import Array

_CELLS_IN_PATCH = 2500
_NEAR_RADII = 1.7  # from the middle of a patch
_FEWEST_FAR_STATIONS, _FEWEST_CELLS = 30, 500  # with fewer, a polynomial costs more than it spares
_PAIRS_AT_ONCE = 40_000


def near_and_far(
    terms: Callable[[Places, Array], Array], stations: Places, cells: Places, tolerance: Tolerance
) -> Array:
    """`terms(places, which)` gives (rows, places), summed over the stations with the indices `which`."""
    patches = _patches(cells, np.arange(len(cells)))
    return joined(((at, _on_patch(terms, stations, cells[at], tolerance)) for at in patches), len(cells))


def _patches(cells: Places, at: Array) -> Iterator[Array]:
    if len(at) <= _CELLS_IN_PATCH:
        yield at
        return
    latitude_deg = cells.latitude_deg[at]
    eastward = cells.longitude_deg[at] * np.cos(np.radians(latitude_deg[0]))
    order = np.argsort(max(eastward, latitude_deg, key=np.ptp), kind="stable")
    for half in np.array_split(at[order], 2):
        yield from _patches(cells, half)


def _on_patch(terms: Callable[[Places, Array], Array], stations: Places, cells: Places, tolerance: Tolerance) -> Array:
    def summed(places: Places, which: Array) -> Array:
        size = max(_PAIRS_AT_ONCE // max(len(which), 1), 1)
        return np.hstack([terms(places[start : start + size], which) for start in range(0, len(places), size)])

    middle_km = (cells.xyz_km.min(axis=0) + cells.xyz_km.max(axis=0)) / 2
    radius_km = np.linalg.norm(cells.xyz_km - middle_km, axis=1).max()
    is_far = np.linalg.norm(stations.xyz_km - middle_km, axis=1) > _NEAR_RADII * radius_km
    if is_far.sum() < _FEWEST_FAR_STATIONS or len(cells) < _FEWEST_CELLS:
        return summed(cells, np.arange(len(stations)))

    def far(longitude_deg: Array, latitude_deg: Array, elevation_m: Array) -> Array:
        return summed(Places(longitude_deg, latitude_deg, elevation_m.astype(np.float32)), np.flatnonzero(is_far))

    inputs = [cells.longitude_deg, cells.latitude_deg, cells.elevation_m]
    return joined(by_polynomials(far, inputs, tolerance, degree=4), len(cells)) + summed(cells, np.flatnonzero(~is_far))
