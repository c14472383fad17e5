"""The shapes that station data takes: what a reader found, and what a study works from."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path
from typing import Literal

import numpy as np
import pandas as pd

from sunzone_base.arrays import Array
from sunzone_base.messages import Notice

Step = Literal["year", "normals", "monthly", "daily", "subdaily"]
RadiationOrigin = Literal["measured", "satellite", "derived"]

SITE_COLUMNS = ["station", "latitude", "longitude", "elevation_m"]
TIME_COLUMNS: dict[Step, list[str]] = {
    "year": [],
    "normals": ["month"],
    "monthly": ["year", "month"],
    "daily": ["date"],
    "subdaily": ["time"],
}
NORMALS_VALUES = ["ghi_kwh_m2_day", "tmax_c", "tmin_c", "rh_pct", "sunshine_h_day"]
# The last two only help to estimate what a station lacks.
MEAN_VALUES = [*NORMALS_VALUES, "tmean_c", "cloud_pct"]
SERIES_VALUES = ["ghi_w_m2", "dni_w_m2", "dhi_w_m2", "temp_air_c", "rh_pct"]


@dataclass(frozen=True)
class Table:
    """What a reader found in a file, in Sunzone's units and not yet checked.

    `rows` has SITE_COLUMNS (elevation may be NaN), the time keys of its step, and the value columns that the file has:

    step      time keys                                              values
    year      none                                                   MEAN_VALUES
    normals   month                                                  the same
    monthly   year, month                                            the same
    daily     date (naive)                                           the same
    subdaily  time (UTC, middle of the interval), interval_s         SERIES_VALUES, sunshine_fraction

    `unused` has the headings of the file's columns that were not read.
    """

    path: Path
    format: str
    step: Step
    rows: pd.DataFrame
    radiation_origin: RadiationOrigin = "measured"
    declared_clear: bool = False
    notices: tuple[Notice, ...] = ()
    unused: tuple[str, ...] = ()


@dataclass(frozen=True)
class Records:
    """Checked data of all stations, sorted by station.

    sites     one row a station: SITE_COLUMNS, radiation_origin ("" without radiation), yearly_only
    normals   twelve rows a station: station, month, MEAN_VALUES; NaN where unknown or set aside.
              A variable known only as a yearly mean is NaN here and stands in `yearly`.
    yearly    station and NORMALS_VALUES, for the stations whose files give yearly means
    series    station, time, interval_s, SERIES_VALUES, declared_clear, radiation_origin
    findings  station, check, variable, period, count, action, detail, detail_fr
    files     path, format, step, stations, rows, radiation_origin, unused
    days      station, date, ghi_kwh_m2_day, sunshine_h_day of the daily files, checked
    months    station, year, month, ghi_kwh_m2_day, sunshine_h_day: the checked monthly means whose year is known

    `own_normals` and `own_origin` are the normals and each station's radiation_origin after only the checks that look
    at one station alone. `overruled` is the study's `keep`, for repeating the other checks.
    """

    sites: pd.DataFrame
    normals: pd.DataFrame
    yearly: pd.DataFrame
    series: pd.DataFrame
    findings: pd.DataFrame
    files: pd.DataFrame
    notices: list[Notice] = field(default_factory=list)
    days: pd.DataFrame = field(default_factory=pd.DataFrame)
    months: pd.DataFrame = field(default_factory=pd.DataFrame)
    own_normals: pd.DataFrame = field(default_factory=pd.DataFrame)
    own_origin: Array = field(default_factory=lambda: np.zeros(0, str))
    overruled: Mapping[str, Sequence[str]] = field(default_factory=dict)
