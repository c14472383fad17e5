"""Units, humidity forms and missing values."""

import numpy as np
import pandas as pd
import pytest
from pytest import approx

from sunzone_base.messages import InputError
from tests.stations.made import DAYS, DORI, GHI, SUN, TMAX, TMIN, monthly, text


@pytest.mark.parametrize(
    ("heading", "per_kwh_day"),
    [
        ("GHI (kWh/m²/day)", 1),
        ("Rayonnement global (Wh/m2/j)", 1000),
        ("Solar radiation MJ m-2 d-1", 3.6),
        ("RAYONNEMENT (KJ/M2)", 3600),
        ("Rayonnement global en J/cm²", 360),
        ("Global radiation [W/m^2]", 1000 / 24),
        ("Irradiation (kWh/m²/mois)", DAYS),
        ("Irradiation mensuelle (kWh/m²)", DAYS),
        ("Irradiation moyenne mensuelle (kWh/m²)", 1),
        ("radiation_mj_m2", 3.6 * DAYS),
        ("Rayonnement (J/cm2)", 360 * DAYS),
        ("Radiation (cal/cm²/day)", 3600 / 41.84),
        ("Insolation (kWh/m2/day)", 1),
        ("Rayonnement global (0,01 MJ/m²)", 360),
    ],
)
def test_radiation(read, heading, per_kwh_day):
    table = read(monthly(**{heading: GHI * per_kwh_day}))
    assert table.rows["ghi_kwh_m2_day"].to_numpy() == approx(GHI)
    assert not table.notices


@pytest.mark.parametrize(
    ("heading", "values"),
    [
        ("Sunshine", SUN),
        ("Sunshine", SUN * DAYS),
        ("Sunshine (hr)", SUN),
        ("Nombre d'heures d'insolation", SUN * DAYS),
        ("Heures d’ensoleillement", SUN * DAYS),
        ("Ensoleillement (h/mois)", SUN * DAYS),
        ("Durée d'insolation (min)", SUN * 60),
        ("Insolation (1/10 h)", SUN * 10),
        ("Insolation (heures et dixièmes)", SUN),
        ("Durée d'insolation", [f"{int(hours)}h{round(hours % 1 * 60):02}" for hours in SUN]),
    ],
)
def test_sunshine(read, heading, values):
    table = read(monthly(**{heading: values}))
    assert table.rows["sunshine_h_day"].to_numpy() == approx(SUN)
    assert not table.notices


@pytest.mark.parametrize(("heading", "values", "unit"), [("h/day", SUN * DAYS, "h/month"), ("h/month", SUN, "h/day")])
def test_a_period_that_is_thirty_times_out_is_mended_and_told(read, heading, values, unit):
    table = read(monthly(**{f"Sunshine ({heading})": values}))
    assert table.rows["sunshine_h_day"].to_numpy() == approx(SUN)
    assert f"read in {unit}" in table.notices[0].en


@pytest.mark.parametrize("share", [50, 0.5])
def test_sunshine_as_a_share_of_the_day(read, share):
    """FAO 56, example 9: the day of 3 September at 20° S is 11.7 hours long."""
    table = read(f"date,Sunshine (%)\n2021-09-03,{share}\n", site={"latitude": -20, "longitude": 0})
    assert table.rows["sunshine_h_day"].item() == approx(11.7 / 2, abs=0.03)


@pytest.mark.parametrize(
    ("heading", "values"), [("Tmax (°F)", TMAX * 1.8 + 32), ("Tmax (K)", TMAX + 273.15), ("TX (1/10 °C)", TMAX * 10)]
)
def test_temperature(read, heading, values):
    assert read(monthly(**{heading: values})).rows["tmax_c"].to_numpy() == approx(TMAX)


