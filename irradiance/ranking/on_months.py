"""Models ranked by how well their held-out estimates match measured monthly radiation."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from irradiance.ranking import statistics
from sunzone_base.arrays import Array

FEWEST_STATIONS = 3
_CHANCE = 0.05
# A clear sky that more months than this outshine, by more than a good pyranometer's error, is no clear sky.
_MOST_OUTSHONE_SHARE = 0.05
_SENSOR_MARGIN = 1.03


def rank_on_months(estimates: Mapping[str, Array], measured: Array, statistic: str) -> pd.DataFrame | None:
    """One row a model, best first, from (12, stations) arrays; None with too few stations to judge by.

    All are scored on the same months. A model that covers under half of the months that the widest one does is left
    out, rather than let it shrink everyone's sample.
    """
    covered = {name: np.isfinite(values - measured) for name, values in estimates.items()}
    widest = max((months.sum() for months in covered.values()), default=0)
    names = [name for name, months in covered.items() if months.sum() > widest / 2]
    common = np.all([covered[name] for name in names], axis=0) if names else np.zeros(measured.shape, bool)
    stations = common.any(axis=0)
    if stations.sum() < FEWEST_STATIONS:
        return None
    measured = np.where(common, measured, np.nan)[:, stations]
    sums = np.stack([statistics.terms(estimates[name][:, stations], measured).sum(axis=1) for name in names], axis=1)
    scores = statistics.from_sums(sums.sum(axis=2), statistics.spread(measured))
    order = np.argsort(statistics.loss(scores, statistic).round(9), kind="stable")
    losses = statistics.loss(statistics.from_sums(sums, 1.0), statistic)[order]
    tied = _are_tied(losses[1:], losses[0]).tolist()
    columns = {"model": np.array(names, object)[order]} | {name: values[order] for name, values in scores.items()}
    return pd.DataFrame(
        columns | {"n": columns["n"].astype(int), "tied": [any(tied), *tied], "evidence": "held_out_months"}
    )


def rank_clear_sky_on_months(
    left_out: Mapping[str, tuple[Array, Array]], measured: Array, statistic: str
) -> pd.DataFrame | None:
    """The same from each clear-sky model's own radiation and its held-out all-sky estimate, with `plausible`."""
    ranking = rank_on_months({name: all_sky for name, (_, all_sky) in left_out.items()}, measured, statistic)
    if ranking is not None:
        outshone = np.array([np.sum(measured > _SENSOR_MARGIN * left_out[name][0]) for name in ranking["model"]])
        ranking["plausible"] = outshone <= _MOST_OUTSHONE_SHARE * np.isfinite(measured).sum()
    return ranking


def _are_tied(losses: Array, best_losses: Array) -> Array:
    """For each rival, whether the choice of stations could explain its gap to the best of them all: a paired t-test."""
    defined = np.isfinite(losses) & np.isfinite(best_losses)
    gaps, count = np.subtract(losses, best_losses, out=np.zeros(losses.shape), where=defined), defined.sum(axis=1)
    mean, freedom = gaps.sum(axis=1) / np.maximum(count, 1), np.maximum(count - 1, 1)
    error = np.sqrt(np.sum(defined * (gaps - mean[:, None]) ** 2, axis=1) / freedom / (freedom + 1))
    return (count < 2) | (mean <= stdtrit(freedom, 1 - _CHANCE / max(len(losses), 1)) * error)
