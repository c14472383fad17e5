"""Positions for the stations of a table that has none, from the study file or from any other table."""

import difflib
import re
from collections import defaultdict

import numpy as np

from stations.files.limits import NothingToRead
from stations.quality.identity import distinct_sites, name_key
from stations.reading import Reading, Station
from stations.records import SITE_COLUMNS, Table
from stations.source import Source
from sunzone_base.messages import InputError, Notice, listed, notice, phrase

_SAME_PLACE_DEG = 0.2


def _key(name: str) -> str:
    """A spreadsheet drops the zeros before a code."""
    return name_key(name).lstrip("0") or name


class Gazetteer:
    """Every position that the readings give, by each name and code of its station."""

    def __init__(self, found: list[Reading | Table]) -> None:
        self.entries: dict[str, list[tuple[Station, Reading]]] = defaultdict(list)
        self.given_names: dict[tuple[float, float], str] = {}
        # Finished tables have their positions: only a reading looks any up.
        for reading in map(_stations_only, found if any(isinstance(item, Reading) for item in found) else []):
            for station in reading.stations:
                for name in filter(None, (station.name, *station.aliases) if station.has_position else ()):
                    self.entries[_key(name)].append((station, reading))
        self.has_heights = any(not np.isnan(each.elevation_m) for own in self.entries.values() for each, _ in own)

    def locate(self, reading: Reading, wanted: list[int]) -> tuple[list[Station], list[Notice]]:
        """The reading's stations, completed. Of those wanted, a few may stay without a position, with a notice."""
        stations = list(reading.stations)
        is_single = len({stations[index].name for index in wanted}) == 1
        names_at = {station[2:4]: station.name for station in reversed(stations) if station.name}
        for index in wanted:
            station = _with_site(stations[index], reading, is_single)
            stations[index] = self._named(self._completed(station, reading), reading, names_at)
        lost = [stations[index] for index in wanted if not stations[index].has_position]
        if len(lost) == len(wanted):
            raise self._no_positions(lost, reading)
        names = listed([self._with_guess(station.name) for station in lost])
        return stations, [
            notice(
                "no_position",
                "{file}: no position was found for {stations}, so their values were left out. Check the spelling.",
                file=reading.path.name,
                stations=names,
            )
        ] if lost else []

    def _completed(self, station: Station, reading: Reading) -> Station:
        if station.has_position and not (np.isnan(station.elevation_m) and self.has_heights):
            return station
        entries = self._by_name(station) or ([] if station.name or station.has_position else self._by_hints(station))
        if station.has_position:
            heights = (other.elevation_m for other, _ in entries if _are_together(station, other))
            return station._replace(elevation_m=next((height for height in heights if not np.isnan(height)), np.nan))
        if not entries:
            return station
        nearest = min(_remoteness(other, reading) for _, other in entries)
        found = [other for other, its in entries if _remoteness(its, reading) == nearest]
        if far := next((other for other in found if not _are_together(found[0], other)), None):
            south, north = sorted((found[0], far), key=lambda each: each.latitude)
            raise InputError(
                "{place}: {name} could be at {latitude:g}, {longitude:g} or at {other_latitude:g}, "
                "{other_longitude:g}. Give the two stations different names or codes.",
                place=reading.place,
                name=far.name,
                latitude=south.latitude,
                longitude=south.longitude,
                other_latitude=north.latitude,
                other_longitude=north.longitude,
            )
        elevation_m = found[0].elevation_m if np.isnan(station.elevation_m) else station.elevation_m
        return found[0]._replace(name=reading.source.site.name or found[0].name, elevation_m=elevation_m)

    def _named(self, station: Station, reading: Reading, names_at: dict[tuple[float, float], str]) -> Station:
        """Files that name no station, such as one for each year, are of one station if their position is the same."""
        if station.name:
            return station
        position = (station.latitude, station.longitude)
        name = station.hints[-1] if station.hints else reading.path.stem
        # What a download is called is no name for a map.
        is_download = re.search(r"Frame\[" if reading.format == "table" else r"\d[.d]\d", name)
        if station.has_position and (len(reading.stations) > 1 or is_download):
            name = names_at.get(position) or _position_as_name(*position)
        return station._replace(name=self.given_names.setdefault(position, name) if station.has_position else name)

    def _by_name(self, station: Station) -> list[tuple[Station, Reading]]:
        """A code tells namesakes apart, so it is tried first."""
        keys = (_key(name) for name in (*reversed(station.aliases), station.name) if name)
        return next((self.entries[key] for key in keys if key in self.entries), [])

    def _by_hints(self, station: Station) -> list[tuple[Station, Reading]]:
        """The one station whose name stands in a title, or in the name of the sheet or file."""
        for hint in station.hints:
            words = re.findall(r"[^\W_]+", hint)[:40]
            runs = {_key(" ".join(words[i : i + n])) for n in range(1, 6) for i in range(len(words))}
            keys = [
                key for key in runs if key in self.entries and (not key.isdigit() or len(key) > 4 or len(words) == 1)
            ]
            keys = [key for key in keys if not any(key != other and key in other for other in keys)]
            if len({self.entries[key][0][0].name for key in keys}) == 1:
                return self.entries[keys[0]]
        return []

    def _with_guess(self, name: str) -> str:
        close = difflib.get_close_matches(_key(name), list(self.entries)[:5000], n=1, cutoff=0.85)
        return f"{name} ({self.entries[close[0]][0][0].name}?)" if close else name

    def _no_positions(self, lost: list[Station], reading: Reading) -> NothingToRead:
        names = listed([self._with_guess(station.name) for station in lost])
        site = phrase(", or set site = { latitude = …, longitude = … } for this file in the study file")
        return NothingToRead(
            reading.place,
            "no position was found for {names}. Add columns latitude and longitude, or give a second table with "
            'station, latitude and longitude (as one more path, or as sites = "…"){site}.',
            names=names,
            site=site if len(lost) == 1 else "",
        )


def _stations_only(found: Reading | Table) -> Reading:
    if isinstance(found, Reading):
        return Reading(found.path, found.source, found.place, found.stations)
    columns, _ = distinct_sites(found)
    sites = zip(*(columns[name].tolist() for name in SITE_COLUMNS), strict=True)
    return Reading(found.path, Source(path=found.path), "", [Station(name, (), *place) for name, *place in sites])


def _remoteness(other: Reading, reading: Reading) -> tuple[bool, ...]:
    """The table named by `sites` comes first, then the same file, then the same folder."""
    is_named = other.source.path == reading.source.sites
    return not is_named, other.path != reading.path, other.source.path != reading.source.path


def _are_together(one: Station, other: Station) -> bool:
    return abs(one.latitude - other.latitude) + abs(one.longitude - other.longitude) < _SAME_PLACE_DEG


def _with_site(station: Station, reading: Reading, is_single: bool) -> Station:
    given = reading.source.site.model_dump(exclude_none=True)
    if given and not is_single:
        raise InputError(
            "{place}: `site` is for a file of one station, but this has several. Use `sites`.", place=reading.place
        )
    if "name" in given and station.name:
        given["aliases"] = (station.name, *station.aliases)
    if given.get("longitude", 0) > 180:
        given["longitude"] -= 360
    return station._replace(**given)


def _position_as_name(latitude: float, longitude: float) -> str:
    return f"{abs(latitude):.3f}{'S' if latitude < 0 else 'N'} {abs(longitude):.3f}{'W' if longitude < 0 else 'E'}"
