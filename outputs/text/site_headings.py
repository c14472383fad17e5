"""Short headings for the tables and the figure of one place."""

import re

from sunzone_base.languages import Lang
from sunzone_base.messages import phrase, phrase_in

_WORDS = {
    "month": phrase("month"),
    "year": phrase_in("short", "year"),
    "polar_night": phrase("The sun does not rise."),
    "solar_hour": phrase("hour"),
    "wavelength_nm": phrase("nm"),
    "extraterrestrial": phrase("above the air"),
    "dni_extra": phrase("above the air"),
    "ghi": phrase("GHI"),
    "dni": phrase("DNI"),
    "dhi": phrase("diffuse"),
    "tilted": phrase("tilted"),
    "north": phrase("N"),
    "north_east": phrase("NE"),
    "east": phrase("E"),
    "south_east": phrase("SE"),
    "south": phrase("S"),
    "south_west": phrase("SW"),
    "west": phrase("W"),
    "north_west": phrase("NW"),
    "rayleigh": phrase("Rayleigh"),
    "ozone": phrase("ozone"),
    "mixed_gases": phrase("mixed gases"),
    "water_vapour": phrase("water vapour"),
    "aerosol": phrase("aerosol"),
    "total": phrase("total"),
}


def short_heading(column: str, lang: Lang) -> str:
    """A column's name without its unit."""
    return _WORDS[re.sub(r"^transmittance_|_k?wh?_m2.*$", "", column)].text(lang)
