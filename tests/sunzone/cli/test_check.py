import io

import numpy as np
import pandas as pd
import pytest
from PIL import Image
from typer.testing import CliRunner

import sunzone
from outputs.figures.records import records_overview
from outputs.results.tables import read_table
from sunzone.cli import app
from sunzone_base.messages import InputError
from tests.conftest import HOSTILE_NAMES
from tests.stations.quality.made import clear_hours, network


def check(*arguments):
    return CliRunner().invoke(app, ["check", *map(str, arguments)], catch_exceptions=False)


def study(folder, text):
    (folder / "study.toml").write_text(text, encoding="utf-8")
    return folder / "study.toml"


@pytest.fixture
def dim(tmp_path):
    """A network in which S22 reads 30 % low."""
    rows = network()
    rows.loc[rows["station"] == "S22", "ghi_kwh_m2_day"] *= 0.7
    rows.to_csv(tmp_path / "normals.csv", index=False)
    return tmp_path / "normals.csv"


def test_the_example_is_healthy():
    said = check(sunzone.EXAMPLE).stdout
    assert "10 stations, 120 rows" in said
    assert "Ouagadougou" in said
    assert said.endswith("Nothing looks wrong.\n")


def test_a_finding_says_what_was_done_in_either_language(dim):
    (line,) = [line for line in check(dim).stdout.splitlines() if "[" in line]
    assert line.startswith("  S22: [neighbours, ghi_kwh_m2_day] Radiation is")
    assert line.endswith("(sensor set aside)")
    assert "(capteur écarté)" in check(dim, "--lang", "fr").stdout


def test_a_study_files_settings_overrule_and_correct(dim):
    text = """
        stations = ["normals.csv"]
        country = "Burkina Faso"
        [quality]
        keep = { S22 = ["neighbours"] }
        drop = ["S00"]
        positions = { S11 = { latitude = 11.55, elevation_m = 280 } }
    """
    result = check(study(dim.parent, text), "--csv")
    table = pd.read_csv(io.StringIO(result.stdout)).set_index("station")
    assert "kept at the user’s request" in result.stderr
    assert table["ghi_kwh_m2_day"].notna().all()
    assert "S00" not in table.index
    assert table.loc["S11", ["latitude", "elevation_m"]].iloc[0].tolist() == [11.55, 280]


def test_printed_normals_are_safe_and_read_back_the_same(tmp_path):
    names = ["=1+1", "-A", "@x", "'=y", "007", "NA", *HOSTILE_NAMES]
    rows = network(3, sunshine=True)
    rows["station"] = np.repeat(names, 12)
    rows.loc[5, "tmax_c"] = np.nan
    for origin, start in (("measured", 0), ("satellite", 36), ("derived", 72)):
        rows[start : start + 36].to_csv(tmp_path / f"{origin}.csv", index=False)
    sources = [f'{{ path = "{name}.csv", radiation = "{name}" }}' for name in ("measured", "satellite", "derived")]
    printed = check(study(tmp_path, f"stations = [{', '.join(sources)}]"), "--csv").stdout

    table = pd.read_csv(io.StringIO(printed), dtype={"station": str}, keep_default_na=False, na_values=[""])
    assert printed.startswith(
        "station,latitude,longitude,elevation_m,month,ghi_kwh_m2_day,tmax_c,tmin_c,rh_pct,sunshine_h_day,"
    )
    assert not table["station"].str.match(r"[=+\-@]").any()
    assert table["radiation_origin"].value_counts().tolist() == [36, 36, 36]
    assert sorted(table["ghi_kwh_m2_day"]) == pytest.approx(sorted(rows["ghi_kwh_m2_day"]), abs=1e-4)
    (tmp_path / "again.csv").write_text(printed, encoding="utf-8")
    assert check(tmp_path / "again.csv", "--csv").stdout == printed


def test_measured_normals_are_printed_in_the_ten_columns_alone(dim):
    table = pd.read_csv(io.StringIO(check(dim, "--csv").stdout))
    assert table.shape == (300, 10)
    assert set(table["station"][table["ghi_kwh_m2_day"].isna()]) == {"S22"}


