"""Values in Sunzone's units. A unit that is not stated is inferred only if no other could give such numbers."""

import re
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from irradiance.atmosphere.sun import KLEIN_DAYS, day_length_h, extraterrestrial_kwh_m2_day, zenith_terms
from stations.advice import proposed
from stations.parsing.text import fold
from stations.parsing.units import UNITS, Period, Unit, parse_unit, scaled
from stations.parsing.vocabulary import UNIT_KINDS
from stations.reading import Quantity
from stations.records import Step
from stations.source import Source
from sunzone_base.arrays import DAYS_IN_MONTH, Array
from sunzone_base.messages import InputError, Notice, either, joined, notice, phrase

_NINES = np.array([99, 99.9, 99.99, 999, 999.9, 999.99, 9999, 9999.9, 99999, 99999.9, 999999, 6999, 7999, 32767])
_GAP_CODES = np.r_[_NINES, -_NINES, -9, -9.9, -888, -8888, -9900, -32768]
_SAMPLE_ROWS = 50_000
_USUAL = {"temperature": "degC", "share": "%", "pressure": "hPa", "duration": "h"}
_RADIATION_UNITS = ["W/m2", "kWh/m2", "MJ/m2", "J/cm2", "Wh/m2", "kJ/m2", "cal/cm2"]
_SERIES_RADIATION_UNITS = ["W/m2", "kW/m2", "J/cm2", "kJ/m2", "MJ/m2", "Wh/m2"]
_PERIODS: dict[Step, tuple[Period, ...]] = {
    "year": ("day", "year"),
    "normals": ("day", "month"),
    "monthly": ("day", "month"),
    "daily": ("day",),
}


@dataclass(frozen=True)
class Spans:
    """When and where each row is. `latitude_deg` has one entry a station."""

    step: Step
    moment: Array
    interval_s: Array | None
    latitude_deg: Array
    station_of_row: Array

    def take(self, rows: Array) -> "Spans":
        interval_s = None if self.interval_s is None else self.interval_s[rows]
        return replace(self, moment=self.moment[rows], interval_s=interval_s, station_of_row=self.station_of_row[rows])

    @cached_property
    def month(self) -> Array:
        return self.moment.astype("datetime64[M]").astype(np.int32) % 12

    @cached_property
    def day_of_year(self) -> Array:
        if self.step in ("normals", "monthly"):
            return KLEIN_DAYS[self.month]
        return (self.moment.astype("datetime64[D]") - self.moment.astype("datetime64[Y]")).astype(np.int32) + 1

    def days_in(self, period: Period | None) -> Array | float:
        if period != "month":
            return {"hour": 1 / 24, "year": 365.25}.get(str(period), 1.0)
        if self.step in ("year", "normals"):
            return 365.25 / 12 if self.step == "year" else DAYS_IN_MONTH[self.month]
        month = self.moment.astype("datetime64[M]")
        next_month = month + np.timedelta64(1, "M")
        return (next_month.astype("datetime64[D]") - month.astype("datetime64[D]")).astype(float)

    def ceiling(self, variable: str) -> Array:
        """The day's length, or what arrives above the air: in a day, or for a series at noon."""
        latitude_deg = self.latitude_deg[self.station_of_row]
        if self.step == "subdaily":
            noon_w_m2 = 1367 * np.maximum(np.add(*zenith_terms(latitude_deg, self.day_of_year)), 0)
            return np.ones(len(latitude_deg)) if variable == "sunshine" else noon_w_m2
        of_day = day_length_h if variable == "sunshine" else extraterrestrial_kwh_m2_day
        if self.step == "year":
            return of_day(latitude_deg[:, None], KLEIN_DAYS).mean(axis=1)
        return of_day(latitude_deg, self.day_of_year)


