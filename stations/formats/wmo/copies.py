"""A country's WMO folder often holds each station twice: as CSV, and in the workbook that the CSV was made from.

The two may differ in name, in position and in rounding, and WMO numbers are not unique, so copies are known by their
values. Left in, a copy would count twice in the map, and vouch for its twin when that is held out.
"""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np
import pandas as pd
from scipy.spatial import KDTree

from gis.geometry.sphere import xyz_km
from stations.formats.wmo.sheet import FORMAT
from stations.quality.identity import SAME_STATION_KM, name_key
from stations.records import SITE_COLUMNS, Table
from sunzone_base.arrays import Array
from sunzone_base.messages import Notice, listed, notice

# What rounding to one decimal may change.
_ROUNDING = {"tmax_c": 0.06, "tmin_c": 0.06, "tmean_c": 0.06, "sunshine_h_day": 0.06, "ghi_kwh_m2_day": 0.02}
_FEWEST_MONTHS = 6


@dataclass(frozen=True)
class _Sheet:
    table: int
    rows: pd.DataFrame
    values: Array  # (variable, month), in units of _ROUNDING

    @property
    def name(self) -> str:
        return str(self.rows["station"].iloc[0])

    def same_values(self, other: "_Sheet") -> bool:
        return not (np.abs(self.values - other.values) > 1).any()

    def same_name_or_place(self, other: "_Sheet") -> bool:
        short, long = sorted((name_key(self.name), name_key(other.name)), key=len)
        both = pd.concat([self.rows[:1], other.rows[:1]])
        here, there = xyz_km(both["longitude"].to_numpy(), both["latitude"].to_numpy())
        same_name = short == long or (long.startswith(short) and not short[-1].isdigit())
        return same_name or bool(np.linalg.norm(here - there) <= SAME_STATION_KM)


def without_copies(tables: list[Table]) -> tuple[list[Table], list[Notice]]:
    """A copy takes the name and position of the sheet that was read first, and adds only what that one lacks."""
    sheets = list(_sheets(tables))
    original: dict[int, int] = {}
    twins = []
    for first, second in _alike(sheets):
        if sheets[first].same_name_or_place(sheets[second]):
            original.setdefault(second, original.get(first, first))
        elif first not in original:
            twins.append(f"{sheets[first].name} = {sheets[second].name}")
    rows = [
        _completing(sheet.rows, sheets[original[i]].rows) if i in original else sheet.rows
        for i, sheet in enumerate(sheets)
    ]
    tables = list(tables)
    for number in {sheets[copy].table for copy in original}:
        own = [frame for frame, sheet in zip(rows, sheets, strict=True) if sheet.table == number]
        tables[number] = replace(tables[number], rows=pd.concat(own, ignore_index=True))
    return tables, _notices(len(set(original.values())), list(dict.fromkeys(twins)))


def _sheets(tables: list[Table]) -> Iterator[_Sheet]:
    for number, table in enumerate(tables):
        if table.format == FORMAT:
            values = table.rows.reindex(columns=list(_ROUNDING)).to_numpy(float) / list(_ROUNDING.values())
            for start in range(0, len(values), 12):
                yield _Sheet(number, table.rows[start : start + 12], values[start : start + 12].T)


def _alike(sheets: list[_Sheet]) -> list[tuple[int, int]]:
    """Pairs that agree in every value that both have, among them a whole variable that changes with the season."""
    pairs = set()
    for values in np.array([sheet.values for sheet in sheets]).reshape(-1, len(_ROUNDING), 12).swapaxes(0, 1):
        telling = np.flatnonzero([len(np.unique(year[~np.isnan(year)])) >= _FEWEST_MONTHS for year in values])
        close = KDTree(np.nan_to_num(values[telling], nan=-1e6)).query_pairs(1, p=np.inf)
        pairs |= {(int(telling[first]), int(telling[second])) for first, second in close}
    return sorted((first, second) for first, second in pairs if sheets[first].same_values(sheets[second]))


def _completing(copy: pd.DataFrame, original: pd.DataFrame) -> pd.DataFrame:
    known = original.reindex(columns=copy.columns.drop([*SITE_COLUMNS, "month"])).notna()
    gaps = {name: copy[name].mask(known[name].to_numpy()) for name in known}
    return copy.assign(**gaps, **original[SITE_COLUMNS].iloc[0].to_dict())


def _notices(copied: int, twins: list[str]) -> list[Notice]:
    copies = notice(
        "wmo_copies",
        "{count:,} {count:station is|stations are} in several WMO sheets with the same values, and counted once.",
        count=copied,
    )
    pasted = notice(
        "wmo_twins",
        "Distant stations have the very same values, as if one sheet had been pasted into another: {twins}. "
        "Both are kept; list the wrong one under `drop` in [quality].",
        twins=listed(twins),
    )
    return [copies] * (copied > 0) + [pasted] * bool(twins)
