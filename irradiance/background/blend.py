"""Sources laid over one another without a seam.

Where a source has values they replace those beneath. Past its edge, its ratio to the source beneath is carried on and
fades away, so that the two meet at the same value. The yearly level and the seasons are laid apart, which is how a
yearly file keeps the seasons of a monthly one.
"""

from dataclasses import replace

import numpy as np
from scipy.ndimage import distance_transform_edt

from irradiance.background.background import Component, Detail
from irradiance.background.layer import Layer
from irradiance.background.nodes import FULL_REACH_KM, Area, weight_at
from irradiance.background.plausibility import yearly_of
from sunzone_base.arrays import Array, yearly_mean

_RATIO_FADES_KM = 150.0
_FINE_BELOW_KM = 44.0  # the nodes hold all that a coarser source has
_DARK_SHARE = 0.02  # of the yearly mean: keeps the ratio of two polar winters finite
# In finer cells from a gap. A raster's true edge lies within the first distance, and its detail is whole at the second.
_DETAIL_STARTS, _DETAIL_WHOLE = 2, 4


def best_first(layers: list[Layer]) -> list[Layer]:
    """Yearly before monthly, then the finer, then as the study names them."""
    return sorted(layers, key=lambda layer: (layer.origin.monthly, float(f"{layer.origin.cell_km:.2g}")))


def blend(area: Area, layers: list[Layer], base: Component | None) -> Component:
    """The layers, best first, over a base. Without one, the last layer's values are carried on over the whole area."""
    nothing = np.zeros((0, area.nodes.height, area.nodes.width))
    level = yearly_mean(base.kwh_m2_day.astype(float)) if base else None
    seasons = base.kwh_m2_day / level if base else None
    level_weights, season_weights = (base.level_weights, base.season_weights) if base else (nothing, nothing)
    details: list[Detail] = []
    for layer in reversed(layers):
        yearly = yearly_of(layer.means)
        level, distance_km = _laid(area, yearly, level, 0)
        if layer.origin.monthly:
            seasons = _laid(area, layer.means / yearly, seasons, _DARK_SHARE)[0]
            seasons /= yearly_mean(seasons)
        # Past a coast a source keeps its weight for a while. Over land that it lacks, the next takes over at once.
        lacks_land = (area.nodes.count_within(layer.gaps) > 0) & (distance_km > 0)
        weight = weight_at(np.where(lacks_land, 2 * distance_km + FULL_REACH_KM, distance_km))
        level_weights = _under(weight, level_weights)
        season_weights = _under(weight * layer.origin.monthly, season_weights)

        own = _detail_weight(layer)
        details = [replace(detail, weight=_whole(detail.weight) * (1 - _whole(own))) for detail in details]
        if layer.origin.cell_km < _FINE_BELOW_KM:
            means = level * seasons if layer.origin.monthly and seasons is not None else level[None]
            details.append(Detail(layer.raster, layer.to_kwh_m2_day, area.nodes, means.astype(np.float32), own))
    assert level is not None
    values = level[None] if seasons is None else level * seasons
    origins = (*(layer.origin for layer in layers), *(base.origins if base else ()))
    level_weights, season_weights = level_weights.astype(np.float32), season_weights.astype(np.float32)
    shown = [detail for detail in details if np.any(_whole(detail.weight) * area.land)]
    return Component(area, values.astype(np.float32), origins, level_weights, season_weights, tuple(shown))


def _laid(area: Area, field: Array, beneath: Array | None, offset: float) -> tuple[Array, Array]:
    """A field with gaps laid over a whole one, and each node's distance from the field in km."""
    known = np.isfinite(field.reshape(-1, *field.shape[-2:]).sum(axis=0))
    if beneath is None:
        return area.nodes.extend(field, known)
    log_ratio, distance_km = area.nodes.extend(np.log((field + offset) / (beneath + offset)), known)
    return np.where(known, field, beneath * np.exp(log_ratio * np.exp(-distance_km / _RATIO_FADES_KM))), distance_km


def _under(weight: Array, weights: Array) -> Array:
    return np.vstack([weight[None], weights * (1 - weight)])


def _detail_weight(layer: Layer) -> Array | None:
    if not layer.gaps.any():
        return None
    share = (distance_transform_edt(~layer.gaps) - _DETAIL_STARTS) / (_DETAIL_WHOLE - _DETAIL_STARTS)
    return share.clip(0, 1).astype(np.float32)


def _whole(weight: Array | None) -> Array:
    return np.ones((1, 1), np.float32) if weight is None else weight
