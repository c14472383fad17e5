"""Readings to tables: one for each file, time step and origin of radiation."""

from collections import defaultdict
from dataclasses import replace

import numpy as np
import pandas as pd

from stations.harmonise.clock import utc_middles, with_true_step
from stations.harmonise.conversion import Spans, converted, inferred, unit_of, without_gap_codes
from stations.harmonise.gazetteer import Gazetteer
from stations.harmonise.temperature import check_temperature_units
from stations.parsing.units import UNITS, Unit
from stations.reading import Reading, Station, keep_rows
from stations.records import SITE_COLUMNS, TIME_COLUMNS, Table
from sunzone_base.arrays import Array
from sunzone_base.messages import Notice, notice

_HUMIDITIES = {"rh": "rh_pct", "rh_max": "rh_max", "rh_min": "rh_min"} | {
    name: name for name in ("vapour_pressure", "dew_point")
}
_OF_MEANS = _HUMIDITIES | {
    "ghi": "ghi_kwh_m2_day",
    "sunshine": "sunshine_h_day",
    "tmax": "tmax_c",
    "tmin": "tmin_c",
    "temp_air": "tmean_c",
    "cloud": "cloud_pct",
}
_OF_SERIES = _HUMIDITIES | {
    "ghi": "ghi_w_m2",
    "dni": "dni_w_m2",
    "dhi": "dhi_w_m2",
    "sunshine": "sunshine_fraction",
    "temp_air": "temp_air_c",
}


def table_of(reading: Reading, gazetteer: Gazetteer) -> Table:
    """The reading is used up on the way, to spare memory."""
    has_value = np.zeros(len(reading.station_of_row), bool)
    for quantity in reading.quantities:
        has_value |= ~np.isnan(quantity.values)
    wanted = np.bincount(reading.station_of_row, has_value, len(reading.stations)) > 0
    stations, notices = gazetteer.locate(reading, np.flatnonzero(wanted).tolist())
    is_used = wanted & np.array([station.has_position for station in stations])
    keep_rows(reading, is_used[reading.station_of_row])
    if (reading.station_of_row[1:] < reading.station_of_row[:-1]).any():
        keep_rows(reading, np.argsort(reading.station_of_row, kind="stable"))
    assert reading.times
    times, interval_s = with_true_step(reading, reading.times)
    latitude_deg, longitude_deg = np.array([station[2:4] for station in stations]).T
    moment = times.moment if interval_s is None else utc_middles(reading, times, interval_s, longitude_deg)
    spans = Spans(times.step, moment, interval_s, latitude_deg, reading.station_of_row)
    values = _values(reading, spans, notices)
    rows = pd.DataFrame(_site_columns(stations, reading.station_of_row) | _time_columns(spans) | values, copy=False)
    if times.step == "year" and (moment != moment[0]).any():
        rows = rows.groupby(SITE_COLUMNS, dropna=False, observed=True, as_index=False).mean()
    source = reading.source
    if source.timezone and times.offset_min is not None and reading.path == source.path:
        notices.append(
            notice(
                "timezone_unused",
                "{file}: `timezone` is not used for stamps that state their own offset. Remove offsets that are wrong.",
                file=reading.path.name,
            )
        )
    origin = source.radiation or reading.radiation_origin
    told, unused = (*reading.notices, *notices), tuple(dict.fromkeys(reading.unused))
    return Table(reading.path, reading.format, times.step, rows, origin, source.clear, told, unused)


def _values(reading: Reading, spans: Spans, notices: list[Notice]) -> dict[str, Array]:
    names = _OF_SERIES if spans.step == "subdaily" else _OF_MEANS
    quantities = sorted((q for q in reading.quantities if q.variable in names), key=lambda q: q.variable != "ghi")
    if not quantities:
        notices.append(
            notice(
                "not_read",
                "{file}: {heading!r} is not used at this time step, and the table has nothing else.",
                file=reading.path.name,
                heading=reading.quantities[0].heading,
            )
        )
    reading.unused += [quantity.heading for quantity in reading.quantities if quantity.variable not in names]
    reading.quantities = quantities
    check_temperature_units(reading)
    values, ghi_unit = {}, None
    while quantities:
        quantity = quantities.pop(0)
        if quantity.variable in ("dni", "dhi") and quantity.unit is None:
            quantity.unit = ghi_unit
        unit, is_inferred = unit_of(quantity, spans, reading.source, reading.place)
        notices += [inferred(quantity, unit, reading.path.name)] * is_inferred
        ghi_unit = unit if quantity.variable == "ghi" else ghi_unit
        raw = _without_traces(without_gap_codes(quantity.values, unit, quantity.variable, spans), unit)
        values[names[quantity.variable]] = converted(raw, unit, quantity.variable, spans)
    return values


def _without_traces(values: Array, unit: Unit) -> Array:
    """Among tenths of an hour, -1 is a trace of sunshine: as a gap it would drop the dullest days."""
    is_tenths = unit.kind == "duration" and unit.factor == 0.1 * UNITS["h"].factor
    return np.where(values == -1, 0, values) if is_tenths else values


def _site_columns(stations: list[Station], station_of_row: Array) -> dict[str, object]:
    codes, names = pd.factorize(np.array([station.name for station in stations], object))
    columns: dict[str, object] = {"station": pd.Categorical.from_codes(codes.astype(np.int32)[station_of_row], names)}
    for name in SITE_COLUMNS[1:]:
        columns[name] = np.array([getattr(station, name) for station in stations], float)[station_of_row]
    return columns


def _time_columns(spans: Spans) -> dict[str, object]:
    if spans.step == "subdaily":
        return {"time": pd.DatetimeIndex(spans.moment, copy=False).tz_localize("UTC"), "interval_s": spans.interval_s}
    if spans.step == "daily":
        return {"date": spans.moment}
    keys = {"year": spans.moment.astype("datetime64[Y]").astype(int) + 1970, "month": spans.month + 1}
    return {name: keys[name] for name in TIME_COLUMNS[spans.step]}


def joined_by_file(tables: list[Table]) -> list[Table]:
    """Sheets of one variable each complete each other's rows; true repeats stay, for the checks to find."""
    alike: dict[tuple, list[Table]] = defaultdict(list)
    for table in tables:
        alike[table.path, table.format, table.step, table.radiation_origin, table.declared_clear].append(table)
    return [parts[0] if len(parts) == 1 else _joined(parts) for parts in alike.values()]


def _joined(parts: list[Table]) -> Table:
    keys = [*SITE_COLUMNS, *TIME_COLUMNS[parts[0].step]]
    by_columns: dict[tuple, list[pd.DataFrame]] = defaultdict(list)
    for part in parts:
        by_columns[tuple(part.rows)].append(part.rows.astype({"station": object}))
    frames = [pd.concat(frames, ignore_index=True) for frames in by_columns.values()]
    value_names = [name for frame in frames for name in frame if name not in (*keys, "interval_s")]
    if len(frames) > 1 and len(set(value_names)) == len(value_names):
        numbered = [frame.assign(repeat=frame.groupby(keys, dropna=False).cumcount()) for frame in frames]
        merged = pd.concat(numbered).groupby([*keys, "repeat"], dropna=False, as_index=False).first()
        frames = [merged.drop(columns="repeat")]
    notices = tuple(told for part in parts for told in part.notices)
    unused = tuple(dict.fromkeys(heading for part in parts for heading in part.unused))
    return replace(parts[0], rows=pd.concat(frames, ignore_index=True), notices=notices, unused=unused)
