"""Real files, against values taken from their text by other means."""

import numpy as np
import pandas as pd
import pvlib
import pytest
from pytest import approx

from stations.read import read_tables
from stations.source import Source
from sunzone_base.messages import InputError

pytestmark = pytest.mark.samples

SETTINGS = {
    "SUN Hour": {
        "timezone": "UTC+2",
        "stamps": "end",
        "columns": {"ghi": "SunWM_Avg", "dni": "TrackerWM_Avg", "dhi": "ShadowWM_Avg", "temp_air": "AirTC_Avg"},
        "units": {"dni": "W/m2", "dhi": "W/m2"},
    },
    "dtu_": {"site": {"latitude": 55.79064, "longitude": 12.52505}},
    "ogd-smn": {"site": {"latitude": 46.0293, "longitude": 7.7524}},
    "smartis": {"site": {"latitude": -21.32, "longitude": 55.49}, "timezone": "UTC+4", "stamps": "end"},
    "etmgeg": {"site": {"latitude": 51.5, "longitude": 6.1}},
}


@pytest.fixture
def sample(samples, read):
    """The table of the one file whose name starts so."""

    def sample(start, **settings):
        (path,) = samples.glob(f"*/{start}*")
        return read(path, **(settings or SETTINGS.get(start, {})))

    return sample


@pytest.mark.parametrize("name", ["brazil_inmet.csv", "netherlands_knmi.csv", "switzerland_meteoswiss.csv"])
def test_networks_of_normals(samples, read, name):
    expected = pd.read_csv(samples / "networks" / name)
    rows = read(samples / "networks" / name).rows.astype({"station": object})
    pd.testing.assert_frame_equal(rows[expected.columns], expected, check_dtype=False)


def test_daily_values_with_positions_in_a_second_table(samples, read):
    daily, sites = samples / "networks/brazil_inmet_daily.csv.gz", samples / "networks/brazil_inmet_stations.csv"
    expected = pd.read_csv(daily, parse_dates=["date"]).merge(pd.read_csv(sites).drop(columns=["name", "state"]))
    rows = read(daily, sites=sites).rows.astype({"station": object})
    pd.testing.assert_frame_equal(rows[expected.columns], expected, check_dtype=False)


# The start of the file's name: its origin, rows, position, and the middle in UTC and the values of one row.
SERIES = {
    "INMET_": (
        "measured",
        8784,
        (-15.78944, -47.92583),
        "2024-01-01 11:30",
        {"ghi_w_m2": 1273.5 / 3.6, "temp_air_c": 22.6, "rh_pct": 75},
    ),
    "SUN Hour": (
        "measured",
        8325,
        (-33.9281, 18.8654),
        "2023-01-01 03:30",
        {"ghi_w_m2": 3.859705, "dhi_w_m2": 3.7795541, "temp_air_c": 15.97},
    ),
    "dtu_": (
        "measured",
        43200,
        (55.79064, 12.52505),
        "2024-06-01 00:01",
        {"ghi_w_m2": -1.89, "dni_w_m2": -0.61, "rh_pct": 75.6},
    ),
    "ogd-smn": (
        "measured",
        5760,
        (46.0293, 7.7524),
        "2025-01-01 08:30",
        {"ghi_w_m2": 17, "dhi_w_m2": 16, "sunshine_fraction": 0},
    ),
    "surfrad": (
        "measured",
        1440,
        (37.7, -105.92),
        "2016-01-01 00:02:30",
        {"ghi_w_m2": -2.2, "dni_w_m2": 2.0, "dhi_w_m2": 1.5, "rh_pct": 52.8},
    ),
    "smartis": (
        "measured",
        52356,
        (-21.32, 55.49),
        "2002-01-01 04:30",
        {"ghi_w_m2": 112 / 0.36, "temp_air_c": 26.6, "rh_pct": 83},
    ),
    "723170": (
        "derived",
        8760,
        (36.1, -79.95),
        "1990-01-01 13:30",
        {"ghi_w_m2": 46, "dni_w_m2": 3, "temp_air_c": 10, "rh_pct": 96},
    ),
    "test_read_psm3": ("satellite", 17520, (40.53, -108.54), "2017-01-01 07:30", {"temp_air_c": -8.7, "rh_pct": 84.82}),
    "tmy_*csv": (
        "satellite",
        8760,
        (45, 8),
        "2018-01-01 09:10:33",
        {"ghi_w_m2": 149, "dni_w_m2": 125.3, "dhi_w_m2": 117},
    ),
    "tmy_*epw": (
        "satellite",
        8760,
        (45, 8),
        "2018-01-01 09:10:33",
        {"ghi_w_m2": 149, "dni_w_m2": 125.3, "dhi_w_m2": 117},
    ),
    "cams_radiation_1min": (
        "satellite",
        4,
        (55.7906, 12.5251),
        "2020-06-01 12:00:30",
        {"ghi_w_m2": 13.5893 * 60, "dni_w_m2": 14.2954 * 60},
    ),
    "POWER_Point_Hourly": (
        "satellite",
        21216,
        (41.3981, 2.1538),
        "2023-04-01 01:30",
        {"temp_air_c": 11.47, "rh_pct": 69.96},
    ),
}


