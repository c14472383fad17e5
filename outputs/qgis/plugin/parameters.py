"""The parameters that the algorithms choose from. All are optional, since a study file can stand in for any."""

from __future__ import annotations

from functools import partial
from typing import Any

from qgis import core

from .packed import PACKED, language, say

STATION_INPUTS = ("STATIONS", "STATIONS_FOLDER", "STATIONS_LAYER")
BACKGROUND_SOURCES = ("", "none", "power")  # the first is Sunzone's default, or the study's

_ADVANCED = ("BACKGROUND_SOURCE", "MEASUREMENTS", "CRS", "TERRAIN", "WEB_MAP", "PDF", "WORD", "STUDY", "LANGUAGE")


def parameter(name: str) -> core.QgsProcessingParameterDefinition:
    made = _makers()[name](name, say(name))
    if name in _ADVANCED:
        made.setFlags(made.flags() | core.QgsProcessingParameterDefinition.Flag.FlagAdvanced)
    return made


def _makers() -> dict[str, Any]:
    kind = core.QgsProcessing.SourceType
    several = partial(core.QgsProcessingParameterMultipleLayers, optional=True)
    features = partial(core.QgsProcessingParameterFeatureSource, optional=True)
    file = partial(core.QgsProcessingParameterFile, optional=True)
    text = partial(core.QgsProcessingParameterString, optional=True)
    ticked = partial(core.QgsProcessingParameterBoolean, defaultValue=True)
    unticked = partial(core.QgsProcessingParameterBoolean, defaultValue=False)
    backgrounds = [say(f"background_{source or 'builtin'}") for source in BACKGROUND_SOURCES]
    return {
        "STATIONS": partial(several, layerType=kind.TypeFile),
        "STATIONS_FOLDER": partial(file, behavior=core.QgsProcessingParameterFile.Behavior.Folder),
        "STATIONS_LAYER": partial(features, types=[kind.TypeVector]),
        "COUNTRY": text,
        "BOUNDARY": partial(features, types=[kind.TypeVectorPolygon]),
        "RESOLUTION": text,
        "REGIONS": partial(features, types=[kind.TypeVectorPolygon]),
        "DEM": partial(core.QgsProcessingParameterRasterLayer, optional=True),
        "POWER_LINES": partial(features, types=[kind.TypeVectorAnyGeometry]),
        "BACKGROUND": partial(several, layerType=kind.TypeRaster),
        "BACKGROUND_SOURCE": partial(core.QgsProcessingParameterEnum, options=backgrounds, defaultValue=0),
        "MEASUREMENTS": partial(several, layerType=kind.TypeFile),
        "N_ZONES": partial(core.QgsProcessingParameterNumber, optional=True, minValue=1),
        "CRS": partial(core.QgsProcessingParameterCrs, optional=True),
        "TERRAIN": unticked,
        "WEB_MAP": ticked,
        "PDF": ticked,
        "WORD": unticked,
        "STUDY": partial(file, extension="toml"),
        "LANGUAGE": partial(
            core.QgsProcessingParameterEnum,
            options=list(PACKED["words"]),
            defaultValue=language(),
            usesStaticStrings=True,
        ),
        "LOAD": ticked,
        "OUTPUT": core.QgsProcessingParameterFolderDestination,
    }
