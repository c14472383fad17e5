"""The position in the header of a WMO normals sheet."""

import difflib
import re
from functools import lru_cache
from typing import TYPE_CHECKING

import numpy as np

from stations.formats.wmo.layout import StationSheet, UnusableError, letters
from stations.parsing.coordinates import Axis, parse_degrees
from stations.quality.checks.position import BORDER_KM, inside_after_slips
from stations.source import Site
from sunzone_base.messages import Notice, notice, phrase

if TYPE_CHECKING:
    from gis.land.boundary import Boundary

_LOOK_ALIKES = str.maketrans("ЕΕΝ¦│ǀ!\\", "EEN|||||")
_SPREAD_OVER_CELLS = re.compile(r"([\d .|]+[NS]) ([\d .|]+[EWO])(?: (.*))?", re.IGNORECASE)
_IN_FIELDS = re.compile(r"(?<![\d.,])(\d+)[^\d.,]+(\d+)(?:[^\d.,]+(\d+))?(?![\d.,])")
_NO_HEIGHT = (-99, -99.9, -999, -999.9, -9999, 9999)


def position_of(station: StationSheet, site: Site, decimal_degrees: bool) -> tuple[float, float, float, list[Notice]]:
    """Latitude, longitude and height in metres: the user's, or else the sheet's."""
    latitude_text, longitude_text, height_text = _three_cells(station.position)
    if decimal_degrees:
        latitude_text, longitude_text = (_IN_FIELDS.sub(_with_point, text) for text in (latitude_text, longitude_text))
    height = _metres(height_text) if site.elevation_m is None else site.elevation_m
    try:
        latitude, longitude, notices = _located(station, latitude_text, longitude_text, site)
    except ValueError:
        raise UnusableError(
            phrase(
                "its position, {written!r}, cannot be read; write it in the sheet as 12|21|00|N and 001|31|00|W",
                written=" ".join(station.position[:6]).strip(),
            )
        ) from None
    return latitude, longitude, height, notices


def angles_of(station: StationSheet) -> tuple[str, str]:
    """The latitude and longitude as they are written."""
    latitude, longitude, _ = _three_cells(station.position)
    return latitude, longitude


def _with_point(fields: re.Match[str]) -> str:
    return f"{fields[1]}.{fields[2].zfill(2)}{(fields[3] or '').zfill(2)}"


def _three_cells(cells: list[str]) -> list[str]:
    cells = [cell.translate(_LOOK_ALIKES) for cell in [*cells, "", "", "", ""]]
    if spread := _SPREAD_OVER_CELLS.fullmatch(" ".join(cells).strip()):
        return [spread[1], spread[2], spread[3] or ""]
    if cells[3].isdigit() and cells[0].lstrip("-").isdigit():
        # More numbers than headings: decimal commas have split the cells.
        return ["", "", ""]
    if re.search(r"[EW]\W*$", cells[0]) and re.search(r"[NS]\W*$", cells[1]):
        return [cells[1], cells[0], cells[2]]
    return cells[:3]


def _located(station: StationSheet, north: str, east: str, site: Site) -> tuple[float, float, list[Notice]]:
    latitude, sure_north = _degrees(north, "latitude") if site.latitude is None else (site.latitude, True)
    longitude, sure_east = _degrees(east, "longitude") if site.longitude is None else (site.longitude, True)
    if (latitude, longitude) == (0, 0):
        raise ValueError("the template's zeros")
    outline = _outline(station.country) if (site.latitude, site.longitude) == (None, None) else None
    if outline and (found := _in_country(station, latitude, longitude, outline)):
        return found
    if not (sure_north and sure_east):
        raise ValueError("nothing settles the hemisphere")
    return latitude, longitude, []


def _degrees(text: str, axis: Axis) -> tuple[float, bool]:
    """The angle, and whether its sign can be trusted without the country's outline."""
    text = re.sub(r"(?<=\d)[lI](?=[\dNSEW])", "|", text.strip())
    text = re.sub(r"([NSEW])[| ]*\1$", r"\1", text)
    # Seconds above 60 are hundredths of a minute or a slip; either way they move the station by under 2 km.
    text = re.sub(r"^(\d+ ?\| ?\d+) ?\| ?[6-9]\d(?!\d)[.\d]*", r"\1|30", text)
    try:
        return parse_degrees(text, axis), True
    except ValueError:
        # A letter of the other axis, or one that contradicts a minus sign.
        return parse_degrees(re.sub(r"^-|(?<=[| ])[NSEWO]$", "", text), axis), False


def _metres(text: str) -> float:
    height = re.match(r"([+-]?\d+(?:\.\d+)?)(f)?", re.sub(r",(?=\d{3}(?!\d))| ", "", text.lower()).replace(",", "."))
    if height is None or float(height[1]) in _NO_HEIGHT:
        return np.nan
    return float(height[1]) * (0.3048 if height[2] else 1)


@lru_cache(maxsize=8)
def _outline(name: str) -> "Boundary | None":
    """The country that a sheet names, even if it is a letter or two off."""
    from gis.land.boundary import load_country
    from gis.land.countries import countries

    known = {letters(alias): country.en for country in countries() for alias in country.names if letters(alias)}
    close = difflib.get_close_matches(letters(name), known, n=1, cutoff=0.9)
    return load_country(known[close[0]]) if close else None


def _in_country(
    station: StationSheet, latitude: float, longitude: float, outline: "Boundary"
) -> tuple[float, float, list[Notice]] | None:
    """The position if it is in the country, or is so once a missing or wrong hemisphere is mended in one way only."""
    east, north = np.array([longitude]), np.array([latitude])
    if outline.is_within(2 * BORDER_KM, east, north)[0]:
        return latitude, longitude, []
    mended = [(slip, moved) for slip, moved in inside_after_slips(east, north, outline).items() if moved.inside[0]]
    if len({(moved.latitude[0], moved.longitude[0]) for _, moved in mended}) != 1:
        return None
    slip, moved = mended[0]
    told = notice(
        "wmo_hemisphere",
        "{station} lies outside {country} as its sheet has it, so it was read with {slip}.",
        station=station.name,
        country=outline.name,
        slip=slip,
    )
    return float(moved.latitude[0]), float(moved.longitude[0]), [told]
