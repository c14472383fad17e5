"""An atlas's layers as cloud-optimised GeoTIFFs: first tile by tile into blocks, then file by file."""

from collections.abc import Iterator, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from rasterio.io import DatasetWriter, MemoryFile
from rasterio.windows import Window

from gis.grid.grid import Grid
from outputs.colours import zone_colour
from outputs.layers import LAYERS
from outputs.rasters import blocks
from outputs.rasters.blocks import BLOCK
from outputs.rasters.cog import Level, write_cog
from outputs.rasters.pyramid import DIGEST, BandStatistics, build_pyramid, digest, level_shapes
from outputs.rasters.tilestore import BlockKey, TileStore
from sunzone_base.arrays import Array, yearly_mean
from sunzone_base.months import MONTHS


@dataclass(frozen=True)
class RasterFile:
    """The year of a layer, or its twelve months."""

    layer: str
    monthly: bool

    @property
    def name(self) -> str:
        return f"{self.layer}{'_monthly' if self.monthly else ''}.tif"

    @property
    def dtype(self) -> str:
        return "uint8" if self.layer == "zones" else "float32"

    @property
    def band_names(self) -> list[str]:
        return [month.en for month in MONTHS] if self.monthly else [LAYERS[self.layer].title.en]


def raster_files(layers: list[str]) -> list[RasterFile]:
    return [RasterFile(name, monthly) for name in layers for monthly in (False, True)[: 1 + LAYERS[name].monthly]]


def pack_layer(layer: str, values: Array, grid: Grid, window: Window) -> dict[BlockKey, bytes]:
    """The blocks with data in one tile of a layer, and their digests."""
    packed, place = {}, (window.row_off // BLOCK, window.col_off // BLOCK)
    for file, band, cells in _bands(layer, values):
        if summary := digest(cells, grid.width * grid.height * (12 if file.monthly else 1)):
            packed[BlockKey(file.name, band, 0, *place)] = blocks.pack(cells)
            packed[BlockKey(file.name, band, DIGEST, *place)] = summary
    return packed


def _bands(layer: str, values: Array) -> Iterator[tuple[RasterFile, int, Array]]:
    """The year is the mean of the months as they are written, and is not itself rounded."""
    year = RasterFile(layer, monthly=False)
    if (values == 0 if layer == "zones" else np.isnan(values)).all():
        return
    if LAYERS[layer].monthly:
        months = blocks.rounded(values)
        for month, band in enumerate(months):
            yield RasterFile(layer, monthly=True), month, blocks.as_block(band)
        values = yearly_mean(months)
    yield year, 0, blocks.as_block(values.astype(year.dtype, copy=False))


@dataclass(frozen=True)
class GeoTiffWriter:
    """Turns a store of finished tiles into files. Threads may share it."""

    store: TileStore
    grid: Grid
    tags: Mapping[str, str]

    def summarise_band(self, file: RasterFile, band: int) -> BandStatistics:
        """Make a band's overviews, and return its statistics."""
        top = len(level_shapes(self.grid.height, self.grid.width)) - 1
        return build_pyramid(self.store, BlockKey(file.name, band, top, 0, 0), file.dtype)

    def write(self, file: RasterFile, statistics: list[BandStatistics], folder: Path) -> None:
        """Write a file whose bands have all been summarised."""
        empty = blocks.empty_block(file.dtype)
        levels = []
        for level, shape in enumerate(level_shapes(self.grid.height, self.grid.width)):
            sizes = np.full((len(statistics), *self._blocks_in(level)), len(empty))
            for band, band_sizes in enumerate(sizes):
                for place, size in self.store.sizes(file.name, band, level).items():
                    band_sizes[place] = size
            levels.append(Level(*shape, sizes.ravel()))
        data = (self.store.block(key) or empty for key in self._keys(file, len(levels)))
        # Half a file would open as if it were whole, since its directories come first.
        unfinished = folder / f"{file.name}.part"
        with unfinished.open("wb") as target:
            write_cog(target, self._description(file, statistics), levels, data)
        unfinished.replace(folder / file.name)

    def _blocks_in(self, level: int) -> tuple[int, int]:
        return -(-self.grid.height // (BLOCK << level)), -(-self.grid.width // (BLOCK << level))

    def _keys(self, file: RasterFile, levels: int) -> Iterator[BlockKey]:
        for level in reversed(range(levels)):
            for band, row, col in np.ndindex(len(file.band_names), *self._blocks_in(level)):
                yield BlockKey(file.name, band, level, row, col)

    def _description(self, file: RasterFile, statistics: list[BandStatistics]) -> bytes:
        """A one-cell GeoTIFF with everything that the real file says about itself."""
        layout = {"tiled": True, "blockxsize": BLOCK, "blockysize": BLOCK, "compress": "deflate", "interleave": "band"}
        layout["predictor"] = 1 if file.dtype == "uint8" else 3
        image = {"width": 1, "height": 1, "count": len(statistics), "dtype": file.dtype}
        place = {"crs": self.grid.crs, "transform": self.grid.transform, "nodata": blocks.nodata_of(file.dtype)}
        with MemoryFile() as memory:
            with memory.open(driver="GTiff", endianness="little", **layout, **image, **place) as raster:
                self._label(raster, file, statistics)
            return memory.read()

    def _label(self, raster: DatasetWriter, file: RasterFile, statistics: list[BandStatistics]) -> None:
        layer = LAYERS[file.layer]
        raster.update_tags(**{**self.tags, "LAYER": file.layer, "TIFFTAG_IMAGEDESCRIPTION": layer.description})
        raster.descriptions = file.band_names
        raster.units = [layer.unit.en] * raster.count
        for index, band in enumerate((band.moments for band in statistics), 1):
            if band.count:
                raster.update_tags(
                    index,
                    STATISTICS_MINIMUM=band.minimum,
                    STATISTICS_MAXIMUM=band.maximum,
                    STATISTICS_MEAN=band.mean,
                    STATISTICS_STDDEV=band.std,
                    STATISTICS_VALID_PERCENT=f"{100 * band.count / (self.grid.width * self.grid.height):.4g}",
                )
        if file.layer == "zones":
            zones = range(1, int(max(statistics[0].moments.maximum, 0)) + 1)
            raster.write_colormap(1, {zone: (*bytes.fromhex(zone_colour(zone)[1:]), 255) for zone in zones})


def describe(file: RasterFile, statistics: list[BandStatistics]) -> dict[str, Any]:
    """A file's part in the statistics of its layer in summary.json."""
    low, high = np.percentile(np.concatenate([sample for band in statistics for sample in band.samples]), [2, 98])
    extent = {
        "min": min(band.moments.minimum for band in statistics),
        "max": max(band.moments.maximum for band in statistics),
        "p2": float(low),
        "p98": float(high),
    }
    year = statistics[0].moments
    return {"monthly": extent} if file.monthly else extent | {"mean": year.mean, "std": year.std}
