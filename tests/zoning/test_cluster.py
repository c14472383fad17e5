import itertools
import json

import numpy as np
import pandas as pd
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from pydantic import ValidationError

from sunzone_base.messages import InputError
from tests.zoning.networks import EXAMPLE, VALUES, codes, in_a_row, network, scattered, yearly_means
from zoning.cluster import zone_stations
from zoning.settings import ZoningSettings

PUBLISHED_WEIGHTS = np.array([1 / 2, 1 / 4, 1 / 8, 1 / 8])
TWO_GROUPS = [4.0, 4.02, 4.05, 4.07, 4.1, 5.0, 5.02, 5.05, 5.07, 5.1]


def zoned(stations, **options):
    return zone_stations(stations, ZoningSettings(**options))


@pytest.fixture(scope="module")
def burkina():
    return yearly_means(EXAMPLE)


def test_burkina_faso_has_the_three_published_zones(burkina):
    zoning = zoned(burkina)
    zones = zoning.table.set_index("station").zone
    assert zoning.count == 3
    assert zones[["Bobo-Dioulasso", "Gaoua", "Pô", "Ouagadougou", "Dori"]].tolist() == [1, 1, 1, 2, 3]
    assert zoning.notices == []
    silhouettes = json.loads(json.dumps(zoning.describe(), allow_nan=False))["silhouettes"]
    assert [silhouettes[count] for count in "234"] == pytest.approx([0.53, 0.64, 0.57], abs=0.01)


@pytest.mark.parametrize("count", [2, 3])
def test_no_other_grouping_of_burkina_faso_is_tighter(burkina, count):
    points = (burkina[VALUES] / burkina[VALUES].mean()).to_numpy() * np.sqrt(PUBLISHED_WEIGHTS)

    def separation(groupings):
        members = groupings[:, None, :] == np.arange(count)[:, None]
        return (np.square(members @ points).sum(axis=2) / members.sum(axis=2).clip(1)).sum(axis=1)

    every = np.array(list(itertools.product(range(count), repeat=len(points))))
    found = zoned(burkina, zones=count).table.zone.to_numpy()[None] - 1
    assert separation(found)[0] == pytest.approx(separation(every).max(), abs=1e-12)


def test_the_index_is_the_weighted_sum_of_values_over_their_means(burkina):
    table = zoned(burkina, method="index", zones=3).table
    assert table["index"].to_numpy() == pytest.approx(burkina[VALUES] / burkina[VALUES].mean() @ PUBLISHED_WEIGHTS)
    assert (table.sort_values("index").zone.diff().dropna() != 0).sum() == 2
    zones = table.set_index("station").zone
    assert zones["Gaoua"] == zones["Ouahigouya"]  # the humidity of one cancels the heat of the other


def test_weights_decide_which_parameter_divides_the_stations():
    stations = in_a_row([5, 5, 5.5, 5.5], rh_pct=[55, 50, 55, 50])
    assert zoned(stations, zones=2).table.zone.tolist() == [1, 1, 2, 2]
    assert zoned(stations, zones=2, weights={"rh": 5}).table.zone.tolist() == [1, 2, 1, 2]


def test_each_parameter_is_also_zoned_alone():
    table = zoned(in_a_row([5, 5, 6, 6], rh_pct=[55, 50, np.nan, 50]), zones=2).table
    assert table.zone_by_ghi.tolist() == [1, 1, 2, 2]
    assert table.zone_by_rh.tolist() == [2, 1, pd.NA, 1]
    assert table.zone_by_tmax.tolist() == [1, 1, 1, 1]


def test_a_station_between_two_zones_belongs_less_firmly():
    table = zoned(in_a_row([4, 4, 4, 4, 4.4, 5, 5, 5]), zones=2).table
    assert table.membership[4] == pytest.approx(0.6**2 / (0.6**2 + 0.32**2))
    assert table.silhouette[4] == pytest.approx(1 - 0.4 / 0.6, abs=1e-6)
    assert table.membership[5] == pytest.approx(1)


@settings(max_examples=15)
@given(st.integers(0, 999), st.integers(1, 30), st.sampled_from(["weighted", "index"]))
def test_zones_rise_with_radiation_whatever_the_order_and_the_names(seed, count, method):
    stations = scattered(seed, count, noise=0.05).round(1)
    options = ZoningSettings(method=method)
    table = zone_stations(stations, options).table
    shuffled = stations.sample(frac=1, random_state=seed)
    again = zone_stations(shuffled.assign(station=np.arange(count).astype(str)), options, details=False).table
    assert again.zone.tolist() == table.zone[shuffled.index].tolist()
    means = stations.ghi_kwh_m2_day.groupby(table.zone).mean()
    assert means.index.tolist() == list(range(1, len(means) + 1))
    assert means.round(6).is_monotonic_increasing


