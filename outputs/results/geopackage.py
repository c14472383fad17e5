"""The atlas's vector layers, in one GeoPackage."""

from collections.abc import Mapping
from pathlib import Path

import geopandas as gpd
import pyogrio

# Newer versions make the GDAL inside long-term QGIS releases warn on opening.
_VERSION = "1.2"


def write_geopackage(path: Path, layers: Mapping[str, gpd.GeoDataFrame]) -> None:
    """Write a new GeoPackage. `stations` holds points; every other layer holds polygons, or nothing."""
    path.parent.mkdir(parents=True, exist_ok=True)
    path.unlink(missing_ok=True)
    for name, features in layers.items():
        points = name == "stations"
        pyogrio.write_dataframe(
            features,
            path,
            layer=name,
            driver="GPKG",
            geometry_type="Point" if points else "MultiPolygon",
            promote_to_multi=not points,
            dataset_options={"VERSION": _VERSION},
        )
