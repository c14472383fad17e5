"""Opens results folders in real QGIS and writes down what QGIS made of each. Run by the system's Python.

usage: qgis_probe.py RESULTS OUT [RESULTS OUT]...
"""

import json
import sys
from pathlib import Path

from qgis import core, gui
from qgis.PyQt.QtCore import QSize


def render(layers, crs, extent, path, size=(1100, 800)):
    settings = core.QgsMapSettings()
    settings.setLayers(layers)
    settings.setDestinationCrs(crs)
    settings.setOutputSize(QSize(*size))
    settings.setExtent(extent)
    context = core.QgsExpressionContext()
    context.appendScope(core.QgsExpressionContextUtils.mapSettingsScope(settings))
    settings.setExpressionContext(context)
    job = core.QgsMapRendererSequentialJob(settings)
    job.start()
    job.waitForFinished()
    job.renderedImage().save(str(path))
    seen = settings.visibleExtent()
    labels = job.takeLabelingResults()
    return {
        "extent": [seen.xMinimum(), seen.yMinimum(), seen.xMaximum(), seen.yMaximum()],
        "labels": [label.labelText for label in labels.labelsWithinRect(seen)] if labels else [],
        "errors": [error.message for error in job.errors()],
    }


def describe(layer):
    facts = {"name": layer.name(), "valid": layer.isValid(), "source": layer.source(), "crs": layer.crs().authid()}
    renderer = layer.renderer()
    facts["renderer"] = renderer.type()
    if isinstance(layer, core.QgsVectorLayer):
        facts["legend"] = [item.label() for item in renderer.legendSymbolItems()]
        facts["aliases"] = layer.attributeAliases()
        facts["labelled"] = layer.labelsEnabled()
        facts["html"] = layer.labelsEnabled() and layer.labeling().settings().format().allowHtmlFormatting()
    else:
        facts["band"] = renderer.usesBands()[0]
        facts["legend"] = [label for label, _ in renderer.legendSymbologyItems()]
    return facts


def tree(group):
    return {
        child.name(): tree(child) if core.QgsLayerTree.isGroup(child) else child.isVisible()
        for child in group.children()
    }


def probe(folder, out, every_raster):
    project = core.QgsProject.instance()
    canvas = gui.QgsMapCanvas()
    canvas.setObjectName("theMapCanvas")  # the name by which the desktop's canvas finds its view in a project
    canvas.freeze()
    opened = project.read(str(folder / "atlas.qgz"))
    root, view = project.layerTreeRoot(), project.viewSettings().defaultViewExtent()
    facts = {
        "opened": opened,
        "title": project.title(),
        "abstract": project.metadata().abstract(),
        "crs": project.crs().authid(),
        "ellipsoid": project.ellipsoid(),
        "canvas_shows_all": canvas.extent().buffered(view.width() / 1000).contains(view),
        "exclusive": [group.name() for group in root.findGroups() if group.isMutuallyExclusive()],
        "tree": tree(root),
        "layers": {key: describe(layer) for key, layer in project.mapLayers().items()},
        "project": render(root.checkedLayers(), project.crs(), view, out / "project.png"),
        "alone": {},
    }
    rasters = sorted(folder.glob("rasters/*.tif" if every_raster else "rasters/ghi.tif"))
    alone = [core.QgsRasterLayer(str(path), path.stem) for path in rasters]
    for table in {layer.source().partition("|layername=")[2] for layer in project.mapLayers().values()} - {""}:
        alone.append(core.QgsVectorLayer(f"{folder / 'atlas.gpkg'}|layername={table}", f"gpkg_{table}"))
    for layer in alone:
        picture = render([layer], layer.crs(), view, out / f"{layer.name()}.png", (700, 500))
        facts["alone"][layer.name()] = describe(layer) | picture
    return facts


if __name__ == "__main__":
    paths = [Path(argument) for argument in sys.argv[1:]]
    application = core.QgsApplication([], True, str(paths[1] / "profile"))
    application.initQgis()
    for results, target in zip(paths[::2], paths[1::2], strict=True):
        facts = probe(results, target, every_raster=results == paths[0])
        (target / "facts.json").write_text(json.dumps(facts), encoding="utf-8")
    core.QgsProject.instance().clear()
    application.exitQgis()
