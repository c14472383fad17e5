"""Exchanging a folder's results for new ones, all or nothing, among files that belong to the user.

The old files move aside, the new ones move in, and a journal lets a later run undo an exchange that was cut short.
summary.json leaves first and arrives last, so a folder that has one is complete.
"""

import json
import os
import shutil
from pathlib import Path

from sunzone_base.messages import phrase

PRIVATE = ".sunzone"
_MANIFEST = f"{PRIVATE}/files.json"
_SUMMARY = "summary.json"
# QGIS leaves these beside a file. Beside its successor they would give old statistics, or corrupt a GeoPackage.
_SIDECARS = (".aux.xml", ".ovr", "-wal", "-shm")


class Swap:
    def __init__(self, out: Path) -> None:
        self._out = out
        self.staging = out / PRIVATE / "staging"
        self._aside = out / PRIVATE / "previous"
        self._journal = out / PRIVATE / "arriving.json"

    def run(self, *, replace: bool) -> None:
        """Bring in the staged files. With `replace`, the earlier run's other files go."""
        staged, earlier = _files_in(self.staging), set(_read_names(self._out / _MANIFEST))
        self._refuse_to_overwrite(staged - earlier, has_manifest=bool(earlier))
        _write_names(self.staging / _MANIFEST, staged if replace else staged | earlier)
        arriving = staged | {_MANIFEST}
        for name in arriving:
            _flush(self.staging / name)
        leaving = arriving | earlier if replace else arriving
        leaving |= {name + ending for name in leaving for ending in _SIDECARS}
        _write_names(self._journal, arriving)
        _move(_summary_last(leaving)[::-1], self._out, self._aside)
        _move(_summary_last(arriving), self.staging, self._out)
        self._journal.unlink()
        for folder in sorted({parent for name in leaving for parent in Path(name).parents[:-1]}, reverse=True):
            if (self._out / folder).is_dir() and not any((self._out / folder).iterdir()):
                (self._out / folder).rmdir()

    def undo(self) -> None:
        """Put the earlier results back if an exchange was cut short. This too can be cut short and done again."""
        if not self._journal.exists():
            return
        arrived = {name for name in _read_names(self._journal) if not (self.staging / name).exists()}
        _move(_summary_last(arrived)[::-1], self._out, self.staging)
        _move(_summary_last(_files_in(self._aside)), self._aside, self._out)
        self._journal.unlink()

    def clear(self) -> None:
        """Delete what is staged or set aside."""
        for folder in (self.staging, self._aside):
            if folder.exists():
                shutil.rmtree(folder)

    def _refuse_to_overwrite(self, names: set[str], *, has_manifest: bool) -> None:
        """Results that were copied without their manifest are known by their summary."""
        summary = self._out / _SUMMARY
        copied = not has_manifest and summary.is_file() and b'"format_version"' in summary.read_bytes()
        for path in sorted(self._out / name for name in names):
            if path.is_dir() or (path.exists() and not copied):
                raise FileExistsError(
                    None, str(phrase("Sunzone did not make it, and will not overwrite it")), str(path)
                )


def _files_in(folder: Path) -> set[str]:
    return {path.relative_to(folder).as_posix() for path in folder.rglob("*") if path.is_file()}


def _summary_last(names: set[str]) -> list[str]:
    return sorted(names, key=lambda name: (name == _SUMMARY, name))


def _move(names: list[str], source: Path, target: Path) -> None:
    for name in names:
        if (source / name).is_file():
            (target / name).parent.mkdir(parents=True, exist_ok=True)
            (source / name).replace(target / name)


def _read_names(path: Path) -> list[str]:
    """A folder may come from someone else, so a name that leads out of it is ignored."""
    try:
        names = [Path(name) for name in json.loads(path.read_text(encoding="utf-8"))]
    except (FileNotFoundError, ValueError, TypeError):
        return []
    return [name.as_posix() for name in names if not name.anchor and ".." not in name.parts]


def _write_names(path: Path, names: set[str]) -> None:
    path.parent.mkdir(exist_ok=True)
    path.write_text(json.dumps(sorted(names), indent=0), encoding="utf-8")
    _flush(path)


def _flush(path: Path) -> None:
    """Without this, a power cut could leave a file with its final name and no content."""
    with path.open("r+b") as file:
        os.fsync(file.fileno())