def test_widespread_gaps_take_one_line(tmp_path):
    sites = network(4).drop_duplicates("station")[["station", "latitude", "longitude"]]
    days = pd.DataFrame({"date": pd.date_range("2020-01-01", "2020-02-05")})
    sites.merge(days.assign(tmax_c=30 + days.index % 5), how="cross").to_csv(tmp_path / "days.csv", index=False)
    assert "Findings\n  [few_days] 16 values at 16 stations" in check(tmp_path / "days.csv").stdout


def has_orange(path):
    pixels = np.asarray(Image.open(path).convert("RGB"), int)[110:]
    return (np.abs(pixels - [0xD9, 0x73, 0x0D]).sum(axis=2) < 40).any()


def test_a_station_picture_spells_a_name_that_the_house_font_lacks(tmp_path):
    # Boxes in place of the letters would make the two pictures equal.
    pictures = []
    for number, name in enumerate(["東京", "大阪"]):
        days = pd.DataFrame({"date": pd.date_range("2020-01-01", periods=60), "longitude": 1.0, "latitude": 12.0})
        days.assign(station=name, ghi_kwh_m2_day=5 + days.index % 3 / 10).to_csv(tmp_path / "days.csv", index=False)
        check(study(tmp_path, "stations = [{ path = 'days.csv' }]"), "--out", tmp_path / f"out{number}")
        pictures.append((tmp_path / f"out{number}/records/{name}_record.png").read_bytes())
    assert pictures[0] != pictures[1]


def test_each_station_gets_a_picture_that_marks_what_was_set_aside(tmp_path):
    (tmp_path / "in").mkdir()
    hours = clear_hours().drop(columns="interval_s").assign(station="CON")
    hours.loc[50, "ghi_w_m2"] = 900
    hours.to_csv(tmp_path / "in/hours.csv", index=False)
    days = pd.DataFrame({"date": pd.date_range("2020-01-01", periods=60), "longitude": 1.0})
    for number, (name, odd) in enumerate([(HOSTILE_NAMES[0], 12.0), ("a/b", 5.0), ("A/B ?2", 5.0)]):
        ghi = [odd, *(5 + days.index[1:] % 3 / 10)]
        rows = days.assign(station=name, latitude=12.0 + number, ghi_kwh_m2_day=ghi)
        rows.to_csv(tmp_path / f"in/{number}.csv", index=False)
    check(study(tmp_path, "stations = [{ path = 'in', stamps = 'centre' }]"), "--out", tmp_path / "out")
    marked = {path.name: has_orange(path) for path in (tmp_path / "out/records").iterdir()}
    assert marked == {
        "CON_record.png": True,
        "_script_b_1_1_record.png": True,
        "a_b_record.png": False,
        "A_B_2_record.png": False,
    }
    assert {"night", "limits"} <= set(read_table(tmp_path / "out/quality.csv")["check"])


def test_the_overview_crosses_what_was_set_aside():
    normals = network(2, sunshine=True).assign(rh_pct=np.nan, radiation_source="measured")
    quality = pd.DataFrame(
        [("S01", "ghi_kwh_m2_day", "sensor_set_aside", ""), ("S10", "ghi_kwh_m2_day", "set_aside", "3 4")],
        columns=["station", "variable", "action", "period"],
    )
    crosses = records_overview(normals, quality, "en").figure.axes[0].lines[0].get_xydata().tolist()
    assert crosses == [[month, 1] for month in range(12)] + [[2, 2], [3, 2]]


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        (lambda path: [path, "--dem", path], "--dem needs --country"),
        (lambda path: [study(path.parent, "title = 'x'")], "nothing to check"),
        (lambda path: ["a.toml", "b.toml"], "one study file at a time"),
        (lambda path: [path, "--out", path], "cannot be written"),
        (lambda path: [path, "--country", "Chile"], "No station lies in or near Chile"),
    ],
)
def test_mistakes_are_told(dim, arguments, words):
    with pytest.raises(InputError, match=words):
        check(*arguments(dim))
