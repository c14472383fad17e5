"""A file or folder of station data, and what its content cannot tell."""

import codecs
import re
from datetime import timedelta, timezone, tzinfo
from typing import Any, Literal
from zoneinfo import ZoneInfo

from pydantic import Field, field_validator

from stations.frames import PathOrFrame
from sunzone_base.messages import InputError
from sunzone_base.settings import Settings

Variable = Literal[
    "ghi", "dni", "dhi", "sunshine", "tmax", "tmin", "temp_air",
    "rh", "rh_max", "rh_min", "vapour_pressure", "dew_point", "cloud",
]  # fmt: skip
Key = Literal[
    "station", "latitude", "longitude", "x", "y", "elevation",
    "time", "date", "year", "month", "day", "day_of_year", "hour", "minute", "variable", "value",
]  # fmt: skip

_FIXED_OFFSET = re.compile(r"(?:UTC|GMT)?\s*(?:([+-])\s*(\d{1,2})(?::?([0-5]\d))?)?", re.IGNORECASE)


def parse_timezone(name: str) -> tzinfo:
    """A fixed offset such as UTC+2 or -03:30, or a zone with daylight saving such as Europe/Zurich."""
    if name and (fixed := _FIXED_OFFSET.fullmatch(name.strip())):
        offset = timedelta(hours=int(fixed[2] or 0), minutes=int(fixed[3] or 0))
        if offset <= timedelta(hours=14):
            return timezone(-offset if fixed[1] == "-" else offset)
    try:
        return ZoneInfo(name)
    except (KeyError, ValueError, OSError):
        raise InputError("{name!r} is not a time zone: write UTC, UTC+2, Europe/Zurich or solar", name=name) from None


class Site(Settings):
    """The one station of a file that does not say where it stands."""

    name: str | None = Field(None, description="The station's name. Default: the file's own word for it.")
    latitude: float | None = Field(None, ge=-90, le=90, description="Decimal degrees, north positive.")
    longitude: float | None = Field(None, ge=-180, le=360, description="Decimal degrees, east positive.")
    elevation_m: float | None = Field(None, ge=-500, le=9000, description="Metres above sea level.")


class Source(Settings):
    """A file, archive, folder or DataFrame. Only `path` is needed unless a message asks for more."""

    path: PathOrFrame = Field(description="A file, an archive or a folder of them.")
    clear: bool = Field(False, description="Every day of this series was chosen for its clear sky.")
    radiation: Literal["measured", "satellite", "derived"] | None = Field(
        None, description="Where the radiation comes from. Default: what the file says, or else measured."
    )
    columns: dict[Key | Variable, str] = Field(
        default_factory=dict, description="The heading of each column. Once a variable is named, only those are read."
    )
    units: dict[Variable | Literal["elevation"], str] = Field(
        default_factory=dict, description="The unit of each variable, such as 'J/cm2' or '0.1 degC'."
    )
    variable: Variable | None = Field(None, description="What a table holds when no heading or title says so.")
    site: Site = Field(default_factory=Site, description="Name and position, for a file of one station.")
    sites: PathOrFrame | None = Field(None, description="A second table or a point layer with the stations' positions.")
    crs: str | None = Field(None, description="The system of projected x and y columns, such as EPSG:32630.")
    timezone: str | None = Field(
        None, description="The clock of the stamps: UTC, UTC+2, Europe/Zurich, or solar for true solar time."
    )
    stamps: Literal["start", "centre", "end"] | None = Field(
        None, description="Where a stamp stands in its interval. Instants are centre."
    )
    date_order: Literal["dmy", "mdy", "ymd"] | None = Field(None, description="How to read 01/02/03.")
    decimal: Literal[".", ","] | None = Field(None, description="The decimal mark, where 1,234 could be read two ways.")
    missing: list[float | str] = Field(default_factory=list, description="More codes that mean no value.")
    encoding: str | None = Field(None, description="The text encoding, such as cp1250. Default: detected.")
    sheet: str | None = Field(None, description="The one sheet or layer of values to read. Default: all visible ones.")

    @field_validator("stamps", mode="before")
    @classmethod
    def _either_spelling(cls, stamps: Any) -> Any:
        return "centre" if stamps == "center" else stamps

    @field_validator("timezone")
    @classmethod
    def _known_timezone(cls, name: str | None) -> str | None:
        if name not in (None, "solar"):
            parse_timezone(str(name))
        return name

    @field_validator("encoding")
    @classmethod
    def _known_encoding(cls, name: str | None) -> str | None:
        try:
            b"a".decode(name or "ascii", errors="ignore")
        except LookupError:
            raise InputError("{name!r} is not a text encoding: try utf-8, cp1252 or cp1250", name=name) from None
        return name and codecs.lookup(name).name
