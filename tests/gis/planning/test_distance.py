import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Geod

from gis.planning import distance
from gis.planning.distance import DistanceIndex

GEOD = Geod(ellps="WGS84")


def geodesic_km(longitude, latitude, shapes):
    points = shapely.get_coordinates(shapely.segmentize(shapes, 0.001))
    return GEOD.inv(*np.broadcast_arrays(longitude, latitude, *points.T))[2].min() / 1000


@given(st.floats(-179, 181), st.floats(-75, 75), st.integers(0, 1000))
def test_distances_are_pyprojs_anywhere_on_earth(longitude, latitude, seed):
    random = np.random.default_rng(seed)
    centre = np.array([longitude, latitude])
    shapes = np.array([shapely.LineString(centre + random.uniform(-0.5, 0.5, (3, 2))), shapely.Point(centre + 1)])
    places = centre + random.normal(0, 1, (3, 2)) * [[0.1], [1], [4]]
    places[:, 1] = places[:, 1].clip(-89, 89)
    expected = [geodesic_km(*place, shapes) for place in places]
    index = DistanceIndex.of(shapes)
    assert index.nearest(*places.T, pieces=32)[0] == pytest.approx(expected, rel=1e-4, abs=0.06)
    assert index.nearest(*places.T)[0] == pytest.approx(expected, rel=1e-4, abs=0.25)


def test_the_distance_is_to_the_line_and_not_to_its_corners():
    index = DistanceIndex.of(np.array([shapely.Point(5, 5), shapely.LineString([(-3, 0), (3, 0)])]))
    km, shape = index.nearest(np.array([0.0022, 5.0]), np.array([0.0001, 5.0]))
    assert km == pytest.approx([0.0110574, 0], abs=1e-5)  # a degree of latitude at the equator is 110.574 km
    assert shape.tolist() == [1, 0]


def test_a_long_network_is_cut_into_a_bounded_number_of_pieces(monkeypatch):
    monkeypatch.setattr(distance, "_MOST_CUTS", 1000)
    lines = shapely.linestrings([[(x, -5), (x, 5)] for x in range(10)])
    index = DistanceIndex.of(lines)
    assert index.middles.n <= 1010
    assert index.nearest(np.array([3.25]), np.array([0.03]))[0] == pytest.approx(111.32 / 4, rel=1e-3)
