"""Every planning table, layer and statement of a mapped atlas."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from gis.land.boundary import Boundary
from gis.planning.planner import Planner
from gis.planning.power_lines import PowerLines
from gis.planning.profiles import profiles
from gis.planning.settings import PlanningSettings
from gis.planning.supply import supply_curve
from gis.planning.tally import Tally, total
from gis.planning.uncertainty import spread_points
from gis.siting import statements
from gis.siting.atlas import Atlas
from gis.siting.next_stations import next_stations
from gis.siting.selection import choose_sites, spacing_km
from gis.siting.sites import site_table
from gis.siting.variability import year_to_year
from sunzone_base.messages import Notice, Phrase, joined

_POINTS_FOR_PROFILES = 60
_POINTS_FOR_STATIONS = 200
_POINTS_ON_ROUTE = 100
_NOTABLE_CROSSING_KM = 3  # outlines may be a kilometre or two off
_NOTABLE_RUGGED_PCT = 10
_CLEARLY_CHEAPER = 0.97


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
        _check_rugged_land(plan, planner.settings)
        if planner.settings.prices_left_in_dollars:
            plan.notices.append(statements.on_prices_in_dollars(planner.settings))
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
    if lines and len(sites):
        _check_connections(plan, lines, atlas.boundary)


def _check_connections(plan: Plan, lines: PowerLines, boundary: Boundary) -> None:
    """A connection is priced as a straight overhead line, which it cannot be across the sea or another country."""
    sites = plan.tables["sites"]
    longitude, latitude = sites["longitude"].to_numpy(), sites["latitude"].to_numpy()
    nearest = lines.shapes[lines.index.nearest(longitude, latitude)[1]]
    abroad = shapely.disjoint(boundary.geometry, nearest)
    if abroad.any():
        plan.notices.append(statements.on_lines_abroad(sites["rank"][abroad].tolist()))
    routes = shapely.shortest_line(shapely.points(boundary.unwrap(longitude), latitude), nearest)
    along = shapely.line_interpolate_point(routes[:, None], np.linspace(0, 1, _POINTS_ON_ROUTE), normalized=True)
    shapely.prepare(boundary.geometry)
    off_land_km = sites["line_km"] * shapely.disjoint(boundary.geometry, along).mean(axis=1)
    if (crossing := (off_land_km > _NOTABLE_CROSSING_KM) & ~abroad).any():
        warning = statements.on_crossings(sites["rank"][crossing].tolist(), off_land_km[crossing].max())
        plan.notices.append(warning)
        plan.statements["ranking"] = joined([plan.statements["ranking"], warning])


def _check_rugged_land(plan: Plan, settings: PlanningSettings) -> None:
    """An estimated share of steep slopes does not say where the level ground is, so hilly land holds no site."""
    sites, supply, rules = (plan.tables[name] for name in ("sites", "supply_curve", "exclusions"))
    if rules["share_pct"][rules["rule"] == "rugged"].sum() < _NOTABLE_RUGGED_PCT:
        return
    cheaper = supply["lcoe_per_mwh"] < _CLEARLY_CHEAPER * sites["lcoe_per_mwh"].min()
    if len(sites) < settings.sites or 1000 * supply["capacity_gw"][cheaper].sum() > settings.site_mw:
        plan.notices.append(statements.RUGGED_LAND)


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
