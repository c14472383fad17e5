import numpy as np
from scipy.spatial.distance import cdist

from gis.geometry.sphere import Places
from gis.interpolation.near_and_far import near_and_far
from gis.interpolation.polynomials import Tolerance


def test_the_sum_over_all_stations_takes_a_fraction_of_the_pairs():
    random = np.random.default_rng(0)
    stations = Places(*random.uniform([170, -10, 0], [190, 10, 900], (300, 3)).T)
    cells = Places(*random.uniform([176, -4, 0], [184, 4, 900], (16_000, 3)).T)
    weights, pairs = random.normal(size=(2, 300)), []

    def cones(at, which):
        pairs.append(len(at) * len(which))
        distance_km = np.hypot(cdist(stations.xyz_km[which], at.xyz_km), 10)
        return weights[:, which] @ np.exp(-distance_km / 150) * (1 + at.elevation_m / 5000)

    found = near_and_far(cones, stations, cells, Tolerance(1e-3))
    assert sum(pairs) < len(stations) * len(cells) / 4
    np.testing.assert_allclose(found, cones(cells, np.arange(300)), atol=3e-3)
