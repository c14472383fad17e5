"""Where the atlas is worked out: at any points in full, or on the cells of a tile by way of shortcuts.

The method is written once, against `Points`. It says which of its steps are smooth, and how closely to follow them.
"""

from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass
from typing import ClassVar, Self

import numpy as np
from rasterio.windows import Window

from gis.geometry.longitudes import unwrap
from gis.geometry.sphere import Places
from gis.grid.grid import Grid
from gis.interpolation.polynomials import Function, Piece, Tolerance, by_polynomials, exactly, joined
from gis.relief.elevation import Elevation
from irradiance.background.background import Component
from sunzone_base.arrays import Array

_FEWEST_CELLS_A_PEAK = 2000  # among denser stations, no polynomial spans enough cells
_CELLS_A_MODELLED_SAMPLE = 6  # near the polar night most fits fail, and should be given up early
# Kriging many cells together is far cheaper for each than kriging a few samples.
_CELLS_A_KRIGED_SAMPLE, _CELLS_A_COSTLY_SAMPLE = 20, 3


@dataclass(frozen=True)
class Points:
    """Any places, in float64. This is the reference for the rasters, and what held-out stations are predicted by."""

    places: Places
    dtype: ClassVar[type] = np.float64

    def evaluate(self, function: Function, inputs: Sequence[Array], tolerance: Tolerance) -> Iterator[Piece]:
        return exactly(function, inputs, tolerance)

    def smooth(self, function: Function, inputs: Sequence[Array], tolerance: Tolerance) -> Array:
        """A smooth function of each place's inputs."""
        return joined(self.evaluate(function, inputs, tolerance), len(self.places))

    def field(self, function: Callable[[Places], Array], tolerance: Tolerance, *, costly: bool = False) -> Array:
        """A smooth function of position and height, which is kriged from the stations or else `costly`."""
        return self.smooth(lambda *at: function(Places(*at)), self.position, tolerance)

    def sampled(self, function: Callable[[Array, Array], Array]) -> Array:
        """A cheap function of longitudes and latitudes that broadcast, such as a look-up in a grid."""
        return function(self.places.longitude_deg, self.places.latitude_deg).astype(self.dtype, copy=False)

    def detail(self, component: Component) -> Array | None:
        """A background's finest pattern, as a factor."""
        return component.detail_at(self.places) if component.has_detail else None

    @property
    def position(self) -> list[Array]:
        return [self.places.longitude_deg, self.places.latitude_deg, self.places.elevation_m]


@dataclass(frozen=True)
class ManyPoints(Points):
    """Places near one another, in float32, whose smooth steps are followed by polynomials."""

    stations: Places  # kriged fields have their peaks there
    dtype: ClassVar[type] = np.float32

    def evaluate(self, function: Function, inputs: Sequence[Array], tolerance: Tolerance) -> Iterator[Piece]:
        def in_float32(*at: Array) -> Array:
            return function(*(values.astype(np.float32, copy=False) for values in at))

        return by_polynomials(in_float32, inputs, tolerance, cells_a_sample=_CELLS_A_MODELLED_SAMPLE)

    def field(self, function: Callable[[Places], Array], tolerance: Tolerance, *, costly: bool = False) -> Array:
        def in_float32(longitude_deg: Array, latitude_deg: Array, elevation_m: Array) -> Array:
            return function(
                Places(longitude_deg.astype(float), latitude_deg.astype(float), elevation_m.astype(np.float32))
            )

        longitude_deg, latitude_deg, _ = self.position
        peaks = np.array([unwrap(self.stations.longitude_deg, float(longitude_deg[0])), self.stations.latitude_deg])
        low, high = [[longitude_deg.min()], [latitude_deg.min()]], [[longitude_deg.max()], [latitude_deg.max()]]
        peaks = peaks[:, np.all((peaks >= low) & (peaks <= high), axis=0)]
        if not costly and len(self.places) < _FEWEST_CELLS_A_PEAK * (peaks.shape[1] - 1):
            return in_float32(*self.position).astype(np.float32)
        landmarks = np.vstack([peaks, np.full(peaks.shape[1], np.nan)])
        share = _CELLS_A_COSTLY_SAMPLE if costly else _CELLS_A_KRIGED_SAMPLE
        pieces = by_polynomials(in_float32, self.position, tolerance, landmarks=landmarks, cells_a_sample=share)
        return joined(pieces, len(self.places))


@dataclass(frozen=True)
class Cells(ManyPoints):
    """The land in one window of a grid."""

    grid: Grid
    window: Window
    inside: Array

    @classmethod
    def of(cls, grid: Grid, window: Window, inside: Array, elevation: Elevation, stations: Places | None) -> Self:
        positions = np.broadcast_arrays(*grid.lonlat(window), elevation.on(grid, window))
        places = Places(*(values[inside].astype(np.float32) for values in positions))
        return cls(places, stations or places[:0], grid, window, inside)

    def sampled(self, function: Callable[[Array, Array], Array]) -> Array:
        if self.grid.is_lonlat:
            return self._on_land(function(*self.grid.lonlat(self.window)))
        return super().sampled(function)

    def detail(self, component: Component) -> Array | None:
        detail = component.detail_on(self.grid, self.window)
        return None if detail is None else self._on_land(detail)

    def as_raster(self, values: Array) -> Array:
        """(..., cells) as (..., h, w), with NaN outside the country."""
        values = np.broadcast_to(values, (*values.shape[:-1], len(self.places)))
        if len(self.places) == self.inside.size:
            return values.astype(np.float32, copy=False).reshape(*values.shape[:-1], *self.inside.shape)
        raster = np.full((*values.shape[:-1], *self.inside.shape), np.nan, np.float32)
        for band in np.ndindex(values.shape[:-1]):
            raster[band][self.inside] = values[band]
        return raster

    def _on_land(self, bands: Array) -> Array:
        if bands.shape[1:] != self.inside.shape:
            bands = np.broadcast_to(bands, (len(bands), *self.inside.shape))
        flat = bands.astype(np.float32, copy=False).reshape(len(bands), -1)
        return flat if len(self.places) == self.inside.size else flat.take(np.flatnonzero(self.inside), axis=1)
