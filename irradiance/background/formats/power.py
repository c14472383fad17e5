"""NASA POWER's regional downloads, as CSV or JSON: climatology, monthly or daily."""

import json
import re
from collections.abc import Iterator, Sequence
from functools import partial
from io import StringIO

import numpy as np
import pandas as pd
from affine import Affine
from rasterio.windows import Window

from gis.geometry.longitudes import unwrap
from gis.grid.projections import WGS84
from irradiance.background.formats.files import GridFile
from irradiance.background.formats.part import Geometry, NoRadiation, Part, Step, not_a_grid, unit_of, unreadable
from irradiance.background.origin import POWER
from irradiance.background.settings import Quantity
from sunzone_base.arrays import Array
from sunzone_base.messages import InputError, listed, phrase

PARAMETERS: dict[str, Quantity] = {"ALLSKY_SFC_SW_DWN": "ghi", "ALLSKY_SFC_SW_DNI": "dni", "ALLSKY_SFC_SW_DIFF": "dif"}
MONTHS = ["JAN", "FEB", "MAR", "APR", "MAY", "JUN", "JUL", "AUG", "SEP", "OCT", "NOV", "DEC"]
_BELOW_FILL_VALUES = -90  # POWER writes -999 for a missing value, and once wrote -99
_COLUMNS = ["parameter", "longitude", "latitude", "elevation_m", "year", "month", "day", "value"]
_HEADINGS = re.compile(r'(?im)^"?(?:PARAMETER|LAT|YEAR)"?([,;\t])')
_MOST_VALUES = 200_000_000


def recognises(file: GridFile) -> bool:
    start = _text(file.start)
    is_json = start.lstrip().startswith("{") and '"parameter"' in start
    return is_json or "-BEGIN HEADER-" in start or (bool(_HEADINGS.match(start)) and "LON" in start[:100])


def read(file: GridFile) -> list[Part]:
    table, units = read_table(file)
    parts = []
    for parameter, quantity in PARAMETERS.items():
        rows = table[table["parameter"] == parameter]
        if len(rows) and file.source.quantity in (None, quantity):
            geometry, steps, values = on_grid(rows, file)
            unit = unit_of(file, units.get(parameter, ""))
            parts.append(Part(file, quantity, POWER, unit, geometry, steps, partial(_read, values), parameter))
    if not parts:
        raise NoRadiation(
            phrase(
                "{path} has values of {found}, and none of radiation. Download ALLSKY_SFC_SW_DWN from NASA POWER.",
                path=file.path,
                found=listed(sorted(set(table["parameter"])) or ["-"]),
            )
        )
    return parts


def read_table(file: GridFile) -> tuple[pd.DataFrame, dict[str, str]]:
    """One row a value, with the `_COLUMNS`, whose dates are as a Step's; and each parameter's unit."""
    try:
        return parse(_text(file.on_disk().read_bytes()))
    except LookupError:
        raise InputError(
            "{path} is not a regional download of NASA POWER, with the latitude and longitude of each cell. The record "
            "of a single point goes to --stations.",
            path=file.path,
        ) from None
    except (OSError, ValueError, TypeError, AttributeError) as error:
        raise unreadable(file, error) from None


def parse(text: str) -> tuple[pd.DataFrame, dict[str, str]]:
    table, units = _from_json(text) if text.lstrip().startswith("{") else _from_csv(text)
    table = table.astype(dict.fromkeys(_COLUMNS[1:], float))
    return table[(table["value"] > _BELOW_FILL_VALUES) & table["month"].between(1, 12)].dropna(
        subset=_COLUMNS[1:3]
    ), units


