"""A results folder while a run works in it: locked, and with nothing visible until all of it is finished."""

import errno
import hashlib
import os
import shutil
from contextlib import suppress
from pathlib import Path
from types import TracebackType

from filelock import FileLock, Timeout

from outputs.results.swap import PRIVATE, Swap
from sunzone_base.messages import InputError, phrase

# With less than this free, a library's failure to write is taken to be a full disk, whatever it raised.
_FULL_DISK_BYTES = 2**20
_RESUME = phrase("run again: finished tiles are kept, and earlier results are unchanged.")


def room_bytes(out: Path) -> int:
    """The space that a run into `out` can use: what is free, and what an interrupted run's files now take."""
    try:
        folder = next(folder for folder in (out.resolve(), *out.resolve().parents) if folder.exists())
        held = sum(path.stat().st_size for path in (out / PRIVATE).rglob("*") if path.is_file())
        return shutil.disk_usage(folder).free + held
    except OSError as error:
        raise _explained(error, out) from error


class Workspace:
    """Use in a `with` block. Write the whole result under `staging`, then `publish`.

    `fingerprint` stands for everything that the tiles depend on: an interrupted run's tiles serve only its like.
    """

    def __init__(self, out: Path, fingerprint: str) -> None:
        self.out = Path(out)
        self._private = self.out / PRIVATE
        self._swap = Swap(self.out)
        self.staging = self._swap.staging
        self._tiles = self._private / "tiles" / hashlib.sha256(fingerprint.encode()).hexdigest()[:12]
        self._lock = FileLock(self._private / "lock", timeout=0)
        self._new_folders: list[Path] = []
        self._resumed = False

    @property
    def tiles(self) -> Path:
        """The folder for finished tiles. Asking for it discards the tiles of other inputs."""
        self._tiles.mkdir(parents=True, exist_ok=True)
        for other in set(self._tiles.parent.iterdir()) - {self._tiles}:
            shutil.rmtree(other, ignore_errors=True)
        return self._tiles

    def __enter__(self) -> "Workspace":
        try:
            self._new_folders = [folder for folder in (self._private, *self._private.parents) if not folder.exists()]
            self._private.mkdir(parents=True, exist_ok=True)
            self._lock.acquire()
            self._resumed = self._tiles.exists()
            self._swap.undo()
            self._swap.clear()
            self.staging.mkdir()
        except Timeout:
            raise InputError(
                "Another Sunzone run is writing to {out}. Wait for it to end, or choose another --out.", out=self.out
            ) from None
        except OSError as error:
            self._lock.release()
            raise _explained(error, self.out) from error
        return self

    def publish(self, *, replace: bool = True) -> None:
        """Move the staged files into `out`. With `replace`, the earlier run's other files go."""
        self._swap.run(replace=replace)
        if replace:
            shutil.rmtree(self._tiles.parent, ignore_errors=True)

    def __exit__(self, _: type | None, error: BaseException | None, __: TracebackType | None) -> None:
        if isinstance(error, Exception) and not isinstance(error, OSError | InputError) and self._disk_is_full():
            error = OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))
        # Tiles are worth keeping unless the input itself must change. Trouble with a cluster has an OSError as cause.
        bad_input = isinstance(error, InputError) and not isinstance(error.__cause__, OSError)
        try:
            self._tidy(keep_tiles=self._resumed or not bad_input)
        finally:
            self._lock.release()
        if isinstance(error, OSError):
            raise _explained(error, self.out) from error

    def _disk_is_full(self) -> bool:
        return self.out.exists() and shutil.disk_usage(self.out).free < _FULL_DISK_BYTES

    def _tidy(self, *, keep_tiles: bool) -> None:
        with suppress(OSError):  # what cannot be put back now stays for the next run to put back
            self._swap.undo()
            self._swap.clear()
        if not keep_tiles:
            shutil.rmtree(self._tiles, ignore_errors=True)
        with suppress(OSError):
            self._tiles.rmdir()
        with suppress(OSError):
            self._tiles.parent.rmdir()
        with suppress(OSError):
            if self._new_folders and {path.name for path in self._private.iterdir()} <= {"lock"}:
                self._lock.release()
                Path(self._lock.lock_file).unlink(missing_ok=True)
                for folder in self._new_folders:
                    folder.rmdir()


def _explained(error: OSError, out: Path) -> InputError:
    cause = error.strerror or str(error)
    if error.errno in (errno.ENOSPC, errno.EDQUOT) or "disk is full" in cause:
        return InputError("The disk of {out} is full. Free some space and {resume}", out=out, resume=_RESUME)
    if isinstance(error, FileExistsError | NotADirectoryError):
        return InputError(
            "{filename} is in the way: {cause}. Move it, or choose another --out.",
            filename=error.filename or out,
            cause=error,
        )
    if isinstance(error, PermissionError):
        return InputError(
            "Cannot write {filename}: it is open in another program, such as QGIS, Excel or a PDF reader, or it is "
            "protected. Close it or choose another --out, and {resume}",
            filename=error.filename or out,
            resume=_RESUME,
        )
    return InputError(
        "Cannot write to {out}: {cause} ({filename}). Mend that and {resume}",
        out=out,
        cause=error,
        filename=error.filename or phrase("no file named"),
        resume=_RESUME,
    )
