"""A study: everything that decides a run. It is the study file's content, and its format version 1."""

from pathlib import Path
from typing import Any, Literal, Self, get_args

from pydantic import Field, ValidationInfo, field_validator, model_validator

from gis.geometry.vector_sources import VectorChoice, VectorSource
from gis.grid.grid import parse_resolution_m
from gis.planning.settings import PlanningSettings
from gis.raster.mosaics import RasterPaths
from irradiance.atmosphere.climatology import AtmosphereSettings
from irradiance.background.settings import BackgroundSource, BackgroundSources
from irradiance.models.catalogue import Kind, get_model
from irradiance.pv.photovoltaic import PvSystem
from irradiance.ranking.settings import RankingSettings
from stations.frames import is_frame
from stations.quality.settings import QualitySettings
from stations.source import Source
from sunzone_base.languages import Lang
from sunzone_base.messages import InputError, known_language
from sunzone_base.settings import Settings, StudyPath
from zoning.settings import ZoningSettings

LayerName = Literal[
    "ghi", "dni", "dif", "gti", "pvout", "clearsky_ghi", "opta", "ghi_uncertainty", "ghi_adjustment", "slope_gi",
    "eligible", "grid_distance", "lcoe", "zones", "zoning_index",
]  # fmt: skip
Product = Literal["rasters", "qgis", "map", "report", "docx"]


class ModelSettings(Settings):
    """The user's say in the choice of models. Each of the first two is one name, or names by zone number."""

    clear_sky: dict[int, str] | str = Field({}, description="The clear-sky model to use, whatever its rank.")
    monthly: dict[int, str] | str = Field({}, description="The monthly model to use, whatever its rank.")
    fit: bool = Field(True, description="Fit monthly models to measured radiation, where held-out stations gain.")
    coefficients: dict[str, list[float]] = Field({}, description="Your own coefficients, by monthly model.")
    mapped: Literal["clear_sky", "monthly"] = Field(
        "clear_sky", description="Which of a zone's two models is run over the grid and scaled to the stations."
    )

    @field_validator("clear_sky", "monthly", mode="before")
    @classmethod
    def _known_models(cls, forced: Any, info: ValidationInfo) -> Any:
        kind: Kind = "monthly" if info.field_name == "monthly" else "clear_sky"
        if isinstance(forced, str):
            return get_model(forced, kind).name
        if not isinstance(forced, dict) or not all(str(zone).isdecimal() and int(zone) > 0 for zone in forced):
            raise InputError('give a model\'s name, or names by zone number, such as { 2 = "name" }')
        return {int(zone): get_model(str(name), kind).name for zone, name in forced.items()}

    @field_validator("coefficients")
    @classmethod
    def _as_many_as_published(cls, coefficients: dict[str, list[float]]) -> dict[str, list[float]]:
        for name, given in coefficients.items():
            published = list(get_model(name, "monthly").coefficients)
            if len(given) != len(published):
                raise InputError(
                    "{name} takes {count} coefficient(s); the published ones are {published}",
                    name=name,
                    count=len(published),
                    published=published,
                )
        return coefficients

    def forced(self, kind: Kind, zone: int | None) -> str | None:
        """The model that the user set for a zone, or for the whole country when `zone` is None."""
        forced = self.monthly if kind == "monthly" else self.clear_sky
        return forced if isinstance(forced, str) else forced.get(zone or 0)


class Study(Settings):
    """The settings of a run. `load_study` makes one from a file, keywords or both.

    >>> sunzone.Study(country="Benin").resolution
    '1km'
    """

    format_version: Literal[1] = Field(1, description="The version of this file's format.")
    title: str | None = Field(None, description="The title of the map and the report.")
    credits: list[str] = Field([], description="Who to credit for the station data, on the map and in the report.")
    country: str | None = Field(None, description="The country, by its English or French name or its ISO code.")
    boundary: VectorSource | None = Field(None, description="A vector file of the land to map, in place of a country.")
    stations: list[Source] = Field([], description="Files or folders of station records.")
    measurements: list[Source] = Field([], description="Files or folders of hourly or finer irradiance.")
    background: BackgroundSources = Field(
        [BackgroundSource(path="builtin")], description="The grids under the stations: builtin, none, power or paths."
    )
    dem: RasterPaths | None = Field(None, description="Elevation rasters, or folders of tiles. Default: pvlib's grid.")
    regions: VectorChoice = Field("builtin", description="The regions to give figures for: a file, builtin or none.")
    region_name_field: str | None = Field(None, description="The field that holds the regions' names.")
    towns: VectorChoice = Field("builtin", description="The towns to show: a file of points, builtin or none.")
    resolution: str = Field("1km", description="The cell size, such as 1km, 250m, 30s or 0.01deg.")
    crs: str | None = Field(None, description="The grid's CRS, such as EPSG:32630. Default: EPSG:4326.")
    terrain: bool = Field(False, description="Shade the layers by the DEM's horizons, and add slope_gi.")
    layers: list[LayerName] = Field([], description="The layers to make. Default: all. ghi is always made.")
    products: list[Product] = Field(
        ["rasters", "qgis", "map", "report"], description="What to write. Rasters and tables are always written."
    )
    lang: Lang = Field("en", description="The language of the messages, the map, the report and the QGIS project.")
    workers: int | None = Field(None, ge=1, description="Tiles worked on at once. Default: every core on a large grid.")
    scheduler: str | None = Field(None, description="The address of a Dask scheduler to send the tiles to.")
    out: StudyPath = Field(Path("results"), description="The results folder.")
    zoning: ZoningSettings = Field(default_factory=ZoningSettings)
    models: ModelSettings = Field(default_factory=ModelSettings)
    ranking: RankingSettings = Field(default_factory=RankingSettings)
    atmosphere: AtmosphereSettings = Field(default_factory=AtmosphereSettings)
    pv: PvSystem = Field(default_factory=PvSystem)
    planning: PlanningSettings = Field(default_factory=PlanningSettings)
    quality: QualitySettings = Field(default_factory=QualitySettings)

    @field_validator("stations", "measurements", mode="before")
    @classmethod
    def _paths_as_sources(cls, given: Any) -> Any:
        entries = given if isinstance(given, list | tuple) else [given]
        return [{"path": entry} if isinstance(entry, str | Path) or is_frame(entry) else entry for entry in entries]

    @field_validator("layers", "products", mode="before")
    @classmethod
    def _split_at_commas(cls, given: Any) -> Any:
        return given.lower().replace(",", " ").split() if isinstance(given, str) else given

    @field_validator("lang")
    @classmethod
    def _has_a_catalogue(cls, lang: Lang) -> Lang:
        return known_language(lang)

    @field_validator("resolution")
    @classmethod
    def _readable_resolution(cls, resolution: str) -> str:
        parse_resolution_m(resolution)
        return resolution

    @model_validator(mode="after")
    def _one_outline(self) -> Self:
        if self.country and self.boundary:
            raise InputError("give a country or a boundary, not both")
        return self

    @property
    def raster_layers(self) -> list[str]:
        """Every raster layer that a run writes."""
        made = {"slope_gi": self.terrain, "grid_distance": False, "lcoe": False}
        made["ghi_adjustment"] = self.background[0].path != "none"
        usual = [name for name in get_args(LayerName) if made.get(name, True)]
        with_lines = ["pvout", "grid_distance", "lcoe"] if self.planning.power_lines else []
        return list(dict.fromkeys(["ghi", *(self.layers or usual), *with_lines, "zones", "zoning_index"]))
