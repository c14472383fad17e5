"""Users' rasters as they are downloaded: one file, or many tiles in folders and zips, joined without being read."""

import re
import warnings
from collections import defaultdict
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Annotated, Any
from xml.etree import ElementTree

import numpy as np
import rasterio
from affine import Affine
from pydantic import PlainValidator, ValidationInfo
from pyproj import CRS
from rasterio.enums import MaskFlags
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window

from gis.geometry.downloads import datasets_in
from gis.geometry.longitudes import unwrap
from gis.geometry.vector_sources import AS_IT_IS
from gis.raster.sampling import Raster
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError
from sunzone_base.settings import beside_study_file

_SUFFIXES = (".tif", ".tiff", ".hgt", ".img", ".bil", ".asc", ".dt0", ".dt1", ".dt2")
# The quality layers that come with each tile of ASTER, ALOS, Copernicus and WorldCover.
_COMPANION = re.compile(r"_(num|msk|stk|edm|flm|hem|wbm|acm|ql(_\w+)?|inputquality)\.\w+$", re.IGNORECASE)


def one_or_more_paths(given: Any, info: ValidationInfo) -> Path | list[Path]:
    entries = given if isinstance(given, list | tuple) else [given]
    if not entries or not all(isinstance(entry, str | Path) for entry in entries):
        raise InputError("give the path of a raster or of a folder of tiles, or a list of them")
    paths = [beside_study_file(Path(entry), info) for entry in entries]
    return paths if len(paths) > 1 else paths[0]


RasterPaths = Annotated[Path | list[Path], PlainValidator(one_or_more_paths), AS_IT_IS]


@dataclass(frozen=True, eq=False)
class Mosaic(Raster):
    """One band on one grid. `path` is what the user named; `source` is what GDAL opens: a file, or XML for many."""

    path: Path
    source: str
    scaling: tuple[float, float, str]  # scale, offset and unit
    file: rasterio.DatasetReader | None = None  # only while it is sampled, so that threads can share it

    def read(self, window: Window) -> Array:
        with self.opened() as file:
            scale, offset, _ = self.scaling
            with np.errstate(over="ignore", invalid="ignore"):
                values = file.read([1], window=window).astype(np.float32) * scale + offset
            if MaskFlags.all_valid not in file.mask_flag_enums[0]:
                values[file.read_masks([1], window=window) == 0] = np.nan
            return values

    def cells_at(self, x: Array, y: Array, crs: CRS) -> tuple[Array, Array]:
        """The column and row of the cell under each point, which may lie outside the raster."""
        column, row = (np.floor(axis).clip(-1, 2**31).astype(np.int64) for axis in self._position(x, y, crs))
        return column, row

    def _sample(self, column: Array, row: Array, block: tuple[int, int]) -> Array:
        with self.opened() as file:
            return Raster._sample(replace(self, file=file), column, row, block)

    @contextmanager
    def opened(self) -> Iterator[rasterio.DatasetReader]:
        """The open raster. A file that fails while it is read is the user's to mend."""
        try:
            with nullcontext(self.file) if self.file else rasterio.open(self.source) as file:
                yield file
        except RasterioError as error:
            if not self.path.exists():
                raise InputError(
                    "{path} is not there. With --scheduler, every worker needs it at that same path.", path=self.path
                ) from error
            raise InputError(
                "{path} cannot be read to its end ({cause}). Copy or export it again.",
                path=self.path,
                cause=error.__cause__ or error,
            ) from None


def open_mosaics(paths: Path | Sequence[Path]) -> list[Mosaic]:
    """All the rasters under the paths, the finest first. Tiles of one CRS and cell size become one raster."""
    alike: dict[object, dict[str, Mosaic]] = defaultdict(dict)
    for path in [paths] if isinstance(paths, Path) else paths:
        for tile in _tiles(path):
            step = tile.transform
            north_up = step.a > 0 > step.e and not (step.b or step.d)
            kind = (tile.crs, f"{step.a:.6g} {step.e:.6g}", tile.scaling) if north_up else tile.source
            alike[kind][tile.source] = tile
    return sorted((_joined(list(tiles.values())) for tiles in alike.values()), key=lambda raster: raster.cell_size_km)


