"""The planning step: the study's land and power lines before the map, and its sites and tables after it."""

import geopandas as gpd
import numpy as np
import pandas as pd

from gis.eligibility.eligible_land import Eligibility
from gis.geometry.sphere import Places
from gis.grid.grid import Grid
from gis.planning.planner import Planner
from gis.planning.power_lines import PowerLines
from gis.siting.atlas import Atlas
from irradiance.mapping.estimate import Estimate
from sunzone.steps.analysis import Analysis
from sunzone.steps.inputs import Inputs
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError


def prepare_planner(inputs: Inputs, grid: Grid, regions: gpd.GeoDataFrame | None, layers: list[str]) -> Planner:
    settings, lines = inputs.study.planning, None
    if {"grid_distance", "lcoe"} & set(layers):
        if settings.power_lines is None:
            raise InputError("The layers grid_distance and lcoe are made from power lines. Add --power-lines FILE.")
        lines = PowerLines.load(settings.power_lines, inputs.country, settings.min_voltage_kv, settings.voltage_field)
    return Planner.prepare(settings, Eligibility.of(settings, inputs.country, grid, inputs.elevation), regions, lines)


def atlas_for_siting(analysis: Analysis, estimate: Estimate, regions: gpd.GeoDataFrame | None) -> Atlas:
    inputs, stations = analysis.inputs, analysis.climate.places

    def places(longitude_deg: Array, latitude_deg: Array) -> Places:
        return Places(longitude_deg, latitude_deg, inputs.elevation.at(longitude_deg, latitude_deg))

    table = pd.DataFrame({"longitude": stations.longitude_deg, "latitude": stations.latitude_deg})
    return Atlas(
        inputs.country,
        analysis.zone_polygons,
        regions,
        inputs.towns,
        table.assign(zone=analysis.station_zones)[np.isfinite(analysis.climate.measured_kwh_m2_day).any(axis=0)],
        inputs.records.months,
        error_covariance=lambda *at: analysis.clear_sky_index.error_covariance(places(*at)),
        uncertainty_pct=lambda *at: estimate.layers(places(*at), ["ghi_uncertainty"])["ghi_uncertainty"],
        hourly_pvout=lambda *at: estimate.hourly_pvout(places(*at), inputs.study.pv),
    )
