"""What the zip carries as data: the plugin's words in every language, and the Sunzone that made it."""

import json
from pathlib import Path

from qgis.core import QgsApplication
from qgis.PyQt.QtGui import QIcon

_FOLDER = Path(__file__).parent
PACKED = json.loads((_FOLDER / "packed.json").read_text(encoding="utf-8"))


def language() -> str:
    """The language of QGIS's own menus, or English if Sunzone does not speak it."""
    code = (QgsApplication.instance().translation() or QgsApplication.locale())[:2]
    return code if code in PACKED["words"] else "en"


def say(key: str, **values: object) -> str:
    """An entry of `plugin_words.WORDS` in the user's language."""
    return PACKED["words"][language()][key].format(**values)


def icon() -> QIcon:
    return QIcon(str(_FOLDER / "icon.svg"))
