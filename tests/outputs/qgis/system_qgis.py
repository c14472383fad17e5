"""Runs scripts in the system's QGIS, without a screen."""

import os
import subprocess
from functools import cache
from pathlib import Path

import pytest

SYSTEM_PYTHON = Path("/usr/bin/python3")


@cache
def _installed():
    finds = [SYSTEM_PYTHON, "-c", "import importlib.util as found; exit(not found.find_spec('qgis'))"]
    return SYSTEM_PYTHON.exists() and not subprocess.run(finds, capture_output=True).returncode


def in_qgis(*command, **environment):
    """What the command printed. It must succeed."""
    if not _installed():
        pytest.skip("QGIS is not installed for the system's Python")
    environment = os.environ | {"QT_QPA_PLATFORM": "offscreen"} | environment
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", errors="replace")
    assert done.returncode == 0, done.stdout + done.stderr
    return done.stdout
