"""Uses the installed plugin in real QGIS, and writes down what happened. Run by the system's Python.

usage: plugin_probe.py FOLDER STATIONS

FOLDER holds QGIS's `profile` with the plugin in it, a finished `atlas`, and `stand_in`, which plays Sunzone.
"""

import json
import sys
from pathlib import Path

from qgis import core

FOLDER = Path(sys.argv[1])
SETTING = "Processing/Configuration/SUNZONE_PYTHON"


class Log(core.QgsProcessingFeedback):
    def __init__(self, cancel_at=None):
        super().__init__()
        self.lines, self.cancel_at = [], cancel_at
        self.progressChanged.connect(lambda percent: self.lines.append(["percent", percent]))

    def setProgressText(self, text):
        self.lines.append(["step", text])
        if text == self.cancel_at:
            self.cancel()

    def pushWarning(self, text):
        self.lines.append(["warning", text])

    def pushInfo(self, text):
        self.lines.append(["info", text])

    def pushConsoleInfo(self, text):
        self.lines.append(["console", text])


def attempt(name, algorithm, log=None, load=False, **parameters):
    log = log or Log()
    run = processing.runAndLoadResults if load else processing.run
    try:
        outcome = {"results": run(algorithm, {"OUTPUT": str(FOLDER / name), **parameters}, feedback=log)}
    except core.QgsProcessingException as error:
        outcome = {"error": str(error)}
    return outcome | {"log": log.lines}


def memory_layer(address, name, rows):
    layer = core.QgsVectorLayer(address, name, "memory")
    for shape, *values in rows:
        feature = core.QgsFeature(layer.fields())
        feature.setGeometry(core.QgsGeometry.fromWkt(shape))
        feature.setAttributes(values)
        layer.dataProvider().addFeature(feature)
    return core.QgsProject.instance().addMapLayer(layer)


def open_layers():
    rows = [(f"Point({x} 1400000)", "a", name) for x, name in ((6e5, "Pô"), (7e5, "Dori"), (8e5, "left out"))]
    stations = memory_layer("Point?crs=EPSG:32630&field=fid:string&field=station:string", "Relevés: 1/2", rows)
    stations.setSubsetString("station <> 'left out'")
    bow_tie, square = "Polygon((0 0,1 1,1 0,0 1,0 0))", "Polygon((2 0,3 0,3 1,2 1,2 0))"
    regions = memory_layer("Polygon?crs=EPSG:4326&field=name:string", "regions", [(bow_tie, "tie"), (square, "other")])
    regions.selectByExpression("name = 'tie'")
    dem, background = (core.QgsRasterLayer(str(FOLDER / "atlas/rasters/ghi.tif"), name) for name in ("dem", "ghi"))
    dem.setCrs(core.QgsCoordinateReferenceSystem("EPSG:4269"))
    core.QgsProject.instance().addMapLayers([dem, background])
    return {
        "STATIONS_LAYER": stations,
        "REGIONS": core.QgsProcessingFeatureSourceDefinition(regions.id(), selectedFeaturesOnly=True),
        "DEM": dem.id(),
        "BACKGROUND": [background.id(), "power"],
    }


def model():
    """A buffer round the stations as the boundary of an atlas, whose GHI goes on to a third step."""
    source = core.QgsProcessingModelChildParameterSource
    steps = {
        "native:buffer": {"INPUT": source.fromModelParameter("points"), "DISTANCE": source.fromStaticValue(1000)},
        "sunzone:atlas": {
            "STATIONS_LAYER": source.fromModelParameter("points"),
            "BOUNDARY": source.fromChildOutput("native:buffer", "OUTPUT"),
            "COUNTRY": source.fromStaticValue(""),
            "RESOLUTION": source.fromExpression("(5 * 2) || 'km'"),
            "LOAD": source.fromStaticValue(False),
            "OUTPUT": source.fromStaticValue(str(FOLDER / "model")),
        },
        "native:rasterlayerstatistics": {"INPUT": source.fromChildOutput("sunzone:atlas", "GHI")},
    }
    made = core.QgsProcessingModelAlgorithm()
    made.addModelParameter(
        core.QgsProcessingParameterFeatureSource("points"), core.QgsProcessingModelParameter("points")
    )
    for algorithm, inputs in steps.items():
        child = core.QgsProcessingModelChildAlgorithm(algorithm)
        child.setChildId(algorithm)
        for name, value in inputs.items():
            child.addParameterSources(name, [value])
        made.addChildAlgorithm(child)
    return made


