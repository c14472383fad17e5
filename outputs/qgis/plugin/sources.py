"""The values of parameters as paths for the `sunzone` command. A layer that is open in QGIS is saved as QGIS has it."""

from __future__ import annotations

import re
import tempfile
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsFeatureRequest,
    QgsMapLayer,
    QgsProcessingContext,
    QgsProcessingException,
    QgsProcessingFeatureSource,
    QgsProcessingFeedback,
    QgsProcessingUtils,
    QgsProperty,
    QgsProviderRegistry,
    QgsRasterLayer,
    QgsVectorFileWriter,
)

from .packed import say

_BACKGROUND_WORDS = ("builtin", "none", "power")


def values_of(parameters: Mapping[str, Any], name: str, context: QgsProcessingContext) -> list[Any]:
    """What was given for a parameter: nothing, one value or several. A model may give an expression."""

    def flat(value: Any) -> list[Any]:
        if isinstance(value, QgsProperty):
            value = value.value(context.expressionContext())[0]
        if isinstance(value, (list, tuple)):
            return [each for part in value for each in flat(part)]
        return [value] if isinstance(value, QgsMapLayer) or value else []

    return flat(parameters.get(name))


def is_on_disk(value: Any) -> bool:
    try:
        return isinstance(value, (str, Path)) and Path(value).exists()
    except OSError:  # a layer's address can be too long for a file's name
        return False


@dataclass(frozen=True)
class Sources:
    """`scratch` holds the saved layers until the run ends."""

    parameters: Mapping[str, Any]
    context: QgsProcessingContext
    feedback: QgsProcessingFeedback
    scratch: Path

    def paths(self, *names: str) -> list[str]:
        return [self._path(value) for name in names for value in values_of(self.parameters, name, self.context)]

    def backgrounds(self, name: str) -> list[str]:
        values = values_of(self.parameters, name, self.context)
        return [value if value in _BACKGROUND_WORDS else self._path(value) for value in values]

    def _path(self, value: Any) -> str:
        """Files go to Sunzone untouched: it reads many that QGIS cannot, and explains those that are missing."""
        if is_on_disk(value):
            return str(Path(value).absolute())
        layer = self._layer(value)
        if layer is None:
            return str(Path(value).absolute()) if isinstance(value, (str, Path)) else str(value)
        return self._raster(layer) if isinstance(layer, QgsRasterLayer) else self._features(value, layer.name())

    def _layer(self, value: Any) -> QgsMapLayer | None:
        # A choice of selected features, or the output of an earlier step of a model, wraps the layer's name.
        inner = getattr(value, "sink", None) or value
        if hasattr(value, "selectedFeaturesOnly"):
            inner = value.source
        if isinstance(inner, QgsProperty):
            inner = inner.value(self.context.expressionContext())[0]
        if isinstance(inner, QgsMapLayer):
            return inner
        return QgsProcessingUtils.mapLayerFromString(str(inner), self.context)

    def _new_file(self, name: str, suffix: str) -> Path:
        """Named for its layer, since Sunzone's messages and the report's sources show the name."""
        stem = re.sub(r"[^\w -]+", "_", name)[:60].strip() or "layer"
        return Path(tempfile.mkdtemp(dir=self.scratch)) / f"{stem}{suffix}"

    def _features(self, value: Any, name: str) -> str:
        """With the layer's filter, selection, joins, unsaved edits and assigned CRS."""
        source = QgsProcessingUtils.variantToSource(value, self.context)
        if source is None:
            raise QgsProcessingException(say("not_a_file", layer=name))
        path = self._new_file(name, ".gpkg")
        options = QgsVectorFileWriter.SaveVectorOptions()
        options.driverName = "GPKG"
        options.layerOptions = ["FID=sunzone_row", "SPATIAL_INDEX=NO"]  # a column of the user's may be called fid
        writer = QgsVectorFileWriter.create(
            str(path), source.fields(), source.wkbType(), source.sourceCrs(), self.context.transformContext(), options
        )
        try:
            # Sunzone mends invalid shapes, which Processing would stop at or skip.
            unchecked = QgsProcessingFeatureSource.Flag.FlagSkipGeometryValidityChecks
            for feature in source.getFeatures(QgsFeatureRequest(), unchecked):
                if self.feedback.isCanceled():
                    raise QgsProcessingException(say("cancelled"))
                if writer.errorMessage() or not writer.addFeature(feature):
                    raise QgsProcessingException(say("not_saved", layer=name, error=writer.errorMessage()))
        finally:
            del writer  # the only way to close the file
        return str(path)

    def _raster(self, layer: QgsRasterLayer) -> str:
        """The layer's own file; or a copy, if it lies inside another file or has been given another CRS."""
        if layer.providerType() != "gdal":
            raise QgsProcessingException(say("not_a_file", layer=layer.name()))
        source = layer.source()
        file = QgsProviderRegistry.instance().decodeUri("gdal", source).get("path", "")
        whole = is_on_disk(source) or (source.upper().startswith("NETCDF:") and is_on_disk(file))
        if whole and layer.crs() == layer.dataProvider().crs():
            return str(Path(file).absolute())

        from osgeo import gdal

        path = self._new_file(layer.name(), ".tif")
        try:
            # The copy closes as soon as it has been tested.
            saved = bool(
                gdal.Translate(
                    str(path),
                    source,
                    outputSRS=layer.crs().toWkt() or None,
                    creationOptions=["TILED=YES", "COMPRESS=DEFLATE", "BIGTIFF=IF_SAFER"],
                    callback=lambda *_: int(not self.feedback.isCanceled()),
                )
            )
        except RuntimeError:
            saved = False
        if not saved:
            raise QgsProcessingException(say("not_saved", layer=layer.name(), error=gdal.GetLastErrorMsg()))
        return str(path)
