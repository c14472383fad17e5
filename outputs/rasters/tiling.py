"""Run a job over a grid tile by tile, in bounded memory, and write its layers as GeoTIFFs."""

import hashlib
from collections.abc import Callable, Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from typing import Any

import rasterio
from rasterio.windows import Window
from threadpoolctl import threadpool_limits

from gis.grid.grid import Grid
from gis.grid.tile_job import Job
from gis.grid.workers import cores, on_cluster, on_threads
from gis.relief.elevation import GDAL_CACHE_BYTES
from outputs.rasters.blocks import BLOCK
from outputs.rasters.geotiff import GeoTiffWriter, RasterFile, describe, pack_layer, raster_files
from outputs.rasters.tilestore import BlockKey, PackedTile, TileStore
from outputs.results.workspace import Workspace
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, phrase
from sunzone_base.progress import Progress, silently

# What the tiles in progress may hold between them. Fewer threads work when one for each core would hold more.
_TILES_BYTES = 450e6
# Threads wait for one another between NumPy's steps: two save 5 to 30 % of the time, for up to a third more CPU.
# A run of a few seconds is not worth that. Its work is judged by the bytes of all its tiles.
_MOST_BYTES_FOR_ONE_THREAD = 2e9


@dataclass(frozen=True)
class TilingOptions:
    """Nothing here but `tags`, which go into every file, changes the rasters."""

    workers: int | None = None
    scheduler: str | None = None
    progress: Progress = silently
    tags: dict[str, str] = field(default_factory=dict)


def write_rasters(
    job: Job, grid: Grid, layers: list[str], workspace: Workspace, options: TilingOptions
) -> tuple[dict[str, dict[str, Any]], Iterator[dict[str, Array]]]:
    """Write staging/rasters. Returns each layer's statistics, and the tallies, to be read before publishing.

    A tile is always one block of the files, so what a job makes of it cannot depend on the machine or the workers.
    """
    is_long = grid.width * grid.height * job.bytes_per_cell > _MOST_BYTES_FOR_ONE_THREAD
    workers = options.workers or (cores() if is_long else 1)
    threads = max(1, min(workers, int(_TILES_BYTES / (job.bytes_per_cell * BLOCK**2))))
    tiling = repr((grid.crs.to_wkt(), tuple(grid.transform), grid.width, grid.height, layers))
    store = TileStore(workspace.tiles / f"{hashlib.sha256(tiling.encode()).hexdigest()[:12]}.sqlite")
    # One thread of linear algebra for each tile: more would fight for the same cores.
    with closing(store), threadpool_limits(1), rasterio.Env(GDAL_CACHEMAX=GDAL_CACHE_BYTES):
        _compute_tiles(partial(_packed_tile, job, grid, layers), grid.windows(BLOCK), threads, store, options)
        writer = GeoTiffWriter(store, grid, options.tags)
        statistics = _write_files(writer, raster_files(layers), workspace.staging / "rasters", workers, options)
    return statistics, store.tallies()


def _compute_tiles(
    task: Callable[..., PackedTile], windows: list[Window], threads: int, store: TileStore, options: TilingOptions
) -> None:
    finished = store.finished()
    waiting = [(number, window) for number, window in enumerate(windows) if number not in finished]
    tiles = on_cluster(task, waiting, options.scheduler) if options.scheduler else on_threads(task, waiting, threads)
    step = phrase("Resuming from finished tiles") if finished else phrase("Computing tiles")
    options.progress(str(step), len(finished), len(windows))
    with closing(tiles):
        for done, tile in enumerate(tiles, len(finished) + 1):
            store.put_tile(tile)
            options.progress(str(step), done, len(windows))


def _packed_tile(job: Job, grid: Grid, layers: list[str], numbered: tuple[int, Window]) -> PackedTile:
    number, window = numbered
    result = job(window)
    if result is None:
        return PackedTile(number)
    blocks: dict[BlockKey, bytes] = {}
    for name in layers:
        blocks |= pack_layer(name, result.layers[name], grid, window)
    return PackedTile(number, blocks, result.tally)


def _write_files(
    writer: GeoTiffWriter, files: list[RasterFile], folder: Path, workers: int, options: TilingOptions
) -> dict[str, dict[str, Any]]:
    folder.mkdir(exist_ok=True)
    statistics: dict[str, dict[str, Any]] = {file.layer: {} for file in files}
    for done, file in enumerate(files):
        options.progress(str(phrase("Writing GeoTIFFs")), done, len(files))
        with ThreadPoolExecutor(min(workers, 12)) as pool:
            bands = list(pool.map(partial(writer.summarise_band, file), range(len(file.band_names))))
        if not any(band.moments.count for band in bands):
            raise InputError(
                "No cell of {name} has a value. Check the boundary, or use a finer resolution.", name=file.name
            )
        writer.write(file, bands, folder)
        statistics[file.layer] |= describe(file, bands)
    options.progress(str(phrase("Writing GeoTIFFs")), len(files), len(files))
    return statistics
