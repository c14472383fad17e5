"""The station of each row: its names and its position, from columns or from the lines over the table."""

import re

import numpy as np
import pandas as pd

from stations.layout.blocks import STATION_KEYS
from stations.layout.captions import Captions
from stations.parsing.coordinates import HEMISPHERES, Axis, parse_crs, parse_degrees
from stations.parsing.numbers import UNREADABLE, NumberStyle, is_missing
from stations.parsing.text import fold
from stations.parsing.units import UNITS, Unit, find_unit, parse_unit
from stations.reading import Station
from stations.source import Source
from stations.tabular.cells import CellReader, Cells
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, phrase

_AXES: tuple[Axis, Axis] = ("latitude", "longitude")
_NO_POSITION = re.compile(r"-?(?:999+|99\.9+)(?:[.,][09]+)?|-99(?:[.,]0+)?")


def stations_of(cells: Cells, reader: CellReader, captions: Captions) -> tuple[list[Station], Array]:
    """The distinct stations, and which of them each row has."""
    keys, layout = reader.layout.keys, reader.layout
    columns = [keys[key] for key in (*STATION_KEYS, "latitude", "longitude", "x", "y", "elevation") if key in keys]
    columns += [part for parts in layout.angle_parts.values() for part in parts]
    first_rows, of_row = _distinct([cells.words[column.index] for column in columns], len(cells))
    firsts = cells.take(first_rows)
    stated = stated_station(captions, reader.source, cells.place)
    latitudes, longitudes = _positions(firsts, reader, captions)
    elevations = _elevations(firsts, reader)
    stations = []
    for row in range(len(firsts)):
        names = [name for key in STATION_KEYS if key in keys and (name := _name(firsts.text(row, keys[key])))]
        stations.append(
            Station(next(iter(names), ""), tuple(names[1:]), latitudes[row], longitudes[row], elevations[row])
        )
    # One code at one position is one station, even if its name was changed or mistyped.
    if "code" in keys:
        usual = {_identity(stations[row]): stations[row].name for row in np.argsort(np.bincount(of_row), kind="stable")}
        stations = [
            each._replace(name=usual[_identity(each)]) if each.aliases and each.has_position else each
            for each in stations
        ]
    if len({station.name for station in stations}) == 1:
        stations = [_completed(station, stated, len(stations) == 1) for station in stations]
    return stations, of_row


def _identity(station: Station) -> tuple:
    return station.aliases[-1:], station.latitude, station.longitude


def _name(cell: str) -> str:
    """Without the apostrophe that keeps a spreadsheet from taking it for a formula."""
    return re.sub(r"^'(?='*\s*[=+@-])", "", cell)


def _distinct(columns: list[pd.Categorical], count: int) -> tuple[Array, Array]:
    combined = np.zeros(count, np.int32)
    for column in columns:
        if len(column.categories) > 1:
            combined = pd.factorize(combined.astype(np.int64) * len(column.categories) + column.codes)[0]
    # Codes are given in order of appearance, so each one first stands where their running maximum rises.
    return np.flatnonzero(np.diff(np.maximum.accumulate(combined), prepend=-1)), combined.astype(np.int32)


def _completed(station: Station, stated: Station, is_alone: bool) -> Station:
    """What the titles say holds for a table of one station."""
    if not station.name and (is_alone or stated.name):
        station = station._replace(name=stated.name, aliases=stated.aliases, hints=stated.hints)
    if not station.has_position:
        station = station._replace(latitude=stated.latitude, longitude=stated.longitude)
    return station._replace(elevation_m=stated.elevation_m) if np.isnan(station.elevation_m) else station


def stated_station(captions: Captions, source: Source, place: str) -> Station:
    """The station that the lines outside a table describe."""
    names = [captions.facts[key] for key in ("station", "code") if key in captions.facts]
    station = Station(next(iter(names), ""), tuple(names[1:]), hints=captions.hints)
    if source.site.latitude is not None and source.site.longitude is not None:
        captions = Captions((), {key: text for key, text in captions.facts.items() if key == "elevation"}, ())
    return with_position(station, captions.facts, place)


def with_position(station: Station, texts: dict[str, str], place: str) -> Station:
    """Each text is a latitude, longitude or elevation; after a tab comes its label, which may say West or feet."""
    cells = {key: (texts.get(key, "") + "\t").split("\t")[:2] for key in ("latitude", "longitude", "elevation")}
    try:
        latitude, longitude = (_degrees(cells[axis][0], cells[axis][1], axis) for axis in _AXES)
    except ValueError as error:
        raise InputError("{place}: {error}", place=place, error=error) from None
    unit, _ = find_unit(" ".join(cells["elevation"]), ("length",))
    height = re.match(r"[-+]?\d[\d ]*(?:[.,]\d+)?", cells["elevation"][0])
    style = NumberStyle(frozenset())
    elevation_m = _metres(style.read(height[0].strip()), unit) if height else np.nan
    return station._replace(latitude=latitude, longitude=longitude, elevation_m=elevation_m)


