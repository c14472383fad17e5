"""Dates and times in any spelling, millions at a time.

Texts that differ only in their digits have one shape. Each shape is understood once, and the digits of all its texts
are then read by position.
"""

import re
from contextlib import suppress
from enum import IntEnum

import numpy as np
import pandas as pd

from stations.parsing.months import MONTH_WORDS
from stations.parsing.numbers import is_missing
from stations.parsing.text import clean, fold
from sunzone_base.arrays import Array


class Form(IntEnum):
    BLANK = 0
    UNREADABLE = 1
    SUMMARY = 2  # Total, Moyenne
    CERTAIN = 3
    YEAR_LAST = 4  # 01/02/2024: month and day may have to change places
    SHORT = 5  # 01/02/03
    SHORT_DASHED = 6  # 01-02-03, which may also start with the year


NO_CLOCK, NO_OFFSET = -1, -9999
STAMP = np.dtype(
    [("form", "i1"), ("year", "i2"), ("month", "i1"), ("day", "i1"), ("second", "i4"), ("offset_min", "i2")]
)
"""`day` is 0 in the stamp of a month. In the uncertain forms, day, month and year are the first to third numbers."""

_WIDTH = 48
PACKED_TEXT = f"S{_WIDTH}"
_NAME = r"(?P<name>[a-z]{3,9})\.?"
_TIME = (
    r"(?P<hour>99?)(?:(?: ?[:h] ?|(?=99))(?:(?P<minute>99)(?::?(?P<sec>99)(?:[.,]9+)?)?)?)? ?(?P<half>[ap]m)?"
    r" ?(?P<utc>z|utc|gmt|tu|ut)? ?(?:(?P<sign>[+-])(?P<zone_h>99?)(?::?(?P<zone_min>99))?)?"
)
_CLOCK = rf"(?:(?:t|[ _,:]+| at? | - ){_TIME})?"
_WEEKDAY = r"(?:(?:mon|tue|wed|thu|fri|sat|sun|lun|mar|mer|jeu|ven|sam|dim)[a-z]*\.?,? )?"
_SHAPES = [
    (re.compile(pattern), form)
    for pattern, form in [
        (rf"(?P<year>9999)[-/. ](?:(?P<month>99?)|{_NAME})[-/. ](?P<day>99?){_CLOCK}", Form.CERTAIN),
        (rf"(?P<year>9999)(?P<month>99)(?P<day>99)(?:\.9|(?:[t :_]|(?=99)){_TIME})?", Form.CERTAIN),
        (rf"(?P<year>9999)(?:[-/_ m]?(?P<month>99)(?:(?<=9{{6}})\.9)?|[-/ ]{_NAME})", Form.CERTAIN),
        (r"(?P<year>9999)[-/](?P<month>9)", Form.CERTAIN),
        (rf"{_WEEKDAY}(?P<day>99?)(?:er|st|nd|rd|th)?[-/. ]*{_NAME}[-/, ]*(?P<year>9999|99){_CLOCK}", Form.CERTAIN),
        (rf"{_WEEKDAY}{_NAME}[- ](?P<day>99?)(?:st|nd|rd|th)?[-, ]+(?P<year>9999){_CLOCK}", Form.CERTAIN),
        (rf"{_NAME}[-/ ]*(?P<year>9999|99)", Form.CERTAIN),
        (r"(?P<month>99?)[-/.](?P<year>9999)", Form.CERTAIN),
        (rf"{_WEEKDAY}(?P<day>99?)[-/. ](?P<month>99?)[-/. ](?P<year>9999){_CLOCK}", Form.YEAR_LAST),
        (rf"(?P<day>99?)[/.](?P<month>99?)[/.](?P<year>99){_CLOCK}", Form.SHORT),
        (rf"(?P<day>99?)-(?P<month>99?)-(?P<year>99){_CLOCK}", Form.SHORT_DASHED),
    ]
]
_SPREADSHEET_DAYS = re.compile(r"99999(?:[.,]9+)?")
_SHAPE_OF_BYTE = bytes(range(256)).lower().translate(bytes.maketrans(b"012345678", b"9" * 9))


