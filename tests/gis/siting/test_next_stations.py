import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from scipy.spatial.distance import cdist

from gis.siting.next_stations import most_informative, next_stations
from tests.gis.planning.synthetic import atlas_of, towns

POINTS = np.mgrid[0.1:2:0.2, -0.9:1:0.2].reshape(2, -1).T
STRIPS = gpd.GeoDataFrame({"zone": [1, 2, 3]}, geometry=shapely.box([0, 0.1, 0.2], -1, [0.1, 0.2, 2], 1), crs=4326)
TOWNS = towns(
    ("West", 0.5, 0), ("East", 1.5, 0.02), ("Suburb", 1.47, 0.03), ("Edge", 0.15, 0.9), ("Corner", 1.95, 0.95)
)


def unsure_in_the_east(longitude, latitude):
    places = np.column_stack([longitude, latitude])
    return np.outer(0.02 + 0.03 * longitude, 0.02 + 0.03 * longitude) * np.exp(-2 * cdist(places, places))


def pyranometers(*rows):
    return pd.DataFrame(rows, columns=["longitude", "latitude", "zone"])


@given(st.integers(0, 1000))
def test_each_choice_is_the_best_that_solving_the_whole_system_finds(seed):
    covariance = unsure_in_the_east(*np.random.default_rng(seed).uniform(0, 2, (2, 18)))
    noise, chosen = np.full(6, 0.02**2), []

    def variance_left(stations):
        at = 12 + np.array(stations)
        cross = covariance[at, :12]
        removed = cross.T @ np.linalg.solve(covariance[np.ix_(at, at)] + np.diag(noise[stations]), cross)
        return np.trace(covariance[:12, :12] - removed) / 12

    for choice, variance in most_informative(covariance, noise, 3, np.ones(6), np.array([])):
        best = min(variance_left([*chosen, other]) for other in range(6) if other not in chosen)
        chosen.append(choice)
        assert variance == pytest.approx(best) == variance_left(chosen)


def test_the_most_useful_town_comes_first_and_every_bare_zone_is_covered():
    atlas = atlas_of(covariance=unsure_in_the_east, zones=STRIPS, towns=TOWNS)
    table = next_stations(atlas, POINTS, 3)
    assert table.town[0] == "East"
    assert sorted(table.zone) == [1, 2, 3]
    assert table.first_in_zone.all()
    assert table.set_index("zone").town_km[1] > 40  # it has no town
    assert table.uncertainty_before_pct[0] == pytest.approx(np.sqrt(np.mean((2 + 3 * POINTS[:, 0]) ** 2)))
    assert (table.uncertainty_removed_pct > 0).all()
    assert len(next_stations(atlas, POINTS, 1)) == 3


def test_a_town_that_has_a_pyranometer_gets_no_other():
    measured = pyranometers((0.05, 0, 1), (0.15, 0, 2), (1.51, 0, 3))
    atlas = atlas_of(covariance=unsure_in_the_east, zones=STRIPS, towns=TOWNS, pyranometers=measured)
    table = next_stations(atlas, POINTS, 10)
    assert sorted(table.town) == ["Corner", "Edge", "West"]
    assert not table.first_in_zone.any()
    assert next_stations(atlas_of(zones=STRIPS, towns=towns(("East", 1.5, 0)), pyranometers=measured), POINTS, 2).empty
