"""What each column of a table is for."""

import re
from dataclasses import dataclass, field

from stations.advice import proposed
from stations.frames import POINT_HEADINGS
from stations.layout.blocks import STATION_KEYS, Block
from stations.layout.columns import Column, angle_parts, columns_of, named_as
from stations.layout.dialects import OTHER
from stations.parsing.months import is_summary, month_number, twelve_by_initials
from stations.parsing.numbers import is_missing, is_number
from stations.parsing.text import fold
from stations.parsing.timestamps import looks_like_dates
from stations.parsing.vocabulary import UNIT_KINDS, key_of, meaning_of
from stations.source import Source
from sunzone_base.messages import InputError

TIME_KEYS = ("date", "year", "month", "day", "day_of_year", "hour", "minute", "dekad")
_DATE = r"\d+[-/.]\d+[-/.]\d+.*|\d{4}[-/]\d\d|\d\d/\d{4}"


@dataclass
class Layout:
    """`others` may hold values. In a wide table each has a label under the key `across`."""

    keys: dict[str, Column] = field(default_factory=dict)
    others: list[Column] = field(default_factory=list)
    across: str | None = None
    angle_parts: dict[str, list[Column]] = field(default_factory=dict)
    columns: list[Column] = field(default_factory=list)
    question: InputError | None = None
    """What must be settled if the table has values."""

    def has(self, *keys: str) -> bool:
        return any(key in self.keys or key == self.across for key in keys)


def lay_out(block: Block, source: Source, place: str) -> Layout:
    columns, across = columns_of(block)
    layout = Layout(across=across.key if across else None, columns=columns)
    candidates: dict[str, list[Column]] = {}
    parts = angle_parts(columns)
    for column in columns:
        key = None if column.label or column.index in parts else _key(column, source, layout)
        if key == "year" and across and across.key == "month" and column.index > min(across.labels):
            # After December, Année is the year's mean or total.
            key = None
        if block.positions and column.sample and not candidates:
            key = "variable" if _holds_variables(column) else _by_content("date", column)
        if key:
            candidates.setdefault(key, []).append(column)
        elif column.index not in parts:
            layout.others.append(column)
    layout.keys = {key: _choose(key, rivals, layout, source, place) for key, rivals in candidates.items()}
    _settle_rivals(layout, source)
    _recognise_by_content(layout, source)
    for axis in {"latitude", "longitude"} & set(layout.keys):
        layout.angle_parts[axis] = [
            columns[index] for index, owner in parts.items() if owner == layout.keys[axis].index
        ]
    return layout


def _key(column: Column, source: Source, layout: Layout) -> str | None:
    if named := named_as(column, source):
        if named[0] in (*UNIT_KINDS, OTHER) and named[0] != "elevation":
            return None
        return (
            _by_content("date", column) if named[0] in ("time", "date") else None if named[0] == "value" else named[0]
        )
    if column.heading in POINT_HEADINGS:
        return column.heading.split()[1]
    texts = [column.heading, *column.own[:1], *(re.split(r"[/\\]", column.heading) if layout.across else [])]
    if re.fullmatch(r"°|deg\w*|d", fold(column.heading)):
        texts += column.shared[:1]
    key = next((key for key in map(key_of, texts) if key and key != layout.across), None)
    is_corner = not column.own or (layout.across is not None and key_of(column.heading) == layout.across)
    if key in TIME_KEYS:
        return _by_content(key, column)
    if key in (None, "name", "code") and (layout.across or not column.own) and _holds_variables(column):
        return "variable"
    if key is None and is_corner and not layout.others:
        return _unlabelled(column, layout)
    return None if key == "value" else key


