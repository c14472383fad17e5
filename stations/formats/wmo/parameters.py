"""The parameters of a WMO normals sheet that an atlas needs, in Sunzone's units."""

import re
from dataclasses import dataclass, field
from functools import lru_cache

import numpy as np

from irradiance.atmosphere.sun import KLEIN_DAYS, day_length_h, extraterrestrial_kwh_m2_day
from stations.formats.wmo.layout import Block, UnusableError, letters
from stations.formats.wmo.variables import CODES, NAMES, cloud_block, variable_of
from stations.humidity import saturation_pressure_hpa
from stations.parsing.numbers import UNREADABLE, NumberStyle
from stations.parsing.units import UNITS, Kind, Unit, find_unit, parse_unit, scaled
from stations.source import Source
from sunzone_base.arrays import DAYS_IN_MONTH, Array
from sunzone_base.messages import Notice, Phrase, notice, phrase

_KINDS: dict[str, tuple[Kind, ...]] = {
    "ghi": ("energy", "power"),
    "sunshine": ("duration", "share"),
    "vapour_pressure": ("pressure",),
    **dict.fromkeys(("tmax", "tmin", "temp_air", "dew_point"), ("temperature",)),
    **dict.fromkeys(("rh", "rh_max", "rh_min"), ("share",)),
}
_TEMPLATE_UNITS = {"energy": "MJ/m2", "duration": "h", "pressure": "hPa", "temperature": "degC", "share": "%"}
CLOUD_SCALES = {"fraction": 1, "okta": 8, "tenths": 10, "%": 100}
_STYLE = NumberStyle(decimals=frozenset(".,"), allows_clock=True)
_NO_VALUE = np.full(12, np.nan)
_MISSING_CODES = [999, 999.9, 9999, 9999.9, 99999, 99999.9, UNREADABLE]
_RECORD_CODES = {"tmax": (22, "max", 1), "tmin": (23, "min", -1)}


