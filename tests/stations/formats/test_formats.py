"""Variants of the fixed formats, in small files made here."""

import json

import pandas as pd
import pytest
from pytest import approx

from sunzone_base.messages import InputError
from tests.stations.made import DORI, GHI, MONTHS, TMAX, of, text


def first_time(table):
    return str(table.rows["time"].iloc[0].tz_convert(None))


@pytest.mark.parametrize("latitude", ["18.91", "-18.91"])
def test_climwat_south_of_the_equator(read, latitude):
    months = "  26.0  16.0  80.0  150.0  6.50  19.80  4.10\r\n" * 12
    table = read(f'"Location 3","ANTANANARIVO",1310,{latitude},"S.L.",47.53," 01"\r\n{months}')
    assert table.rows.iloc[0].tolist() == ["ANTANANARIVO", -18.91, 47.53, 1310, 1, approx(5.5), 26, 16, 80, 6.5]
    assert table.radiation_origin == "derived"


def power(about, parameters, rows):
    lines = ["-BEGIN HEADER-", "NASA/POWER Source Native Resolution Data", *about, "Parameter(s):"]
    lines += [f"{name}     Some source and its name ({unit})" for name, unit in parameters.items()]
    return "\n".join([*lines, "-END HEADER-", text(rows)])


POINT = ["Location: Latitude  -18.9   Longitude 47.5", "Elevation from MERRA-2: Average for region = 1300.5 meters"]


@pytest.mark.parametrize(("clock", "first"), [("LST", "2020-01-01 07:30:00"), ("UTC", "2020-01-01 10:30:00")])
@pytest.mark.parametrize(("unit", "value"), [("Wh/m^2", 500), ("MJ/hr", 1.8), ("W/m^2", 500)])
def test_power_hourly(read, clock, first, unit, value):
    rows = [["YEAR", "MO", "DY", "HR", "ALLSKY_SFC_SW_DWN"], [2020, 1, 1, 10, value], [2020, 1, 1, 11, -999]]
    table = read(power([f"Dates: 01/01/2020 through 01/01/2020 in {clock}", *POINT], {"ALLSKY_SFC_SW_DWN": unit}, rows))
    assert (first_time(table), table.radiation_origin) == (first, "satellite")
    assert table.rows["ghi_w_m2"].tolist() == approx([500, float("nan")], nan_ok=True)


def test_power_monthly_for_a_region_without_its_record_temperatures(read):
    header = ["PARAMETER", "YEAR", "LAT", "LON", *MONTHS.upper().split(","), "ANN"]
    rows = [["ALLSKY_SFC_SW_DWN", 2020, latitude, -1.5, *GHI * 3.6, 20] for latitude in (12.5, 13.5)]
    rows.append(["T2M_MAX", 2020, 12.5, -1.5, *TMAX + 5, 45])
    table = read(power([], {"ALLSKY_SFC_SW_DWN": "MJ/m^2/day", "T2M_MAX": "C"}, [header, *rows]))
    assert of(table, "13.500N 1.500W", "ghi_kwh_m2_day") == approx(GHI)
    assert "tmax_c" not in table.rows
    assert [told.code for told in table.notices] == ["power_extremes"]


def test_power_by_day_of_year(read):
    rows = [["YEAR", "DOY", "T2M_MAX"], [2020, 60, 30.5], [2020, 61, 31]]
    assert read(power(POINT, {"T2M_MAX": "C"}, rows)).rows["date"].iloc[0] == pd.Timestamp("2020-02-29")


TOA5 = """"TOA5","Kaya","CR300","1","CR300.Std.10","CPU:solar.CR300","1","Hourly"
"TIMESTAMP","RECORD","BattV_Min","SlrW_Avg","SlrMJ_Tot","AirTC_Avg","AirTC_Max","RH"
"TS","RN","Volts","W/m^2","MJ/m^2","Deg C","Deg C","%"
"","","Min","Avg","Tot","Avg","Max","Smp"
"2020-05-30 12:00:00",0,12.5,900,3.24,35.1,36,30
"2020-05-30 13:00:00",1,12.5,"NAN","NAN",35.6,37,29
"""


