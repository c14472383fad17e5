"""Whether the day or the month comes first, and which dates exist."""

import re

import numpy as np

from stations.parsing.text import fold
from stations.parsing.timestamps import Form, full_year
from stations.tabular.cells import Cells
from sunzone_base.arrays import Array
from sunzone_base.messages import either, phrase

_ORDER_IN_HEADING = {
    "ymd": r"(?:yy|aa)\W?mm\W?(?:dd|jj)",
    "dmy": r"(?:dd|jj)\W?mm\W?(?:yy|aa)",
    "mdy": r"mm\W?(?:dd|jj)\W?(?:yy|aa)",
}


def first_of_month(year: Array, month: Array) -> Array:
    return ((year.astype(np.int32) - 1970) * 12 + month - 1).astype("datetime64[M]")


def day_numbers(year: Array, month: Array, day: Array) -> tuple[Array, Array]:
    """Days since 1970, and whether there is such a date."""
    starts = np.arange("1800-01", "2200-02", dtype="datetime64[M]").astype("datetime64[D]").astype(np.int32)
    exists = (year >= 1800) & (year < 2200) & (month >= 1) & (month <= 12) & (day >= 1)
    index = np.where(exists, (year.astype(np.int16) - 1800) * 12 + month - 1, 0)
    days = starts[index] + day - 1
    return days, exists & (days < starts[index + 1])


def settle_order(cells: Cells, stamps: Array, heading: str, order: str | None) -> None:
    """Put day, month and year in their places in the stamps that could be read in several ways."""
    rows = np.flatnonzero(stamps["form"] > Form.CERTAIN)
    if not len(rows):
        return
    written = stamps[rows]
    order = order or next((name for name, sign in _ORDER_IN_HEADING.items() if re.search(sign, fold(heading))), None)
    orders = [order] if order else ["dmy", "mdy", "ymd"][: 3 if (written["form"] == Form.SHORT_DASHED).all() else 2]
    ways = {name: _in_order(written, name) for name in orders}
    exists = {name: day_numbers(*way)[1] for name, way in ways.items()}
    fitting = [name for name in orders if exists[name].all()] or [max(orders, key=lambda name: exists[name].sum())]
    fitting = [name for name in fitting if _are_months(*ways[name])] or fitting
    differ = np.any([np.array(ways[name]) != np.array(ways[fitting[0]]) for name in fitting], axis=(0, 1))
    if differ.any():
        stamp = written[differ.argmax()]
        raise cells.error(
            rows[differ.argmax()],
            phrase(
                "in {day:02}/{month:02}/{year:02}, either the day or the month could come first. Set date_order = "
                "{fitting} for this file in the study file.",
                day=stamp["day"],
                month=stamp["month"],
                year=stamp["year"],
                fitting=either(f'"{name}"' for name in fitting),
            ),
        )
    stamps["year"][rows], stamps["month"][rows], stamps["day"][rows] = ways[fitting[0]]
    _refuse_half_converted(cells, stamps, rows)


def _in_order(stamps: Array, order: str) -> tuple[Array, Array, Array]:
    first, second, third = (stamps[name].astype(np.int16) for name in ("day", "month", "year"))
    if order == "ymd":
        return full_year(first), second, third
    return (full_year(third), second, first) if order == "dmy" else (full_year(third), first, second)


def _are_months(year: Array, month: Array, day: Array) -> bool:
    """The first of each month for years on end is no record of the first twelve days of January."""
    return bool((day == 1).all()) and len(np.unique(month)) == 12 and year.min() < year.max()


def _refuse_half_converted(cells: Cells, stamps: Array, texts: Array) -> None:
    """A spreadsheet set to another country turns the 1st to the 12th into wrong dates, and leaves the rest as text."""
    converted = stamps[stamps["form"] == Form.CERTAIN]
    if len(converted) > 11 and (converted["day"] <= 12).all() and (stamps["day"][texts] > 12).all():
        raise cells.error(
            texts[0],
            phrase(
                "days after the 12th are text and the others are dates, as when a spreadsheet has swapped day and "
                "month. Use the original file, or import it again with the right order."
            ),
        )
