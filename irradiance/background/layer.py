"""One of the user's records over the study's area: its means at the nodes, in kWh/m² a day, and where it has any."""

from dataclasses import dataclass

import numpy as np
from rasterio.windows import Window
from scipy.ndimage import binary_dilation

from gis.raster.sampling import Raster
from irradiance.background.background import Component
from irradiance.background.formats.part import Part
from irradiance.background.nodes import FINER, Area
from irradiance.background.normals import Normals
from irradiance.background.origin import Origin, origin_of
from irradiance.background.plausibility import Sample, checked_unit, yearly_of
from irradiance.background.settings import Quantity
from sunzone_base.arrays import Array
from sunzone_base.messages import Notice

_MOST_VALUES_IN_MEMORY = 10_000_000
_NODE_ROWS_AT_ONCE = 4
_DARK_KWH_M2_DAY = 1.0  # of extraterrestrial radiation: satellites give no value for so dark a month
_DARK_CLEARNESS = 0.3
_TOUCHING = np.ones((3, 3), bool)


@dataclass(frozen=True, eq=False)
class Layer:
    quantity: Quantity
    origin: Origin
    file_name: str
    raster: Raster  # in the files' own unit
    to_kwh_m2_day: Array
    means: Array  # (bands, height, width); NaN at nodes that it does not reach
    gaps: Array  # the finer cells of land that it lacks
    notices: list[Notice]


def layer_of(record: list[Part], builtin: Component) -> Layer | None:
    """A record read and checked. None if it has no value over the land."""
    area, first, normals = builtin.area, record[0], Normals.of(record)
    raster = _near(normals, area)
    if raster is None:
        return None
    means, reached = _survey(raster, area)
    # Outlines differ a little from one publisher to the next, so land next to a value does not count as a gap.
    within_reach = binary_dilation(reached, _TOUCHING)
    if not np.any(within_reach & area.land):
        return None
    gaps = binary_dilation(area.land & ~within_reach, _TOUCHING, iterations=2) & ~reached

    quantity, above = first.file.source.quantity or first.quantity or "ghi", area.nodes.extraterrestrial_kwh_m2_day
    known = np.isfinite(yearly_of(means))
    on_land = known & (area.nodes.count_within(area.land) > 0)
    used = on_land if on_land.any() else known
    references = np.broadcast_to(above, builtin.kwh_m2_day.shape)[:, used], builtin.kwh_m2_day[:, used]
    sample = Sample(means[:, used], *references, float(builtin.level_weights[0, used].mean()))
    unit, notices = checked_unit(first, quantity, sample, normals.subdaily)
    factors = unit.to_kwh_m2_day(raster.bands)
    means *= factors[:, None, None]
    if raster.bands == 12 and quantity != "dni":
        means = np.where((means == 0) & (above < _DARK_KWH_M2_DAY), _DARK_CLEARNESS * above, means)
    name = first.file.path.name
    origin = origin_of(first.product, name, first.file.source, raster.cell_size_km, monthly=raster.bands == 12)
    return Layer(quantity, origin, name, raster, factors, means, gaps, [*normals.notices, *notices])


def _near(normals: Normals, area: Area) -> Raster | None:
    """The raster itself, or the part of it over the area if that is small enough to hold."""
    window = normals.window_around(area.nodes.longitude_deg, area.nodes.latitude_deg)
    if window is None:
        return None
    # A rim of no data lets a raster that is smaller than one of the finer cells be averaged over a whole one.
    rim = int(10 / normals.cell_size_km)
    window = Window(window.col_off - rim, window.row_off - rim, window.width + 2 * rim, window.height + 2 * rim)
    if window.width * window.height * normals.bands > _MOST_VALUES_IN_MEMORY:
        return normals
    return normals.in_memory(window)


def _survey(raster: Raster, area: Area) -> tuple[Array, Array]:
    """The raster's mean round each node, and which of the finer cells it reaches. It is read once, strip by strip."""
    nodes, grid = area.nodes, area.nodes.finer.grid
    means = np.empty((raster.bands, nodes.height, nodes.width))
    reached = np.empty((grid.height, grid.width), bool)
    dark = area.nodes.finer.extraterrestrial_kwh_m2_day < _DARK_KWH_M2_DAY
    for top in range(0, nodes.height, _NODE_ROWS_AT_ONCE):
        count = min(_NODE_ROWS_AT_ONCE, nodes.height - top)
        rows = slice(FINER * top, FINER * (top + count))
        values = raster.on(grid, Window(0, rows.start, grid.width, FINER * count))
        if raster.bands == 12:
            values = np.where(dark[:, rows], np.nan_to_num(values), values)
        reached[rows] = yearly_of(values) > 0
        blocks = np.where(reached[rows], values, 0).reshape(-1, count, FINER, nodes.width, FINER)
        cells = nodes.count_within(reached[rows])
        means[:, top : top + count] = blocks.sum(axis=(2, 4), dtype=float) / np.where(cells, cells, np.nan)
    return means, reached
