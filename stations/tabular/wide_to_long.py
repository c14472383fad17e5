"""From a table's cells to readings with one row for each station and time."""

import re
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import get_args

import numpy as np
import pandas as pd

from stations.files.limits import NothingToRead
from stations.layout.blocks import STATION_KEYS
from stations.layout.columns import Column, position_cells
from stations.layout.quantities import (
    RADIATIONS,
    Content,
    content_of,
    named_variables,
    refuse_english_insolation,
    without_rivals,
)
from stations.layout.roles import TIME_KEYS
from stations.layout.unused import missed_columns, missed_notices
from stations.parsing.numbers import is_number
from stations.parsing.text import fold, has_digit
from stations.parsing.timestamps import parse_stamps
from stations.parsing.vocabulary import meaning_of
from stations.reading import Quantity, Reading, Station, keep_rows
from stations.records import SERIES_VALUES, RadiationOrigin
from stations.tabular.cells import Cells, as_words, decoded
from stations.tabular.plan import Plan
from stations.tabular.positions import stations_of, with_position
from stations.tabular.rows import data_rows, fill_down, has_values, without_words
from stations.tabular.times import key_numbers, read_times
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice, listed, phrase

_LABEL = Column(-1, (), (), ())


def readings_of(plan: Plan, cells: Cells) -> list[Reading]:
    file, keys = plan.file, plan.reader.layout.keys
    if not plan.reader.values:
        is_listed = decoded(cells.words[(keys.get("latitude") or keys["y"]).index], has_digit, bool)
        stations, _ = stations_of(cells.take(is_listed), plan.reader, plan.captions)
        # A station that was moved is listed once for each place, the present one last.
        return [Reading(file.path, file.source, cells.place, stations[::-1])]
    fill_down(cells, keys)
    readings: list[Reading] = []
    read: dict[str, tuple[str, Column]] = {}
    used: set[int] = set()
    other_labels: list[str] = []
    words = " ".join([*plan.captions.titles, *(cell for row in plan.block.header for cell in row)])
    for labels, part in _by_label(cells, keys):
        found = {
            column: content_of(column, labels, plan.block, plan.captions, file.source) for column in plan.reader.values
        }
        contents = {column: content for column, content in found.items() if content}
        contents = without_rivals(contents, file.source, cells.place)
        refuse_english_insolation(list(contents.values()), words, file.source, cells.place)
        other_labels += labels[:1] if "variable" in keys and not contents else []
        for column, content in contents.items():
            used.add(column.index)
            read.setdefault(content.variable, (labels[0] if "variable" in keys else column.heading, column))
        for group in _groups(contents):
            readings += _read_group(plan, part, group)
    if other_labels and not read:
        raise NothingToRead(
            cells.place,
            "no row is known as radiation, sunshine, temperature or humidity (it has {labels}). Name any that is in "
            'the study file: columns = {{ ghi = "…" }}',
            labels=listed(other_labels, 40),
        )
    _share_origin(readings)
    if readings:
        _tell_unused(readings[0], plan, read, used, other_labels)
    return readings


def _share_origin(readings: list[Reading]) -> None:
    """Rows of other variables go with the table's radiation, as its columns do, so that they make one table."""
    lit = [each for each in readings if any(quantity.variable in RADIATIONS for quantity in each.quantities)]
    if len(origins := {each.radiation_origin for each in lit}) == 1:
        for reading in readings:
            (reading.radiation_origin,) = origins


def _tell_unused(
    reading: Reading, plan: Plan, read: dict[str, tuple[str, Column]], used: set[int], other_labels: list[str]
) -> None:
    """List the columns and the rows' labels that were not used, and warn of those that may be wanted."""
    layout = plan.reader.layout
    used = used | {column.index for column in (*plan.reader.word_columns, *layout.keys.values())}
    columns = [column for column in layout.columns if column.index not in used and (column.own or column.sample)]
    reading.unused = [*other_labels, *(column.heading or column.label or f"[{column.index + 1}]" for column in columns)]
    doubtful: dict[str, Column | None] = dict.fromkeys(label for label in other_labels if label)
    # Beside a column of labels or a run of months, no other column can be named as a variable.
    if not layout.across and "variable" not in layout.keys:
        # Only the first rows of a long file were sampled, and a sensor may have come later.
        numeric = (
            column
            for column in layout.others
            if column in columns
            and (any(map(is_number, column.sample[:50])) or (plan.file.has_many_lines and not column.sample))
        )
        doubtful |= {column.heading: column for column in numeric if column.own and not column.term}
    is_series = bool(reading.times and reading.times.step == "subdaily")
    missed = missed_columns(doubtful, read, plan.block, plan.captions.legend, is_series)
    is_chosen = plan.block.dialect.terms or named_variables(plan.file.source)
    headings = {variable: heading for variable, (heading, _) in read.items()}
    reading.notices += missed_notices(
        missed, [] if is_chosen else list(doubtful), headings, plan.file.source, plan.where
    )


def _by_label(cells: Cells, keys: dict[str, Column]) -> Iterator[tuple[tuple[str, ...], Cells]]:
    """The rows of each variable, where a column says which one a row holds."""
    columns = [cells.words[keys[key].index] for key in ("variable", "unit") if key in keys]
    if "variable" not in keys and (not columns or len(cells.numbers) > 1):
        yield (), cells
        return
    frame = pd.DataFrame(dict(enumerate(columns)))
    for labels, rows in frame.groupby(list(frame), observed=True, sort=False).indices.items():
        yield (labels if isinstance(labels, tuple) else (labels,)), cells.take(rows)


