"""Bilinear sampling of a grid, quick enough for every cell of a map."""

import numpy as np

from sunzone_base.arrays import Array


def bilinear(values: Array, column: Array, row: Array) -> Array:
    """Values (..., rows, columns) at fractional indices that broadcast. Beyond the grid, its edge holds.

    A row of columns (1, w) and a column of rows (h, 1) give the same numbers several times faster.
    """
    height, width = values.shape[-2:]
    left, right, across = _neighbours(column, width, values.dtype)
    top, bottom, down = _neighbours(row, height, values.dtype)
    if column.ndim == row.ndim == 2 and column.shape[0] == row.shape[1] == 1:
        first = top.min()
        rows = values[..., first : bottom.max() + 1, :]
        lines = _between(rows.take(left[0], axis=-1), rows.take(right[0], axis=-1), across)
        values = np.diff(lines, axis=-2, append=lines[..., -1:, :]).take(top[:, 0] - first, axis=-2)
        values *= np.broadcast_to(down, values.shape[-2:]).copy()  # NumPy is slow to broadcast along rows
        values += lines.take(top[:, 0] - first, axis=-2)
        return values
    flat = values.reshape(*values.shape[:-2], -1)
    upper, lower = (
        _between(flat.take(line * width + left, axis=-1), flat.take(line * width + right, axis=-1), across)
        for line in (top, bottom)
    )
    return _between(upper, lower, down)


def _neighbours(position: Array, count: int, dtype: np.dtype) -> tuple[Array, Array, Array]:
    """The index before each position, the one after it, and the share of the way from one to the other."""
    position = np.clip(position, 0, count - 1)
    before = position.astype(np.intp)
    return before, np.minimum(before + 1, count - 1), (position - before).astype(dtype)


def _between(start: Array, end: Array, share: Array) -> Array:
    """`end` is overwritten."""
    end -= start
    end *= share
    end += start
    return end
