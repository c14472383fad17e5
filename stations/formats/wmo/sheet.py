"""WMO Climatological Standard Normals: the station sheets that national services submit, as CSV or workbooks."""

import re
from collections import defaultdict
from collections.abc import Iterable
from dataclasses import dataclass, replace
from functools import partial
from pathlib import Path

import numpy as np
import pandas as pd

from stations.files.limits import NothingToRead
from stations.files.sheets import InputFile
from stations.formats.wmo.conventions import Conventions, conventions_by_service, service_of
from stations.formats.wmo.layout import StationSheet, UnusableError, is_station_sheet, letters, station_sheets
from stations.formats.wmo.parameters import Parameters
from stations.formats.wmo.position import position_of
from stations.formats.wmo.variables import radiation_origin, variable_of
from stations.records import RadiationOrigin, Table
from stations.source import Site, Source
from sunzone_base.messages import InputError, Notice, Phrase, notice, phrase

FORMAT = "WMO normals"
_DECIMAL_DEGREES = notice(
    "wmo_decimal_degrees",
    "Many positions in the WMO sheets have minutes over 60, so all of that service's are read as decimal degrees: "
    "47|75|39 as 47.7539.",
)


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


@dataclass(frozen=True)
class SheetFile:
    """The stations of one file, which wait for the service's other sheets to tell how they are to be read."""

    path: Path
    source: Source
    stations: list[StationSheet]


def open_sheets(file: InputFile) -> SheetFile:
    return SheetFile(file.path, file.source, _stations(file))


def read(file: InputFile) -> list[Table]:
    """One file, judged by its own sheets alone."""
    sheets = open_sheets(file)
    return tables_of(sheets, conventions_of([sheets]))


def conventions_of(files: Iterable[SheetFile]) -> dict[str, Conventions]:
    return conventions_by_service(station for file in files for station in file.stations)


def tables_of(file: SheetFile, conventions: dict[str, Conventions]) -> list[Table]:
    """A station that cannot be used is passed over with a notice, so that one sheet never costs a country its atlas."""
    frames: dict[RadiationOrigin, list[pd.DataFrame]] = defaultdict(list)
    notices, unusable = [], []
    for station in file.stations:
        try:
            frame, told = _normals(station, file, conventions[service_of(station)])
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


def _normals(station: StationSheet, file: SheetFile, conventions: Conventions) -> tuple[pd.DataFrame, list[Notice]]:
    if not any(variable_of(block) for block in station.blocks):
        raise UnusableError(_nothing_of_use(station))
    site = file.source.site if len(file.stations) == 1 else Site()
    latitude, longitude, height, notices = position_of(station, site, conventions.decimal_degrees)
    if conventions.decimal_degrees and site.latitude is None:
        notices.append(_DECIMAL_DEGREES)
    parameters = Parameters(f"{file.path.name}, {station.name}", latitude, file.source)
    values = parameters.normals(station.blocks)
    if not values:
        raise UnusableError(parameters.reasons[0] if parameters.reasons else _nothing_of_use(station))
    if not np.isnan(cloud_pct := parameters.cloud_pct(station.blocks, conventions.cloud_unit)).all():
        values["cloud_pct"] = cloud_pct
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
