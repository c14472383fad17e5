"""Numbers as people and spreadsheets write them."""

import math
import re
from collections.abc import Iterable
from dataclasses import dataclass

from stations.parsing.text import fold
from stations.parsing.units import Unit, parse_unit

UNREADABLE = math.inf
_MISSING = re.compile(
    r"[\W_]*|x+|m|mq|nan|na|n[./ ]?[ad]\.?|nr|nc|null|none|nil|nat|missing|manq\w*\.?|lacune|no ?data|pas de donnees?"
    r"|<na>|#(?:n/a|div/0!|val\w+!|ref!|num!|nombre!|name\?|nom\?|nul\w*!)"
)
_PLAIN = re.compile(r"[+-]?(?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?")
_TWO_WAYS = re.compile(r"[+-]?[1-9]\d{0,2}([.,])\d{3}")
_GROUPED = re.compile(r"([+-]?[1-9]\d{0,2}([ '’.,])\d{3}(?:\2\d{3})*)(?:(?!\2)[.,](\d+))?")
_DURATION = re.compile(r"(\d+) ?[:h] ?([0-5]\d)(?::([0-5]\d)| ?mi?n)?")
_WITH_UNIT = re.compile(r"([+-]?[\d.,' ]*\d) ?([^\d\s.,:].*)")


def is_missing(text: str) -> bool:
    return bool(_MISSING.fullmatch(fold(text)))


def is_number(text: str) -> bool:
    return bool(_PLAIN.fullmatch(fold(text)))


def decimal_marks(cells: Iterable[str]) -> set[str]:
    """The marks that these cells prove to be decimal: 12,5 does, 12,500 does not."""
    telling = (cell for cell in cells if (_PLAIN.fullmatch(cell) or _GROUPED.fullmatch(cell)))
    last_marks = (re.search(r"([.,])\d+$", cell) for cell in telling if not _TWO_WAYS.fullmatch(cell))
    return {found[1] for found in last_marks if found and found.string.count(found[1]) == 1}


def two_way_cell(cells: Iterable[str], mark: str) -> str | None:
    """A cell in which the mark could be decimal or part thousands."""
    return min((cell for cell in cells if mark in cell and _TWO_WAYS.fullmatch(cell)), default=None)


def unit_beside(cells: Iterable[str]) -> str:
    """The unit typed after the numbers, as in 459 m."""
    found = (_WITH_UNIT.fullmatch(cell) for cell in cells if not is_number(cell))
    return next((match[2] for match in found if match and parse_unit(match[2])), "")


@dataclass(frozen=True)
class NumberStyle:
    """How one column is written. `decimals` are the marks that are decimal even before exactly three digits."""

    decimals: frozenset[str] = frozenset(".")
    missing: frozenset[str] = frozenset()
    unit: Unit | None = None
    allows_clock: bool = False

    def read(self, cell: str) -> float:
        """The number, NaN where the cell says that there is none, or UNREADABLE."""
        # A star or a hash after a number is the mark of a footnote.
        text = fold(cell).replace("–", "-").lstrip("'").rstrip("*# ")
        if text in self.missing:
            return math.nan
        if _PLAIN.fullmatch(text):
            two_ways = _TWO_WAYS.fullmatch(text)
            is_thousands = two_ways and two_ways[1] not in self.decimals
            return float(re.sub("[.,]", "" if is_thousands else ".", text))
        if _MISSING.fullmatch(text):
            return math.nan
        if grouped := _GROUPED.fullmatch(text):
            return float(f"{grouped[1].replace(grouped[2], '')}.{grouped[3] or 0}")
        if self.allows_clock and (clock := _DURATION.fullmatch(text)):
            return int(clock[1]) + int(clock[2]) / 60 + int(clock[3] or 0) / 3600
        if self.unit and (both := _WITH_UNIT.fullmatch(text)):
            unit = parse_unit(both[2])
            return self.read(both[1]) if unit and unit.agrees_with(self.unit) else UNREADABLE
        return UNREADABLE
