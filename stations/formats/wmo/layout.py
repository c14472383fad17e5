"""The layout of a WMO normals sheet: a station's header, then a block of monthly rows for each parameter.

National services edit the template by hand, so rows are known by what they hold and never by where they stand.
"""

import re
from dataclasses import dataclass, field
from functools import lru_cache

from stations.files.sheets import Sheet
from stations.parsing.text import fold
from sunzone_base.messages import Phrase

_CALCULATION_CODES = {"1": "mean", "2": "max", "3": "min", "4": "sum", "5": "count", "17": "minmon", "98": "noy"}
_CALCULATION_NAMES = {
    "mean": r"mean|avg|average|moy(enne)?|media|promedio",
    "sum": r"sum(m?a)?|total|somme|cumul",
    "count": r"count",
    "max": r"max(imum)?",
    "min": r"min(imum)?",
    "minmon": r"minmon",
    "noy": r"noy",
    "other": r"d?maxmon|dminmon|(max|min)date|q|median|sd.*",
}
_MONTHS = re.findall(r"\S+", "jan|ene fe[bv] mar a[pvb]r ma[yi] jun|juin jul|juil a[uo]|ago se o[ck]t nov d[ei][cz]")
_LABEL = re.compile(r"(country|station)[ _-]*name\W*(.*)", re.IGNORECASE)
_DIGIT = re.compile(r"\d")
_NUMBER = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)")


class UnusableError(Exception):
    """Why a station or one of its parameters is passed over."""

    def __init__(self, reason: Phrase) -> None:
        super().__init__(reason.en)
        self.reason = reason


@dataclass
class Block:
    """One parameter. `rows` holds the first row of each calculation: twelve months, the year, and anything after."""

    code: int
    name: str = ""
    unit: str = ""
    rows: dict[str, list[str]] = field(default_factory=dict)

    def has(self, calculation: str) -> bool:
        return bool(_DIGIT.search("".join(self.rows.get(calculation, [])[:12])))

    @property
    def calculation(self) -> str | None:
        """Which of its rows holds the normals. A row "coded" has the code of a mean but the name Max or Min."""
        return next(filter(self.has, ("sum", "mean", "coded", "count")), None)


@dataclass
class StationSheet:
    """`position` has the cells under Latitude, Longitude and Station_Height, and any that follow."""

    sheet: str
    name: str = ""
    country: str = ""
    position: list[str] = field(default_factory=list)
    blocks: list[Block] = field(default_factory=list)


@lru_cache(maxsize=4096)
def letters(cell: str) -> str:
    return re.sub(r"[^a-z]", "", fold(cell))


def is_station_sheet(sheet: Sheet) -> bool:
    """Titles are misspelt or missing; a station's header, and the word Parameter_Code further down, are not."""
    coded = next((i for i, row in enumerate(sheet.rows[:300]) if "parametercode" in map(letters, row[:6])), 0)
    return any(_position_columns(row) or any(map(_LABEL.match, row[:3])) for row in sheet.rows[:coded])


def _is_month_heading(row: list[str]) -> bool:
    return len(row) > 12 and "calculation" in map(_heading, row[:8]) and bool(_months(*row))


@lru_cache(maxsize=64)
def _months(*row: str) -> list[int]:
    """The columns of January to December. Unknown or misspelt names are taken to follow the template's order."""
    named = list(map(_month_named, row[:24]))
    if set(named) >= set(range(12)):
        return [named.index(month) for month in range(12)]
    first = max((i for i, cell in enumerate(row[:24]) if _heading(cell) == "calculation"), default=0) + 1
    return list(range(first, first + 12)) if sum(map(bool, row[first : first + 12])) == 12 else []


def _month_named(cell: str) -> int | None:
    return next((month for month, pattern in enumerate(_MONTHS) if re.match(pattern, letters(cell))), None)


@lru_cache(maxsize=4096)
def _heading(cell: str) -> str | None:
    return next(filter(letters(cell).startswith, ("lat", "lon", "calculation")), None)


def _position_columns(row: list[str]) -> list[int]:
    headings = list(map(_heading, row[:12]))
    return [headings.index("lat"), headings.index("lon")] if "lat" in headings and "lon" in headings else []


def station_sheets(sheet: Sheet) -> list[StationSheet]:
    """The stations of a sheet: one as a rule, but some services stack them."""
    reader = _Reader(sheet.name)
    for row in sheet.rows:
        if any(row):
            reader.read(row)
    return reader.stations


