"""The world grid that comes with Sunzone: GLDAS's yearly GHI with MERRA-2's seasons. See data/README.md."""

from pathlib import Path

import numpy as np

from gis.geometry.sphere import KM_PER_DEGREE
from gis.interpolation.bilinear import bilinear
from irradiance.background.background import Component
from irradiance.background.nodes import NODES_PER_DEGREE, Area
from irradiance.background.origin import Origin
from sunzone_base.arrays import yearly_mean
from sunzone_base.messages import phrase

WORLD_GRID = Path(__file__).parent / "data" / "world.npz"
STEPS_PER_UNIT = 4000  # of the stored clearness index and seasons
STEPS_PER_WEIGHT = 250
SEASONS_STEP_DEG = 3

BUILTIN = Origin(
    name=phrase("NASA GLDAS and MERRA-2 (built in)"),
    credit=phrase("Background: NASA GLDAS and MERRA-2, by way of pvcz (T. Karin) and GSEE (S. Pfenninger)"),
    kind="builtin",
    cell_km=KM_PER_DEGREE / NODES_PER_DEGREE,
    monthly=True,
)


def builtin_ghi(area: Area) -> Component:
    """The grid over an area. It is stored as clearness indices, so its seasons follow the sun at every node."""
    nodes = area.nodes
    rows = slice(nodes.top, nodes.top + nodes.height)
    columns = np.arange(nodes.left, nodes.left + nodes.width) % (360 * NODES_PER_DEGREE)
    with np.load(WORLD_GRID) as world:
        clearness = np.cumsum(world["clearness_steps"][rows], axis=1)[:, columns] / STEPS_PER_UNIT
        level_weight = world["weight"][rows][:, columns] / STEPS_PER_WEIGHT
        coarse = np.vstack([world["seasons"] / STEPS_PER_UNIT, world["seasons_weight"][None] / STEPS_PER_WEIGHT])
    # The seasons' nodes run from 90° N and 180° W to 90° S and 180° E.
    position = (nodes.longitude_deg + 180) % 360 / SEASONS_STEP_DEG, (90 - nodes.latitude_deg) / SEASONS_STEP_DEG
    *seasons, season_weight = bilinear(coarse.astype(np.float32), *position)
    above = nodes.extraterrestrial_kwh_m2_day
    monthly = above * np.array(seasons)
    monthly *= clearness * yearly_mean(above) / yearly_mean(monthly)
    weights = (weight[None].astype(np.float32) for weight in (level_weight, season_weight))
    return Component(area, monthly.astype(np.float32), (BUILTIN,), *weights)
