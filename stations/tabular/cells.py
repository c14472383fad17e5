"""The body of a table as arrays: words for its keys, stamps for its dates and numbers for its values."""

import re
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass, field
from typing import Any

import numpy as np
import pandas as pd

from stations.files.sheets import InputFile
from stations.layout.blocks import Block, is_comment
from stations.layout.columns import Column
from stations.layout.roles import Layout
from stations.parsing.months import is_summary
from stations.parsing.numbers import UNREADABLE, NumberStyle, decimal_marks, two_way_cell, unit_beside
from stations.parsing.text import BLANKS, clean, fold
from stations.parsing.timestamps import Form, as_text, parse_stamps
from stations.parsing.units import parse_unit
from stations.source import Source
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Phrase, phrase


@dataclass
class Cells:
    """All arrays have one entry a row. `words` and `numbers` go by column; an unreadable number is UNREADABLE."""

    place: str
    lines: Array
    words: dict[int, pd.Categorical] = field(default_factory=dict)
    numbers: dict[int, Array] = field(default_factory=dict)
    stamps: Array | None = None
    slips: dict[tuple[int, int], str] = field(default_factory=dict)
    """The text of the first few unreadable cells, by line and column."""

    def __len__(self) -> int:
        return len(self.lines)

    def take(self, rows: Array) -> "Cells":
        if rows.dtype == bool and rows.all():
            return self
        words = {index: column[rows].remove_unused_categories() for index, column in self.words.items()}
        numbers = {index: column[rows] for index, column in self.numbers.items()}
        stamps = None if self.stamps is None else self.stamps[rows]
        return Cells(self.place, self.lines[rows], words, numbers, stamps, self.slips)

    def text(self, row: int | np.integer, column: Column) -> str:
        if column.index in self.words:
            return str(self.words[column.index][row])
        return self.slips.get((int(self.lines[row]), column.index), "")

    def error(self, row: int | np.integer, cause: Phrase | Exception) -> InputError:
        return InputError("{place}, line {line}: {cause}", place=self.place, line=self.lines[row], cause=cause)


def decoded(words: pd.Categorical, decode: Callable[[str], Any], dtype: Any = float) -> Array:
    """`decode` of each cell, called once for each distinct text."""
    return np.array([decode(text) for text in words.categories], dtype)[words.codes]


def as_words(texts: Array) -> pd.Categorical:
    """Most keys stay the same for many rows, so only the first of each run is looked at."""
    starts = np.flatnonzero(np.r_[True, texts[1:] != texts[:-1]][: len(texts)])
    of_run, distinct = pd.factorize(texts[starts])
    codes, cleaned = pd.factorize(np.array(list(map(clean, distinct)), object))
    return pd.Categorical.from_codes(
        codes[of_run].repeat(np.diff(starts, append=len(texts))), pd.Index(cleaned, dtype=object)
    )