def converted(values: Array, unit: Unit, variable: str, spans: Spans) -> Array:
    """In °C, per cent or hPa. Radiation and sunshine: kWh/m² and hours a day, or in a series W/m² and a fraction."""
    plain = values if (unit.factor, unit.offset) == (1, 0) else values * unit.factor + unit.offset
    if spans.interval_s is not None:
        if unit.kind in ("energy", "duration"):
            hours = spans.interval_s / 3600 if unit.per is None else 24 * spans.days_in(unit.per)
            return plain / hours
        return plain / 100 if variable == "sunshine" else plain
    if unit.kind in ("energy", "duration"):
        return plain / spans.days_in(unit.per) / (1000 if unit.kind == "energy" else 1)
    if unit.kind == "power":
        return plain * 24 / 1000
    return plain / 100 * spans.ceiling("sunshine") if variable == "sunshine" else plain


def without_gap_codes(values: Array, unit: Unit, variable: str, spans: Spans) -> Array:
    """999 is no value where it cannot be one, or where it comes far more often than the numbers near it."""
    rows = np.flatnonzero(_is_gap_code(values))
    if not len(rows):
        return values
    codes, as_values = values[rows], converted(values[rows], unit, variable, spans.take(rows))
    low, high = _possible_range(variable, spans.step)
    is_gap = (as_values < low) | (as_values > high)
    for code in np.unique(codes[~is_gap & ((codes >= 999) | (codes <= -99))]):
        count = (codes == code).sum()
        near = (np.abs(values - code) <= 10).sum() - count
        is_gap |= (codes == code) & (count >= 3) & (count > near)
    values = values.copy()
    values[rows[is_gap]] = np.nan
    return values


def _is_gap_code(values: Array) -> Array:
    is_code = (values >= 99) | (values <= -9)
    is_code[is_code] = np.isin(values[is_code], _GAP_CODES.astype(values.dtype))
    return is_code


def _possible_range(variable: str, step: Step) -> tuple[float, float]:
    if variable == "sunshine":
        return 0, 1.5 if step == "subdaily" else 24
    if UNIT_KINDS[variable][0] == "energy":
        return (-50, 2000) if step == "subdaily" else (0, 12)
    return {"temperature": (-90, 60), "share": (0, 110), "pressure": (0, 70)}[UNIT_KINDS[variable][0]]


def unit_of(quantity: Quantity, spans: Spans, source: Source, place: str) -> tuple[Unit, bool]:
    """The user's word, else the file's, else the only one that fits; and whether it is worth a notice."""
    variable, stated = quantity.variable, stated_unit(quantity, source, place)
    rows = known_rows(quantity.values)
    values, spans = quantity.values[rows].astype(float), spans.take(rows)
    if variable in ("ghi", "dni", "dhi", "sunshine"):
        candidates = _candidates(variable, stated, spans.step)
        is_complete = stated is not None and stated.kind != "bare"
        if is_complete and stated == UNITS["%"] and _is_fraction(values):
            return UNITS["fraction"], False
        labelled = variable not in source.units
        if stated and labelled and (other := _unit_instead(quantity, values, stated, spans, source, place)):
            return other, True
        if (is_complete and len(candidates) == 1) or not values.any():
            return candidates[0], False
        if spans.step == "subdaily" and not stated and _is_irradiance(quantity.heading, values):
            return UNITS["W/m2"], False
        fitting = _distinct([unit for unit in candidates if _fits(values, unit, variable, spans, is_complete)], spans)
        if len(fitting) == 1 and _mixes_periods(values, fitting[0], variable, spans):
            raise InputError(
                "{place}: under {heading!r}, some stations seem to have a day's value and others a month's total. "
                "Make them alike, or if all are totals, set {setting}",
                place=place,
                heading=quantity.heading,
                setting=proposed(source, "units", {variable: str(fitting[0])}),
            )
        if len(fitting) == 1:
            return fitting[0], not is_complete and str(fitting[0]) not in ("h/day", "h/month")
        rarer = [unit for unit in _rarer_units(variable, spans.step) if _fits(values, unit, variable, spans, False)]
        raise _ambiguous(quantity, [] if fitting else candidates, fitting or rarer, source, place)
    return _plain_unit(quantity, stated, values, source, place), False


