"""Dates, time zones and where a stamp stands in its interval."""

import pandas as pd
import pvlib
import pytest
from pytest import approx

from sunzone_base.messages import InputError
from tests.stations.made import DORI, text

HOURS = pd.date_range("2021-03-13 01:00", periods=48, freq="h")


def series(times, heading="time", value="GHI (W/m2)"):
    return text([[heading, value], *([time, 100 + i] for i, time in enumerate(times))])


def utc(*args, **kwargs):
    return pd.date_range(*args, tz="UTC", **kwargs).tolist()


@pytest.mark.parametrize(
    ("timezone", "stamps", "first"),
    [("UTC", "end", "00:30"), ("UTC", "start", "01:30"), ("UTC-3", "centre", "04:00"), ("-03:30", "center", "04:30")],
)
def test_the_middle_of_each_interval_in_utc(read, timezone, stamps, first):
    rows = read(series(HOURS), site=DORI, timezone=timezone, stamps=stamps).rows
    assert rows["time"].tolist() == utc(f"2021-03-13 {first}", periods=48, freq="h")
    assert set(rows["interval_s"]) == {3600}


def test_neither_the_zone_nor_the_stamps_are_guessed(read):
    with pytest.raises(InputError, match=r'no time zone.*starts or ends.*timezone = "UTC".*stamps = "end"'):
        read(series(HOURS), site=DORI)
    with pytest.raises(InputError, match=r"csv: nothing says whether a stamp"):
        read(series(HOURS, "Time (UTC)"), site=DORI)


def test_headings_and_titles_may_state_the_clock(read):
    expected = utc("2021-03-12 22:30", periods=48, freq="h")
    assert read(series(HOURS, "Time (hour ending, UTC+2)"), site=DORI).rows["time"].tolist() == expected
    assert read("Time zone: GMT+02:00\n" + series(HOURS), site=DORI, stamps="end").rows["time"].tolist() == expected


def test_our_own_series_holds_instants_and_its_offsets_win(read):
    content = series(HOURS.strftime("%Y-%m-%dT%H:%M:%S+05:30"), value="ghi_w_m2")
    assert read(content, site=DORI, timezone="UTC").rows["time"].tolist() == utc(
        "2021-03-12 19:30", periods=48, freq="h"
    )


@pytest.mark.parametrize("day", ["2021-02-11", "2021-11-03"])
def test_true_solar_noon_is_when_the_sun_is_highest(read, day):
    site = {"latitude": 12.35, "longitude": -16.5}
    rows = read(series([f"{day} 12:00", f"{day} 13:00"]), site=site, timezone="solar", stamps="centre").rows
    transit = pvlib.solarposition.sun_rise_set_transit_spa(pd.DatetimeIndex([day], tz="UTC"), *site.values())["transit"]
    assert abs((rows["time"].iloc[0] - transit.item()).total_seconds()) < 45


@pytest.mark.parametrize("start", ["2021-03-27", "2021-10-30"])
def test_daylight_saving(read, start):
    true = pd.date_range(start, periods=200, freq="30min", tz="UTC")
    content = series(true.tz_convert("Europe/Zurich").tz_localize(None))
    rows = read(content, site=DORI, timezone="Europe/Zurich", stamps="centre").rows
    assert rows["time"].tolist() == true.tolist()


def test_a_logger_without_daylight_saving_is_noticed(read):
    with pytest.raises(InputError, match=r"02:00:00 never was in Europe/Zurich.*UTC\+1"):
        read(
            series(pd.date_range("2021-03-27", periods=72, freq="h")), site=DORI, timezone="Europe/Zurich", stamps="end"
        )


@pytest.mark.parametrize(
    ("header", "row"),
    [
        ("Date;Heure", "13/03/2021;{h}"),
        ("Date;Heure", "13/03/2021;{h}h00"),
        ("Date;Time", "2021-03-13;{h}00"),
        ("Date;Time", "13-Mar-21;{h:02}:00:00"),
        ("Année;Mois;Jour;Heure", "2021;mars;13;{h}"),
        ("Year;DOY;Hour;Minute", "2021;72;{h};0"),
        ("AAAAMMJJHH", "20210313{h:02}"),
    ],
)
def test_hours_from_1_to_24_in_any_columns(read, header, row):
    content = f"{header};GHI (J/cm2)\n" + "".join(f"{row.format(h=h)};36\n" for h in range(1, 25))
    rows = read(content, site=DORI, timezone="UTC", stamps="end").rows
    assert rows["time"].tolist() == utc("2021-03-13 00:30", periods=24, freq="h")
    assert rows["ghi_w_m2"].tolist() == approx([100] * 24)


def test_ranges_of_hours_need_no_stamps_setting(read):
    content = "Date;Heure TU;GHI (W/m2)\n" + "".join(f"13/03/2021;{h:02}-{h + 1:02};50\n" for h in range(6, 18))
    assert read(content, site=DORI).rows["time"].tolist() == utc("2021-03-13 06:30", periods=12, freq="h")


def test_a_gap_is_no_interval_but_a_new_rate_is(read):
    times = [*HOURS.delete([5, 6, 7]), *pd.date_range("2021-03-15 00:10", periods=30, freq="10min")]
    content = text([["time", "GHI (kJ/m2)"], *([time, 360] for time in times)])
    rows = read(content, site=DORI, timezone="UTC", stamps="end").rows
    assert rows["ghi_w_m2"].tolist() == approx([100] * 45 + [600] * 30)


def test_a_days_total_stamped_at_the_next_midnight(read):
    content = "time,GHI (MJ/m2)\n2021-03-14 00:00,18\n2021-03-15 00:00,21.6\n"
    table = read(content, site=DORI, stamps="end")
    assert (table.step, table.rows["date"].dt.day.tolist()) == ("daily", [13, 14])


def test_day_or_month_first(read):
    content = "date,tmax\n01/02/2021,30\n01/03/2021,31\n"
    with pytest.raises(InputError, match=r'line 2: in 01/02/2021.*date_order = "dmy" or "mdy"'):
        read(content, site=DORI)
    for table in (
        read(content, site=DORI, date_order="mdy"),
        read(content.replace("date", "Date (MM/DD/YYYY)"), site=DORI),
        read(content + "01/13/2021,32\n", site=DORI),
    ):
        assert table.rows["date"].dt.day.tolist()[:2] == [2, 3]
    with pytest.raises(InputError, match="no such date"):
        read(content + "01/13/2021,32\n14/01/2021,33\n", site=DORI)


def test_dates_that_a_spreadsheet_has_half_swapped(read):
    dates = [f"2021-{day:02}-03" if day < 13 else f"{day}/03/2021" for day in range(1, 32)]
    with pytest.raises(InputError, match="swapped day and month"):
        read(text([["date", "tmax"], *([date, 30] for date in dates)]), site=DORI)
