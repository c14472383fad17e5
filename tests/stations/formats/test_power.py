"""NASA POWER's temperatures, whose monthly maxima and minima are not what their names suggest."""

import numpy as np
import pytest

from stations.load import load_records
from stations.quality.settings import QualitySettings
from stations.source import Source
from sunzone_base.messages import InputError

SEASON = -np.cos(np.arange(12) * np.pi / 6) + 1
# January is Riyadh's: its days run from 7.9 to 22.0 °C, and its most extreme ones from 1.3 to 28.7 °C.
RIYADH = {"T2M": 14.95 + 10 * SEASON, "T2M_RANGE": 14.1 + SEASON / 2, "T2M_MAX_AVG": 28.7 + 9 * SEASON}
RIYADH |= {"T2M_MIN_AVG": 1.3 + 12 * SEASON, "T2M_MAX": 32 + 8 * SEASON, "T2M_MIN": -2 + 12 * SEASON}


def climatology(folder, names, year=np.mean, **settings):
    lines = ["-BEGIN HEADER-", "Location: Latitude  24.7   Longitude 46.7", "Elevation: region = 620.0 meters"]
    lines += [f"{name}     MERRA-2 Temperature at 2 Meters (C) " for name in names]
    lines += ["-END HEADER-", "PARAMETER,JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC,ANN"]
    lines += [",".join([name, *(f"{value:.2f}" for value in (*RIYADH[name], year(RIYADH[name])))]) for name in names]
    (folder / "power.csv").write_text("\n".join(lines))
    records = load_records([Source(path=folder / "power.csv", **settings)], [], QualitySettings())
    return records.normals.loc[0, ["tmax_c", "tmin_c"]].tolist(), [told.code for told in records.notices]


@pytest.mark.parametrize("names", [["T2M", "T2M_RANGE"], list(RIYADH)])
def test_the_mean_and_the_daily_range_give_the_maximum_and_minimum(tmp_path, names):
    assert climatology(tmp_path, names) == (pytest.approx([22.0, 7.9]), [])


@pytest.mark.parametrize("extremes", [["T2M_MAX_AVG", "T2M_MIN_AVG"], ["T2M_MAX", "T2M_MIN"]])
def test_a_months_extremes_are_not_read(tmp_path, extremes):
    january, codes = climatology(tmp_path, ["T2M", *extremes])
    assert np.isnan(january).all() and codes == ["power_extremes"]
    with pytest.raises(InputError, match="T2M with T2M_RANGE"):
        climatology(tmp_path, extremes)


def test_a_range_whose_year_exceeds_every_month_is_one_of_records(tmp_path):
    january, codes = climatology(tmp_path, ["T2M", "T2M_RANGE"], year=lambda months: months.max() + 9)
    assert np.isnan(january).all() and codes == ["power_extremes"]


def test_extremes_that_are_read_as_means_are_caught_by_their_range(tmp_path):
    columns = {"tmax": "T2M_MAX_AVG", "tmin": "T2M_MIN_AVG"}
    january, codes = climatology(tmp_path, list(RIYADH), columns=columns, units={"tmax": "C", "tmin": "C"})
    assert np.isnan(january).all() and "suspect_temperature" in codes