@pytest.mark.parametrize("mean_c", [-12.0, -0.01, 0.0, 0.01, 9.0])
def test_a_cold_country_is_zoned_like_any_other(mean_c):
    stations = in_a_row([2.0, 2.0, 2.4, 2.4], tmax_c=mean_c + np.array([-1, 1, -1, 1]))
    zoning = zoned(stations, zones=2)
    assert zoning.table.zone.tolist() == [1, 1, 2, 2]
    assert zoning.table["index"][1] - zoning.table["index"][0] == pytest.approx(2 / 25 / 4)
    assert "zoning_cool_climate" in codes(zoning)


@pytest.mark.parametrize("sunshine", [np.nan, [8.0] + [np.nan] * 9])
def test_a_parameter_that_the_network_lacks_drops_out(sunshine):
    zoning = zoned(in_a_row(TWO_GROUPS, sunshine_h_day=sunshine))
    assert zoning.describe()["weights"] == pytest.approx({"ghi": 4 / 7, "tmax": 2 / 7, "rh": 1 / 7})
    assert zoning.table["index"].mean() == pytest.approx(1)
    assert codes(zoning) == ["zoning_parameter_dropped"]
    assert "rayonnement 57 %" in zoning.notices[0].fr


def test_without_radiation_zones_rise_with_sunshine():
    stations = in_a_row([np.nan] * 4, sunshine_h_day=[9, 9, 6, 6]).drop(columns="rh_pct")
    assert zoned(stations).table.zone.tolist() == [2, 2, 1, 1]


def test_a_station_with_gaps_takes_after_its_neighbours():
    stations = in_a_row(TWO_GROUPS)
    stations.loc[1, "ghi_kwh_m2_day"] = np.nan
    stations.loc[8, [*VALUES, "elevation_m"]] = np.nan
    zoning = zoned(stations)
    assert zoning.table.zone.tolist() == [1] * 5 + [2] * 5
    assert "S1, S8" in zoning.notices[0].en


def test_a_network_with_nothing_to_zone_by_is_refused():
    with pytest.raises(InputError, match=r"No station has .*\(rh_pct\)"):
        zoned(in_a_row([5, 6], rh_pct=np.nan), weights={"ghi": 0, "tmax": 0, "sunshine": 0})


@pytest.mark.parametrize("ghi", [[5], [5, 6], [5, 6, 7], [5] * 9, [5] * 8 + [6]])
def test_too_few_different_stations_make_one_zone(ghi):
    zoning = zoned(in_a_row(ghi))
    assert set(zoning.table.zone) == {1}
    assert codes(zoning) == ["zoning_one_zone"]
    assert zoning.describe()["silhouette"] is None


@pytest.mark.parametrize(("ghi", "cause"), [([5, 6], "only 2 station"), ([5, 5, 6, 6], "only 2 different")])
def test_more_zones_than_the_stations_allow_are_refused(ghi, cause):
    with pytest.raises(InputError, match=f"Too few stations for 3 zones: .*{cause}.*--zones 2"):
        zoned(in_a_row(ghi), zones=3)


def test_each_station_may_be_a_zone_when_asked():
    zoning = zoned(in_a_row([6, 4, 5]), zones=3)
    assert zoning.table.zone.tolist() == [3, 1, 2]
    assert "zoning_lone_station" in codes(zoning)


def test_an_odd_station_gets_a_zone_of_its_own_only_when_asked():
    stations = in_a_row([*TWO_GROUPS, 9.0])
    zoning = zoned(stations)
    assert zoning.table.zone.tolist() == [1] * 5 + [2] * 6
    assert codes(zoning) == ["zoning_odd_station"]
    assert "S10" in zoning.notices[0].en
    assert zoned(stations, zones=3).table.zone.tolist() == [1] * 5 + [2] * 5 + [3]


def test_zones_in_mere_noise_are_called_weak():
    noise = np.random.default_rng(1).normal(1, 0.03, (60, 4)) * [5, 30, 50, 8]
    assert "zoning_weak" in codes(zoned(network(np.arange(60) / 9, 10, **dict(zip(VALUES, noise.T, strict=True)))))


def test_four_planted_climates_are_found_among_5000_stations():
    stations = scattered(0, 5000)
    planted = np.digitize(stations.latitude, [9.5, 11, 12.5])
    stations["ghi_kwh_m2_day"] = 4 + planted + np.random.default_rng(0).normal(0, 0.05, 5000)
    assert (zoned(stations).table.zone == planted + 1).all()


@pytest.mark.parametrize("zones", [0, 21, 2.5, True, "many"])
def test_an_impossible_number_of_zones_is_refused(zones):
    with pytest.raises(ValidationError, match="whole number from 1 to 20"):
        ZoningSettings(zones=zones)


def test_weights_cannot_all_be_zero():
    with pytest.raises(ValidationError, match="above zero"):
        ZoningSettings(weights=dict.fromkeys(["ghi", "tmax", "rh", "sunshine"], 0))
