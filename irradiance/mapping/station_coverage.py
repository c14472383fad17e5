"""How much of the land no station speaks for."""

from typing import NamedTuple

import numpy as np
from rasterio.windows import Window
from scipy.spatial import KDTree

from gis.geometry.sphere import xyz_km
from gis.geometry.vectors import area_km2
from gis.grid.grid import Grid
from gis.land.boundary import Boundary
from gis.relief.elevation import Elevation
from irradiance.mapping.clear_sky_index import ClearSkyIndex

_REACH_RANGE_KM = (30.0, 200.0)
_HIGHER_THAN_STATIONS_M = 500.0
_SAMPLE_CELLS = 5_000
_MOST_CELLS_ACROSS = 1_500


class StationCoverage(NamedTuple):
    """`km` is the distance over which stations stop resembling one another, as kriging found it."""

    km: float
    beyond_pct: float
    above_pct: float  # of the land, well above the highest station


def station_coverage(clear_sky_index: ClearSkyIndex, boundary: Boundary, elevation: Elevation) -> StationCoverage:
    stations = clear_sky_index.stations
    reach_km = float(np.clip(round(clear_sky_index.field.bands[0].kernel.length_km, -1), *_REACH_RANGE_KM))
    west, south, east, north = boundary.geometry.bounds
    finest_m = 111_000 * max(east - west, north - south) / _MOST_CELLS_ACROSS
    cell_m = max(1000 * np.sqrt(area_km2(boundary.geometry) / _SAMPLE_CELLS), finest_m, 10)
    grid = Grid.covering(boundary, f"{cell_m:.0f}m")
    window = Window(0, 0, grid.width, grid.height)
    land = grid.burn([boundary.geometry], [1], window) > 0
    if not land.any():
        return StationCoverage(reach_km, 0.0, 0.0)
    longitude, latitude, area = (a[land] for a in np.broadcast_arrays(*grid.lonlat(window), grid.cell_area_km2(window)))
    beyond = KDTree(stations.xyz_km).query(xyz_km(longitude, latitude))[0] > reach_km
    above = elevation.at(longitude, latitude) > stations.elevation_m.max() + _HIGHER_THAN_STATIONS_M
    return StationCoverage(reach_km, *(100 * float(np.average(share, weights=area)) for share in (beyond, above)))