@dataclass
class Parameters:
    """Reads the blocks of one station, and gathers what the user should be told about them."""

    place: str
    latitude_deg: float
    source: Source
    notices: list[Notice] = field(default_factory=list)
    reasons: list[Phrase] = field(default_factory=list)

    def normals(self, blocks: list[Block]) -> dict[str, Array]:
        """Twelve values for each of Sunzone's columns that the station has."""
        found: dict[str, list[Array]] = {}
        for block in blocks:
            variable = variable_of(block)
            try:
                if variable and not np.isnan(values := self._converted(block, variable, blocks)).all():
                    found.setdefault(variable, []).append(values)
            except UnusableError as error:
                self._pass_over(block.name or str(block.code), error.reason)
        for block in blocks:
            if block.calculation and not variable_of(block) and block.code in CODES and CODES[block.code] not in found:
                self._pass_over(block.name, phrase("its name belies its code, {code}", code=block.code))
        first = {variable: found.get(variable, [_NO_VALUE])[0] for variable in NAMES}
        # Several humidities are readings at fixed hours of the day.
        first["rh"] = np.mean(found.get("rh", [_NO_VALUE]), axis=0)
        columns = {"ghi_kwh_m2_day": first["ghi"], "tmax_c": first["tmax"], "tmin_c": first["tmin"]}
        columns |= {"tmean_c": first["temp_air"], "rh_pct": self._humidity(first), "sunshine_h_day": first["sunshine"]}
        return {name: values for name, values in columns.items() if not np.isnan(values).all()}

    def cloud_pct(self, blocks: list[Block], usual_unit: str) -> Array:
        """In the user's unit; else in the sheet's if its values allow, and else in that of the service's sheets."""
        block, values = cloud_block(blocks), cloud_amounts(blocks)
        if block is None or np.isnan(values).all():
            return _NO_VALUE
        given = _cloud_unit_named(next((unit for name, unit in self.source.units.items() if name == "cloud"), ""))
        written, most = _cloud_unit_named(block.unit), np.nanmax(values)
        # The template says okta, so that label is often left over tenths; and per cent is left over oktas.
        order = [written, usual_unit] if usual_unit == "%" or written == "tenths" else [usual_unit]
        fitting = (unit for unit in [*order, *CLOUD_SCALES] if unit and most <= CLOUD_SCALES[unit])
        unit = given or next(fitting, "%")
        if not given and written not in (None, unit):
            self.notices.append(
                notice(
                    "wmo_cloud_unit",
                    "Cloud amount that WMO sheets label {written} is read as 0 to {full}, as the values of all the "
                    'service\'s sheets suggest. If that is wrong, set units = {{ cloud = "{written}" }}.',
                    written=written,
                    full=CLOUD_SCALES[unit],
                )
            )
        return 100 * values / CLOUD_SCALES[unit]

    def _pass_over(self, name: str, reason: Phrase) -> None:
        self.reasons.append(why := phrase("{name} was not used: {reason}", name=name, reason=reason))
        self.notices.append(notice("wmo_parameter", "{place}: {why}.", place=self.place, why=why))

    def _converted(self, block: Block, variable: str, blocks: list[Block]) -> Array:
        calculation = block.calculation or self._misnamed_mean(block, variable, blocks)
        if calculation is None:
            return _NO_VALUE
        values, unit = self._numbers(block, calculation), self._unit(block, variable)
        # The template's formulas give zeros where there are no years.
        values[(self._numbers(block, "noy") == 0) | (np.nansum(np.abs(values)) == 0)] = np.nan
        if unit.kind != "temperature":
            values[values < 0] = np.nan
        if variable in ("sunshine", "ghi") and _holds_its_total(values):
            raise UnusableError(phrase("the year's total stands under a month, so cells are missing from its row"))
        values = values * unit.factor + unit.offset
        if np.isnan(values).all():
            return values
        if variable == "sunshine":
            return self._sunshine(values, unit, block)
        if variable == "ghi":
            top = extraterrestrial_kwh_m2_day(self.latitude_deg, KLEIN_DAYS)
            # Means in W/m² look like a very dull month's MJ/m², so more is asked of a "mean" that is taken for a sum.
            shares = (0.24 if calculation == "sum" else 0.3, 0.24, 1.2)
            return self._per_day(values * (24 if unit.kind == "power" else 1) / 1000, top, shares, unit, variable)
        return values

    def _unit(self, block: Block, variable: str) -> Unit:
        """The user's word, else the sheet's, else the template's: a unit is often left over from the block above."""
        kinds = _KINDS[variable]
        written = next((unit for name, unit in self.source.units.items() if name == variable), block.unit)
        unit = parse_unit(written, kinds) or find_unit(written, kinds)[0]
        usual = UNITS[_TEMPLATE_UNITS[kinds[0]]]
        may_be_humidity = variable == "vapour_pressure" and "%" in written
        if unit is None and (may_be_humidity or (variable == "ghi" and letters(written))):
            raise UnusableError(
                phrase("{unit!r} is no unit for it; set units = {{ {variable} = … }}", unit=written, variable=variable)
            )
        return usual if unit is None else scaled(usual, unit.factor) if unit.kind == "bare" else unit

    def _misnamed_mean(self, block: Block, variable: str, blocks: list[Block]) -> str | None:
        """Means of daily maxima are sometimes called Max. They are believed if the sheet's records lie well beyond."""
        if variable in ("rh_max", "rh_min"):
            return variable.removeprefix("rh_")
        if not (block.has("max") or block.has("min")):
            return None
        if variable in _RECORD_CODES:
            code, row, sign = _RECORD_CODES[variable]
            records = (self._numbers(other, row) for other in blocks if other.code == code)
            if any((sign * (record - self._numbers(block, row)) > 1).sum() >= 10 for record in records):
                return row
        raise UnusableError(
            phrase("it has extremes but no row of calculation Mean or Sum; if they are means, call the row Mean")
        )

    def _per_day(self, values: Array, ceiling: Array, shares: tuple[float, ...], unit: Unit, variable: str) -> Array:
        """Sheets give a month's total or a day's mean, whatever their label says; at 30 to 1, only one can be right.

        `shares` of the ceiling are the least for totals, the least for daily means, and the most for either.
        """
        by_period = {"month": values / DAYS_IN_MONTH, "day": values}
        if variable in self.source.units and unit.per in by_period:
            return by_period[unit.per]
        known = ~np.isnan(values) & (ceiling > 0)
        for (period, daily), least in zip(by_period.items(), shares, strict=False):
            possible = known.any() and (unit.kind != "power" or period == "day")
            if possible and least <= np.median(daily[known] / ceiling[known]) <= shares[-1]:
                return daily
        raise UnusableError(
            phrase(
                "its values are impossible in {unit}, by the day or by the month; set units = {{ {variable} = … }}",
                unit=unit.name,
                variable=variable,
            )
        )

    def _numbers(self, block: Block, calculation: str) -> Array:
        cells = block.rows.get(calculation, [""] * 12)
        if calculation == block.calculation and sum(cell.lstrip("-").isdigit() for cell in _own_cells(cells)) > 16:
            raise UnusableError(phrase("its row has more numbers than months, as when decimal commas split the cells"))
        values = np.array([_number(cell) for cell in cells[:12]])
        for cell, value in zip(cells, values, strict=False):
            if value == UNREADABLE and calculation == block.calculation and re.search(r"\d", cell):
                self._pass_over(f"{block.name} {cell!r}", phrase("it is no number"))
        codes = [_number(str(code)) for code in self.source.missing]
        values[(values <= -99) | (values[:, None] == [*_MISSING_CODES, *codes]).any(axis=1)] = np.nan
        return values

    def _sunshine(self, values: Array, unit: Unit, block: Block) -> Array:
        day_h = day_length_h(self.latitude_deg, KLEIN_DAYS)
        if unit.kind == "share":
            return values / 100 * day_h
        if "sunshine" not in self.source.units and _may_be_percent(values, block):
            raise UnusableError(
                phrase('its values could be hours a month or per cent; set units = { sunshine = "h/month" } or "%"')
            )
        if (self._numbers(block, "minmon")[day_h > 9.5] == 0).any():
            self.notices.append(
                notice(
                    "wmo_sunless_months",
                    "{place}: some months had no sunshine at all; if those were gaps, the normals are a few % too low.",
                    place=self.place,
                )
            )
        return self._per_day(values, day_h, (0.06, 0.06, 1.3), unit, "sunshine")

    def _humidity(self, found: dict[str, Array]) -> Array:
        """The first that the sheet allows of: the mean, that of the daily extremes, vapour pressure, dew point."""
        mean_c = np.where(np.isnan(found["temp_air"]), (found["tmax"] + found["tmin"]) / 2, found["temp_air"])
        if np.isnan([mean_c, found["rh"], found["rh_max"]]).all():
            mean_c = self._mean_without_minimum(found["tmax"], found["vapour_pressure"])
        saturation_hpa = saturation_pressure_hpa(np.clip(mean_c, -90, 60))
        ways = [found["rh"], (found["rh_max"] + found["rh_min"]) / 2]
        for vapour_hpa in (found["vapour_pressure"], saturation_pressure_hpa(np.clip(found["dew_point"], -90, 60))):
            rh_pct = 100 * vapour_hpa / saturation_hpa
            # Means of pressure and of temperature may imply a little over 100 %; far more is left for the checks.
            ways.append(np.where(rh_pct < 115, np.minimum(rh_pct, 100), rh_pct))
        humidity = max(ways, key=lambda way: int((~np.isnan(way)).sum()))
        if np.nan_to_num(humidity).max() < 12 and not np.isnan(humidity).all():
            self._pass_over("Relative_Humidity", phrase("no climate is that dry"))
            return _NO_VALUE
        return humidity

    def _mean_without_minimum(self, tmax_c: Array, vapour_hpa: Array) -> Array:
        """After FAO 56, nights cool to about the dew point."""
        logarithm = np.log(np.maximum(vapour_hpa, 0.01) / 6.108)
        mean_c = (tmax_c + 237.3 * logarithm / (17.27 - logarithm)) / 2
        if not np.isnan(mean_c).all():
            self.notices.append(
                notice(
                    "wmo_humidity",
                    "Some WMO sheets give vapour pressure but no mean or minimum temperature. Their relative "
                    "humidity is "
                    "an estimate, which takes the nights to cool to the dew point.",
                )
            )
        return mean_c


