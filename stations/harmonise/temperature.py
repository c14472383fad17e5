"""The unit of a table's temperatures, judged from all of them together."""

import numpy as np

from stations.advice import proposed
from stations.harmonise.conversion import known_rows, stated_unit, unclear_unit
from stations.parsing.units import UNITS, Unit, scaled
from stations.parsing.vocabulary import UNIT_KINDS
from stations.reading import Quantity, Reading
from sunzone_base.arrays import Array

_CELSIUS = UNITS["degC"]
_TENTHS = scaled(_CELSIUS, 0.1)
# Deserts have a usual daily range of up to about 22 °C.
_WIDEST_RANGE_C = 28


def check_temperature_units(reading: Reading) -> None:
    """Ask where °C, or the unit that the file states, cannot be right.

    A cold month's tenths or Fahrenheit pass for °C in one column, but not beside the others.
    """
    source = reading.source
    quantities = [each for each in reading.quantities if UNIT_KINDS[each.variable] == ("temperature",)]
    samples = {each.variable: each.values[known_rows(each.values)] for each in quantities}
    for each in quantities:
        each.unit = each.unit or (each.whole_unit if _is_whole(samples[each.variable]) else None)
    stated = {each.variable: _complete(stated_unit(each, source, reading.place)) for each in quantities}
    unsettled = [each for each in quantities if each.variable not in source.units and len(samples[each.variable])]
    unstated = [each for each in unsettled if not stated[each.variable]]
    impossible = [each for each in unsettled if not _fits(samples[each.variable], stated[each.variable] or _CELSIUS)]
    others = [unit for unit in dict.fromkeys(stated.values()) if unit and unit != _CELSIUS]
    is_whole = all(_is_whole(samples[each.variable]) for each in unstated)
    usual = [UNITS["degF"], _TENTHS, UNITS["K"]] if is_whole else [UNITS["K"], UNITS["degF"], _TENTHS]

    def fitting(group: list[Quantity], units: list[Unit]) -> list[Unit]:
        return [unit for unit in dict.fromkeys(units) if all(_fits(samples[each.variable], unit) for each in group)]

    if impossible:
        together = [*impossible, *(each for each in unstated if not any(each is other for other in impossible))]
        candidates = [*others, *usual, _CELSIUS]
        doubted = together if fitting(together, candidates) else impossible
    elif unstated and fitting(unstated, others):
        doubted, candidates = unstated, [*others, _CELSIUS]
    elif is_whole and _usual_range(unstated) > _WIDEST_RANGE_C:
        doubted, candidates = unstated, [_TENTHS, UNITS["degF"]]
    else:
        return
    units = fitting(doubted, candidates)
    # A label that nothing belies but a broken sensor is for quality control.
    if units or not all(stated[each.variable] for each in doubted):
        setting = units and proposed(source, "units", {each.variable: str(units[0]) for each in doubted})
        raise unclear_unit(doubted[0].heading, [_CELSIUS] * (not units), units, setting or "", reading.place)


def _complete(unit: Unit | None) -> Unit | None:
    return scaled(_CELSIUS, unit.factor) if unit and unit.kind == "bare" else unit


def _is_whole(values: Array) -> bool:
    return bool((values == np.round(values)).all())


def _fits(values: Array, unit: Unit) -> bool:
    low_c, high_c = np.quantile(values, [0.1, 0.9]) * unit.factor + unit.offset
    return bool(-85 < low_c <= (48 if unit == _CELSIUS else 42) and high_c <= 50)


def _usual_range(quantities: list[Quantity]) -> float:
    values = {each.variable: each.values for each in quantities}
    if not {"tmax", "tmin"} <= set(values):
        return 0
    rows = known_rows(values["tmax"])
    rows = rows[known_rows(values["tmin"][rows])]
    return float(np.median(values["tmax"][rows] - values["tmin"][rows])) if len(rows) else 0
