"""Everything QGIS needs: a style beside each GeoTIFF, styles inside the GeoPackage, and the project."""

import shutil
import zipfile
from pathlib import Path
from xml.etree.ElementTree import Element

import pandas as pd
import pyogrio
import pyproj
import rasterio

from outputs.layers import LAYERS
from outputs.legends import BOUNDARIES
from outputs.qgis.elements import document, node
from outputs.qgis.raster_styles import raster_style
from outputs.qgis.tree import Group, MapLayer, layer_groups
from outputs.qgis.vector_styles import default_styles, field_names
from outputs.results.folder import Results
from outputs.text.caveats import atlas_title, credit_lines, radiation_statement
from sunzone_base.languages import Lang
from sunzone_base.messages import verbatim

Bounds = tuple[float, float, float, float]


def write_qgis(results: Results, lang: Lang, folder: Path) -> None:
    """Write rasters/*.qml, atlas.gpkg with its styles, and atlas.qgz under `folder`."""
    (folder / "rasters").mkdir(parents=True, exist_ok=True)
    _write_raster_styles(results, lang, folder / "rasters")

    package = folder / "atlas.gpkg"
    if not folder.samefile(results.folder):
        shutil.copyfile(results.folder / package.name, package)
    present = set(pyogrio.list_layers(package)[:, 0])
    styles = {table: style for table, style in default_styles(results, lang).items() if table in present}
    tables = {table: pyogrio.read_info(package, layer=table, force_feature_count=True) for table in styles}
    for table, info in tables.items():
        styles[table].append(field_names(info["fields"], lang))
    _store_styles(package, styles)

    filled = {table: style for table, style in styles.items() if tables[table]["features"]}
    project = _project(results, lang, layer_groups(results, lang, filled))
    with zipfile.ZipFile(folder / "atlas.qgz", "w") as archive:
        # A ZipInfo carries a fixed date, so the same atlas gives the same bytes.
        archive.writestr(zipfile.ZipInfo("atlas.qgs"), project, zipfile.ZIP_DEFLATED)


def _write_raster_styles(results: Results, lang: Lang, folder: Path) -> None:
    for layer in results.layers:
        for month in (None, 1) if LAYERS[layer].monthly else (None,):
            name = results.raster(layer, monthly=month is not None).with_suffix(".qml").name
            (folder / name).write_text(document(raster_style(results, layer, lang, month)), encoding="utf-8")


def _store_styles(package: Path, styles: dict[str, list[Element]]) -> None:
    """Replace the table in which QGIS looks for each layer's default style."""
    rows = [
        {
            "f_table_catalog": "",
            "f_table_schema": "",
            "f_table_name": table,
            "f_geometry_column": "geom",
            "styleName": table,
            "styleQML": document(style, labelsEnabled=_is_labelled(style)),
            "styleSLD": "",
            "useAsDefault": True,
            "description": "Sunzone",
            "owner": "",
            "ui": "",
            "update_time": None,
        }
        for table, style in styles.items()
    ]
    pyogrio.write_dataframe(pd.DataFrame(rows), package, layer="layer_styles", driver="GPKG")


def _is_labelled(style: list[Element]) -> bool:
    return any(part.tag == "labeling" for part in style)


def _project(results: Results, lang: Lang, groups: list[Group]) -> str:
    with rasterio.open(results.raster("zones")) as raster:
        crs, bounds = _reference_system(pyproj.CRS.from_user_input(raster.crs)), raster.bounds
    title = atlas_title(results, lang)
    view = _with_margin(bounds)
    about = _abstract(results, lang)
    content = [
        node("title", title),
        node("projectCrs", crs),
        node("layer-tree-group", *(group.entry() for group in groups)),
        node("mapcanvas", node("extent", *_corners(view)), node("destinationsrs", crs), name="theMapCanvas"),
        node("projectlayers", *(_map_layer(layer, crs) for group in groups for layer in group.layers())),
        node(
            "properties",
            node("Paths", node("Absolute", "false", type="bool")),
            node("SpatialRefSys", node("ProjectionsEnabled", 1, type="int")),
            # Without an ellipsoid QGIS measures areas in square degrees.
            node("Measure", node("Ellipsoid", "EPSG:7030", type="QString")),
            node("Measurement", node("DistanceUnits", "km", type="QString"), node("AreaUnits", "km2", type="QString")),
        ),
        node("projectMetadata", node("title", title), node("language", lang), node("abstract", about)),
        node("ProjectViewSettings", node("DefaultViewExtent", crs, **view)),
    ]
    return document(content, projectname=title)


def _abstract(results: Results, lang: Lang) -> str:
    """What the atlas rests on, how far to trust it, and its credits. The zones alone have only the last."""
    summary, sentences = results.summary, []
    if summary["command"] == "run":
        sentences = [radiation_statement(results, lang), verbatim(summary["validation"]["statement"]).text(lang)]
    return "\n".join([" ".join([*sentences, BOUNDARIES.text(lang)]), *credit_lines(results, lang)])


def _map_layer(layer: MapLayer, crs: Element) -> Element:
    return node(
        "maplayer",
        node("id", layer.id),
        node("datasource", layer.source),
        node("layername", layer.name),
        node("srs", crs),
        node("provider", layer.provider),
        *layer.style,
        type="vector" if layer.table else "raster",
        labelsEnabled=_is_labelled(layer.style),
    )


def _reference_system(crs: pyproj.CRS) -> Element:
    authority = crs.to_authority(min_confidence=100)
    return node(
        "spatialrefsys",
        node("wkt", crs.to_wkt()),
        node("authid", ":".join(authority) if authority else ""),
        node("description", crs.name),
        node("geographicflag", "true" if crs.is_geographic else "false"),
    )


def _with_margin(bounds: Bounds) -> dict[str, float]:
    west, south, east, north = bounds
    margin = 0.04 * max(east - west, north - south)
    return {"xmin": west - margin, "ymin": south - margin, "xmax": east + margin, "ymax": north + margin}


def _corners(view: dict[str, float]) -> list[Element]:
    return [node(name, value) for name, value in view.items()]
