"""The time of each row, from whichever columns state it."""

import re
from collections.abc import Callable

import numpy as np
import pandas as pd

from stations.layout.captions import Captions, timezone_in
from stations.layout.columns import Column
from stations.parsing.months import is_summary, month_number, twelve_by_initials
from stations.parsing.numbers import is_missing
from stations.parsing.text import fold
from stations.parsing.timestamps import NO_CLOCK, NO_OFFSET, Form, full_year, parse_stamps
from stations.reading import ANY_YEAR, Times
from stations.source import Source
from stations.tabular.cells import Cells, decoded
from stations.tabular.date_order import day_numbers, first_of_month, settle_order
from sunzone_base.arrays import DAY_S, Array
from sunzone_base.messages import InputError

BLANK, UNREADABLE, SUMMARY = -1, -2, -3
_HOUR_RANGE = re.compile(r"(\d\d?) ?(?:h|:00|h00)? ?[-–a] ?(\d\d?) ?(?:h|:00|h00)?")
_STAMPS_IN_HEADING = {"end": r"\b(?:end|ending|fin)\b", "start": r"\b(?:start|starting|beginning|debut)\b"}


def key_numbers(key: str, words: pd.Categorical) -> Array:
    """A time key's number in each row, an hour's in seconds; or else BLANK, UNREADABLE or SUMMARY."""
    if key == "month" and (months := _by_initials(words)) is not None:
        return months
    read = _hour_reader(list(words.categories)) if key == "hour" else _READERS[key]

    def number(text: str) -> int:
        if (value := read(text)) is not None:
            return value
        return BLANK if is_missing(text) else SUMMARY if is_summary(text) or text == "13" else UNREADABLE

    return decoded(words, number, np.int32)


def _whole(low: int, high: int) -> Callable[[str], int | None]:
    def read(text: str) -> int | None:
        found = re.fullmatch(r"(\d{1,4})(?:[.,]0*)?", text)
        return int(found[1]) if found and low <= int(found[1]) <= high else None

    return read


def _year(text: str) -> int | None:
    year = _whole(0, 99)(text)
    return _whole(1800, 2199)(text) if year is None else int(full_year(np.array(year)))


_READERS = {
    "year": _year,
    "month": month_number,
    "day": _whole(1, 31),
    "day_of_year": _whole(1, 366),
    "minute": _whole(0, 60),
}


def _by_initials(words: pd.Categorical) -> Array | None:
    """J F M A M J..., or JUI twice, can be read only by their order."""
    if not any(text.isalpha() and not month_number(text) and len(text) < 4 for text in words.categories):
        return None
    texts, months, row = list(words), decoded(words, lambda text: SUMMARY if is_summary(text) else UNREADABLE, int), 0
    while row < len(texts):
        is_year = twelve_by_initials(texts[row : row + 12]) == 0
        if is_year:
            months[row : row + 12] = np.arange(1, 13)
        row += 12 if is_year else 1
    return months if (months > 0).any() else None


def _hour_reader(texts: list[str]) -> Callable[[str], int | None]:
    is_packed = any(text.isdigit() and int(text) > 24 and int(text) % 5 == 0 for text in texts)
    fractions = [float(text.replace(",", ".")) for text in texts if re.fullmatch(r"\d\d?[.,]\d+", text)]
    # A spreadsheet's time that has lost its format is a share of the day.
    unit_s = DAY_S if len(fractions) > 3 and max(fractions) <= 1 else 3600

    def read(text: str) -> int | None:
        if re.fullmatch(r"\d\d?[.,]\d+", text) or (unit_s == DAY_S and text in ("0", "1")):
            seconds = round(float(text.replace(",", ".")) * unit_s / 60) * 60
            return seconds if seconds <= DAY_S else None
        if span := _hour_span(text):
            return span
        second = _clock(text.zfill(4) if is_packed and text.isdigit() else text)["second"]
        return None if second == NO_CLOCK else int(second)

    return read


def _hour_span(text: str) -> int | None:
    """The middle of 06-07 or 6h-7h, in seconds."""
    span = _HOUR_RANGE.fullmatch(fold(text))
    return int(span[1]) * 3600 + 1800 if span and (int(span[2]) - int(span[1])) % 24 == 1 else None


def _clock(text: str) -> Array:
    stamps = parse_stamps(np.array([f"2000-01-01 {text.removeprefix('1899-12-30 ')}"], object))
    stamps["second"][stamps["form"] != Form.CERTAIN] = NO_CLOCK
    return stamps[0]


