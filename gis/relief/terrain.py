"""Slope, horizons and sky view from elevation, on the cells of a grid in any CRS.

Directions are true and lengths are on the ground. A window should be a tile at most: rays run as they do at its middle.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from rasterio.windows import Window

from gis.grid.grid import Grid
from gis.relief.elevation import Elevation
from sunzone_base.arrays import Array
from sunzone_base.messages import Notice, notice

AZIMUTHS = 72
REACH_M = 20_000.0
MOST_MARGIN_CELLS = 512  # bounds the memory; cells under 39 m therefore see less far than REACH_M
_STEEP = 0.5
# The azimuths and these two hold among steep slopes. What the rays miss is in proportion to the slope, so on
# gentler ground they are spaced more widely.
_STRIDE_GROWTH = 0.05  # a ray visits every cell at first, then strides by this share of the way gone
_ON_THE_RAY = 0.01  # radians; a cell's centre this near to the ray needs no interpolation
_LATITUDES_DEG, _MOST_EASE = (15, 55), (10, 1)  # under a low winter sun, low horizons matter too
_CELLS_READ_AT_ONCE = 250_000
_MOST_AZIMUTHS_SKIPPED = 4
_VALUES_AT_ONCE = 131_072  # more would leave the processor's cache; with fewer, threads wait for one another
_COARSEST_FOR_VALLEYS_M = 300
_VOID_M = -1e9
_EQUATORIAL_RADIUS_M, _ECCENTRICITY_SQUARED = 6_378_137.0, 0.00669438


@dataclass(frozen=True)
class Terrain:
    """The ground's gradient (h, w), and its horizon (azimuths, h, w) at equal angles clockwise from north."""

    rise_east: Array
    rise_north: Array
    horizon_tan: Array

    def sky_views(self, rise_east: Array | float, rise_north: Array) -> tuple[Array, Array]:
        """The share of an evenly bright sky's light that reaches level ground, and a plane of this gradient.

        After Dozier and Frew (1990). The first holds only if the plane lies under the horizon, as the ground does.
        """
        count = len(self.horizon_tan)
        directions, horizons = np.array(_directions(count), np.float32), self.horizon_tan.reshape(count, -1)
        gradient = np.array(
            [np.broadcast_to(rise, self.rise_east.shape).ravel() for rise in (rise_east, rise_north)], np.float32
        )
        level, plane = np.empty((2, horizons.shape[1]), np.float32)
        for start in range(0, len(level), _VALUES_AT_ONCE // count):
            cells = np.s_[start : start + _VALUES_AT_ONCE // count]
            limit = np.maximum(horizons[:, cells], directions @ gradient[:, cells])
            secant_squared = limit * limit + 1
            cos_squared = 1 / secant_squared
            # The arc's π/2 is left out, as the rises of opposite directions cancel.
            leaning = directions.T @ (limit * cos_squared + _arctan(limit, secant_squared))
            level[cells] = cos_squared.sum(axis=0)
            plane[cells] = level[cells] + (gradient[:, cells] * leaning).sum(axis=0)
        plane /= count * np.sqrt(1 + (gradient**2).sum(axis=0))
        return (level / count).reshape(self.rise_east.shape), plane.reshape(self.rise_east.shape)


def _arctan(tangent: Array, secant_squared: Array) -> Array:
    """Within 0.00003 radians, from the half angle (Abramowitz and Stegun, 4.4.47), in a quarter of NumPy's time."""
    half = tangent / (1 + np.sqrt(secant_squared))
    square = half * half
    series = square * (2 * 0.0208351)
    for coefficient in (-0.0851330, 0.1801410, -0.3302995):
        series += 2 * coefficient
        series *= square
    return (series + 2 * 0.9998660) * half


class _Spacing(NamedTuple):
    """Metres east and north from a cell to its neighbour in the next column and in the next row."""

    column_east: Array
    column_north: Array
    row_east: Array
    row_north: Array


class _Ray(NamedTuple):
    """One stride, a whole cell along one axis and a part of one along the other, and how many to make."""

    rows: float
    columns: float
    strides: int


def read_terrain(elevation: Elevation, grid: Grid, window: Window, azimuths: int = AZIMUTHS) -> Terrain:
    """The terrain of a window, shadows from beyond its edge included. Where the DEM is void it is open and flat.

    Over gentle ground the horizon has a half, a third or a quarter of the azimuths.
    """
    rays = _rays(grid, window, azimuths)
    surroundings = _padded(window, max(ray.strides for ray in rays))
    heights_m = np.vstack([elevation.dem_on(grid, strip) for strip in _strips(surroundings)])
    cells, spacing = _slices(window, surroundings), _spacing(grid, window)
    rise_east, rise_north = _gradient(heights_m[_slices(_padded(window, 1), surroundings)], spacing)
    ease, void = _ease(heights_m, spacing, grid.lonlat(_padded(window, 1))[1]), np.isnan(heights_m)
    rays = rays[:: int(np.clip(ease / 2, 1, _MOST_AZIMUTHS_SKIPPED))]
    targets_m, eye_m = np.where(void, _VOID_M, heights_m), np.where(void[cells], -_VOID_M, heights_m[cells])
    horizon_tan = np.empty((len(rays), *eye_m.shape), np.float32)
    for horizon, ray, (east, north) in zip(horizon_tan, rays, _directions(len(rays)), strict=True):
        steepest = _steepest_rise_m(targets_m, cells, eye_m, ray, ease)
        steepest /= _stride_m(ray, spacing)
        # The cell's own slope is the least that its horizon can be.
        np.maximum(steepest, rise_east * east + rise_north * north, out=horizon)
    return Terrain(rise_east, rise_north, horizon_tan)


def terrain_notices(elevation: Elevation, grid: Grid) -> list[Notice]:
    """Horizons are found on the grid's cells, so a coarse grid or DEM flattens them."""
    cell_m = 1000 * max(grid.cell_size_km, elevation.cell_size_km)
    if cell_m <= _COARSEST_FOR_VALLEYS_M:
        return []
    return [
        notice(
            "terrain_coarse",
            "Shadows and slopes are those of the relief smoothed to {cell:,.0f} m, so valleys and steep slopes look "
            "sunnier than they are. In mountains, use a DEM and a --resolution of 250 m or finer.",
            cell=round(cell_m, -1),
        )
    ]


def slope_pct(elevation: Elevation, grid: Grid, window: Window) -> Array:
    """The ground's steepest gradient, in per cent."""
    return 100 * np.hypot(*_gradient(elevation.dem_on(grid, _padded(window, 1)), _spacing(grid, window)))


def _ease(heights_m: Array, spacing: _Spacing, latitude_deg: Array) -> float:
    """How many times gentler than _STEEP the steepest step between two cells is."""
    by_row, by_column = (np.fmax.reduce(np.abs(np.diff(heights_m, axis=axis)), None, initial=0) for axis in (0, 1))
    column_m, row_m = (max(np.hypot(*step).min(), 1e-3) for step in (spacing[:2], spacing[2:]))
    most = np.interp(np.abs(latitude_deg).max(), _LATITUDES_DEG, _MOST_EASE)
    return float(1 / np.clip(max(by_column / column_m, by_row / row_m) / _STEEP, 1 / most, 1))


def _gradient(heights_m: Array, spacing: _Spacing) -> tuple[Array, Array]:
    """Rise to the east and to the north, from heights with a margin of one cell."""
    by_column, by_row = _horn(heights_m), _horn(heights_m.T).T
    area = spacing.column_east * spacing.row_north - spacing.row_east * spacing.column_north
    area = np.where(area == 0, np.inf, area)  # at a pole, or off the globe in a projection's corner
    return (
        (by_column * spacing.row_north - by_row * spacing.column_north) / area,
        (by_row * spacing.column_east - by_column * spacing.row_east) / area,
    )


def _horn(heights_m: Array) -> Array:
    """Horn's (1981) rise from one column to the next, from those of the six differences that are known."""

    def weighted(values: Array) -> Array:
        pairs = values[:, 1:] + values[:, :-1]
        return pairs[:-2] + 2 * pairs[1:-1] + pairs[2:]

    rises = np.diff(heights_m, axis=1)
    known = np.isfinite(rises)
    return weighted(np.where(known, rises, 0)) / np.maximum(weighted(known.astype(np.float32)), 1)


def _spacing(grid: Grid, window: Window) -> _Spacing:
    longitude, latitude = (np.radians(degrees) for degrees in grid.lonlat(_padded(window, 1)))
    if longitude.shape[0] == 1:  # a grid in degrees, where all columns are alike
        longitude, latitude = np.broadcast_arrays(longitude[:, :3], latitude)
    middle = latitude[1:-1, 1:-1]
    curvature = 1 - _ECCENTRICITY_SQUARED * np.sin(middle) ** 2
    east_m = _EQUATORIAL_RADIUS_M * np.cos(middle) / curvature**0.5
    north_m = _EQUATORIAL_RADIUS_M * (1 - _ECCENTRICITY_SQUARED) / curvature**1.5
    metres = []
    for before, after in [(np.s_[1:-1, :-2], np.s_[1:-1, 2:]), (np.s_[:-2, 1:-1], np.s_[2:, 1:-1])]:
        turn = (longitude[after] - longitude[before] + np.pi) % (2 * np.pi) - np.pi
        metres += [east_m * turn / 2, north_m * (latitude[after] - latitude[before]) / 2]
    return _Spacing(*(values.astype(np.float32) for values in metres))


def _rays(grid: Grid, window: Window, azimuths: int) -> list[_Ray]:
    """The way through the grid in each true direction, as it is at the middle of the window."""
    middle = Window(window.col_off + window.width // 2, window.row_off + window.height // 2, 1, 1)
    spacing = np.reshape(_spacing(grid, middle), (2, 2)).astype(float)
    rays = []
    for columns, rows in np.array(_directions(azimuths)) @ np.linalg.pinv(spacing):
        cells_per_m = max(abs(columns), abs(rows), 1e-9)
        strides = int(np.clip(REACH_M * cells_per_m, 1, MOST_MARGIN_CELLS))
        rays.append(_Ray(float(rows / cells_per_m), float(columns / cells_per_m), strides))
    return rays


def _stride_m(ray: _Ray, spacing: _Spacing) -> Array:
    east = ray.columns * spacing.column_east + ray.rows * spacing.row_east
    north = ray.columns * spacing.column_north + ray.rows * spacing.row_north
    return np.sqrt(east * east + north * north + 1e-9)


def _steepest_rise_m(targets_m: Array, cells: tuple[slice, slice], eye_m: Array, ray: _Ray, ease: float) -> Array:
    """The greatest rise per stride, from each eye to the ground along the ray; never below zero."""

    def shifted(rows: int, columns: int) -> Array:
        return targets_m[
            cells[0].start + rows : cells[0].stop + rows, cells[1].start + columns : cells[1].stop + columns
        ]

    steepest, rise, other = np.zeros_like(eye_m), np.empty_like(eye_m), np.empty_like(eye_m)
    stride = 1
    while stride <= ray.strides:
        row, column = round(ray.rows * stride), round(ray.columns * stride)
        row_miss, column_miss = ray.rows * stride - row, ray.columns * stride - column
        miss = abs(row_miss + column_miss)  # one of the two is zero
        np.subtract(shifted(row, column), eye_m, out=rise)
        if miss > _ON_THE_RAY * ease * stride:
            np.subtract(shifted(row + round(row_miss / miss), column + round(column_miss / miss)), eye_m, out=other)
            rise *= (1 - miss) / stride
            other *= miss / stride
            rise += other
        else:
            rise *= 1 / stride
        np.maximum(steepest, rise, out=steepest)
        stride += 1 + int(stride * ease * _STRIDE_GROWTH)
    return steepest


def _directions(count: int) -> list[tuple[float, float]]:
    azimuth = np.linspace(0, 2 * np.pi, count, endpoint=False)
    return list(zip(np.sin(azimuth).tolist(), np.cos(azimuth).tolist(), strict=True))


def _strips(window: Window) -> Iterator[Window]:
    """Reprojecting a wide margin all at once would take more memory than the rest of a tile's work."""
    rows = _CELLS_READ_AT_ONCE // window.width
    for row in range(0, window.height, rows):
        yield Window(window.col_off, window.row_off + row, window.width, min(rows, window.height - row))


def _padded(window: Window, cells: int) -> Window:
    return Window(window.col_off - cells, window.row_off - cells, window.width + 2 * cells, window.height + 2 * cells)


def _slices(part: Window, whole: Window) -> tuple[slice, slice]:
    row, column = int(part.row_off - whole.row_off), int(part.col_off - whole.col_off)
    return slice(row, row + int(part.height)), slice(column, column + int(part.width))
