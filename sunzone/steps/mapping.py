"""The map step: an analysis run over the grid, and summed up by country, zone and region."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any, Self

import geopandas as gpd
import numpy as np
import pandas as pd

from gis.geometry.vectors import area_km2
from gis.grid.grid import Grid
from gis.grid.tile_job import Job
from gis.land.regions import load_regions
from gis.planning.planner import Planner
from gis.relief.terrain import terrain_notices
from gis.siting.plan import Plan, make_plan
from irradiance.mapping.station_radiation import Radiation
from irradiance.mapping.tiles import Ground, TileJob, ZonesJob
from outputs.rasters.grid_size import check_size
from outputs.rasters.tiling import TilingOptions, write_rasters
from outputs.results.tables import Tables
from outputs.results.workspace import Workspace
from stations.completion.radiation import yearly_means
from sunzone.steps.analysis import Analysis
from sunzone.steps.inputs import Inputs
from sunzone.steps.planning import atlas_for_siting, prepare_planner
from sunzone_base.messages import InputError, Notice
from sunzone_base.progress import Progress

Statistics = dict[str, dict[str, Any]]


@dataclass(frozen=True)
class Mapping:
    inputs: Inputs
    layers: list[str]
    grid: Grid
    regions: gpd.GeoDataFrame | None
    planner: Planner
    notices: list[Notice]

    @classmethod
    def prepare(cls, inputs: Inputs, layers: list[str]) -> Self:
        """Whatever can be wrong with the grid, regions, exclusions or lines is found here, before the long steps."""
        study, boundary = inputs.study, inputs.country
        if study.terrain and not study.dem:
            raise InputError("--terrain needs an elevation raster to find the horizons in. Give one with --dem FILE.")
        if "slope_gi" in layers and not study.terrain:
            raise InputError("The layer slope_gi is made from the terrain. Add --terrain and --dem FILE.")
        grid = Grid.covering(boundary, study.resolution, study.crs)
        check_size(grid, boundary, layers, study.out)
        regions, notices = load_regions(study.regions, boundary, study.region_name_field)
        planner = prepare_planner(inputs, grid, regions, layers)
        notices += terrain_notices(inputs.elevation, grid) if study.terrain else []
        return cls(inputs, layers, grid, regions, planner, [*notices, *planner.notices])

    def job(self, analysis: Analysis) -> TileJob:
        estimate = analysis.estimate()
        return TileJob(self._ground(analysis), estimate, self.inputs.study.pv, self.planner, self.layers)

    def write_atlas(
        self, analysis: Analysis, job: TileJob, workspace: Workspace, progress: Progress
    ) -> tuple[Statistics, Plan]:
        statistics, tallies = self._write_rasters(job, analysis.radiation, workspace, progress)
        plan = make_plan(self.planner, tallies, atlas_for_siting(analysis, job.estimate, self.regions))
        zones = plan.tables["zones"]
        zones.insert(1, "model", [analysis.clear_sky_choice(zone).model for zone in zones["zone"]])
        zones.insert(2, "stations", np.bincount(analysis.station_zones)[zones["zone"]])
        return statistics, plan

    def write_zones(self, analysis: Analysis, workspace: Workspace, progress: Progress) -> tuple[Statistics, Tables]:
        job = ZonesJob(self._ground(analysis))
        statistics, _ = self._write_rasters(job, analysis.national_radiation, workspace, progress)
        shapes = analysis.zone_polygons
        zones = pd.DataFrame({"zone": shapes["zone"], "stations": np.bincount(analysis.station_zones)[shapes["zone"]]})
        return statistics, {"zones": zones.assign(area_km2=[area_km2(shape) for shape in shapes.geometry])}

    def vector_layers(self, analysis: Analysis, tables: Tables) -> dict[str, gpd.GeoDataFrame]:
        """The layers of atlas.gpkg, each with its table's columns."""
        boundary, stations = self.inputs.country, tables["stations"]
        points = gpd.points_from_xy(boundary.unwrap(stations["longitude"].to_numpy()), stations["latitude"])
        layers = {
            "zones": (tables["zones"], analysis.zone_polygons.geometry),
            "stations": (stations, points),
            "boundary": (pd.DataFrame({"name": [boundary.name.text(self.inputs.study.lang)]}), [boundary.geometry]),
        }
        if "regions" in tables:
            layers["regions"] = tables["regions"], [] if self.regions is None else self.regions.geometry
        return {name: self.planner.on_grid(table, shapes) for name, (table, shapes) in layers.items()}

    def _ground(self, analysis: Analysis) -> Ground:
        zones = self.planner.on_grid(analysis.zone_polygons[["zone"]], analysis.zone_polygons.geometry)
        return Ground(
            self.grid, self.inputs.elevation, self.inputs.study.terrain, zones, analysis.zone_surface.index_at
        )

    def _write_rasters(
        self, job: Job, radiation: Radiation, workspace: Workspace, progress: Progress
    ) -> tuple[Statistics, Iterator[Any]]:
        # A GeoTIFF that is passed on alone still says what it rests on.
        sources = Counter(yearly_means(self.inputs.climate, radiation)["radiation_source"]).most_common()
        tags = {"SOFTWARE": "Sunzone", "STATIONS_BY_RADIATION_SOURCE": ", ".join(f"{s}: {n}" for s, n in sources)}
        options = TilingOptions(self.inputs.study.workers, self.inputs.study.scheduler, progress=progress, tags=tags)
        return write_rasters(job, self.grid, self.layers, workspace, options)
