"""NASA POWER's cells over a country, as the monthly normals that stations would have given."""

from collections.abc import Callable
from pathlib import Path

import numpy as np
import pandas as pd

from gis.geometry.longitudes import unwrap
from gis.geometry.sphere import Places
from gis.land.boundary import Boundary
from gis.raster.sampling import ArrayRaster
from irradiance.background.formats.files import GridFile
from irradiance.background.formats.power import on_grid, read_table
from irradiance.background.load import load_background
from irradiance.background.nodes import Area
from irradiance.background.power_service import fetch
from irradiance.background.settings import BackgroundSource
from sunzone_base.arrays import Array

# T2M_MAX and T2M_MIN are each month's most extreme days, so the mean daily extremes come from the mean and the range.
_WEATHER = ("T2M", "T2M_RANGE", "RH2M")
_FEWEST_CELLS, _MOST_CELLS = 4, 150
_POWER = BackgroundSource(path="power")


def cell_normals(boundary: Boundary, progress: Callable[[str, int, int], None]) -> tuple[pd.DataFrame, list[Path]]:
    """A table of normals with twelve rows a cell, and the weather's files. A large country's cells are thinned."""
    area = Area.of(boundary, Places(*np.empty((3, 0))))
    paths = fetch(area, _WEATHER, progress)
    table = pd.concat([read_table(GridFile(path, _POWER))[0] for path in paths])
    table["longitude"] = boundary.unwrap(table["longitude"].to_numpy())
    cells = _chosen(table[table["parameter"] == "T2M"], boundary)
    temp_c, range_c, rh_pct = (_at(table[table["parameter"] == name], cells, paths[0]) for name in _WEATHER)
    background = load_background([_POWER], boundary, cells, progress)
    assert background is not None
    longitude = unwrap(cells.longitude_deg, 0)
    names = [
        f"POWER {abs(north):.1f}°{'NS'[north < 0]} {abs(east):.1f}°{'EW'[east < 0]}"
        for east, north in zip(longitude.tolist(), cells.latitude_deg.tolist(), strict=True)
    ]
    sites: dict[str, Array] = {
        "station": np.array(names),
        "latitude": cells.latitude_deg,
        "longitude": longitude,
        "elevation_m": cells.elevation_m,
    }
    months = {
        "month": np.broadcast_to(np.arange(1, 13)[:, None], temp_c.shape),
        "ghi_kwh_m2_day": background.ghi.at(cells),
        "tmean_c": temp_c,
        "tmax_c": temp_c + range_c / 2,
        "tmin_c": temp_c - range_c / 2,
        "rh_pct": rh_pct,
    }
    columns = {name: np.repeat(values, 12) for name, values in sites.items()}
    return pd.DataFrame(columns | {name: values.T.ravel() for name, values in months.items()}), paths


def _chosen(rows: pd.DataFrame, boundary: Boundary) -> Places:
    """The weather grid's points inside the boundary, or the nearest few of a small one."""
    points = rows.drop_duplicates(["longitude", "latitude"]).sort_values(["latitude", "longitude"])
    every = Places(*(points[name].to_numpy(float) for name in ("longitude", "latitude", "elevation_m")))
    distance_km = boundary.distance_km(every.longitude_deg, every.latitude_deg)
    inside = every[distance_km <= np.sort(distance_km)[:_FEWEST_CELLS].max()]
    column, row = (np.unique(axis, return_inverse=True)[1] for axis in (inside.longitude_deg, inside.latitude_deg))
    stride = int(np.ceil(np.sqrt(len(inside) / _MOST_CELLS)))
    return inside[(column % stride == 0) & (row % stride == 0)]


def _at(rows: pd.DataFrame, cells: Places, path: Path) -> Array:
    geometry, _, values = on_grid(rows, GridFile(path, _POWER))
    raster = ArrayRaster.of(values, geometry.crs, geometry.transform)
    return raster.at(cells.longitude_deg, cells.latitude_deg).astype(float)
