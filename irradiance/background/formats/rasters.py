"""GeoTIFF, ASCII grids and GDAL's other rasters: a yearly band, twelve monthly bands, or one file a month."""

import warnings
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path

import numpy as np
import rasterio
import rasterio.shutil
from pyproj import CRS
from rasterio.enums import ColorInterp, MaskFlags
from rasterio.errors import NotGeoreferencedWarning, RasterioError
from rasterio.windows import Window

from gis.grid.projections import WGS84
from irradiance.background.formats import names
from irradiance.background.formats.cf_time import steps_of
from irradiance.background.formats.files import GridFile, derived
from irradiance.background.formats.part import Geometry, NoRadiation, Part, Step, not_radiation, unit_of, unreadable
from irradiance.background.origin import recognise
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, phrase

_UNTAGGED_NODATA = (9999, 32767, 65535, 99999)
_PICTURE_PIXELS = 4_000_000


def recognises(file: GridFile) -> bool:
    """Whatever the other readers leave, GDAL may open."""
    return file.alone or file.path.suffix.lower() not in (".csv", ".json")


def read(file: GridFile) -> list[Part]:
    stem = file.path.stem
    if file.start.startswith(b"GRIB"):
        raise InputError("{path} is in GRIB format. Download it again as NetCDF.", path=file.path)
    with _opened(file) as raster:
        tags = {key.lower(): value for key, value in (raster.tags() | raster.tags(1)).items()}
        titles = [raster.descriptions[0] or "", tags.get("tifftag_documentname", ""), tags.get("netcdf_varname", "")]
        other = next(filter(None, map(names.other_layer_named, [stem, *titles])), None)
        if other and not file.source.quantity:
            raise not_radiation(file, other)
        unit = unit_of(file, raster.units[0] or tags.get("units") or tags.get("unit") or "")
        _refuse_pictures(file, raster, has_unit=unit is not None)
        steps = _steps(file, raster)
        geometry = Geometry(_crs(file, raster), raster.transform, raster.width, raster.height)
        # QGIS writes an .aux.xml file when it only looks at a raster.
        linked = [] if file.member else [Path(name) for name in raster.files[1:] if not name.endswith(".aux.xml")]
    # A folder called DNI, or World_DNI_GISdata, says what its files are. One called "DNI study" does not.
    folder = file.path.parent.name
    is_telling = len(names.words_of(folder)) == 1 or "GISdata" in folder
    quantity = names.quantity_named(stem, *titles, folder if is_telling else "")
    product = recognise(" ".join(tags.values()), stem, *reversed(file.path.parent.parts[-2:]))
    reader = partial(_read, file, list(steps))
    series = names.series_named(stem)
    return [Part(file, quantity, product, unit, geometry, list(steps.values()), reader, series, tuple(linked))]


def dated_by_name(parts: list[Part], country_code: str | None) -> list[Part]:
    """Undated single bands take the month in their file's name, where other files of the series have other months."""
    undated = [part for part in parts if part.steps == [Step()]]
    dates = {part: Step(*names.month_named(part.file.path.stem)) for part in undated}
    months = Counter(key for key, _ in {((part.series, part.geometry), dates[part].month) for part in undated})

    def dated(part: Part) -> Part:
        stem = part.file.path.stem
        is_month = names.ends_in_month(stem) and not stem.upper().endswith(country_code or "/")
        in_series = months[part.series, part.geometry] > 2
        return replace(part, steps=[dates[part]]) if is_month or (in_series and dates[part].month) else part

    return [dated(part) if part in dates else part for part in parts]


@contextmanager
def _opened(file: GridFile) -> Iterator[rasterio.DatasetReader]:
    try:
        path = file.on_disk()
        if path.suffix.lower() == ".asc":
            path = derived(path, _as_geotiff) / "grid.tif"
        with warnings.catch_warnings(action="ignore", category=NotGeoreferencedWarning):
            raster = rasterio.open(path)
        with raster:
            yield raster
    except RasterioError as error:
        raise unreadable(file, error.__cause__ or error) from None


def _as_geotiff(path: Path, folder: Path) -> None:
    """Text can only be read from its start, which would make every window as slow as the whole."""
    with rasterio.open(path, DATATYPE="Float32") as text:
        try:
            rasterio.shutil.copy(text, folder / "grid.tif", compress="zstd", zstd_level=1, bigtiff="if_safer")
        except Exception as error:  # GDAL's own errors have no public class
            raise RasterioError(str(error)) from None


