"""Each of a study's files sent to the reader of its format."""

from pathlib import Path

from irradiance.background.formats import netcdf, power, rasters
from irradiance.background.formats.files import files_of
from irradiance.background.formats.part import NoRadiation, Part
from irradiance.background.settings import BackgroundSource
from sunzone_base.messages import InputError, Notice, listed, notice

_READERS = (netcdf, power, rasters)


def read_parts(source: BackgroundSource, path: Path) -> tuple[list[Part], list[Notice]]:
    """What a file, a folder or an archive holds. Among several files, those of other things are passed over."""
    parts: list[Part] = []
    refusals, passed_over = [], []
    for file in files_of(source, path):
        reader = next((reader for reader in _READERS if reader.recognises(file)), None)
        try:
            parts += reader.read(file) if reader else []
        except NoRadiation as refusal:
            refusals.append(refusal)
            passed_over.append(file.path.name)
    if not parts:
        raise refusals[0] if refusals else _nothing_in(path)
    # Beside files that say what they hold, one that does not may be anything.
    if named := [part for part in parts if part.quantity and source.quantity in (None, part.quantity)]:
        passed_over += [part.file.path.name for part in parts if not part.quantity]
        parts = named
    if not passed_over:
        return parts, []
    return parts, [
        notice(
            "background_passed_over",
            "In {path}, these are not known to be GHI, DNI or DIF, and are not used: {files}.",
            path=path.name,
            files=listed(passed_over),
        )
    ]


def _nothing_in(path: Path) -> InputError:
    return InputError(
        "{path} holds no grid of GHI, DNI or DIF. Layers such as PVOUT, GTI and OPTA are not the radiation that a "
        "background needs. Give GeoTIFF, ASCII grid or NetCDF files, or NASA POWER's regional CSV or JSON.",
        path=path,
    )
