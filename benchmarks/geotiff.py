"""Sunzone's GeoTIFF writer beside GDAL's COG driver, on the twelve months of the demo's GHI.

    python benchmarks/geotiff.py [--quick]

Each gets the same values tile by tile, and must leave a cloud-optimised file with overviews and exact statistics.
Only the writing is timed. GDAL's tiles wait in an uncompressed file, which is the quickest way that it has.
"""

import argparse
import tempfile
import time
from contextlib import closing
from pathlib import Path

import numpy as np
import rasterio
import rasterio.shutil
from processes import cost_of_sunzone

from gis.grid.grid import Grid
from outputs.rasters.blocks import BLOCK, NODATA
from outputs.rasters.geotiff import GeoTiffWriter, RasterFile, pack_layer
from outputs.rasters.tilestore import PackedTile, TileStore
from sunzone_base.arrays import Array


def by_sunzone(months: Array, grid: Grid, folder: Path) -> tuple[Path, Path]:
    """The finished file, and the one in which the tiles waited. The packing of the yearly band is counted too."""
    file = RasterFile("ghi", monthly=True)
    with closing(TileStore(folder / "tiles.sqlite")) as store:
        store.finished()
        for number, window in enumerate(grid.windows(BLOCK)):
            store.put_tile(PackedTile(number, pack_layer("ghi", months[:, *window.toslices()], grid, window)))
        writer = GeoTiffWriter(store, grid, {})
        writer.write(file, [writer.summarise_band(file, band) for band in range(12)], folder)
    return folder / file.name, folder / "tiles.sqlite"


def by_gdal(months: Array, grid: Grid, folder: Path) -> tuple[Path, Path]:
    image = {"width": grid.width, "height": grid.height, "count": 12, "dtype": "float32", "nodata": NODATA}
    layout = {"tiled": True, "interleave": "band", "sparse_ok": True, "crs": grid.crs, "transform": grid.transform}
    with rasterio.open(folder / "tiles.tif", "w", **image, **layout) as tiles:
        for window in grid.windows(BLOCK):
            values = months[:, *window.toslices()]
            tiles.write(np.where(np.isnan(values), np.float32(NODATA), values), window=window)
    with rasterio.open(folder / "tiles.tif", "r+") as tiles:
        tiles.stats(approx=False)
    options = {"compress": "deflate", "level": 1, "predictor": "yes", "resampling": "average", "blocksize": BLOCK}
    rasterio.shutil.copy(folder / "tiles.tif", folder / "gdal.tif", driver="COG", **options)
    return folder / "gdal.tif", folder / "tiles.tif"


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--quick", action="store_true", help="a small grid: shows only that the benchmark runs")
    resolution = "2km" if parser.parse_args().quick else "250m"
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        whole = cost_of_sunzone(
            ["demo", "--resolution", resolution, "--layers", "ghi", "--products", "rasters"], folder
        )
        print(f"The whole run at {resolution}: {whole.cpu_s:.1f} CPU s")
        with rasterio.open(folder / "results" / "rasters" / "ghi_monthly.tif") as raster:
            grid = Grid(raster.crs.to_wkt(), raster.transform, raster.width, raster.height)
            months = raster.read(masked=True).filled(np.nan)
        for title, write in [("Sunzone's writer", by_sunzone), ("GDAL's COG driver", by_gdal)]:
            start_s = time.process_time()
            finished_mb, waiting_mb = (path.stat().st_size / 1e6 for path in write(months, grid, folder))
            cpu_s = time.process_time() - start_s
            print(f"{title:<20}{cpu_s:6.1f} CPU s{finished_mb:6.0f} MB finished{waiting_mb:6.0f} MB of waiting tiles")


if __name__ == "__main__":
    main()