def known_rows(values: Array) -> Array:
    """An even sample of the rows that hold neither a gap nor what may be a code for one."""
    rows = np.flatnonzero(np.isfinite(values) & ~_is_gap_code(values))
    return rows[:: len(rows) // _SAMPLE_ROWS + 1]


def stated_unit(quantity: Quantity, source: Source, place: str) -> Unit | None:
    written = next((text for name, text in source.units.items() if name == quantity.variable), None)
    if written is None:
        return quantity.unit
    kinds = UNIT_KINDS[quantity.variable]
    if unit := parse_unit(written, kinds):
        return unit
    known = ", ".join(name for name, unit in UNITS.items() if unit.kind in kinds)
    raise InputError(
        "{place}: {written!r} is no unit of {variable}. Use one of {known}.",
        place=place,
        written=written,
        variable=quantity.variable,
        known=known,
    )


def _is_fraction(values: Array) -> bool:
    """A spreadsheet shows 0.65 as 65 %."""
    return bool(len(values)) and 0 < values.max() <= 1.05


def _is_irradiance(heading: str, values: Array) -> bool:
    return (
        bool(re.search(r"ghi|dni|dhi|irradiance|eclairement", fold(heading))) and 5 < np.quantile(values, 0.999) < 1600
    )


def _candidates(variable: str, stated: Unit | None, step: Step) -> list[Unit]:
    if stated and stated.kind != "bare":
        units = [stated]
    elif variable == "sunshine":
        units = (
            [scaled(UNITS["h"], stated.factor)] if stated else [UNITS[name] for name in ("h", "%", "fraction", "min")]
        )
        units += [] if stated else [scaled(UNITS["h"], 0.1)]
    else:
        names = _SERIES_RADIATION_UNITS if step == "subdaily" else _RADIATION_UNITS
        units = [scaled(UNITS[name], stated.factor if stated else 1) for name in names]
    candidates = []
    for unit in units:
        needs_period = unit.kind in ("energy", "duration") and unit.per is None and step != "subdaily"
        # Minutes are not assumed for a month, nor tenths of an hour and calories for its total.
        rare = {"min": int(step == "daily"), "0.1 h": 1, "cal/cm2": 1}
        periods = _PERIODS[step][: None if stated else rare.get(unit.name)] if needs_period else (unit.per,)
        candidates += [replace(unit, per=period) for period in periods]
    return candidates


def _rarer_units(variable: str, step: Step) -> list[Unit]:
    """The usual units, then others that services use. None is assumed, but one that fits may be proposed."""
    names = (
        ("min", "0.1 h", "s") if variable == "sunshine" else ("J/m2", "cal/cm2", "0.1 MJ/m2", "0.01 kWh/m2", "kW/m2")
    )
    rarer = [unit for name in names for unit in _candidates(variable, parse_unit(name, UNIT_KINDS[variable]), step)]
    return list(dict.fromkeys([*_candidates(variable, None, step), *rarer]))


def _fits(values: Array, unit: Unit, variable: str, spans: Spans, only_period: bool) -> bool:
    """Whether a real sky could give these values."""
    ceiling = spans.ceiling(variable)
    lit = ceiling > 0.1 * ceiling.max()
    if not lit.any():
        return False
    shares = converted(values, unit, variable, spans)[lit] / ceiling[lit]
    if only_period:
        # A day's value and a month's are 30 to 1. A day's MJ taken for a month's kWh come to under a tenth.
        return 0.1 <= shares.mean() <= 1.5
    if spans.step == "subdaily":
        has_clear_days = len(np.unique(spans.day_of_year)) >= 20
        return (0.55 if has_clear_days else 0.05) <= np.quantile(shares, 0.99) <= 1.1
    low, high = (0.15, 1.0) if variable == "sunshine" else (0.24, 0.85)
    return low <= np.median(shares) <= high and np.quantile(shares, 0.98) <= 1.05


def _unit_instead(
    quantity: Quantity, values: Array, stated: Unit, spans: Spans, source: Source, place: str
) -> Unit | None:
    """For means that belie their label. Its other period is taken if nothing else fits; another unit is asked about."""
    variable = quantity.variable
    if stated.per is None or spans.step in ("daily", "subdaily") or not values.any():
        return None
    if _fits(values, stated, variable, spans, only_period=True):
        return None
    periods = [replace(stated, per=period) for period in _PERIODS[spans.step]]
    units = dict.fromkeys([*periods, *_candidates(variable, None, spans.step)])
    fitting = [unit for unit in units if _fits(values, unit, variable, spans, only_period=False)]
    # A month's kWh and a mean in W/m² are much the same numbers; the label settles that.
    alike = [unit for unit in fitting if unit.kind != "power"]
    if len(alike) == 1 and alike[0] in periods:
        return alike[0]
    if fitting:
        raise _ambiguous(quantity, [], fitting, source, place)
    return None


def _mixes_periods(values: Array, unit: Unit, variable: str, spans: Spans) -> bool:
    """Whether a station with a year's rows has about a thirtieth of what it should."""
    if unit.per != "month":
        return False
    totals = np.bincount(spans.station_of_row, converted(values, unit, variable, spans))
    ceilings = np.bincount(spans.station_of_row, spans.ceiling(variable))
    return bool(((np.bincount(spans.station_of_row) > 9) & (totals > 0) & (totals < 0.04 * ceilings)).any())


def _distinct(units: list[Unit], spans: Spans) -> list[Unit]:
    """Over an hour, W/m² and Wh/m² are the same numbers, and so are hours and a fraction."""
    is_hourly = spans.interval_s is not None and bool((spans.interval_s == 3600).all())
    twins = {"Wh/m2": UNITS["W/m2"], "fraction": UNITS["h"]}
    return [unit for unit in units if not (is_hourly and twins.get(unit.name) in units)]


def _plain_unit(quantity: Quantity, stated: Unit | None, values: Array, source: Source, place: str) -> Unit:
    """Of a humidity or a cloud amount, or of a temperature that `check_temperature_units` has let pass."""
    kind = UNIT_KINDS[quantity.variable][0]
    usual = UNITS[_USUAL[kind]]
    if kind == "share" and stated in (None, usual) and _is_fraction(values):
        return UNITS["fraction"]
    if stated and stated.kind == "bare":
        # Tenths of cloud are tenths of the sky, not of a per cent.
        return scaled(UNITS["fraction"] if quantity.variable == "cloud" else usual, stated.factor)
    if stated or kind == "temperature" or not len(values):
        return stated or usual
    low, high = (10, 120) if kind == "share" else (5, 50)
    units = [usual, scaled(usual, 0.1), *([UNITS["kPa"], UNITS["Pa"]] if kind == "pressure" else [])]
    fitting = [unit for unit in units if low < np.quantile(values, 0.9) * unit.factor < high]
    if usual in fitting:
        return usual
    # In a polar climate, a few hPa are no slip.
    fitting += [usual] * bool(fitting and kind == "pressure" and values.max() < high)
    raise _ambiguous(quantity, [] if fitting else [usual], fitting, source, place)


def _ambiguous(quantity: Quantity, unfit: list[Unit], fitting: list[Unit], source: Source, place: str) -> InputError:
    setting = proposed(source, "units", {quantity.variable: str(fitting[0])}) if fitting else ""
    return unclear_unit(quantity.heading, unfit, fitting, setting, place)


def unclear_unit(heading: str, unfit: list[Unit], fitting: list[Unit], setting: str, place: str) -> InputError:
    """Only a unit that fits the values is ever proposed."""
    causes = [phrase("has values that no climate has in {names}", names=either(map(str, unfit)))] if unfit else []
    causes += [phrase("could be in {names}", names=either(map(str, fitting)))] if fitting else []
    return InputError(
        "{place}: {heading!r} {cause}. {fix}",
        place=place,
        heading=heading,
        cause=joined(causes, phrase(", and ")),
        fix=phrase(
            "Write the unit in its heading, or set it for this file in the study file: {setting}", setting=setting
        )
        if fitting
        else phrase("Check that it holds what its heading says; if it does, give its unit with `units`."),
    )


def inferred(quantity: Quantity, unit: Unit, file_name: str) -> Notice:
    return notice(
        "unit_inferred",
        "{file}: {heading!r} was read in {unit}, the only usual unit that fits its values.",
        file=file_name,
        heading=quantity.heading,
        unit=str(unit),
    )
