"""A user's elevation rasters, in any CRS and resolution, sampled without ever being read whole."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np
from rasterio.windows import Window

from gis.grid.grid import Grid
from gis.raster.mosaics import Mosaic, open_mosaics
from sunzone_base.arrays import Array

# Beyond these, a value is sea floor or an untagged nodata such as -9999 or 32767.
LOWEST_M, HIGHEST_M = -450, 8900
_FOOT_M = 0.3048


class _Heights(Mosaic):
    def read(self, window: Window) -> Array:
        in_feet = self.scaling[2].lower() in ("ft", "foot", "feet", "us survey foot")
        metres = super().read(window) * (_FOOT_M if in_feet else 1)
        return np.where((metres >= LOWEST_M) & (metres <= HIGHEST_M), metres, np.float32(np.nan))


@dataclass(frozen=True)
class Dem:
    """One raster as a rule. Of several, the finest comes first, and each fills the gaps of those before it."""

    rasters: list[Mosaic]

    @classmethod
    def open(cls, paths: Path | list[Path]) -> "Dem":
        return cls([_Heights(**vars(mosaic)) for mosaic in open_mosaics(paths)])

    @property
    def path(self) -> Path:
        return self.rasters[0].path

    @property
    def cell_size_km(self) -> float:
        return self.rasters[0].cell_size_km

    def linked_files(self) -> list[tuple[int, int]]:
        """The size and time of change of each other file that the rasters read, such as the parts of a mosaic."""
        names = []
        for raster in self.rasters:
            with raster.opened() as dem:
                # QGIS writes an .aux.xml file when it only looks at a raster.
                names += [name for name in dem.files if name != raster.source and not name.endswith(".aux.xml")]
        return [(path.stat().st_size, path.stat().st_mtime_ns) for path in map(Path, names) if path.exists()]

    def at(self, longitude_deg: Array, latitude_deg: Array) -> Array:
        """Bilinear heights at points; NaN where the DEM has none."""
        return self._first_known(lambda each: each.at(longitude_deg, latitude_deg)[0])

    def on(self, grid: Grid, window: Window) -> Array:
        """Heights of a grid's cells, averaged where the DEM is finer; NaN where it has none."""
        return self._first_known(lambda each: each.on(grid, window)[0])

    def _first_known(self, heights_of: Callable[[Mosaic], Array]) -> Array:
        heights = heights_of(self.rasters[0])
        for raster in self.rasters[1:]:
            if (voids := np.isnan(heights)).any():
                heights = np.where(voids, heights_of(raster), heights)
        return heights
