"""The share of each month's beam that a cell's horizon takes away."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from scipy.sparse import csr_array

from irradiance.atmosphere import sun
from irradiance.atmosphere.mean_days import MEAN_DAYS
from sunzone_base.arrays import Array

# From noon to sunset, and as many back to sunrise. A low sun slides along ridges, and needs more.
_LATITUDES_DEG, _STEPS = (28, 46, 62), (32, 64, 96)
# Cells this near in latitude share the sun's path. It matters most where the noon sun grazes a ridge.
_BAND_DEG, _WIDE_BAND_DEG, _WELL_UNDER_NOON = 0.004, 0.048, 0.5
_VALUES_AT_ONCE = 300_000  # keeps the arrays of (12, steps, cells) in the processor's cache
_LINKE_TURBIDITY = 3.0  # only weighs the hours against one another
_SIN_DECLINATION = np.sin(np.radians(sun.declination_deg(MEAN_DAYS))).astype(np.float32)
_COS_DECLINATION = np.sqrt(1 - _SIN_DECLINATION**2)


class Shadows(NamedTuple):
    """The beam that is left, for each month and cell."""

    normal: Array  # as a share of the open sky's, facing the sun
    horizontal: Array  # likewise, on a horizontal plane
    northward: Array  # its other two components, as shares of the open sky's horizontal beam
    eastward: Array
    plane: Array  # as a share of the open sky's, on the tilted plane


class _Path(NamedTuple):
    """The sun's way through the twelve mean days of one latitude, from noon to sunrise and from noon to sunset."""

    # A row for each month, half of the day and end of a step. Times the horizon's tangents and a 1, it gives how
    # deep the sun is behind the horizon.
    depth: csr_array
    tan_elevation: Array  # (steps + 1,): the lowest of any month
    beam: Array  # (12, 4, 2, steps): over each step, facing the sun, then its up, north and east components


def cast_shadows(horizon_tan: Array, inside: Array, latitude_deg: Array, tilt_deg: Array | None) -> Shadows:
    """Follow the sun past horizons of (azimuths, ...), at the cells `inside`, whose planes face the equator."""
    horizons, cells = horizon_tan.reshape(len(horizon_tan), -1), np.flatnonzero(inside)
    latitude_deg = np.broadcast_to(latitude_deg, inside.shape).ravel()
    southward = (
        None if tilt_deg is None else np.radians(tilt_deg.ravel() * np.where(latitude_deg < 0, -1, 1), dtype=np.float32)
    )
    shape = len(Shadows._fields), 12, inside.size
    left = np.empty(shape, np.float32) if inside.all() and tilt_deg is not None else np.ones(shape, np.float32)
    noon = np.radians(90 - np.abs(latitude_deg).max()) + np.arcsin(_SIN_DECLINATION.min())
    step_deg = _WIDE_BAND_DEG if np.arctan(horizons.max()) < _WELL_UNDER_NOON * noon else _BAND_DEG
    for band_deg, members in _bands(latitude_deg[cells], step_deg):
        at = cells[members]
        band = slice(at[0], at[-1] + 1) if at[-1] - at[0] < len(at) else at  # a slice is quicker
        shares = _left(
            _path(band_deg, len(horizons)), horizons[:, band], None if southward is None else southward[band]
        )
        left[: len(shares), :, band] = shares
    return Shadows(*left.reshape(len(left), 12, *inside.shape))


def _bands(latitude_deg: Array, step_deg: float) -> Iterator[tuple[float, Array]]:
    band = np.rint(latitude_deg / step_deg).astype(np.int32)
    order = np.argsort(band, kind="stable")
    numbers, starts = np.unique(band[order], return_index=True)
    for number, members in zip(numbers.tolist(), np.split(order, starts[1:]), strict=False):
        yield number * step_deg, members


def _left(path: _Path, horizon_tan: Array, southward_tilt: Array | None) -> list[Array]:
    """The fields of `Shadows` for the cells of one band."""
    beam = path.beam
    if southward_tilt is not None:
        # Neighbours' tilts differ so little that the sun passes behind them all in the same step.
        tilt = southward_tilt.mean()
        in_front = beam[:, 1:2] * np.cos(tilt) > beam[:, 2:3] * np.sin(tilt)
        beam = np.hstack([beam, beam[:, 1:3] * in_front])
    open_sky = beam.sum(axis=(2, 3))[..., None]
    lost = _lost(path, beam, horizon_tan)
    normal, level = np.maximum(open_sky[:, :2], 1e-20).swapaxes(0, 1)
    shares = [
        1 - lost[:, 0] / normal,
        1 - lost[:, 1] / level,
        (open_sky[:, 2] - lost[:, 2]) / level,
        -lost[:, 3] / level,
    ]
    if southward_tilt is not None:
        cos, sin = np.cos(southward_tilt), np.sin(southward_tilt)
        on_plane = np.clip(open_sky[:, 4] * cos - open_sky[:, 5] * sin, 1e-20, np.inf)
        shares.append(1 - (lost[:, 4] * cos - lost[:, 5] * sin) / on_plane)
    return [share if part in (2, 3) else np.clip(share, 0, 1) for part, share in enumerate(shares)]