def on_grid(rows: pd.DataFrame, file: GridFile) -> tuple[Geometry, list[Step], Array]:
    """The rows of one parameter as (steps, rows, columns). POWER's radiation and its weather are on different grids."""
    longitude, latitude = rows["longitude"].to_numpy(), rows["latitude"].to_numpy()
    (west, across, column), (south, up, row) = _axis(unwrap(longitude, longitude[0])), _axis(latitude)
    dates, step = np.unique(rows[["year", "month", "day"]].to_numpy(int), axis=0, return_inverse=True)
    shape = len(dates), int(row.max()) + 1, int(column.max()) + 1
    if not across or not up or np.prod(shape, dtype=float) > _MOST_VALUES:
        raise not_a_grid(file, len(set(longitude)), len(set(latitude)))
    values = np.full(shape, np.nan, np.float32)
    values[step.ravel(), row, column] = rows["value"]  # NumPy 2.0.0 gives the steps as a column
    transform = Affine(across, 0, west - across / 2, 0, up, south - up / 2)
    return Geometry(WGS84, transform, shape[2], shape[1]), [Step(*date) for date in dates.tolist()], values


def _axis(coordinates: Array) -> tuple[float, float, Array]:
    """The first coordinate, the step (0 if there is only one), and each coordinate's index."""
    distinct = np.unique(coordinates.round(4))
    step = float(np.diff(distinct).min()) if len(distinct) > 1 else 0.0
    index = np.rint((coordinates - distinct[0]) / (step or 1)).astype(int)
    return float(distinct[0]), step, index


def _text(content: bytes) -> str:
    return content.decode("utf-16" if content.startswith((b"\xff\xfe", b"\xfe\xff")) else "utf-8-sig", "replace")


def _from_csv(text: str) -> tuple[pd.DataFrame, dict[str, str]]:
    headings = _HEADINGS.search(text, max(text.find("-END HEADER-"), 0))
    if headings is None:
        raise LookupError
    units = dict(re.findall(r'(?m)^"?(\w+) .*\(([^()\n]*)\)\W*$', text[: headings.start()]))
    body, separator = text[headings.start() :], headings[1]
    # A French spreadsheet saves semicolons and decimal commas.
    wide = pd.read_csv(StringIO(body if separator == "," else body.replace(",", ".")), sep=separator)
    wide = wide.rename(columns=lambda name: name.strip().upper()).dropna(how="all").dropna(how="all", axis=1)
    if "HR" in wide:
        raise LookupError
    if "DOY" in wide:
        dates = pd.to_datetime((wide["YEAR"] * 1000 + wide.pop("DOY")).astype(int).astype(str), format="%Y%j")
        wide = wide.assign(MO=dates.dt.month, DY=dates.dt.day)
    wide = wide.assign(
        year=wide.pop("YEAR") if "YEAR" in wide else 0, longitude=wide.pop("LON"), latitude=wide.pop("LAT")
    )
    where = ["longitude", "latitude", "year"]
    if "PARAMETER" in wide:
        wide = wide.rename(columns={"PARAMETER": "parameter"} | {name: 1 + index for index, name in enumerate(MONTHS)})
        months = [month for month in range(1, 13) if month in wide]
        table = wide.melt(["parameter", *where], months, var_name="month").assign(day=0)
    else:
        wide = wide.assign(month=wide.pop("MO"), day=wide.pop("DY"))
        table = wide.melt([*where, "month", "day"], var_name="parameter")
    return table.assign(elevation_m=np.nan)[_COLUMNS], units


def _from_json(text: str) -> tuple[pd.DataFrame, dict[str, str]]:
    answer = json.loads(text)
    rows = [
        (parameter, *[*feature["geometry"]["coordinates"], None][:3], *_date(key), value)
        for feature in answer["features"]
        for parameter, series in feature["properties"]["parameter"].items()
        for key, value in series.items()
    ]
    units = {parameter: about.get("units", "") for parameter, about in answer.get("parameters", {}).items()}
    return pd.DataFrame(rows, columns=_COLUMNS), units


def _date(key: str) -> Sequence[int]:
    """From JAN, 201901 or 20190131. The year's own mean, ANN or 201913, is month 13."""
    if key.isdecimal() and len(key) > 2:
        return int(key[:4]), int(key[4:6]), int(key[6:8] or 0)
    return 0, int(key) if key.isdecimal() else MONTHS.index(key) + 1 if key in MONTHS else 13, 0


def _read(values: Array, window: Window) -> Iterator[Array]:
    yield values[:, *window.toslices()].copy()