@dataclass(frozen=True)
class CellReader:
    """Reads any run of a table's rows. `marks` are the decimal marks that its first rows prove."""

    place: str
    layout: Layout
    values: list[Column]
    source: Source
    marks: frozenset[str]
    has_typed_cells: bool

    @classmethod
    def of(cls, place: str, layout: Layout, values: list[Column], source: Source, typed: bool) -> "CellReader":
        columns = [*layout.others, *(layout.keys[key] for key in ("elevation", "x", "y") if key in layout.keys)]
        marks = decimal_marks({cell for column in columns for cell in column.sample[:300]})
        angles = (layout.keys[key].sample[:300] for key in ("latitude", "longitude") if key in layout.keys)
        marks = marks or decimal_marks({cell for sample in angles for cell in sample})
        return cls(place, layout, values, source, frozenset(source.decimal or marks), typed)

    @property
    def word_columns(self) -> list[Column]:
        parts = [column for columns in self.layout.angle_parts.values() for column in columns]
        return [column for key, column in self.layout.keys.items() if key != "date"] + parts

    def read(self, lines: Array, columns: Mapping[int, Array]) -> Cells:
        cells = Cells(
            self.place, lines, {column.index: as_words(columns[column.index]) for column in self.word_columns}
        )
        if date := self.layout.keys.get("date"):
            cells.stamps = _stamps(columns[date.index], date, cells)
        for column in self.values:
            cells.numbers[column.index] = self._numbers(columns[column.index], column, cells)
        return cells

    def _numbers(self, raw: Array, column: Column, cells: Cells) -> Array:
        if raw.dtype.kind in "fiu":
            values = np.array(raw, float)
        else:
            words = as_words(raw)
            values = decoded(words, self.style(column, words.categories).read)
            _keep_slips(cells, column, words, values == UNREADABLE)
        codes = [NumberStyle(frozenset(".,")).read(str(code)) for code in self.source.missing]
        values[np.isin(values, [code for code in codes if code != UNREADABLE])] = np.nan
        return values

    def style(self, column: Column, texts: Iterable[str]) -> NumberStyle:
        cells = {*column.sample, *texts}
        missing = frozenset(fold(code) for code in self.source.missing if isinstance(code, str))
        return NumberStyle(self._decimals(column, cells), missing, parse_unit(unit_beside(cells)), allows_clock=True)

    def _decimals(self, column: Column, cells: set[str]) -> frozenset[str]:
        """The marks that are decimal in 1.234 and 1,234. A workbook's own numbers always have a point."""
        always = frozenset("." if self.has_typed_cells else "")
        if self.source.decimal:
            return always | {self.source.decimal}
        own = decimal_marks(cells)
        decimals = always | (own or self.marks or {"."})
        for mark in {".", ","} - decimals:
            has_smaller = own or any(re.fullmatch(r"\d{1,3}", cell) for cell in cells)
            is_thousands = has_smaller and self.marks and not self.has_typed_cells
            if (cell := two_way_cell(cells, mark)) and not is_thousands:
                raise InputError(
                    "{place}, column {heading!r}: {cell} could be {other_cell} or have three decimals. Set decimal = "
                    '"," or decimal = "." for this file in the study file.',
                    place=self.place,
                    heading=column.heading,
                    cell=cell,
                    other_cell=cell.replace(mark, ""),
                )
        return decimals


def _stamps(texts: Array, column: Column, cells: Cells) -> Array:
    stamps = parse_stamps(texts)
    unreadable = stamps["form"] == Form.UNREADABLE
    _keep_slips(cells, column, texts, unreadable)
    for row in np.flatnonzero(unreadable):
        stamps["form"][row] = Form.SUMMARY if is_summary(clean(as_text(texts[row]))) else Form.UNREADABLE
    return stamps


def _keep_slips(cells: Cells, column: Column, texts: Any, unreadable: Array) -> None:
    for row in np.flatnonzero(unreadable)[:2000]:
        cells.slips[int(cells.lines[row]), column.index] = clean(as_text(texts[row]))


def block_cells(file: InputFile, block: Block, reader: CellReader) -> Cells:
    """The cells of a table that is held in memory."""
    body = {line - file.added_lines: row for line, row in block.body.items() if not is_comment(row[0])}
    if file.kind == "text":
        _check_widths(block, body, reader, file.separator)
    indices = [column.index for column in (*reader.word_columns, *reader.layout.keys.values(), *reader.values)]
    columns = {
        index: np.array([row[index] if index < len(row) else "" for row in body.values()], object) for index in indices
    }
    return reader.read(np.array(list(body), np.int32), columns)


def header_width(block: Block) -> int:
    return max(map(len, block.header))


def _check_widths(block: Block, body: dict[int, list[str]], reader: CellReader, separator: str) -> None:
    """A separator too many or, between blanks, too few moves every later value into the wrong column."""
    width = header_width(block)
    for line, row in body.items():
        too_many = any(cell[:1].isdigit() or cell[:1] == "-" for cell in row[width:])
        too_few = separator == BLANKS and 2 < len(row) < width and row[-1][-1:].isdigit()
        if too_many or (too_few and line != next(reversed(body))):
            causes = {
                ",": phrase(
                    "Decimal commas, or a comma in a name, need quotation marks or semicolons between the cells."
                ),
                BLANKS: phrase("Between blanks, no name may hold a space and no cell be empty: save the table as CSV."),
            }
            fix = causes.get(separator, phrase("Give each column a heading, and each row one cell a column."))
            raise InputError(
                "{place}, line {line}: it has {count} cells under {width} headings. {fix}",
                place=reader.place,
                line=line,
                count=len(row),
                width=width,
                fix=fix,
            )
