"""What people hand on, made from a results folder alone: QGIS project, web map, report and workbook."""

from collections.abc import Collection
from pathlib import Path

from outputs.layers import LAYERS
from outputs.results.folder import Results, open_results
from outputs.results.workspace import Workspace
from sunzone.study_file import load_study
from sunzone_base.languages import Lang, speaking
from sunzone_base.messages import InputError, phrase
from sunzone_base.progress import Progress, silently

_TABLES_OF_EVERY_ATLAS = ("country", "zones", "stations", "normals", "ranking", "validation", "held_out")


def write_products(results: Results, products: Collection[str], lang: Lang, folder: Path, progress: Progress) -> None:
    """Each writer is imported only when asked for: matplotlib and folium are slow to load."""
    if "qgis" in products:
        from outputs.qgis.project import write_qgis

        progress(str(phrase("Styling for QGIS")), 0, 1)
        write_qgis(results, lang, folder)
    if "map" in products:
        from outputs.webmap.page import write_web_map

        progress(str(phrase("Making the web map")), 0, 1)
        write_web_map(results, lang, folder)
    if {"report", "docx"} & set(products):
        from outputs.report.document import write_report
        from outputs.workbook import write_workbook

        progress(str(phrase("Writing the report")), 0, 1)
        write_report(results, lang, folder, products)
        write_workbook(results, lang, folder)


def render(
    folder: Path | str,
    *,
    lang: Lang | None = None,
    products: Collection[str] | str = ("qgis", "map", "report"),
    progress: Progress = silently,
) -> Results:
    """Make the QGIS project, the web map and the report again from a finished atlas, without recomputing.

    >>> atlas = sunzone.run(sunzone.EXAMPLE, resolution="25km", layers="ghi", products="rasters")
    >>> (sunzone.render(atlas.folder, lang="fr", products="qgis").folder / "atlas.qgz").exists()
    True
    """
    with speaking(lang):
        lang = lang or open_results(folder).summary["settings"]["lang"]
    with speaking(lang):
        asked = load_study(lang=lang, products=products)
        _require_whole_atlas(open_results(folder))
        with Workspace(Path(folder), "render") as workspace:
            results = open_results(folder)
            write_products(results, asked.products, asked.lang, workspace.staging, progress)
            workspace.publish(replace=False)
    return results


def _require_whole_atlas(results: Results) -> None:
    if results.summary["command"] != "run":
        raise InputError(
            "{folder} holds one step of a study, not an atlas. Make one with `sunzone run`.", folder=results.folder
        )
    tables = [*_TABLES_OF_EVERY_ATLAS, *(["regions"] if results.summary["settings"]["regions"] else [])]
    needed = [results.folder / "atlas.gpkg", *(results.folder / "tables" / f"{name}.csv" for name in tables)]
    needed += [results.raster(name, monthly=each) for name in results.layers for each in (False, LAYERS[name].monthly)]
    if missing := [path for path in needed if not path.is_file()]:
        raise InputError("{missing} is missing. Put it back, or run the study again.", missing=missing[0])
