"""The Burkina Faso example, and copies of it for a user to edit."""

import shutil
from pathlib import Path

from sunzone_base.messages import InputError

EXAMPLE = Path(__file__).parent / "example" / "study.toml"
"""The example's study file: `run(EXAMPLE)` is `sunzone demo`."""


def copy_example(folder: Path) -> list[Path]:
    """Write the example's files into a folder, unless one of them is there already."""
    copies = {source: folder / source.name for source in sorted(EXAMPLE.parent.iterdir()) if source.is_file()}
    if taken := [str(copy) for copy in copies.values() if copy.exists()]:
        raise InputError("{taken} would be overwritten. Choose another folder.", taken=", ".join(taken))
    try:
        folder.mkdir(parents=True, exist_ok=True)
        for source, copy in copies.items():
            shutil.copyfile(source, copy)
    except OSError as error:
        raise InputError(
            "Cannot write to {folder}: {error}. Choose another folder.", folder=folder, error=error
        ) from None
    return list(copies.values())
