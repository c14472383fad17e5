"""The keys of a study file's `[planning]` table that say where plants may stand."""

from pathlib import Path
from typing import Annotated, Any, get_args

from pydantic import Field, PlainValidator, ValidationInfo, field_validator

from gis.eligibility.exclusions import Exclusion
from gis.eligibility.legends import LEGENDS
from gis.eligibility.rules import CoverRule
from gis.geometry.vector_sources import AS_IT_IS, Keyword, keyword_of
from gis.raster.mosaics import one_or_more_paths
from sunzone_base.messages import InputError
from sunzone_base.settings import Settings


def _cover(given: Any, info: ValidationInfo) -> Path | list[Path] | Keyword:
    return (isinstance(given, str | bool) and keyword_of(given)) or one_or_more_paths(given, info)


class LandSettings(Settings):
    """The slope limit is that of IRENA's Model Supply Regions."""

    land_cover: Annotated[Path | list[Path] | Keyword, PlainValidator(_cover), AS_IT_IS] = Field(
        default="builtin", description="A raster of land cover or a folder of its tiles, builtin, or none"
    )
    land_cover_legend: str | None = Field(default=None, description="Its classes: worldcover, igbp, cci or copernicus")
    land_cover_classes: dict[CoverRule, list[int]] = Field(default={}, description="Or its values for each rule")
    exclude_water: bool = Field(default=True, description="Exclude lakes and wide rivers")
    exclude_built_up: bool = Field(default=True, description="Exclude built-up land")
    exclude_forest: bool = Field(default=True, description="Exclude dense forest")
    exclude_wetland: bool = Field(default=True, description="Exclude wetland and mangroves")
    exclude_ice: bool = Field(default=True, description="Exclude permanent snow and ice")
    exclude_cropland: bool = Field(default=False, description="Exclude cropland")
    exclude_rugged: bool = Field(default=True, description="Estimate the steep land where no fine DEM shows it")
    exclude_remote: bool | None = Field(
        default=None, description="Exclude desert far from towns. Default: in a country, not in your own boundary"
    )
    max_town_km: float = Field(default=100, gt=0, description="Desert farther from any town is remote")
    max_slope_pct: float = Field(default=20, gt=0, description="Steeper land is excluded")
    exclusions: list[Exclusion] = Field(default=[], description="Layers of land that cannot be used")

    @field_validator("land_cover_legend")
    @classmethod
    def _known_legend(cls, name: str | None) -> str | None:
        if name is not None and name.lower() not in LEGENDS:
            raise InputError("give one of {names}", names=", ".join(LEGENDS))
        return name and name.lower()

    @property
    def cover_rules(self) -> list[str]:
        """The kinds of land cover that are excluded."""
        return [rule for rule in get_args(CoverRule) if self.land_cover != "none" and getattr(self, f"exclude_{rule}")]
