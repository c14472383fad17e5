"""Which rows of a table are data: merged cells are filled down, and totals and footnotes left out."""

import re

import numpy as np
import pandas as pd

from stations.advice import proposed
from stations.layout.blocks import STATION_KEYS
from stations.layout.columns import Column
from stations.layout.roles import TIME_KEYS
from stations.parsing.months import is_summary_station
from stations.parsing.numbers import UNREADABLE
from stations.parsing.timestamps import Form
from stations.source import Source
from stations.tabular import times
from stations.tabular.cells import Cells, decoded
from sunzone_base.arrays import Array
from sunzone_base.messages import Notice, listed, notice, phrase

_FILLED_DOWN = (*STATION_KEYS, "variable", "year", "month", "day", "day_of_year")
_CODE_OF_FORM = np.array([times.BLANK, times.UNREADABLE, times.SUMMARY, 0, 0, 0, 0], np.int8)


def has_values(cells: Cells) -> Array:
    found = np.zeros(len(cells), bool)
    for values in cells.numbers.values():
        found |= np.isfinite(values)
    return found


def fill_down(cells: Cells, keys: dict[str, Column]) -> None:
    """A merged cell has its text only in its first row. A rare gap is a slip, and stays one."""
    valued = has_values(cells)
    starts = np.zeros(len(cells), bool)
    for key in (*STATION_KEYS, "latitude", "y"):
        if key in keys and not starts.any():
            words = cells.words[keys[key].index]
            starts = ~decoded(words, "".__eq__, bool) if _is_merged(decoded(words, "".__eq__, bool), valued) else starts
    for key, column in keys.items():
        if key == "date" and cells.stamps is not None:
            if _is_merged(blank := cells.stamps["form"] == Form.BLANK, valued):
                cells.stamps = cells.stamps[_last(~blank)]
        elif key in STATION_KEYS or key not in (*_FILLED_DOWN, "hour", "minute", "origin"):
            _fill_station_cell(cells, column, starts)
        elif key in _FILLED_DOWN and _is_merged(blank := decoded(cells.words[column.index], "".__eq__, bool), valued):
            cells.words[column.index] = cells.words[column.index][_last(~blank)]


def _fill_station_cell(cells: Cells, column: Column, starts: Array) -> None:
    """Never from one station into the next."""
    if starts.any():
        words = cells.words[column.index]
        cells.words[column.index] = words[_last(starts | decoded(words, bool, bool))]


def _is_merged(blank: Array, valued: Array) -> bool:
    return bool(blank.any() and not blank.all() and (blank & valued).sum() > valued.sum() / 3)


def _last(is_filled: Array) -> Array:
    return np.maximum.accumulate(np.where(is_filled, np.arange(len(is_filled)), 0))


def data_rows(cells: Cells, keys: dict[str, Column], where: str) -> tuple[Cells, dict[str, Array], list[Notice]]:
    """The rows that have a time, with the numbers of their time keys."""
    numbers = {
        key: times.key_numbers(key, cells.words[keys[key].index]) for key in TIME_KEYS if key != "date" and key in keys
    }
    codes = numbers | ({} if cells.stamps is None else {"date": _CODE_OF_FORM[cells.stamps["form"]]})
    valued = has_values(cells)
    is_timed, is_summary = np.ones(len(cells), bool) if codes else valued, np.zeros(len(cells), bool)
    for code in codes.values():
        is_timed &= code >= 0
        is_summary |= code == times.SUMMARY
    for key in set(STATION_KEYS) & set(keys):
        is_summary |= decoded(cells.words[keys[key].index], is_summary_station, bool)
    is_data = is_timed & ~is_summary
    last = len(cells) - is_data[::-1].argmax() - 1 if is_data.any() else len(cells)
    notices = []
    for row in np.flatnonzero(valued & ~is_timed & ~is_summary):
        key = next(key for key, code in codes.items() if code[row] < 0)
        text = cells.text(row, keys[key])
        if row < last or text[:1].isdigit():
            cause = (
                phrase("{text!r} is not a {key}", text=text, key=key.replace("_", " "))
                if text
                else phrase("it has values but no {key}", key=key)
            )
            raise cells.error(
                row,
                phrase(
                    "{cause} (column {heading!r}). Correct it.",
                    cause=cause,
                    heading=keys[key].heading or keys[key].index + 1,
                ),
            )
        notices.append(
            notice(
                "footnote", "{where}: line {line} was taken for a footnote.", where=where, line=str(cells.lines[row])
            )
        )
    numbers = numbers if is_data.all() else {key: values[is_data] for key, values in numbers.items()}
    return cells.take(is_data), numbers, notices


def without_words(cells: Cells, column: Column, heading: str, source: Source, where: str) -> tuple[Array, list[Notice]]:
    """A column's numbers. A word in it means no value; a mistyped number is an error."""
    values = cells.numbers[column.index]
    rows = np.flatnonzero(values == UNREADABLE)
    words = pd.unique(np.array([cells.text(row, column) for row in rows[:2000]], object)).tolist()
    if slip := next((word for word in words if re.search(r"\d", word)), None):
        row = next(row for row in rows if cells.text(row, column) == slip)
        raise cells.error(
            row,
            phrase(
                "{slip!r} under {heading!r} is not a number. Correct it, or if it means no value, set {setting} for "
                "this file in the study file.",
                setting=proposed(source, "missing", [slip]),
                slip=slip,
                heading=heading,
            ),
        )
    if not len(rows):
        return values, []
    told = notice(
        "missing_word",
        "{where}: {words} was taken to mean no value.",
        where=where,
        words=listed([repr(word) for word in words if word] or ["inf"]),
    )
    return np.where(values == UNREADABLE, np.nan, values), [told]
