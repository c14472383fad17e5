"""Models ranked by how well their held-out estimates match measured monthly radiation."""

from collections.abc import Mapping

import numpy as np
import pandas as pd
from scipy.special import stdtrit

from irradiance.ranking import statistics
from sunzone_base.arrays import Array

FEWEST_STATIONS = 3
_CHANCE = 0.05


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
    rows, losses = [], []
    for name in names:
        estimated = estimates[name][:, stations]
        rows.append({"model": name, **statistics.score(estimated, measured)})
        by_station = statistics.from_sums(statistics.terms(estimated, measured).sum(axis=1), 1.0)
        losses.append(statistics.loss(by_station, statistic))
    order = np.argsort([round(float(statistics.loss(row, statistic)), 9) for row in rows], kind="stable")
    tied = [_is_tied(losses[at], losses[order[0]], len(names) - 1) for at in order[1:]]
    return pd.DataFrame([rows[at] for at in order]).assign(tied=[any(tied), *tied], evidence="held_out_months")


def _is_tied(losses: Array, best_losses: Array, rivals: int) -> bool:
    """Whether the choice of stations could explain the gap to the best of so many rivals: a paired t-test."""
    defined = np.isfinite(losses) & np.isfinite(best_losses)
    gaps = losses[defined] - best_losses[defined]
    if len(gaps) < 2:
        return True
    return bool(gaps.mean() <= stdtrit(len(gaps) - 1, 1 - _CHANCE / rivals) * gaps.std(ddof=1) / np.sqrt(len(gaps)))
