"""Sensors that give one value for too long."""

import numpy as np

from stations.quality.findings import Fault, Journal
from stations.quality.rows import GHI, IRRADIANCES, SUNSHINE, Groups, Rows
from sunzone_base.arrays import DAY_S, Array
from sunzone_base.messages import phrase

_STUCK = Fault("stuck", "set_aside", phrase("The same value, such as {value:.4g}, {repeats:,} times in a row."))
# Long enough for whole degrees in a tropical climate, and for the even sunshine of a desert.
_DAYS = {GHI: 10, SUNSHINE: 25, "tmax_c": 25, "tmin_c": 25, "tmean_c": 25, "rh_pct": 20}
_HOURS = dict.fromkeys(IRRADIANCES, 5) | {"temp_air_c": 36, "rh_pct": 48}
_FEWEST_REPEATS = 5


def check_stuck(rows: Rows, journal: Journal) -> None:
    """Daily or sub-daily rows. Darkness, sunless days and fog may last, and are let through."""
    daily = rows.step == "daily"
    for variable in rows.among(_DAYS if daily else _HOURS):
        values = rows[variable]
        known = np.flatnonzero(~np.isnan(values))
        if not len(known):
            continue
        runs = Groups(*(key[known] for key in rows.record_keys), values[known])
        repeats = np.diff(runs.first, append=len(known))
        lasted_s = repeats * (DAY_S if daily else rows["interval_s"][known[runs.first]])
        limit_s = _DAYS[variable] * DAY_S if daily else _HOURS[variable] * 3600
        stuck = (lasted_s >= limit_s) & (repeats >= _FEWEST_REPEATS) & ~_may_last(variable, values[known[runs.first]])
        if stuck.any():
            run_length = np.zeros(len(rows), int)
            run_length[known] = np.where(stuck, repeats, 0)[runs.of_row]
            journal.set_aside(_STUCK, rows, variable, run_length > 0, repeats=run_length)


def _may_last(variable: str, value: Array) -> Array:
    if variable == "rh_pct":
        return value >= 95
    if variable in IRRADIANCES:
        return value < 20
    return value < 0.3 if variable in (GHI, SUNSHINE) else np.zeros(len(value), bool)
