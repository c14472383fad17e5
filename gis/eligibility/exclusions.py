"""How a study file names land that cannot be used."""

from pathlib import Path

from pydantic import Field, model_validator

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
