"""Which places lie on a coast."""

import numpy as np

from gis.geometry.sphere import KM_PER_DEGREE, Places
from gis.relief.elevation import Elevation
from sunzone_base.arrays import Array

_REACH_KM = 20.0  # two cells of pvlib's altitude grid, in which the shore itself counts as land
_BEARINGS = np.radians(np.arange(0, 360, 30))[:, None]


def on_coast(places: Places) -> Array:
    """Whether open sea lies within reach. In pvlib's grid the sea, and no land, is at exactly 0 m."""
    reach_deg = _REACH_KM / KM_PER_DEGREE
    longitude = places.longitude_deg + reach_deg * np.sin(_BEARINGS) / np.cos(np.radians(places.latitude_deg)).clip(0.1)
    latitude = np.clip(places.latitude_deg + reach_deg * np.cos(_BEARINGS), -90, 90)
    return (Elevation().at(longitude, latitude) == 0).any(axis=0)
