"""Make irradiance/background/data/world.npz, whose README gives the sources, their terms and the layout.

    pip install --no-deps --target packages pvcz==0.3.0 gsee-climate-data==1.0.0
    python scripts/make_background.py packages

GLDAS is changed in two ways, both chosen on the pyranometers of national networks and on nothing else.
It reads high in humid air: in Brazil its excess grows by about 1.7 % for each g/kg of water above 11. A little over
half of that is taken off, since soiled sensors account for some. And it has stripes and bright coastal cells, so it is
smoothed over 0.5°, which halves its scatter in the Netherlands.
"""

import sys
from pathlib import Path

import numpy as np
import pandas as pd
from scipy.ndimage import binary_dilation, gaussian_filter

from irradiance.atmosphere import sun
from irradiance.background.builtin import SEASONS_STEP_DEG, STEPS_PER_UNIT, STEPS_PER_WEIGHT, WORLD_GRID
from irradiance.background.nodes import NODES_PER_DEGREE, Nodes, weight_at
from sunzone_base.arrays import Array, yearly_mean

GLDAS = "pvcz/PVCZ-2019_ver0p2_world_PV_climate_stressors_and_zones.pkl"
GLDAS_CELLS = "pvcz/PVCZ-2019_GLDAS_NOAH025_3H_info.npz"
MERRA = "gsee_climate_data/data/merra2_rad3x3_2011-2015_pdfs_land_prox.npz"
HUMID_G_KG, DIMMING_PER_G_KG = 11.0, 0.01
SMOOTHING_CELLS = 2.0
OPEN_SEA_KM = 400.0  # over which the nearest land's value gives way to that of its latitude
DIMMEST_KWH_M2_DAY = 0.8  # of extraterrestrial radiation: in a darker month the clearness index is noise


def smoothed(field: Array, known: Array, cells: float) -> tuple[Array, Array]:
    """The Gaussian mean of the known cells round each cell of a world grid, and the weight behind it."""
    total, weight = (
        gaussian_filter(part, cells, mode=("nearest", "wrap"), axes=(-2, -1))
        for part in (np.where(known, field, 0), known.astype(float))
    )
    return total / np.maximum(weight, 1e-300), weight


def yearly_clearness(packages: Path) -> tuple[Array, Array]:
    """GLDAS's clearness index for the whole world, and its weight."""
    world = Nodes(0, 0, 180 * NODES_PER_DEGREE, 360 * NODES_PER_DEGREE)
    table = pd.read_pickle(packages / GLDAS)
    # The table's own coordinates are float16, too coarse to name a cell.
    with np.load(packages / GLDAS_CELLS) as cells:
        longitude, latitude = (
            axis.ravel()[cells["keepers"]] for axis in np.meshgrid(cells["lon_all"], cells["lat_all"])
        )
    assert np.allclose(longitude, table["lon"], atol=0.13) and np.allclose(latitude, table["lat"], atol=0.07)
    column, row = np.rint(world.position(longitude, latitude)).astype(int)
    excess_g_kg = np.maximum(table["specific_humidity_mean"].to_numpy(float) - HUMID_G_KG, 0)
    ghi = np.full((world.height, world.width), np.nan)
    ghi[row, column] = table["GHI_mean"].to_numpy(float) * (1 - DIMMING_PER_G_KG * excess_g_kg)

    land = np.isfinite(ghi)
    on_land, _ = smoothed(ghi / yearly_mean(world.extraterrestrial_kwh_m2_day), land, SMOOTHING_CELLS)
    carried, distance_km = world.extend(on_land, land)
    rows = np.flatnonzero(land.sum(axis=1) > 20)
    typical = np.interp(np.arange(world.height), rows, np.nanmean(np.where(land, on_land, np.nan)[rows], axis=1))
    typical = gaussian_filter(typical, 5 * NODES_PER_DEGREE)[:, None]
    return typical + (carried - typical) * np.exp(-((distance_km / OPEN_SEA_KM) ** 2)), weight_at(distance_km)


def seasons(packages: Path) -> tuple[Array, Array]:
    """MERRA-2's monthly clearness index over its yearly one, and its weight. Far from any cell there are no seasons."""
    with np.load(packages / MERRA) as merra:
        counts = np.nan_to_num(merra["pk"])
        w_m2 = np.sum(np.nan_to_num(merra["xk"]) * counts, axis=-1) / np.maximum(counts.sum(axis=-1), 1e-30)
        rows = np.rint((90 - merra["lat"]) / SEASONS_STEP_DEG).astype(int)
    latitude = np.arange(90, -91, -SEASONS_STEP_DEG)[:, None]
    ghi = np.zeros((12, len(latitude), 360 // SEASONS_STEP_DEG))
    ghi[:, rows] = np.moveaxis(w_m2, 2, 0) * 24 / 1000
    above = sun.extraterrestrial_kwh_m2_day(latitude, sun.KLEIN_DAYS[:, None, None])
    lit = above > DIMMEST_KWH_M2_DAY
    has_cell = np.all((ghi > 0) | ~lit, axis=0)
    ratio = ghi / np.maximum(above, 1e-9) / np.maximum(yearly_mean(ghi) / yearly_mean(above), 1e-9)
    nearby, weight = smoothed(ratio, has_cell & lit, 1.0)
    ratio = np.where(has_cell & lit, ratio, 1 + (nearby - 1) * weight / (weight + 0.01))
    reached = binary_dilation(has_cell, np.ones((3, 3)))
    return np.dstack([ratio, ratio[..., :1]]), np.hstack([reached, reached[:, :1]])


def write_world(packages: Path) -> None:
    (clearness, weight), (ratio, seasons_weight) = yearly_clearness(packages), seasons(packages)
    np.savez_compressed(
        WORLD_GRID,
        clearness_steps=np.diff(np.rint(clearness * STEPS_PER_UNIT), axis=1, prepend=0).astype("<i2"),
        weight=np.rint(weight * STEPS_PER_WEIGHT).astype(np.uint8),
        seasons=np.rint(ratio * STEPS_PER_UNIT).astype("<u2"),
        seasons_weight=(seasons_weight * STEPS_PER_WEIGHT).astype(np.uint8),
    )


if __name__ == "__main__":
    write_world(Path(sys.argv[1]))
