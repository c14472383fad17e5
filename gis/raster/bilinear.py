"""Bilinear sampling of bands."""

import numpy as np

from sunzone_base.arrays import Array


def bilinear(values: Array, column: Array, row: Array) -> Array:
    """Values (..., rows, columns) at fractional indices within them."""
    left = np.minimum(column.astype(np.intp), values.shape[-1] - 2)
    top = np.minimum(row.astype(np.intp), values.shape[-2] - 2)
    across, down = (column - left).astype(values.dtype), (row - top).astype(values.dtype)
    upper, lower = (values[..., r, left] * (1 - across) + values[..., r, left + 1] * across for r in (top, top + 1))
    return upper + (lower - upper) * down
