"""Desert and tundra far from any town, where a plant would have no road, water or workers.

Without this rule, the sunniest sites of a Saharan country lie days from anyone. Greener land is never remote: people
live on it whom no list of towns knows of.
"""

from dataclasses import dataclass

import numpy as np
from rasterio.windows import Window

from gis.eligibility.land_cover import LAND_COVER
from gis.eligibility.pixels import values_on
from gis.geometry.longitudes import unwrap
from gis.geometry.transforms import transformed
from gis.grid.grid import Grid
from gis.land.boundary import Boundary
from gis.land.towns import load_towns
from gis.raster.mosaics import open_mosaics
from sunzone_base.arrays import Array

_BARREN_AND_OPEN_SHRUBLAND = (16, 7)


@dataclass(frozen=True)
class RemoteLand:
    """The remote pixels of the built-in land cover. The towns are the built-in ones: a user's may be few."""

    pixels: Grid
    is_remote: Array

    @classmethod
    def of(cls, boundary: Boundary, max_town_km: float) -> "RemoteLand | None":
        """None if no land is remote."""
        pixels, towns = Grid.covering(boundary, "0.05deg"), load_towns("builtin", boundary)
        whole = Window(0, 0, pixels.width, pixels.height)
        remote = np.isin(values_on(open_mosaics(LAND_COVER), pixels, whole), _BARREN_AND_OPEN_SHRUBLAND)
        if remote.any():
            longitude, latitude = np.broadcast_arrays(*pixels.lonlat(whole))
            remote[remote] = towns.nearest(longitude[remote], latitude[remote])[1] > max_town_km
        return (
            cls(pixels, remote) if remote.any() and pixels.burn([boundary.geometry], [1], whole)[remote].any() else None
        )

    def marked(self, grid: Grid, window: Window) -> Array:
        """Whether the centre of each cell is remote."""
        longitude, latitude = grid.lonlat(window)
        column, row = transformed(~self.pixels.transform, unwrap(longitude, self.pixels.centre_longitude_deg), latitude)
        height, width = self.is_remote.shape
        return self.is_remote[row.astype(np.intp).clip(0, height - 1), column.astype(np.intp).clip(0, width - 1)]
