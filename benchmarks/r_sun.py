"""GRASS r.sun, with its default step of half an hour, on the same cells as Sunzone."""

from pathlib import Path

import numpy as np
import rasterio
from processes import cost_of
from rasterio.windows import Window

from gis.grid.grid import Grid
from gis.relief.dem import Dem
from gis.relief.elevation import Elevation
from irradiance.atmosphere.sun import KLEIN_DAYS
from sunzone_base.arrays import Array

_SLOPES = "r.slope.aspect -e elevation=dem slope=slope aspect=aspect"


def write_heights(folder: Path, most_cells: float, dem: Path | None = None) -> tuple[Path, int]:
    """The heights of the land that Sunzone last mapped in `folder`, and the number of its cells.

    A larger grid is cut to about `most_cells` in its middle. Cells outside the country are null, and r.sun skips them.
    """
    with rasterio.open(folder / "results" / "rasters" / "zones.tif") as zones:
        share = min(1, (most_cells / (zones.width * zones.height)) ** 0.5)
        width, height = round(share * zones.width), round(share * zones.height)
        window = Window((zones.width - width) // 2, (zones.height - height) // 2, width, height)
        grid = Grid(zones.crs.to_wkt(), zones.window_transform(window), width, height)
        land = zones.read(1, window=window) > 0
        place = {"crs": zones.crs, "transform": grid.transform, "width": width, "height": height}
    heights_m = Elevation(Dem.open(dem) if dem else None).on(grid, Window(0, 0, width, height))
    with rasterio.open(folder / "heights.tif", "w", count=1, dtype="float32", nodata=-9999, **place) as raster:
        raster.write(np.where(land, heights_m, -9999), 1)
    return folder / "heights.tif", int(land.sum())


def twelve_days_cpu_s(heights: Path, scale: float, *, shadows: bool, days: int) -> float:
    """Global irradiation on twelve days, written as GeoTIFFs, for `scale` times the cells of `heights`.

    Only `days` are run, evenly spread over the year. Starting GRASS and reading the heights are not scaled up.
    """
    start = [_SLOPES] if shadows else []
    ground = "slope=slope aspect=aspect" if shadows else "-p slope_value=0"
    lines = []
    for day in KLEIN_DAYS[:: 12 // days]:
        lines += [
            f"r.sun elevation=dem {ground} day={day} step=0.5 nprocs=1 glob_rad=day{day}",
            f"r.out.gdal --overwrite -c input=day{day} output=day{day}.tif",
        ]
    start_s = _grass_cpu_s(heights, start, heights.parent)
    return start_s + scale * 12 / days * (_grass_cpu_s(heights, start + lines, heights.parent) - start_s)


def beam_ratios(dem: Path, months: list[int], folder: Path) -> Array:
    """Beam on the shaded slope over beam on open, level ground: (months, h, w)."""
    lines = [_SLOPES]
    for month in months:
        day = f"elevation=dem day={KLEIN_DAYS[month - 1]} step=0.5 --overwrite"
        lines += [
            f"r.sun {day} slope=slope aspect=aspect beam_rad=sloping",
            f"r.sun {day} -p slope_value=0 beam_rad=level",
            "r.mapcalc --overwrite 'ratio = sloping / level'",
            f"r.out.gdal --overwrite -c input=ratio output=ratio_{month}.tif",
        ]
    _grass_cpu_s(dem, lines, folder)
    ratios = []
    for month in months:
        with rasterio.open(folder / f"ratio_{month}.tif") as raster:
            ratios.append(raster.read(1))
    return np.array(ratios)


def _grass_cpu_s(dem: Path, lines: list[str], folder: Path) -> float:
    """Run GRASS commands on the raster `dem`."""
    start = ["set -e", 'r.in.gdal -o input="$1" output=dem', "g.region raster=dem"]
    (folder / "job.sh").write_text("\n".join([*start, *lines, ""]), encoding="utf-8")
    source = dem.resolve()
    return cost_of(["grass", "--tmp-location", source, "--exec", "sh", "job.sh", source], folder).cpu_s
