import pandas as pd
import pytest

from stations.load import checked_among
from sunzone_base.messages import InputError
from tests.stations.quality.made import checked, clear_hours, found, network, table


def scaled(rows, station, factor, *columns):
    rows = rows.copy()
    rows.loc[rows["station"] == station, list(columns or ["ghi_kwh_m2_day"])] *= factor
    return rows


def without_radiation(records):
    return set(records.normals["station"][records.normals["ghi_kwh_m2_day"].isna()])


@pytest.mark.parametrize(("factor", "words"), [(0.75, "below"), (1.3, "above")])
@pytest.mark.parametrize("station", ["S22", "S00"])
def test_a_sensor_unlike_its_neighbours_goes_and_they_stay(station, factor, words):
    rows = scaled(network(), station, factor)
    records = checked(table("normals", rows))
    assert without_radiation(records) == {station}
    assert words in found(records, "neighbours")["detail"].item()
    assert not without_radiation(checked(table("normals", rows), keep={station: ["neighbours"]}))


def test_two_bad_sensors_side_by_side_do_not_hide_each_other():
    rows = scaled(scaled(network(), "S22", 0.7), "S23", 0.7)
    assert without_radiation(checked(table("normals", rows))) == {"S22", "S23"}


def test_a_cloudy_place_is_believed_when_its_sunshine_or_temperatures_agree():
    by_sunshine = scaled(scaled(network(sunshine=True), "S22", 0.7), "S22", 0.4, "sunshine_h_day")
    by_temperature = scaled(scaled(network(), "S22", 0.7), "S22", 0.83, "tmax_c")
    assert checked(table("normals", by_sunshine)).findings.empty
    assert checked(table("normals", by_temperature)).findings.empty


def test_a_summit_is_not_compared_with_the_plain():
    rows = scaled(network(), "S22", 1.3)
    rows["elevation_m"] = 300 + 2500 * (rows["station"] == "S22")
    assert checked(table("normals", rows)).findings.empty


def test_the_edge_between_two_climates_is_no_fault():
    rows = network(6)
    rows.loc[rows["longitude"] > -1.7, "ghi_kwh_m2_day"] *= 1.35
    assert checked(table("normals", rows)).findings.empty


def test_a_small_network_keeps_what_a_large_one_doubts():
    assert checked(table("normals", scaled(network(3), "S11", 0.81))).findings.empty
    assert without_radiation(checked(table("normals", scaled(network(), "S11", 0.81)))) == {"S11"}
    assert without_radiation(checked(table("normals", scaled(network(3), "S11", 0.65)))) == {"S11"}


def test_one_odd_month_goes_alone():
    rows = network()
    rows.loc[(rows["station"] == "S22") & (rows["month"] == 4), "ghi_kwh_m2_day"] *= 0.5
    records = checked(table("normals", rows))
    assert records.findings[["station", "period", "action"]].to_numpy().tolist() == [["S22", "4", "set_aside"]]
    assert records.normals["ghi_kwh_m2_day"].isna().sum() == 1


def test_a_lone_station_is_judged_by_its_own_sunshine():
    records = checked(table("normals", scaled(network(1, sunshine=True), "S00", 0.6)))
    assert found(records, "sunshine")["variable"].tolist() == ["ghi_kwh_m2_day"]


def test_sunshine_is_blamed_when_the_neighbours_bear_the_radiation_out():
    records = checked(table("normals", scaled(network(sunshine=True), "S22", 0.2, "sunshine_h_day")))
    assert records.findings[["station", "variable"]].to_numpy().tolist() == [["S22", "sunshine_h_day"]]
    assert not without_radiation(records)


def test_satellite_values_are_not_blamed_as_sensors():
    assert checked(table("normals", scaled(network(), "S22", 0.7), "satellite")).findings.empty


def test_a_suspect_sensor_cannot_rank_models():
    hours = pd.concat([clear_hours(12, -2).assign(station="S22"), clear_hours(11, -3).assign(station="S00")])
    series = checked(table("normals", scaled(network(), "S22", 0.7)), table("subdaily", hours)).series
    assert set(series["station"][series["ghi_w_m2"].notna()]) == {"S00"}


def test_a_fold_repeats_the_checks_among_its_own_stations_alone():
    rows = network()
    rows.loc[rows["station"] == "S22", "ghi_kwh_m2_day"] *= 0.7
    rows.loc[rows["station"] == "S00", "ghi_kwh_m2_day"] *= 0.3
    records = checked(table("normals", rows))
    own = records.own_normals.groupby("station")["ghi_kwh_m2_day"].count()
    assert own[["S00", "S22"]].tolist() == [0, 12]  # impossible by itself; only unlike its neighbours

    def with_radiation(records, peers):
        fold = checked_among(records, records.sites["station"].isin(peers).to_numpy())
        assert ((fold.sites["radiation_origin"] != "") == fold.normals["ghi_kwh_m2_day"][::12].notna().to_numpy()).all()
        return set(fold.normals.dropna(subset="ghi_kwh_m2_day")["station"])

    assert with_radiation(records, own.index) == set(own.index) - {"S00", "S22"}
    assert with_radiation(records, ["S22", "S23"]) == {"S22", "S23"}
    assert "S22" in with_radiation(checked(table("normals", rows), keep={"S22": ["neighbours"]}), own.index)


def test_too_many_stations_are_refused_before_any_check(monkeypatch):
    monkeypatch.setattr("stations.load.MOST_STATIONS", 24)
    with pytest.raises(InputError, match="25 stations, and a study can have 24"):
        checked(table("normals", network()))
