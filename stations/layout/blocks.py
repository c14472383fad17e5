"""Finding the tables in a sheet: their titles, their header rows and their bodies."""

import re
from collections.abc import Collection
from dataclasses import dataclass, field, replace
from itertools import pairwise

from stations.layout.dialects import Dialect
from stations.layout.wide_headers import find_across
from stations.parsing.months import month_number
from stations.parsing.numbers import is_missing, is_number
from stations.parsing.timestamps import looks_like_dates
from stations.parsing.units import parse_unit
from stations.parsing.vocabulary import key_of, meaning_of, same_heading

Row = list[str]
POSITION_KEYS = ("latitude", "longitude", "elevation")
STATION_KEYS = ("station", "name", "code")
_STARTS_AS_NUMBER = re.compile(r"[+\-−]?[.,]?\d")
_HAS_DECIMALS = re.compile(r"[+\-−]?\d*[.,]\d+")
_MOST_HEADER_ROWS = 4
_DIGIT_OR_NONE = "0123456789"
_LINKING_WORD = re.compile("the|is|are|that|and|of|from|with|to|than|by|des?|du|la|les?|est|sont|et|que|par|pour")


@dataclass
class Block:
    """One table. `header` rows run from top to bottom; `above` is the row over them, which may group columns."""

    captions: list[Row]
    above: Row
    header: list[Row]
    body_line: int
    body: dict[int, Row] = field(default_factory=dict)
    positions: dict[str, Row] = field(default_factory=dict)
    """Rows of latitudes, longitudes and elevations under a header of station names."""
    continues: bool = False
    """Whether it only follows a subheading, under the header of the table before."""
    dialect: Dialect = field(default_factory=Dialect)


def has_numbers(row: Row) -> bool:
    return any(_STARTS_AS_NUMBER.match(cell) for cell in row)


def filled(row: Row) -> Row:
    return [cell for cell in row if cell]


def is_comment(first_cell: str) -> bool:
    return first_cell.startswith(("# ", "//")) or first_cell == "#"


def is_labelled_line(row: Row) -> bool:
    """Whether a row says "Station: Dori" or "Latitude | 14.03", in one cell or two."""
    cells = filled(row)
    label = key_of(re.split("[:=]", cells[0])[0]) if cells else None
    return label in (*POSITION_KEYS, *STATION_KEYS) and (len(cells) > 1 or bool(re.search("[:=]", cells[0])))


def _is_sentence(cells: Row) -> bool:
    """Cut at its blanks, a sentence has cells such as "the" and "of", and a legend has "=" for its second."""
    return cells[1:2] == ["="] or sum(bool(_LINKING_WORD.fullmatch(cell)) for cell in cells) > 1


def find_blocks(rows: list[Row], named: Collection[str], dialect: Dialect) -> list[Block]:
    """The tables of a sheet, top to bottom. `named` are the headings that the study file gives."""
    blocks: list[Block] = []
    loose: dict[int, Row] = {}
    index = 0
    while index < len(rows):
        if (len(loose) > 1 and blocks and _is_like(rows[index], rows[index - 1])) or not _is_header(
            rows, index, named, dialect
        ):
            if any(rows[index]):
                loose[index + 1] = rows[index]
            index += 1
            continue
        captions = _share_out(loose, blocks)
        above = [] if _is_sentence(loose.get(index, [])) else loose.get(index, [])
        block = Block(captions, above, [rows[index]], body_line=index + 2, dialect=dialect)
        _take_lower_header_rows(block, rows)
        blocks.append(block)
        index, loose = block.body_line - 1, {}
    if blocks:
        blocks[-1].body = loose
    return [part for block in blocks for part in _cut_at_subheadings(block)]


def _is_like(row: Row, before: Row) -> bool:
    """A quick way to tell most rows of data: they have numbers where the row before has, and the same words."""
    return (
        any(before)
        and len(row) == len(before)
        and all(
            cell == other or (cell[-1:] in _DIGIT_OR_NONE and other[-1:] in _DIGIT_OR_NONE)
            for cell, other in zip(row, before, strict=True)
        )
    )


def _cut_at_subheadings(block: Block) -> list[Block]:
    """A line such as "Station: Gaoua" amid the rows is the title of those below it."""
    has_years = any(key_of(cell) in ("year", "date") for row in block.header for cell in row)
    parts, titles = [replace(block, body={})], []
    for line, row in block.body.items():
        if _is_subheading(row, has_years):
            titles.append(row)
            continue
        if titles and parts[-1].body:
            parts.append(replace(block, captions=titles, above=[], body={}, body_line=line, continues=True))
        elif titles:
            parts[-1].captions = [*block.captions, *titles]
        parts[-1].body[line], titles = row, []
    return [part for part in parts if not all(is_comment(row[0]) for row in part.body.values())]


def _is_subheading(row: Row, has_years: bool) -> bool:
    cells = filled(row)
    if len(cells) > 1:
        return cells[0][0].isalpha() and (len(cells) == 2 or ":" in cells[0]) and is_labelled_line(row)
    if re.fullmatch(r"(?:19|20)\d\d", cells[0]):
        return not has_years
    return cells[0][0].isalpha() and not month_number(cells[0]) and not looks_like_dates(cells)


