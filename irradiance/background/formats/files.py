"""The files behind a path: itself, a folder's, or an archive's, which are unpacked into a temporary folder."""

import gzip
import os
import shutil
import tarfile
import tempfile
import threading
import zipfile
import zlib
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import cache, cached_property
from pathlib import Path, PurePosixPath
from typing import IO

from irradiance.background.formats.names import other_layer_named
from irradiance.background.settings import BackgroundSource
from sunzone_base.messages import InputError

_GRIDS = {".tif", ".tiff", ".asc", ".img", ".nc", ".nc4", ".cdf", ".grib", ".grb", ".csv", ".json"}
_SIDECARS = {".prj", ".tfw", ".xml"}
_ARCHIVES = {".zip", ".tar", ".tgz", ".gz"}
_one_at_a_time = threading.RLock()


@dataclass(frozen=True)
class GridFile:
    """A file on disk, or a `member` of the archive there. `alone` if the study names this very file."""

    stored: Path
    source: BackgroundSource
    member: str = ""
    alone: bool = False

    @property
    def path(self) -> Path:
        """As it is shown to the user."""
        return self.stored / self.member

    @cached_property
    def start(self) -> bytes:
        try:
            with self.on_disk().open("rb") as stream:
                return stream.read(4096)
        except OSError as error:
            raise InputError("The background {path} cannot be opened: {error}.", path=self.path, error=error) from None

    def on_disk(self) -> Path:
        """Where to open it. A Dask worker unpacks an archive for itself, the first time that it needs to."""
        if not self.stored.exists():
            raise InputError(
                "The background {path} is not there. With --scheduler, every worker needs it at that same path.",
                path=self.stored,
            )
        return derived(self.stored, _unpack) / self.member if self.member else self.stored


def files_of(source: BackgroundSource, path: Path) -> list[GridFile]:
    """The files that may be grids. Those of a folder or an archive that are named as other layers are left out."""
    if not path.exists():
        raise InputError(
            "The background {path} does not exist. Check its path, or give builtin, none or power.", path=path
        )
    path, files = path.resolve(), []
    for stored in _walk(path) if path.is_dir() else [path]:
        if stored.suffix.lower() in _ARCHIVES or (stored == path and zipfile.is_zipfile(path)):
            folder = derived(stored, _unpack)
            members = [member for member in _walk(folder) if _is_wanted(member, _GRIDS)]
            files += [GridFile(stored, source, member.relative_to(folder).as_posix()) for member in members]
        elif stored == path or _is_wanted(stored, _GRIDS):
            files.append(GridFile(stored, source, alone=stored == path))
    return files


def derived(path: Path, make: Callable[[Path, Path], None]) -> Path:
    """A temporary folder that `make` fills from a file, once in the life of a process or until the file changes."""
    with _one_at_a_time:
        return Path(_derived(path, make, path.stat().st_size, path.stat().st_mtime_ns).name)


@cache
def _derived(path: Path, make: Callable[[Path, Path], None], *version: int) -> tempfile.TemporaryDirectory:
    folder = tempfile.TemporaryDirectory(prefix="sunzone-", ignore_cleanup_errors=True)
    make(path, Path(folder.name))
    return folder


def _walk(folder: Path) -> list[Path]:
    paths = []
    for parent, folders, names in os.walk(folder):
        # Earlier results rest on the stations, and must not come back as their background.
        folders[:] = [name for name in folders if name[0] != "." and not Path(parent, name, "summary.json").exists()]
        paths += [Path(parent, name) for name in names]
    return sorted(paths)


def _is_wanted(path: Path | PurePosixPath, suffixes: set[str]) -> bool:
    is_clutter = path.name.startswith((".", "~$")) or "__MACOSX" in path.parts
    return path.suffix.lower() in suffixes and not is_clutter and not other_layer_named(path.stem)


def _unpack(archive: Path, folder: Path) -> None:
    try:
        for name, size_bytes, stream in _members(archive):
            parts = [part.replace(":", "_") for part in name.replace("\\", "/").split("/") if part.strip(".")]
            if _is_wanted(PurePosixPath(*parts), _GRIDS | _SIDECARS):
                if size_bytes > shutil.disk_usage(folder).free:
                    raise InputError(
                        "There is no room in {folder} to unpack {path}. Unpack it elsewhere, and give that folder.",
                        folder=folder.parent,
                        path=archive,
                    )
                target = folder.joinpath(*parts)
                target.parent.mkdir(parents=True, exist_ok=True)
                with target.open("wb") as copy:
                    shutil.copyfileobj(stream, copy)
    except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, tarfile.TarError, zlib.error) as error:
        raise InputError(
            "The archive {path} cannot be unpacked ({error}). Download it again, or unpack it and give the folder.",
            path=archive,
            error=error,
        ) from None


def _members(archive: Path) -> Iterator[tuple[str, int, IO[bytes] | gzip.GzipFile]]:
    """Each file's name, size and content."""
    if archive.suffix.lower() not in _ARCHIVES - {".zip"}:
        with zipfile.ZipFile(archive) as packed:
            for entry in packed.infolist():
                with packed.open(entry) as stream:
                    yield entry.filename, entry.file_size, stream
    elif archive.suffix.lower() == ".gz" and not archive.stem.lower().endswith(".tar"):
        with gzip.open(archive) as single:
            yield archive.stem, 0, single
    else:
        with tarfile.open(archive) as tape:
            for member in tape:
                if member.isfile() and (content := tape.extractfile(member)):
                    yield member.name, member.size, content