def _most(cells: tuple[str, ...], pattern: str) -> bool:
    telling = [cell for cell in cells[:: len(cells) // 50 + 1] if not is_missing(cell) and not is_summary(cell)]
    return sum(bool(re.fullmatch(pattern, cell)) for cell in telling) > len(telling) / 2


def _holds_years(column: Column) -> bool:
    return _most(column.sample, r"(?:18|19|20)\d\d(?:[.,]0+)?")


def _holds_months(column: Column) -> bool:
    cells = list(column.sample)
    return (
        sum(month_number(cell) is not None for cell in cells) > len(cells) / 2 or twelve_by_initials(cells) is not None
    )


def _holds_variables(column: Column) -> bool:
    meanings = [meaning_of(cell) for cell in set(column.sample[:200]) if not is_number(cell)]
    known = [
        meaning
        for meaning in meanings
        if (meaning.family or meaning.statistic in ("max", "min")) and not meaning.unknown
    ]
    families = {meaning.family for meaning in known} - {None}
    return len(families) > 1 or bool(families and len(known) >= len(meanings) / 5) or 0 < len(known) == len(meanings)


def _by_content(key: str, column: Column) -> str | None:
    """A column called Jour or Mois may hold whole dates, and one called Time only the hour."""
    if all(is_missing(cell) or is_summary(cell) for cell in column.sample):
        return None
    if key in ("date", "day", "month", "hour", "year") and looks_like_dates(list(column.sample[:200])):
        return "date"
    if key == "year":
        is_count = fold(column.heading).endswith("s")
        return key if _holds_years(column) or (_most(column.sample, r"\d\d") and not is_count) else None
    if key == "day" and not _most(column.sample, r"\d+(?:[.,]0+)?"):
        return None
    if key != "date":
        return key
    if re.search("time|temps", fold(column.heading)) and _most(column.sample, r"\d\d?\s?[:h].*|\d{1,4}"):
        return "year" if _holds_years(column) and len(set(column.sample)) < len(column.sample) / 24 else "hour"
    if _holds_years(column):
        return "year"
    if _most(column.sample, r"\d\d?") and not fold(column.heading).startswith("period"):
        return "day" if any(cell.isdigit() and int(cell) > 12 for cell in column.sample) else "month"
    return "month" if _holds_months(column) else "date"


def _unlabelled(column: Column, layout: Layout) -> str | None:
    if not column.sample:
        return None
    if _holds_years(column):
        return "year"
    if looks_like_dates(list(column.sample[:200])) and not _most(column.sample, r"\d{5}"):
        return "date"
    if layout.across != "month" and _holds_months(column) and "0" not in column.sample:
        return "month"
    return None if _most(column.sample, r"[\d.,+-]+") else "station"


def _choose(key: str, rivals: list[Column], layout: Layout, source: Source, place: str) -> Column:
    preferred = (
        [column for column in rivals if named_as(column, source)]
        or [column for column in rivals if column.heading in POINT_HEADINGS]
        or [column for column in rivals if column.own]
        or rivals
    )
    if key in ("latitude", "longitude"):
        preferred = [column for column in preferred if _most(column.sample, r"[+-]?[\d.,]+")] or preferred
    if key in ("date", "hour"):
        preferred = [column for column in preferred if _most(column.sample, r".*\d:(?!00:00$)\d.*")] or preferred
        preferred = [column for column in preferred if re.search(r"(?i)utc|gmt", column.heading)] or preferred
        if len({column.sample for column in preferred}) > 1 and not _only_first_has_days(preferred):
            layout.question = InputError(
                "{place}: columns {heading!r} and {other_heading!r} both hold times. Choose one in the study file: "
                "{setting}",
                place=place,
                heading=preferred[0].heading,
                other_heading=preferred[1].heading,
                setting=proposed(source, "columns", {key: preferred[0].heading}),
            )
    return preferred[0]


def _only_first_has_days(rivals: list[Column]) -> bool:
    return all(key_of(column.heading) in ("month", "year") for column in rivals[1:])


def _settle_rivals(layout: Layout, source: Source) -> None:
    """Drop keys that others make needless, and those that were only a counter of rows."""
    keys = layout.keys
    _drop_false_times(layout)
    needless = ["year", "month", "day", "day_of_year"] if "date" in keys else []
    needless += ["dekad"] if "date" in keys and not _most(keys["date"].sample, r"\d{4}\D?\d\d") else []
    needless += ["day_of_year"] if layout.has("day") and layout.has("month") else []
    needless += ["dekad"] if layout.has("day", "day_of_year") else []
    if "x" in source.columns or "y" in source.columns:
        needless += ["latitude", "longitude"]
    elif "latitude" in keys and "longitude" in keys:
        needless += ["x", "y"]
    if layout.has(*TIME_KEYS) and not layout.across and "code" in keys:
        codes = keys["code"].sample
        needless += ["code"] if len(set(codes)) == len(codes) > 1 and all(map(str.isdigit, codes)) else []
    if "variable" in keys and _most(keys["variable"].sample, r"[+-]?\d*[.,]\d+"):
        layout.others.append(keys.pop("variable"))
    if "month" in keys and not keys["month"].own and layout.has("date", "day", "day_of_year"):
        needless.append("month")
    for key in needless:
        keys.pop(key, None)
    for column in layout.others[:]:
        is_hour = (
            not named_as(column, source)
            and fold(column.heading) in ("hr", "h")
            and all(cell.isdigit() and int(cell) <= 24 for cell in column.sample)
        )
        is_minute = fold(column.heading) == "min" and "hour" in keys and column.index == keys["hour"].index + 1
        if (
            column.sample
            and layout.has("day", "date", "day_of_year")
            and (is_minute or (is_hour and "hour" not in keys and len(set(column.sample) & {"0", "1", "00", "01"}) > 0))
        ):
            keys["minute" if is_minute else "hour"] = column
            layout.others.remove(column)


def _drop_false_times(layout: Layout) -> None:
    """Beside months: the date of the export, the length of each month, and hours of something."""
    keys = layout.keys
    if not (layout.across == "month" or ("month" in keys and len(set(keys["month"].sample)) > 1)):
        return
    if "date" in keys and len(set(keys["date"].sample)) == 1:
        del keys["date"]
    if "day" in keys and not layout.across and set(keys["day"].sample) <= {"28", "29", "30", "31", "365", "366"}:
        del keys["day"]
    if "hour" in keys and not layout.has("date", "day") and fold(keys["hour"].heading).endswith("s"):
        layout.others.append(keys.pop("hour"))


def _recognise_by_content(layout: Layout, source: Source) -> None:
    """Under headings of another language, months, dates and the names beside coordinates are still plain."""
    for column in layout.others[:]:
        if column.label or not column.sample or named_as(column, source) or meaning_of(column.heading).family:
            continue
        months = [month_number(cell) for cell in column.sample[:12]]
        lacks_names = not layout.has(*STATION_KEYS) and (layout.across or layout.has("latitude", "y"))
        if not layout.has("date", "month", "day_of_year") and months == list(range(1, 13)) and _holds_months(column):
            key = "month"
        elif not layout.has(*TIME_KEYS) and column.index < 4 and _most(column.sample, _DATE):
            key = "date"
        elif lacks_names and not _most(column.sample, r"[\W\d]+"):
            key = "station"
        else:
            continue
        layout.keys[key] = column
        layout.others.remove(column)
    layout.others = [column for column in layout.others if column.label or not layout.across]