def _share_out(loose: dict[int, Row], blocks: list[Block]) -> list[Row]:
    """Give the last table its body; the rows after its last row of data are the titles of the next."""
    data_lines = [line for line, row in loose.items() if _is_data(row)]
    if blocks and data_lines:
        blocks[-1].body = {line: row for line, row in loose.items() if line <= data_lines[-1]}
        return [row for line, row in loose.items() if line > data_lines[-1]]
    mistaken = blocks.pop() if blocks else None
    return [*mistaken.captions, *mistaken.header, *loose.values()] if mistaken else list(loose.values())


def _is_data(row: Row) -> bool:
    cells = filled(row)
    is_labelled = len(cells) > 1 and (cells[0].endswith(":") or (len(cells) == 2 and key_of(cells[0]) is not None))
    is_labelled |= _is_sentence(cells) or (is_labelled_line(row) and not _is_station_called_like_a_label(cells))
    return len(cells) > 1 and has_numbers(cells) and not is_labelled


def _is_station_called_like_a_label(cells: Row) -> bool:
    """Z or Alt, followed by more numbers than a position has."""
    return len(cells) > 4 and all(map(is_number, cells[1:]))


def _is_header(rows: list[Row], index: int, named: Collection[str], dialect: Dialect) -> bool:
    cells = filled(rows[index])
    if (
        len(cells) < 2
        or _is_sentence(cells)
        or any(
            _HAS_DECIMALS.fullmatch(cell) and not float(cell.replace(",", ".").replace("−", "-")).is_integer()
            for cell in cells
        )
    ):
        return False
    keys = [key_of(cell) for cell in cells if not cell[0].isdigit()]
    numbers = [cell for cell in cells if _STARTS_AS_NUMBER.match(cell)]
    follows_data = index > 1 and _is_data(rows[index - 1])
    if len(numbers) > 1 and not any(keys) and follows_data and not named:
        return False
    across = find_across(rows[index])
    if across and (across.key == "month" or any(keys) or (across.key != "year" and not follows_data)):
        return True
    if across and not follows_data and index + 1 < len(rows) and any(map(month_number, filled(rows[index + 1])[:1])):
        return True
    if cells[0].endswith(":") or any(":" in cell and key_of(cell.split(":")[0]) in POSITION_KEYS for cell in cells):
        return False
    if any(key_of(label) in POSITION_KEYS and _STARTS_AS_NUMBER.match(cell) for label, cell in pairwise(cells)):
        return False
    words = [cell for cell in cells if not is_number(cell)]
    known = sum(
        bool(
            key_of(cell)
            or names_variable(cell)
            or dialect.term(cell)
            or any(same_heading(cell, name) for name in named)
        )
        for cell in words
    )
    if known >= 2 and known > len(numbers):
        return True
    return not follows_data and _heads_stations(rows, index, numbers)


def _is_known(cell: str) -> bool:
    return key_of(cell) in (*POSITION_KEYS, "year", "month", "date") or names_variable(cell)


def names_variable(cell: str) -> bool:
    meaning = meaning_of(cell)
    return meaning.family is not None and not meaning.unknown


def _heads_stations(rows: list[Row], index: int, numbers: Row) -> bool:
    """A header with one word that is known, such as Mois | Dori | Gaoua, or with none but months under it."""
    below = next((filled(row) for row in rows[index + 1 : index + 4] if has_numbers(row)), [])
    cells = filled(rows[index])
    if not below or not all(re.fullmatch(r"\d{3,}", number) for number in numbers) or len(set(cells)) < len(cells):
        return False
    if key_of(below[0]) in POSITION_KEYS:
        return len(below) > 2 and len(below) - len(cells) in (0, 1) and all(map(_STARTS_AS_NUMBER.match, below[1:]))
    if len(cells) == 2 and len(below) > 2:
        return False
    if key_of(cells[0]) in ("date", "month", "year"):
        return _is_data(below) and not all(map(is_missing, cells[1:]))
    return not rows[index][0] and not numbers and month_number(below[0]) == 1


def _take_lower_header_rows(block: Block, rows: list[Row]) -> None:
    for index in range(block.body_line - 1, min(len(rows), block.body_line + 8)):
        row, cells = rows[index], filled(rows[index])
        if not cells:
            continue
        if (
            key_of(cells[0].split("/")[-1]) in POSITION_KEYS
            and not any(map(_is_known, filled(block.header[0])[1:]))
            and len(cells) > 2
            and has_numbers(cells[1:2])
            and len(cells) >= len(filled(block.header[0]))
        ):
            block.positions[str(key_of(cells[0].split("/")[-1]))] = row
        elif len(block.header) < _MOST_HEADER_ROWS and _continues_header(row, block.header):
            block.header.append(row)
        else:
            return
        block.body_line = index + 2


def _continues_header(row: Row, header: list[Row]) -> bool:
    """A row of units, of Max and Min, or of months."""
    cells = [cell for cell in filled(row) if not is_missing(cell) or cell in ("m", "%", "°")]
    has_across = any(map(find_across, header))
    if find_across(row) and not has_across:
        return any(len(filled(upper)) < len(filled(row)) for upper in header)
    if any(_STARTS_AS_NUMBER.match(cell) and not parse_unit(cell) for cell in cells):
        return False
    if len(cells) == 1 and row[0] == cells[0] and not parse_unit(cells[0]):
        return False
    qualifiers = [cell for cell in cells if not meaning_of(cell).unknown or key_of(cell)]
    if has_across and len(qualifiers) < 6:
        return False
    return not cells or (bool(qualifiers) and not any(len(cell) > 2 and month_number(cell) for cell in cells))