@pytest.mark.parametrize(
    "columns",
    [
        {"Humidité relative (%)": 60},
        {"RH": 0.6},
        {"HR max": 85, "HR min": 35},
        {"Tmean": 25, "Vapour pressure (kPa)": 0.6 * 3.168},
        {"Tmax": 30, "Tmin": 20, "Tension de vapeur": 0.6 * 31.68},
        {"Température moyenne": 25, "Point de rosée (°C)": 16.7},
        {"Humidity": 60, "Tmean": 25, "Dew point": 5},
    ],
)
def test_humidity(read, columns):
    """FAO 56, table 2.3: air is saturated by 3.168 kPa at 25 °C, and by 1.90 kPa at 16.7 °C."""
    table = read(monthly(**{heading: [value] * 12 for heading, value in columns.items()}))
    assert table.rows["rh_pct"].to_numpy() == approx(np.full(12, 60), abs=0.1)


def test_vapour_pressure_alone_is_told_to_be_of_no_use(read):
    table = read(monthly(sunshine_h_day=SUN, **{"Vapour pressure": [20] * 12}))
    assert table.rows["rh_pct"].isna().all()
    assert [told.code for told in table.notices] == ["humidity_form"]


def test_the_only_unit_that_fits_is_taken_and_told(read):
    table = read(monthly(Rayonnement=GHI * 3.6))
    assert table.rows["ghi_kwh_m2_day"].to_numpy() == approx(GHI)
    assert "MJ/m2/day" in table.notices[0].en


@pytest.mark.parametrize(
    ("heading", "values", "could_be", "units", "column", "expected"),
    [
        ("Radiation", GHI * DAYS, "W/m2 or kWh/m2/month", {"ghi": "kWh/m2/month"}, "ghi_kwh_m2_day", GHI),
        ("Sunshine", SUN * 10, "h/month or % or 0.1 h/day", {"sunshine": "0.1 h/day"}, "sunshine_h_day", SUN),
        ("Tmin", TMIN * 1.8 + 32, "degF or 0.1 degC", {"tmin": "degF"}, "tmin_c", TMIN),
    ],
)
def test_a_unit_that_could_be_two_things_is_asked_for(read, heading, values, could_be, units, column, expected):
    with pytest.raises(InputError, match=rf"'{heading}' could be in {could_be}.*units = {{ {next(iter(units))} ="):
        read(monthly(**{heading: values}))
    assert read(monthly(**{heading: values}), units=units).rows[column].to_numpy() == approx(expected)


def test_an_unknown_unit_in_the_study_file(read):
    with pytest.raises(InputError, match=r"'lux' is no unit of ghi. Use one of kWh/m2"):
        read(monthly(GHI=GHI), units={"ghi": "lux"})


@pytest.mark.parametrize(
    "code", ["", "NA", "n/d", "-", "***", "#N/A", "mq", -99, -99.9, -999, -9999, 99.9, 999.9, 9999]
)
def test_missing_value_codes(read, code):
    rows = read(monthly(ghi_kwh_m2_day=[code, *GHI[1:]], tmax_c=[code, *TMAX[1:]], sunshine=[code, *SUN[1:]])).rows
    assert rows.iloc[0, 5:].isna().all()
    assert rows.iloc[1, 5:].tolist() == approx([GHI[1], TMAX[1], SUN[1]])


def test_other_words_and_codes_for_no_value(read):
    table = read(monthly(tmax_c=["panne", 0, *TMAX[2:]]), missing=[0])
    assert table.rows["tmax_c"].isna().sum() == 2
    assert "'panne'" in table.notices[0].en


@pytest.mark.parametrize(("nines", "gaps"), [(1, 0), (20, 20)])
def test_999_is_a_value_unless_it_keeps_coming(read, nines, gaps):
    values = [999] * nines + list(range(900, 2700, 20))
    dates = pd.date_range("2020-01-01", periods=len(values)).strftime("%Y-%m-%d")
    table = read(text([["date", "Rayonnement (J/cm2)"], *zip(dates, values, strict=True)]), site=DORI)
    assert table.rows["ghi_kwh_m2_day"].isna().sum() == gaps


