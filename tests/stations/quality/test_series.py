import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from stations.quality.checks import series as series_checks
from tests.stations.quality.made import checked, clear_hours, found, month_value, table


def faults(records):
    return set(records.findings["check"]) - {"few_years", "few_days"}


@pytest.mark.parametrize("minutes", [5, 60, 180])
@pytest.mark.parametrize(
    ("latitude", "longitude", "start"),
    [(14, 0, "2021-03-01"), (-34, 179, "2021-07-01"), (60, -150, "2021-10-01"), (78, 15, "2021-05-01")],
)
def test_a_healthy_series_gives_its_own_mean_and_no_alarm(latitude, longitude, start, minutes):
    hours = clear_hours(latitude, longitude, start, minutes=minutes)
    records = checked(table("subdaily", hours))
    assert faults(records) == set()
    assert month_value(records, int(start[5:7])) == pytest.approx(hours["ghi_w_m2"].mean() * 0.024, rel=0.025)
    assert records.series["ghi_w_m2"].notna().all()


def test_polar_night_is_zero_and_no_gap():
    records = checked(table("subdaily", clear_hours(80, 15, "2021-12-01")))
    assert month_value(records, 12) == 0
    assert faults(records) == set()


@pytest.mark.parametrize("missing", [[12], [0, 1, 2, 3, 4, 19, 20, 21, 22, 23], [6, 7]])
@pytest.mark.parametrize("as_empty_cells", [False, True])
def test_missing_hours_are_not_darkness(missing, as_empty_cells):
    hours = clear_hours()
    gap = hours["time"].dt.hour.isin(missing)
    gappy = hours.assign(ghi_w_m2=hours["ghi_w_m2"].mask(gap)) if as_empty_cells else hours[~gap]
    records = checked(table("subdaily", gappy))
    assert month_value(records, 3) == pytest.approx(hours["ghi_w_m2"].mean() * 0.024, rel=0.01)
    assert faults(records) == set()


def test_a_logger_that_wakes_late_has_no_daily_totals_and_no_wrong_clock():
    hours = clear_hours()
    records = checked(table("subdaily", hours[hours["time"].dt.hour >= 10]))
    assert np.isnan(month_value(records, 3))
    assert faults(records) == set()


def test_temperature_humidity_and_sunshine_become_daily_values():
    hours = clear_hours()
    wave = np.cos((hours["time"].dt.hour - 14) * np.pi / 12)
    sunny = hours["time"].dt.hour.between(8, 15) * 0.5
    records = checked(
        table("subdaily", hours.assign(temp_air_c=30 + 6 * wave, rh_pct=40 - 9 * wave, sunshine_fraction=sunny))
    )
    march = records.normals.iloc[2]
    assert march[["tmax_c", "tmin_c", "tmean_c", "rh_pct", "sunshine_h_day"]].tolist() == pytest.approx(
        [36, 24, 30, 40, 4]
    )


def test_days_declared_clear_never_make_normals():
    records = checked(table("subdaily", clear_hours(), clear=True))
    assert records.normals["ghi_kwh_m2_day"].isna().all()
    assert records.series["declared_clear"].all()


@pytest.mark.parametrize(("minutes", "side"), [(60, "ahead of"), (-60, "behind"), (30, "ahead of"), (-300, "behind")])
def test_a_wrong_clock_is_measured_and_keeps_the_daily_totals(minutes, side):
    hours = clear_hours()
    records = checked(table("subdaily", hours.assign(time=hours["time"] + pd.Timedelta(minutes=minutes))))
    (finding,) = found(records, "clock").itertuples()
    assert faults(records) == {"clock"}
    assert side in finding.detail
    assert int(finding.detail.split()[4]) == pytest.approx(abs(minutes), abs=10)
    assert records.series["ghi_w_m2"].isna().all()
    assert month_value(records, 3) == pytest.approx(hours["ghi_w_m2"].mean() * 0.024, rel=0.01)
    assert "wrong_clock" in [notice.code for notice in records.notices]


def test_summer_time_is_found_from_the_day_it_starts():
    hours = clear_hours(47, 8, days=61)
    summer = hours["time"] >= "2021-03-28"
    records = checked(table("subdaily", hours.assign(time=hours["time"] + pd.to_timedelta(summer.astype(int), "h"))))
    assert found(records, "clock")["period"].item().startswith("2021-03-28/")
    assert records.series["ghi_w_m2"][: 27 * 24 - 1].notna().all()


