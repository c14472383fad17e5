"""Area-weighted sums over labelled cells, small enough to keep for every tile and to add up afterwards.

A tally holds several sparse tables, each as NAME_keys (k,) and NAME_sums (k, columns):

    land          key: label                  cells, km², eligible km², eligible km² × PV output
    LAYER_months  key: label                  km² × value, for each month
    LAYER_bins    key: label × BINS + bin     km², km² × yearly value
    removed       key: 0                      km², and the km² that each rule of eligibility takes
    supply        see `supply`
    candidates    see `candidates`
"""

from collections.abc import Iterable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from sunzone_base.arrays import Array, yearly_mean

Tally = dict[str, Array]

SUMMARISED = ("ghi", "dni", "pvout")
BY_MONTH = ("ghi", "pvout")
BINS = 4096
BIN_WIDTH_KWH = 0.005
_ROWS_BETWEEN_MERGES = 300_000


@dataclass(frozen=True)
class Cells:
    """Flat arrays over cells; layers are (12, n). Cells labelled 0 are left out, whatever their values."""

    labels: Array
    area_km2: Array
    eligible_km2: Array
    layers: dict[str, Array]

    @cached_property
    def yearly(self) -> dict[str, Array]:
        return {name: yearly_mean(layer) for name, layer in self.layers.items()}

    def picked(self, at: Array, labels: Array) -> "Cells":
        layers = {name: layer[:, at] for name, layer in self.layers.items()}
        return Cells(labels, self.area_km2[at], self.eligible_km2[at], layers)


class _Runs:
    """Neighbouring cells mostly share a label, and summing them run by run is several times faster than one by one."""

    def __init__(self, labels: Array) -> None:
        self.starts = np.flatnonzero(np.concatenate([[True], labels[1:] != labels[:-1]]))
        self.lengths = np.diff(self.starts, append=len(labels))
        self.labels, self.label_at = np.unique(labels[self.starts].astype(np.int64), return_inverse=True)

    def totals(self, values: Array) -> Array:
        return np.bincount(self.label_at, np.add.reduceat(values, self.starts, dtype=np.float64))


def count(cells: Cells) -> Tally:
    if not cells.labels.any():
        return {}
    runs, yearly, eligible_km2 = _Runs(cells.labels), cells.yearly, cells.eligible_km2
    by_label = {
        "land": [
            np.bincount(runs.label_at, runs.lengths),
            runs.totals(cells.area_km2),
            runs.totals(eligible_km2),
            runs.totals(eligible_km2 * yearly["pvout"]) if "pvout" in yearly else np.zeros(len(runs.labels)),
        ]
    }
    for name in cells.layers.keys() & BY_MONTH:
        by_label[f"{name}_months"] = [runs.totals(month * cells.area_km2) for month in cells.layers[name]]
    tally, counted = {}, runs.labels != 0
    for name, columns in by_label.items():
        tally[f"{name}_keys"], tally[f"{name}_sums"] = runs.labels[counted], np.column_stack(columns)[counted]
    for name, values in yearly.items():
        tally[f"{name}_bins_keys"], tally[f"{name}_bins_sums"] = _histograms(cells, runs, values)
    return tally


def _histograms(cells: Cells, runs: _Runs, values: Array) -> tuple[Array, Array]:
    inside = cells.labels != 0
    values, area_km2 = values[inside], cells.area_km2[inside].astype(np.float64)
    counted = runs.labels[runs.label_at] != 0
    slots = np.repeat(runs.label_at[counted] * BINS, runs.lengths[counted])
    slots += np.clip(values / BIN_WIDTH_KWH, 0, BINS - 1).astype(np.int32)
    if len(runs.labels) * BINS <= max(4 * len(slots), 1 << 16):
        areas = np.bincount(slots, area_km2)
        filled = np.flatnonzero(areas)
        sums = np.column_stack([areas[filled], np.bincount(slots, area_km2 * values)[filled]])
    else:
        filled, sums = summed(slots, np.column_stack([area_km2, area_km2 * values]))
    return runs.labels[filled // BINS] * BINS + filled % BINS, sums


def summed(keys: Array, rows: Array) -> tuple[Array, Array]:
    """The distinct keys in rising order, and the sum of the rows of each."""
    distinct, at = np.unique(keys, return_inverse=True)
    return distinct, np.column_stack([np.bincount(at, column, len(distinct)) for column in rows.T])


def joined(tallies: list[Tally]) -> Tally:
    """The tallies end to end; a key may then occur more than once."""
    tallies = [tally for tally in tallies if tally]
    return {name: np.concatenate([tally[name] for tally in tallies]) for name in (tallies[0] if tallies else ())}


def total(tallies: Iterable[Tally]) -> Tally:
    """The sum of any number of tallies, of which only a few are in memory at a time."""
    waiting: list[Tally] = []
    rows = 0
    for tally in tallies:
        waiting.append(tally)
        rows += sum(map(len, tally.values()))
        if rows > _ROWS_BETWEEN_MERGES:
            waiting, rows = [_merged(waiting)], 0
    return _merged(waiting)


def _merged(tallies: list[Tally]) -> Tally:
    tally = joined(tallies)
    for name in [key.removesuffix("_keys") for key in tally if key.endswith("_keys")]:
        tally[f"{name}_keys"], tally[f"{name}_sums"] = summed(tally[f"{name}_keys"], tally[f"{name}_sums"])
    return tally
