"""Countries whose sunshine and errors are known formulas, planned as a run plans them."""

import pickle

import geopandas as gpd
import numpy as np
import pandas as pd
import shapely

from gis.eligibility.eligible_land import Eligibility
from gis.grid.grid import Grid
from gis.land.boundary import Boundary
from gis.land.towns import Towns
from gis.planning.planner import Planner
from gis.planning.power_lines import PowerLines
from gis.planning.settings import PlanningSettings
from gis.relief.elevation import Elevation
from gis.siting.atlas import Atlas
from sunzone_base.messages import verbatim

SQUARE_DEGREE_KM2 = 12_308.8  # at the equator
SEASONS = np.array([1.2] * 6 + [0.8] * 6)[:, None, None]
SEASONS_MEAN = (1.2 * 181.25 + 0.8 * 184) / 365.25
DAY = np.maximum(np.cos(np.radians(15 * (np.arange(24) - 11.5))), 0)


def land(*bounds):
    return Boundary(verbatim("Land"), None, shapely.box(*bounds), "")


def named(shapes):
    return gpd.GeoDataFrame({"region": [f"R{number}" for number in range(len(shapes))]}, geometry=shapes, crs=4326)


def towns(*rows):
    """From name, longitude and latitude, the largest first."""
    table = pd.DataFrame(rows, columns=["name", "longitude", "latitude"]).assign(population=1000, capital=False)
    return Towns(table, table)


def saved(path, shapes, crs=4326, **fields):
    """A vector file, in `crs`, of shapes that are given in longitude and latitude."""
    gpd.GeoDataFrame(fields, geometry=list(shapes), crs=4326).to_crs(crs).to_file(path)
    return path


SQUARE = land(0, -1, 2, 1)
HALVES = named([shapely.box(0, -1, 1, 1), shapely.box(1, -1, 2, 1)])


def seasonal(yearly_ghi):
    ghi = yearly_ghi * SEASONS / SEASONS_MEAN
    return {"ghi": ghi, "dni": 0.5 * ghi, "pvout": 0.8 * ghi}


def rising_eastwards(longitude, latitude):
    return seasonal(5 + longitude / 2 + 0 * latitude)


def three_per_cent(longitude, latitude):
    return np.full((len(longitude), len(longitude)), 0.03**2)


def atlas_of(boundary=SQUARE, regions=HALVES, covariance=three_per_cent, **others):
    """Unless `others` say otherwise, zone 1 is a tiny disc and zone 3 the rest."""
    disc = boundary.geometry.point_on_surface().buffer(0.001)
    usual = {
        "zones": gpd.GeoDataFrame({"zone": [1, 3]}, geometry=[disc, boundary.geometry - disc], crs=4326),
        "towns": Towns(),
        "pyranometers": pd.DataFrame(columns=["longitude", "latitude", "zone"]),
        "months": pd.DataFrame(),
        "error_covariance": covariance,
        "uncertainty_pct": lambda *at: 100 * np.sqrt(covariance(*at).diagonal()),
        "hourly_pvout": lambda longitude, _: np.tile(DAY[:, None, None], (1, 12, len(longitude))),
    }
    return Atlas(boundary, regions=regions, **usual | others)


def mapped(atlas, grid=None, layers=rising_eastwards, tile=512, **settings):
    """The planner, its tallies, and its rasters of the whole grid. Only the test's own files exclude land."""
    grid = grid or Grid.covering(atlas.boundary, "1km")
    asked = PlanningSettings(**{"land_cover": "none", "exclude_rugged": False} | settings)
    lines = asked.power_lines and PowerLines.load(asked.power_lines, atlas.boundary, asked.min_voltage_kv, None)
    eligibility = Eligibility.of(asked, atlas.boundary, grid, Elevation())
    planner = pickle.loads(pickle.dumps(Planner.prepare(asked, eligibility, atlas.regions, lines)))
    outlines, tallies, rasters = grid.project(atlas.zones.geometry.to_numpy()), [], {}
    for window in grid.windows(tile):
        zones = grid.burn(outlines, atlas.zones.zone, window).astype(np.uint8)
        values = {name: np.where(zones, v, np.nan).astype("f4") for name, v in layers(*grid.lonlat(window)).items()}
        extra, tally = planner.on_tile(window, zones, values)
        tallies.append(tally)
        for name, cells in extra.items():
            rasters.setdefault(name, np.full((grid.height, grid.width), np.nan))[window.toslices()] = cells
    return planner, tallies, rasters
