"""Packs the Processing plugin in plugin/ for QGIS's "Install from ZIP"."""

import io
import json
import sys
import zipfile
from pathlib import Path

from outputs.colours import zone_colour
from outputs.qgis.elements import QGIS_VERSION
from outputs.qgis.plugin_words import WORDS
from sunzone_base.languages import languages
from sunzone_base.messages import InputError

# Not "sunzone": QGIS imports a plugin by its folder's name, which would hide the real package.
PLUGIN_NAME = "sunzone_qgis"

_SOURCE = Path(__file__).parent / "plugin"
_ZONES_COLOURED = 27


def write_plugin(path: Path, version: str) -> None:
    """Write the zip. It remembers the Python that is running now, as the one that has Sunzone."""
    if path.suffix.lower() != ".zip":
        raise InputError(
            "{path}: QGIS installs plugins from zip files. Give --out a name that ends in .zip.", path=path
        )
    packed = {
        "version": version,
        "python": sys.executable,
        "zone_colours": [zone_colour(zone + 1) for zone in range(_ZONES_COLOURED)],
        "words": {lang: {key: words.text(lang) for key, words in WORDS.items()} for lang in languages()},
    }
    files = {file.name: file.read_bytes() for file in sorted(_SOURCE.iterdir()) if file.suffix in (".py", ".svg")}
    files |= {"packed.json": json.dumps(packed, indent=1).encode(), "metadata.txt": _metadata(version).encode()}
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w") as archive:
        for name, data in files.items():
            entry = zipfile.ZipInfo(f"{PLUGIN_NAME}/{name}")
            entry.external_attr = 0o644 << 16
            archive.writestr(entry, data, zipfile.ZIP_DEFLATED)
    try:
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content.getvalue())
    except OSError as error:
        raise InputError("{path} cannot be written: {error}. Choose another --out.", path=path, error=error) from None


def _metadata(version: str) -> str:
    entries = {
        "name": "Sunzone",
        "version": version,
        "author": "Sunzone",
        "icon": "icon.svg",
        "category": "Analysis",
        "qgisMinimumVersion": QGIS_VERSION,
        "qgisMaximumVersion": "4.99",
        "supportsQt6": "True",
        "hasProcessingProvider": "yes",
    }
    for lang in languages():
        suffix = "" if lang == "en" else f"[{lang}]"
        entries |= {key + suffix: WORDS[key].text(lang) for key in ("description", "about", "tags")}
    return "[general]\n" + "".join(f"{key}={value}\n" for key, value in entries.items())
