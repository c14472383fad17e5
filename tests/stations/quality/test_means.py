import numpy as np
import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from sunzone_base.messages import InputError
from tests.stations.quality.made import MONTHS, checked, found, month_value, table, top_of_air

HEALTHY = {
    "month": MONTHS,
    "ghi_kwh_m2_day": 5.5,
    "tmax_c": 35.0,
    "tmin_c": 22.0,
    "rh_pct": 45.0,
    "sunshine_h_day": 8.0,
}


def normals(**changed):
    return pd.DataFrame(HEALTHY | changed)


def days(start, end, **values):
    date = pd.date_range(start, end)
    return pd.DataFrame({"date": date, "ghi_kwh_m2_day": 5 + 0.01 * (date.day % 2)} | values)


@pytest.mark.parametrize(
    ("column", "value", "check"),
    [
        ("ghi_kwh_m2_day", 9.9, "limits"),
        ("ghi_kwh_m2_day", 0, "limits"),
        ("ghi_kwh_m2_day", -3, "limits"),
        ("sunshine_h_day", 13, "day_length"),
        ("sunshine_h_day", 0, "limits"),
        ("rh_pct", 140, "limits"),
        ("rh_pct", 0.45, "limits"),
        ("tmax_c", 350, "limits"),
        ("tmax_c", 3.5, "spike"),
        ("tmin_c", -22, "spike"),
    ],
)
def test_one_wrong_value_goes_alone_and_can_be_kept(column, value, check):
    rows = normals()
    rows.loc[2, column] = value
    records = checked(table("normals", rows))
    assert records.findings[["check", "variable", "period", "action"]].to_numpy().tolist() == [
        [check, column, "3", "set_aside"]
    ]
    assert records.normals[list(HEALTHY)].isna().sum().sum() == 1
    kept = checked(table("normals", rows), keep={"*": ["limits", "day_length", "spike"]})
    assert month_value(kept, 3, column) == value
    assert set(kept.findings["action"]) == {"overruled"}


def test_a_minimum_above_the_maximum_takes_both():
    records = checked(table("normals", normals(tmax_c=22.0, tmin_c=35.0)))
    assert records.normals[["tmax_c", "tmin_c"]].isna().all(axis=None)


@given(latitude=st.floats(-89, 89), clearness=st.floats(0.3, 0.72))
def test_no_real_climate_is_flagged_at_any_latitude(latitude, clearness):
    top, day_h = top_of_air(latitude)
    rows = normals(ghi_kwh_m2_day=clearness * top, sunshine_h_day=2 * (clearness - 0.25) * day_h)
    assert checked(table("normals", rows, latitude=latitude)).findings.empty


def test_a_sensor_that_is_often_impossible_goes_whole():
    records = checked(table("normals", normals(ghi_kwh_m2_day=[9.9] * 4 + [6.5] * 8)))
    assert records.normals["ghi_kwh_m2_day"].isna().all()
    assert records.sites["radiation_origin"].item() == ""
    assert records.notices[0].code == "suspect_radiation"


def test_each_year_counts_once_and_thin_months_not_at_all():
    rows = pd.concat(
        [
            days("2019-01-01", "2019-01-31"),
            days("2020-01-01", "2020-01-20").eval("ghi_kwh_m2_day = ghi_kwh_m2_day + 1"),
            days("2021-01-01", "2021-01-05", ghi_kwh_m2_day=1.0),
        ]
    )
    records = checked(table("daily", rows))
    assert month_value(records, 1) == pytest.approx(5.505, abs=0.001)
    assert found(records, "few_days")["period"].item() == "2021-01"
    assert found(records, "few_years")["period"].item() == "1"
    assert month_value(checked(table("daily", rows), min_days=5), 1) == pytest.approx(4.003, abs=0.001)


def test_months_of_each_year_are_averaged():
    rows = {"year": [1965, 2001, 2002], "month": [7, 7, 8], "tmax_c": [30.0, 33.0, 29.0]}
    assert checked(table("monthly", rows)).normals["tmax_c"][6:8].tolist() == [31.5, 29]


def test_a_daily_value_that_never_changes_is_stuck():
    rows = days("2020-01-01", "2020-02-29")
    rows.loc[40:52, "ghi_kwh_m2_day"] = 4.2
    assert found(checked(table("daily", rows)), "stuck")["period"].item() == "2020-02-10/2020-02-22"


def test_files_with_one_variable_each_complete_one_another():
    first, second = (normals()[["month", column]] for column in ("tmax_c", "sunshine_h_day"))
    records = checked(table("normals", first), table("normals", second))
    assert records.normals[["tmax_c", "sunshine_h_day"]].mean().tolist() == [35, 8]
    assert records.findings.empty


def test_duplicates_are_merged_when_close_and_set_aside_when_not():
    records = checked(table("normals", normals()), table("normals", {"month": [1, 2], "tmax_c": [36.0, 28.0]}))
    assert records.normals["tmax_c"][:3].tolist() == pytest.approx([35.5, np.nan, 35], nan_ok=True)
    assert found(records, "duplicates")[["period", "action"]].to_numpy().tolist() == [
        ["1", "merged"],
        ["2", "set_aside"],
    ]


