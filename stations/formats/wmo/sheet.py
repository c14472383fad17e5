"""WMO Climatological Standard Normals: the station sheets that national services submit, as CSV or workbooks."""

import re
from collections import defaultdict
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from stations.files.limits import NothingToRead
from stations.files.sheets import InputFile
from stations.formats.wmo.layout import StationSheet, UnusableError, is_station_sheet, letters, station_sheets
from stations.formats.wmo.parameters import Parameters
from stations.formats.wmo.position import position_of
from stations.formats.wmo.variables import radiation_origin, variable_of
from stations.records import RadiationOrigin, Table
from stations.source import Site
from sunzone_base.messages import InputError, Notice, Phrase, notice, phrase

FORMAT = "WMO normals"


def recognises(file: InputFile) -> bool:
    if file.kind != "text":
        return file.kind == "workbook" and any(map(is_station_sheet, file.previews))
    start = file.head[:50_000].lower()
    try:
        return bool(re.search(r"parameter.{0,3}code", start)) and is_station_sheet(file.previews[0])
    except InputError as error:
        if "station header record" not in start:
            raise
        # A quotation mark left open costs this station, not its country.
        raise NothingToRead(file.path, error.words.changed(partial(_without_path, file.path))) from error


def read(file: InputFile) -> list[Table]:
    """A station that cannot be used is passed over with a notice, so that one sheet never costs a country its atlas."""
    stations = _stations(file)
    frames: dict[RadiationOrigin, list[pd.DataFrame]] = defaultdict(list)
    notices, unusable = [], []
    for station in stations:
        try:
            frame, told = _normals(station, file, file.source.site if len(stations) == 1 else Site())
        except UnusableError as error:
            unusable.append((station.name, error.reason))
        else:
            frames[file.source.radiation or radiation_origin(station.blocks)].append(frame)
            notices += told
    if not frames:
        blank = phrase("it holds no station, only the empty template")
        reason = unusable[0][1] if unusable else blank
        raise NothingToRead(file.path, "{reason}.", reason=reason)
    notices += [
        notice(
            "wmo_station", "{file}: {station} was left out: {reason}.", file=file.path.name, station=name, reason=why
        )
        for name, why in unusable
    ]
    return [
        Table(file.path, FORMAT, "normals", pd.concat(alike, ignore_index=True), origin, notices=tuple(notices))
        for origin, alike in frames.items()
    ]


def _stations(file: InputFile) -> list[StationSheet]:
    sheets = [sheet for sheet in file.sheets if file.source.sheet in (None, sheet.name) and is_station_sheet(sheet)]
    if not sheets:
        raise NothingToRead(
            file.path, 'it has no WMO station sheet called "{sheet}". Correct `sheet`.', sheet=file.source.sheet
        )
    stations = [station for sheet in sheets for station in station_sheets(sheet) if _has_values(station)]
    # The template comes with a filled-in example, which services leave in their workbooks.
    foreign = any(letters(station.country) != letters(stations[0].country) for station in stations)
    return [
        replace(station, name=station.name or station.sheet or file.path.stem)
        for station in stations
        if not (letters(station.name) == "fairbanksintl" and (foreign or "example" in letters(station.sheet)))
    ]


def _has_values(station: StationSheet) -> bool:
    return any(block.has(calculation) for block in station.blocks for calculation in block.rows)


def _normals(station: StationSheet, file: InputFile, site: Site) -> tuple[pd.DataFrame, list[Notice]]:
    if not any(variable_of(block) for block in station.blocks):
        raise UnusableError(_nothing_of_use(station))
    latitude, longitude, height, notices = position_of(station, site)
    parameters = Parameters(f"{file.path.name}, {station.name}", latitude, file.source)
    values = parameters.normals(station.blocks)
    if not values:
        raise UnusableError(parameters.reasons[0] if parameters.reasons else _nothing_of_use(station))
    where = {"station": site.name or station.name, "latitude": latitude, "longitude": longitude, "elevation_m": height}
    return pd.DataFrame(where | {"month": np.arange(1, 13)} | values), notices + parameters.notices


def _nothing_of_use(station: StationSheet) -> Phrase:
    filled = [block for block in station.blocks if block.calculation]
    has = phrase("")
    if filled and all("precip" in letters(block.name) for block in filled):
        has = phrase(", only precipitation (rain)")
    elif any(variable_of(block) == "vapour_pressure" for block in filled):
        has = phrase("; vapour pressure alone is not enough")
    return phrase("this WMO sheet has no radiation, sunshine, temperature or relative humidity{has}", has=has)


def _without_path(path: Path, message: str) -> str:
    return message.removeprefix(str(path)).lstrip(",:\u00a0 ")