def cloud_amounts(blocks: list[Block]) -> Array:
    """A sheet's twelve cloud amounts, in whatever unit it has them. No month's sky is always clear."""
    block = cloud_block(blocks)
    if block is None:
        return _NO_VALUE
    values = np.array([_number(cell) for cell in block.rows[str(block.calculation)][:12]])
    return np.where((values > 0) & (values < 99.9), values, np.nan)


def _cloud_unit_named(text: str) -> str | None:
    words = {"okta": r"o[ck]t|eigh|/ ?8", "tenths": r"tenth|dixi|d[eé]cim|ball|балл|/ ?10|0 ?- ?10\b", "%": r"%|cent"}
    return next((unit for unit, pattern in words.items() if re.search(pattern, text.lower())), None)


@lru_cache(maxsize=4096)
def _number(cell: str) -> float:
    """A number, which may have a decimal comma, brackets or a footnote's star; NaN for none, or UNREADABLE."""
    return _STYLE.read(cell.strip("()[]*% "))


def _own_cells(cells: list[str]) -> list[str]:
    """Without the workings that some sheets keep beside a row, beyond empty cells."""
    return cells[: cells.index("", 13)] if "" in cells[13:] else cells


def _may_be_percent(values: Array, block: Block) -> bool:
    """Hours so few that they could be shares of the day, in a row that is a mean or whose year is not their sum."""
    year = _number(block.rows[str(block.calculation)][12])
    return 24 < np.nanmax(values) <= 100 and (year <= 100 or (block.calculation == "mean" and np.isnan(year)))


def _holds_its_total(values: Array) -> bool:
    known = values[~np.isnan(values)]
    return len(known) > 6 and known[-1] > 0 and abs(known[-1] - known[:-1].sum()) < 0.2 * known[-1]
