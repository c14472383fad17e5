"""Atlases that tests only read are made once, whichever of pytest's workers asks first."""

import os
from functools import wraps

from filelock import FileLock

import sunzone


def once(make):
    """`make` takes a folder directly under a worker's base folder, and gives `Results` inside it."""

    @wraps(make)
    def shared(folder, *arguments):
        if os.environ.get("PYTEST_XDIST_WORKER"):
            folder = folder.parent.parent / folder.name
        folder.mkdir(exist_ok=True)
        made = folder / f"made{''.join(filter(str.isalnum, ''.join(filter(None, arguments))))}.txt"
        with FileLock(folder / "lock"):
            if not made.exists():
                made.write_text(str(make(folder, *arguments).folder), encoding="utf-8")
        return sunzone.open_results(made.read_text(encoding="utf-8"))

    return shared
