"""Small atlases for the tests of what people hand on."""

import shutil
from dataclasses import replace
from pathlib import Path

import geopandas as gpd
import numpy as np
import pandas as pd
import pypdfium2
import shapely

import sunzone
from outputs.report.document import compose
from sunzone_base.messages import verbatim
from tests.once import once

FORMAT_1 = Path(__file__).parents[1] / "format_1" / "results"
AWKWARD_TITLE = "</title><img src=x onerror=alert(1)> {{ 7*7 }} {% raw %} {# ${x} ]]> <!-- \x0b & [% 1+1 %]"

# Invented stations on both sides of 180°: name, latitude, longitude, yearly GHI.
_FIJI = [
    ("West", -17.75, 177.45, 5.7),
    ("South", -18.10, 178.45, 4.6),
    ("North", -16.45, 179.35, 5.3),
    ("{{ 7*7 }}", -16.80, -179.95, 4.9),
    ("East", -18.22, -178.80, 5.1),
]


@once
def fiji(folder, crs=None):
    """Across 180°, in French, with one layer, no regions, measured radiation but for one month, and an odd title."""
    rows = [
        (name, latitude, longitude, 20, month, ghi + np.cos(month * np.pi / 6), 29 + ghi / 5, 22, 90 - 3 * ghi, ghi + 1)
        for name, latitude, longitude, ghi in _FIJI
        for month in range(1, 13)
    ]
    columns = "station latitude longitude elevation_m month ghi_kwh_m2_day tmax_c tmin_c rh_pct sunshine_h_day"
    normals = pd.DataFrame(rows, columns=columns.split())
    normals.loc[(normals["station"] == "West") & (normals["month"] == 3), "ghi_kwh_m2_day"] = np.nan
    normals.to_csv(folder / "normals.csv", index=False)
    settings = {"resolution": "2km", "crs": crs, "layers": "ghi", "products": "rasters,qgis,map", "lang": "fr"}
    settings["regions"] = "none"
    out = folder / (crs or "degrees").replace(":", "")
    return sunzone.run(stations=[folder / "normals.csv"], country="FJI", title=AWKWARD_TITLE, out=out, **settings)


def copy_of(results, folder):
    return sunzone.open_results(shutil.copytree(results.folder, folder))


@once
def square(folder):
    """One zone in UTM, satellite radiation, 150 regions, a demand too large, and a name that is a formula."""
    places = [("=1+1", 12.1, -1.9, 5.7), ("B", 12.5, -1.5, 5.8), ("C", 12.9, -1.1, 5.9)]
    rows = [(*place, 300, month, ghi) for *place, ghi in places for month in range(1, 13)]
    columns = ["station", "latitude", "longitude", "elevation_m", "month", "ghi_kwh_m2_day"]
    pd.DataFrame(rows, columns=columns).to_csv(folder / "normals.csv", index=False)
    boxes = [shapely.box(x, y, x + 0.1, y + 1 / 15) for x in np.arange(10) / 10 - 2 for y in np.arange(15) / 15 + 12]
    names = ["=2+2", *(f"Plot {number}" for number in range(1, len(boxes)))]
    gpd.GeoDataFrame({"name": names}, geometry=boxes, crs=4326).to_crs(3857).to_file(folder / "plots.shp")
    for name, east in (("Square", -1), ("park", -1.5)):
        gpd.GeoDataFrame(geometry=[shapely.box(-2, 12, east, 13)], crs=4326).to_file(folder / f"{name}.gpkg")
    return sunzone.run(
        stations=[{"path": folder / "normals.csv", "radiation": "satellite"}],
        boundary=folder / "Square.gpkg",
        regions=folder / "plots.shp",
        resolution="10km",
        crs="EPSG:32630",
        layers="ghi,pvout",
        zoning={"zones": 1},
        planning={
            "exclusions": [folder / "park.gpkg"],
            "demand_twh_year": 500,
            "currency": "EUR",
            "capex_per_kw": 1200,
        },
        out=folder / "results",
    )


def composed(results, lang, **summary):
    """The report's content round the figures that the run drew, without drawing them again."""
    captions = {path.stem: verbatim(path.stem) for path in sorted(results.folder.glob("figures/*.png"))}
    return compose(replace(results, summary=results.summary | summary), lang, captions)


def squeezed(text):
    return "".join(text.split())


def pdf_pages(folder):
    """The text of each page of the report, with every run of spaces as one plain space."""
    with pypdfium2.PdfDocument(folder / "report.pdf") as pdf:
        texts = [page.get_textpage().get_text_range() for page in pdf]
    return [" ".join(text.replace("\ufffe", "-").split()) for text in texts]  # PDFium's mark for a hyphen at a break