def _lost(path: _Path, beam: Array, horizon_tan: Array) -> Array:
    """What the horizons take of each kind of beam: (12, kinds, n). Within a step the sun sinks evenly behind them."""
    first = max(int((path.tan_elevation <= horizon_tan.max() + 1e-6).argmax()) - 1, 0)  # before, the sun is too high
    ends = len(path.tan_elevation) - first
    depth_of = path.depth[np.arange(path.depth.shape[0]).reshape(24, -1)[:, first:].ravel()] if first else path.depth
    # From the last end of one half-day to the first of the next is no step, and has no beam.
    halves = np.zeros((*beam.shape[:3], ends), np.float32)
    halves[..., :-1] = beam[..., first:] / 2
    halves = halves.reshape(12, -1, 2 * ends)
    count = horizon_tan.shape[1]
    lost = np.empty((*halves.shape[:2], count), np.float32)
    size = -(-count // -(-count * 24 * ends // _VALUES_AT_ONCE))
    for start in range(0, count, size):
        horizons = horizon_tan[:, start : start + size]
        depth = depth_of @ np.vstack([horizons, np.ones_like(horizons[:1])])
        side = np.empty_like(depth)  # from -1 for a step in the sun to 1 for one in the shade
        np.add(depth[1:], depth[:-1], out=side[:-1])
        side[-1] = 0
        np.abs(depth, out=depth)
        side[:-1] /= depth[1:] + depth[:-1] + 1e-20
        lost[..., start : start + size] = halves @ side.reshape(12, 2 * ends, -1)
    return lost + halves.sum(axis=2, keepdims=True)


@lru_cache(maxsize=512)  # the tiles of one row have the same latitudes
def _path(latitude_deg: float, azimuths: int) -> _Path:
    latitude, sectors_per_radian = math.radians(latitude_deg), azimuths / (2 * np.pi)
    ends = _step_ends(latitude, sectors_per_radian)
    up, north, east = _direction(latitude, ends)
    place = np.arctan2(east, north) * sectors_per_radian
    before, cos_elevation = np.floor(place), np.hypot(east, north)
    after_weight = (place - before) * cos_elevation
    half = np.array([-1, 1]).reshape(2, 1)
    either_side = [half * (before.astype(np.int32)[:, None] + step) % azimuths for step in (0, 1)]
    weights = [cos_elevation - after_weight, after_weight, -up - 1e-9]  # the setting sun is clear of a level horizon
    entries = np.stack(weights, axis=-1).repeat(2, axis=0).ravel()
    columns = np.stack(np.broadcast_arrays(*either_side, azimuths), axis=-1).ravel()
    depth = csr_array((entries, columns, np.arange(0, len(entries) + 1, 3)), shape=(len(entries) // 3, azimuths + 1))

    middle = _direction(latitude, (ends[:, 1:] + ends[:, :-1]) / 2)
    dni = np.exp(-_LINKE_TURBIDITY / (0.9 + 9.4 * middle[0])) * np.diff(ends)  # after Kasten
    beam = np.stack([dni, *(dni * component for component in middle)], axis=1)[:, :, None].repeat(2, axis=2)
    beam[:, 3, 0] *= -1
    return _Path(depth, (up / np.maximum(cos_elevation, 1e-6)).min(axis=0), beam)


def _step_ends(latitude: float, sectors_per_radian: float) -> Array:
    """Hour angles in radians. The horizon bends at each of its azimuths, so a step that ends near one ends on it."""
    sunset = np.radians(sun.sunset_hour_angle_deg(math.degrees(latitude), MEAN_DAYS))
    steps = round(np.interp(abs(math.degrees(latitude)), _LATITUDES_DEG, _STEPS))
    ends = (sunset * (np.arange(steps + 1) / steps)).astype(np.float32)
    up, north, east = _direction(latitude, ends)
    place = np.arctan2(east, north) * sectors_per_radian
    speed = (math.sin(latitude) - math.cos(latitude) * up * north / (east**2 + north**2 + 1e-12)) * sectors_per_radian
    shift = (np.rint(place) - place) * speed / (speed**2 + 1e-12)
    ends[:, 1:-1] += np.where(np.abs(shift) < sunset / (2 * steps), shift, 0)[:, 1:-1]
    return ends


def _direction(latitude: float, hour_angle: Array) -> tuple[Array, Array, Array]:
    """Up, north and east towards the sun; angles in radians."""
    meridian = _COS_DECLINATION * np.cos(hour_angle)
    up = math.sin(latitude) * _SIN_DECLINATION + math.cos(latitude) * meridian
    north = math.cos(latitude) * _SIN_DECLINATION - math.sin(latitude) * meridian
    return np.maximum(up, 0), north, -_COS_DECLINATION * np.sin(hour_angle)
