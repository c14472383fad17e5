"""The unit of a gridded file: read from its tags, or else the only one in which its values are possible."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np

from sunzone_base.arrays import DAYS_IN_MONTH, DAYS_IN_YEAR, Array

_KWH = {"kWh": 1, "Wh": 1e-3, "MJ": 1 / 3.6, "kJ": 1 / 3600, "J": 1 / 3.6e6, "kW": 1, "W": 1e-3}
_PERIODS = {"hour": "h|hr|hour|heure", "day": "d|day|j|jour", "month": "mo|month|mois", "year": "a|an|y|yr|year|annee"}
_UNIT = re.compile(
    rf"(?P<amount>{'|'.join(_KWH).lower()})(?P<area>c?m)2"
    rf"(?:(?:{'|'.join(f'(?P<{period}>{names})' for period, names in _PERIODS.items())})1?)?"
)


class Unit(NamedTuple):
    """An energy per period, or a power, on a square metre or centimetre."""

    amount: str
    period: str | None = None
    area: str = "m"

    @property
    def is_power(self) -> bool:
        return self.amount in ("W", "kW")

    def to_kwh_m2_day(self, bands: int) -> Array:
        """The factor for each band: one, the year, or twelve months."""
        month_days = DAYS_IN_MONTH if bands == 12 else DAYS_IN_YEAR / 12
        days = {"hour": 1 / 24, "day": 1, "month": month_days, "year": DAYS_IN_YEAR}[self.period or "hour"]
        return np.broadcast_to(_KWH[self.amount] * (1e4 if self.area == "cm" else 1) / days, bands)

    def __str__(self) -> str:
        return f"{self.amount}/{self.area}2" + (f"/{self.period}" if self.period else "")


def parse_unit(text: str) -> Unit | None:
    """A unit of radiation as files spell it: W m-2, J m**-2, kW-hr/m^2/day, kWh/m² per year. None for any other."""
    plain = re.sub(r"\b(?:per|par|a(?= \w))\b", "", unicodedata.normalize("NFKD", text).lower())
    plain = re.sub(r"[^a-z0-9]", "", plain).replace("whr", "wh").replace("watts", "w").replace("watt", "w")
    if not (found := _UNIT.fullmatch(plain)):
        return None
    amount = next(name for name in _KWH if name.lower() == found["amount"])
    unit = Unit(amount, next((period for period in _PERIODS if found[period]), None), found["area"])
    # Some publishers write W/m²/day for a daily mean.
    return unit._replace(period=None) if unit.is_power else unit


def candidates(stated: Unit | None, bands: int, *, subdaily: bool = False) -> list[Unit]:
    """The units that a file may be in. An energy with no period may be of an hour, a day, or the band's whole span."""
    span = "month" if bands == 12 else "year"
    if stated is None:
        daily = [Unit(amount, "day") for amount in ("kWh", "MJ", "Wh", "kJ", "J")]
        return [*daily, Unit("kWh", span), Unit("W")]
    if stated.is_power or stated.period:
        return [stated]
    # Energy that builds up through the day, as in ERA5-Land's hours, must not pass for a dim day's total.
    return [stated._replace(period=period) for period in (["hour"] if subdaily else ["hour", "day", span])]


def rare_unit(bands: int) -> Unit:
    """Few grids are in it, and it would make most files ambiguous, so it counts only where it fits best."""
    return Unit("MJ", "month" if bands == 12 else "year")
