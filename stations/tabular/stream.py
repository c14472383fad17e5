"""The body of a long text file, read by pandas a few megabytes at a time."""

import io
from collections.abc import Iterator
from itertools import islice
from typing import IO

import numpy as np
import pandas as pd
from pandas.api.types import union_categoricals

from stations.files import limits
from stations.files.sheets import InputFile, reading
from stations.files.skipped import cut_short
from stations.layout.blocks import Block
from stations.parsing.months import month_number
from stations.parsing.numbers import UNREADABLE
from stations.parsing.text import BLANKS, without_cut_line
from stations.parsing.timestamps import PACKED_TEXT, Form
from stations.tabular.cells import CellReader, Cells, decoded, header_width
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice, phrase

# Small enough for the processor's cache.
_CHUNK_CHARACTERS = 3 * limits.MEGABYTE
_HUGE_BYTES = 100 * limits.MEGABYTE
_COMMON_GAPS = ["", "NA", "NaN", "nan", "NAN", "null", "-"]


class NotOneTable(Exception):
    """Further down, the file has titles, other headings or ragged rows, and must be read line by line."""


def streamed_cells(file: InputFile, block: Block, reader: CellReader) -> tuple[Cells, list[Notice]]:
    notices: list[Notice] = []
    parts, line, has_ended = [], block.body_line - file.added_lines, False
    with reading(file.path), file.open_text() as stream:
        for _ in islice(stream, block.body_line - 1):
            pass
        for chunk in _chunks(stream, file):
            text = without_cut_line(chunk, file.separator)
            notices += [cut_short(file.path)] * (len(text) < len(chunk))
            try:
                columns = _parse(text, file.separator, header_width(block), reader)
                count = len(next(iter(columns.values())))
                cells = reader.read(np.arange(line, line + count, dtype=np.int32), columns)
                cells, has_ended = _without_notes(cells, reader, has_ended)
            except NotOneTable:
                if file.size_bytes < _HUGE_BYTES:
                    raise
                last = line + text.count("\n")
                raise InputError(
                    "{path}: between lines {line:,} and {last:,} is a title, another header or a row with too many "
                    "cells. So long a file must be one plain table: correct it, or split it.",
                    path=file.path,
                    line=line,
                    last=last,
                ) from None
            if file.size_bytes > _HUGE_BYTES:
                # Seven digits are more than any sensor gives, and halve the memory.
                cells.numbers = {index: values.astype(np.float32) for index, values in cells.numbers.items()}
            parts.append(cells)
            line += count
            if line > limits.MAX_ROWS:
                raise limits.too_large(
                    file.path, phrase("it has more than the limit of {most_rows:,} rows", most_rows=limits.MAX_ROWS)
                )
    return _joined(parts), notices


def _chunks(stream: IO[str], file: InputFile) -> Iterator[str]:
    while text := stream.read(_CHUNK_CHARACTERS):
        rest = stream.readline(limits.MAX_LINE_BYTES)
        if len(rest) == limits.MAX_LINE_BYTES:
            raise limits.too_large(
                file.path,
                phrase(
                    "a line is longer than the limit of {most_line_bytes:,} bytes",
                    most_line_bytes=limits.MAX_LINE_BYTES,
                ),
            )
        # A logger that loses power leaves zero bytes.
        yield (text.replace("\0", "") if "\0" in text else text) + rest.replace("\0", "")


def _parse(text: str, separator: str, width: int, reader: CellReader) -> dict[int, Array]:
    """One column more than the header has is read, to catch rows that are too long."""
    texts = [width, *(column.index for column in (*reader.word_columns, *reader.layout.keys.values()))]
    values = [column.index for column in reader.values]
    # Millions of distinct stamps are far quicker to read as bytes than as Python strings.
    dates = {str(column.index): PACKED_TEXT for key, column in reader.layout.keys.items() if key == "date"}
    wanted = sorted({*texts, *values, *([width - 1] if separator == BLANKS else [])})
    if wanted[-1] > width:
        raise NotOneTable
    heading = separator.join(map(str, range(width + 1)))
    try:
        frame = pd.read_csv(
            io.BytesIO(f"{heading}\n{text}".encode(errors="replace")),
            sep=r"\s+" if separator == BLANKS else separator,
            usecols=wanted,
            index_col=False,
            dtype={str(index): object for index in texts} | (dates if separator != BLANKS else {}),
            decimal="," if reader.marks == {","} and separator != "," else ".",
            keep_default_na=False,
            na_values={str(index): _COMMON_GAPS for index in values},
            skip_blank_lines=False,
            skipinitialspace=True,
            low_memory=False,
        )
    except ValueError as error:
        raise NotOneTable from error
    is_short = separator == BLANKS and (_is_empty(frame[str(width - 1)]) & ~_is_empty(frame.iloc[:, 0])).any()
    lost_lines = '"' in text and len(frame) < text.count("\n")
    if is_short or lost_lines or frame[str(width)].to_numpy().any():
        raise NotOneTable
    return {index: frame[str(index)].to_numpy() if index in texts else _values(frame[str(index)]) for index in wanted}


def _is_empty(column: pd.Series) -> pd.Series:
    return column.isna() | (column == "")


def _values(column: pd.Series) -> Array:
    """Numbers if pandas could read them all, or else texts."""
    return column.to_numpy() if column.dtype.kind in "fiu" else column.fillna("").astype(str).to_numpy(object)


def _without_notes(cells: Cells, reader: CellReader, has_ended: bool) -> tuple[Cells, bool]:
    """Drop the headings that joined files repeat. Any other row of words must come after the last row of data."""
    has_value = np.zeros(len(cells), bool)
    is_text = np.zeros(len(cells), bool) if cells.stamps is None else cells.stamps["form"] == Form.UNREADABLE
    for values in cells.numbers.values():
        has_value |= np.isfinite(values)
        is_text |= values == UNREADABLE
    for key in {"year", "month"} & set(reader.layout.keys):
        is_text |= decoded(cells.words[reader.layout.keys[key].index], bool, bool)
    is_note = is_text & ~has_value & ~_has_time(cells, reader)
    is_heading = np.zeros(len(cells), bool)
    if reader.layout.has("station", "name", "code"):
        for row in np.flatnonzero(is_note):
            is_heading[row] = all(cells.text(row, column) in column.own for column in reader.values)
    notes = np.flatnonzero(is_note & ~is_heading)
    if has_value[0 if has_ended else notes[0] if len(notes) else len(cells) :].any():
        raise NotOneTable
    return cells.take(~is_note), has_ended or bool(len(notes))


def _has_time(cells: Cells, reader: CellReader) -> Array:
    if cells.stamps is not None:
        return cells.stamps["form"] >= Form.CERTAIN
    if year := reader.layout.keys.get("year"):
        return decoded(cells.words[year.index], str.isdigit, bool)
    if month := reader.layout.keys.get("month"):
        return decoded(cells.words[month.index], month_number, bool)
    return np.zeros(len(cells), bool)


def _joined(parts: list[Cells]) -> Cells:
    """The parts are emptied on the way, to spare memory."""
    first = parts[0]
    whole = Cells(first.place, np.concatenate([part.lines for part in parts]))
    whole.words = {index: union_categoricals([part.words.pop(index) for part in parts]) for index in list(first.words)}
    whole.numbers = {
        index: np.concatenate([part.numbers.pop(index) for part in parts]) for index in list(first.numbers)
    }
    whole.slips = {cell: text for part in parts for cell, text in part.slips.items()}
    if first.stamps is not None:
        whole.stamps = np.concatenate([part.stamps for part in parts if part.stamps is not None])
    return whole
