import pickle

import numpy as np
import pytest
import rasterio
import shapely
from hypothesis import given, settings
from hypothesis import strategies as st
from rasterio.transform import from_bounds

from gis.land.boundary import Boundary, load_country, near_stations
from gis.relief.elevation import Elevation
from sunzone_base.messages import verbatim
from tests.zoning.networks import EXAMPLE, codes, network, scattered, yearly_means
from zoning.cluster import zone_stations
from zoning.settings import ZoningSettings
from zoning.surface import ZoneSurface
from zoning.zone_map import map_zones


def land(geometry):
    return Boundary(verbatim({"en": "Land", "fr": "Pays"}), None, geometry, "")


SQUARE = land(shapely.box(0, 8, 6, 14))


def mapped(stations, boundary=SQUARE, zones="auto", dem=None, cells=150_000):
    surface = ZoneSurface.fit(zone_stations(stations, ZoningSettings(zones=zones), details=False))
    return map_zones(surface, boundary, Elevation.open(dem, boundary), cells=cells)


def shapes_of(zone_map):
    """The polygons by zone, once they are shown to share out the country, each with its own stations."""
    shapes, country = zone_map.polygons().set_index("zone").geometry, zone_map.boundary.geometry
    assert shapes.is_valid.all()
    assert shapely.area(shapes.to_numpy()).sum() == pytest.approx(country.area, rel=1e-9)
    assert shapes.union_all().symmetric_difference(country).area < 1e-9 * country.area
    for site in zone_map.sites.itertuples():
        assert shapely.intersects_xy(shapes[site.zone], site.longitude, site.latitude), site
    return shapes


def test_burkina_faso_is_three_bands_from_south_to_north():
    shapes = shapes_of(mapped(yearly_means(EXAMPLE), load_country("BFA")))
    assert [len(shape.geoms) for shape in shapes] == [1, 1, 1]
    assert shapes[1].centroid.y < shapes[2].centroid.y < shapes[3].centroid.y
    assert not shapes[1].intersects(shapes[3])


def test_a_slanting_border_is_straight_and_midway():
    stations = network([2, 4], [-0.6, 0.6], ghi_kwh_m2_day=[5, 6])
    shapes = shapes_of(mapped(stations, land(shapely.box(0, -3, 6, 3)), zones=2))
    border = shapes[1].boundary.intersection(shapely.box(0.1, -2.9, 5.9, 2.9))
    bisector = shapely.LineString([(3 + 0.6 * 2.9, -2.9), (3 - 0.6 * 2.9, 2.9)])
    assert border.hausdorff_distance(bisector) < 0.02
    assert border.length < 1.005 * bisector.length  # a staircase would be 1.37 times as long


@settings(max_examples=20)
@given(st.integers(0, 999), st.integers(8, 150), st.integers(1, 8), st.sampled_from([30, 900, 9000]))
def test_zones_always_share_out_the_country(seed, count, zones, cells):
    islands = shapely.MultiPoint(np.random.default_rng(seed).uniform([0, 8], [6, 14], (12, 2))).buffer(0.9)
    country = land(islands.difference(shapely.Point(3, 11).buffer(0.5)))
    shapes_of(mapped(scattered(seed, count, noise=0.1), country, zones, cells=cells))


def test_neighbours_a_hundred_metres_apart_keep_their_own_zones():
    stations = network([1, 1, 1.001, 5, 5], [9, 11, 11, 9, 13], ghi_kwh_m2_day=[5, 5, 6, 6, 6])
    assert len(shapes_of(mapped(stations, zones=2))) == 2


def test_two_zones_at_one_position_are_reported():
    zone_map = mapped(network([1, 1, 5], [9, 9, 13], ghi_kwh_m2_day=[5, 6, 6]), zones=2)
    assert codes(zone_map) == ["zoning_shared_position"]
    assert zone_map.polygons().union_all().area == pytest.approx(36)