def test_given_normals_come_before_days_which_fill_their_gaps():
    records = checked(table("normals", normals()[1:]), table("daily", days("2020-01-01", "2020-02-29")))
    assert records.normals["ghi_kwh_m2_day"][:2].tolist() == pytest.approx([5.005, 5.5], abs=0.001)


@pytest.mark.parametrize(("measured_months", "origin", "expected"), [(11, "measured", 5.5), (2, "satellite", 6.0)])
def test_radiation_never_mixes_origins(measured_months, origin, expected):
    satellite = table("normals", normals(ghi_kwh_m2_day=6.0), "satellite")
    records = checked(satellite, table("normals", normals()[:measured_months]))
    assert records.sites["radiation_origin"].item() == origin
    assert set(records.normals["ghi_kwh_m2_day"].dropna()) == {expected}


def test_yearly_means_stay_apart_from_the_months():
    records = checked(table("year", {"ghi_kwh_m2_day": [5.6], "rh_pct": [300.0]}))
    assert records.sites[["yearly_only", "radiation_origin"]].iloc[0].tolist() == [True, "measured"]
    assert records.yearly[["ghi_kwh_m2_day", "rh_pct"]].iloc[0].tolist() == pytest.approx([5.6, np.nan], nan_ok=True)
    assert records.normals["ghi_kwh_m2_day"].isna().all()


def test_clear_days_need_hours():
    with pytest.raises(InputError, match="`clear` is for series with hours"):
        checked(table("daily", days("2020-01-01", "2020-01-31"), clear=True))


def test_the_user_can_drop_stations_and_discard_quantities():
    tables = [table("normals", normals(), station=name, latitude=12.0 + i) for i, name in enumerate(["Dori", "Pô"])]
    records = checked(*tables, drop=["PO"], discard={"Dori": ["temperature"]})
    assert records.sites["station"].tolist() == ["Dori"]
    assert records.normals[list(HEALTHY)].isna().all().tolist() == [False, False, True, True, False, False]
    with pytest.raises(InputError, match=r"no station is called 'Dory'\. Did you mean 'Dori'"):
        checked(*tables, keep={"Dory": ["clock"]})
    with pytest.raises(InputError, match="every station"):
        checked(*tables, drop=["Dori", "Pô"])


def test_degrees_fahrenheit_go_whole_and_not_only_in_summer():
    fahrenheit = [41, 44, 52, 59, 68, 75, 80, 79, 71, 60, 50, 43.0]
    records = checked(table("normals", {"month": MONTHS, "tmax_c": fahrenheit}))
    assert records.normals["tmax_c"].isna().all()
    assert records.notices[0].code == "suspect_temperature"


def test_a_mean_temperature_outside_its_extremes_goes_alone():
    records = checked(table("normals", normals(tmean_c=[28.0] * 11 + [21.0])))
    assert records.findings[["variable", "period"]].to_numpy().tolist() == [["tmean_c", "12"]]


def test_monthly_extremes_given_as_means_are_set_aside_but_not_a_high_deserts_nights():
    rows = normals(tmax_c=40.0, tmin_c=18.0)
    assert [notice.code for notice in checked(table("normals", rows)).notices] == ["suspect_temperature"]
    assert checked(table("normals", rows, elevation_m=3800.0)).findings.empty


def test_extremes_under_a_cloudy_sky_are_doubted_by_its_radiation():
    rows = {"month": MONTHS, "tmax_c": 24.0, "tmin_c": 6.0}
    for clearness, codes in ((0.38, ["wide_temperature_range"]), (0.65, [])):
        records = checked(table("normals", rows | {"ghi_kwh_m2_day": clearness * top_of_air(14)[0]}))
        assert [told.code for told in records.notices] == codes and month_value(records, 1, "tmax_c") == 24


@pytest.mark.parametrize(
    ("cloud_pct", "sunshine_h", "kept"), [(60, 6, 12), (5.5, np.nan, 0), (95, 11, 0), ([60] * 11 + [160], 6, 11)]
)
def test_cloud_amount_is_checked_like_the_rest(cloud_pct, sunshine_h, kept):
    rows = {"month": MONTHS, "cloud_pct": cloud_pct, "sunshine_h_day": sunshine_h, "tmax_c": 33.0}
    assert checked(table("normals", rows)).normals["cloud_pct"].count() == kept
    assert checked(table("normals", rows), discard={"*": ["cloud"]}).normals["cloud_pct"].count() == 0


def test_the_months_of_each_year_are_kept_for_their_variability():
    rows = {"year": [2019, 2019, 2020, 2020], "month": [1, 2, 1, 2], "ghi_kwh_m2_day": [5.0, 5.5, 5.2, 55]}
    months = checked(table("monthly", rows)).months
    assert months[list(rows)].to_numpy().tolist() == [[2019, 1, 5], [2019, 2, 5.5], [2020, 1, 5.2]]
    assert checked(table("normals", {"month": MONTHS, "tmax_c": 33.0})).months.empty
