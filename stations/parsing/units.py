"""Units as they are written in headings, titles and settings."""

import re
from dataclasses import dataclass, field, replace
from functools import lru_cache
from typing import Literal

from stations.parsing.text import fold

Kind = Literal["energy", "power", "duration", "share", "temperature", "pressure", "length", "bare"]
Period = Literal["hour", "day", "month", "year"]


@dataclass(frozen=True)
class Unit:
    """value × factor + offset is in Wh/m², W/m², hours, per cent, °C, hPa or metres. A bare unit is only a scale."""

    kind: Kind
    factor: float
    per: Period | None = None
    offset: float = 0.0
    name: str = field(default="", compare=False)

    def agrees_with(self, other: "Unit") -> bool:
        return replace(self, per=None) == replace(other, per=None) and len({self.per, other.per} - {None}) < 2

    def __str__(self) -> str:
        return f"{self.name}/{self.per}" if self.per else self.name


_PER = r" ?(?:per |par |p )?"
_M2 = rf"(?:{_PER}(?:m ?2|m m|sq m|metres? carres?|square met(?:er|re)s?))"
_CM2 = rf"(?:{_PER}cm ?2)"
_DEGREES = r"(?:° ?|deg(?:rees?|res?)? ?)"
_SPELLINGS = {
    rf"(?:kw ?hr?|kilowatt ?(?:hour|heure)s?){_M2}?": Unit("energy", 1000, name="kWh/m2"),
    rf"(?:w ?hr?|watt ?(?:hour|heure)s?){_M2}?": Unit("energy", 1, name="Wh/m2"),
    rf"(?:j|joules?){_CM2}": Unit("energy", 1e4 / 3600, name="J/cm2"),
    rf"kj{_CM2}": Unit("energy", 1e7 / 3600, name="kJ/cm2"),
    rf"(?:mj|megajoules?){_M2}?": Unit("energy", 1e6 / 3600, name="MJ/m2"),
    rf"(?:kj|kilojoules?){_M2}?": Unit("energy", 1e3 / 3600, name="kJ/m2"),
    rf"(?:j|joules?){_M2}": Unit("energy", 1 / 3600, name="J/m2"),
    rf"cal{_CM2}|ly|langleys?": Unit("energy", 41840 / 3600, name="cal/cm2"),
    rf"kw{_M2}?": Unit("power", 1000, name="kW/m2"),
    rf"(?:w|watts?){_M2}": Unit("power", 1, name="W/m2"),
    r"%|pct|percent(?:age)?|per cent|pour ?cent(?:age)?": Unit("share", 1, name="%"),
    r"o[ck]tas?": Unit("share", 12.5, name="okta"),
    r"fraction|0 1": Unit("share", 100, name="fraction"),
    rf"{_DEGREES}?(?:c|cel[sc]ius|centigrades?)": Unit("temperature", 1, name="degC"),
    rf"{_DEGREES}?(?:f|fahrenheit)": Unit("temperature", 5 / 9, offset=-160 / 9, name="degF"),
    rf"{_DEGREES}?(?:k|kelvins?)": Unit("temperature", 1, offset=-273.15, name="K"),
    r"hpa|mbar|mb|millibars?": Unit("pressure", 1, name="hPa"),
    r"kpa": Unit("pressure", 10, name="kPa"),
    r"pa": Unit("pressure", 0.01, name="Pa"),
    r"mm ?hg": Unit("pressure", 1.33322, name="mmHg"),
    r"h|hrs|hours?|heures?|horas?|jam|stunden|(?<=[a-z] )hr(?= |$)": Unit("duration", 1, name="h"),
    r"mn|mins|minutes?": Unit("duration", 1 / 60, name="min"),
    r"s|sec|seconde?s?": Unit("duration", 1 / 3600, name="s"),
    r"ft|feet|pieds": Unit("length", 0.3048, name="ft"),
    r"m|met(?:er|re)s?": Unit("length", 1, name="m"),
}
_PERIODS: dict[Period, str] = {
    "day": "day|d|jour|jr|j|dia",
    "month": "month|mth|mon|mo|mois|mes",
    "year": "year|yr|y|annee|an",
    "hour": "hour|heure|hr|h",
}
_PERIOD = "|".join(f"(?P<{period}>{spellings})" for period, spellings in _PERIODS.items())
_PATTERNS = [
    (re.compile(rf"(?<![a-z])(?:{spelling})(?:{_PER}(?:{_PERIOD})(?: ?1)?)?{_M2}?(?![a-z0-9])"), unit)
    for spelling, unit in _SPELLINGS.items()
]
_SCALES = {
    0.01: re.compile(r"(?<![\d.,])(?:0[.,]01|1/100(?:e|emes?)?)(?!\d)|hundredths?|centiemes?"),
    0.1: re.compile(r"(?<![\d.,])(?:0[.,]1|1/10(?:e|emes?)?)(?!\d)|(?<!and )(?<!et )(?:tenths?|dixiemes?)"),
}
# "Heures et dixièmes" are decimal hours, not tenths; the height of a thermometer is no unit, nor d' a day.
_NOT_UNITS = re.compile(
    r"(?:\bet|\band|&) (?:tenths?|dixiemes?|1/10(?:e|emes?)?)|(?<![a-z\d])(?:1[.,]5|2) ?m(?![a-z\d])|'s\b"
    r"|\bd['’]"
)
UNITS = {unit.name: unit for unit in _SPELLINGS.values()}


def find_unit(text: str, kinds: tuple[Kind, ...] | None = None) -> tuple[Unit | None, str]:
    """The unit in a text, if it is of one of these kinds, and the other words, folded and without punctuation."""
    words, scale = _NOT_UNITS.sub(" ", fold(text)), 1.0
    for size, pattern in _SCALES.items():
        words, count = pattern.subn(" ", words)
        scale = size if count else scale
    words = " ".join(re.sub(r"[^\w%°]|_", " ", words.replace("%", " % ").replace("°", " °")).split())
    if kinds is not None and "duration" in kinds:
        words = re.sub(r"\bmin\b", "mn", words)
    for pattern, unit in _PATTERNS:
        if (kinds is None or unit.kind in kinds) and pattern.search(words):
            periods = [period for use in pattern.finditer(words) for period in _PERIODS if use[period]]
            per = periods[0] if periods and unit.kind in ("energy", "duration") else None
            return scaled(replace(unit, per=per), scale), pattern.sub(" ", words)
    return (None if scale == 1 else Unit("bare", scale, name=f"{scale:g}")), words


def scaled(unit: Unit, scale: float) -> Unit:
    return unit if scale == 1 else replace(unit, factor=unit.factor * scale, name=f"{scale:g} {unit.name}")


@lru_cache(maxsize=1024)
def parse_unit(text: str, kinds: tuple[Kind, ...] | None = None) -> Unit | None:
    """A text that is a unit and nothing else, with any multiplier before it: J/cm², 0.1 °C, 10 kJ/m2."""
    multiplier = re.match(r"\s*(\d+(?:\.\d+)?)\s+(?=\D)", text)
    unit, rest = find_unit(text[multiplier.end() :] if multiplier else text, kinds)
    if unit is None or set(rest.split()) - {"en", "in", "of", "de", "d"}:
        return None
    return scaled(unit, float(multiplier[1])) if multiplier else unit
