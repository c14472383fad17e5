"""The user's own layers of excluded land: vectors, perhaps with a buffer, and raster masks."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import numpy as np
import shapely
from pyogrio.errors import DataSourceError
from rasterio.windows import Window

from gis.eligibility.buffers import ground_covered
from gis.eligibility.exclusions import Exclusion
from gis.eligibility.pixels import reaches, values_on
from gis.geometry.vector_files import VECTOR_SUFFIXES, layers_in, split_layer
from gis.geometry.vectors import read_vector
from gis.grid.grid import Grid
from gis.raster.mosaics import Mosaic, open_mosaics
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, Notice, notice


@dataclass(frozen=True)
class Mask:
    """It marks the pixels that hold one of `values`, or without those, any value but zero and nodata."""

    rasters: list[Mosaic]
    values: list[float]

    def reaches(self, grid: Grid) -> bool:
        return any(reaches(raster, grid) for raster in self.rasters)

    def marked(self, grid: Grid, window: Window) -> Array:
        found = values_on(self.rasters, grid, window, masked=not self.values)
        return np.isin(found, np.array(self.values, np.float32)) if self.values else np.abs(found) > 0


@dataclass(frozen=True)
class ExclusionLayers:
    """Overlaps among the polygons, and among the masks, count once. The polygons are in the grid's CRS."""

    polygons: Array
    masks: list[Mask]
    notices: list[Notice]

    @classmethod
    def open(cls, exclusions: Sequence[Exclusion], grid: Grid) -> "ExclusionLayers":
        polygons, masks, notices = [np.empty(0, object)], [], []
        for exclusion in exclusions:
            if _is_vector(exclusion.path):
                shapes, warnings = _vector_polygons(exclusion, grid)
                polygons.append(shapes)
                notices += warnings if len(shapes) else [_outside(exclusion.path)]
            elif (mask := _open_mask(exclusion)).reaches(grid):
                masks.append(mask)
            else:
                notices.append(_outside(exclusion.path))
        return cls(np.concatenate(polygons), masks, notices)

    def __bool__(self) -> bool:
        return bool(len(self.polygons) or self.masks)

    @property
    def pixel_km(self) -> float:
        return min(raster.cell_size_km for mask in self.masks for raster in mask.rasters)

    def masked(self, grid: Grid, window: Window) -> Array:
        """Whether any mask marks the centre of each cell."""
        return np.any([mask.marked(grid, window) for mask in self.masks], axis=0)


def _is_vector(path: Path) -> bool:
    """A file that cannot be opened is taken for what its name says, so that the error speaks of that."""
    file = split_layer(path)[0]
    try:
        return not file.exists() or bool(layers_in(file))
    except DataSourceError:
        # A GeoPackage may hold a raster alone.
        return file.suffix.lower() in set(VECTOR_SUFFIXES) - {".gpkg"}


def _vector_polygons(exclusion: Exclusion, grid: Grid) -> tuple[Array, list[Notice]]:
    path = exclusion.path
    if exclusion.values:
        raise InputError(
            "The exclusion {path} is a vector layer, but has `values`, which pick the classes of a raster. Remove "
            "them, and keep in the layer only the features to exclude.",
            path=path,
        )
    features = read_vector(path, "exclusion").geometry
    arealess = 0 if exclusion.buffer_m else int((shapely.get_dimensions(features.to_numpy()) < 2).sum())
    if arealess == len(features):
        raise InputError(
            "The exclusion {path} holds only points or lines, which cover no land. Give it a buffer_m above zero.",
            path=path,
        )
    return ground_covered(features, exclusion.buffer_m, grid), [_arealess(path, arealess)] if arealess else []


def _open_mask(exclusion: Exclusion) -> Mask:
    mask = Mask(open_mosaics(exclusion.path), exclusion.values)
    if exclusion.buffer_m:
        raise InputError(
            "The exclusion {path} is a raster, and buffer_m applies to vector layers only. Remove buffer_m, or turn "
            "the raster into polygons in QGIS.",
            path=exclusion.path,
        )
    return mask


def _outside(path: Path) -> Notice:
    return notice(
        "exclusion_outside",
        "The exclusion {file} lies outside the mapped area and excludes nothing. Check the file and its CRS.",
        file=path.name,
    )


def _arealess(path: Path, count: int) -> Notice:
    return notice(
        "exclusion_without_area",
        "{file} has {count} {count:point or line|points or lines} among its polygons. Without buffer_m these exclude "
        "nothing.",
        count=count,
        file=path.name,
    )
