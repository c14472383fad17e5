"""The atlas's vector layers, in one GeoPackage."""

from collections.abc import Mapping
from pathlib import Path

import geopandas as gpd
import pyogrio

# Newer versions make the GDAL inside long-term QGIS releases warn on opening.
_VERSION = "1.2"
_POINTS = ("stations", "next_stations", "towns", "substations")


def write_geopackage(path: Path, layers: Mapping[str, gpd.GeoDataFrame]) -> None:
    """Write a new GeoPackage. A layer's name decides its kind of geometry, so that an empty one has a kind too."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.unlink(missing_ok=True)
    for name, features in layers.items():
        kind = "Point" if name in _POINTS else "MultiLineString" if name == "power_lines" else "MultiPolygon"
        pyogrio.write_dataframe(
            features,
            path,
            layer=name,
            driver="GPKG",
            geometry_type=kind,
            promote_to_multi=kind != "Point",
            dataset_options={"VERSION": _VERSION},
        )
