"""The share of each month's beam that a cell's horizon takes away."""

import math
from collections.abc import Iterator
from functools import lru_cache
from typing import NamedTuple

import numpy as np

from irradiance.atmosphere import sun
from irradiance.atmosphere.mean_days import MEAN_DAYS
from sunzone_base.arrays import Array

# From noon to sunset, and as many back to sunrise. A low sun slides along ridges, and needs more.
_LATITUDES_DEG, _STEPS = (28, 46, 62), (32, 64, 96)
_BAND_DEG = 0.004  # cells this near in latitude share the sun's path
_CELLS_AT_ONCE = 256  # keeps the arrays of (12, steps, cells) in the processor's cache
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
    """The sun's way through the twelve mean afternoons of one latitude. Mornings are their mirror image."""

    # At the ends of the steps, (12, steps + 1): the sun is between the horizon's azimuths `before` and the next, and
    # clears it by sin_elevation - before_weight * horizon_tan[before] - after_weight * horizon_tan[before + 1].
    before: Array
    before_weight: Array
    after_weight: Array
    sin_elevation: Array
    beam: Array  # (12, 4, steps): over each step, facing the sun, then its up, north and east components


def cast_shadows(horizon_tan: Array, latitude_deg: Array, tilt_deg: Array | None) -> Shadows:
    """Follow the sun past horizons of (azimuths, n), for places (n,) with planes that face the equator, if any."""
    left = np.ones((len(Shadows._fields), 12, len(latitude_deg)), np.float32)
    if tilt_deg is not None:
        tilt_deg = np.where(latitude_deg < 0, -tilt_deg, tilt_deg)
    for band_deg, members in _bands(latitude_deg):
        path = _path(band_deg, len(horizon_tan))
        open_sky = 2 * path.beam.sum(axis=2, keepdims=True)
        divisor = np.maximum(open_sky[:, [0, 1, 1, 1]], 1e-20)
        unshaded = open_sky / divisor
        unshaded[:, [0, 1, 3]] = [[1], [1], [0]]  # in the polar night too
        for start in range(0, len(members), _CELLS_AT_ONCE):
            cells = members[start : start + _CELLS_AT_ONCE]
            morning, afternoon = _hidden_shares(path, horizon_tan.take(cells, axis=1))
            both, beam = afternoon + morning, path.beam[..., -morning.shape[1] :]
            lost = np.hstack([_sum_steps(beam[:, :3], both), _sum_steps(beam[:, 3:], afternoon - morning)])
            left[:4, :, cells] = (unshaded - lost / divisor).swapaxes(0, 1)
            if tilt_deg is not None:
                left[4][:, cells] = 1 - _lost_on_plane(path, both, np.radians(tilt_deg[cells], dtype=np.float32))
    for share in (left[0], left[1], left[4]):
        np.maximum(share, 0, out=share)
    return Shadows(*left)


def _bands(latitude_deg: Array) -> Iterator[tuple[float, Array]]:
    band = np.rint(latitude_deg / _BAND_DEG).astype(np.int32)
    order = np.argsort(band, kind="stable")
    numbers, starts = np.unique(band[order], return_index=True)
    for number, members in zip(numbers.tolist(), np.split(order, starts[1:]), strict=False):
        # einsum adds up a single column in another order, and a result must not depend on the tiling.
        yield number * _BAND_DEG, np.append(members, members[0]) if len(members) % _CELLS_AT_ONCE == 1 else members


@lru_cache(maxsize=512)  # the tiles of one row have the same latitudes
def _path(latitude_deg: float, azimuths: int) -> _Path:
    latitude, sectors_per_radian = math.radians(latitude_deg), azimuths / (2 * np.pi)
    ends = _step_ends(latitude, sectors_per_radian)
    up, north, east = _direction(latitude, ends)
    place = np.arctan2(east, north) * sectors_per_radian
    before = np.floor(place)
    cos_elevation = np.hypot(east, north)
    after_weight = (place - before) * cos_elevation
    middle = _direction(latitude, (ends[:, 1:] + ends[:, :-1]) / 2)
    dni = np.exp(-_LINKE_TURBIDITY / (0.9 + 9.4 * middle[0])) * np.diff(ends)  # after Kasten
    return _Path(
        before=before.astype(np.intp),
        before_weight=cos_elevation - after_weight,
        after_weight=after_weight,
        sin_elevation=up + 1e-9,  # the setting sun is clear of a level horizon
        beam=np.stack([dni, *(dni * component for component in middle)], axis=1),
    )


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


def _hidden_shares(path: _Path, horizon_tan: Array) -> Array:
    """Of each step of morning and afternoon, (2, 12, steps, n), without the first ones if the sun is too high then.

    Within a step the sun's clearance is taken to change evenly.
    """
    reached = path.sin_elevation <= (path.before_weight + path.after_weight) * (1.001 * horizon_tan.max()) + 1e-6
    reached[:, -1] = True
    ends = np.s_[:, max(reached.any(axis=0).argmax() - 1, 0) :]
    side = np.array([-1, 1]).reshape(2, 1, 1)
    depth, other = (horizon_tan.take(side * (path.before[ends] + i) % len(horizon_tan), axis=0) for i in (0, 1))
    depth *= path.before_weight[ends][..., None]
    other *= path.after_weight[ends][..., None]
    depth += other
    depth -= path.sin_elevation[ends][..., None]
    distance = np.abs(depth, out=other)
    depth += distance  # twice the depth behind the horizon; zero above it
    hidden = depth[:, :, 1:] + depth[:, :, :-1]
    span = np.add(distance[:, :, 1:], distance[:, :, :-1], out=depth[:, :, 1:])
    span += 1e-20
    hidden /= span
    hidden *= 0.5
    return hidden


def _sum_steps(beam: Array, hidden: Array) -> Array:
    """Not a matrix product: BLAS rounds differently for each shape, and starts threads of its own."""
    return np.einsum("mqt,mtc->mqc", beam, hidden)


def _lost_on_plane(path: _Path, hidden_both: Array, southward_tilt: Array) -> Array:
    beam = path.beam[:, 1, :, None] * np.cos(southward_tilt)
    beam -= path.beam[:, 2, :, None] * np.sin(southward_tilt)
    np.maximum(beam, 0, out=beam)
    lost = np.einsum("mtc,mtc->mc", beam[:, -hidden_both.shape[1] :], hidden_both)
    return lost / np.maximum(2 * beam.sum(axis=1), 1e-20)
