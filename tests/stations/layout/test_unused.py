"""Nothing is dropped without a word, and modelled radiation is never taken for measured."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from stations.read import read_tables
from stations.source import Source
from tests.stations.made import DORI, GHI, MONTHS, SUN, TMAX, TMIN, monthly, text, xlsx

NOISE = np.array([3, 9, 4, 1, 8, 2, 7, 7, 1, 9, 2, 5.0])
HUMID = [25, 22, 24, 35, 50, 62, 74, 80, 76, 58, 36, 28]


@pytest.mark.parametrize("settings", [{}, {"columns": {"sunshine": "Sunshine"}}])
def test_every_column_that_was_not_used_is_listed(read, settings):
    table = read(monthly(Sunshine=SUN, Rain=NOISE, cbl=NOISE + 1000, Observer=["AB"] * 12), **settings)
    assert (table.unused, table.notices) == (("Rain", "cbl", "Observer"), ())


def test_rows_and_variables_of_no_use_at_this_step_are_listed(read):
    rows = [["Element", *MONTHS.split(","), "Annual"], ["Sunshine", *SUN, 8], ["Wind", *NOISE, 5], ["Tmax", *TMAX, 35]]
    assert read(text(rows), site=DORI).unused == ("Wind", "Annual")
    assert read(monthly(ghi_kwh_m2_day=GHI, DNI=GHI)).unused == ("DNI",)


@pytest.mark.parametrize(
    ("known", "heading", "values", "variable"),
    [
        ({"Sunshine": SUN}, "g_rad", GHI * 360, "ghi"),
        ({"Sunshine": SUN}, "Gesamtstrahlung", GHI * 360, "ghi"),
        ({"Sunshine": SUN}, "Max (°C)", TMAX, "tmax"),
        ({"Sunshine": SUN}, "maxtp", TMAX, "tmax"),
        ({"Sunshine": SUN}, "Luchtvochtigheid", HUMID, "rh"),
        ({"ghi_kwh_m2_day": GHI}, "zonneschijn", SUN, "sunshine"),
        ({"Sunshine": SUN}, "c7", SUN * 110 + NOISE * 8 + 900, "ghi"),
        ({"ghi_kwh_m2_day": GHI}, "c7", GHI * 2.5 - 6 + NOISE / 20, "sunshine"),
        ({"Sunshine": SUN, "Tmax": TMAX}, "c7", TMIN + NOISE / 4, "tmin"),
        ({"Sunshine": SUN, "Tmin": TMIN}, "c7", TMAX + NOISE / 4, "tmax"),
        ({"Sunshine": SUN}, "c7", HUMID, "rh"),
    ],
)
def test_a_name_or_values_like_those_of_a_lacking_variable_are_warned_of(read, known, heading, values, variable):
    (told,) = read(monthly(**known, **{heading: values, "c8": NOISE})).notices
    assert f"{heading!r} was not read. If it is {variable}," in told.en


def test_daylight_in_a_series_is_warned_of(read):
    times = pd.date_range("2021-03-15", periods=48, freq="h", tz="UTC")
    light = np.maximum(0, -900 * np.cos(times.hour / 12 * np.pi)).round()
    (told,) = read(text([["time", "temp_air_c", "CH3"], *zip(times, [30] * 48, light, strict=True)]), site=DORI).notices
    assert "'CH3' was not read. If it is ghi" in told.en


@pytest.mark.parametrize(
    ("before", "heading", "after", "name", "origin"),
    [
        ("ERA5-Land monthly averaged data\n", "GHI", "", "data.csv", "satellite"),
        ("Weather data by Open-Meteo.com\n", "GHI", "", "data.csv", "satellite"),
        ("Measured and modelled values\nDownloaded from the Global Solar Atlas\n", "GHI", "", "data.csv", "satellite"),
        ("METEONORM Version 8.1\n", "GHI", "", "data.csv", "derived"),
        ("", "GHI Solargis", "", "data.csv", "satellite"),
        ("", "ghi_era5", "", "data.csv", "satellite"),
        ("", "GHI", "\nSource: NASA POWER\n", "data.csv", "satellite"),
        ("", "GHI", "", "dori_era5.csv", "satellite"),
        ("", "GHI", "", "-22.35_133.38_Solcast_PT60M.csv", "satellite"),
        ("", "GHI", "", "POWER_Point_Monthly_2001_2020.csv", "satellite"),
        ("", "Measured GHI", "", "to_validate_solargis.csv", "measured"),
        ("Power station of Sierra Camsa, a new era\n", "GHI", "\nSource: ANAM\n", "general.csv", "measured"),
        ("Station: Ceres\nObserver: Sarah\nRain from NASA\n", "GHI", "", "ceres.csv", "measured"),
        ("", "GHI CERES", "", "data.csv", "satellite"),
        ("Temperature from ERA5\n", "GHI", "", "data.csv", "measured"),
    ],
)
def test_a_providers_name_anywhere_labels_the_radiation(read, before, heading, after, name, origin):
    table = read(before + monthly(**{f"{heading} (kWh/m2/day)": GHI}) + after, name)
    assert (table.radiation_origin, table.rows["ghi_kwh_m2_day"].to_numpy()) == (origin, approx(GHI))


def test_a_provider_in_a_column_in_a_sheet_of_notes_or_in_a_named_heading(read):
    values = [row.split(",") for row in monthly(ghi_kwh_m2_day=GHI).splitlines()]
    tables = [
        read(monthly(ghi_kwh_m2_day=GHI, source=["MERRA-2"] * 12)),
        read(xlsx({"Data": values, "Notes": [["Data source", "Solcast"]]}), "a.xlsx"),
        read(monthly(rsds=GHI * 3.6), columns={"ghi": "rsds"}),
    ]
    assert [table.radiation_origin for table in tables] == ["satellite"] * 3


@pytest.mark.parametrize(
    "name", ["Z", "X", "Y", "H", "T", "Alt", "Lat", "Site", "Nom", "An", "Max", "Sun", "NA", "Mai"]
)
@pytest.mark.parametrize("position", ["37.3,-113.0", "37,-113"])
def test_a_station_may_be_called_like_a_heading(read, name, position):
    header = "station,latitude,longitude,elevation_m,month,sunshine_h_day,tmax_c\n"
    rows = read(header + "".join(f"{name},{position},1500,{month},7,18\n" for month in range(1, 13))).rows
    assert (rows["station"].tolist(), rows["month"].tolist()) == ([name] * 12, list(range(1, 13)))


def test_rows_of_numbers_without_headings_are_told(read):
    lost = "".join(monthly(Tmax=TMAX).splitlines(keepends=True)[1:4])
    assert "3 rows of numbers above line 5" in read(lost + monthly(Sunshine=SUN)).notices[0].en


def test_a_folder_lists_each_files_unused_columns(write, tmp_path):
    write(monthly(Sunshine=SUN, Rain=NOISE), "a.csv")
    write(monthly(Tmax=TMAX, Wind=NOISE), "b.csv")
    assert [table.unused for table in read_tables([Source(path=tmp_path)])[0]] == [("Rain",), ("Wind",)]
