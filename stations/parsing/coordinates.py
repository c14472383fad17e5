"""Latitudes and longitudes as people write them."""

import re
from typing import Any, Literal

from stations.parsing.text import fold
from sunzone_base.messages import InputError

Axis = Literal["latitude", "longitude"]

HEMISPHERES: dict[str, dict[str, int]] = {
    "latitude": {"n": 1, "north": 1, "nord": 1, "norte": 1, "s": -1, "south": -1, "sud": -1, "sur": -1, "sul": -1},
    "longitude": {"e": 1, "east": 1, "est": 1, "este": 1, "w": -1, "west": -1, "o": -1, "ouest": -1, "oeste": -1},
}
_DECIMAL = re.compile(r"[+-]?(?:\d+\.?\d*|\.\d+)(?:e[+-]?\d+)?")
_UNIT_WORDS = re.compile(r"(?<![a-z])(?:deg(?:rees?|res?)?|min|mn|sec)(?![a-z])|(?<=\d)[dm](?=\s*\d)")
_MARKS = re.compile(r"[°'\"’‘”“′″´`:|/_*\ufffd]|(?<=\d)-(?=\d)|(?<!\d)\.(?!\d)")


def parse_degrees(text: str, axis: Axis) -> float:
    """Signed decimal degrees from 12.35, -1,52, 12°21'N, W 001 31 12, 1°31'O, 12|21|00|N or 122100N.

    Raises ValueError, with the cause, for anything else. Longitudes come back between -180 and 180.
    """
    written = re.sub(r"[–—]", "-", fold(text)).strip().replace(",", ".")
    degrees = float(written) if _DECIMAL.fullmatch(written) else _sexagesimal(written, axis)
    if axis == "latitude" and abs(degrees) > 90:
        raise InputError("a latitude lies between -90 and 90")
    if not -180 <= degrees <= 360:
        raise InputError("a longitude lies between -180 and 180")
    return degrees - 360 if degrees > 180 else degrees


def _sexagesimal(written: str, axis: Axis) -> float:
    written = re.sub(r"(\dm\s*[\d.]+)s", r"\1 ", written)
    written = _MARKS.sub(" ", _UNIT_WORDS.sub(" ", written)).strip()
    written = re.sub(r"^(\d+)\.(\d\d)\.(\d\d)(?!\d)", r"\1 \2 \3", written)
    words = re.findall(r"[a-z]+", written)
    shape = re.fullmatch(r"([+-]?)\s*((?:\d+(?:\.\d+)?(?:\s+|$)){1,3})", re.sub(r"[a-z]+", " ", written).strip())
    if shape is None or len(words) > 1:
        raise InputError("write decimal degrees, or degrees, minutes and seconds with N, S, E or W")
    if words and words[0] not in HEMISPHERES[axis]:
        raise InputError("{words!r} is not a hemisphere of a {axis}", words=words[0].upper(), axis=axis)
    hemisphere = HEMISPHERES[axis][words[0]] if words else 0
    if shape[1] == "-" and hemisphere > 0:
        raise InputError("its minus sign contradicts its hemisphere")
    parts = shape[2].split()
    if hemisphere and len(parts) == 1 and (packed := re.fullmatch(r"(\d{2,3})(\d\d)(\d\d)?", parts[0])):
        parts = [part for part in packed.groups() if part]
    if any("." in part and not float(part).is_integer() for part in parts[:-1]):
        raise InputError("only its last number may have decimals")
    if any(float(part) > 60 for part in parts[1:]):
        raise InputError("minutes and seconds run to 60")
    size = sum(float(part) / 60**place for place, part in enumerate(parts))
    return -size if shape[1] == "-" or hemisphere < 0 else size


def parse_crs(name: str, place: str) -> Any:
    from pyproj import CRS
    from pyproj.exceptions import CRSError

    try:
        return CRS.from_user_input(name)
    except CRSError as error:
        raise InputError(
            '{place}: crs = "{name}" is not a coordinate system. Give a code like EPSG:32630.', place=place, name=name
        ) from error
