"""CSV tables that a spreadsheet can open without running anybody's name as a formula."""

import math
import re
from collections.abc import Callable
from functools import cache
from pathlib import Path

import pandas as pd

Tables = dict[str, pd.DataFrame]
"""By the name of their CSV file."""

# A spreadsheet that expects another separator, as French Excel does, starts a cell in the middle of a name too.
_CELL_START = r"(?:^|(?<=[;\t\n]))"
# Apostrophes are matched too, so that the guard can always be undone.
_FORMULA = r"""(?=['"\s]*[=+\-@])"""
_NEEDS_GUARD, _GUARD = re.compile(_CELL_START + _FORMULA), re.compile(f"{_CELL_START}'{_FORMULA}")
_NAME_COLUMNS = ("station", "region", "name", "group", "town", "area")


def _guarded(text: str) -> str:
    # The csv module leaves a carriage return unquoted, and it would end the row.
    return _NEEDS_GUARD.sub("'", re.sub("\r\n?", "\n", text))


def _unguarded(text: str) -> str:
    return _GUARD.sub("", text)


def _with_text_mapped(table: pd.DataFrame, change: Callable[[str], str]) -> pd.DataFrame:
    table, change = table.copy(), cache(change)  # a name comes again in row after row
    for column in table.columns:
        if not pd.api.types.is_numeric_dtype(table[column]):
            table[column] = table[column].map(lambda cell: change(cell) if isinstance(cell, str) else cell)
    return table


def csv_text(table: pd.DataFrame) -> str:
    """The table as CSV, with an apostrophe before any text that a spreadsheet would take for a formula."""
    table = _with_text_mapped(table, _guarded)
    # On long tables, this is quicker than pandas' float_format.
    for column in table.select_dtypes("floating"):
        numbers = table[column].to_numpy(float, na_value=math.nan).tolist()
        table[column] = pd.Series(["" if math.isnan(each) else f"{each:.7g}" for each in numbers], table.index, object)
    return table.to_csv(index=False, lineterminator="\n")


def write_table(table: pd.DataFrame, path: Path) -> None:
    """Write UTF-8 with a byte-order mark, without which Excel garbles accents."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(csv_text(table), encoding="utf-8-sig", newline="")


def read_table(path: Path) -> pd.DataFrame:
    """Read what `write_table` wrote; names such as 007 or NA stay text."""
    names_as_text = dict.fromkeys(_NAME_COLUMNS, str)
    table = pd.read_csv(path, encoding="utf-8-sig", dtype=names_as_text, keep_default_na=False, na_values=[""])
    return _with_text_mapped(table, _unguarded)
