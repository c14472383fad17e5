"""The Processing plugin, as `plugin_zip` packs it. It runs inside QGIS, and imports nothing else of Sunzone's.

`algorithms` declares the parameters, `sources` turns their values into files, `process` runs the `sunzone` command on
them, and `loading` puts the results into the open project. It keeps to Python 3.9 and to names that Qt 5 and 6 share,
which is what QGIS 3.22 and later have between them.
"""

from typing import Any


def classFactory(iface: Any) -> Any:
    """QGIS's entry point."""
    from .provider import Plugin

    return Plugin()