def test_toa5(read):
    with pytest.raises(InputError, match="no time zone"):
        read(TOA5, site=DORI)
    table = read(TOA5, site=DORI, timezone="UTC")
    assert (table.format, first_time(table)) == ("Campbell TOA5", "2020-05-30 11:30:00")
    assert table.rows[["station", "ghi_w_m2", "temp_air_c", "rh_pct"]].iloc[0].tolist() == ["Kaya", 900, 35.1, 30]
    assert table.rows["ghi_w_m2"].isna().tolist() == [False, True]


def test_an_epw_hour_ends_at_its_number(read):
    header = "LOCATION,Niamey,-,NER,ISD-TMYx,610520,13.48,2.18,1.0,223\n" + "COMMENTS\n" * 6 + "DATA PERIODS,1,1\n"
    rows = "".join(
        f"2010,1,1,{hour},0,?,30,5,20,98000,0,0,0,{ghi},600,200{',0' * 19}\n" for hour, ghi in ((13, 800), (14, 9999))
    )
    table = read(header + rows)
    assert (first_time(table), table.radiation_origin) == ("2010-01-01 11:30:00", "derived")
    assert table.rows["ghi_w_m2"].tolist() == approx([800, float("nan")], nan_ok=True)


def test_nsrdb_in_a_half_hour_zone(read):
    content = "Source,Location ID,Latitude,Longitude,Time Zone,Elevation\nNSRDB,7,26.9,75.8,5.5,431.5\n"
    table = read(content + "Year,Month,Day,Hour,Minute,GHI\n2019,1,1,12,30,700\n2019,1,1,13,30,650\n")
    assert (first_time(table), table.radiation_origin) == ("2019-01-01 07:00:00", "satellite")


def test_pvgis_hourly_on_the_horizontal(read):
    header = "Latitude (decimal degrees):\t12\nLongitude (decimal degrees):\t-1\nElevation (m):\t300\n"
    header += "Radiation database:\tPVGIS-SARAH3\n\nSlope: 0 deg. \nAzimuth: 0 deg. \ntime,Gb(i),Gd(i),Gr(i),T2m,Int\n"
    as_csv = header + "20200101:1110,600,200,0,30,0\n20200101:1210,650,210,0,31,0\n"
    hours = [{"time": f"20200101:{hour}10", "G(i)": ghi, "T2m": 30, "Int": 0} for hour, ghi in ((11, 800), (12, 860))]
    inputs = {"location": {"latitude": 12, "longitude": -1}, "mounting_system": {"fixed": {"slope": {"value": 0}}}}
    for content in (as_csv, json.dumps({"inputs": inputs, "outputs": {"hourly": hours}, "meta": {"inputs": {}}})):
        table = read(content)
        assert (first_time(table), table.rows["ghi_w_m2"].tolist()) == ("2020-01-01 11:10:00", [800, 860])


def cams(period, columns, rows, clock="Universal time (UT)"):
    about = ["Latitude (positive North): 12", "Longitude (positive East): 30", "Altitude (m): 300"]
    about += [f"Time reference: {clock}", f"Summarization (integration) period: 0 year 0 month {period} 0 min 0 s"]
    return "".join(f"# {line}\n" for line in [*about, f"Observation period;{columns}"]) + text(rows, ";")


def test_cams(read):
    days = read(cams("1 day 0 h", "GHI", [["2020-01-01T00:00:00.0/2020-01-02T00:00:00.0", 5500]]))
    assert (days.step, days.rows["ghi_kwh_m2_day"].item()) == ("daily", 5.5)
    # On 15 April the equation of time is nil, so solar time at 30° E is two hours ahead.
    hours = [[f"2020-04-15T{hour}:00:00.0/2020-04-15T{hour + 1}:00:00.0", 900] for hour in (11, 12)]
    solar = read(cams("0 day 1 h", "GHI", hours, "True solar time (TST)"))
    assert first_time(solar).startswith("2020-04-15 09:30")
    with pytest.raises(InputError, match="only the clear sky"):
        read(cams("0 day 1 h", "Clear sky GHI", hours))
