"""Stations held out in turn, and predicted by the whole method fitted again without them."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np
import pandas as pd
from scipy.sparse.csgraph import connected_components
from scipy.spatial import KDTree
from scipy.spatial.distance import cdist

from gis.geometry.sphere import Places
from stations.completion.climate import Climate
from sunzone.steps.analysis import Analysis
from sunzone_base.arrays import Array, yearly_mean
from sunzone_base.messages import InputError

METHODS = ("sunzone", "national_model", "idw")
HELD_OUT_COLUMNS = ["station", "zone", "month", "measured", *METHODS, "uncertainty_pct", "fold"]
VALIDATION_COLUMNS = ["zone", "period", "method", "n", "bias", "rmse", "bias_pct", "rmse_pct", "within_90_pct"]
Z_90 = 1.645

_SAME_SITE_KM = 2.0
_MOST_SITES_LEFT_OUT_SINGLY = 30
_MOST_SITES_IN_TEN_FOLDS = 200


def folds(places: Places) -> Array:
    """A fold number for each station. Stations on one site share it, or each would give the other away."""
    tree = KDTree(places.xyz_km)
    count, site = connected_components(tree.sparse_distance_matrix(tree, _SAME_SITE_KM, output_type="coo_matrix"))
    if count <= _MOST_SITES_LEFT_OUT_SINGLY:
        return site
    return (np.random.default_rng(0).permutation(count) % (10 if count <= _MOST_SITES_IN_TEN_FOLDS else 5))[site]


def inverse_distance(climate: Climate, places: Places) -> Array:
    """Measured radiation weighted by the inverse square of distance, as QGIS does by default."""
    measured = climate.measured_kwh_m2_day
    weights = 1 / np.maximum(cdist(climate.places.xyz_km, places.xyz_km, "sqeuclidean"), 1e-6)
    total = np.isfinite(measured) @ weights
    return np.nan_to_num(measured) @ weights / np.where(total > 0, total, np.nan)


def hold_out(analysis: Analysis, progress: Callable[[int, int], None]) -> pd.DataFrame:
    """Measured and predicted radiation, a row for each station and month; month 0 is the year."""
    climate = analysis.climate
    measuring: Array = np.any(np.isfinite(climate.measured_kwh_m2_day), axis=0)
    if not measuring.any():
        return pd.DataFrame(columns=HELD_OUT_COLUMNS)
    fold = np.full(len(measuring), -1)
    fold[measuring] = folds(climate.places[measuring])
    distance_km, nearest = KDTree(climate.places.xyz_km[measuring]).query(climate.places.xyz_km)
    fold = np.where(distance_km <= _SAME_SITE_KM, fold[measuring][nearest], -1)
    parts = []
    for number in range(fold.max() + 1):
        progress(number, fold.max() + 1)
        if (rest := _refitted(analysis, fold == number)) is not None:
            parts.append(_predicted(analysis, rest, measuring & (fold == number)).assign(fold=number + 1))
    if not parts:
        return pd.DataFrame(columns=HELD_OUT_COLUMNS)
    return pd.concat(parts).sort_values(["station", "month"], ignore_index=True)[HELD_OUT_COLUMNS]


def _refitted(analysis: Analysis, held_out: Array) -> Analysis | None:
    """None if what remains cannot make an atlas. If it is only too little for the zones asked, they are found anew."""
    if held_out.all():
        return None
    study = analysis.inputs.study
    any_count = study.model_copy(update={"zoning": study.zoning.model_copy(update={"zones": "auto"})})
    for inputs in (analysis.inputs, replace(analysis.inputs, study=any_count)):
        rest = replace(analysis, inputs=inputs).without(held_out)
        try:
            if rest.clear_sky_index:
                return rest
        except InputError:
            continue
    return None


def _predicted(analysis: Analysis, rest: Analysis, scored: Array) -> pd.DataFrame:
    stations = analysis.climate[scored]
    zoned = rest.estimate().layers(stations.places, ["ghi_uncertainty"])
    monthly = {
        "measured": stations.measured_kwh_m2_day,
        "sunzone": zoned["ghi"],
        "national_model": rest.estimate(zoned=False).layers(stations.places, [])["ghi"],
        "idw": inverse_distance(rest.climate, stations.places),
    }
    only_the_year = np.vstack([zoned["ghi_uncertainty"], np.full_like(zoned["ghi"], np.nan)])
    rows = pd.DataFrame(
        {"station": np.tile(stations.names, 13), "zone": np.tile(analysis.station_zones[scored], 13)}
        | {"month": np.repeat(np.arange(13), len(stations.names)), "uncertainty_pct": only_the_year.ravel()}
        | {name: np.vstack([yearly_mean(values), values]).ravel() for name, values in monthly.items()}
    )
    return rows.dropna(subset="measured")


def scores(held_out: pd.DataFrame) -> pd.DataFrame:
    """validation.csv: bias and RMSE of each method, monthly and yearly, overall and by zone."""
    rows = []
    for zone, in_zone in [("all", held_out), *held_out.groupby("zone")]:
        for period, values in in_zone.groupby(np.where(in_zone["month"] == 0, "yearly", "monthly")):
            for method in METHODS:
                if len(known := values.dropna(subset=method)):
                    rows.append({"zone": str(zone), "period": period, "method": method, **_errors(known, method)})
    return pd.DataFrame(rows, columns=VALIDATION_COLUMNS)


def _errors(values: pd.DataFrame, method: str) -> dict[str, float]:
    error, mean = values[method] - values["measured"], values["measured"].mean()
    bias, rmse = error.mean(), np.sqrt((error**2).mean())
    errors = {
        "n": len(values),
        "bias": bias,
        "rmse": rmse,
        "bias_pct": 100 * bias / mean,
        "rmse_pct": 100 * rmse / mean,
    }
    if method == "sunzone" and values["uncertainty_pct"].notna().all():
        errors["within_90_pct"] = 100 * (error.abs() <= Z_90 * values["uncertainty_pct"] / 100 * values[method]).mean()
    return errors
