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
from gis.interpolation.lattice import Lattice
from gis.planning.planner import Planner
from gis.relief.elevation import Elevation
from gis.relief.terrain import read_terrain
from irradiance.mapping.estimate import Estimate
from irradiance.mapping.model_inputs import ceiling_kwh_m2_day
from irradiance.pv.photovoltaic import PvSystem
from irradiance.pv.shading import shade
from sunzone_base.arrays import Array

# The lattice's error counts relative to a layer's value, or to this if greater. Other layers are not checked.
_FLOORS = dict.fromkeys(["ghi", "dni", "dif", "gti", "pvout", "clearsky_ghi"], 0.01) | {
    "opta": 100.0,
    "ghi_uncertainty": 100.0,
}
_FOR_TERRAIN = ["dni", "dif", "_albedo"]
_FOR_TERRAIN_ON_A_PLANE = ["_tilt_deg", "_sunward_share", "_ground_share"]
_YEARLY = {"opta", "ghi_uncertainty", "zoning_index", "_tilt_deg"}
_POLAR_NIGHT_NEAR_DEG = 60.0
# The memory of a tile at its peak, for each of its cells, as tracemalloc measures it.
_BASE_BYTES, _BAND_BYTES, _TERRAIN_BYTES = 110, 10, 650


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

    def zoning_index(self, places: Places) -> Array:
        return self.index_at(places.longitude_deg, places.latitude_deg, places.elevation_m)[None]

    def bands(self, evaluate: Callable[[Places], Array], floors: Array, window: Window, inside: Array) -> Array:
        """A function of place on the window's cells, by way of the lattice; NaN outside the country."""
        positions = np.broadcast_arrays(*self.grid.lonlat(window), self.elevation.on(self.grid, window))
        cells = Places(*(values[inside] for values in positions))
        bands = np.full((len(floors), *inside.shape), np.nan, np.float32)
        for band, values in zip(bands, Lattice(evaluate, floors, self.grid.cell_size_km).at(cells), strict=True):
            band[inside] = values
        return bands


@dataclass(frozen=True)
class ZonesJob:
    """The zones and the zoning index alone."""

    ground: Ground
    bytes_per_cell: float = _BASE_BYTES + _BAND_BYTES

    def __call__(self, window: Window) -> TileResult | None:
        zones = self.ground.zones_on(window)
        if not zones.any():
            return None
        (index,) = self.ground.bands(self.ground.zoning_index, np.array([np.inf]), window, zones > 0)
        return TileResult({"zones": zones, "zoning_index": index})


@dataclass(frozen=True)
class TileJob:
    """The atlas. `layers` are those to write."""

    ground: Ground
    estimate: Estimate
    system: PvSystem
    planner: Planner
    layers: list[str]

    def __call__(self, window: Window) -> TileResult | None:
        ground, zones = self.ground, self.ground.zones_on(window)
        if not zones.any():
            return None
        floors = np.repeat([_FLOORS.get(name, np.inf) for name in self._bands], list(self._bands.values()))
        layers = self._by_name(ground.bands(self._exactly, floors, window, zones > 0))
        _, latitude = ground.grid.lonlat(window)
        _keep_in_order(layers, latitude)
        if ground.terrain:
            layers = shade(layers, read_terrain(ground.elevation, ground.grid, window), latitude)
        layers = {name: zones if name == "zones" else layers[name] for name in self.layers}
        return TileResult(layers, self.planner.tally(window, zones, layers))

    @property
    def bytes_per_cell(self) -> float:
        return _BASE_BYTES + _BAND_BYTES * sum(self._bands.values()) + _TERRAIN_BYTES * self.ground.terrain

    def sample(self) -> bytes:
        """What the checksums of the inputs miss: users' own models, and the files behind a mosaic DEM."""
        dem = self.ground.elevation.dem
        values = self._exactly(self.estimate.clear_sky_index.field.stations[:100])
        return values.round(4).tobytes() + repr(dem.linked_files() if dem else None).encode()

    def _exactly(self, places: Places) -> Array:
        """Every band that the tile needs, without the lattice."""
        layers = self.estimate.layers(places, self._bands, self.system)
        layers["zoning_index"] = self.ground.zoning_index(places)
        return np.vstack([np.broadcast_to(layers[name], (count, len(places))) for name, count in self._bands.items()])

    @cached_property
    def _bands(self) -> dict[str, int]:
        names = [name for name in self.layers if name not in ("zones", "slope_gi")]
        if self.ground.terrain:
            names += _FOR_TERRAIN + (_FOR_TERRAIN_ON_A_PLANE if {"gti", "pvout"} & set(names) else [])
        return {name: 1 if name in _YEARLY else 12 for name in names}

    def _by_name(self, bands: Array) -> dict[str, Array]:
        parts = np.split(bands, np.cumsum(list(self._bands.values()))[:-1])
        return {name: part[0] if name in _YEARLY else part for name, part in zip(self._bands, parts, strict=True)}


def _keep_in_order(layers: dict[str, Array], latitude_deg: Array) -> None:
    """Diffuse, global, clear-sky: each at most the next. Nothing leaks into the polar night."""
    if np.abs(latitude_deg).max() > _POLAR_NIGHT_NEAR_DEG:
        for month, ceiling in enumerate(ceiling_kwh_m2_day(latitude_deg).astype(np.float32)):
            np.minimum(layers["ghi"][month], ceiling, out=layers["ghi"][month])
            for name in layers.keys() & {"dni", "gti", "pvout", "clearsky_ghi"}:
                layers[name][month] *= ceiling > 0
    if "dif" in layers:
        np.minimum(layers["dif"], layers["ghi"], out=layers["dif"])
    if "clearsky_ghi" in layers:
        np.maximum(layers["clearsky_ghi"], layers["ghi"], out=layers["clearsky_ghi"])
