"""How a study file names land that cannot be used."""

import re
from pathlib import Path
from typing import Any

from pydantic import Field, field_validator, model_validator

from gis.eligibility.legends import WORLDCOVER_CLASSES
from sunzone_base.messages import InputError
from sunzone_base.settings import Settings, StudyPath


class Exclusion(Settings):
    """Land on which no plant may stand. In a study file, a path alone will do."""

    path: StudyPath = Field(description="A vector layer or a raster mask, in any CRS")
    buffer_m: float = Field(default=0, ge=0, le=200_000, description="Vectors: also exclude this far round them")
    values: list[float] = Field(default=[], description="Rasters: the values to exclude; by default all but zero")

    @model_validator(mode="before")
    @classmethod
    def _from_path(cls, given: object) -> object:
        return {"path": given} if isinstance(given, str | Path) else given

    @field_validator("values", mode="before")
    @classmethod
    def _classes_by_name(cls, given: Any) -> Any:
        return [_worldcover_class(value) for value in given] if isinstance(given, list) else given


def _worldcover_class(value: object) -> object:
    """The number of an ESA WorldCover class from its name, or from a word that only its name has."""
    words = set(re.findall(r"[a-z]+", value.lower())) if isinstance(value, str) else set()
    if not words:
        return value
    meant = [number for name, number in WORLDCOVER_CLASSES.items() if words <= set(name.split("_"))]
    if len(meant) != 1:
        raise InputError("give numbers, or ESA WorldCover's classes: {names}", names=", ".join(WORLDCOVER_CLASSES))
    return meant[0]
