"""The data sets inside a zip or a folder, under the names by which GDAL opens them."""

import zipfile
from pathlib import Path, PurePosixPath

from sunzone_base.messages import InputError


def datasets_in(path: Path, suffixes: tuple[str, ...]) -> list[str]:
    """Those that end in one of the suffixes, in the suffixes' order. Any other file is a data set by itself."""
    if path.is_dir() and path.suffix.lower() not in suffixes:
        inner = [file.relative_to(path).as_posix() for file in path.rglob("*")]
        archives = [name for zip_name in _matching(inner, (".zip",)) for name in _zipped(path / zip_name, suffixes)]
        loose = [str(path / name) for name in _matching(inner, suffixes)]
        # A zip is often left beside what was unpacked from it.
        unpacked = {Path(name).name for name in loose}
        return loose + [name for name in archives if Path(name).name not in unpacked]
    return _zipped(path, suffixes) if path.suffix.lower() == ".zip" else [str(path)]


def _zipped(path: Path, suffixes: tuple[str, ...]) -> list[str]:
    try:
        with zipfile.ZipFile(path) as archive:
            members = [PurePosixPath(name.replace("\\", "/")) for name in archive.namelist()]
    except (zipfile.BadZipFile, OSError):
        raise InputError("{path} is not a whole zip file. Download it again.", path=path) from None
    # A file geodatabase is a folder, which a zip need not list.
    names = {str(name) for member in members for name in (member, member.parent)}
    return [f"/vsizip/{path.resolve().as_posix()}/{name}" for name in _matching(list(names), suffixes)]


def _matching(names: list[str], suffixes: tuple[str, ...]) -> list[str]:
    shown = sorted(name for name in names if not any(part.startswith((".", "__MACOSX")) for part in name.split("/")))
    return [name for suffix in suffixes for name in shown if name.lower().endswith(suffix)]
