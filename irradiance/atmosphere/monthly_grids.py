"""Twelve-month fields on a window of pvlib's 1/12° lattice: its Linke turbidity, or a user's raster."""

import math
from dataclasses import dataclass
from importlib.util import find_spec
from pathlib import Path
from typing import Any

import numpy as np

from gis.interpolation.bilinear import bilinear
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError

_CELLS_PER_DEGREE = 12
_ROWS, _COLUMNS = 180 * _CELLS_PER_DEGREE, 360 * _CELLS_PER_DEGREE
_MARGIN_CELLS = 3
_LINKE_COUNTS_PER_UNIT = 20


@dataclass(frozen=True)
class Window:
    """Rows from the north pole and columns from 180° W. Columns may run on round the globe."""

    top: int
    left: int
    height: int
    width: int

    @classmethod
    def around(cls, bounds_deg: tuple[float, float, float, float]) -> "Window":
        west, south, east, north = bounds_deg
        top = max(math.floor((90 - north) * _CELLS_PER_DEGREE) - _MARGIN_CELLS, 0)
        bottom = min(math.ceil((90 - south) * _CELLS_PER_DEGREE) + _MARGIN_CELLS, _ROWS)
        left = math.floor((west + 180) * _CELLS_PER_DEGREE) - _MARGIN_CELLS
        right = math.ceil((east + 180) * _CELLS_PER_DEGREE) + _MARGIN_CELLS
        return cls(top, left, bottom - top, right - left)

    def sample(self, field: Array, longitude_deg: Array, latitude_deg: Array) -> Array:
        """A field (12, height, width) at points that broadcast, bilinear between cell centres."""
        column = (longitude_deg + 180) * _CELLS_PER_DEGREE - 0.5 - self.left
        column = column - _COLUMNS * np.round((column - self.width / 2) / _COLUMNS)
        return bilinear(field, column, (90 - latitude_deg) * _CELLS_PER_DEGREE - 0.5 - self.top)


def read_pvlib_linke(window: Window) -> Array:
    """pvlib's climatology, read straight from its file: its own reader takes one point at a time."""
    import h5py

    package = find_spec("pvlib")
    assert package is not None and package.origin is not None
    columns = np.arange(window.left, window.left + window.width) % _COLUMNS
    runs = np.split(columns, np.flatnonzero(np.diff(columns) < 0) + 1)
    with h5py.File(Path(package.origin).parent / "data" / "LinkeTurbidities.h5", "r", locking=False) as file:
        parts = [file["LinkeTurbidity"][window.top : window.top + window.height, r[0] : r[-1] + 1] for r in runs]
    return np.moveaxis(np.concatenate(parts, axis=1), 2, 0).astype(np.float32, order="C") / _LINKE_COUNTS_PER_UNIT


def _warp(source: Any, window: Window) -> Array:
    """The raster's bands on the window, NaN where it has nothing."""
    import rasterio
    from rasterio.warp import Resampling, reproject

    size = 1 / _CELLS_PER_DEGREE
    west, north = window.left * size - 180, 90 - window.top * size
    field = np.full((source.count, window.height, window.width), np.nan, np.float32)
    # Longitudes may be counted from 0 to 360 in the raster, or run past 180 in the window.
    for turn in (0, 360, -360) if source.crs.is_geographic else (0,):
        # GDAL widens the bilinear kernel when it shrinks; the mean catches the rims that the kernel drops.
        for resampling in (Resampling.bilinear, Resampling.average):
            if np.isnan(field).any():
                part = np.full_like(field, np.nan)
                reproject(
                    rasterio.band(source, list(source.indexes)),
                    part,
                    dst_transform=rasterio.Affine(size, 0, west + turn, 0, -size, north),
                    dst_crs="EPSG:4326",
                    dst_nodata=np.nan,
                    resampling=resampling,
                    UNIFIED_SRC_NODATA="NO",
                )
                field = np.where(np.isnan(field), part, field)
    return field * np.reshape(source.scales, (-1, 1, 1)) + np.reshape(source.offsets, (-1, 1, 1))


def read_raster(path: Path, window: Window, key: str) -> tuple[Array, float]:
    """A raster of 1 or 12 bands with its gaps filled from the nearest value, and the share that it covered."""
    import rasterio
    from scipy.ndimage import distance_transform_edt

    what = f"{path} (atmosphere.{key})"
    if not path.exists():
        raise InputError("{what} does not exist. Give a raster's path, one number, or a list of twelve.", what=what)
    try:
        with rasterio.open(path) as source:
            if source.count not in (1, 12):
                raise InputError(
                    "{what} has {count} bands. Give one band, or twelve: January to December.",
                    what=what,
                    count=source.count,
                )
            if source.crs is None:
                raise InputError("{what} has no CRS. Assign one, in QGIS with Raster > Projections.", what=what)
            field = _warp(source, window)
    except rasterio.errors.RasterioError as error:
        raise InputError(
            "{what} cannot be read as a raster ({error}). Give a GeoTIFF.", what=what, error=error
        ) from None
    gaps = ~np.isfinite(field)
    for band, missing in enumerate(gaps):
        if missing.all():
            raise InputError(
                "{what} has no value in the study's area, in band {band}. Check its extent and CRS.",
                what=what,
                band=band + 1,
            )
        field[band] = field[band][tuple(distance_transform_edt(missing, return_distances=False, return_indices=True))]
    inner = slice(_MARGIN_CELLS, -_MARGIN_CELLS)
    asked = gaps[:, inner, inner] if gaps[:, inner, inner].size else gaps
    return field.astype(np.float32).repeat(12 // len(field), axis=0), 1 - float(asked.mean())
