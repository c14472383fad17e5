"""What a run was made from: versions, settings and the checksum of every input file."""

import hashlib
import json
import platform
from collections.abc import Iterator
from importlib.metadata import version
from pathlib import Path
from typing import Any

import rasterio

from gis.geometry.vector_files import files_of
from outputs.results.folder import file_sha256
from stations.files.archives import paths_under
from sunzone.steps.inputs import Inputs
from sunzone.study import Study

_LIBRARIES = ("sunzone", "pvlib", "numpy", "scipy", "pandas", "scikit-learn", "geopandas", "rasterio", "folium")
_DESCRIBED = ("format", "stations", "radiation_origin", "unused")
_NO_BEARING_ON_TILES = {"workers", "scheduler", "out", "products", "lang", "title", "credits"}


def provenance(inputs: Inputs) -> dict[str, Any]:
    """The part of summary.json that says how to repeat the run. Folders' names stay on the user's machine."""
    settings = json.loads(json.dumps(inputs.study.model_dump(), default=lambda path: path.name))
    described = {row["path"]: row for row in inputs.records.files.to_dict("records")}
    backgrounds = [("background", path) for path in inputs.background.files] if inputs.background else []
    files = [
        {"role": role, "name": path.name, **_content(path)}
        | {key: described[str(path)][key] for key in _DESCRIBED if str(path) in described}
        for role, path in dict.fromkeys([*_input_files(inputs.study), *backgrounds])
    ]
    versions = {name: version(name) for name in _LIBRARIES}
    versions |= {"gdal": rasterio.__gdal_version__, "python": platform.python_version()}
    return {"versions": versions, "settings": settings, "inputs": files}


def fingerprint(origin: dict[str, Any], sample: bytes) -> str:
    """Equal for runs whose tiles are equal. A `sample` of the values stands for the code of users' own models."""
    settings = {key: value for key, value in origin["settings"].items() if key not in _NO_BEARING_ON_TILES}
    return hashlib.sha256(json.dumps(origin | {"settings": settings}, sort_keys=True).encode() + sample).hexdigest()


def _content(path: Any) -> dict[str, Any]:
    """Of a file, or of a frame that stands for one."""
    sha256, size = (file_sha256(path), path.stat().st_size) if isinstance(path, Path) else (path.sha256, path.size)
    return {"sha256": sha256, "bytes": size}


def _input_files(study: Study) -> Iterator[tuple[str, Any]]:
    named: dict[str, Any] = {
        "stations": [path for source in study.stations for path in (source.path, source.sites)],
        "measurements": [path for source in study.measurements for path in (source.path, source.sites)],
        "boundary": study.boundary,
        "dem": study.dem,
        "regions": study.regions,
        "towns": study.towns,
        "power_lines": study.planning.power_lines,
        "land_cover": study.planning.land_cover,
        "atmosphere": study.atmosphere.input_files,
        "exclusions": [exclusion.path for exclusion in study.planning.exclusions],
    }
    for role, paths in named.items():
        for path in paths if isinstance(paths, list | tuple) else [paths]:
            if isinstance(path, Path):
                files = paths_under(path) if path.is_dir() else files_of(path)
                yield from ((role, file) for file in files if file.is_file())
            elif not isinstance(path, str | None):
                yield role, path