class _Reader:
    def __init__(self, sheet: str) -> None:
        self.stations = [StationSheet(sheet)]
        self.block: Block | None = None
        self.position_columns: list[int] = []
        self.month_columns = list(range(4, 16))
        self.calculation_column = 2
        self.after_declaration = False

    def read(self, row: list[str]) -> None:
        cells = [cell for cell in row if cell]
        label = _LABEL.match(cells[0])
        if self.position_columns and self._read_position(row):
            return
        if label:
            value = ", ".join(cell for cell in [label[2], *cells[1:]] if cell)
            setattr(self._header(), "country" if label[1].lower() == "country" else "name", value)
        elif _NUMBER.fullmatch(cells[0]) and len(cells) > 1 and _is_declaration(cells):
            self.position_columns = []
            self._start_block(Block(_whole(cells[0]), cells[1], "".join(cells[2:3])))
            self.after_declaration = True
        elif _is_month_heading(row):
            self._read_heading(row)
        elif columns := _position_columns(row):
            self._header()
            self.position_columns = columns
        elif letters(cells[0]) == "parametercode":
            self.position_columns = []
            self.block = None
        else:
            self._read_values(row)

    def _header(self) -> StationSheet:
        """The station whose header is being read: a new one once the last has had its parameters."""
        if self.stations[-1].blocks:
            self.stations.append(StationSheet(self.stations[-1].sheet, country=self.stations[-1].country))
            self.block = None
        return self.stations[-1]

    def _read_position(self, row: list[str]) -> bool:
        """Whether this is the row under the headings Latitude and Longitude; a row of units may come first."""
        latitude, longitude = self.position_columns
        row = row + [""] * 12
        if not any(re.match(r"[NSEW]?\W*\d", row[axis]) for axis in (latitude, longitude)):
            return False
        after = [cell for cell in row[max(latitude, longitude) + 1 :] if cell]
        self.stations[-1].position = [row[latitude], row[longitude], *after]
        self.position_columns = []
        return True

    def _start_block(self, block: Block) -> Block:
        self.block = block
        self.stations[-1].blocks.append(block)
        return block

    def _read_heading(self, row: list[str]) -> None:
        self.month_columns = _months(*row)
        self.calculation_column = list(map(_heading, row)).index("calculation")
        if not self.after_declaration:
            self.block = None
        self.after_declaration = False

    def _read_values(self, row: list[str]) -> None:
        row = row + [""] * 32
        named = [(i, name) for i, cell in enumerate(row[:6]) if (name := _calculation_named(cell))]
        column = named[0][0] if named else self.calculation_column
        by_code = _CALCULATION_CODES.get(row[column + 1].removesuffix(".0"))
        calculation = named[0][1] if named else by_code
        if calculation is None:
            return
        code = _whole(row[column - 1]) if _NUMBER.fullmatch(row[column - 1]) else None
        block = self.block
        # A wrong code in a row is a slip of copying, unless the block has its normals and this row begins another.
        if code and calculation in ("mean", "sum") and (block is None or (block.calculation and code != block.code)):
            block = self._start_block(Block(code))
        if block and not block.has(calculation):
            block.rows[calculation] = self._months_and_year(row, column, block.code)
            if calculation in ("max", "min") and by_code == "mean":
                block.rows["coded"] = block.rows[calculation]
        self.after_declaration = False

    def _months_and_year(self, row: list[str], calculation_column: int, parameter_code: int) -> list[str]:
        columns = [i + calculation_column - self.calculation_column for i in self.month_columns]
        is_code = re.fullmatch(rf"(1?\d|20|9[89]|{parameter_code})(\.0+)?|\D*", row[calculation_column + 1])
        if min(columns) == calculation_column + 2 and not is_code and not row[max(columns) + 1]:
            # The row is a cell short, and January stands where the calculation's code should be.
            columns = [i - 1 for i in columns]
        return [row[i] for i in columns] + row[max(columns) + 1 :]


def _is_declaration(cells: list[str]) -> bool:
    """A code, a name and a unit, as against a row of values."""
    return bool(letters(cells[1])) and len(cells) < 8 and not _calculation_named(cells[1])


@lru_cache(maxsize=4096)
def _calculation_named(cell: str) -> str | None:
    word = letters(cell)
    return next((name for name, pattern in _CALCULATION_NAMES.items() if word and re.fullmatch(pattern, word)), None)


def _whole(cell: str) -> int:
    return int(float(cell.replace(",", ".")[:12]))