def read_times(
    cells: Cells, keys: dict[str, Column], numbers: dict[str, Array], captions: Captions, source: Source
) -> tuple[Times, Array]:
    """The times of rows whose keys are all readable, and which of them are real dates."""
    numbers = _with_captions(numbers, captions, len(cells))
    second = offset_min = None
    if cells.stamps is not None:
        stamps = cells.stamps
        settle_order(
            cells,
            stamps,
            keys["date"].heading if "date" in keys else "",
            source.date_order or captions.facts.get("date_order"),
        )
        numbers |= {"year": stamps["year"], "month": stamps["month"]}
        if stamps["day"].any():
            numbers["day"] = stamps["day"]
        if (stamps["second"] != NO_CLOCK).any():
            # Spreadsheets leave out the clock at midnight.
            second, offset_min = np.maximum(stamps["second"], 0), np.array(stamps["offset_min"])
    _require_whole_dates(set(numbers), cells.place)
    if "day" not in numbers and "day_of_year" not in numbers:
        return _months(numbers, len(cells))
    days, exists = _days(numbers)
    times = Times("daily", days)
    if "hour" in numbers and (second is None or not second.any()):
        second = numbers["hour"] + 60 * numbers.get("minute", 0)
        hours = cells.words[keys["hour"].index]
        times.stamps = "centre" if any(map(_hour_span, hours.categories)) else None
        offset_min = None if times.stamps else decoded(hours, lambda text: _clock(text)["offset_min"], np.int16)
    moment = days.astype(np.int64) * DAY_S
    if second is not None:
        moment += second
        times.step = "subdaily"
        times.offset_min = offset_min if offset_min is not None and (offset_min != NO_OFFSET).any() else None
        _read_clock(
            times,
            [keys[key].heading for key in ("hour", "date") if key in keys],
            captions,
            is_one_hour=not np.ptp(second),
        )
    times.moment = moment.view("datetime64[s]")
    return times, exists


def _with_captions(numbers: dict[str, Array], captions: Captions, count: int) -> dict[str, Array]:
    stated = {"year": _year(captions.facts.get("year", ""))}
    if "day" in numbers:
        stated["month"] = month_number(captions.facts.get("month", "")) or next(
            filter(None, (month_number(title) for title in captions.titles if title.isalpha())), None
        )
    return {key: np.full(count, value) for key, value in stated.items() if value} | numbers


def _require_whole_dates(keys: set[str], place: str) -> None:
    needs = {"day": {"year", "month"}, "day_of_year": {"year"}, "hour": set() if "day_of_year" in keys else {"day"}}
    for key, needed in needs.items():
        if key in keys and (lacking := sorted(needed - keys)):
            raise InputError(
                "{place}: its rows give the {key} but no {lacking}. Add that column, or name it in the study file: "
                'columns = {{ {lacking} = "…" }}',
                place=place,
                key=key.replace("_", " "),
                lacking=lacking[-1],
            )


def _months(numbers: dict[str, Array], count: int) -> tuple[Times, Array]:
    year, month = numbers.get("year", np.full(count, ANY_YEAR)), numbers.get("month", np.ones(count, int))
    moment = first_of_month(year, month).astype("datetime64[s]")
    times = Times("year" if "month" not in numbers else "monthly" if "year" in numbers else "normals", moment)
    return times, day_numbers(year, month, np.ones(count, int))[1]


def _days(numbers: dict[str, Array]) -> tuple[Array, Array]:
    year = numbers["year"]
    if "day" in numbers:
        return day_numbers(year, numbers["month"], numbers["day"])
    one = np.ones_like(year)
    days = day_numbers(year, one, one)[0] + numbers["day_of_year"] - 1
    return days, days < day_numbers(year + 1, one, one)[0]


def _read_clock(times: Times, headings: list[str], captions: Captions, is_one_hour: bool) -> None:
    about_time = r"^\W*(?:time ?zone|utc_offset_seconds|fuseau|(?:all )?(?:times?|hours?|heures?|temps)\b)"
    stated = [title for title in captions.titles if re.search(about_time, fold(title))]
    stated.sort(key=lambda title: "utc_offset_seconds" not in title)
    times.timezone = next(filter(None, map(timezone_in, [*headings, *stated])), captions.facts.get("timezone"))
    words = fold(" ".join(headings)).replace("_", " ")
    in_heading = next((at for at, sign in _STAMPS_IN_HEADING.items() if re.search(sign, words)), None)
    times.stamps = times.stamps or in_heading or captions.facts.get("day_stamps" if is_one_hour else "stamps")
