import numpy as np
import pandas as pd
import pytest

from gis.siting.variability import year_to_year

SEASONS = 5 + 2 * np.cos(np.arange(12) * np.pi / 6)
FACTORS = [0.97, 1.03, 1.0, 0.97, 1.03]  # a standard deviation of 3 %


def records(factors=FACTORS, station="A", variable="ghi_kwh_m2_day", normals=SEASONS):
    year, month = np.divmod(np.arange(12 * len(factors)), 12)
    table = pd.DataFrame({"station": station, "year": 2000 + year, "month": month + 1})
    values = {"ghi_kwh_m2_day": np.nan, "sunshine_h_day": np.nan, variable: np.outer(factors, normals).ravel()}
    return table.assign(**values)


def test_a_gap_is_no_dull_year_and_a_drifting_sensor_does_not_count():
    drifting = records([1.2, 1.1, 1, 0.9, 0.8], "C")
    months = pd.concat([records().drop([24, 25]), records(station="B"), drifting])
    assert year_to_year(months, None) == (pytest.approx(3, abs=0.01), "records", 3)


def test_radiation_varies_less_than_sunshine():
    months = records(variable="sunshine_h_day", normals=np.full(12, 6.0))
    assert year_to_year(months, None) == (pytest.approx(1.5), "records", 1)  # 0.5 × 0.5 of 0.25 + 0.5 × 0.5


@pytest.mark.parametrize("months", [records(FACTORS[:4]), records([1] * 6), records().iloc[:0]])
def test_few_years_or_repeated_normals_leave_an_assumption(months):
    assert year_to_year(months, None) == (4, "assumed", 0)


def test_the_studys_own_figure_comes_first():
    assert year_to_year(records(), 6) == (6, "study", 0)
