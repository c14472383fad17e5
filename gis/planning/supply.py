"""The supply curve: how much capacity the eligible land offers at each levelised cost."""

import numpy as np
import pandas as pd

from gis.planning import economics
from gis.planning.settings import PlanningSettings
from gis.planning.tally import Tally
from sunzone_base.arrays import Array

_BINS_PER_E_FOLD = 2000  # so that the costs in one bin differ by 0.05 %
_MOST_STEPS = 200


def count_supply(eligible_km2: Array, pvout: Array, lcoe_per_mwh: Array) -> Tally:
    """By bin of cost: the eligible km², those times their PV output, and that times their cost."""
    offered = eligible_km2 > 0
    area_km2, cost = eligible_km2[offered].astype(float), lcoe_per_mwh[offered]
    bins = (np.log(np.maximum(cost, 1e-9)) * _BINS_PER_E_FOLD).astype(np.int64)
    first = bins.min() if len(bins) else 0
    output = area_km2 * pvout[offered]
    sums = np.column_stack([np.bincount(bins - first, each) for each in (area_km2, output, output * cost)])
    filled = np.flatnonzero(sums[:, 0])
    return {"supply_keys": filled + first, "supply_sums": sums[filled].astype(float)}


def supply_curve(tally: Tally, eligible_km2: float, settings: PlanningSettings) -> pd.DataFrame:
    """Steps from the cheapest land to the dearest, which add up to the country's eligible area."""
    sums = tally["supply_sums"]
    before_km2, total_km2 = np.cumsum(sums[:, 0]) - sums[:, 0], sums[:, 0].sum()
    # The steps are narrowest at the cheap end, where plants are built.
    steps = (_MOST_STEPS * np.sqrt(before_km2.clip(0) / total_km2)).astype(int)
    area_km2, output, spending = pd.DataFrame(sums).groupby(steps).sum().to_numpy().T
    capacity_gw = economics.capacity_gw(area_km2 / total_km2 * eligible_km2, settings)
    yield_twh_year = economics.yield_twh_year(capacity_gw, output / area_km2)
    return pd.DataFrame(
        {
            "lcoe_per_mwh": spending / output,
            "capacity_gw": capacity_gw,
            "yield_twh_year": yield_twh_year,
            "cumulative_gw": capacity_gw.cumsum(),
            "cumulative_twh_year": yield_twh_year.cumsum(),
        }
    )
