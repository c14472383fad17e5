"""Each slip here is of a kind that national services have made, or that a spreadsheet makes for them."""

import re

import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from stations.files.sheets import InputFile
from stations.formats.wmo import sheet as wmo
from stations.load import load_records
from stations.quality.settings import QualitySettings
from stations.source import Source
from sunzone_base.messages import InputError
from tests.stations.formats.wmo import sheets as made
from tests.stations.formats.wmo.sheets import HEADING, MONTHS, block, read_file, read_text, sheet, write_workbook


def assert_usual(table):
    rows = table.rows
    assert rows["month"].tolist() == list(range(1, 13))
    assert rows["station"].str.lower().tolist() == ["kaya"] * 12
    assert rows[["latitude", "longitude", "elevation_m"]].iloc[0].tolist() == pytest.approx([13.1, -1.08, 313])
    expected = [made.TMAX, made.TMIN, made.RH, made.HOURS / made.DAYS, made.KWH]
    columns = ["tmax_c", "tmin_c", "rh_pct", "sunshine_h_day", "ghi_kwh_m2_day"]
    np.testing.assert_allclose(rows[columns].T, expected, rtol=1e-6)
    assert not table.notices


def swap(old, new):
    return lambda text: re.sub(old, new, text, flags=re.MULTILINE)


SLIPS = {
    "none": lambda text: text,
    "no titles": swap(r"\A(.*\n){3}", ""),
    "no empty rows": swap(r"\n+", "\n"),
    "padding commas": swap(r"$", "," * 40),
    "padding spaces": swap(",", "  , "),
    "capitals": str.upper,
    "lower case": str.lower,
    "spaces for underscores": swap("_", " "),
    "quoted": swap(r"[^,\n]+", r'"\g<0>"'),
    "an empty first column": swap(r"^", ","),
    "no station number in the rows": swap(r"^65999(?=,\d+,[MSN])", ""),
    "no code in the rows": swap(r"^65999,\d+,(?=[MSN])", ",,"),
    "the code of the block above": swap(r"^65999,\d+,(?=[MSN])", "65999,2,"),
    "98 as the parameter of the years": swap(r"^65999,\d+,NOY,98", "65999,98,NOY,"),
    "unlabelled years": swap(r"^65999,\d+,NOY,98", "65999,,,"),
    "no years": swap(r"^.*NOY.*\n", ""),
    "no calculation code": swap(r",(Mean|Sum),\d,", r",\1,,"),
    "no calculation name": swap(r",(Mean|Sum),(\d),", r",,\2,"),
    "a wrong calculation code": swap(",Mean,1,", ",Mean,4,"),
    "the parameter's code as the calculation's": swap(r",(\d+),Mean,1,", r",\1,Mean,\1,"),
    "a cell short": swap(r",(3|8),(Mean|Sum),\d,", r",\1,\2,"),
    "no heading of the parameter": swap(r"^Parameter_Code,.*\n", ""),
    "no heading of the months": swap(f"^{HEADING}\n", ""),
    "no name or unit": swap(r"^Parameter_Code,.*\n.*\n", ""),
    "a longer declaration": swap(r"Deg_C$", "Deg_C,Mean,1"),
    "short months and no year": swap(f"{MONTHS},Annual", "Jan,Feb,Mar,Apr,May,Jun,Jul,Aug,Sep,Oct,Nov,Dec"),
    "French months": swap(MONTHS, "Janvier,Février,Mars,Avril,Mai,Juin,Juillet,Août,Sept,Oct,Nov,Décembre"),
    "a misspelt month": swap("February", "Fbruary"),
    "a row of units under the position's heading": swap("Station_Height", "Station_Height\n,deg|min,deg|min,m"),
    "stray sums": swap(r"^(.*NOY.*)$", r"\1\n,,,,1,2,3,4,5,6,7,8,9,10,11,12\n,,,%,9,9,9,9,9,9,9,9,9,9,9,9"),
    "extremes first": swap(r"^65999,3,Mean", "65999,3,Max,2" + ",44" * 12 + r"\n\g<0>"),
    "a count of years first": swap(r"^65999,3,Mean", "65999,3,Count,5" + ",30" * 12 + r"\n\g<0>"),
    "an empty sum first": swap(r"^65999,31,Mean", "65999,31,Sum,4" + ",NA" * 12 + r"\n\g<0>"),
    "sunshine as a count": swap(",8,Sum,4,", ",8,Count,5,"),
    "a mean called Max": swap(",3,Mean,1,", ",3,Max,1,"),
    "a unit left over": swap("Relative_Humidity,%", "Relative_Humidity,hours"),
    "names in French": swap("Daily_Maximum_Temperature", "Température maximale"),
    "an own code": swap(r"(^|,)38,", r"\g<1>99,"),
    "a footnote": swap(",38.3,", ",38.3*,"),
}


@pytest.mark.parametrize("slip", SLIPS)
def test_a_slip_in_the_layout_changes_nothing(slip):
    assert slip == "none" or SLIPS[slip](sheet()) != sheet()
    assert_usual(read_text(SLIPS[slip](sheet())))


