"""The estimate run over a raster grid: the layers of one tile."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import geopandas as gpd
import numpy as np
from rasterio.windows import Window

from gis.geometry.sphere import Places
from gis.grid.grid import Grid
from gis.grid.tile_job import TileResult
from gis.interpolation.polynomials import Tolerance
from gis.planning.planner import PLANNING_LAYERS, Planner
from gis.relief.elevation import Elevation
from gis.relief.terrain import read_terrain
from irradiance.background.origin import Origin
from irradiance.mapping.estimate import Estimate
from irradiance.mapping.grid_cells import Cells
from irradiance.pv.photovoltaic import PvSystem
from irradiance.pv.shading import shade, without_shade_twice
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError

_NOT_ESTIMATED = {"zones", "zoning_index", "slope_gi", *PLANNING_LAYERS}
_FOR_TERRAIN = ["dni", "dif", "_albedo"]
_FOR_TERRAIN_ON_A_PLANE = ["_tilt_deg", "_sunward_share", "_ground_share"]
_ZONING_INDEX_TOLERANCE = Tolerance(0.004)
_UFUNC_BUFFER = 1024  # NumPy copies rows shorter than its buffer, which doubles the time of work on a slice of cells
# The memory of a tile at its peak, for each of its cells, as tracemalloc measures it.
_BASE_BYTES, _LAYER_BYTES, _TERRAIN_BYTES = 400, 150, 300


@dataclass(frozen=True)
class Ground:
    """The land that is mapped. `zones` has zone and geometry, in the grid's CRS."""

    grid: Grid
    elevation: Elevation
    terrain: bool
    zones: gpd.GeoDataFrame
    index_at: Callable[[Array, Array, Array], Array]  # the zoning index by longitude, latitude and elevation

    def zones_on(self, window: Window) -> Array:
        return self.grid.burn(self.zones.geometry, self.zones["zone"], window).astype(np.uint8)

    def zoning_index(self, cells: Cells) -> Array:
        def index(at: Places) -> Array:
            return self.index_at(at.longitude_deg, at.latitude_deg, at.elevation_m)

        return cells.as_raster(cells.field(index, _ZONING_INDEX_TOLERANCE, costly=True))


@dataclass(frozen=True)
class ZonesJob:
    """The zones and the zoning index alone."""

    ground: Ground
    bytes_per_cell: float = _BASE_BYTES

    def __call__(self, window: Window) -> TileResult | None:
        zones = self.ground.zones_on(window)
        if not zones.any():
            return None
        cells = Cells.of(self.ground.grid, window, zones > 0, self.ground.elevation, None)
        return TileResult({"zones": zones, "zoning_index": self.ground.zoning_index(cells)})


@dataclass(frozen=True)
class TileJob:
    """The atlas. `layers` are those to write."""

    ground: Ground
    estimate: Estimate
    system: PvSystem
    planner: Planner
    layers: list[str]

    def __post_init__(self) -> None:
        if "ghi_adjustment" in self.layers and not self.estimate.clear_sky_index.background:
            raise InputError(
                "The layer ghi_adjustment compares the atlas with a background. Leave out --background none."
            )

    def __call__(self, window: Window) -> TileResult | None:
        ground, zones = self.ground, self.ground.zones_on(window)
        if not zones.any():
            return None
        cells = Cells.of(ground.grid, window, zones > 0, ground.elevation, self.estimate.clear_sky_index.stations)
        layers = self._estimated(cells) | {"zones": zones, "zoning_index": ground.zoning_index(cells)}
        if ground.terrain:
            layers = self._shaded(layers, window)
        layers = {name: layers[name] for name in self.layers if name in layers}
        planned, tally = self.planner.on_tile(window, zones, layers)
        return TileResult(layers | planned, tally)

    @property
    def bytes_per_cell(self) -> float:
        layers = sum(not name.startswith("_") for name in self._names)
        return _BASE_BYTES + _LAYER_BYTES * layers + _TERRAIN_BYTES * self.ground.terrain

    def sample(self) -> bytes:
        """What the checksums of the inputs miss: users' own models, and the files behind a mosaic DEM."""
        dem = self.ground.elevation.dem
        layers = self.estimate.layers(self.estimate.clear_sky_index.stations[:20], self._names, self.system)
        values = b"".join(layers[name].round(4).tobytes() for name in self._names)
        return values + repr(dem.linked_files() if dem else None).encode()

    @cached_property
    def _names(self) -> list[str]:
        """What the estimate is asked for."""
        names = [name for name in self.layers if name not in _NOT_ESTIMATED]
        if self.ground.terrain:
            names += _FOR_TERRAIN + (_FOR_TERRAIN_ON_A_PLANE if {"gti", "pvout"} & set(names) else [])
            names += ["_shade_in_background"] if self._shaded_origins else []
        return list(dict.fromkeys(names))

    @property
    def _shaded_origins(self) -> list[Origin]:
        background = self.estimate.clear_sky_index.background
        return [origin for origin in background.ghi.origins if origin.terrain_shaded] if background else []

    def _estimated(self, cells: Cells) -> dict[str, Array]:
        with np.errstate():  # which puts the size back
            np.setbufsize(_UFUNC_BUFFER)
            values = self.estimate.layers(cells, self._names, self.system)
        return {name: cells.as_raster(values[name]) for name in self._names}

    def _shaded(self, layers: dict[str, Array], window: Window) -> dict[str, Array]:
        grid = self.ground.grid
        shaded = shade(layers, read_terrain(self.ground.elevation, grid, window), grid.lonlat(window)[1])
        if not self._shaded_origins:
            return shaded
        origin = self._shaded_origins[0]
        return without_shade_twice(layers, shaded, round(origin.cell_km / grid.cell_size_km), monthly=origin.monthly)
