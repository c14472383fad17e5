"""Sunzone's place in the Processing toolbox, and its one setting."""

from __future__ import annotations

from processing.core.ProcessingConfig import ProcessingConfig, Setting
from qgis.core import QgsApplication, QgsProcessingProvider
from qgis.PyQt.QtGui import QIcon

from .algorithms import Atlas, Check, Zones
from .packed import PACKED, icon, say
from .process import PYTHON_SETTING


class Provider(QgsProcessingProvider):
    def id(self) -> str:
        return "sunzone"

    def name(self) -> str:
        return "Sunzone"

    def versionInfo(self) -> str:
        return PACKED["version"]

    def icon(self) -> QIcon:
        return icon()

    def load(self) -> bool:
        ProcessingConfig.settingIcons[self.name()] = icon()
        ProcessingConfig.addSetting(Setting(self.name(), PYTHON_SETTING, say("python"), "", valuetype=Setting.FILE))
        ProcessingConfig.readSettings()
        self.refreshAlgorithms()
        return True

    def unload(self) -> None:
        ProcessingConfig.removeSetting(PYTHON_SETTING)

    def loadAlgorithms(self) -> None:
        for algorithm in (Atlas, Zones, Check):
            self.addAlgorithm(algorithm())


class Plugin:
    """The desktop calls `initGui`, and qgis_process calls `initProcessing`."""

    def __init__(self) -> None:
        self.provider: Provider | None = None

    def initProcessing(self) -> None:
        if self.provider is None:
            self.provider = Provider()
            QgsApplication.processingRegistry().addProvider(self.provider)

    def initGui(self) -> None:
        self.initProcessing()

    def unload(self) -> None:
        if self.provider is not None:
            QgsApplication.processingRegistry().removeProvider("sunzone")
            self.provider = None
