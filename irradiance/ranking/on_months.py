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
    sums = statistics.terms(np.array([estimates[name][:, stations] for name in names]), measured).sum(axis=2)
    scores = statistics.from_sums(sums.sum(axis=2), statistics.spread(measured))
    order = np.argsort(statistics.loss(scores, statistic).round(9), kind="stable")
    losses = statistics.loss(statistics.from_sums(sums, 1.0), statistic)[order]
    tied = [_is_tied(rival, losses[0], len(names) - 1) for rival in losses[1:]]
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


def _is_tied(losses: Array, best_losses: Array, rivals: int) -> bool:
    """Whether the choice of stations could explain the gap to the best of so many rivals: a paired t-test."""
    defined = np.isfinite(losses) & np.isfinite(best_losses)
    gaps = losses[defined] - best_losses[defined]
    if len(gaps) < 2:
        return True
    return bool(gaps.mean() <= stdtrit(len(gaps) - 1, 1 - _CHANCE / rivals) * gaps.std(ddof=1) / np.sqrt(len(gaps)))
