"""The `[zoning]` table of a study file."""

from typing import Any, Literal, Self

from pydantic import Field, field_validator, model_validator

from sunzone_base.messages import InputError
from sunzone_base.settings import Settings

MOST_ZONES = 20


class Weights(Settings):
    """How much each parameter counts. Only the proportions matter."""

    ghi: float = Field(default=0.5, ge=0, description="Weight of global horizontal irradiation")
    tmax: float = Field(default=0.25, ge=0, description="Weight of the daily maximum temperature")
    rh: float = Field(default=0.125, ge=0, description="Weight of relative humidity")
    sunshine: float = Field(default=0.125, ge=0, description="Weight of sunshine duration")

    @model_validator(mode="after")
    def _not_all_zero(self) -> Self:
        if not any(self.model_dump().values()):
            raise InputError("at least one weight must be above zero")
        return self


class ZoningSettings(Settings):
    """How stations are grouped into climatic zones."""

    zones: int | Literal["auto"] = Field(
        default="auto", description='Number of zones, or "auto" for the number that separates the stations best'
    )
    method: Literal["weighted", "index"] = Field(
        default="weighted",
        description='"weighted" clusters the four normalised parameters, "index" their weighted sum, as published',
    )
    weights: Weights = Field(default=Weights(), description="Weights of ghi, tmax, rh and sunshine")

    @field_validator("zones", mode="before")
    @classmethod
    def _count_or_auto(cls, value: Any) -> Any:
        text = str(value).strip().lower()
        if text == "auto":
            return text
        if not (text.isdecimal() and 1 <= int(text) <= MOST_ZONES):
            raise InputError('must be "auto" or a whole number from 1 to {most_zones}', most_zones=MOST_ZONES)
        return int(text)
