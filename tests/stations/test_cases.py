"""Small files in the layouts of real downloads, from the file to the normals. Right values are from pandas."""

from pathlib import Path

import pytest
from pytest import approx

from outputs.text.check_listing import file_lines, normals_table
from stations.load import load_records
from sunzone.study_file import load_study

CASES = Path(__file__).parent / "cases"
GHI, SUN = "ghi_kwh_m2_day", "sunshine_h_day"
HOT = {"tmax_c": 31.7226, "tmin_c": 22.1387}
IRISH = {GHI: 4.5941, "tmax_c": 19.0355, "tmin_c": 10.9516, SUN: 5.0613}


def at(latitude, longitude, elevation_m):
    return {"latitude": latitude, "longitude": longitude, "elevation_m": elevation_m}


# The files, a month, its values, and the origin of the radiation.
RIGHT = [
    ("irish.toml", 7, IRISH, "measured"),
    ("open-meteo-53.40N6.30W70m.csv", 7, IRISH | at(53.4, -6.3, 70), "satellite"),
    ("mensq.csv", 1, {SUN: 5, GHI: 1.9568, "tmax_c": 12, "rh_pct": 74, "station": "ALPHAVILLE"}, "measured"),
    ("ghcn.csv", 1, HOT, ""),
    # Without the 14th, whose minimum is above its maximum.
    ("ghcn_cold.csv", 1, {"tmax_c": (2.9161 * 31 - 1.7) / 30, "tmin_c": (-1.0032 * 31 - 2.4) / 30}, ""),
    ("alphadata.txt", 1, {"tmax_c": 7.5667, "tmin_c": 2.2667, SUN: 1.8} | at(51.4, -0.5, 25), ""),
    (
        "climate_statistics.csv",
        1,
        {"tmax_c": 28, "tmin_c": 18, SUN: 8, GHI: 6.5278} | at(-33.86, 151.1, 39),
        "satellite",
    ),
    ("clicom.csv", 1, HOT | at(-19.1, 33.5, 700), ""),
    ("bom_daily.toml", 1, {GHI: 5.0341}, "satellite"),
    ("ano_mes.toml", 1, {"tmax_c": 31.7226}, ""),
    ("values.csv positions.csv", 1, HOT | at(13.5, 2.1, 220) | {"station": "Alpha"}, ""),
]


@pytest.mark.parametrize(("names", "month", "values", "origin"), RIGHT, ids=[case[0] for case in RIGHT])
def test_right_values(names, month, values, origin):
    paths = [CASES / name for name in names.split()]
    study = load_study(*paths) if names.endswith(".toml") else load_study(stations=paths)
    records = load_records(study.stations, [], study.quality)
    (row,) = normals_table(records).query(f"month == {month}").to_dict("records")
    assert {name: row[name] for name in values} == approx(values, abs=1e-4)
    assert records.sites["radiation_origin"].tolist() == [origin]
    assert records.files["stations"].tolist() == [1]


def test_a_cold_months_tenths_are_not_degrees(read):
    means = read(CASES / "ghcn_cold.csv").rows[["tmax_c", "tmin_c"]].mean()
    assert means.tolist() == approx([2.9161, -1.0032], abs=1e-4)


def test_check_lists_the_columns_that_were_not_used():
    study = load_study(CASES / "irish.toml")
    lines = list(file_lines(load_records(study.stations, [], study.quality), "en"))
    assert lines[1:] == ["  not used: gmin, rain, cbl, wdsp, soil"]