@pytest.mark.parametrize("start", SERIES)
def test_series(sample, start):
    origin, count, position, time, values = SERIES[start]
    table = sample(start)
    assert (table.step, table.radiation_origin, len(table.rows)) == ("subdaily", origin, count)
    row = table.rows.set_index("time").loc[pd.Timestamp(time, tz="UTC")]
    assert row[["latitude", "longitude", *values]].tolist() == approx([*position, *values.values()], abs=1e-4)


@pytest.mark.parametrize("start", [start for start in SERIES if not start.startswith(("cams", "POWER", "smartis"))])
def test_the_light_of_a_series_follows_the_sun(sample, start):
    """Half an hour either way must fit worse: that checks the zone and the stamps, from the sky alone."""
    rows = sample(start).rows.dropna(subset="ghi_w_m2").iloc[:3000]
    slot = rows["time"].dt.month * 1440 + rows["time"].dt.hour * 60 + rows["time"].dt.minute // 30
    brightest = rows.loc[rows.groupby(slot)["ghi_w_m2"].idxmax()]

    def fit(minutes):
        times = pd.DatetimeIndex(brightest["time"]) + pd.Timedelta(minutes=minutes)
        sun = pvlib.solarposition.get_solarposition(times, *rows[["latitude", "longitude"]].iloc[0])
        return np.corrcoef(np.cos(np.radians(sun["zenith"])).clip(0), brightest["ghi_w_m2"])[0, 1]

    assert fit(0) > max(fit(-40), fit(40), 0.9)


# The start of the file's name: its step, origin, rows, position, and the keys and values of one row.
MEANS = {
    "CLIMWAT_example.pen": (
        "normals",
        "derived",
        12,
        (34.08, 74.83),
        {"month": 3},
        {
            "ghi_kwh_m2_day": 11.58 / 3.6,
            "tmax_c": 14.1,
            "tmin_c": 3.4,
            "rh_pct": 79.3,
            "sunshine_h_day": 3.11,
            "elevation_m": 1587,
        },
    ),
    "POWER_Point_Clim": (
        "normals",
        "satellite",
        12,
        (39.8958, 32.862),
        {"month": 7},
        {"ghi_kwh_m2_day": 7.6668, "elevation_m": 1128.1},
    ),
    "POWER_Point_Daily": (
        "daily",
        "satellite",
        9132,
        (32.9348, 72.8576),
        {"date": "2000-01-02"},
        {"ghi_kwh_m2_day": 3.64, "tmax_c": 22.86, "tmin_c": 8.1, "rh_pct": 18.64},
    ),
    "Monthlydata": (
        "monthly",
        "satellite",
        228,
        (46.025, 11.126),
        {"year": 2005, "month": 2},
        {"ghi_kwh_m2_day": 74.09 / 28},
    ),
    "cams_radiation_monthly": (
        "monthly",
        "satellite",
        4,
        (55.7906, 12.5251),
        {"year": 2020, "month": 2},
        {"ghi_kwh_m2_day": 33.0737422 / 29},
    ),
    "etmgeg": (
        "daily",
        "measured",
        381,
        (51.5, 6.1),
        {"date": "2025-06-16"},
        {"ghi_kwh_m2_day": 2485 / 360, "sunshine_h_day": 12.5, "tmax_c": 25.3, "tmin_c": 10.6, "rh_pct": 70},
    ),
}


@pytest.mark.parametrize("start", MEANS)
def test_days_and_months(sample, start):
    step, origin, count, position, keys, values = MEANS[start]
    table = sample(start)
    assert (table.step, table.radiation_origin, len(table.rows)) == (step, origin, count)
    rows = table.rows[np.all([table.rows[key] == value for key, value in keys.items()], axis=0)]
    assert rows[["latitude", "longitude", *values]].to_numpy().ravel() == approx([*position, *values.values()])


@pytest.mark.parametrize(
    ("start", "reason"),
    [
        ("CLIMWAT_example.cli", "only rain"),
        ("CR1000", "no column is known as radiation"),
        ("pvgis_hourly", "tilted by 30°"),
        ("brazil_inmet_stations", "it gives positions, but no column"),
        ("brazil_inmet_daily", "no position was found for A001"),
        ("SUN H", "no time zone"),
        ("dtu", r"no position.*site = "),
        ("ogd", "no position was found for ZER"),
    ],
)
def test_refused_for_the_right_reason(sample, start, reason):
    with pytest.raises(InputError, match=reason):
        sample(start)


@pytest.mark.parametrize("start", ["723170", "test_read_psm3", "tmy_*csv", "tmy_*epw", "CLIMWAT*pen", "surfrad"])
def test_an_edited_download_is_refused_in_words(samples, read, start):
    (path,) = samples.glob(f"*/{start}*")
    lines = path.read_bytes().splitlines(keepends=True)
    lines[min(25, len(lines) - 1)] = b"see, the other; file\n"
    with pytest.raises(InputError, match="as it was downloaded"):
        read(b"".join(lines))


def test_a_folder_of_every_format(samples):
    tables, notices = read_tables([Source(path=samples / "formats")])
    told = " ".join(notice.en for notice in notices)
    skipped_notices = ["CLIMWAT_example.cli", "CR1000", "etmgeg", "pvgis_hourly", "smartis"]
    assert len(tables) == len(list((samples / "formats").iterdir())) - len(skipped_notices)
    assert all(name in told for name in skipped_notices)
    assert str(samples) not in told
