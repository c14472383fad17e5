"""Whole processes, measured from outside. The benchmarks need Linux or macOS."""

import compileall
import os
import subprocess
import sys
import tempfile
from functools import cache
from pathlib import Path
from typing import NamedTuple

import rasterio

_MAXRSS_UNIT_BYTES = 1 if sys.platform == "darwin" else 1024


class Cost(NamedTuple):
    cpu_s: float
    peak_mb: float


def cost_of(command: list[str | Path], folder: Path) -> Cost:
    """Run a command in a folder. Its children count too."""
    with tempfile.TemporaryFile("w+", encoding="utf-8", errors="replace") as log:
        process = subprocess.Popen(command, cwd=folder, stdout=log, stderr=log)
        _, process.returncode, usage = os.wait4(process.pid, 0)
        if process.returncode:
            log.seek(0)
            raise RuntimeError(f"{' '.join(map(str, command))} failed:\n{log.read()}")
    return Cost(usage.ru_utime + usage.ru_stime, usage.ru_maxrss * _MAXRSS_UNIT_BYTES / 1e6)


def cost_of_sunzone(arguments: list[str | Path], folder: Path) -> Cost:
    """Run Sunzone as a user would. It writes to `folder`/results."""
    _compile_sunzone()
    return cost_of([sys.executable, "-m", "sunzone", *arguments, "--out", "results"], folder)


@cache
def _compile_sunzone() -> None:
    """As pip does on installing. From a clone, where Python may write no bytecode, each run would compile it again."""
    for package in Path(__file__).resolve().parents[1].glob("*/__init__.py"):
        compileall.compile_dir(package.parent, quiet=1)


def land_cells(folder: Path) -> int:
    """The cells that have a value in the last run into `folder`."""
    with rasterio.open(folder / "results" / "rasters" / "zones.tif") as zones:
        return sum(int((zones.read(1, window=block) > 0).sum()) for _, block in zones.block_windows())
