"""Runs scripts in the system's QGIS, without a screen."""

import os
import subprocess
import tempfile
from functools import cache
from pathlib import Path

import pytest

SYSTEM_PYTHON = Path("/usr/bin/python3")


@cache
def _installed():
    finds = [SYSTEM_PYTHON, "-c", "import importlib.util as found; exit(not found.find_spec('qgis'))"]
    return SYSTEM_PYTHON.exists() and not subprocess.run(finds, capture_output=True).returncode


def in_qgis(script, *arguments, **environment):
    """Run a script to success, in a home folder of its own: QGIS would read and change the user's settings."""
    if not _installed():
        pytest.skip("QGIS is not installed for the system's Python")
    with tempfile.TemporaryDirectory() as home:
        own = dict.fromkeys(["HOME", "XDG_CONFIG_HOME", "XDG_DATA_HOME"], home)
        own |= {"QT_QPA_PLATFORM": "offscreen", "LC_ALL": "C.UTF-8", "LANGUAGE": "en"}
        command = [SYSTEM_PYTHON, script, *arguments]
        done = subprocess.run(command, env=os.environ | own | environment, capture_output=True, errors="replace")
    assert done.returncode == 0, done.stdout + done.stderr
