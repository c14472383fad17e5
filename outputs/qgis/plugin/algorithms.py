"""The three algorithms: each turns its parameters into the arguments of one `sunzone` command."""

from __future__ import annotations

import json
import shutil
import tempfile
from collections.abc import Mapping
from pathlib import Path
from typing import Any

from qgis.core import (
    QgsProcessingAlgorithm,
    QgsProcessingContext,
    QgsProcessingFeedback,
    QgsProcessingOutputFile,
    QgsProcessingOutputHtml,
    QgsProcessingOutputRasterLayer,
    QgsProcessingOutputVectorLayer,
    QgsVectorLayer,
)
from qgis.PyQt.QtGui import QIcon

from .loading import load_project, load_tables, station_layer, table_layer
from .packed import icon, language, say
from .parameters import BACKGROUND_SOURCES, STATION_INPUTS, parameter
from .process import find_command, run_command
from .sources import Sources, is_on_disk, values_of

Parameters = Mapping[str, Any]

_PLACE = ("COUNTRY", "BOUNDARY")
_PATH_OPTIONS = ("BOUNDARY", "REGIONS", "DEM", "POWER_LINES", "MEASUREMENTS")
# Each output's kind, and where it lies in the folder.
_OUTPUTS = {
    "GHI": (QgsProcessingOutputRasterLayer, "rasters/ghi.tif"),
    "PVOUT": (QgsProcessingOutputRasterLayer, "rasters/pvout.tif"),
    "ZONES": (QgsProcessingOutputVectorLayer, "atlas.gpkg|layername=zones"),
    "SITES": (QgsProcessingOutputVectorLayer, "atlas.gpkg|layername=sites"),
    "STATION_TABLE": (QgsProcessingOutputVectorLayer, "tables/stations.csv"),
    "MAP": (QgsProcessingOutputHtml, "map.html"),
    "REPORT": (QgsProcessingOutputFile, "report.pdf"),
    "PROJECT": (QgsProcessingOutputFile, "atlas.qgz"),
    "FINDINGS": (QgsProcessingOutputVectorLayer, "quality.csv"),
    "NORMALS": (QgsProcessingOutputVectorLayer, "checked_normals.csv"),
}


class _Command(QgsProcessingAlgorithm):
    """A parameter that is left empty is not passed on, so that the study file or Sunzone's default decides."""

    key: str
    inputs: tuple[str, ...]
    outputs: tuple[str, ...]

    def command(self, sources: Sources) -> list[str]:
        """The command's name, with the arguments that only it takes."""
        raise NotImplementedError

    def finish(self, folder: Path, printed: str, feedback: QgsProcessingFeedback) -> Path:
        """Pass on what the command printed, and return the folder that holds the results."""
        feedback.pushInfo(printed.rstrip())
        return folder

    def load(self, folder: Path, context: QgsProcessingContext) -> None:
        load_project(folder, context)

    def name(self) -> str:
        return self.key

    def displayName(self) -> str:
        return say(self.key)

    def shortHelpString(self) -> str:
        return f"{say(f'{self.key}_help')}\n{say('common_help')}"

    def tags(self) -> list[str]:
        return say("tags").split(",")

    def icon(self) -> QIcon:
        return icon()

    def createInstance(self) -> _Command:
        return type(self)()

    def initAlgorithm(self, config: Any = None) -> None:
        for name in (*STATION_INPUTS, *_PLACE, *self.inputs, "STUDY", "LANGUAGE", "LOAD", "OUTPUT"):
            self.addParameter(parameter(name))
        for name in self.outputs:
            self.addOutput(_OUTPUTS[name][0](name, say(name)))

    def checkParameterValues(self, parameters: Parameters, context: QgsProcessingContext) -> tuple[bool, str]:
        given = {name: values for name in parameters if (values := values_of(parameters, name, context))}
        # NASA POWER's cells stand in for stations where there is none.
        backgrounds = [self._background_source(parameters, context), *given.get("BACKGROUND", [])]
        if not given.keys() & {*STATION_INPUTS, "STUDY"} and "power" not in backgrounds:
            return False, say("no_stations")
        if given.keys() >= set(_PLACE):
            return False, say("two_places")
        if self.key == "atlas" and not given.keys() & {*_PLACE, "STUDY"}:
            return False, say("no_place")
        # QGIS would refuse what it cannot open as a layer, such as a folder of tiles or a zip as it was downloaded.
        files = [name for name in _PATH_OPTIONS if all(map(is_on_disk, given.get(name, [])))]
        judged = {name: value for name, value in parameters.items() if name not in (*files, "BACKGROUND")}
        return super().checkParameterValues(judged, context)

    def processAlgorithm(
        self, parameters: Parameters, context: QgsProcessingContext, feedback: QgsProcessingFeedback
    ) -> dict[str, str]:
        program = find_command()
        folder = Path(self.parameterAsFileOutput(parameters, "OUTPUT", context)).absolute()
        sources = Sources(parameters, context, feedback, Path(tempfile.mkdtemp(prefix="sunzone-")))
        try:
            printed = run_command([*program, *self.command(sources), *self._options(sources, folder)], feedback)
        finally:
            shutil.rmtree(sources.scratch, ignore_errors=True)  # Windows may still hold a file of a killed run
        folder = self.finish(folder, printed, feedback)
        if context.project() is not None and self.parameterAsBoolean(parameters, "LOAD", context):
            self.load(folder, context)
        made = {name: f"{folder.as_posix()}/{_OUTPUTS[name][1]}" for name in self.outputs}
        return {"OUTPUT": str(folder)} | {name: source for name, source in made.items() if _exists(source)}

    def _options(self, sources: Sources, folder: Path) -> list[str]:
        """Each value is joined to its option, so that none can be taken for an option itself."""
        options = [
            f"--{name.lower().replace('_', '-')}={path}"
            for name in _PATH_OPTIONS
            if self.parameterDefinition(name)
            for path in sources.paths(name)
        ]
        for name, option in {"COUNTRY": "country", "RESOLUTION": "resolution", "N_ZONES": "zones"}.items():
            if self.parameterDefinition(name) and values_of(sources.parameters, name, sources.context):
                options.append(f"--{option}={self.parameterAsString(sources.parameters, name, sources.context)}")
        lang = self.parameterAsEnumString(sources.parameters, "LANGUAGE", sources.context) or language()
        return [*options, f"--lang={lang}", f"--out={folder}"]

    def _background_source(self, parameters: Parameters, context: QgsProcessingContext) -> str:
        offered = self.parameterDefinition("BACKGROUND_SOURCE")
        return BACKGROUND_SOURCES[self.parameterAsEnum(parameters, "BACKGROUND_SOURCE", context)] if offered else ""

    def _study_arguments(self, sources: Sources) -> list[str]:
        """What `run` and `zones` both take."""
        arguments = [*sources.paths("STUDY"), *(f"--stations={path}" for path in sources.paths(*STATION_INPUTS))]
        source = self._background_source(sources.parameters, sources.context)
        arguments += [f"--background={each}" for each in (*sources.backgrounds("BACKGROUND"), source) if each]
        crs = self.parameterAsCrs(sources.parameters, "CRS", sources.context)
        if crs.isValid():
            arguments.append(f"--crs={crs.authid() if crs.authid().startswith(('EPSG:', 'ESRI:')) else crs.toWkt()}")
        return arguments


