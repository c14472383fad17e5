"""CF NetCDF of monthly, daily or finer means on a regular grid: CM SAF's SARAH, ERA5, NASA POWER and their like."""

from collections.abc import Iterator
from functools import partial
from typing import NamedTuple

import numpy as np
from affine import Affine
from pyproj import CRS
from pyproj.exceptions import CRSError
from rasterio.windows import Window

from gis.grid.projections import WGS84
from irradiance.background.formats import names
from irradiance.background.formats.cf_time import steps_of
from irradiance.background.formats.files import GridFile
from irradiance.background.formats.netcdf_file import Variable, open_netcdf
from irradiance.background.formats.part import Geometry, NoRadiation, Part, Step, not_a_grid, not_radiation, unit_of
from irradiance.background.formats.power import PARAMETERS
from irradiance.background.origin import recognise
from irradiance.background.settings import Quantity
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, listed, phrase

_GHI_NAMES = ["GHI", "SIS", "SSRD", "MSDWSWRF", "AVG_SDSWRF", "RSDS", "SWGDN", "DSWRF", "SWDOWN", "SRAD"]
_VARIABLES: dict[str, Quantity] = {**PARAMETERS, **dict.fromkeys(_GHI_NAMES, "ghi"), "DNI": "dni"}
_VARIABLES |= dict.fromkeys(["DIF", "DHI", "RSDSDIFF"], "dif")
_STANDARD_NAMES: dict[str, Quantity] = {
    "surface_downwelling_shortwave_flux_in_air": "ghi",
    "surface_downwelling_shortwave_flux": "ghi",
    "integral_wrt_time_of_surface_downwelling_shortwave_flux_in_air": "ghi",
    "surface_diffuse_downwelling_shortwave_flux_in_air": "dif",
}
_EAST = {"lon", "longitude", "x", "rlon", "degrees_east", "projection_x_coordinate"}
_NORTH = {"lat", "latitude", "y", "rlat", "degrees_north", "projection_y_coordinate"}
_TIME = {"time", "valid_time", "date", "month", "months", "t", "day", "year"}
_VALUES_AT_ONCE = 4_000_000


class _Axes(NamedTuple):
    """The names of a variable's dimensions."""

    time: str | None
    north: str
    east: str


def recognises(file: GridFile) -> bool:
    return file.start.startswith((b"CDF", b"\x89HDF"))


def read(file: GridFile) -> list[Part]:
    parts = []
    with open_netcdf(file) as (variables, attributes):
        about = " ".join(str(value)[:500] for key, value in sorted(attributes.items()) if key != "history")
        for name, quantity in _radiation(file, variables).items():
            variable, axes = variables[name], _axes(file, variables, name)
            steps = _steps(file, variables, axes.time)
            # A satellite product's description names the reanalyses that went into it, so its title comes first.
            product = recognise(str(attributes.get("title", "")), name, about, file.path.stem, file.path.parent.name)
            reader = partial(_read, file, name, axes, np.array([step is not None for step in steps]))
            unit, geometry = unit_of(file, variable.text("units")), _geometry(file, variables, variable, axes)
            parts.append(Part(file, quantity, product, unit, geometry, [step for step in steps if step], reader, name))
    return parts


def _radiation(file: GridFile, variables: dict[str, Variable]) -> dict[str, Quantity | None]:
    """The variables to read: one for each quantity, known by its name or else by its standard name."""
    grids = [name for name, each in variables.items() if len(each.dimensions) > 1 and not name.endswith(("nds", "obs"))]
    if (asked := file.source.variable) in grids:
        return {str(asked): _VARIABLES.get(str(asked).upper()) or names.quantity_named(str(asked), file.path.stem)}
    found: dict[Quantity, str] = {}
    for name in sorted(grids, key=lambda name: (name.upper() not in _VARIABLES, len(name))):
        quantity = _VARIABLES.get(name.upper()) or _STANDARD_NAMES.get(variables[name].text("standard_name"))
        if quantity and not asked and file.source.quantity in (None, quantity):
            found.setdefault(quantity, name)
    if found:
        return {name: quantity for quantity, name in found.items()}
    if any(name.upper() in _VARIABLES for name in variables.keys() - grids):
        raise not_a_grid(file, 1, 1)
    if not asked and len(grids) == 1 and (grids[0].startswith(("Band", "__xarray")) or names.quantity_named(grids[0])):
        if other := names.other_layer_named(f"{file.path.stem} {grids[0]}"):
            raise not_radiation(file, other)
        return {grids[0]: names.quantity_named(grids[0], file.path.stem)}
    raise NoRadiation(
        phrase(
            "{path} has the variables {names}, and none is known as GHI, DNI or DIF. Download SIS (SARAH), ssrd (ERA5) "
            'or ALLSKY_SFC_SW_DWN (POWER), or name one in the study file: variable = "..." under [[background]].',
            path=file.path,
            names=listed(grids or ["-"]),
        )
    )


