"""A background as the study names it."""

from pathlib import Path
from typing import Annotated, Any, Literal, get_args

from pydantic import AfterValidator, BeforeValidator, Field, field_validator

from irradiance.background.units import parse_unit
from sunzone_base.messages import InputError
from sunzone_base.settings import Settings, StudyPath

Quantity = Literal["ghi", "dni", "dif"]
Keyword = Literal["builtin", "none", "power"]


class BackgroundSource(Settings):
    """One background. Only `path` is needed; the other keys say what a file does not."""

    path: Keyword | StudyPath = Field(description="builtin, none, power, or a file, a folder or an archive.")
    quantity: Quantity | None = Field(None, description="What the file holds. Default: from its name or tags, or ghi.")
    variable: str | None = Field(None, description="The variable to read from a NetCDF file.")
    units: str | None = Field(None, description="Such as kWh/m2/day, kWh/m2/year, MJ/m2/day or W/m2.")
    kind: Literal["satellite", "reanalysis"] | None = Field(None, description="How the grid was made.")
    terrain_shaded: bool | None = Field(None, description="Whether the shade of the horizon is already in it.")
    credit: str | None = Field(None, description="Who to credit for it, on the map and in the report.")

    @field_validator("path", mode="before")
    @classmethod
    def _keyword_in_any_case(cls, path: Any) -> Any:
        return path.lower() if isinstance(path, str) and path.lower() in get_args(Keyword) else path

    @field_validator("units")
    @classmethod
    def _readable_units(cls, units: str | None) -> str | None:
        if units is not None and parse_unit(units) is None:
            raise InputError("give a unit of radiation, such as kWh/m2/day, kWh/m2/year, MJ/m2/day or W/m2")
        return units


def _as_tables(given: Any) -> Any:
    entries = given if isinstance(given, list | tuple) else [given]
    return [{"path": entry} if isinstance(entry, str | Path) else entry for entry in entries] or [{"path": "none"}]


def _none_alone(sources: list[BackgroundSource]) -> list[BackgroundSource]:
    if len({source.path == "none" for source in sources}) > 1:
        raise InputError("none means no background, so give it alone or leave it out")
    return sources


BackgroundSources = Annotated[list[BackgroundSource], BeforeValidator(_as_tables), AfterValidator(_none_alone)]
"""One background or several, each a keyword, a path or a table."""
