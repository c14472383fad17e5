"""The Burkina Faso example, and copies of it for a user to edit."""

import shutil
from pathlib import Path

from sunzone_base.messages import InputError, phrase

EXAMPLE = Path(__file__).parent / "example" / "study.toml"
"""The example's study file: `run(EXAMPLE)` is `sunzone demo`."""

EXAMPLE_CREDITS = [  # those of its study file, here so that they are in the catalogue
    phrase(
        "Normals: Agence Nationale de la Météorologie (Burkina Faso), WMO Climatological Standard Normals 1991-2020"
    ),
    phrase("Hourly irradiance, 2017: the national weather service, as published by Nana et al."),
    phrase("Regions: Natural Earth"),
]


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