def test_a_zone_of_foreign_stations_has_no_polygon():
    zone_map = mapped(network([1, 5, 7, 20, 21], 11, ghi_kwh_m2_day=[5, 5, 5, 6, 6]), zones=2)
    assert shapes_of(zone_map).index.tolist() == [1]
    assert codes(zone_map) == ["zone_without_land"]


def test_a_massif_is_a_pocket_and_a_lone_peak_is_a_speck(tmp_path):
    latitude, longitude = np.mgrid[14:8:600j, 0:6:600j]
    heights = 2000.0 * ((np.hypot(longitude - 4, latitude - 12) < 0.5) | (np.hypot(longitude - 4, latitude - 9) < 0.06))
    heights[longitude < 1] = 2000
    profile = {"count": 1, "dtype": "float32", "crs": 4326, "transform": from_bounds(0, 8, 6, 14, 600, 600)}
    with rasterio.open(tmp_path / "dem.tif", "w", "GTiff", 600, 600, **profile) as dem:
        dem.write(heights, 1)
    high = np.array([1, 1, 1, 0, 0, 0, 0])
    stations = network([0.5, 0.5, 0.5, 1.5, 2, 5.5, 5.5], [9, 11, 13, 10, 13, 9, 13], elevation_m=2000.0 * high)
    stations = stations.assign(tmax_c=32.0 - 13 * high, ghi_kwh_m2_day=5.0 + high)
    zone_map = mapped(stations, zones=2, dem=tmp_path / "dem.tif")
    highlands = shapes_of(zone_map)[2]
    assert highlands.intersection(shapely.box(2, 8, 6, 14)).area == pytest.approx(np.pi * 0.5**2, rel=0.05)
    assert not shapely.intersects_xy(highlands, 4, 9)


def test_a_country_across_180_degrees_is_zoned_in_one_piece():
    stations = network([177.5, 178.2, 179.4, -179.9], [-17.7, -18.0, -16.5, -16.85], ghi_kwh_m2_day=[5, 5, 6, 6])
    fiji, _ = near_stations(load_country("Fiji"), stations.longitude.to_numpy(), stations.latitude.to_numpy())
    zone_map = mapped(stations, fiji)
    assert shapes_of(zone_map)[2].bounds[2] > 180
    assert zone_map.weights(np.array([-179.9, 180.1, 177.5]), np.array([-16.8, -16.8, -17.7]))[1].tolist() == [1, 1, 0]


@pytest.mark.parametrize("cells", [5000, 150_000])
def test_weights_blend_near_a_border_and_nowhere_else(cells):
    zone_map = mapped(network([1, 5], 11, ghi_kwh_m2_day=[5, 6]), zones=2, cells=cells)
    longitude = np.arange(-20, 26, 0.01)
    weights = pickle.loads(pickle.dumps(zone_map)).weights(longitude, np.full(len(longitude), 11.0))
    assert weights.sum(axis=0) == pytest.approx(1)
    assert (weights[1, longitude < 2.5] == 0).all()
    assert (weights[0, longitude > 3.5] == 0).all()
    assert np.abs(np.diff(weights[0])).max() < 0.05
    assert np.interp(3, longitude, weights[0]) == pytest.approx(0.5, abs=0.2)


def test_5000_stations_each_lie_in_their_own_zone():
    assert len(shapes_of(mapped(scattered(0, 5000), zones=4))) == 4


@pytest.mark.samples
@pytest.mark.parametrize("zones", ["auto", 6])
@pytest.mark.parametrize(
    ("country", "name"), [("CHE", "switzerland_meteoswiss"), ("NLD", "netherlands_knmi"), ("BRA", "brazil_inmet")]
)
def test_real_networks_share_out_their_countries(samples, country, name, zones):
    stations = yearly_means(samples / "networks" / f"{name}.csv")
    boundary, _ = near_stations(load_country(country), stations.longitude.to_numpy(), stations.latitude.to_numpy())
    assert len(shapes_of(mapped(stations, boundary, zones))) >= (2 if zones == "auto" else zones)
