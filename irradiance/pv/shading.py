"""An atlas's layers under the shadows and the narrowed sky of real terrain."""

from functools import cache

import numpy as np
from scipy import ndimage

from gis.relief.terrain import Terrain
from irradiance.atmosphere import sun
from irradiance.pv.perez import COS_LOWEST_SUN
from irradiance.pv.shadows import Shadows, cast_shadows
from sunzone_base.arrays import Array, yearly_mean

_TYPICAL_ALBEDO = 0.2
_TRACE_KWH_M2_DAY = 1e-6  # so that the polar night loses nothing
_LEAST_LEFT = 0.05  # no background is taken to have known a deeper shade
_ROWS_AT_ONCE = 64  # keeps the many passing arrays small


def shade(layers: dict[str, Array], terrain: Terrain, latitude_deg: Array) -> dict[str, Array]:
    """The same layers, shaded, and `slope_gi`, the global irradiation on the sloping ground itself.

    `ghi`, `dni` and `dif` are needed, as (12, h, w); `gti` and `pvout` need the extra arrays of `plane_layers`.
    `_albedo` is used if it is there. Level, open ground changes nothing, and NaN stays NaN.
    """
    tilt_deg = layers["_tilt_deg"] if layers.keys() & {"gti", "pvout"} else None
    left = cast_shadows(terrain.horizon_tan, np.isfinite(layers["ghi"][0]), latitude_deg, tilt_deg)
    shaded: dict[str, Array] = {}
    for top in range(0, len(terrain.rise_east), _ROWS_AT_ONCE):
        rows = np.s_[..., top : top + _ROWS_AT_ONCE, :]
        part = Terrain(*(values[rows] for values in vars(terrain).values()))
        unshaded = {name: layer[rows] for name, layer in layers.items()}
        for name, values in _shaded(
            unshaded, part, Shadows(*(share[rows] for share in left)), latitude_deg[rows]
        ).items():
            if name not in shaded:
                shaded[name] = np.empty(layers["ghi"].shape, values.dtype)
            shaded[name][rows] = values
    return layers | shaded


def without_shade_twice(
    unshaded: dict[str, Array], shaded: dict[str, Array], cells_across: int, *, monthly: bool
) -> dict[str, Array]:
    """Give back the shade that the layers had from their background before `shade` was applied to them.

    The background knows the mean shade of squares so many cells across, in each month or only in the year. What is
    finer than that stays. `_shade_in_background` (h, w) is the share of that mean which reached the layers.
    """
    inside, share = np.isfinite(unshaded["ghi"][0]), np.clip(unshaded["_shade_in_background"], 0, 1)

    def square_means(values: Array) -> Array:
        return ndimage.uniform_filter(np.where(inside, values, 0), max(cells_across, 1), axes=(-2, -1))

    restored, land = dict(shaded), np.maximum(square_means(np.ones(inside.shape, np.float32)), 1e-6)
    for name in unshaded.keys() & {"ghi", "dni", "dif", "gti", "pvout"}:
        before, after = (layers[name] if monthly else yearly_mean(layers[name]) for layers in (unshaded, shaded))
        left = (after + _TRACE_KWH_M2_DAY) / (before + _TRACE_KWH_M2_DAY)
        gain = np.maximum(square_means(left) / land, _LEAST_LEFT) ** -share
        restored[name] = shaded[name] * gain
        if name == "ghi":
            restored["slope_gi"] = shaded["slope_gi"] * gain
    restored["dif"] = np.minimum(restored["dif"], restored["ghi"])
    if "clearsky_ghi" in restored:
        restored["clearsky_ghi"] = np.maximum(restored["clearsky_ghi"], restored["ghi"])
    return restored


def _shaded(layers: dict[str, Array], terrain: Terrain, left: Shadows, latitude_deg: Array) -> dict[str, Array]:
    ghi, dni, dif = layers["ghi"], layers["dni"], layers["dif"]
    level_view, slope_view = terrain.sky_views(terrain.rise_east, terrain.rise_north)

    # Hay's share of the diffuse light comes from round the sun, and is hidden with it.
    beam = np.maximum(ghi - dif, 0)
    circumsolar = dif * np.minimum(beam / _extraterrestrial_kwh_m2_day(latitude_deg), 1)
    isotropic = dif - circumsolar
    dif_lost = circumsolar * (1 - left.horizontal) + isotropic * (1 - level_view)
    shaded = {"dni": dni * left.normal, "dif": np.maximum(dif - dif_lost, 0)}
    shaded["ghi"] = np.maximum(ghi - dif_lost - beam * (1 - left.horizontal), shaded["dif"])

    cos_slope = (1 + terrain.rise_east**2 + terrain.rise_north**2) ** -0.5
    on_slope = cos_slope * (left.horizontal - terrain.rise_east * left.eastward - terrain.rise_north * left.northward)
    # No plane gets more beam than one that follows the sun, however low that is.
    on_slope = np.clip(on_slope, 0, np.maximum(shaded["dni"] / np.maximum(beam, 1e-20), 1))
    shaded["slope_gi"] = (
        beam * on_slope
        + circumsolar * np.minimum(on_slope, 1 / COS_LOWEST_SUN)
        + isotropic * slope_view
        + shaded["ghi"] * layers.get("_albedo", _TYPICAL_ALBEDO) * ((1 - cos_slope) / 2)
    )

    if "clearsky_ghi" in layers:
        # What the clouds took was beam. So the clear sky stays above the cloudy one in the deepest shade.
        shaded["clearsky_ghi"] = shaded["ghi"] + (layers["clearsky_ghi"] - ghi) * left.horizontal
    if layers.keys() & {"gti", "pvout"}:
        sunward, ground = layers["_sunward_share"], layers["_ground_share"]
        lost = sunward * (1 - left.plane) + ground * (1 - shaded["ghi"] / np.maximum(ghi, 1e-20))
        lost += (1 - sunward - ground) * (1 - _sky_left_on_plane(terrain, layers["_tilt_deg"], latitude_deg))
        shaded |= {name: layers[name] * np.clip(1 - lost, 0, 1) for name in ("gti", "pvout") if name in layers}
    return shaded


def _extraterrestrial_kwh_m2_day(latitude_deg: Array) -> Array:
    daily = sun.extraterrestrial_kwh_m2_day(latitude_deg, sun.KLEIN_DAYS[:, None, None])
    return np.maximum(daily, 1e-6).astype(np.float32)


def _sky_left_on_plane(terrain: Terrain, tilt_deg: Array, latitude_deg: Array) -> Array:
    tilt = np.radians(np.minimum(tilt_deg, 89), dtype=np.float32)  # a wall has no gradient
    rise_north = np.where(latitude_deg < 0, -np.tan(tilt), np.tan(tilt))
    tilts_deg, views = _open_sky_views(len(terrain.horizon_tan))
    return terrain.sky_views(0.0, rise_north)[1] / np.interp(tilt_deg, tilts_deg, views).astype(np.float32)


@cache
def _open_sky_views(azimuths: int) -> tuple[Array, Array]:
    """Tilts, and their views as `sky_views` sums them, so that open ground loses nothing to that sum's own error."""
    tilts_deg = np.linspace(0, 89, 891)
    level = np.zeros(len(tilts_deg), np.float32)
    ground = Terrain(level, level, np.zeros((azimuths, len(level)), np.float32))
    return tilts_deg, ground.sky_views(level, np.tan(np.radians(tilts_deg)))[1]
