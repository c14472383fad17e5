"""Every planning table, layer and statement of a mapped atlas."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from gis.planning.planner import Planner
from gis.planning.profiles import profiles
from gis.planning.supply import supply_curve
from gis.planning.tally import Tally, total
from gis.planning.uncertainty import spread_points
from gis.siting import statements
from gis.siting.atlas import Atlas
from gis.siting.next_stations import next_stations
from gis.siting.selection import choose_sites, spacing_km
from gis.siting.sites import site_table
from gis.siting.variability import year_to_year
from sunzone_base.messages import Notice, Phrase

_POINTS_FOR_PROFILES = 60
_POINTS_FOR_STATIONS = 200


@dataclass(frozen=True)
class Plan:
    """`layers` are in the grid's CRS, and `facts` go into summary.json."""

    tables: dict[str, pd.DataFrame]
    layers: dict[str, gpd.GeoDataFrame] = field(default_factory=dict)
    facts: dict[str, Any] = field(default_factory=dict)
    statements: dict[str, Phrase] = field(default_factory=dict)
    notices: list[Notice] = field(default_factory=list)

    def describe(self) -> dict[str, Any]:
        return self.facts | {"statements": {key: words.translations() for key, words in self.statements.items()}}


def make_plan(planner: Planner, tallies: Iterable[Tally], atlas: Atlas) -> Plan:
    """Sites, the supply curve and profiles are left out when PV output was not mapped."""
    tally, lines = total(tallies), planner.power_lines
    plan = Plan(planner.tables(tally, (atlas.boundary, atlas.zones), atlas.error_covariance))
    plan.facts.update(ranked_on=None, power_lines=lines and lines.describe())
    if "pvout_mean" in plan.tables["country"]:
        _add_sites(plan, planner, tally, atlas)
        _add_supply_and_profiles(plan, planner, tally, atlas)
    if planner.settings.next_stations:
        _add_next_stations(plan, planner, atlas)
    context = ({"towns": atlas.towns.layer()} if len(atlas.towns) else {}) | (
        lines.layers(atlas.boundary) if lines else {}
    )
    for name, features in context.items():
        plan.layers[name] = planner.on_grid(features.drop(columns=features.geometry.name), features.geometry)
    return plan


def _add_sites(plan: Plan, planner: Planner, tally: Tally, atlas: Atlas) -> None:
    settings, lines = planner.settings, planner.power_lines
    apart_km = spacing_km(planner, plan.tables["country"]["eligible_km2"].iloc[0])
    variability = year_to_year(atlas.months, settings.year_to_year_pct)
    chosen = choose_sites(planner, planner.patches.candidates(tally), atlas, apart_km)
    sites = plan.layers["sites"] = site_table(chosen, planner, atlas, variability.pct)
    plan.tables["sites"] = pd.DataFrame(sites.drop(columns="geometry"))
    plan.facts.update(
        ranked_on="cost" if lines else "resource",
        sites=len(sites),
        site_mw=settings.site_mw,
        site_spacing_km=apart_km,
        tied_with_first=sites["tied_with_first"].sum(),
        year_to_year=variability._asdict(),
    )
    if len(sites):
        plan.statements.update(ranking=statements.on_ranking(settings))
        plan.statements.update(p90=statements.on_p90(sites, variability, settings))
    if len(sites) > 1:
        plan.statements.update(ties=statements.on_ties(sites))
    if len(sites) < settings.sites:
        plan.notices.append(statements.on_too_few_sites(len(sites), apart_km, settings))
    if lines:
        _, nearest = lines.index.nearest(sites["longitude"].to_numpy(), sites["latitude"].to_numpy())
        if abroad := sites["rank"][shapely.disjoint(atlas.boundary.geometry, lines.shapes[nearest])].tolist():
            plan.notices.append(statements.on_lines_abroad(abroad))


def _add_supply_and_profiles(plan: Plan, planner: Planner, tally: Tally, atlas: Atlas) -> None:
    tables = plan.tables
    tables["supply_curve"] = supply_curve(tally, tables["country"]["eligible_km2"].iloc[0], planner.settings)
    areas = np.array([atlas.boundary.geometry, *atlas.zones.geometry, *planner.regions], object)
    points = spread_points(atlas.boundary.geometry, _POINTS_FOR_PROFILES)
    tables["profiles"] = profiles(tables, areas, points, atlas.hourly_pvout(*points.T))
    plan.statements.update(supply_curve=statements.on_supply_curve(planner.settings), profiles=statements.PROFILES)


def _add_next_stations(plan: Plan, planner: Planner, atlas: Atlas) -> None:
    points = spread_points(atlas.boundary.geometry, _POINTS_FOR_STATIONS)
    table = plan.tables["next_stations"] = next_stations(atlas, points, planner.settings.next_stations)
    places = shapely.points(atlas.boundary.unwrap(table["longitude"].to_numpy()), table["latitude"].to_numpy())
    plan.layers["next_stations"] = planner.on_grid(table, places)
    if len(table):
        plan.statements.update(next_stations=statements.on_next_stations(table))
