"""DEMs of known shape, written as files and read back as a run would read them."""

import numpy as np
import rasterio
from affine import Affine
from pyproj import Geod, Transformer
from rasterio.windows import Window

from gis.grid.grid import Grid
from gis.relief.dem import Dem
from gis.relief.elevation import Elevation

# A CRS, a place in it and a cell size. Tromsø lies so far from UTM zone 31 that grid north is 15° from true north.
FRAMES = {
    "degrees_north": ("EPSG:4326", (7.0, 46.0), 0.001),
    "degrees_south": ("EPSG:4326", (-70.0, -33.0), 0.001),
    "degrees_across_180": ("EPSG:4326", (180.0, -17.0), 0.001),
    "degrees_arctic": ("EPSG:4326", (19.0, 65.0), 0.001),
    "utm_south": ("EPSG:32719", (-70.0, -33.0), 100),
    "utm_turned": ("EPSG:32631", (19.0, 69.6), 100),
    "mercator": ("EPSG:3857", (7.0, 60.0), 200),
    "feet": ("EPSG:2232", (-105.0, 39.0), 300),
}


class Landscape:
    """`shape(east_m, north_m)` on a square grid, measured along geodesics from the middle cell."""

    def __init__(self, folder, frame, shape, size=81):
        crs, place, step = FRAMES[frame]
        x, y = Transformer.from_crs("EPSG:4326", crs, always_xy=True).transform(*place)
        transform = Affine(step, 0, x - step * size / 2, 0, -step, y + step * size / 2)
        self.grid = Grid(crs, transform, size, size, place[0])
        self.window, self.middle = Window(0, 0, size, size), Window(size // 2, size // 2, 1, 1)
        longitude, self.latitude = np.broadcast_arrays(*self.grid.lonlat(self.window))
        origin = (np.full(longitude.shape, degrees) for degrees in place)
        azimuth, _, metres = Geod(ellps="WGS84").inv(*origin, longitude.copy(), self.latitude.copy())
        self.east_m, self.north_m = metres * np.sin(np.radians(azimuth)), metres * np.cos(np.radians(azimuth))
        path = folder / f"{frame}.tif"
        with rasterio.open(path, "w", "GTiff", size, size, 1, crs, transform, "float32", np.nan) as raster:
            raster.write(shape(self.east_m, self.north_m).astype(np.float32), 1)
        self.elevation = Elevation(Dem.open(path))


def mountains(east_m, north_m):
    """Crossing ridges, with slopes of up to 45°."""
    random = np.random.default_rng(3)
    heights = np.full(east_m.shape, 2000.0)
    for length_m in (5000, 3100, 1900, 1200, 700):
        angle, phase = random.uniform(0, 2 * np.pi, 2)
        along_m = east_m * np.cos(angle) + north_m * np.sin(angle)
        heights += 0.05 * length_m * np.sin(2 * np.pi * along_m / length_m + phase)
    return heights
