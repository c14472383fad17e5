"""Scoring on stations that a method did not see: the folds, the yardstick, and the table of errors."""

import numpy as np
import pandas as pd
from scipy.sparse import csr_array
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree

from gis.geometry.sphere import Places
from sunzone_base.arrays import Z_90, Array, ratio_or_nan, yearly_mean

METHODS = ("sunzone", "national_model", "idw", "background", "stations_only")
VALIDATION_COLUMNS = ["zone", "period", "method", "n", "bias", "rmse", "bias_pct", "rmse_pct", "within_90_pct"]

_SAME_SITE_KM = 2.0
_MOST_SITES_LEFT_OUT_SINGLY = 30
_MOST_STATIONS_IN_MANY_FOLDS = 200  # each fold fits all of them again, whether they measure or not
_MOST_SITES_ALL_SCORED, _SITES_IN_SAMPLE = 10_000, 2000  # of more sites, one fold is a sample that is large enough
_MOST_NEIGHBOURS_WEIGHTED = 500


def folds(places: Places, scored: Array | None = None) -> Array:
    """A fold number for each station. Stations on one site share it, or each would give the other away.

    With a mask of those that are `scored`, the others get -1, unless they stand on the site of one that is.
    """
    if scored is not None and not scored.any():
        return np.full(len(places), -1)
    tree = KDTree(places.xyz_km if scored is None else places.xyz_km[scored])
    count, site = connected_components(tree.sparse_distance_matrix(tree, _SAME_SITE_KM, output_type="coo_matrix"))
    if count > _MOST_SITES_ALL_SCORED:
        site = np.where(np.random.default_rng(0).permutation(count) < _SITES_IN_SAMPLE, 0, -1)[site]
    elif count > _MOST_SITES_LEFT_OUT_SINGLY or len(places) > _MOST_STATIONS_IN_MANY_FOLDS:
        number = 10 if len(places) <= _MOST_STATIONS_IN_MANY_FOLDS else 5
        site = (np.random.default_rng(0).permutation(count) % number)[site]
    distance_km, nearest = tree.query(places.xyz_km)
    return np.where(distance_km <= _SAME_SITE_KM, site[nearest], -1)


def inverse_distance(stations: Places, monthly: Array, places: Places) -> Array:
    """Values weighted by the inverse square of distance, as QGIS does by default; in a huge network, the nearest's."""
    known = np.flatnonzero(np.isfinite(monthly).any(axis=0))
    if not known.size:
        return np.full((len(monthly), len(places)), np.nan)
    count = min(len(known), _MOST_NEIGHBOURS_WEIGHTED)
    distance_km, nearest = KDTree(stations.xyz_km[known]).query(places.xyz_km, count)
    parts = 1 / np.maximum(distance_km.ravel() ** 2, 1e-6), known[nearest.ravel()], count * np.arange(len(places) + 1)
    weights = csr_array(parts, shape=(len(places), len(stations)))
    return ratio_or_nan(weights @ np.nan_to_num(monthly).T, weights @ np.isfinite(monthly).T.astype(float)).T


def held_out_rows(
    names: Array, zones: Array, monthly: dict[str, Array], uncertainty_pct: Array, fold: Array
) -> pd.DataFrame:
    """held_out.csv, from (12, stations) arrays of what was `measured` and of each method. Month 0 is the year."""
    values = {name: np.vstack([yearly_mean(each), each]).T.ravel() for name, each in monthly.items()}
    month = np.tile(np.arange(13), len(names))
    rows = pd.DataFrame(
        {"station": names.repeat(13), "zone": zones.repeat(13), "month": month}
        | {name: values.pop(name) for name in ("measured", *METHODS[:3])}
        | {"uncertainty_pct": np.where(month == 0, uncertainty_pct.repeat(13), np.nan), "fold": fold.repeat(13) + 1}
        | values
    )
    return rows.dropna(subset=["measured", "sunzone"]).reset_index(drop=True)


def scores(held_out: pd.DataFrame) -> pd.DataFrame:
    """validation.csv: bias and RMSE of each method, monthly and yearly, overall and by zone."""
    rows = []
    for zone, in_zone in [("all", held_out), *held_out.groupby("zone")]:
        for period, values in in_zone.groupby(np.where(in_zone["month"] == 0, "yearly", "monthly")):
            for method in METHODS:
                if method in values and len(known := values.dropna(subset=method)):
                    rows.append({"zone": str(zone), "period": period, "method": method, **_errors(known, method)})
    return pd.DataFrame(rows, columns=VALIDATION_COLUMNS)


def _errors(values: pd.DataFrame, method: str) -> dict[str, float]:
    estimated, measured, uncertainty_pct = (values[name].to_numpy() for name in (method, "measured", "uncertainty_pct"))
    error, mean = estimated - measured, measured.mean()
    bias, rmse = error.mean(), np.sqrt((error**2).mean())
    errors = {"n": len(error), "bias": bias, "rmse": rmse, "bias_pct": 100 * bias / mean, "rmse_pct": 100 * rmse / mean}
    if method == "sunzone" and np.isfinite(uncertainty_pct).all():
        errors["within_90_pct"] = 100 * (np.abs(error) <= Z_90 * uncertainty_pct / 100 * estimated).mean()
    return errors
