"""Relative humidity for the tables that state it in another form."""

from dataclasses import replace

import numpy as np
import pandas as pd

from stations.humidity import rh_from_dew_point, rh_from_vapour_pressure
from stations.quality.identity import name_key
from stations.records import TIME_COLUMNS, Table
from sunzone_base.arrays import Array
from sunzone_base.messages import notice

_OTHER_FORMS = ["rh_max", "rh_min", "vapour_pressure", "dew_point"]


def with_relative_humidity(tables: list[Table]) -> list[Table]:
    """The temperature, or the other extreme, may come from another table of the same station and time step."""
    if not any(name in table.rows for table in tables for name in _OTHER_FORMS):
        return tables
    subjects = [{(table.step, name_key(name)) for name in table.rows["station"].unique()} for table in tables]
    return [
        _completed(table, [other for other, its in zip(tables, subjects, strict=True) if not own.isdisjoint(its)])
        for table, own in zip(tables, subjects, strict=True)
    ]


def _completed(table: Table, others: list[Table]) -> Table:
    """The first that a row allows of: the mean, that of the extremes, vapour pressure, dew point."""
    forms = [name for name in _OTHER_FORMS if name in table.rows]
    if not forms:
        return table

    def column(name: str) -> Array:
        return _column(name, table, others)

    rh_pct = _column("rh_pct", table, [])
    wanted = np.isnan(column("rh_pct"))
    if wanted.any():
        ways = [(column("rh_max") + column("rh_min")) / 2] if "rh_max" in forms else []
        if {"vapour_pressure", "dew_point"} & set(forms):
            mean_c = column("temp_air_c" if table.step == "subdaily" else "tmean_c")
            mean_c = np.clip(np.where(np.isnan(mean_c), (column("tmax_c") + column("tmin_c")) / 2, mean_c), -90, 60)
            ways.append(rh_from_vapour_pressure(_column("vapour_pressure", table, []), mean_c))
            ways.append(rh_from_dew_point(np.clip(_column("dew_point", table, []), -90, 60), mean_c))
        for way in ways:
            rh_pct = np.where(wanted & np.isnan(rh_pct), way, rh_pct)
    notices = table.notices
    is_partner = forms == ["rh_min"] and not np.isnan(column("rh_max")).all()
    if wanted.all() and np.isnan(rh_pct).all() and not is_partner and table.rows[forms].notna().any(axis=None):
        notices += (
            notice(
                "humidity_form",
                "{file}: {form} gives no mean humidity without the temperature, or the other extreme, at the same "
                "times.",
                file=table.path.name,
                form=forms[0],
            ),
        )
    return replace(table, rows=table.rows.drop(columns=forms).assign(rh_pct=rh_pct), notices=notices)


def _column(name: str, table: Table, others: list[Table]) -> Array:
    if name in table.rows:
        return table.rows[name].to_numpy()
    values = np.full(len(table.rows), np.nan)
    for other in others:
        if name in other.rows:
            theirs = pd.Series(other.rows[name].to_numpy(), _keys(other)).dropna()
            values = np.where(np.isnan(values), theirs[~theirs.index.duplicated()].reindex(_keys(table)), values)
    return values


def _keys(table: Table) -> pd.MultiIndex:
    codes, names = pd.factorize(table.rows["station"])
    stations = np.array([name_key(name) for name in names], object)[codes]
    return pd.MultiIndex.from_arrays([stations, *(table.rows[name] for name in TIME_COLUMNS[table.step])])
