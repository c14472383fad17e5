"""The stations of a study, and what their all-sky means say about a clear-sky model."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from irradiance.atmosphere.climatology import Climatology
from irradiance.models.catalogue import Model
from irradiance.models.clear_days import clear_days
from sunzone_base.arrays import Array

ALLSKY_TOLERANCE = 1.02  # all-sky means are often estimates, and a desert month is all but cloudless
_DARKEST_KWH_M2_DAY = 0.5  # near polar night, ratios mean nothing


@dataclass(frozen=True)
class BenchSites:
    """Positions (n,) and monthly normals (12, n), NaN where unknown."""

    names: Sequence[str]
    longitude_deg: Array
    latitude_deg: Array
    elevation_m: Array
    temp_air_c: Array
    rh_pct: Array
    allsky_ghi_kwh_m2_day: Array


def allsky_ratios(models: Sequence[Model], sites: BenchSites, climatology: Climatology) -> Array:
    """Each station's all-sky mean over each model's clear sky: (models, 12, n)."""
    air = climatology.monthly(
        sites.longitude_deg, sites.latitude_deg, np.nan_to_num(sites.elevation_m), sites.temp_air_c, sites.rh_pct
    )
    allsky = np.where(sites.allsky_ghi_kwh_m2_day > _DARKEST_KWH_M2_DAY, sites.allsky_ghi_kwh_m2_day, np.nan)
    return np.stack([allsky / np.maximum(clear_days(model, air, steps=5).ghi_kwh_m2_day, 1e-6) for model in models])


def plausible(ratios: Array) -> Array:
    """False for a model whose cloudless sky, in some month, is darker than the median station's real sky."""
    fits = np.ones(len(ratios), bool)
    for month in np.moveaxis(ratios, 1, 0):
        known = np.isfinite(month[0])
        if known.any():
            fits &= np.median(month[:, known], axis=1) <= ALLSKY_TOLERANCE
    return fits
