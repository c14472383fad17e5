"""Sites chosen one after another: each is the cheapest that keeps its distance from those before it."""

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
from gis.siting.footprint import LOOSE_DIAGONAL_PER_SIDE, Footprints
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
    search = _Search(planner, candidates, atlas, apart_km)
    while len(search.chosen) < planner.settings.sites and (first := search.first()) is not None:
        if first in search.fitted:
            search.choose(first)
        else:
            search.fit(first)
    return search.chosen


class _Search:
    """The candidates' costs as they are known so far. One that is out of the running costs infinity."""

    def __init__(self, planner: Planner, candidates: Candidates, atlas: Atlas, apart_km: float) -> None:
        self.planner, self.candidates, self.apart_km = planner, candidates, apart_km
        settings, grid = planner.settings, planner.grid
        land, corner_km = grid.project(atlas.boundary.geometry), settings.site_side_km / np.sqrt(2)
        shapely.prepare(land)
        self.footprints = Footprints(planner.eligibility, land, settings.site_side_km)
        self.towns = TownLand.of(atlas.towns, corner_km)

        west, south, east, north = candidates.bounds.T
        middles = _lonlat(grid, (west + east) / 2, (south + north) / 2)
        self.middles_xyz_km = ellipsoid_xyz_km(*middles)
        diagonals_km = ellipsoid_xyz_km(*_lonlat(grid, east, north)) - self.middles_xyz_km
        self.leeway_km = np.maximum(np.linalg.norm(diagonals_km, axis=1), corner_km)
        least = economics.siting_cost(candidates.pvout_kwh_kwp_day, planner.line_km(*middles), settings, self.leeway_km)
        self.cost = np.where(np.isnan(least), np.inf, least)

        self.chosen: list[Site] = []
        self.fitted: dict[int, Site] = {}
        self.failed: list[int] = []
        self.fits_since_choice = 0

    def first(self) -> int | None:
        """The cheapest candidate; once enough have been tried, the cheapest of those fitted."""
        given_up = len(self.failed) >= _MOST_FAILURES + len(self.chosen)
        if self.fitted and (given_up or self.fits_since_choice >= _MOST_FITS_PER_SITE):
            return min(self.fitted, key=lambda which: self.cost[which])
        return None if given_up or np.isinf(self.cost).all() else int(self.cost.argmin())

    def choose(self, which: int) -> None:
        self.chosen.append(site := self.fitted[which])
        self.cost[np.linalg.norm(self.middles_xyz_km - _xyz_km(site), axis=1) < self.apart_km] = np.inf
        self.cost[[other for other in self.fitted if not self._allows(self.fitted[other])]] = np.inf
        self.fitted = {other: site for other, site in self.fitted.items() if np.isfinite(self.cost[other])}
        self.fits_since_choice = 0

    def fit(self, which: int) -> None:
        self.cost[which] = np.inf
        if self.towns.holds(self.middles_xyz_km[[which]], self.leeway_km[which]).all():
            return
        if footprint := self.footprints.fit(self.candidates.bounds[which], self._penalty_km):
            longitude, latitude = _lonlat(self.planner.grid, *shapely.get_coordinates(footprint.outline.centroid).T)
            pvout, ghi = self.candidates.pvout_kwh_kwp_day[[which]], self.candidates.ghi_kwh_m2_day[which]
            if self._allows(site := Site(*footprint, longitude[0], latitude[0], pvout[0], ghi)):
                line_km = self.planner.line_km(longitude, latitude)
                self.cost[which] = economics.siting_cost(pvout, line_km, self.planner.settings)[0]
                self.fitted[which] = site
                self.fits_since_choice += 1
                return
        self.failed.append(which)
        if len(self.failed) % _FAILURES_BETWEEN_PRUNINGS == 0:
            self._drop_broken_land()

    def _drop_broken_land(self) -> None:
        """Move on to patches with more eligible land than most of those that had no room."""
        shares = self.candidates.eligible_share
        poor = shares < min(np.quantile(shares[self.failed[-_FAILURES_BETWEEN_PRUNINGS:]], 0.9) + 0.01, 0.99)
        poor[list(self.fitted)] = False
        self.cost[poor] = np.inf

    def _allows(self, site: Site) -> bool:
        touching = any(site.outline.intersects(other.outline) for other in self.chosen)
        return bool(self._far(_xyz_km(site)[None])[0]) and not touching

    def _penalty_km(self, longitude_deg: Array, latitude_deg: Array) -> Array:
        line_km = self.planner.line_km(longitude_deg, latitude_deg)
        detour_km = 0.0 if line_km is None else economics.detour_km(line_km, self.planner.settings)
        xyz_km = ellipsoid_xyz_km(longitude_deg, latitude_deg)
        return np.where(self._far(xyz_km) & ~self.towns.holds(xyz_km), detour_km, np.inf)

    def _far(self, xyz_km: Array) -> Array:
        centres = np.array([_xyz_km(site) for site in self.chosen]).reshape(-1, 3)
        return cdist(xyz_km, centres).min(axis=1, initial=np.inf) >= self.apart_km


def _lonlat(grid: Grid, x: Array, y: Array) -> tuple[Array, Array]:
    if grid.is_lonlat:
        return x, y
    longitude, latitude = transformer(grid.crs, WGS84).transform(x, y)
    return unwrap(longitude, grid.centre_longitude_deg), np.asarray(latitude)


def _xyz_km(site: Site) -> Array:
    return ellipsoid_xyz_km(np.asarray(site.longitude_deg), np.asarray(site.latitude_deg))
