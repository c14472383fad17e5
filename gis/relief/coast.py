"""How far places lie from the sea."""

import numpy as np

from gis.geometry.sphere import KM_PER_DEGREE, Places
from gis.relief.elevation import WORLD_CELLS_PER_DEGREE, Elevation
from sunzone_base.arrays import Array

_COASTAL_KM = 20.0
_CELL_KM = KM_PER_DEGREE / WORLD_CELLS_PER_DEGREE
# In pvlib's grid a cell with any land in it is land, so the nearest centre of a sea cell lies about a cell offshore.
_OFFSHORE_KM = _CELL_KM
_CELLS_SEARCHED = 4
_MOST_CELLS_EAST = 16  # as far as four cells north, up to 75° of latitude


def coast_distance_km(places: Places) -> Array:
    """The distance to the sea, to about 5 km. Beyond 30 km it may be given as infinite."""
    column, row = places.longitude_deg * WORLD_CELLS_PER_DEGREE, places.latitude_deg * WORLD_CELLS_PER_DEGREE
    narrowing = np.cos(np.radians(places.latitude_deg))
    across = int(np.ceil(_CELLS_SEARCHED / max(narrowing.min(initial=1), _CELLS_SEARCHED / _MOST_CELLS_EAST)))
    columns = np.floor(column) + 0.5 + np.arange(-across, across + 1)[:, None]
    nearest = np.full(len(places), np.inf)
    for north in range(-_CELLS_SEARCHED, _CELLS_SEARCHED + 1):
        rows = np.floor(row) + 0.5 + north
        latitude_deg = np.clip(rows / WORLD_CELLS_PER_DEGREE, -90, 90)
        # The sea is at 0 m, and the land in steps that miss it by 2 m.
        sea = np.abs(Elevation().at(columns / WORLD_CELLS_PER_DEGREE, latitude_deg)) < 1
        cells = np.where(sea, np.hypot((columns - column) * narrowing, rows - row), np.inf)
        nearest = np.minimum(nearest, cells.min(axis=0))
    return np.maximum(nearest * _CELL_KM - _OFFSHORE_KM, 0)


def on_coast(places: Places) -> Array:
    """Whether the sea is near enough to narrow the daily range of temperature."""
    return coast_distance_km(places) <= _COASTAL_KM
