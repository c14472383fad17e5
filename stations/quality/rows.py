"""Rows of all stations at one time step, as plain arrays that checks change in place."""

from collections.abc import Iterable
from dataclasses import dataclass
from typing import get_args

import numpy as np

from stations.records import MEAN_VALUES, SERIES_VALUES, RadiationOrigin, Step
from sunzone_base.arrays import Array, ratio_or_nan

ORIGINS: tuple[RadiationOrigin, ...] = get_args(RadiationOrigin)
GHI, SUNSHINE, CLOUD = "ghi_kwh_m2_day", "sunshine_h_day", "cloud_pct"
SAMPLES = [*SERIES_VALUES, "sunshine_fraction"]
IRRADIANCES = ["ghi_w_m2", "dni_w_m2", "dhi_w_m2"]
TEMPERATURES = ["tmax_c", "tmin_c", "tmean_c", "temp_air_c"]


@dataclass
class Rows:
    """Columns of equal length: keys, and those of MEAN_VALUES or SAMPLES that the files have.

    site    the station's row in the table of sites
    origin  an index into ORIGINS
    when    0 for yearly means; 0-11 for normals; months or days since 1970, a sub-daily row having its solar day

    Sub-daily rows also have `second` (UTC, since 1970), `interval_s` and `declared_clear`.
    """

    step: Step
    columns: dict[str, Array]

    @classmethod
    def of_sites(cls, count: int) -> "Rows":
        """One row a station, for findings about a whole station."""
        return cls("year", {"site": np.arange(count), "when": np.zeros(count, int)})

    def __getitem__(self, name: str) -> Array:
        return self.columns[name]

    def __contains__(self, name: str) -> bool:
        return name in self.columns

    def __len__(self) -> int:
        return len(self["site"])

    def among(self, names: Iterable[str]) -> list[str]:
        return [name for name in names if name in self]

    @property
    def variables(self) -> list[str]:
        return self.among(SAMPLES if self.step == "subdaily" else MEAN_VALUES)

    @property
    def record_keys(self) -> list[Array]:
        """What tells one record from another: a station may have a satellite's beside its own."""
        return [self[name] for name in self.among(["site", "origin", "declared_clear"])]

    @property
    def sort_keys(self) -> list[Array]:
        return [*self.record_keys, self["second" if self.step == "subdaily" else "when"]]

    def take(self, index: Array | slice) -> "Rows":
        """Some rows; a slice shares its values with these."""
        return Rows(self.step, {name: column[index] for name, column in self.columns.items()})

    def select(self, index: Array) -> None:
        """`take` in place, a column at a time, so that millions of rows are never held twice."""
        for name in self.columns:
            self.columns[name] = self.columns[name][index]


def run_starts(*keys: Array) -> Array:
    """True at the first row, and wherever a key differs from that of the row before."""
    starts = np.zeros(len(keys[0]), bool)
    starts[:1] = True
    for key in keys:
        starts[1:] |= key[1:] != key[:-1]
    return starts


class Groups:
    """Runs of consecutive rows that have the same keys."""

    def __init__(self, *keys: Array) -> None:
        starts = run_starts(*keys)
        self.first = np.flatnonzero(starts)
        self.of_row = np.cumsum(starts) - 1

    def sum(self, values: Array) -> Array:
        """Sums that skip NaN."""
        return np.add.reduceat(np.where(np.isnan(values), 0, values), self.first, dtype=float)

    def count(self, values: Array) -> Array:
        return self.sum(~np.isnan(values))

    def mean(self, values: Array) -> Array:
        return ratio_or_nan(self.sum(values), self.count(values))

    def max(self, values: Array) -> Array:
        return np.fmax.reduceat(values, self.first)

    def min(self, values: Array) -> Array:
        return np.fmin.reduceat(values, self.first)


def month_of_day(day: Array) -> Array:
    """Months since 1970, of days since 1970."""
    return day.astype("datetime64[D]").astype("datetime64[M]").astype(np.int32)


def day_of_year(day: Array) -> Array:
    """1 to 366, of days since 1970."""
    date = day.astype("datetime64[D]")
    return (date - date.astype("datetime64[Y]")).astype(np.int16) + 1
