"""What is expected of each kind of background before the stations are heard. All of these figures are assumptions."""

import numpy as np

from gis.geometry.sphere import Places
from irradiance.background.background import Component
from irradiance.background.origin import Origin
from sunzone_base.arrays import Array

_COARSE_KM = 50.0
# Rows: the relative error that a region shares, the error of the pattern within it, and the share of the pattern that
# is real. Columns: the yearly mean, and what the annual wave and the other seasons add to a month's error.
_FINE_SATELLITE = np.array([[0.020, 0.020, 0.015], [0.022, 0.020, 0.015], [1.0, 1.0, 1.0]])
_COARSE_SATELLITE = np.array([[0.035, 0.030, 0.020], [0.033, 0.030, 0.025], [1.0, 1.0, 0.9]])
_REANALYSIS = np.array([[0.050, 0.040, 0.025], [0.035, 0.035, 0.025], [1.0, 0.9, 0.9]])
_BUILT_IN = np.array([[0.040, 0.070, 0.040], [0.034, 0.050, 0.035], [1.0, 0.7, 0.7]])
_NO_CELL = np.array([[0.080, 0.060, 0.040], [0.050, 0.050, 0.035], [0.5, 0.5, 0.5]])
_UNPROVEN = np.array([[1.2], [1.2], [1.0]])


def _expected_of(origin: Origin) -> Array:
    satellite = _FINE_SATELLITE if origin.cell_km < _COARSE_KM else _COARSE_SATELLITE
    kinds = {"builtin": _BUILT_IN, "reanalysis": _REANALYSIS, "satellite": satellite, "unknown": _UNPROVEN * satellite}
    return kinds[origin.kind]


def expected_errors(ghi: Component, places: Places) -> Array:
    """The level's error, the pattern's error and the pattern's slope, each (band, place), for the sources there."""
    of_origins = np.array([*map(_expected_of, ghi.origins), _NO_CELL])
    year, seasons = ghi.shares(places), ghi.season_shares(places)
    shares = np.array([year, seasons, seasons])
    shares = np.concatenate([shares, 1 - shares.sum(axis=1, keepdims=True)], axis=1)
    return np.einsum("okb,bop->kbp", of_origins, shares)