def test_a_trace_of_sunshine_is_no_gap(read):
    table = read("date,Sunshine (0.1 h)\n2020-01-01,-1\n2020-01-02,55\n", site=DORI)
    assert table.rows["sunshine_h_day"].tolist() == approx([0, 5.5])


@pytest.mark.parametrize("cells", [("5 500", "12,5"), ("5.500,0", "12,5"), ("5,500.0", "12.5"), ("5'500", "12.5")])
def test_thousands_separators(read, cells):
    table = read(text([["date", "GHI (Wh/m2)", "Tmax"], ["2020-01-01", *cells]], ";"), site=DORI)
    assert table.rows.iloc[0, 5:].tolist() == approx([5.5, 12.5])


def test_a_comma_that_could_be_either_is_asked_about(read):
    content = "date;GHI (kWh/m2)\n2020-01-01;5,636\n2020-01-02;5,211\n"
    with pytest.raises(InputError, match=r'5,211 could be 5211.*decimal = ","'):
        read(content, site=DORI)
    assert read(content, site=DORI, decimal=",").rows["ghi_kwh_m2_day"].tolist() == approx([5.636, 5.211])


def test_insolation_is_sunshine_only_in_french(read):
    with pytest.raises(InputError, match="'Insolation' could be sunshine or radiation"):
        read(monthly(Insolation=GHI))
    assert read(monthly(Insolation=SUN).replace("month", "mois")).rows["sunshine_h_day"].to_numpy() == approx(SUN)


def test_days_and_totals_in_one_column(read):
    daily = monthly(**{"Sunshine (h)": SUN}).replace("Dori", "Gaoua").split("\n", 1)[1]
    with pytest.raises(InputError, match="some stations seem to have a day's value"):
        read(monthly(**{"Sunshine (h)": SUN * DAYS}) + daily)


@pytest.mark.parametrize(
    ("heading", "value", "column"),
    [
        ("sunshineHours", 8, "sunshine_h_day"),
        ("Nombre d'heures d'ensoleillement", 8, "sunshine_h_day"),
        ("H (kWh/m²/j)", 5.5, "ghi_kwh_m2_day"),
        ("Mean daily global solar exposure (kWh/m2)", 5.5, "ghi_kwh_m2_day"),
        ("Average high °C", 33, "tmax_c"),
        ("Mean daily maximum °C", 33, "tmax_c"),
        ("Horas de sol", 8, "sunshine_h_day"),
        ("Temp_Min", 21, "tmin_c"),
        ("Humidité de l’air", 40, "rh_pct"),
    ],
)
def test_more_headings(read, heading, value, column):
    assert set(read(monthly(**{heading: [value] * 12})).rows[column]) == {value}


@pytest.mark.parametrize(
    ("heading", "values", "could_be"),
    [
        ("ghi_kwh_m2_day", GHI * 3.6, "could be in MJ/m2/day"),
        ("GHI (kWh/m2)", GHI * 3.6, "no climate has"),
        ("sunshine_h_day", SUN / 12, "could be in fraction"),
        ("sunshine_h_day", SUN / 12 * 100, "could be in h/month or %"),
    ],
)
def test_values_that_belie_their_label_are_never_taken_for_a_dark_month(read, heading, values, could_be):
    with pytest.raises(InputError, match=could_be):
        read(monthly(**{heading: values}))


@pytest.mark.parametrize(
    ("heading", "value", "units"),
    [("cloud_pct", 50, {}), ("Nébulosité (octas)", 4, {}), ("Cloud cover", 5, {"cloud": "tenths"})],
)
def test_cloud_is_read_only_with_its_unit(read, heading, value, units):
    assert set(read(monthly(Tmax=TMAX, **{heading: [value] * 12}), units=units).rows["cloud_pct"]) == {50}
    assert read(monthly(Tmax=TMAX, Cloud=[value] * 12)).unused == ("Cloud",)