@given(
    slip=st.sampled_from(list(SLIPS)),
    style=st.sampled_from([",.", ";.", ";,", "\t.", "\t,"]),
    encoding=st.sampled_from(["utf-8", "utf-8-sig", "utf-16", "cp1252"]),
    line_end=st.sampled_from(["\n", "\r\n", "\r"]),
)
def test_nor_does_the_way_that_it_was_saved(slip, style, encoding, line_end):
    text = SLIPS[slip](sheet()).translate(str.maketrans(",.", style)).replace("\n", line_end)
    assert_usual(read_text(text, encoding))


@pytest.mark.parametrize("slip", ["none", "an empty first column", "no code in the rows", "a cell short"])
def test_a_workbook_reads_like_its_csv(tmp_path, slip):
    (table,) = read_file(write_workbook(tmp_path / "kaya.xlsx", {"Sheet1": SLIPS[slip](sheet())}))
    assert_usual(table)


def warmer(degrees):
    return block(3, "Daily_Maximum_Temperature", "Deg_C", made.TMAX + degrees)


def test_a_workbook_of_stations_loses_only_its_bad_ones_and_the_template(tmp_path):
    tabs = {
        "Read me": "Fill in one tab for each station.",
        "Sample": sheet(warmer(-30), "FAIRBANKS_INTL", "64|49|00|N,147|52|00|W,133", "UNITED_STATES_OF_AMERICA"),
        "Blank": sheet(block(3, "Daily_Maximum_Temperature", "Deg_C", [""] * 12, years=[""] * 12), "", ",,"),
        "A": sheet(warmer(0), "Kaya"),
        "Rain": sheet(made.RAIN, "Wet"),
        "Lost": sheet(warmer(1), "Lost", "?,?,"),
        "Yako": sheet(warmer(2), ""),
    }
    path = write_workbook(tmp_path / "country.xlsx", tabs)
    (table,) = read_file(path)
    assert table.rows.groupby("station")["tmax_c"].first().to_dict() == {"Kaya": 32.1, "Yako": 34.1}
    rain, lost = table.notices
    assert "Wet was left out" in rain.en
    assert "seulement des précipitations" in rain.fr
    assert "Lost was left out: its position" in lost.en
    assert set(read_file(path, sheet="Yako")[0].rows["station"]) == {"Yako"}
    with pytest.raises(InputError, match='no WMO station sheet called "Yoko"'):
        read_file(path, sheet="Yoko")


def test_stations_stacked_in_one_sheet_stay_apart():
    rows = read_text(sheet(warmer(0)) + sheet(warmer(2), "Yako", "12|57|N,2|16|W,320")).rows
    firsts = rows.groupby("station")[["longitude", "tmax_c"]].first()
    np.testing.assert_allclose(firsts, [[-1.08, 32.1], [-2 - 16 / 60, 34.1]])


def test_a_long_table_with_parameter_codes_is_no_wmo_sheet(tmp_path):
    path = tmp_path / "long.csv"
    path.write_text("station,latitude,longitude,parameter_code,month,value\nKaya,13.1,-1.08,3,1,32.1\n")
    assert not wmo.recognises(InputFile.on_disk(path, Source(path=path)))


def load(folder):
    return load_records([Source(path=folder)], [], QualitySettings())


@pytest.mark.parametrize(
    ("name", "position"), [("Kaya", "13|06|00|N,002|04|48|W,313"), ("Aérodrome", "13|07|N,1|05|W,313")]
)
def test_a_station_in_both_csv_and_workbook_counts_once(tmp_path, name, position):
    (tmp_path / "CSV").mkdir()
    (tmp_path / "XLS").mkdir()
    (tmp_path / "CSV" / "kaya.csv").write_text(sheet(warmer(0)))
    tabs = {"1": sheet(warmer(0.04) + made.SUNSHINE, name, position), "2": sheet(warmer(0.3), "Near", position)}
    write_workbook(tmp_path / "XLS" / "all.xlsx", tabs)
    records = load(tmp_path)
    assert records.sites["station"].tolist() == ["Kaya", "Near"]
    assert records.sites["longitude"][0] == pytest.approx(-1.08)
    expected = pd.DataFrame({"tmax_c": made.TMAX, "sunshine_h_day": made.HOURS / made.DAYS})
    pd.testing.assert_frame_equal(records.normals[list(expected)][:12], expected)
    assert [notice.code for notice in records.notices] == ["wmo_copies"]
    assert records.findings.empty


def test_values_pasted_into_another_stations_sheet_are_told(tmp_path):
    (tmp_path / "a.csv").write_text(sheet())
    (tmp_path / "b.csv").write_text(sheet(name="Gaoua", position="10|20|N,3|11|W,333"))
    records = load(tmp_path)
    assert len(records.sites) == 2
    assert "Kaya = Gaoua" in records.notices[0].en


def test_bad_sheets_do_not_stop_a_folder(tmp_path):
    (tmp_path / "good.csv").write_text(sheet())
    (tmp_path / "rain.csv").write_text(sheet(made.RAIN, "Wet"))
    (tmp_path / "lost.csv").write_text(sheet(name="Lost", position=",,"))
    (tmp_path / "cut.csv").write_text(sheet(name="Cut")[:560])
    (tmp_path / "quote.csv").write_text(sheet(name='"Open'))
    records = load(tmp_path)
    assert records.sites["station"].tolist() == ["Kaya"]
    told = " ".join(notice.en for notice in records.notices)
    assert all(name in told for name in ("rain.csv", "lost.csv", "cut.csv", "quote.csv"))
