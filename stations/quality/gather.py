"""The tables of one time step, put together as sorted rows with one value for each station and time."""

from collections.abc import Sequence

import numpy as np
import pandas as pd

from stations.quality.findings import Fault, Journal
from stations.quality.rows import CLOUD, GHI, ORIGINS, SAMPLES, SUNSHINE, Groups, Rows, run_starts
from stations.records import MEAN_VALUES, Table
from sunzone_base.arrays import DAY_S, Array
from sunzone_base.messages import phrase

_REPEATED = Fault(
    "duplicates", "merged", phrase("The same time comes more than once with much the same value; the mean is used.")
)
_CONFLICTING = Fault(
    "duplicates",
    "set_aside",
    phrase("The same time comes more than once with different values, such as {low:.4g} and {high:.4g}."),
)
# Two editions of a station's normals differ by about this much.
_SAME_VALUE = {GHI: 0.6, SUNSHINE: 1.5, "rh_pct": 10, CLOUD: 10, "sunshine_fraction": 0.1}
_SAME_BY_UNIT = {"c": 2.5, "m2": 30}


def table_rows(table: Table, site: Array, longitude_deg: Array) -> Rows:
    """A table's rows, given the station of each and the longitudes of all stations."""
    frame = table.rows
    columns = {"site": site, "origin": np.full(len(frame), ORIGINS.index(table.radiation_origin), np.int8)}
    if table.step == "subdaily":
        second = frame["time"].dt.tz_convert(None).to_numpy().astype("datetime64[s]").view(np.int64)
        solar_offset_s = (longitude_deg * DAY_S / 360).astype(np.int32)
        columns |= {
            "second": second,
            "when": ((second + solar_offset_s[site]) // DAY_S).astype(np.int32),
            "interval_s": frame["interval_s"].to_numpy(np.float32),
            "declared_clear": np.full(len(frame), table.declared_clear),
        }
    else:
        columns["when"] = _when(frame).astype(np.int32)
    # Single precision halves a long series, and holds more digits than any sensor.
    names, precision = (SAMPLES, np.float32) if table.step == "subdaily" else (MEAN_VALUES, np.float64)
    columns |= {name: frame[name].to_numpy(precision, copy=True) for name in names if name in frame}
    return Rows(table.step, columns)


def _when(frame: pd.DataFrame) -> Array:
    if "date" in frame:
        return frame["date"].to_numpy().astype("datetime64[D]").view(np.int64)
    if "month" not in frame:
        return np.zeros(len(frame))
    month = frame["month"].to_numpy(int) - 1
    return month + 12 * (frame["year"].to_numpy(int) - 1970) if "year" in frame else month


def join_rows(parts: Sequence[Rows]) -> Rows:
    """Rows of one step as one sorted whole. The parts are emptied on the way, to spare memory."""
    lengths = [len(part) for part in parts]
    rows = Rows(parts[0].step, {})
    for name in sorted({name for part in parts for name in part.columns}):
        pieces = [
            part.columns.pop(name) if name in part else np.full(length, np.nan, np.float32)
            for part, length in zip(parts, lengths, strict=True)
        ]
        rows.columns[name] = np.concatenate(pieces)
    if not _is_sorted(rows.sort_keys):
        rows.select(np.lexsort(rows.sort_keys[::-1]))
    return rows


def _is_sorted(keys: list[Array]) -> bool:
    tied = np.ones(max(len(keys[0]) - 1, 0), bool)
    for key in keys:
        if (tied & (key[1:] < key[:-1])).any():
            return False
        tied &= key[1:] == key[:-1]
    return True


def merge_duplicates(rows: Rows, journal: Journal) -> None:
    """Leave one row for each time. Files that give different variables for it simply complete each other."""
    starts = run_starts(*rows.sort_keys)
    if starts.all():
        return
    shared = ~starts | np.r_[~starts[1:], False]
    repeats = rows.take(shared)
    times = Groups(*repeats.sort_keys)
    merged = repeats.take(times.first)
    for variable in rows.variables:
        low, high = times.min(repeats[variable]), times.max(repeats[variable])
        merged[variable][:] = times.mean(repeats[variable])
        conflict = high - low > (_SAME_VALUE.get(variable) or _SAME_BY_UNIT[variable.rsplit("_", 1)[1]])
        journal.record(_REPEATED, merged, variable, (times.count(repeats[variable]) > 1) & ~conflict)
        journal.set_aside(_CONFLICTING, merged, variable, conflict, low=low, high=high)
        rows[variable][shared & starts] = merged[variable]
    if "interval_s" in rows:
        rows["interval_s"][shared & starts] = times.min(repeats["interval_s"])
    rows.select(starts)
