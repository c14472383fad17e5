"""Terrain shading beside GRASS r.sun with its own shadows: agreement, then CPU seconds of whole processes.

    python benchmarks/terrain.py SAMPLES [--quick]

Agreement is measured on the cells of a DEM of Zion, and again in UTM: in degrees r.sun 8.2 casts false shadows from
spring to autumn.
"""

import argparse
import json
import tempfile
from pathlib import Path

import numpy as np
import pandas as pd
import r_sun
import rasterio
import rasterio.shutil
import shapely
from processes import cost_of_sunzone, land_cells
from rasterio.vrt import WarpedVRT
from rasterio.warp import Resampling, transform_bounds
from rasterio.windows import Window

from gis.grid.grid import Grid
from gis.relief.dem import Dem
from gis.relief.elevation import Elevation
from gis.relief.terrain import read_terrain
from irradiance.pv.shading import shade
from sunzone_base.arrays import Array


def sunzone_ratios(dem: Path) -> Array:
    """Sloping over level beam for twelve months: it is `slope_gi` under a sky of beam alone, over black ground."""
    with rasterio.open(dem) as raster:
        grid = Grid(raster.crs.to_wkt(), raster.transform, raster.width, raster.height)
    window = Window(0, 0, grid.width, grid.height)
    ones = np.ones((12, grid.height, grid.width), np.float32)
    terrain = read_terrain(Elevation(Dem.open(dem)), grid, window)
    layers = shade(
        {"ghi": ones, "dni": 100 * ones, "dif": 0 * ones, "_albedo": 0 * ones}, terrain, grid.lonlat(window)[1]
    )
    return layers["slope_gi"]


def agreement(dem: Path, months: list[int], folder: Path) -> pd.DataFrame:
    rows = []
    ours = sunzone_ratios(dem)
    for month, theirs in zip(months, r_sun.beam_ratios(dem, months, folder), strict=True):
        known = np.isfinite(theirs)
        estimated, reference = ours[month - 1][known].astype(float), theirs[known].astype(float)
        rows.append(
            {
                "month": month,
                "correlation": np.corrcoef(estimated, reference)[0, 1],
                "bias_pct": 100 * (estimated.mean() / reference.mean() - 1),
                "rmse_pct": 100 * np.sqrt(np.mean((estimated - reference) ** 2)) / reference.mean(),
            }
        )
    return pd.DataFrame(rows)


def in_utm(dem: Path, target: Path) -> Path:
    with rasterio.open(dem) as raster:
        longitude, latitude = raster.lnglat()
        zone = (32601 if latitude > 0 else 32701) + int((longitude + 180) // 6)
        with WarpedVRT(
            raster, crs=f"EPSG:{zone}", resampling=Resampling.bilinear, dtype="float32", nodata=-9999
        ) as view:
            rasterio.shutil.copy(view, target, driver="GTiff")
    return target


def write_study(dem: Path, folder: Path) -> None:
    """The DEM's outline, and four made-up stations in it: only the time matters."""
    with rasterio.open(dem) as raster:
        west, south, east, north = transform_bounds(raster.crs, "EPSG:4326", *raster.bounds)
    outline = shapely.geometry.mapping(shapely.box(west, south, east, north))
    (folder / "outline.geojson").write_text(json.dumps(outline), encoding="utf-8")
    rows = [
        (f"S{number}", south + y * (north - south), west + x * (east - west), month, 25 + number, 12, 40, 8 + x - y)
        for number, (x, y) in enumerate([(0.2, 0.2), (0.8, 0.3), (0.3, 0.7), (0.7, 0.8)])
        for month in range(1, 13)
    ]
    columns = ["station", "latitude", "longitude", "month", "tmax_c", "tmin_c", "rh_pct", "sunshine_h_day"]
    normals = pd.DataFrame(rows, columns=columns)
    normals["elevation_m"] = Elevation(Dem.open(dem)).at(normals.longitude.to_numpy(), normals.latitude.to_numpy())
    normals.to_csv(folder / "normals.csv", index=False)


def compare_speed(title: str, study: list[str], dem: Path, quick: bool, folder: Path) -> None:
    """r.sun gets the middle of the grid. Its rays are shorter there than on the whole, which is in its favour."""
    run = [*study, "--dem", dem, "--terrain", "--products", "rasters"]
    choices = {"every layer": []} | ({} if quick else {"ghi, slope_gi": ["--layers", "slope_gi"]})
    sunzone_s = {layers: cost_of_sunzone([*run, *option], folder).cpu_s for layers, option in choices.items()}
    cells = land_cells(folder)
    heights, timed_cells = r_sun.write_heights(folder, 220_000, dem)
    r_sun_s = r_sun.twelve_days_cpu_s(heights, cells / timed_cells, shadows=True, days=4)
    print(f"{title}: {cells:,} cells of land. r.sun is timed on 4 days of {timed_cells:,} cells, and scaled.")
    print(f"  {'r.sun with shadows':<24}{r_sun_s:8.1f} CPU s")
    for layers, cpu_s in sunzone_s.items():
        print(f"  {'Sunzone, ' + layers:<24}{cpu_s:8.1f} CPU s   {r_sun_s / cpu_s:.1f} times as fast", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("samples", type=Path, help="the folder with gis/zion_srtm.tif and gis/elev_BFA.tif")
    parser.add_argument("--quick", action="store_true", help="the smallest case, and one month's agreement")
    options = parser.parse_args()
    zion, burkina_faso = (options.samples.resolve() / "gis" / name for name in ("zion_srtm.tif", "elev_BFA.tif"))
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        for dem in [zion] if options.quick else [zion, in_utm(zion, folder / "zion_in_utm.tif")]:
            print(f"Sloping over level beam irradiation, against r.sun: {dem.name}")
            print(agreement(dem, [12] if options.quick else [3, 6, 9, 12], folder).round(3).to_string(index=False))
        write_study(zion, folder)
        study = ["run", "--stations", "normals.csv", "--boundary", "outline.geojson", "--resolution"]
        for resolution in ["3s"] if options.quick else ["3s", "1s"]:
            compare_speed(f"Zion at {resolution}", [*study, resolution], zion, options.quick, folder)
        if not options.quick:
            compare_speed("Burkina Faso at 250m", ["demo", "--resolution", "250m"], burkina_faso, False, folder)


if __name__ == "__main__":
    main()