def panel(node):
    if core.QgsLayerTree.isGroup(node):
        return {child.name(): panel(child) for child in node.children()}
    layer = node.layer()
    return {"shown": node.isVisible(), "valid": layer.isValid(), "style": layer.renderer() and layer.renderer().type()}


def loaded(name, algorithm, **parameters):
    core.QgsProject.instance().clear()
    outcome = attempt(name, algorithm, load=True, **parameters)
    return outcome | {"panel": panel(core.QgsProject.instance().layerTreeRoot())}


def probe():
    settings, table = core.QgsSettings(), str(FOLDER / "atlas/tables/normals.csv")
    usual = {"STATIONS": [table], "COUNTRY": "Burkina Faso"}
    quick = {"RESOLUTION": "50km", "WEB_MAP": False, "PDF": False}
    real = attempt("real", "sunzone:atlas", STATIONS=sys.argv[2], COUNTRY="BFA", LANGUAGE="fr", **quick)
    settings.setValue(SETTING, str(FOLDER / "stand_in"))
    layers = open_layers()
    facts = {
        "real": real,
        "files": attempt(
            "files",
            "sunzone:atlas",
            STATIONS=[table, str(FOLDER / "a b; $(c).csv")],
            STATIONS_FOLDER=str(FOLDER / "atlas"),
            COUNTRY="--help",
            DEM=str(FOLDER / "atlas/rasters"),
            N_ZONES=3,
            CRS="EPSG:32630",
            PDF=False,
            WORD=True,
        ),
        "layers": attempt("layers", "sunzone:atlas", COUNTRY="BFA", **layers),
        "model": attempt("model", model(), points=layers["STATIONS_LAYER"].id()),
        "refused": attempt("refused", "sunzone:atlas", **usual),
        "crash": attempt("crash", "sunzone:atlas", **usual),
        "slow": attempt("slow", "sunzone:atlas", Log(cancel_at="Reading"), **usual),
        "no_stations": attempt("none", "sunzone:atlas", COUNTRY="BFA"),
        "cells": attempt("cells", "sunzone:atlas", COUNTRY="MRT", BACKGROUND_SOURCE=2),
        "no_place": attempt("none", "sunzone:atlas", STATIONS=table),
        "layers_before_loading": len(core.QgsProject.instance().mapLayers()),
        "loaded": loaded("loaded", "sunzone:atlas", **usual),
        "zones": loaded("zones", "sunzone:zones", STATIONS=table),
        "check": loaded("check", "sunzone:check", **usual),
    }
    core.QgsApplication.setTranslation("fr_BF")
    facts["french"] = attempt("french", "sunzone:atlas", **usual)
    for name, program in {"missing": FOLDER / "gone", "other_python": sys.executable}.items():
        settings.setValue(SETTING, str(program))
        facts[name] = attempt(name, "sunzone:atlas", **usual)
    facts["modules"] = sorted({name.split(".")[0] for name in sys.modules})
    return facts


if __name__ == "__main__":
    application = core.QgsApplication([], False, str(FOLDER / "profile"))
    application.initQgis()
    sys.path += [f"{application.pkgDataPath()}/python/plugins", str(FOLDER / "profile/python/plugins")]
    import processing
    import sunzone_qgis
    from qgis.analysis import QgsNativeAlgorithms

    native, plugin = QgsNativeAlgorithms(), sunzone_qgis.classFactory(None)
    application.processingRegistry().addProvider(native)
    plugin.initGui()
    seen = probe()
    plugin.unload()
    seen["unloaded"] = application.processingRegistry().providerById("sunzone") is None
    (FOLDER / "facts.json").write_text(json.dumps(seen, default=str), encoding="utf-8")
    core.QgsProject.instance().clear()
    application.exitQgis()