def _tiles(path: Path) -> list[Mosaic]:
    if not path.exists():
        raise InputError("{path} does not exist. Check its path.", path=path)
    found = datasets_in(path.resolve(), _SUFFIXES)
    # An ArcInfo grid is a folder.
    sources = [source for source in found if not _COMPANION.search(source)] or found or [str(path.resolve())]
    tiles = [_opened(path, source) for source in sources]
    first_here: dict[object, Mosaic] = {}
    for tile in tiles:
        other = first_here.setdefault((tile.crs, tile.transform, tile.width, tile.height), tile)
        if other is not tile:
            raise InputError(
                "{path} holds both {first} and {second} for the same ground. Keep only one kind of raster in it.",
                path=path,
                first=Path(other.source).name,
                second=Path(tile.source).name,
            )
    return tiles


def _opened(path: Path, source: str) -> Mosaic:
    name = path if source == str(path.resolve()) else path / Path(source).name
    try:
        with warnings.catch_warnings(action="ignore", category=NotGeoreferencedWarning), rasterio.open(source) as file:
            crs, transform, (height, width), bands = file.crs, file.transform, file.shape, file.count
            scaling = (file.scales[0], file.offsets[0], file.units[0] or "") if bands else (1, 0, "")
    except RasterioError as error:
        raise InputError(
            "{path} cannot be read as a raster ({error}). Give a GeoTIFF, or a folder of them.",
            path=name,
            error=str(error).rstrip("."),
        ) from None
    if not crs or not (crs.is_geographic or crs.is_projected) or transform.is_identity:
        raise InputError(
            "{path} has no coordinate reference system (CRS). Assign it in QGIS (Raster, Projections, Assign "
            "Projection).",
            path=name,
        )
    if bands not in (1, 2):
        raise InputError("{path} has {bands} bands, like a picture. Give a raster of one band.", path=name, bands=bands)
    return Mosaic(CRS.from_user_input(crs).to_2d(), transform, width, height, 1, path.resolve(), source, scaling)


def _joined(tiles: list[Mosaic]) -> Mosaic:
    """A GDAL virtual raster, NaN between the tiles. Where they overlap, the first that has a value wins."""
    first, step = tiles[0], tiles[0].transform
    if len(tiles) == 1:
        return first
    west, north = np.array([(tile.transform.c, tile.transform.f) for tile in tiles]).T
    if first.crs.is_geographic:
        west = unwrap(west, west[0])
    columns, rows = np.round((west - west.min()) / step.a, 3), np.round((north - north.max()) / step.e, 3)
    width = int(np.ceil((columns + [tile.width for tile in tiles]).max()))
    height = int(np.ceil((rows + [tile.height for tile in tiles]).max()))
    transform = Affine(step.a, 0, float(west.min()), 0, step.e, float(north.max()))

    mosaic = ElementTree.Element("VRTDataset", rasterXSize=str(width), rasterYSize=str(height))
    _add(mosaic, "GeoTransform", ",".join(map(repr, transform.to_gdal())))
    band = _add(mosaic, "VRTRasterBand", dataType="Float32", band=1)
    for tag, value in zip(("NoDataValue", "Scale", "Offset", "UnitType"), ("nan", *first.scaling), strict=True):
        _add(band, tag, str(value))
    for tile, column, row in reversed(list(zip(tiles, columns, rows, strict=True))):
        part = _add(band, "ComplexSource")
        _add(part, "SourceFilename", tile.source, relativeToVRT=0)
        _add(part, "UseMaskBand", "true")
        _add(part, "SrcRect", xOff=0, yOff=0, xSize=tile.width, ySize=tile.height)
        _add(part, "DstRect", xOff=column, yOff=row, xSize=tile.width, ySize=tile.height)
    source = ElementTree.tostring(mosaic, encoding="unicode")
    return replace(first, source=source, transform=transform, width=width, height=height)


def _add(parent: ElementTree.Element, tag: str, text: str | None = None, **attributes: object) -> ElementTree.Element:
    child = ElementTree.SubElement(parent, tag, {name: str(value) for name, value in attributes.items()})
    child.text = text
    return child