def _axes(file: GridFile, variables: dict[str, Variable], name: str) -> _Axes:
    def dimension_among(known: set[str]) -> str | None:
        for dimension in variables[name].dimensions:
            if axis := variables.get(dimension):
                labels = {dimension.lower(), axis.text("units"), axis.text("standard_name")}
                if labels & known or (known is _TIME and " since " in axis.text("units")):
                    return dimension
        return None

    sizes = dict(zip(variables[name].dimensions, variables[name].stored.shape, strict=True))
    time, north, east = map(dimension_among, (_TIME, _NORTH, _EAST))
    time = time or next((each for each, size in sizes.items() if size == 12 and each not in (north, east)), None)
    # ERA5 puts its latest months on a second `expver`.
    others = [each for each, size in sizes.items() if size > 1 and each not in (time, north, east, "expver")]
    if north is None or east is None or others:
        raise InputError(
            "{path}: {name} has the dimensions {dimensions}. A background needs a regular grid, with time and no other "
            "dimension. Download a region, on a grid of latitude and longitude.",
            path=file.path,
            name=name,
            dimensions=", ".join(sizes),
        )
    return _Axes(time, north, east)


def _geometry(file: GridFile, variables: dict[str, Variable], variable: Variable, axes: _Axes) -> Geometry:
    x, y = variables[axes.east].values(), variables[axes.north].values()
    crs = WGS84
    if mapping := variables.get(variable.text("grid_mapping")):
        try:
            crs = CRS.from_cf(mapping.attributes).to_2d()
        except (CRSError, KeyError):
            crs = WGS84  # which the test below refutes, if it is wrong
    if crs.is_geographic:
        x = np.unwrap(x, period=360)
    elif variables[axes.east].text("units") == "km":
        x, y = x * 1000, y * 1000
    is_regular = all(len(axis) > 1 and _unevenness(axis) < 0.25 for axis in (x, y))
    if not is_regular or (crs.is_derived and crs.is_geographic) or (crs.is_geographic and np.abs(y).max() > 90.01):
        raise not_a_grid(file, len(x), len(y))
    across, down = (x[-1] - x[0]) / (len(x) - 1), (y[-1] - y[0]) / (len(y) - 1)
    return Geometry(crs, Affine(across, 0, x[0] - across / 2, 0, down, y[0] - down / 2), len(x), len(y))


def _unevenness(axis: Array) -> float:
    """How far the worst coordinate lies from its place on an even axis, in cells."""
    even, step = np.linspace(axis[0], axis[-1], len(axis), retstep=True)
    return float(np.abs(axis - even).max() / abs(step)) if step else np.inf


def _steps(file: GridFile, variables: dict[str, Variable], dimension: str | None) -> list[Step | None]:
    if dimension is None:
        # One step cut out of a record keeps its time as a single number.
        dimension = next((name for name in sorted(_TIME & variables.keys()) if not variables[name].dimensions), None)
        if dimension is None:
            return [Step()]
    if dimension not in variables:
        return [Step(month=month) for month in range(1, 13)]
    time = variables[dimension]
    bounds = variables.get(time.text("climatology") or time.text("bounds"))
    if (labels := np.atleast_1d(time.stored[()])).dtype.kind in "OS":
        named = [Step(*names.month_named(label.decode(errors="replace"))) for label in labels.astype(bytes).ravel()]
        if any(step.month for step in named):
            return [step if step.month else None for step in named]
    try:
        times = np.atleast_1d(time.values())
        if times.tolist() == list(range(12)) and " since " not in time.text("units"):
            times += 1
        return steps_of(times, time.text("units"), time.text("calendar"), bounds and bounds.values().reshape(-1, 2))
    except ValueError:
        raise InputError(
            "{path}: the dates in {name} cannot be read. They need units such as 'days since 1990-01-01'.",
            path=file.path,
            name=dimension,
        ) from None


def _read(file: GridFile, name: str, axes: _Axes, used: Array, window: Window) -> Iterator[Array]:
    rows, columns = window.toslices()
    count = max(1, _VALUES_AT_ONCE // (window.width * window.height))
    with open_netcdf(file) as (variables, _):
        dimensions = variables[name].dimensions
        order = [dimensions.index(axis) for axis in axes if axis]
        for start in range(0, len(used), count):
            steps = slice(start, start + count)
            index = {axes.time: steps, axes.north: rows, axes.east: columns}
            values = variables[name].values(tuple(index.get(dimension, slice(None)) for dimension in dimensions))
            values = np.moveaxis(values, order, range(-len(order), 0))
            values = values.reshape(-1, len(used[steps]), window.height, window.width)
            yield np.fmax.reduce(values)[used[steps]].astype(np.float32)
