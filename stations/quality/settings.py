"""The [quality] table of a study file: how a user overrules findings and mends stations."""

from typing import Literal, get_args

from pydantic import Field

from sunzone_base.settings import Settings

Check = Literal[
    "limits",
    "day_length",
    "night",
    "stuck",
    "clock",
    "components",
    "spike",
    "duplicates",
    "few_days",
    "position",
    "town",
    "elevation",
    "temperature_range",
    "sunshine",
    "neighbours",
]
Quantity = Literal["radiation", "temperature", "humidity", "sunshine", "cloud"]
EVERY_STATION = "*"


class Position(Settings):
    """What to use instead of the position in a station's files."""

    latitude: float | None = Field(None, ge=-90, le=90, description="Degrees north.")
    longitude: float | None = Field(None, ge=-180, le=180, description="Degrees east.")
    elevation_m: float | None = Field(None, ge=-450, le=9000, description="Metres above sea level.")


class QualitySettings(Settings):
    """The user's last word on the station records."""

    keep: dict[str, list[Check]] = Field({}, description='Checks to overrule, by station; "*" means every station.')
    discard: dict[str, list[Quantity]] = Field({}, description="Quantities to set aside, by station.")
    drop: list[str] = Field([], description="Stations to leave out altogether.")
    positions: dict[str, Position] = Field({}, description="Corrected positions, by station.")
    min_days: int = Field(20, ge=1, le=28, description="Days with a value that a month needs to have a mean.")

    def keeping_everything(self) -> "QualitySettings":
        """The same stations with every value as it was read, to show what the checks took away."""
        return self.model_copy(update={"keep": {EVERY_STATION: list(get_args(Check))}, "discard": {}})
