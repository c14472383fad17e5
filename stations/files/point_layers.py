"""Point layers (GeoPackage, shapefile, GeoJSON) as text cells, with each point's latitude and longitude."""

import warnings
from pathlib import Path
from typing import Any

import pandas as pd

from stations.files.limits import NothingToRead, check_cells
from stations.files.workbook import cell_text
from stations.frames import POINT_HEADINGS
from sunzone_base.messages import InputError


def read_layers(dataset: str | bytes, path: Path, crs: str | None) -> dict[str, list[list[str]]]:
    """The rows of each layer of points, and of each table without geometry. `crs` serves where a layer has none."""
    import pyogrio
    from pyogrio.errors import DataLayerError, DataSourceError

    sheets = {}
    try:
        with warnings.catch_warnings(action="ignore", category=RuntimeWarning):
            for name, geometry_type in pyogrio.list_layers(dataset):
                if "Polygon" in str(geometry_type) or "Line" in str(geometry_type) or name == "layer_styles":
                    continue
                about = pyogrio.read_info(dataset, layer=name, force_feature_count=True)
                check_cells(path, about["features"] * (len(about["fields"]) + 2))
                sheets[name] = _rows(pyogrio.read_dataframe(dataset, layer=name), path, crs)
    except (DataSourceError, DataLayerError) as error:
        raise NothingToRead(
            path, "the layer cannot be opened ({error}). Export it again as a GeoPackage.", error=error
        ) from error
    if not any(sheets.values()):
        raise NothingToRead(path, "it holds no points. Stations must be a layer of points.")
    return sheets


def _rows(layer: Any, path: Path, crs: str | None) -> list[list[str]]:
    table = pd.DataFrame(layer.drop(columns="geometry", errors="ignore"))
    if "geometry" in layer:
        if not layer.geom_type.dropna().isin(["Point", "MultiPoint"]).all():
            return []
        points = _in_degrees(layer.geometry, path, crs).representative_point()
        table[POINT_HEADINGS[0]], table[POINT_HEADINGS[1]] = points.y, points.x
    cells = table.astype(object).where(table.notna(), "").to_numpy()
    return [[cell_text(cell) for cell in row] for row in [table.columns, *cells]]


def _in_degrees(points: Any, path: Path, crs: str | None) -> Any:
    from stations.parsing.coordinates import parse_crs

    if points.crs is not None and (points.crs.is_geographic or points.crs.is_projected):
        return points.to_crs("EPSG:4326")
    if crs is None:
        raise InputError(
            '{path}: the layer has no coordinate system. Restore its .prj file, or set crs = "EPSG:4326" (or the '
            "right code) for it in the study file.",
            path=path,
        )
    return points.set_crs(parse_crs(crs, str(path)), allow_override=True).to_crs("EPSG:4326")