def _groups(contents: dict[Column, Content]) -> list[dict[Column, Content]]:
    """Columns that are read together: a wide table's by variable, a long one's by the origin of their radiation."""
    groups: dict[object, dict[Column, Content]] = defaultdict(dict)
    first_origin = next((content.origin for content in contents.values() if content.origin), None)
    for column, content in contents.items():
        key = (content.variable, content.unit, content.origin) if column.label else content.origin or first_origin
        groups[key][column] = content
    return list(groups.values())


def _read_group(plan: Plan, cells: Cells, group: dict[Column, Content]) -> list[Reading]:
    layout, source = plan.reader.layout, plan.file.source
    keys = dict(layout.keys)
    cells = replace(cells, numbers={column.index: cells.numbers[column.index] for column in group})
    cells, numbers, notices = data_rows(cells, keys, plan.where)
    quantities = _quantities(cells, group, plan, notices)
    if not has_values(cells).any():
        return []
    if layout.across == "station":
        stations = [_station_over(column, plan) for column in group]
        station_of_row = np.repeat(np.arange(len(group), dtype=np.int32), len(cells))
    else:
        stations, station_of_row = stations_of(cells, plan.reader, plan.captions)
        _require_names(cells, stations, station_of_row, keys)
    if layout.across:
        station_of_row = station_of_row if layout.across == "station" else np.tile(station_of_row, len(group))
        quantities = [replace(quantities[0], values=np.concatenate([quantity.values for quantity in quantities]))]
        cells, numbers = _stacked(cells, numbers, keys, list(group), layout.across)
    times, exists = read_times(cells, keys, numbers, plan.captions, source)
    if any(re.sub(r"\W", "_", fold(cell)) in SERIES_VALUES for column in group for cell in column.own):
        times.stamps = times.stamps or "centre"
    if not layout.has(*TIME_KEYS):
        _require_one_row_each(cells, stations, station_of_row)
    # A wide table has a 31st of every month.
    if (
        layout.across not in ("day", "year", "month")
        and not exists.all()
        and (wrong := ~exists & has_values(cells)).any()
    ):
        raise cells.error(
            wrong.argmax(), phrase("there is no such date. Correct it, or check date_order in the study file.")
        )
    origin = next((content.origin for content in group.values() if content.origin), None) or "measured"
    reading = Reading(
        plan.file.path,
        source,
        cells.place,
        stations,
        station_of_row,
        times,
        quantities,
        plan.block.dialect.name,
        notices=notices,
    )
    return [
        keep_rows(replace(reading, radiation_origin=kind), rows & exists)
        for kind, rows in _origins(cells, keys, origin)
    ]


def _quantities(cells: Cells, group: dict[Column, Content], plan: Plan, notices: list[Notice]) -> list[Quantity]:
    quantities = []
    for column, content in group.items():
        values, told = without_words(cells, column, content.heading, plan.file.source, plan.where)
        quantities.append(Quantity(content.variable, values, content.unit, content.heading, content.whole_unit))
        notices += told
    return quantities


def _station_over(column: Column, plan: Plan) -> Station:
    return with_position(
        Station(column.label), position_cells(plan.block, column), f"{plan.reader.place}, {column.label}"
    )


def _stacked(
    cells: Cells, numbers: dict[str, Array], keys: dict[str, Column], columns: list[Column], across: str
) -> tuple[Cells, dict[str, Array]]:
    """A wide table's rows, once for each of its columns."""
    rows = np.tile(np.arange(len(cells)), len(columns))
    stacked = replace(cells, numbers={}).take(rows)
    stacked.numbers = {_LABEL.index: np.concatenate([cells.numbers[column.index] for column in columns])}
    numbers = {key: values[rows] for key, values in numbers.items()}
    labels = np.array([column.label for column in columns], object)
    if across == "date":
        stacked.stamps = parse_stamps(labels).repeat(len(cells))
    elif across != "station":
        keys[across], stacked.words[_LABEL.index] = _LABEL, as_words(labels.repeat(len(cells)))
        numbers[across] = key_numbers(across, stacked.words[_LABEL.index])
    return stacked, numbers


def _require_names(cells: Cells, stations: list[Station], station_of_row: Array, keys: dict[str, Column]) -> None:
    is_lost = np.array([not station.name and not station.has_position for station in stations])
    if len(stations) > 1 and is_lost.any() and (lost := is_lost[station_of_row] & has_values(cells)).any():
        heading = next(
            (phrase(" under {heading!r}", heading=keys[key].heading) for key in STATION_KEYS if key in keys), ""
        )
        raise cells.error(lost.argmax(), phrase("it has values but no station{heading}. Fill it in.", heading=heading))


def _require_one_row_each(cells: Cells, stations: list[Station], station_of_row: Array) -> None:
    counts = np.bincount(station_of_row)
    if counts.max() > 2:
        raise InputError(
            "{place}: {name} has {counts} rows, but no column is known as their month or date. Name it in the study "
            'file: columns = {{ month = "…" }} or {{ date = "…" }}',
            place=cells.place,
            name=stations[counts.argmax()].name or phrase("one station"),
            counts=counts.max(),
        )


def _origins(cells: Cells, keys: dict[str, Column], usual: RadiationOrigin) -> list[tuple[RadiationOrigin, Array]]:
    """The rows of each origin, where a column states it."""
    if "origin" not in keys:
        return [(usual, np.ones(len(cells), bool))]
    words = cells.words[keys["origin"].index]
    origins = decoded(words, lambda text: meaning_of(text).origin or usual, object)
    return [(origin, origins == origin) for origin in get_args(RadiationOrigin) if (origins == origin).any()]
