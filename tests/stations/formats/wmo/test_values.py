import numpy as np
import pytest

from sunzone_base.messages import InputError
from tests.stations.formats.wmo import sheets as made
from tests.stations.formats.wmo.sheets import (
    DAYS,
    HOURS,
    KWH,
    MAXIMUM,
    MINIMUM,
    RH,
    TMAX,
    TMIN,
    block,
    read_text,
    sheet,
)


def position(text, **header):
    table = read_text(sheet(position=text, **header))
    return table.rows[["latitude", "longitude", "elevation_m"]].iloc[0].tolist(), table.notices


@pytest.mark.parametrize(
    "text",
    [
        "13|06|00|N,001|30|00|W,313.000",
        "13|6|N,1|30|W,313 m",
        "13| 6|N, 1|30| 0|W,  313",
        "13|06|N|N  ,1|30|WW   ,313",
        "13°06'N,1°30'O,313",
        "13l06l00lN,001I30I00IW,313",
        "13¦06¦00¦N,001¦30¦00¦W,313",
        "13.1,-1.5,313",
        '"13,1","-1,5","313,0"',
        "13.1N,1.5W,1027 ft",
        "N 13 06,W 1 30,313",
        "13,06,00,N,1,30,00,W,313",
        "001|30|00|W,13|06|00|N,313",
        "13|06|00|N,-1|30|00|W,313",
        "13|06|00|E,1|30|00|W,313",
    ],
)
def test_ways_of_writing_a_position(text):
    found, notices = position(text)
    assert found == pytest.approx([13.1, -1.5, 313], rel=1e-3)
    assert not notices


def test_seconds_over_sixty_move_a_station_by_under_two_kilometres():
    assert position("13|06|75|N,1|30|99|W,313")[0] == pytest.approx([13.1, -1.5, 313], abs=0.015)


@pytest.mark.parametrize("height", ["", "NA", "-999", "-99.9"])
def test_a_missing_height(height):
    assert np.isnan(position(f"13|06|N,1|30|W,{height}")[0][2])


@pytest.mark.parametrize(
    ("text", "country"),
    [
        ("15 15,23 09", "ZAMBIA"),
        ("15|15|N,23|09|E", "Zambia"),
        ("15|15|S,23|09|W", "Zambie"),
        ("-15|15|N,23|09|E", "Zambia"),
        ("23.15,-15.25", "Zambiaa"),
    ],
)
def test_the_sheets_own_country_settles_a_hemisphere(text, country):
    found, (told,) = position(f"{text},1053", country=country)
    assert found == pytest.approx([-15.25, 23.15, 1053])
    assert told.code == "wmo_hemisphere"


def test_a_base_in_antarctica_is_left_where_it_is():
    blocks = block(3, "Daily_Maximum_Temperature", "Deg_C", TMAX - 40)
    assert position("63|24|S,57|00|W,24", country="ARGENTINA", blocks=blocks) == ([-63.4, -57, 24], ())


@pytest.mark.parametrize(
    "text", [",,", "0,0,0", "13|75|00|N,1|30|00|W,313", "13,1,-1,5,313", "130600,13000,313", "-13|06|N,1|30|W,313"]
)
def test_a_doubtful_position_is_refused_until_the_user_gives_it(text):
    text = sheet(position=text, country="")
    with pytest.raises(InputError, match="its position"):
        read_text(text)
    assert read_text(text, site={"latitude": 13.1, "longitude": -1.5}).rows["longitude"][0] == -1.5


def values(blocks, column, **settings):
    table = read_text(sheet(MAXIMUM + blocks), **settings)
    told = " ".join(notice.en for notice in table.notices)
    return (table.rows[column].to_numpy() if column in table.rows else None), told


def radiation(unit, numbers, calculation="Mean,1", name="Global_Solar_Radiation"):
    return block(31, name, unit, numbers, calculation)


@pytest.mark.parametrize("calculation", ["Mean,1", "Sum,4"])
@pytest.mark.parametrize(
    ("unit", "per_kwh_day"),
    [
        ("MJ/m2", 3.6),
        ("MJ/m2", 3.6 * DAYS),
        ("", 3.6),
        ("0.1 MJ/m2", 36),
        ("kWh/m²", DAYS),
        ("Wh/m2/day", 1000),
        ("J/cm2", 360 * DAYS),
        ("kJ/m2", 3600),
        ("cal/cm2", 3600 / 41.84),
        ("W/m2", 1000 / 24),
    ],
)
def test_radiation_by_the_day_or_the_month_in_any_unit(unit, per_kwh_day, calculation):
    found, told = values(radiation(unit, KWH * per_kwh_day, calculation), "ghi_kwh_m2_day")
    assert found == pytest.approx(KWH, rel=1e-4)
    assert not told


@pytest.mark.parametrize(
    ("label", "numbers", "truth"),
    [
        ("MJ/m2", KWH, "kWh/m2/day"),
        ("MJ/m2", KWH * DAYS, "kWh/m2/month"),
        ("MJ/m2", KWH * 1000 / 24, "W/m2"),
        ("MJ/m2", KWH * 360, "J/cm2"),
        ("units", KWH * 3.6, "MJ/m2"),
    ],
)
def test_radiation_under_a_wrong_label_is_passed_over_until_the_user_settles_it(label, numbers, truth):
    found, told = values(radiation(label, numbers), "ghi_kwh_m2_day")
    assert found is None
    assert "set units = { ghi" in told
    settled, _ = values(radiation(label, numbers), "ghi_kwh_m2_day", units={"ghi": truth})
    assert settled == pytest.approx(KWH, rel=1e-4)


def test_a_deserts_watts_do_not_pass_for_a_dull_months_megajoules():
    assert values(radiation("MJ/m2", KWH * 1.25 * 1000 / 24), "ghi_kwh_m2_day")[0] is None


