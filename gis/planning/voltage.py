"""Voltages as networks' files write them: 161, "161 kV", 225000, or OpenStreetMap's "225000;90000"."""

import re
import unicodedata

import numpy as np
import pandas as pd

from sunzone_base.arrays import Array

# No line runs above this many kV, so a larger number with no unit is in volts.
_HIGHEST_KV = 1200
_FIELD_NAME = re.compile(r"volt|tension|tensao|spannung|(?<![a-z])kv(?![a-z])|v_nom")
_THOUSANDS_MARK = re.compile(r"(?<=\d)[\s,.'](?=000(?!\d)(?!\s*kv))|(?<=\d)[\s'](?=\d{3}(?!\d))")
_NUMBER = re.compile(r"(\d+(?:\.\d+|,\d(?!\d))?)\s*(kv|v)?")


def voltage_field(attributes: pd.DataFrame) -> str | None:
    """Of the fields that are named like a voltage, the one that gives most of them."""
    named = [name for name in attributes if _FIELD_NAME.search(_plain(name))]
    known = {name: int(np.isfinite(voltages_kv(attributes[name])).sum()) for name in named}
    return max(known, key=known.__getitem__) if any(known.values()) else None


def voltages_kv(field: pd.Series) -> Array:
    """The highest voltage that each value names; NaN where it names none.

    Numbers with no unit are all kV or all volts, since 400 is a trunk line in one file and a village's in another.
    They are volts if any is above 1,200, unless the field's name says kV.
    """
    which, texts = pd.factorize(field.map(str), use_na_sentinel=False)
    found = [_numbers(str(text)) for text in texts]
    in_volts = any(number > _HIGHEST_KV for numbers in found for number, unit in numbers if not unit)
    in_volts &= "kv" not in _plain(field.name)

    def in_kv(number: float, unit: str) -> float:
        return number / 1000 if unit == "v" or (not unit and (in_volts or number > _HIGHEST_KV)) else number

    return np.array([max((in_kv(*each) for each in numbers), default=np.nan) for numbers in found])[which]


def _numbers(text: str) -> list[tuple[float, str]]:
    """Each number with its unit. In "33/11 kV" the last unit serves both; 0 and -9999 stand for unknown."""
    if text.lstrip().startswith("-"):
        return []
    found = _NUMBER.findall(_THOUSANDS_MARK.sub("", text.lower()))
    numbers = [(float(digits.replace(",", ".")), unit or found[-1][1]) for digits, unit in found]
    return [(number, unit) for number, unit in numbers if number > 0]


def _plain(name: object) -> str:
    return unicodedata.normalize("NFKD", str(name)).encode("ascii", "ignore").decode().lower()
