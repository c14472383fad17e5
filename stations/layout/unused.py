"""Warnings about columns that were not read, although their names or their values look like something needed."""

import re
from collections.abc import Callable

import numpy as np

from stations.advice import proposed
from stations.layout.blocks import Block
from stations.layout.columns import Column
from stations.parsing.numbers import NumberStyle
from stations.parsing.text import fold
from stations.parsing.vocabulary import UNIT_KINDS, meaning_of, variable_of
from stations.source import Source
from sunzone_base.arrays import Array
from sunzone_base.messages import Notice, either, listed, notice, phrase

_SAMPLE_ROWS = 400
_FEWEST_VALUES = 10
# Stems of the words that services in many languages abbreviate.
_STEMS = {
    "ghi": r"(?<!g)rad(?!ar|io)|ghi|glob|strahl|pyr(?!g)|solar|irr(?!ig)",
    "sunshine": r"sun(?!rise|set)|insol|ensol|sonne|zonne|helio|brillo",
    "tmax": r"t(?:e?mp?)?_?(?:max|mx)|(?:max|mx)_?t",
    "tmin": r"t(?:e?mp?)?_?(?:min|mn)|(?:min|mn)_?t",
    "rh": r"hum|umid|feucht|vocht|lembab|(?<![a-z])(?:rh|ur)(?![a-z])",
}
_NEVER_VALUES = r"flag|attrib|qual|(?<![a-z])(?:q[cn]?|id)(?![a-z])|time|hora|heure|date|count|days"
_HUMIDITY_FORMS = {"dew_point", "vapour_pressure", "rh_max", "rh_min"}


def missed_columns(
    unused: dict[str, Column | None],
    read: dict[str, tuple[str, Column]],
    block: Block,
    legend: dict[str, str],
    is_series: bool,
) -> dict[str, list[str]]:
    """For each variable that is lacking, the headings that may well hold it. The label of a row has no column.

    `read` has the heading and the column of each variable that was found.
    """
    needless = set(read) | (_HUMIDITY_FORMS if "rh" in read else set())
    needless |= {"tmax", "tmin", "rh_max", "rh_min"} if is_series else {"dni", "dhi"}
    needless |= {"temp_air"} if {"tmax", "tmin"} <= set(read) else set()
    missed: dict[str, list[str]] = {}
    strange = {}
    for heading, column in unused.items():
        variable = _by_name(legend.get(heading, heading).split(" / ")[-1])
        if variable and variable not in needless:
            missed.setdefault(variable, []).append(heading)
        elif column and not block.dialect.terms and _is_strange(legend.get(heading, heading)) and not variable:
            strange[heading] = column
    lacking = [variable for variable in _LOOKS_LIKE if variable not in (*needless, *missed)]
    if lacking and strange:
        known = {variable: _numbers(block, column) for variable, (_, column) in read.items() if not column.label}
        for heading, column in strange.items():
            values = _numbers(block, column)
            if np.isfinite(values).sum() >= _FEWEST_VALUES and np.nanstd(values) > 0:
                for variable in [name for name in lacking if _LOOKS_LIKE[name](values, known)][:1]:
                    missed.setdefault(variable, []).append(heading)
    return missed


def missed_notices(
    missed: dict[str, list[str]], headings: list[str], read: dict[str, str], source: Source, where: str
) -> list[Notice]:
    """Naming one variable stops all others from being read, so the setting that is proposed names them all."""
    notices = [
        notice(
            "column_not_read",
            "{where}: {heading!r} was not read. If it is {variable}, set {setting} for this file in the study file."
            "{others}",
            where=where,
            heading=heading,
            variable=variable,
            setting=proposed(source, "columns", {variable: heading} | read),
            others=phrase(" Or it may be {headings}.", headings=either(map(repr, others[:8]))) if others else "",
        )
        for variable, (heading, *others) in missed.items()
    ]
    if (strange := list(filter(_is_strange, headings))) and not {"ghi", "sunshine"} & {*read, *missed}:
        notices.append(
            notice(
                "column_not_read",
                "{where}: no radiation or sunshine was recognised. If it is among {headings}, name it with `columns`.",
                where=where,
                headings=listed(strange, 12),
            )
        )
    return notices


def _is_strange(heading: str) -> bool:
    """Whether a heading is known neither as one of our variables nor as some other quantity."""
    meaning = meaning_of(heading)
    return meaning.family is None and not meaning.is_foreign and not re.search(_NEVER_VALUES, fold(heading))


def _by_name(heading: str) -> str | None:
    meaning = meaning_of(heading)
    kind = meaning.unit.kind if meaning.unit else None
    is_extreme = kind == "temperature" and meaning.statistic in ("max", "min") and not meaning.unknown
    family = meaning.family or ("ghi" if kind in UNIT_KINDS["ghi"] else "temp_air" if is_extreme else None)
    if meaning.is_foreign or family == "cloud" or re.search(_NEVER_VALUES, fold(heading)):
        return None
    if family:
        return variable_of(family, meaning.statistic)
    return next((variable for variable, stems in _STEMS.items() if re.search(stems, fold(heading))), None)


def _numbers(block: Block, column: Column) -> Array:
    style = NumberStyle(frozenset(".,"))
    rows = list(block.body.values())[:_SAMPLE_ROWS]
    values = np.array([style.read(row[column.index]) if column.index < len(row) else np.nan for row in rows])
    return np.where(np.isfinite(values) & (values > -99), values, np.nan)


def _correlation(values: Array, other: Array | None) -> float:
    both = np.zeros(0, bool) if other is None else np.isfinite(values + other)
    if other is None or both.sum() < _FEWEST_VALUES or not (values[both].std() and other[both].std()):
        return 0
    return float(np.corrcoef(values[both], other[both])[0, 1])


def _is_within(values: Array, low: float, high: float) -> bool:
    return bool(low <= np.nanquantile(values, 0.02) and np.nanquantile(values, 0.98) <= high)


def _like_radiation(values: Array, known: dict[str, Array]) -> bool:
    """It rises and falls with the sunshine, or is dark half of the time and bright at noon."""
    is_daylight = 0.3 < np.mean(values[np.isfinite(values)] < 3) < 0.7 and 300 < np.nanmax(values) < 5000
    return is_daylight or (np.nanmin(values) >= 0 and _correlation(values, known.get("sunshine")) > 0.8)


def _like_sunshine(values: Array, known: dict[str, Array]) -> bool:
    return _is_within(values, 0, 17) and _correlation(values, known.get("ghi")) > 0.8


def _like_extreme(values: Array, known: dict[str, Array], sign: int) -> bool:
    """It keeps a day's range from the other extreme, or half of it from the mean, and follows it."""
    other = known.get("tmin" if sign > 0 else "tmax", known.get("temp_air"))
    return other is not None and _correlation(values, other) > 0.5 and _is_within(sign * (values - other), 0.5, 25)


def _like_humidity(values: Array, _: dict[str, Array]) -> bool:
    """Only humidity stays so high without passing 100, unless it counts the rows."""
    steps = np.diff(values[np.isfinite(values)])
    return _is_within(values, 8, 100) and bool(np.nanquantile(values, 0.9) > 55 and (steps < 0).any())


_LOOKS_LIKE: dict[str, Callable[[Array, dict[str, Array]], bool]] = {
    "tmax": lambda values, known: _like_extreme(values, known, 1),
    "tmin": lambda values, known: _like_extreme(values, known, -1),
    "sunshine": _like_sunshine,
    "ghi": _like_radiation,
    "rh": _like_humidity,
}
