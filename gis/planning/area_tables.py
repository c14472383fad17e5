"""One table of planning figures from the summed tallies."""

from dataclasses import dataclass

import numpy as np
import pandas as pd

from gis.planning import economics
from gis.planning.settings import PlanningSettings
from gis.planning.tally import BINS, BY_MONTH, SUMMARISED, Tally, summed
from gis.planning.uncertainty import layer_uncertainty_pct
from sunzone_base.arrays import Array

PERCENTILES = (10, 50, 90)


@dataclass(frozen=True)
class Rows:
    """The rows of a table, and the tally labels that each is made of: pairs of `labels[i]` and `rows[i]`."""

    area_km2: Array
    ghi_uncertainty_pct: Array
    labels: Array
    rows: Array

    def sums(self, tally: Tally, name: str, bins: int = 1) -> tuple[Array, Array]:
        """A table of the tally, keyed by row instead of by label."""
        keys = tally[f"{name}_keys"]
        entries = pd.DataFrame({"label": keys // bins, "entry": np.arange(len(keys))})
        pairs = entries.merge(pd.DataFrame({"label": self.labels, "row": self.rows}), on="label")
        entry, row = pairs["entry"].to_numpy(), pairs["row"].to_numpy()
        return summed(row * bins + keys[entry] % bins, tally[f"{name}_sums"][entry])


def figures(tally: Tally, rows: Rows, settings: PlanningSettings) -> pd.DataFrame:
    """Areas are those of the polygons; the cells give only means and shares, so a coarse grid loses no land."""
    cells, counted_km2, eligible_km2, eligible_output = rows.sums(tally, "land")[1].T
    layers = [name for name in SUMMARISED if f"{name}_bins_keys" in tally]
    columns = {"area_km2": rows.area_km2}
    for name in layers:
        columns |= {f"{name}_{key}": values for key, values in _distribution(tally, rows, name).items()}
        columns[f"{name}_uncertainty_pct"] = layer_uncertainty_pct(name, rows.ghi_uncertainty_pct, settings)
    months = {name: rows.sums(tally, f"{name}_months")[1].T / counted_km2 for name in BY_MONTH if name in layers}
    for name, means in months.items():
        columns |= {f"{name}_{month:02d}": values for month, values in enumerate(means, start=1)}
    columns["seasonality"] = months["ghi"].max(axis=0) / _above_zero(months["ghi"].min(axis=0))
    columns["eligible_km2"] = rows.area_km2 * eligible_km2 / counted_km2
    columns["capacity_gw"] = economics.capacity_gw(columns["eligible_km2"], settings)
    if "pvout" in layers:
        where_eligible = np.nan_to_num(eligible_output / _above_zero(eligible_km2))
        columns["yield_twh_year"] = economics.yield_twh_year(columns["capacity_gw"], where_eligible)
        columns |= _per_unit_of_energy(_above_zero(columns["pvout_mean"]), settings)
    columns["cells"] = np.where(np.isin(np.arange(len(cells)), rows.rows[rows.labels > 0]), cells, 0).astype(np.int64)
    return pd.DataFrame(columns)


def _distribution(tally: Tally, rows: Rows, layer: str) -> dict[str, Array]:
    """The mean over the land, and the values below which given shares of the land lie."""
    keys, sums = rows.sums(tally, f"{layer}_bins", BINS)
    row, (area_km2, amount) = keys // BINS, sums.T
    row_km2 = np.bincount(row, area_km2)
    statistics = {"mean": np.bincount(row, amount) / row_km2}
    # Each row's shares add up to one, so row r runs from r to r + 1.
    reached = np.cumsum(area_km2 / row_km2[row])
    for percent in PERCENTILES:
        at = np.searchsorted(reached, np.arange(len(row_km2)) + percent / 100 - 1e-9)
        statistics[f"p{percent}"] = amount[at] / area_km2[at]
    return statistics


def _per_unit_of_energy(pvout: Array, settings: PlanningSettings) -> dict[str, Array]:
    columns = {
        "lcoe_per_mwh": economics.lcoe_per_mwh(pvout, settings),
        "land_km2_per_twh": economics.land_km2_per_twh(pvout, settings),
    }
    if settings.demand_twh_year:
        columns["land_for_demand_km2"] = settings.demand_twh_year * columns["land_km2_per_twh"]
    return columns


def _above_zero(values: Array) -> Array:
    return np.where(values > 0, values, np.nan)