@pytest.mark.parametrize(
    ("words", "origin"), [("", "measured"), ("_(satellite)", "satellite"), (" estimated", "derived")]
)
def test_radiation_is_labelled_as_its_name_says(words, origin):
    text = sheet(radiation("MJ/m2", KWH * 3.6, name=f"Global_Solar_Radiation{words}"))
    assert read_text(text).radiation_origin == origin
    assert read_text(text, radiation="derived").radiation_origin == "derived"


def sunshine(numbers, unit="hours", calculation="Sum,4", **more):
    return block(8, "Total_Number_of_Hours_of_Sunshine", unit, numbers, calculation, **more)


def test_sunshine_by_the_day_in_minutes_or_in_per_cent():
    daily = HOURS / DAYS
    assert values(sunshine(daily), "sunshine_h_day")[0] == pytest.approx(daily, rel=1e-4)
    assert values(sunshine(HOURS * 60, "min"), "sunshine_h_day")[0] == pytest.approx(daily, rel=1e-4)
    # FAO 56 gives days of 11.3 h in January and 12.8 h in June at 13° N.
    assert values(sunshine([50] * 12, "%"), "sunshine_h_day")[0][[0, 5]] == pytest.approx([5.65, 6.4], abs=0.05)


def test_few_hours_are_read_only_if_their_total_shows_them_to_be_hours():
    hours = HOURS / 3
    assert values(sunshine(hours, year="1010"), "sunshine_h_day")[0] == pytest.approx(hours / DAYS, rel=1e-4)
    found, told = values(sunshine(hours, year="84"), "sunshine_h_day")
    assert found is None
    assert "hours a month or per cent" in told


@pytest.mark.parametrize(
    "code", ["", "NA", "-", "_____", "-99.9", "-999", "9999", "999.9", "#DIV/0!", "M", "///", "-1"]
)
def test_missing_values(code):
    found, told = values(sunshine([*HOURS[:4], code, *HOURS[5:]]), "sunshine_h_day")
    assert np.flatnonzero(np.isnan(found)).tolist() == [4]
    assert not told


def test_zeros_without_years_are_missing():
    assert values(block(4, "Daily_Minimum_Temperature", "Deg_C", [0] * 12), "tmin_c")[0] is None
    found, _ = values(
        block(4, "Daily_Minimum_Temperature", "Deg_C", [0, 0, *TMIN[2:]], years=[0] + [30] * 11), "tmin_c"
    )
    assert found[:3] == pytest.approx([np.nan, 0, TMIN[2]], nan_ok=True)


@pytest.mark.parametrize(
    ("blocks", "column", "words"),
    [
        (sunshine([*HOURS[:11], HOURS[:11].sum()]), "sunshine_h_day", "cells are missing"),
        (MINIMUM.replace(".", ","), "tmin_c", "decimal commas"),
        (block(4, "Daily_Minimum_Temperature", "Deg_C", TMIN - 6, "Min,3"), "tmin_c", "no row of calculation Mean"),
        (block(4, "Lowest_Temperature", "Deg_C", TMIN - 6), "tmin_c", "its name belies its code"),
        (MINIMUM + block(7, "Mean_Vapor_Pressure", "%", RH), "rh_pct", "'%' is no unit for it"),
        (block(38, "Relative_Humidity", "%", RH / 100), "rh_pct", "no climate is that dry"),
    ],
)
def test_a_doubtful_parameter_is_passed_over_and_the_others_kept(blocks, column, words):
    found, told = values(blocks, column)
    assert found is None
    assert words in told


def test_a_row_called_min_is_a_mean_when_the_records_lie_below_it():
    minimum = block(4, "Daily_Minimum_Temperature", "Deg_C", TMIN, "Min,3")
    for below, expected in ((6, pytest.approx(TMIN)), (0, None)):
        records = block(23, "Lowest_Value_of_Daily_Minimum_Temperature", "Deg_C", TMIN - below, "Min,3")
        assert values(minimum + records, "tmin_c")[0] == expected


def test_fahrenheit():
    assert values(block(4, "Daily_Minimum_Temperature", "Deg_F", TMIN * 1.8 + 32), "tmin_c")[0] == pytest.approx(TMIN)


MEAN_25 = block(5, "Daily_Mean_Temperature", "Deg_C", [25] * 12)


# FAO 56, annex 2: saturation is 31.68 hPa at 25 °C and 17.05 hPa at 15 °C.
@pytest.mark.parametrize(
    ("blocks", "expected"),
    [
        (MEAN_25 + block(7, "Mean_Vapor_Pressure", "hPa", [17.05] * 12), 53.8),
        (MEAN_25 + block(7, "Mean_Vapor_Pressure", "kPa", [1.705] * 12), 53.8),
        (MEAN_25 + block(39, "Dewpoint_Temperature", "Deg_C", [15] * 12), 53.8),
        (
            block(992, "Daily_Maximum_Relative_Humidity", "%", [80] * 12)
            + block(993, "Minimum Humidity", "%", [30] * 12),
            55,
        ),
        (block(38, "Relative_Humidity_9am", "%", [70] * 12) + block(38, "Relative_Humidity_3pm", "%", [40] * 12), 55),
        (MEAN_25 + block(7, "Mean_Vapor_Pressure", "hPa", [9] * 12) + block(38, "RH", "%", [55] * 12), 55),
    ],
)
def test_ways_of_giving_humidity(blocks, expected):
    assert values(blocks, "rh_pct")[0] == pytest.approx([expected] * 12, abs=0.1)


def test_rain_alone_is_refused_as_such():
    with pytest.raises(InputError, match=r"only precipitation \(rain\)"):
        read_text(sheet(made.RAIN))
