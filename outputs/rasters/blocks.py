"""Square blocks of cells, compressed once by whoever computes them and later copied into a GeoTIFF as they are."""

from functools import cache

import numpy as np
from isal import isal_zlib  # DEFLATE, about five times as fast as zlib's

from sunzone_base.arrays import Array

BLOCK = 256
NODATA = -9999
# Twelve binary digits are within 0.013 % of any value, and compress to a fifth of the full twenty-three.
_DROPPED_BITS = 11


def nodata_of(dtype: str) -> int:
    """Classes, such as zones, count from 1."""
    return 0 if dtype == "uint8" else NODATA


def rounded(values: Array) -> Array:
    """Float32 values without their last digits. Rounding never puts two values in the opposite order."""
    bits = np.asarray(values, dtype=np.float32).view(np.uint32) + np.uint32(1 << (_DROPPED_BITS - 1))
    bits &= np.uint32(2**32 - 2**_DROPPED_BITS)
    return bits.view(np.float32)


def as_block(values: Array) -> Array:
    """Values as they are stored: nodata in place of NaN, and beyond the edge of the grid."""
    if values.shape == (BLOCK, BLOCK) and np.isfinite(values).all():
        return values
    cells = np.full((BLOCK, BLOCK), nodata_of(values.dtype.name), values.dtype)
    np.copyto(cells[: values.shape[0], : values.shape[1]], values, where=np.isfinite(values))
    return cells


def pack(cells: Array) -> bytes:
    plain = cells if cells.dtype == np.uint8 else _predicted(cells)
    return isal_zlib.compress(np.ascontiguousarray(plain).data, 1)


def _predicted(cells: Array) -> Array:
    """TIFF's floating-point predictor, which halves the files: each row's bytes by significance, then differenced."""
    bits = cells.view(np.uint32)
    rows = np.empty((BLOCK, 4 * BLOCK), np.uint8)
    for plane, shift in enumerate((24, 16, 8, 0)):
        np.copyto(rows[:, plane * BLOCK : (plane + 1) * BLOCK], bits >> shift, casting="unsafe")
    steps = np.empty_like(rows)
    np.subtract(rows.ravel()[1:], rows.ravel()[:-1], out=steps.ravel()[1:])
    steps[:, 0] = rows[:, 0]
    return steps


@cache
def empty_block(dtype: str) -> bytes:
    return pack(np.full((BLOCK, BLOCK), nodata_of(dtype), dtype))


def halved(cells: Array) -> Array:
    """Each square of four cells as one: the mean of those with data, or the commonest class."""
    if cells.dtype == np.uint8:
        return _commonest(cells[::2, ::2], cells[::2, 1::2], cells[1::2, ::2], cells[1::2, 1::2])
    known = cells != NODATA
    if known.all():
        return _sums_of_four(cells) * np.float32(0.25)
    count = _sums_of_four(known.view(np.uint8))
    return np.where(count, _sums_of_four(cells * known) / np.maximum(count, 1), np.float32(NODATA))


def _sums_of_four(cells: Array) -> Array:
    pairs = cells[::2] + cells[1::2]
    return pairs[:, ::2] + pairs[:, 1::2]


def _commonest(*corners: Array) -> Array:
    classes = np.stack(corners)
    if (classes == classes[0]).all():
        return corners[0]
    votes = (classes[:, None] == classes).sum(axis=1, dtype=np.uint8) * (classes != 0)
    return np.take_along_axis(classes, votes.argmax(axis=0)[None], axis=0)[0]
