"""Cartographic tidying of a grid of zones. Positions are fractional (rows, columns), whole at the centres of cells."""

import numpy as np
from scipy import ndimage

from sunzone_base.arrays import Array

_REACH_SHARE = 0.009  # of the grid's side: how far a station pulls the border
_CLEARANCE = 1.6  # pulls a little harder than needed, so that the station is not left on the line


def favour_stations(unlikeness: Array, positions: Array, zones: Array) -> Array:
    """Make each zone a little more likely round those of its stations that would fall outside it.

    This happens where a cell is much higher than the station in its valley. A smooth pull lets a nearby border bend to
    take the station in, where a stamped disc would leave a spot.
    """
    reach = max(_REACH_SHARE * np.sqrt(unlikeness[..., 0].size), 0.7)
    offsets = np.arange(-int(3 * reach), int(3 * reach) + 1)
    favoured = unlikeness.copy()
    for (row, column), zone in zip(positions.T, zones, strict=True):
        around = unlikeness[round(row) - 1 : round(row) + 2, round(column) - 1 : round(column) + 2]
        deficit = np.nanmax(around[..., zone - 1] - around.min(axis=-1))
        if deficit > 0:
            rows, columns = (
                np.unique(np.clip(round(at) + offsets, 0, size - 1))
                for at, size in zip((row, column), unlikeness.shape, strict=False)
            )
            bell = np.exp(-((rows[:, None] - row) ** 2 + (columns - column) ** 2) / (2 * reach**2))
            patch = rows[:, None], columns, zone - 1
            favoured[patch] = np.minimum(favoured[patch], unlikeness[patch] - _CLEARANCE * deficit * bell)
    return favoured


def merge_specks(labels: Array, land: Array, positions: Array, zones: Array, least_cells: float) -> Array:
    """Clear the patches that have little land and none of their zone's stations, unless they are whole islands."""
    rows, columns = positions.round().astype(int)
    kept = np.zeros(labels.shape, bool)
    for zone in np.unique(labels[labels > 0]):
        patches, count = ndimage.label(labels == zone)
        stays = np.bincount(patches[land], minlength=count + 1) >= least_cells
        stays[patches[rows, columns][zones == zone]] = True
        stays[0] = False
        kept |= stays[patches]
    islands, _ = ndimage.label(labels > 0)
    return np.where(kept | ~np.isin(islands, islands[kept]), labels, 0)


def spread_outwards(labels: Array) -> Array:
    """Give every cell without a zone that of the nearest cell with one."""
    return labels[tuple(ndimage.distance_transform_edt(labels == 0, return_distances=False, return_indices=True))]
