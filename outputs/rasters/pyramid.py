"""Overviews and exact statistics, gathered from a small digest of each block so that no block is read twice."""

import math
from dataclasses import dataclass, field

import numpy as np
from isal import isal_zlib

from outputs.rasters import blocks
from outputs.rasters.blocks import BLOCK
from outputs.rasters.tilestore import BlockKey, TileStore
from sunzone_base.arrays import Array

DIGEST = -1  # the level under which a block's digest is stored
_HALF = BLOCK // 2
# Percentiles, which only set colour scales, come from about this many evenly spread values of a larger file.
_SAMPLE_CELLS = 200_000


def level_shapes(height: int, width: int) -> list[tuple[int, int]]:
    """The band and its overviews, halved until one block holds it all."""
    levels = max(1, math.ceil(math.log2(max(height, width) / BLOCK)))
    return [(-(-height // 2**level), -(-width // 2**level)) for level in range(levels + 1)]


@dataclass(frozen=True)
class Moments:
    count: float = 0
    minimum: float = math.inf
    maximum: float = -math.inf
    mean: float = 0.0
    squares: float = 0.0  # of the deviations from the mean

    @classmethod
    def of(cls, values: Array) -> "Moments":
        deviations = values.astype(np.float64)
        mean = deviations.mean()
        deviations -= mean
        return cls(values.size, values.min(), values.max(), mean, np.einsum("i,i", deviations, deviations))

    @property
    def std(self) -> float:
        return math.sqrt(self.squares / self.count)

    def __add__(self, other: "Moments") -> "Moments":
        """After Chan, Golub and LeVeque, which loses no digits."""
        count, step = self.count + other.count, other.mean - self.mean
        extent = min(self.minimum, other.minimum), max(self.maximum, other.maximum)
        squares = self.squares + other.squares + step**2 * self.count * other.count / count
        return Moments(count, *extent, self.mean + step * (other.count / count), squares)


@dataclass
class BandStatistics:
    moments: Moments = field(default_factory=Moments)
    samples: list[Array] = field(default_factory=list)


def digest(cells: Array, file_cells: int) -> bytes | None:
    """A block's moments, the block at half size, and a sample of its values; None if it holds no data."""
    known = cells != blocks.nodata_of(cells.dtype.name)
    values = cells.ravel() if known.all() else cells[known]
    if not values.size:
        return None
    stride = file_cells // _SAMPLE_CELLS | 1  # an odd one does not keep to the same columns
    parts = [np.array([*vars(Moments.of(values)).values()], np.float64), blocks.halved(cells), values[::stride]]
    return isal_zlib.compress(b"".join(part.tobytes() for part in parts), 1)


def build_pyramid(store: TileStore, top: BlockKey, dtype: str) -> BandStatistics:
    """Store every overview of a band up to the single block `top`, with only a few blocks in memory."""
    filled = store.sizes(top.file, top.band, 0)
    wanted = {(level, row >> level, col >> level) for row, col in filled for level in range(top.level + 1)}
    statistics = BandStatistics()

    def halved(key: BlockKey) -> Array:
        if key.level:
            return blocks.halved(overview(key))
        plain = isal_zlib.decompress(store.block(key._replace(level=DIGEST)) or b"", bufsize=BLOCK**2 * 2)
        moments = np.frombuffer(plain, np.float64, count=5)
        cells = np.frombuffer(plain, dtype, offset=moments.nbytes)
        statistics.moments += Moments(*moments.tolist())
        statistics.samples.append(cells[_HALF**2 :].copy())
        return cells[: _HALF**2].reshape(_HALF, _HALF)

    def overview(key: BlockKey) -> Array:
        cells = np.full((BLOCK, BLOCK), blocks.nodata_of(dtype), dtype)
        for down, right in np.ndindex(2, 2):
            child = key._replace(level=key.level - 1, row=2 * key.row + down, col=2 * key.col + right)
            if child[2:] in wanted:
                cells[down * _HALF : (down + 1) * _HALF, right * _HALF : (right + 1) * _HALF] = halved(child)
        store.put_overview(key, blocks.pack(cells))
        return cells

    overview(top)
    return statistics
