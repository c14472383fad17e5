"""Which of the parameters of a WMO normals sheet an atlas can use, by their codes and names."""

import re
from functools import lru_cache

from stations.formats.wmo.layout import Block, letters
from stations.records import RadiationOrigin

CODES = {3: "tmax", 4: "tmin", 5: "temp_air", 7: "vapour_pressure", 8: "sunshine", 31: "ghi", 38: "rh"}
CODES |= {39: "dew_point", 41: "sunshine"}
# Codes from 99 up are each country's own, and the others are sometimes mistyped, so a plain name has the last word.
NAMES = {
    "tmax": r"max(imum)?(air)?temp(erature)?",
    "tmin": r"min(imum)?(air)?temp(erature)?",
    "temp_air": r"(air)?temp(erature)?",
    "vapour_pressure": r"(water)?vapou?rpressure",
    "sunshine": r"(numberof)?(hoursof)?(bright)?sunshine(duration|hours)?",
    "ghi": r"global(solar|horizontal)?(ir)?radiation",
    "rh": r"(relative)?humidity",
    "rh_max": r"max(imum)?(relative)?humidity|(relative)?humiditymax(imum)?",
    "rh_min": r"min(imum)?(relative)?humidity|(relative)?humiditymin(imum)?",
    "dew_point": r"dewpoint(temperature)?",
}
_OTHER_NAMES = r"days|precip|rain|snow|wind|level|cloud|soil|evapo|highest|lowest|extreme|absolute|direct|diffuse|bulb"
_CLOUD_CODE = 30
_EXTREMES = range(20, 26)


def variable_of(block: Block) -> str | None:
    """What a block holds, if it is of use."""
    return _variable(block.code, letters(block.name))


@lru_cache(maxsize=1024)
def _variable(code: int, name: str) -> str | None:
    if re.search(_OTHER_NAMES, name) or code in _EXTREMES:
        return None
    plain = re.sub(r"mean|average|daily|monthly|total", "", name)
    variable = next((variable for variable, pattern in NAMES.items() if re.fullmatch(pattern, plain)), None)
    # A bare "Temperature" does not say which.
    if variable == "temp_air" and code in (3, 4) and "mean" not in name:
        return CODES[code]
    return variable or CODES.get(code)


def cloud_block(blocks: list[Block]) -> Block | None:
    """The total cloud amount, as against that of low cloud, or a count of cloudy days."""
    for block in blocks:
        name = re.sub(r"mean|average|daily|monthly|total", "", letters(block.name))
        is_named = re.fullmatch(r"cloud(iness|s)?(amount|cover(age)?)?|nebulosi[dt]\w+", name)
        is_coded = block.code == _CLOUD_CODE and not re.search(_OTHER_NAMES, name) and not variable_of(block)
        if (is_named or is_coded) and block.calculation in ("mean", "coded"):
            return block
    return None


def radiation_origin(blocks: list[Block]) -> RadiationOrigin:
    """Measured, unless the parameter's name owns to another source."""
    words = "".join(letters(block.name + block.unit) for block in blocks if variable_of(block) == "ghi")
    if "satel" in words:
        return "satellite"
    return "derived" if re.search(r"estim|derived|calculated|computed|model|reanal", words) else "measured"
