"""Results as layers of the open project: named, styled and grouped as in the atlas's own project."""

from __future__ import annotations

import zipfile
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any
from xml.etree import ElementTree

from qgis.core import (
    QgsCategorizedSymbolRenderer,
    QgsLayerTreeGroup,
    QgsMapLayer,
    QgsMarkerSymbol,
    QgsPalLayerSettings,
    QgsProcessingContext,
    QgsProcessingLayerPostProcessorInterface,
    QgsProject,
    QgsRasterLayer,
    QgsRendererCategory,
    QgsVectorLayer,
    QgsVectorLayerSimpleLabeling,
)
from qgis.PyQt.QtXml import QDomDocument

from .packed import PACKED, say

# QGIS calls these after the algorithm has gone, and Python must not have collected them by then.
_WAITING: set[_Arrival] = set()


@dataclass
class Group:
    """Part of the Layers panel. Members are groups or the ids of layers, each with whether it is ticked."""

    name: str
    members: list[tuple[Group | str, bool]] = field(default_factory=list)
    exclusive: bool = False

    def layer_ids(self) -> list[str]:
        nested = (member.layer_ids() if isinstance(member, Group) else [member] for member, _ in self.members)
        return [layer_id for ids in nested for layer_id in ids]


def load_project(folder: Path, context: QgsProcessingContext) -> None:
    """The layers of folder/atlas.qgz, less the months: they are many, and slow to open."""
    with zipfile.ZipFile(folder / "atlas.qgz") as archive:
        project = ElementTree.fromstring(archive.read("atlas.qgs"))
    styles = {layer.findtext("id", ""): layer for layer in project.iter("maplayer")}

    def group(entry: ElementTree.Element, name: str) -> Group:
        made = Group(name, exclusive=entry.get("mutually-exclusive") == "1")
        for child in entry:
            ticked = child.get("checked") == "Qt::Checked"
            if child.tag == "layer-tree-group" and (inner := group(child, child.get("name", ""))).members:
                made.members.append((inner, ticked))
            elif child.tag == "layer-tree-layer" and not child.get("source", "").endswith("_monthly.tif"):
                layer = _styled(styles[child.get("id", "")], folder, project.get("version", ""))
                made.members.append((_kept(layer, context), ticked))
        return made

    _load(group(project.findall("layer-tree-group")[0], project.findtext("title", "")), context)


def load_tables(title: str, layers: list[QgsVectorLayer], context: QgsProcessingContext) -> None:
    _load(Group(title, [(_kept(layer, context), True) for layer in layers if layer.isValid()]), context)


def table_layer(path: Path, name: str) -> QgsVectorLayer:
    return QgsVectorLayer(f"{path.as_uri()}?type=csv&geomType=none&encoding=UTF-8", name, "delimitedtext")


def station_layer(path: Path, name: str) -> QgsVectorLayer:
    """A table of stations as named points, in the colours of their zones if it has any."""
    address = f"{path.as_uri()}?type=csv&xField=longitude&yField=latitude&crs=EPSG:4326&encoding=UTF-8"
    layer = QgsVectorLayer(address, name, "delimitedtext")
    if not layer.isValid():
        return layer
    names = QgsPalLayerSettings()
    names.fieldName, names.dist = "station", 1.6
    if "month" in layer.fields().names():
        # Twelve rows lie on each station's point, and one name is enough.
        names.fieldName, names.isExpression = 'if("month" = minimum("month", "station"), "station", NULL)', True
    layer.setLabeling(QgsVectorLayerSimpleLabeling(names))
    layer.setLabelsEnabled(True)
    if "zone" in layer.fields().names():
        colours, zones = PACKED["zone_colours"], sorted(layer.uniqueValues(layer.fields().indexOf("zone")))
        classes = [QgsRendererCategory(n, _dot(colours[(n - 1) % len(colours)]), say("zone", zone=n)) for n in zones]
        layer.setRenderer(QgsCategorizedSymbolRenderer("zone", classes))
    else:
        layer.renderer().setSymbol(_dot("#ffffff"))
    return layer


def _dot(colour: str) -> QgsMarkerSymbol:
    return QgsMarkerSymbol.createSimple({"color": colour, "size": "2.6", "outline_width": "0.3"})


def _styled(described: ElementTree.Element, folder: Path, version: str) -> QgsMapLayer:
    kind = QgsVectorLayer if described.get("type") == "vector" else QgsRasterLayer
    source = f"{folder.as_posix()}/{described.findtext('datasource', '').removeprefix('./')}"
    layer = kind(source, described.findtext("layername"), described.findtext("provider"))
    style = ElementTree.Element("qgis", described.attrib, version=version)
    style.extend(described)
    document = QDomDocument()
    document.setContent(ElementTree.tostring(style, encoding="unicode"))
    layer.importNamedStyle(document)
    return layer


def _kept(layer: QgsMapLayer, context: QgsProcessingContext) -> str:
    context.temporaryLayerStore().addMapLayer(layer)
    return layer.id()


def _load(tree: Group, context: QgsProcessingContext) -> None:
    """Processing decides whether and when the layers are added: a script's `processing.run` adds none."""
    awaited = set(tree.layer_ids())
    for layer_id in tree.layer_ids():
        details = QgsProcessingContext.LayerDetails(context.getMapLayer(layer_id).name(), context.project())
        details.forceName = True
        context.addLayerToLoadOnCompletion(layer_id, details)
        context.layerToLoadOnCompletionDetails(layer_id).setPostProcessor(_Arrival(tree, awaited))


class _Arrival(QgsProcessingLayerPostProcessorInterface):
    """Processing adds layers in no set order, so the last to arrive puts them all in place."""

    def __init__(self, tree: Group, awaited: set[str]) -> None:
        super().__init__()
        self.tree, self.awaited = tree, awaited
        _WAITING.add(self)

    def postProcessLayer(self, layer: QgsMapLayer, context: QgsProcessingContext, feedback: Any) -> None:
        self.awaited.discard(layer.id())
        if not self.awaited:
            root = context.project().layerTreeRoot()
            loose = [root.findLayer(layer_id) for layer_id in self.tree.layer_ids()]
            group = root.insertGroup(0, self.tree.name)
            _fill(group, self.tree, context.project())
            for node in filter(None, loose):
                node.parent().removeChildNode(node)
            for expanded in (False, True):  # the panel of QGIS 3.22 follows only a change
                group.setExpanded(expanded)
            _WAITING.difference_update([each for each in _WAITING if each.tree is self.tree and each is not self])


def _fill(node: QgsLayerTreeGroup, group: Group, project: QgsProject) -> None:
    for member, ticked in group.members:
        if isinstance(member, Group):
            child = node.addGroup(member.name)
            _fill(child, member, project)
        else:
            child = node.addLayer(project.mapLayer(member))
        child.setItemVisibilityChecked(ticked)
        child.setExpanded(ticked)
    node.setIsMutuallyExclusive(group.exclusive)
