"""Eligible land under the default rules, beside ESMAP's; and the estimate of steep land, beside that of fine DEMs.

    python benchmarks/eligibility.py [COUNTRY...]

ESMAP's shares are its Level 1 area in "Global Photovoltaic Power Potential by Country" (World Bank, 2020). They are
there to compare with: no rule or constant is fitted to them.
"""

import os
import sys
import time
from pathlib import Path

import numpy as np
import pandas as pd
from rasterio.windows import Window

from gis.eligibility.eligible_land import Eligibility
from gis.eligibility.rules import RULE_LABELS
from gis.eligibility.settings import LandSettings
from gis.eligibility.steep_land import estimated_share
from gis.grid.grid import Grid
from gis.land.boundary import load_country
from gis.relief.dem import Dem
from gis.relief.elevation import Elevation
from gis.relief.terrain import slope_pct

ESMAP_PCT = {"Burkina Faso": 98, "Benin": 99, "Germany": 73, "Malaysia": 26}


def shares_pct(country: str) -> pd.Series:
    """What each rule removes, and what is left."""
    boundary = load_country(country)
    grid = Grid.covering(boundary, "0.05deg")
    eligibility = Eligibility.of(LandSettings(), boundary, grid, Elevation())
    whole = Window(0, 0, grid.width, grid.height)
    inside = grid.burn([boundary.geometry], [1], whole) > 0
    area_km2 = inside * grid.cell_area_km2(whole)
    removed_km2 = (eligibility.removed(whole, inside) * area_km2).sum(axis=(1, 2))
    return eligibility.table(removed_km2, area_km2.sum()).set_index("rule")["share_pct"]


def steep_pct(path: Path) -> dict[str, float]:
    """The share of a DEM's land that is over the default slope limit."""
    limit, dem = LandSettings().max_slope_pct, Dem.open(path)
    raster = dem.rasters[0]
    grid, whole = (
        Grid(raster.crs, raster.transform, raster.width, raster.height),
        Window(0, 0, raster.width, raster.height),
    )
    slope = slope_pct(Elevation(dem), grid, whole)
    estimated = estimated_share(*grid.lonlat(whole), limit)
    return {"measured": 100 * (slope[np.isfinite(slope)] > limit).mean(), "estimated": 100 * estimated.mean()}


if __name__ == "__main__":
    start = time.process_time()
    table = pd.DataFrame({country: shares_pct(country) for country in sys.argv[1:] or ESMAP_PCT}).T
    table = table[[rule for rule in RULE_LABELS if rule in table]]
    table["ESMAP"] = table.index.map(ESMAP_PCT)
    table["gap"] = table["eligible"] - table["ESMAP"]
    print(table.round(1).to_string(na_rep=""))
    print(f"{time.process_time() - start:.1f} CPU seconds")
    if samples := os.environ.get("SUNZONE_SAMPLES"):
        dems = {name: steep_pct(Path(samples) / "gis" / f"{name}.tif") for name in ("zion_srtm", "mongon_utm")}
        print(pd.DataFrame(dems).T.round().to_string())
