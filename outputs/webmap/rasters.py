"""The rasters that the page carries: the GeoTIFFs themselves, or the finest of their overviews that fits."""

from collections.abc import Iterator
from dataclasses import asdict, dataclass
from pathlib import Path
from typing import Any

import numpy as np
import rasterio
from rasterio.enums import Resampling

from outputs import colours
from outputs.layers import LAYERS
from outputs.results.folder import Results
from outputs.webmap.packing import decimals_that_fit, pack
from sunzone_base.arrays import Array


@dataclass(frozen=True)
class Budget:
    """`cells` bounds the memory of Python and of a phone; `characters` bounds the file."""

    cells: int
    characters: int


@dataclass(frozen=True)
class Level:
    """Cells `factor` times as wide as the grid's, in (rows, columns).

    The last row and column may stick out, so the grid's own extent is `span` cells, a little less than `shape`.
    """

    factor: int
    shape: list[int]
    span: list[float]


YEARLY_BUDGET = Budget(cells=1_500_000, characters=1_200_000)
MONTHLY_BUDGET = Budget(cells=400_000, characters=1_800_000)
_LEAST_SHARE = 0.1


def raster_sets(results: Results, room_characters: int) -> dict[str, Any]:
    """The yearly and the monthly rasters. There are twelve times as many of the latter, so they may be coarser.

    Both budgets shrink where the rest of the page leaves less room than their sum.
    """
    share = min(max(room_characters / (YEARLY_BUDGET.characters + MONTHLY_BUDGET.characters), _LEAST_SHARE), 1)
    monthly = [layer for layer in results.layers if LAYERS[layer].monthly]
    return {
        "year": _raster_set(results, results.layers, share, monthly=False),
        "months": _raster_set(results, monthly, share, monthly=True),
    }


def _raster_set(results: Results, layers: list[str], share: float, monthly: bool) -> dict[str, Any]:
    budget = MONTHLY_BUDGET if monthly else YEARLY_BUDGET
    for level in _levels(results.raster(layers[0], monthly=monthly)):
        if np.prod(level.shape) > budget.cells:
            continue
        packed: dict[str, Any] = {}
        for layer in layers:
            packed[layer] = _packed_layer(results, layer, monthly, level.shape)
            if sum(len(band) for each in packed.values() for band in each["bands"]) > share * budget.characters:
                break
        else:
            return asdict(level) | {"layers": packed}
    raise AssertionError("a single cell fits any budget")


def _levels(path: Path) -> Iterator[Level]:
    """The full grid, each of its overviews, and then further halvings down to one cell."""
    with rasterio.open(path) as raster:
        full, factors = np.array(raster.shape), [2**level for level in range(len(raster.overviews(1)) + 1)]
    for factor in factors:
        level = Level(factor, np.ceil(full / factor).astype(int).tolist(), (full / factor).tolist())
        yield level
    while max(level.shape) > 1:
        shape = -(-np.array(level.shape) // 2)
        level = Level(2 * level.factor, shape.tolist(), (shape / level.shape * level.span).tolist())
        yield level


def _packed_layer(results: Results, layer: str, monthly: bool, shape: list[int]) -> dict[str, Any]:
    with rasterio.open(results.raster(layer, monthly=monthly)) as raster:
        resampling = Resampling.mode if layer == "zones" else Resampling.average
        bands = raster.read(out_shape=(raster.count, *shape), resampling=resampling, out_dtype="float32")
        bands[bands == raster.nodata] = np.nan
    decimals = decimals_that_fit(bands, LAYERS[layer].decimals)
    packed: dict[str, Any] = {"bands": [pack(band, decimals) for band in bands], "decimals": decimals}
    if layer != "zones":
        packed["scale"] = _described(colours.scale(layer, results.summary["layers"][layer], monthly))
    if monthly:
        packed["monthScales"] = [_own_scale(layer, band) or packed["scale"] for band in bands]
    return packed


def _own_scale(layer: str, band: Array) -> dict[str, Any] | None:
    values = band[np.isfinite(band)]
    if not values.size:
        return None
    low, high = np.percentile(values[:: max(1, values.size // 20_000)], [2, 98])
    return _described(colours.scale(layer, {"p2": float(low), "p98": float(high)}))


def _described(scale: colours.Scale) -> dict[str, Any]:
    return asdict(scale) | {"decimals": scale.decimals, "open_below": scale.open_below}
