"""A table's columns, each with its headings and a sample of its cells."""

import re
from dataclasses import dataclass, field, replace
from itertools import islice

from stations.layout.blocks import Block, filled, has_numbers
from stations.layout.dialects import OTHER, Dialect, Term
from stations.layout.wide_headers import Across, find_across
from stations.parsing.coordinates import HEMISPHERES
from stations.parsing.numbers import is_missing, is_number
from stations.parsing.text import fold
from stations.parsing.vocabulary import key_of, same_heading
from stations.source import Source

_SAMPLE_ROWS = 2000
_ANGLE_PART = re.compile(r"(?:(?:lat|lon)\w*?[ _.]*)?\(?(?:m|mn|min|minutes?|s|sec|seconde?s?|'|''|\")\)?")


@dataclass(frozen=True)
class Column:
    """`own` are the column's header cells, top to bottom; `shared` are those of merged cells over it."""

    index: int
    own: tuple[str, ...]
    shared: tuple[str, ...]
    sample: tuple[str, ...] = field(compare=False)
    label: str = ""
    term: Term | None = None
    """What the table's dialect says of it."""

    @property
    def heading(self) -> str:
        return " ".join(self.own)


def columns_of(block: Block) -> tuple[list[Column], Across | None]:
    rows = list(islice((row for row in block.body.values() if has_numbers(row)), _SAMPLE_ROWS))
    levels = [block.above, *block.header]
    width = max(map(len, block.header + rows[:50]))
    levels = [(level + [""] * width)[:width] for level in levels]
    across_level, across = next(((level, found) for level in levels[::-1] if (found := find_across(level))), ([], None))
    columns: list[Column] = []
    spans = [""] * len(levels)
    for index in range(width):
        own, shared, label = [], [], ""
        for depth, level in enumerate(levels):
            is_spanned = not level[index] and any(lower[index] for lower in levels[depth + 1 :])
            spans[depth] = spans[depth] if is_spanned else level[index]
            if across and level is across_level and (index in across.labels or (is_spanned and index)):
                label = across.labels.get(index) or columns[-1].label
                own.append(across.rests.get(index, "").strip())
            elif level[index] and (depth or not any(lower[index] for lower in levels[1:])):
                own.append(level[index].lstrip("#@ "))
            else:
                shared.append(spans[depth])
        sample = tuple(row[index] for row in rows if index < len(row) and row[index])
        columns.append(Column(index, tuple(filter(None, own)), tuple(filter(None, shared[::-1])), sample, label))
    return _with_terms(columns, block.dialect), across


def _with_terms(columns: list[Column], dialect: Dialect) -> list[Column]:
    """Of the columns that a dialect has for one role, the best that has any cell takes it."""
    terms = [None if column.label else dialect.term(column.heading, *column.own[:1]) for column in columns]
    best: dict[str, int] = {}
    for column, term in sorted(
        zip(columns, terms, strict=True), key=lambda pair: (not _has_values(pair[0]), (pair[1] and pair[1].rank) or 0)
    ):
        if term:
            best.setdefault(term.role, column.index)
    return [
        replace(column, term=term if best[term.role] == column.index else term._replace(role=OTHER)) if term else column
        for column, term in zip(columns, terms, strict=True)
    ]


def _has_values(column: Column) -> bool:
    return not all(map(is_missing, column.sample))


def angle_parts(columns: list[Column]) -> dict[int, int]:
    """Columns of minutes, seconds and N or S, each with the column of degrees that it follows."""
    parts: dict[int, int] = {}
    owner = None
    for column in columns:
        if owner is not None and not column.label and _continues_angle(column, columns[owner]):
            parts[column.index] = owner
        else:
            names = [*column.own[:1], *column.shared[:1]]
            owner = column.index if any(key_of(name) in ("latitude", "longitude") for name in names) else None
    return parts


def _continues_angle(column: Column, degrees: Column) -> bool:
    cells = {fold(cell).strip(".") for cell in set(column.sample)}
    if cells and any(cells <= set(letters) for letters in HEMISPHERES.values()):
        return True
    is_unnamed = not column.own and cells and all(cell.lstrip("-").isdigit() for cell in degrees.sample)
    is_sixtieths = all(is_number(cell) and abs(float(cell.replace(",", "."))) <= 60 for cell in cells)
    return is_sixtieths and bool(is_unnamed or _ANGLE_PART.fullmatch(fold(column.heading)))


def named_as(column: Column, source: Source) -> list[str]:
    """What the study file calls this column, or else the table's dialect."""
    texts = [column.heading, *column.own]
    roles: list[str] = [
        role for role, wanted in source.columns.items() if any(same_heading(text, wanted) for text in texts)
    ]
    taken = {"date" if role == "time" else role for role in source.columns}
    return roles or ([column.term.role] if column.term and column.term.role not in taken else [])


def position_cells(block: Block, column: Column) -> dict[str, str]:
    """A column's latitude, longitude and elevation, each with its row's label after a tab."""
    rows = block.positions.items()
    return {key: f"{row[column.index]}\t{filled(row)[0]}" for key, row in rows if column.index < len(row)}
