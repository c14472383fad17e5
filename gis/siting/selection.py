"""Sites chosen one after another: each is the cheapest that keeps its distance from those before it."""

from dataclasses import dataclass, field
from typing import NamedTuple

import numpy as np
import shapely
from scipy.spatial.distance import cdist

from gis.geometry.longitudes import unwrap
from gis.grid.grid import Grid
from gis.grid.projections import WGS84, transformer
from gis.planning import economics
from gis.planning.candidates import Candidates
from gis.planning.distance import ellipsoid_xyz_km
from gis.planning.planner import Planner
from gis.siting.atlas import Atlas
from gis.siting.footprint import LOOSE_DIAGONAL_PER_SIDE, Footprint, Footprints
from gis.siting.town_land import TownLand
from sunzone_base.arrays import Array

_SPACINGS_PER_SHARE_OF_LAND = 3
_MOST_FITS_PER_SITE = 8
_MOST_FAILURES = 400
_FAILURES_BETWEEN_PRUNINGS = 50


class Site(NamedTuple):
    outline: shapely.Geometry  # in the grid's CRS
    eligible_share: float
    longitude_deg: float
    latitude_deg: float
    pvout_kwh_kwp_day: float
    ghi_kwh_m2_day: float


def spacing_km(planner: Planner, land_km2: float) -> float:
    """Between centres: by default a third of what evenly spread sites would have, and never so little as to touch."""
    settings = planner.settings
    even_km = np.sqrt(land_km2 / settings.sites) / _SPACINGS_PER_SHARE_OF_LAND
    asked_km = float(f"{even_km:.2g}") if settings.site_spacing_km is None else settings.site_spacing_km
    return max(asked_km, float(LOOSE_DIAGONAL_PER_SIDE * settings.site_side_km))


def choose_sites(planner: Planner, candidates: Candidates, atlas: Atlas, apart_km: float) -> list[Site]:
    """Up to `settings.sites` sites, in the order of their choice.

    Fitting an outline is slow, so each candidate stands at the least that it could cost until it comes first. It is
    then fitted, takes its true cost, and is chosen if it still comes first.
    """
    settings, shares = planner.settings, candidates.eligible_share
    land = planner.grid.project(atlas.boundary.geometry)
    shapely.prepare(land)
    footprints = Footprints(planner.eligibility, land, settings.site_side_km)
    taken = _Taken(planner, apart_km, TownLand.of(atlas.towns, settings.site_side_km / np.sqrt(2)))
    middles_xyz_km, leeway_km, cost = _least_costs(planner, candidates)
    fitted: dict[int, Site] = {}
    failed: list[int] = []
    fits = 0
    while len(taken.sites) < settings.sites and np.isfinite(cost).any():
        out_of_time = len(failed) >= _MOST_FAILURES
        if out_of_time and not fitted:
            break
        settle = fitted and (out_of_time or fits >= _MOST_FITS_PER_SITE)
        first = min(fitted, key=lambda each: cost[each]) if settle else int(cost.argmin())
        if first in fitted:
            taken.sites.append(site := fitted[first])
            too_near = [each for each, other in fitted.items() if not taken.allows(other)]
            cost[np.linalg.norm(middles_xyz_km - _xyz_km(site), axis=1) < apart_km] = cost[too_near] = np.inf
            fitted, fits = {each: other for each, other in fitted.items() if np.isfinite(cost[each])}, 0
            continue
        if taken.towns.holds(middles_xyz_km[[first]], leeway_km[first]).all():
            cost[first] = np.inf
            continue
        footprint = footprints.fit(candidates.bounds[first], taken.penalty_km)
        if footprint and taken.allows(site := _site(footprint, planner.grid, candidates, first)):
            line_km = planner.line_km(np.array([site.longitude_deg]), np.array([site.latitude_deg]))
            (cost[first],) = economics.siting_cost(np.array([site.pvout_kwh_kwp_day]), line_km, settings)
            fitted[first], fits = site, fits + 1
            continue
        cost[first] = np.inf
        failed.append(first)
        if len(failed) % _FAILURES_BETWEEN_PRUNINGS == 0:
            # The land is too broken up: move on to patches with more of it.
            poor = shares < min(np.quantile(shares[failed[-_FAILURES_BETWEEN_PRUNINGS:]], 0.9) + 0.01, 0.99)
            poor[list(fitted)] = False
            cost[poor] = np.inf
    return taken.sites


def _site(footprint: Footprint, grid: Grid, candidates: Candidates, which: int) -> Site:
    (longitude,), (latitude,) = _lonlat(grid, *shapely.get_coordinates(footprint.outline.centroid).T)
    return Site(*footprint, longitude, latitude, candidates.pvout_kwh_kwp_day[which], candidates.ghi_kwh_m2_day[which])


@dataclass(frozen=True)
class _Taken:
    planner: Planner
    apart_km: float
    towns: TownLand
    sites: list[Site] = field(default_factory=list)

    def allows(self, site: Site) -> bool:
        return bool(self._far(_xyz_km(site)[None])[0]) and not any(
            site.outline.intersects(other.outline) for other in self.sites
        )

    def penalty_km(self, longitude_deg: Array, latitude_deg: Array) -> Array:
        line_km = self.planner.line_km(longitude_deg, latitude_deg)
        detour_km = 0.0 if line_km is None else economics.detour_km(line_km, self.planner.settings)
        xyz_km = ellipsoid_xyz_km(longitude_deg, latitude_deg)
        return np.where(self._far(xyz_km) & ~self.towns.holds(xyz_km), detour_km, np.inf)

    def _far(self, xyz_km: Array) -> Array:
        centres = np.array([_xyz_km(site) for site in self.sites]).reshape(-1, 3)
        return cdist(xyz_km, centres).min(axis=1, initial=np.inf) >= self.apart_km


def _least_costs(planner: Planner, candidates: Candidates) -> tuple[Array, Array, Array]:
    """The patches' middles in space, how far from them a site may stand, and the least that it might then cost."""
    west, south, east, north = candidates.bounds.T
    middles = _lonlat(planner.grid, (west + east) / 2, (south + north) / 2)
    xyz_km = ellipsoid_xyz_km(*middles)
    corner_km = np.linalg.norm(ellipsoid_xyz_km(*_lonlat(planner.grid, east, north)) - xyz_km, axis=1)
    leeway_km = np.maximum(corner_km, planner.settings.site_side_km / np.sqrt(2))
    cost = economics.siting_cost(candidates.pvout_kwh_kwp_day, planner.line_km(*middles), planner.settings, leeway_km)
    return xyz_km, leeway_km, np.nan_to_num(cost, nan=np.inf, posinf=np.inf)


def _lonlat(grid: Grid, x: Array, y: Array) -> tuple[Array, Array]:
    if grid.is_lonlat:
        return x, y
    longitude, latitude = transformer(grid.crs, WGS84).transform(x, y)
    return unwrap(longitude, grid.centre_longitude_deg), np.asarray(latitude)


def _xyz_km(site: Site) -> Array:
    return ellipsoid_xyz_km(np.asarray(site.longitude_deg), np.asarray(site.latitude_deg))
