"""Eligible land under the default rules, beside ESMAP's.

    python benchmarks/eligibility.py [COUNTRY...]

ESMAP's shares are its Level 1 area in "Global Photovoltaic Power Potential by Country" (World Bank, 2020). They are
there to compare with: no rule or constant is fitted to them.
"""

import sys
import time

import pandas as pd
from rasterio.windows import Window

from gis.eligibility.eligible_land import Eligibility
from gis.eligibility.rules import RULE_LABELS
from gis.eligibility.settings import LandSettings
from gis.grid.grid import Grid
from gis.land.boundary import load_country
from gis.relief.elevation import Elevation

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


if __name__ == "__main__":
    start = time.process_time()
    table = pd.DataFrame({country: shares_pct(country) for country in sys.argv[1:] or ESMAP_PCT}).T
    table = table[[rule for rule in RULE_LABELS if rule in table]]
    table["ESMAP"] = table.index.map(ESMAP_PCT)
    table["gap"] = table["eligible"] - table["ESMAP"]
    print(table.round(1).to_string(na_rep=""))
    print(f"{time.process_time() - start:.1f} CPU seconds")