def test_a_mountain_in_the_west_is_no_wrong_clock():
    hours = clear_hours(47, 0)
    shaded = hours["time"].dt.hour >= 14
    hours = hours.assign(
        ghi_w_m2=hours["ghi_w_m2"].mask(shaded, hours["dhi_w_m2"]), dni_w_m2=hours["dni_w_m2"] * ~shaded
    )
    assert faults(checked(table("subdaily", hours))) == set()


def test_the_clock_can_be_overruled():
    hours = clear_hours()
    late = table("subdaily", hours.assign(time=hours["time"] + pd.Timedelta("30min")))
    records = checked(late, keep={"dori": ["clock"]})
    assert found(records, "clock")["action"].tolist() == ["overruled"]
    assert records.series["ghi_w_m2"].notna().all()


def test_a_sensor_that_fails_is_set_aside_from_that_day():
    hours = clear_hours()
    failed = hours["time"] >= "2021-03-25"
    noise = np.random.default_rng(0).uniform(700, 900, len(hours))
    records = checked(table("subdaily", hours.assign(ghi_w_m2=hours["ghi_w_m2"].mask(failed, noise))))
    assert found(records, "night")["period"].item() == "2021-03-25/2021-03-31"
    assert records.series["ghi_w_m2"].isna().tolist() == failed.tolist()
    assert month_value(records, 3) == pytest.approx(hours["ghi_w_m2"][~failed].mean() * 0.024, rel=0.002)


def test_one_spike_costs_one_value_and_a_cool_thermopile_none():
    hours = clear_hours()
    hours.loc[[1, 12], "ghi_w_m2"] = [-6, 2400]
    series = checked(table("subdaily", hours)).series["ghi_w_m2"]
    assert (series.isna().sum(), series[1]) == (1, 0)


def test_stuck_sensors_are_found_but_not_fog():
    hours = clear_hours().assign(temp_air_c=25.0, rh_pct=100.0)
    hours.loc[8:15, "ghi_w_m2"] = 412.0
    stuck = found(checked(table("subdaily", hours)), "stuck")
    assert dict(zip(stuck["variable"], stuck["count"], strict=True)) == {"ghi_w_m2": 8, "temp_air_c": len(hours)}


def test_a_dead_sensor_is_a_gap():
    hours = clear_hours()
    dead = hours["time"].dt.day <= 4
    records = checked(table("subdaily", hours.assign(ghi_w_m2=hours["ghi_w_m2"] * ~dead)))
    assert month_value(records, 3) == pytest.approx(hours["ghi_w_m2"][~dead].mean() * 0.024, rel=0.002)


def test_a_lost_tracker_costs_beam_and_diffuse_but_not_global():
    hours = clear_hours()
    first, second = hours["time"].dt.day == 3, hours["time"].dt.day == 9
    hours.loc[first | second, "dni_w_m2"] = 0
    hours.loc[second, "dhi_w_m2"] = hours["ghi_w_m2"]
    series = checked(table("subdaily", hours)).series
    assert series["dni_w_m2"].isna().tolist() == series["dhi_w_m2"].isna().tolist() == (first | second).tolist()
    assert series["ghi_w_m2"].notna().all()


def test_minutes_and_hours_of_the_same_days_do_not_count_twice():
    hours = clear_hours()
    records = checked(table("subdaily", hours), table("subdaily", clear_hours(minutes=5)))
    assert month_value(records, 3) == pytest.approx(hours["ghi_w_m2"].mean() * 0.024, rel=0.005)


@settings(max_examples=8)
@given(seed=st.integers(0, 99), block_rows=st.sampled_from([150, 700, 10_000]))
def test_neither_row_order_nor_blocks_matter(seed, block_rows):
    hours = pd.concat([clear_hours().assign(station="A"), clear_hours(12, 3).assign(station="B")], ignore_index=True)
    hours.loc[[2, 800, 1400], "ghi_w_m2"] = 500
    expected = checked(table("subdaily", hours))
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(series_checks, "_BLOCK_ROWS", block_rows)
        shuffled = checked(table("subdaily", hours.sample(frac=1, random_state=seed)))
    for name in ("normals", "series", "findings"):
        pd.testing.assert_frame_equal(getattr(shuffled, name), getattr(expected, name))