class Atlas(_Command):
    key = "atlas"
    inputs = (
        *("RESOLUTION", "REGIONS", "DEM", "POWER_LINES", "BACKGROUND", "BACKGROUND_SOURCE", "MEASUREMENTS"),
        *("N_ZONES", "CRS", "TERRAIN", "WEB_MAP", "PDF", "WORD"),
    )
    outputs = ("GHI", "PVOUT", "ZONES", "SITES", "MAP", "REPORT", "PROJECT")

    def command(self, sources: Sources) -> list[str]:
        def ticked(name: str) -> bool:
            return self.parameterAsBoolean(sources.parameters, name, sources.context)

        asked = [product for name, product in (("WEB_MAP", "map"), ("PDF", "report"), ("WORD", "docx")) if ticked(name)]
        products = ",".join(["rasters", "qgis", *asked])
        return ["run", *self._study_arguments(sources), f"--products={products}", *["--terrain"] * ticked("TERRAIN")]


class Zones(_Command):
    key = "zones"
    inputs = ("N_ZONES", "RESOLUTION", "DEM", "BACKGROUND", "BACKGROUND_SOURCE", "CRS")
    outputs = ("ZONES", "STATION_TABLE")

    def command(self, sources: Sources) -> list[str]:
        return ["zones", *self._study_arguments(sources), "--products=rasters,qgis"]

    def finish(self, folder: Path, printed: str, feedback: QgsProcessingFeedback) -> Path:
        """In a folder that holds an atlas, the zones get a folder of their own."""
        summary = json.loads((super().finish(folder, printed, feedback) / "summary.json").read_text(encoding="utf-8"))
        return folder if summary["command"] == "zones" else folder / "zones"

    def load(self, folder: Path, context: QgsProcessingContext) -> None:
        if (folder / "atlas.qgz").exists():
            load_project(folder, context)
        else:
            stations = station_layer(folder / _OUTPUTS["STATION_TABLE"][1], say("STATION_TABLE"))
            load_tables(say("ZONES"), [stations], context)


class Check(_Command):
    key = "check"
    inputs = ("DEM",)
    outputs = ("FINDINGS", "NORMALS")

    def command(self, sources: Sources) -> list[str]:
        return ["check", *sources.paths("STUDY", *STATION_INPUTS), "--csv"]

    def finish(self, folder: Path, printed: str, feedback: QgsProcessingFeedback) -> Path:
        (folder / _OUTPUTS["NORMALS"][1]).write_text(printed, encoding="utf-8")
        return folder

    def load(self, folder: Path, context: QgsProcessingContext) -> None:
        stations = station_layer(folder / _OUTPUTS["NORMALS"][1], say("NORMALS"))
        load_tables(say("checked"), [stations, table_layer(folder / _OUTPUTS["FINDINGS"][1], say("FINDINGS"))], context)


def _exists(source: str) -> bool:
    path, _, table = source.partition("|layername=")
    return Path(path).exists() and (not table or QgsVectorLayer(source, table, "ogr").isValid())