def parse_stamps(texts: Array) -> Array:
    """An array of STAMP for an array of strings, or of their bytes in UTF-8."""
    packed = _in_ascii(texts)
    letters = np.frombuffer(packed, np.uint8).reshape(len(texts), _WIDTH)
    all_shapes = packed.translate(_SHAPE_OF_BYTE)
    shapes = np.frombuffer(all_shapes, PACKED_TEXT)
    if len(texts) and all_shapes == all_shapes[:_WIDTH] * len(texts):
        return _read_shape(shapes[0].decode(), letters)
    stamps = np.zeros(len(texts), STAMP)
    for shape, rows in pd.Series(shapes.astype(object)).groupby(shapes.astype(object)).indices.items():
        stamps[rows] = _read_shape(shape.decode(), letters[rows])
    return stamps


def as_text(cell: str | bytes) -> str:
    return cell if isinstance(cell, str) else cell.decode(errors="ignore")


def _in_ascii(texts: Array) -> bytes:
    with suppress(UnicodeEncodeError):
        if (packed := texts.astype(PACKED_TEXT, copy=False).tobytes()).isascii():
            return packed
    return np.array([fold(clean(as_text(text))).encode("ascii", "replace") for text in texts], PACKED_TEXT).tobytes()


def full_year(year: Array) -> Array:
    """Two digits mean 1950 to 2049."""
    return np.where(year < 50, year + 2000, np.where(year < 100, year + 1900, year))


def _read_shape(shape: str, letters: Array) -> Array:
    stamps = np.zeros(len(letters), STAMP)
    stamps["second"], stamps["offset_min"] = NO_CLOCK, NO_OFFSET
    start, end = len(shape) - len(shape.lstrip()), len(shape.rstrip())
    if _SPREADSHEET_DAYS.fullmatch(shape, start, end):
        return _from_spreadsheet_days(letters)
    for pattern, form in _SHAPES:
        found = pattern.fullmatch(shape, start, end)
        if found and found.groupdict().get("name") in (None, *MONTH_WORDS):
            stamps["form"] = form
            _fill(stamps, found, letters)
            return stamps
    stamps["form"] = Form.BLANK if is_missing(shape) else Form.UNREADABLE
    return stamps


def _fill(stamps: Array, found: re.Match[str], letters: Array) -> None:
    parts = {name: text for name, text in found.groupdict().items() if text}

    def number(name: str) -> Array:
        total = np.zeros(len(letters), np.int32)
        for position in range(*found.span(name)) if name in parts else ():
            total = total * 10 + (letters[:, position] - ord("0"))
        return total

    is_short = len(parts["year"]) == 2 and "name" in parts
    stamps["year"] = full_year(number("year")) if is_short else number("year")
    stamps["month"] = MONTH_WORDS[parts["name"]] if "name" in parts else number("month")
    stamps["day"] = number("day")
    wrong = (stamps["day"] == 0) & ("day" in parts) & (stamps["form"] < Form.SHORT)
    if "hour" in parts:
        hour = number("hour") % 12 + 12 * (parts["half"] == "pm") if "half" in parts else number("hour")
        stamps["second"] = hour * 3600 + number("minute") * 60 + number("sec")
        wrong |= (stamps["second"] > 86400) | (number("minute") > 59) | (number("sec") > 60)
    if "utc" in parts or "sign" in parts:
        stamps["offset_min"] = (number("zone_h") * 60 + number("zone_min")) * (-1 if parts.get("sign") == "-" else 1)
        wrong |= number("zone_h") > 14
    stamps["form"][wrong] = Form.UNREADABLE
    # The thirteenth month is the whole year.
    stamps["form"][(stamps["month"] == 13) & ("day" not in parts)] = Form.SUMMARY


def _from_spreadsheet_days(letters: Array) -> Array:
    """A date cell that has lost its format counts days from 30 December 1899."""
    days = np.char.replace(np.ascontiguousarray(letters).view(PACKED_TEXT).ravel(), b",", b".").astype(float)
    moments = np.datetime64("1899-12-30T00:00") + np.round(days * 1440).astype("timedelta64[m]")
    stamps = parse_stamps(np.datetime_as_string(moments).astype(object))
    stamps["form"][(days < 15000) | (days > 60000)] = Form.UNREADABLE
    return stamps


def looks_like_dates(cells: list[str]) -> bool:
    forms = parse_stamps(np.array(cells, dtype=object))["form"]
    return bool((forms >= Form.CERTAIN).sum() > (forms == Form.UNREADABLE).sum())
