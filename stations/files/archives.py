"""The files behind a path: a folder's, an archive's, or the one that is compressed."""

import bz2
import gzip
import lzma
import os
import tarfile
import zipfile
from collections.abc import Callable, Iterator
from functools import partial
from io import BytesIO
from pathlib import Path, PurePosixPath
from typing import IO, Any

from stations.files import limits
from stations.files.sheets import InputFile, reading
from stations.frames import Frame
from stations.source import Source
from sunzone_base.messages import InputError, phrase

_DECOMPRESSORS: dict[bytes, Callable[..., Any]] = {b"\x1f\x8b": gzip.open, b"BZh": bz2.open, b"\xfd7zXZ": lzma.open}
_MAX_NESTING = 3
# Parts of other files, and documents that are never tables.
_NEVER_TABLES = {
    ".shx", ".dbf", ".prj", ".cpg", ".sbn", ".sbx", ".qix", ".qmd", ".qml", ".qgs", ".qgz", ".gpkg-wal", ".gpkg-shm",
    ".toml", ".md", ".ini", ".db", ".lnk", ".tmp", ".bak", ".py", ".png", ".jpg", ".jpeg", ".tif", ".tiff",
}  # fmt: skip


def paths_under(folder: Path) -> list[Path]:
    """The files of a folder and its subfolders, without lock files, hidden files or Sunzone's own results."""
    paths = []
    for parent, folders, names in os.walk(folder):
        folders[:] = [name for name in folders if not _is_clutter(name) and not _holds_results(Path(parent, name))]
        paths += [Path(parent, name) for name in names if not _is_clutter(name)]
        if len(paths) > limits.MAX_FILES:
            raise limits.too_large(
                folder, phrase("it holds more than the limit of {most_files:,} files", most_files=limits.MAX_FILES)
            )
    return sorted(path for path in paths if path.is_file())


def _is_clutter(name: str) -> bool:
    return name.startswith((".", "~$", "__MACOSX")) or name.endswith("~") or Path(name).suffix.lower() in _NEVER_TABLES


def _holds_results(folder: Path) -> bool:
    return (folder / "summary.json").is_file() and (folder / "tables").is_dir()


def open_files(path: Path | Frame, source: Source) -> Iterator[InputFile]:
    """The file itself, or those packed in it."""
    if isinstance(path, Frame):
        return iter([InputFile.of_frame(path, source)])
    file = InputFile.on_disk(path, source)
    limits.check_unpacked(path, file.size_bytes, file.size_bytes, limits.MAX_TEXT_BYTES)
    return _unpacked(file, _Allowance(path, file.size_bytes), depth=0)


class _Allowance:
    """Counts all that comes out of one file on disk, through archives within archives."""

    def __init__(self, path: Path, packed_bytes: int) -> None:
        self.path, self.packed_bytes = path, packed_bytes
        self.unpacked_bytes = self.files = 0

    def spend(self, size_bytes: int, files: int = 0) -> None:
        self.unpacked_bytes += size_bytes
        self.files += files
        limits.check_unpacked(self.path, self.unpacked_bytes, self.packed_bytes, limits.MAX_TEXT_BYTES)
        if self.files > limits.MAX_FILES:
            raise limits.too_large(
                self.path, phrase("it holds more than the limit of {most_files:,} files", most_files=limits.MAX_FILES)
            )


def _unpacked(file: InputFile, allowance: _Allowance, depth: int) -> Iterator[InputFile]:
    decompress = next((opener for magic, opener in _DECOMPRESSORS.items() if file.start.startswith(magic)), None)
    if decompress:
        members: Iterator[InputFile] = _decompressed(file, decompress, allowance)
    elif file.start[257:262] == b"ustar":
        members = _tar_members(file, allowance)
    elif file.kind == "archive":
        members = _zip_members(file, allowance)
    else:
        yield file
        return
    if depth == _MAX_NESTING:
        raise InputError(
            "{path}: archives are nested more than {most_nesting} deep. Unpack them first.",
            path=file.path,
            most_nesting=_MAX_NESTING,
        )
    for member in members:
        yield from _unpacked(member, allowance, depth + 1)


def _decompressed(file: InputFile, decompress: Callable[..., Any], allowance: _Allowance) -> Iterator[InputFile]:
    # These formats do not state their size reliably, so it is counted.
    with reading(file.path), file.opener() as packed:

        def opener() -> IO[bytes]:
            packed.seek(0)
            return decompress(packed)

        size_bytes = 0
        with opener() as stream:
            while block := stream.read(4 * limits.MEGABYTE):
                size_bytes += len(block)
                allowance.spend(len(block))
        yield InputFile(file.path, file.source, size_bytes, opener)


def _wanted(member_name: str) -> bool:
    return not any(_is_clutter(part) for part in PurePosixPath(member_name).parts if part != "..")


def _zip_members(file: InputFile, allowance: _Allowance) -> Iterator[InputFile]:
    with reading(file.path), file.opener() as stream, zipfile.ZipFile(stream) as archive:
        allowance.spend(sum(member.file_size for member in archive.infolist()), len(archive.infolist()))
        for member in sorted(archive.infolist(), key=lambda member: member.filename):
            if member.flag_bits & 1:
                raise InputError("{path}: the archive has a password. Unpack it first.", path=file.path)
            if not member.is_dir() and _wanted(member.filename):
                gdal_path = file.gdal_path and f"/vsizip/{{{file.gdal_path}}}/{member.filename}"
                path = file.path / member.filename.lstrip("/")
                yield InputFile(path, file.source, member.file_size, partial(archive.open, member), gdal_path)


def _tar_members(file: InputFile, allowance: _Allowance) -> Iterator[InputFile]:
    try:
        with reading(file.path), file.opener() as stream, tarfile.open(fileobj=stream, mode="r:") as archive:
            for member in archive:
                allowance.spend(member.size if member.issparse() else 0, files=1)
                if member.isfile() and _wanted(member.name):
                    opener = partial(_tar_stream, archive, member)
                    yield InputFile(file.path / member.name.lstrip("/"), file.source, member.size, opener)
    except tarfile.TarError as error:
        raise limits.damaged(file.path, error) from error


def _tar_stream(archive: tarfile.TarFile, member: tarfile.TarInfo) -> IO[bytes]:
    return archive.extractfile(member) or BytesIO()