def _degrees(text: str, heading: str, axis: Axis) -> float:
    if is_missing(text) or _NO_POSITION.fullmatch(text):
        return np.nan
    try:
        degrees = parse_degrees(text, axis)
    except ValueError as error:
        fix = (
            phrase("If these are metres, set crs in the study file.")
            if re.fullmatch(r"[\d ]{5,}\S*", text)
            else phrase("Correct it.")
        )
        raise InputError(
            "{text!r} is not a {axis}: {error}. {fix}", text=text, axis=axis, error=error, fix=fix
        ) from None
    words = re.findall("[a-z]+", re.sub(r"\w+\W+(?:is )?negati\w+", " ", fold(heading)))
    signs = {HEMISPHERES[axis].get(word) for word in words} - {None}
    is_unsigned = not re.search(r"[a-z−-]", fold(text).replace("deg", ""))
    return -abs(degrees) if signs == {-1} and is_unsigned and degrees > 0 else degrees


def _positions(cells: Cells, reader: CellReader, captions: Captions) -> tuple[Array, Array]:
    keys = reader.layout.keys
    in_titles = re.search(r"(?i)epsg ?:? ?(\d{4,5})", " ".join(captions.titles))
    crs = reader.source.crs or (in_titles and f"EPSG:{in_titles[1]}")
    pair = [keys.get(axis) or keys.get(other) for axis, other in (("latitude", "y"), ("longitude", "x"))]
    north, east = pair
    if north is None or east is None:
        return np.full(len(cells), np.nan), np.full(len(cells), np.nan)
    is_large = any(
        re.fullmatch(r"-?\d[\d ,.']{2,}\d{3}(?:[.,]\d+)?", cell) and not _is_angle(cell) for cell in north.sample
    )
    if is_large and crs:
        y, x = (_numbers(cells, reader, key) for key in (("y", "x") if "y" in keys else ("latitude", "longitude")))
        return _unprojected(x, y, crs, cells)
    if is_large and "y" in keys:
        raise InputError(
            "{place}: {heading!r} and {other_heading!r} are not degrees. Set their coordinate system for this file "
            'in the study file, such as crs = "EPSG:32630" for UTM zone 30 N.',
            place=cells.place,
            heading=east.heading,
            other_heading=north.heading,
        )
    angles = np.zeros((2, len(cells)))
    for index, (axis, column) in enumerate(zip(_AXES, (north, east), strict=True)):
        for row in range(len(cells)):
            parts = [cells.text(row, part) for part in (column, *reader.layout.angle_parts.get(axis, []))]
            if any(re.match(r"-\d", part) for part in parts[1:]):
                # Minutes carry the sign too, and alone within a degree of the equator or of Greenwich.
                parts = [f"-{parts[0].lstrip('-')}", *(part.lstrip("-") for part in parts[1:])]
            try:
                angles[index, row] = _degrees(
                    " ".join(parts).strip(), " ".join((*column.own, *column.shared[:1])), axis
                )
            except ValueError as error:
                raise cells.error(row, error) from None
    return angles[0], angles[1]


def _is_angle(cell: str) -> bool:
    return bool(re.fullmatch(r"-?\d{1,3}[.,]\d+", cell))


def _unprojected(x: Array, y: Array, crs: str, cells: Cells) -> tuple[Array, Array]:
    from pyproj import Transformer

    transformer = Transformer.from_crs(parse_crs(crs, cells.place), "EPSG:4326", always_xy=True)
    longitude, latitude = map(np.array, transformer.transform(x.tolist(), y.tolist()))
    is_known = ~np.isnan(x + y)
    if (outside := is_known & ~(np.abs(latitude) <= 90)).any():
        raise cells.error(
            outside.argmax(), phrase('this position is outside the area of crs = "{crs}". Check both.', crs=crs)
        )
    return np.where(is_known, latitude, np.nan), np.where(is_known, longitude, np.nan)


def _numbers(cells: Cells, reader: CellReader, key: str) -> Array:
    column = reader.layout.keys[key]
    words = cells.words[column.index]
    style = reader.style(column, words.categories)
    values = np.array([style.read(text) for text in words])
    for row in np.flatnonzero(values == UNREADABLE):
        if re.search(r"\d", words[row]):
            raise cells.error(
                row,
                phrase(
                    "{words!r} under {heading!r} is not a number. Correct it.", words=words[row], heading=column.heading
                ),
            )
    return np.where(values == UNREADABLE, np.nan, values)


def _elevations(cells: Cells, reader: CellReader) -> list[float]:
    column = reader.layout.keys.get("elevation")
    if column is None:
        return [np.nan] * len(cells)
    written = " ".join((column.heading, *column.sample[:1]))
    unit = parse_unit(reader.source.units.get("elevation", ""), ("length",)) or find_unit(written, ("length",))[0]
    return [_metres(value, unit) for value in _numbers(cells, reader, "elevation")]


def _metres(value: float, unit: Unit | None) -> float:
    is_code = value <= -999 or value in (-99, -99.9, 9999, 9999.9, 99999, UNREADABLE)
    return np.nan if is_code else value * (unit or UNITS["m"]).factor
