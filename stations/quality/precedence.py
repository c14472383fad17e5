"""One value for each station and month, when several files give one."""

from collections.abc import Sequence

import numpy as np

from stations.quality.findings import Fault, Journal
from stations.quality.rows import GHI, ORIGINS, Rows
from stations.records import MEAN_VALUES
from sunzone_base.arrays import Array
from sunzone_base.messages import phrase, phrase_in

_ENOUGH_MONTHS = 9
_TWO_ORIGINS = Fault(
    "origin",
    "noted",
    phrase("Its radiation comes from more than one kind of source; only the {origin} values make its normals."),
)
_ORIGIN_WORDS = np.array([phrase_in("values", "measured"), phrase_in("values", "satellite"), phrase("derived")])


def by_origin(candidates: Sequence[Rows], periods: int, site_count: int) -> dict[str, Array]:
    """(origin, period, station) arrays of each variable. Later candidates only fill the gaps of earlier ones."""
    grids = {variable: np.full((len(ORIGINS), periods, site_count), np.nan) for variable in MEAN_VALUES}
    for rows in reversed(candidates):
        for variable in rows.variables:
            known = ~np.isnan(rows[variable])
            grids[variable][rows["origin"][known], rows["when"][known], rows["site"][known]] = rows[variable][known]
    return grids


def radiation_origins(monthly_ghi: Array, yearly_ghi: Array, journal: Journal) -> Array:
    """For each station, the best origin that covers most of the year, else the one that covers most; -1 for none."""
    months = (~np.isnan(monthly_ghi)).sum(1) + 0.5 * ~np.isnan(yearly_ghi[:, 0])
    origin = np.minimum(months, _ENOUGH_MONTHS).argmax(0)
    journal.record(_TWO_ORIGINS, Rows.of_sites(len(origin)), GHI, (months > 0).sum(0) > 1, origin=_ORIGIN_WORDS[origin])
    return np.where(months.any(0), origin, -1)


def best_values(grids: dict[str, Array], radiation_origin: Array) -> dict[str, Array]:
    """(period, station) arrays. Radiation never mixes origins, since it is labelled with one."""
    best = {}
    for variable, grid in grids.items():
        origin = radiation_origin[None, None] if variable == GHI else np.isnan(grid).argmin(0, keepdims=True)
        best[variable] = np.take_along_axis(grid, origin, 0)[0]
    return best
