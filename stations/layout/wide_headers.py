"""Header rows that run through the months, the days, the hours or the years."""

import re
from collections import defaultdict
from dataclasses import dataclass

from stations.parsing.months import MONTH_WORDS, month_number, twelve_by_initials
from stations.parsing.text import fold
from stations.parsing.timestamps import looks_like_dates
from stations.parsing.vocabulary import meaning_of, words_of

_NUMBERED = re.compile(r"(.*?)[ _.-]*(\d{1,4})(?:\.0)?(h|h00|:00|:00:00)?")
_COUNTER_WORDS = {"m", "mois", "month", "mon", "d", "j", "day", "jour", "h", "hour", "heure", "v", "val", "value", "x"}


@dataclass(frozen=True)
class Across:
    """For each column of the run, its label under `key`, and whatever else its heading says."""

    key: str
    labels: dict[int, str]
    rests: dict[int, str]


def find_across(row: list[str]) -> Across | None:
    if sum(map(bool, row)) < 2:
        return None
    named, numbered = _dates(row) or _month_names(row), _numbered(row)
    if named and numbered and named.key == numbered.key:
        return Across(named.key, numbered.labels | named.labels, numbered.rests | named.rests)
    return named or numbered


def _dates(row: list[str]) -> Across | None:
    labels = {
        index: cell
        for index, cell in enumerate(row)
        if re.search(r"\d[-/]\d+[-/]\d|^\d{4}-\d\d?$|^[^\W\d]+\.?[- ]\d\d", cell)
    }
    if len(labels) > 2 and len(set(labels.values())) > 2 and looks_like_dates(list(labels.values())):
        return Across("date", labels, {})
    return None


def _month_names(row: list[str]) -> Across | None:
    if (start := twelve_by_initials(row)) is not None and twelve_by_initials(row[start + 12 :]) is None:
        return Across("month", {start + month: str(month + 1) for month in range(12)}, {})
    labels: dict[int, str] = {}
    rests = {}
    offset = 0
    while (start := twelve_by_initials(row[offset:])) is not None:
        labels |= {offset + start + month: str(month + 1) for month in range(12)}
        offset += start + 12
    for index, cell in enumerate(row):
        if index in labels or not cell or len(cell) > 60 or (cell[0].isdigit() and not cell[-1].isalpha()):
            continue
        names = [word for word in words_of(cell) if word in MONTH_WORDS]
        if month := month_number(cell):
            labels[index] = str(month)
        elif len(names) == 1:
            labels[index], rests[index] = str(MONTH_WORDS[names[0]]), fold(cell).replace(names[0], " ")
    return Across("month", labels, rests) if len(set(labels.values())) > 2 else None


def _numbered(row: list[str]) -> Across | None:
    runs: dict[str, dict[int, int]] = defaultdict(dict)
    for index, cell in enumerate(row):
        if found := _NUMBERED.fullmatch(fold(cell)):
            runs[found[1] + ("h" if found[3] else "")][index] = int(found[2])
    keys = {stem: _key_of_run(stem, list(run.values())) for stem, run in runs.items()}
    key = next((key for key in keys.values() if key), None)
    stems = [stem for stem in runs if keys[stem] == key]
    labels = {index: str(number) for stem in stems for index, number in runs[stem].items()}
    rests = {index: stem for stem in stems if stem not in _COUNTER_WORDS for index in runs[stem]}
    return Across(key, labels, rests) if key else None


def _key_of_run(stem: str, numbers: list[int]) -> str | None:
    if stem and stem not in _COUNTER_WORDS and not meaning_of(stem).family:
        return None
    first, last = numbers[0], max(numbers)
    counted = list(range(first, last + 1))
    if first >= 1850 and last <= 2100 and len(numbers) > 1 and numbers == sorted(set(numbers)):
        return "year" if last - first < 3 * len(numbers) else None
    if len(counted) < 8 or numbers != counted * (len(numbers) // len(counted)):
        return None
    if stem in ("h", "hour", "heure") or (first, last) in ((0, 23), (1, 24)):
        return "hour"
    return {(1, 12): "month", (1, 31): "day"}.get((first, last))
