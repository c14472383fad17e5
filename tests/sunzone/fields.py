"""A job with known values."""

from dataclasses import dataclass, field
from pathlib import Path

import numpy as np
from affine import Affine
from rasterio.windows import Window

from gis.grid.grid import Grid
from gis.grid.tile_job import TileResult
from outputs.rasters.tiling import TilingOptions, write_rasters
from outputs.results.workspace import Workspace

GRID = Grid(32630, Affine(250, 0, 500_000, 0, -250, 1_400_000), 1101, 603)
WHOLE = Window(0, 0, GRID.width, GRID.height)
LAYERS = ["ghi", "dif", "opta", "zones"]


@dataclass(frozen=True)
class Island:
    """An ellipse with a lake, which leaves the last tiles empty."""

    asked: list = field(default_factory=list)
    bytes_per_cell = 200

    def __call__(self, window):
        self.asked.append(window)
        rows, columns = window.toslices()
        row, column = np.mgrid[rows, columns]
        land = (((row - 301) / 290) ** 2 + ((column - 480) / 470) ** 2 < 1) & (abs(row - 200) + abs(column - 300) > 9)
        if not land.any():
            return None
        year = np.where(land, 5 + row / 1000 + (row * column % 97) / 300, np.nan).astype(np.float32)
        ghi = year * np.linspace(0.8, 1.2, 12, dtype=np.float32)[:, None, None]
        zones = (land * (1 + 2 * (column > 400))).astype(np.uint8)
        layers = {"ghi": ghi, "dif": ghi * np.float32(0.99999), "opta": year - 5.3, "zones": zones}
        return TileResult(layers, {"cells": np.array(land.sum()), "corner": np.array([window.row_off, window.col_off])})


def publish(out: Path, job=None, fingerprint="inputs", **options):
    with Workspace(out, fingerprint) as workspace:
        statistics, tallies = write_rasters(job or Island(), GRID, LAYERS, workspace, TilingOptions(**options))
        tallies = list(tallies)
        workspace.publish()
    return statistics, tallies
