"""The journal of findings: checks say what they saw, and learn whether the user overruled them."""

from collections import defaultdict
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
import pandas as pd

from stations.quality.rows import Groups, Rows, run_starts
from stations.quality.settings import EVERY_STATION
from stations.records import Step
from sunzone_base.arrays import Array
from sunzone_base.languages import Lang, languages
from sunzone_base.messages import Phrase

Action = Literal["set_aside", "sensor_set_aside", "dropped", "not_ranked", "merged", "replaced", "noted", "overruled"]
FINDING_COLUMNS = [
    "station",
    "check",
    "variable",
    "period",
    "count",
    "action",
    "detail",
    *(f"detail_{lang}" for lang in languages()[1:]),
]
GRAVEST_FIRST = ["dropped", "sensor_set_aside", "not_ranked", "overruled", "replaced", "set_aside", "merged", "noted"]
_MOST_SPANS = 4


@dataclass(frozen=True)
class Fault:
    """A kind of finding. Its words are a template; `{value}` is the first value at fault."""

    check: str
    action: Action
    words: Phrase


class Journal:
    """Gathers one finding for each station, fault and variable."""

    def __init__(self, names: list[str], keep: Mapping[str, Sequence[str]]) -> None:
        self.names = names
        self._site_of = {name: site for site, name in enumerate(names)}
        self._keep = keep
        self._seen: dict[tuple[Fault, str, Step], list[tuple[Array, Array, Array]]] = defaultdict(list)
        self._details: dict[tuple[Fault, str, Step, int], Phrase] = {}

    def overruled(self, check: str) -> Array:
        """For each station, whether the user keeps what this check finds."""
        stations = [station for station, checks in self._keep.items() if check in checks]
        overruled = np.full(len(self.names), EVERY_STATION in stations)
        overruled[[self._site_of[station] for station in stations if station != EVERY_STATION]] = True
        return overruled

    def record(self, fault: Fault, rows: Rows, variable: str, found: Array, **values: Any) -> Array:
        """Note the rows `found`, and return those of them to act on. Arrays among `values` have one item a row."""
        index = np.flatnonzero(found)
        if not len(index):
            return found
        if variable in rows:
            values = {"value": rows[variable]} | values
        site, when = rows["site"][index], rows["when"][index]
        periods = Groups(site, when)
        key = (fault, variable, rows.step)
        self._seen[key].append((site[periods.first], when[periods.first], np.bincount(periods.of_row)))
        for row in index[run_starts(site)]:
            at_row = {name: value[row] if isinstance(value, np.ndarray) else value for name, value in values.items()}
            self._details.setdefault((*key, int(rows["site"][row])), fault.words.filled(**at_row))
        return found & ~self.overruled(fault.check)[rows["site"]]

    def set_aside(self, fault: Fault, rows: Rows, variable: str, found: Array, **values: Any) -> Array:
        """Record the values `found` and blank them, unless overruled. Returns which were blanked."""
        blanked = self.record(fault, rows, variable, found & ~np.isnan(rows[variable]), **values)
        rows[variable][blanked] = np.nan
        return blanked

    def table(self) -> pd.DataFrame:
        findings = []
        for (fault, variable, step), parts in self._seen.items():
            site, when, count = (np.concatenate(column) for column in zip(*parts, strict=True))
            order = np.lexsort((when, site))
            overruled = self.overruled(fault.check)
            for own in np.split(order, np.flatnonzero(run_starts(site[order]))[1:]):
                number = int(site[own[0]])
                detail = self._details[fault, variable, step, number]
                action = "overruled" if overruled[number] else fault.action
                where = (self.names[number], fault.check, variable, _period(when[own], step))
                findings.append((*where, int(count[own].sum()), action, *detail.translations().values()))
        return pd.DataFrame(sorted(findings), columns=FINDING_COLUMNS).astype({"count": int})


def detail_in(findings: pd.DataFrame, lang: Lang) -> pd.Series:
    """The words of each finding, in English if they were not kept in the language."""
    return findings.get(f"detail_{lang}", findings["detail"])


def _period(when: Array, step: Step) -> str:
    """ISO 8601 dates and spans, the longest ones when there are many; for normals, the months' numbers."""
    if step == "year":
        return ""
    if step == "normals":
        return " ".join(str(month + 1) for month in np.unique(when))
    unit, gap = ("M", 1) if step == "monthly" else ("D", 3)
    starts = np.flatnonzero(np.r_[True, np.diff(when) > gap])
    first, last = when[starts], when[np.r_[starts[1:], len(when)] - 1]
    shown = np.sort(np.argsort(first - last, kind="stable")[:_MOST_SPANS])
    begins, ends = (np.datetime_as_string(end[shown].astype(f"datetime64[{unit}]")) for end in (first, last))
    spans = [begin if begin == end else f"{begin}/{end}" for begin, end in zip(begins, ends, strict=True)]
    return " ".join(spans + ["…"] * (len(first) > _MOST_SPANS))
