import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gis.geometry.sphere import Places
from gis.interpolation.kriging import Guide, Kriging, Network
from gis.interpolation.seasonal import SeasonalField, _merge_groups, fill_months

SEASON = np.cos(2 * np.pi * np.arange(12) / 12)[:, None]


def scatter(count, seed, *, west=5.0, highest_m=0.0):
    rng = np.random.default_rng(seed)
    return Places(west + rng.uniform(0, 5, count), rng.uniform(10, 15, count), rng.uniform(0, highest_m, count))


def field(places, west=5.0):
    return np.sin(places.longitude_deg - west) + np.cos(places.latitude_deg) * SEASON


def rmse(values, truth):
    return np.sqrt(np.mean((values - truth) ** 2))


@pytest.mark.parametrize("west", [5.0, 177.5], ids=["Africa", "across 180"])
def test_a_smooth_field_is_recovered_between_stations(west):
    stations, places = scatter(80, 0, west=west), scatter(200, 1, west=west)
    as_recorded = Places((stations.longitude_deg + 180) % 360 - 180, stations.latitude_deg, stations.elevation_m)
    fitted = SeasonalField.fit(as_recorded, field(stations, west), 0.5)
    assert rmse(fitted.at(places), field(places, west)) < 0.1 * field(places, west).std()


def test_thousands_of_stations_are_merged_without_losing_the_field():
    stations, places = scatter(2000, 0), scatter(200, 1)
    fitted = SeasonalField.fit(stations, field(stations), 0.5)
    assert len(fitted.bands[0].network.places) < len(stations)
    assert rmse(fitted.at(places), field(places)) < 0.02


def test_the_stated_variance_fits_the_errors_of_a_random_field():
    rng, scores = np.random.default_rng(0), []
    for seed in range(6):
        places = scatter(200, seed)
        distance_km = np.linalg.norm(places.xyz_km[:, None] - places.xyz_km, axis=2)
        values = rng.multivariate_normal(np.zeros(200), np.exp(-distance_km / 150) + 0.09 * np.eye(200))
        kriging = Kriging.fit(Network(places[:80]), values[None, :80], np.zeros(80), 1.0)
        pairs = kriging.network.pairs(places[80:])
        scores += list((kriging.predict(pairs)[0] - values[80:]) / np.sqrt(kriging.variance(places[80:], pairs)))
    assert np.std(scores) == pytest.approx(1, abs=0.12)


def test_left_out_equals_solving_without_the_station():
    stations = scatter(15, 0, highest_m=2000)
    kriging = Kriging.fit(Network(stations), field(stations)[:1], np.zeros(15), 0.5)
    covariance, values = np.linalg.inv(kriging.precision), kriging.values[0]
    level = values.mean()
    expected = level + covariance[0, 1:] @ np.linalg.solve(covariance[1:, 1:], values[1:] - level)
    assert kriging.left_out()[0, 0] == pytest.approx(expected)


def column_of(elevations_m):
    return Places(np.full(len(elevations_m), 7.5), np.full(len(elevations_m), 12.5), np.array(elevations_m, float))


def test_elevation_counts_where_stations_show_it_and_stops_above_them():
    stations = scatter(60, 0, highest_m=2000)
    fitted = SeasonalField.fit(stations, field(stations) + stations.elevation_m / 1000, 0.5)
    low, high, far_above, summit = fitted.at(column_of([500, 1500, 4000, 8000])).mean(axis=0)
    assert high - low == pytest.approx(1, abs=0.1)
    assert summit == pytest.approx(far_above, abs=0.01)
    assert summit - high < 1


def test_elevation_does_not_count_where_stations_do_not_show_it():
    stations = scatter(60, 0, highest_m=2000)
    low, high = SeasonalField.fit(stations, field(stations), 0.5).at(column_of([500, 1500])).mean(axis=0)
    assert abs(high - low) < 0.05


def test_of_two_stations_on_one_spot_the_trusted_one_counts_more():
    others = scatter(20, 0)
    stations = Places(*(np.append(a, [b, b]) for a, b in zip(vars(others).values(), (7.5, 12.5, 0), strict=False)))
    values, noise = field(stations), np.zeros((3, 22))
    values[:, -1] += 1
    noise[:, -1] = 50
    here = column_of([0])
    assert abs(SeasonalField.fit(stations, values, 0.5, noise).at(here).mean() - field(here).mean()) < 0.1


@given(st.integers(0, 1000), st.integers(1, 8), st.floats(-5, 5))
def test_equal_stations_give_a_level_field_whatever_their_gaps(seed, count, level):
    values = np.full((12, count), level)
    values[1:][np.random.default_rng(seed).random((11, count)) < 0.3] = np.nan
    fitted = SeasonalField.fit(scatter(count, seed, highest_m=3000), values, 0.5)
    assert fitted.at(scatter(5, seed + 1, highest_m=5000)) == pytest.approx(level, abs=1e-6)


def test_missing_months_take_the_neighbours_season_at_the_stations_own_level():
    truth = 3 * SEASON + np.array([0, 1, 2, 10, 0])
    values = truth.copy()
    values[3:9, 3] = values[:, 4] = np.nan
    filled = fill_months(scatter(5, 0), values)
    assert filled[:, :4] == pytest.approx(truth[:, :4])
    assert np.isnan(filled[:, 4]).all()


def test_merging_keeps_a_lone_station_apart_and_copes_with_many_on_one_spot():
    crowd = scatter(5000, 0)
    longitude = np.concatenate([crowd.longitude_deg, np.full(1000, 7.0), [40.0]])
    latitude = np.concatenate([crowd.latitude_deg, np.full(1001, 12.0)])
    group = _merge_groups(Places(longitude, latitude, np.zeros(6001)))
    assert len(set(group)) == 800
    assert len(set(group[5000:6000])) == 1 and np.sum(group == group[-1]) == 1


@pytest.mark.parametrize("slope", [0.0, 0.5, 1.0])
def test_the_slope_on_a_guide_is_recovered(slope):
    stations, rng = scatter(80, 0), np.random.default_rng(1)
    followed = rng.standard_normal((1, 80))
    values = slope * followed + 0.2 * np.sin(stations.longitude_deg) + 0.1 * rng.standard_normal(80)
    kriging = Kriging.fit(Network(stations), values, np.zeros(80), 0.2, Guide(followed, 0 * followed, 1.0, 0.2, 0.1))
    assert kriging.kernel.slope == pytest.approx(slope, abs=0.04)
