"""What stands over, beside and after a table's values."""

from itertools import zip_longest

import pandas as pd
import pytest
from pytest import approx

from stations.read import read_tables
from stations.source import Source
from tests.stations.made import DORI, MONTHS, SUN, TMAX, TMIN, monthly, of, text, xlsx

VALUES = [["Month", "Tmax", "Sunshine"], *([month + 1, TMAX[month], SUN[month]] for month in range(12))]
NAMED = [["Station", *VALUES[0]], *([name, *row] for name in ("Dori", "Gaoua") for row in VALUES[1:])]
SITES = [["Station", "Latitude", "Longitude", "Altitude"], ["Gaoua", 10.33, -3.18, 292], ["Dori", 14.03, -0.03, 276]]
GLOSSARIES = [
    [
        ["Variable", "Description", "Unit"],
        ["Tmax", "Maximum temperature", "°C"],
        ["Sunshine", "Sunshine duration", "h"],
    ],
    [["Code", "Element", "Unit", "Scale"], [2, "Tmax", "°C", 0.1], [3, "Tmin", "°C", 0.1], [84, "Sunshine", "h", 0.1]],
    [["Paramètre", "Valeur"], ["Température maximale", 2], ["Insolation", 10], ["Humidité", 2], ["Pluie", 1.5]],
    [["Name", "Meaning"], ["Station", "Its name"], ["Latitude", "Degrees"], ["Month", "1 to 12"], ["Tmax", "At 2 m"]],
    [["Column", "Unit", "Min", "Max"], ["Month", "", 1, 12], ["Tmax", "°C", -10, 50], ["Sunshine", "h", 0, 14]],
]


def assert_is_dori(table):
    assert table.rows.query("station == 'Dori'").iloc[0, 1:4].tolist() == approx([14.03, -0.03, 276])
    assert of(table, "Dori", "tmax_c") == approx(TMAX)
    assert of(table, "Dori", "sunshine_h_day") == approx(SUN)


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
@pytest.mark.parametrize(
    "above",
    [
        "Station: Dori\nLat 14.03 Lon -0.03, 276m amsl\nThe maximum temperature and sunshine are means of 30 years.\n"
        "Months that lack more than 2 days, or whose date is in doubt, were left out of the year.\n",
        "Name|Lat|Longitude(W)|Elevation\nDori|14.03|0.03|276\n\n",
        "Normals\nstation|latitude|longitude|elevation|opened\nDori|14.03|-0.03|276|1920\n",
    ],
)
def test_sentences_or_a_small_table_over_the_header(read, above, separator):
    table = read(above.replace("|", separator) + text(VALUES, separator))
    assert_is_dori(table)
    assert not table.notices


@pytest.mark.parametrize(
    "period", [" for years 1962 to 2020", " (1991-2020)", ", période 1991 à 2020", " 1981–2010", " from 1991 to 2020"]
)
def test_a_period_after_a_label(read, period):
    rows = [["", *MONTHS.split(",")], [f"Mean maximum temperature (°C){period}", *TMAX], [f"Tmin{period}", *TMIN]]
    assert (
        approx(pd.DataFrame([TMAX, TMIN]).values) == read(text(rows), site=DORI).rows[["tmax_c", "tmin_c"]].to_numpy().T
    )


@pytest.mark.parametrize("glossary", GLOSSARIES)
def test_a_glossary_sheet_adds_no_station(read, glossary):
    table = read(xlsx({"Legend": glossary, "Data": NAMED, "Stations": SITES}), "a.xlsx")
    assert_is_dori(table)
    assert len(table.rows) == 24


@pytest.mark.parametrize("about", [SITES[::2], [["Item", "Value"], *zip(*SITES[::2], strict=True)]])
def test_a_sheet_about_the_only_station(read, about):
    assert_is_dori(read(xlsx({"About": about, "Data": VALUES}), "a.xlsx"))


@pytest.mark.parametrize(("left", "right"), [(NAMED, SITES), (SITES, NAMED), (VALUES, SITES[::2])])
def test_a_list_of_positions_beside_the_values(read, left, right):
    rows = [[*(one or [""] * len(left[0])), "", *(other or [])] for one, other in zip_longest(left, right)]
    assert_is_dori(read(xlsx({"Data": [["Normals of 1991-2020"], *rows]}), "a.xlsx"))


def test_an_empty_column_inside_one_table_parts_nothing(read):
    rows = [[*row[:4], "", *row[4:]] for row in ([*SITES[0], "Tmax"], [*SITES[1], 34], [*SITES[2], 37])]
    assert read(text(rows)).rows["tmax_c"].tolist() == [34, 37]


@pytest.mark.parametrize(
    ("headings", "cells", "position"),
    [
        ("Latd,Latm,Longd,Longm", "13,30,2,6", [13.5, 2.1]),
        ("lat_deg,lat_min,lat_sec,lon_deg,lon_min,lon_sec", "-13,30,36,2,6,0", [-13.51, 2.1]),
        ("LatD,LatM,LonD,LonM", "-13,-30,0,-6", [-13.5, -0.1]),
        ("Lat D,Lat M,NS,Lon D,Lon M,EW", "13,30,S,2,6,W", [-13.5, -2.1]),
    ],
)
def test_degrees_and_minutes_in_columns_of_a_list(write, headings, cells, position):
    paths = [write(text(NAMED[:13]), "values.csv"), write(f"ID,Name,{headings}\n1001,Dori,{cells}\n", "list.csv")]
    (table,), notices = read_tables([Source(path=path) for path in paths])
    assert (table.rows.iloc[0, 1:3].tolist(), notices) == (approx(position), [])


@pytest.mark.parametrize("days", [20, 700])
@pytest.mark.parametrize("lost", [6, 8, 13])
def test_a_last_line_that_is_cut_short_is_left_out(read, days, lost):
    frame = pd.DataFrame({"date": pd.date_range("2020-01-01", periods=days), "tmax": 33.5, "tmin": 21.5})
    table = read(frame.to_csv(index=False)[:-lost], site=DORI)
    assert (table.rows["tmax_c"].tolist(), [told.code for told in table.notices]) == (
        [33.5] * (days - 1),
        ["cut_short"],
    )


def test_a_whole_last_line_needs_no_line_end(read):
    table = read(monthly(Tmax=TMAX, Tmin=TMIN).rstrip())
    assert (len(table.rows), table.notices) == (12, ())


def test_one_code_at_one_position_is_one_station(read):
    names = ["DORI AERO", *["DORI"] * 11]
    rows = [[65501, name, 14.03, -0.03, *row] for name, row in zip(names, VALUES[1:], strict=True)]
    rows += [[65501, "Gaoua", 10.33, -3.18, *VALUES[1]]]
    stations = read(text([["Code", "Name", "Lat", "Lon", *VALUES[0]], *rows])).rows["station"]
    assert stations.value_counts().to_dict() == {"DORI": 12, "Gaoua": 1}


def test_merged_station_cells_before_an_empty_column_are_no_list(read):
    blank = [""] * 4
    rows = [[*(blank if row[0] > 1 else site), "", *row] for site in SITES[1:] for row in VALUES[1:]]
    assert_is_dori(read(text([[*SITES[0], "", *VALUES[0]], *rows])))