def _refuse_pictures(file: GridFile, raster: rasterio.DatasetReader, has_unit: bool) -> None:
    is_picture = bool({ColorInterp.red, ColorInterp.palette} & set(raster.colorinterp)) and raster.dtypes[0] == "uint8"
    if not has_unit and raster.scales[0] == 1:
        is_picture = raster.dtypes[0] == "uint8" or _is_stretched(raster)
    if is_picture:
        raise NoRadiation(
            phrase(
                "{path} is a picture, with colours or shades from 0 to 255 in the place of radiation. Give the data "
                "behind it: in QGIS, export Raw data and not Rendered image.",
                path=file.path,
            )
        )


def _is_stretched(raster: rasterio.DatasetReader) -> bool:
    """Whether shades of grey were saved as numbers of a wider type. Only a file of a picture's size is looked at."""
    if raster.width * raster.height > _PICTURE_PIXELS:
        return False
    darkest, lightest = np.inf, -np.inf
    for top in range(0, raster.height, 64):
        strip = raster.read(1, window=Window(0, top, raster.width, min(64, raster.height - top)))
        shades = strip[(strip >= 0) & (strip != (raster.nodata or -1))].astype(float)
        darkest, lightest = shades.min(initial=darkest), shades.max(initial=lightest)
    return bool(darkest <= 1 and 254.99 < lightest < 255.01)


def _crs(file: GridFile, raster: rasterio.DatasetReader) -> CRS:
    if raster.crs and (raster.crs.is_geographic or raster.crs.is_projected) and not raster.transform.is_identity:
        return CRS.from_user_input(raster.crs).to_2d()
    west, south, east, north = raster.bounds
    if not raster.transform.is_identity and max(abs(west), abs(east)) <= 361 and max(abs(south), abs(north)) <= 91:
        return WGS84  # ASCII grids often lose their .prj file, and no other coordinates are so small
    raise InputError(
        "The background {path} has no coordinate reference system (CRS). "
        "Assign it in QGIS (Raster, Projections, Assign Projection).",
        path=file.path,
    )


def _steps(file: GridFile, raster: rasterio.DatasetReader) -> dict[int, Step]:
    """The bands to read, and the time of each."""
    bands = [band for band in raster.indexes if raster.colorinterp[band - 1] != ColorInterp.alpha]
    if dated := _netcdf_steps(raster):
        return dated
    if len(bands) == 1:
        title = raster.descriptions[bands[0] - 1] or ""
        return {bands[0]: Step(*names.month_named(title)) if names.ends_in_month(title) else Step()}
    named = {band: Step(*names.month_named(raster.descriptions[band - 1] or "")) for band in bands}
    named = {band: step for band, step in named.items() if step.month}
    if len({step.month for step in named.values()}) == 12 and len(named) >= len(bands) - 1:
        return named
    if len(bands) != 12:
        raise InputError(
            "The background {path} has {bands} bands. Give one, of the year, or twelve: January to December.",
            path=file.path,
            bands=len(bands),
        )
    return {band: Step(month=month) for month, band in enumerate(bands, start=1)}


def _netcdf_steps(raster: rasterio.DatasetReader) -> dict[int, Step]:
    """The dates that GDAL keeps in the tags of a raster that was saved from a NetCDF file; none for any other."""
    tags = raster.tags()
    name = tags.get("NETCDF_DIM_EXTRA", "").strip("{}")
    try:
        times = np.array([float(raster.tags(band)[f"NETCDF_DIM_{name}"]) for band in raster.indexes])
        steps = steps_of(times, tags.get(f"{name}#units", ""), tags.get(f"{name}#calendar", ""), None)
    except (KeyError, ValueError):
        return {}
    # A mean over time may inherit the date of its first step.
    return {band: step for band, step in zip(raster.indexes, steps, strict=True) if step and raster.count > 1}


def _read(file: GridFile, bands: list[int], window: Window) -> Iterator[Array]:
    with _opened(file) as raster:
        stored = raster.read(bands, window=window)
        with np.errstate(over="ignore", invalid="ignore"):
            values = stored.astype(np.float32, copy=False)
        if MaskFlags.per_dataset in raster.mask_flag_enums[0]:
            values[raster.read_masks(bands, window=window) == 0] = np.nan
        untagged = () if np.nanmax(values, initial=0) < min(_UNTAGGED_NODATA) else _UNTAGGED_NODATA
        for nodata in {raster.nodata, *untagged} - {None}:
            if np.isfinite(nodata):
                values[stored == float(nodata)] = np.nan
        scales, offsets = (
            np.array(each, np.float32)[np.array(bands) - 1, None, None] for each in (raster.scales, raster.offsets)
        )
    yield values * scales + offsets if (scales != 1).any() or offsets.any() else values
