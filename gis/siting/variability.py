"""How much one year's sunshine differs from the next."""

from typing import Literal, NamedTuple

import numpy as np
import pandas as pd

from sunzone_base.arrays import DAYS_IN_MONTH

ASSUMED_PCT = 4.0
_FEWEST_YEARS = 5
_FEWEST_MONTHS = 10


class YearToYear(NamedTuple):
    """One standard deviation of yearly GHI, and the number of stations that show it."""

    pct: float
    source: Literal["records", "assumed", "study"]
    stations: int = 0


def year_to_year(months: pd.DataFrame, given_pct: float | None) -> YearToYear:
    """The study's figure, or else the median of the stations', from radiation or failing that from sunshine.

    `months` has station, year, month, ghi_kwh_m2_day and sunshine_h_day. A median, because a failing sensor drifts.
    """
    if given_pct is not None:
        return YearToYear(given_pct, "study")
    if not months.empty:
        # FAO's Ångström-Prescott for a mean day of 12 hours: radiation varies about half as much as sunshine.
        for values in (months["ghi_kwh_m2_day"], 0.25 + 0.5 * months["sunshine_h_day"] / 12):
            deviations = _deviations(months.assign(value=values).dropna(subset="value"))
            if len(deviations):
                return YearToYear(100 * float(deviations.median()), "records", len(deviations))
    return YearToYear(ASSUMED_PCT, "assumed")


def _deviations(months: pd.DataFrame) -> pd.Series:
    """By station. A year is set against the normals of the months that it has, so that a gap is not a dull year."""
    months = months.assign(total=months["value"] * DAYS_IN_MONTH[months["month"].to_numpy(int) - 1])
    months["normal"] = months.groupby(["station", "month"], observed=True)["total"].transform("mean")
    by_year = months.groupby(["station", "year"], observed=True)
    years = by_year[["total", "normal"]].sum()[by_year.size() >= _FEWEST_MONTHS]
    by_station = (years["total"] / years["normal"]).groupby("station", observed=True)
    deviations = by_station.std()[by_station.count() >= _FEWEST_YEARS]
    # The same normals written out for every year say nothing of the weather.
    return deviations[np.round(deviations, 3) > 0]
