"""The share of the land that is too steep to build on: measured in a fine DEM, or else estimated from a coarse one."""

import numpy as np
from rasterio.windows import Window

from gis.grid.grid import Grid
from gis.relief.elevation import Elevation, world_gradient_pct
from gis.relief.terrain import slope_pct
from sunzone_base.arrays import Array

# A coarser DEM flattens hills so much that a slope limit would pass most steep land.
COARSEST_DEM_FOR_SLOPE_M = 280
# An assumption: heights differ as the square root of distance, so slopes over 90 m are ten times those over 9 km.
_FINE_OVER_COARSE_SLOPE = 10


def estimated_share(longitude_deg: Array, latitude_deg: Array, max_slope_pct: float) -> Array:
    """From the roughness of pvlib's 9 km grid, with slopes taken to be exponentially distributed about their mean."""
    mean_slope_pct = _FINE_OVER_COARSE_SLOPE * world_gradient_pct(longitude_deg, latitude_deg)
    return np.exp(-max_slope_pct / np.maximum(mean_slope_pct, np.float32(0.01)))


def steep_share(fine: Elevation | None, max_slope_pct: float, estimate: bool, grid: Grid, window: Window) -> Array:
    """For each cell: 0 or 1 where the fine DEM has a slope, and elsewhere the estimate, if it is wanted."""
    if fine is None:
        return estimated_share(*grid.lonlat(window), max_slope_pct)
    slope = slope_pct(fine, grid, window)
    steep, unknown = slope > max_slope_pct, np.isnan(slope)
    if estimate and unknown.any():
        return np.where(unknown, estimated_share(*grid.lonlat(window), max_slope_pct), steep)
    return steep
