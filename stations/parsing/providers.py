"""The providers of modelled radiation, by their names and by the names of their variables."""

import re

from stations.records import RadiationOrigin

# A reanalysis counts as satellite: like one, it has the pattern of the place and a bias of its own.
_NAMES: dict[RadiationOrigin, str] = {
    "satellite": "sat[eé]l+it[a-z]*|r[eé]an[aá]l[iy]s[a-z]*|nasa(?: power)?|power (?:point|regional)|allsky sfc"
    "|ceres (?:syn|ebaf)|merra(?: 2)?|swgdn|[gfn]ldas|(?:ag)?era (?:5(?:t| land)?|interim)|ecmwf|copernicus|ssrd"
    "|radiation downwards|cfsr|jra 55|rsds|open meteo|meteoblue|visual crossing|pvgis|cams|helioclim|sarah [1-3]"
    "|cm saf|lsa saf|meteosat|himawari|solargis|global solar atlas|solcast|solar anywhere|3 tier|nsrdb"
    "|renewables ninja",
    "derived": "meteonorm|worldclim|chelsa|terraclimate|daymet|gridmet|climwat|loc clim",
}
_PATTERNS = {
    origin: re.compile(rf"(?<![a-z])(?:{names.replace(' ', '[-_./ ]?')})(?![a-z])", re.IGNORECASE)
    for origin, names in _NAMES.items()
}


def without_provider(text: str) -> tuple[RadiationOrigin | None, str]:
    """What radiation counts as if a heading, a title or a file's name tells that a model made it; and the rest."""
    for origin, pattern in _PATTERNS.items():
        if pattern.search(text):
            return origin, pattern.sub(" ", text)
    return None, text
