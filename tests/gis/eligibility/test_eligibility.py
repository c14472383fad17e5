import pickle

import geopandas as gpd
import numpy as np
import pytest
import rasterio
import shapely
from affine import Affine
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Geod
from rasterio.windows import Window

from gis.eligibility.eligible_land import Eligibility
from gis.eligibility.exclusions import Exclusion
from gis.eligibility.settings import LandSettings
from gis.geometry.coverage import covered_share
from gis.grid.grid import Grid
from gis.land.boundary import Boundary
from gis.relief.elevation import Elevation
from sunzone_base.messages import InputError, verbatim

EARTH = Geod(ellps="WGS84")
UTM = "EPSG:32631"


def land(*bounds):
    return Boundary(verbatim({"en": "Land", "fr": "Pays"}), None, shapely.box(*bounds), "")


TROPICAL = land(2.5, 10, 3.5, 11)
GRID = Grid.covering(TROPICAL, "5km")


def vector(path, shapes, crs=4326, **options):
    gpd.GeoSeries(shapes, crs=crs).to_file(path)
    return Exclusion(path=path, **options)


def raster(path, values, pixel=100, corner=(480_000, 1_180_000), crs=UTM, **profile):
    transform = Affine(pixel, 0, corner[0], 0, -pixel, corner[1])
    with rasterio.open(path, "w", "GTiff", *values.shape[::-1], 1, crs, transform, values.dtype, **profile) as file:
        file.write(values, 1)
    return path


def loaded(exclusions, grid=GRID, elevation=None):
    settings = LandSettings(exclusions=exclusions, land_cover="none", exclude_rugged=False)
    return Eligibility.of(settings, TROPICAL, grid, elevation or Elevation())


def shares(eligibility, size=512):
    grid = eligibility.grid
    result = np.empty((grid.height, grid.width))
    for window in grid.windows(size):
        result[window.toslices()] = 1 - eligibility.removed(window, np.ones((window.height, window.width), bool)).sum(0)
    return result


def excluded_km2(*arguments, **options):
    eligibility = loaded(*arguments, **options)
    whole = Window(0, 0, eligibility.grid.width, eligibility.grid.height)
    return ((1 - shares(eligibility)) * eligibility.grid.cell_area_km2(whole)).sum()


def codes(eligibility):
    return [notice.code for notice in eligibility.notices]


@given(st.integers(0, 999), st.sampled_from([1, 8, 150]), st.booleans())
def test_each_cell_gets_the_area_that_polygons_cover_of_it(seed, count, on_cell_edges):
    random = np.random.default_rng(seed)
    corners = random.uniform(-1, 8, (count, 1, 2)) + random.normal(0, 4 / np.sqrt(count), (count, 5, 2))
    shapes = shapely.polygons(corners.round() if on_cell_edges else corners)
    shapes = shapely.get_parts(shapely.make_valid(shapes, method="structure", keep_collapsed=False))
    y, x = np.mgrid[6:1:-1, 2:8]
    expected = shapely.area(shapely.intersection(shapely.box(x, y - 1, x + 1, y), shapely.union_all(shapes)))
    assert covered_share(shapes, Affine(1, 0, 0, 0, -1, 7), Window(2, 1, 6, 5)) == pytest.approx(expected, abs=1e-8)


@pytest.mark.parametrize("file_crs", [4326, 3857, 32631, 2263])
@pytest.mark.parametrize("grid_crs", [None, UTM])
def test_a_thin_road_counts_by_its_area_in_any_crs(tmp_path, file_crs, grid_crs):
    road = gpd.GeoSeries([shapely.LineString([(2.7, 60.2), (4.9, 60.3)]).segmentize(0.01)], crs=4326)
    exclusion = vector(tmp_path / "roads.gpkg", road.to_crs(file_crs), file_crs, buffer_m=15)
    expected_m2 = 30 * EARTH.geometry_length(road[0]) + np.pi * 15**2
    grid = Grid.covering(land(2, 60, 5, 61), "10km", grid_crs)
    assert excluded_km2([exclusion], grid) == pytest.approx(expected_m2 / 1e6, rel=0.003)


def test_a_polygon_far_smaller_than_a_cell_counts_without_its_hole(tmp_path):
    yard = shapely.box(500_000, 1_160_000, 500_100, 1_160_100) - shapely.box(500_020, 1_160_020, 500_070, 1_160_070)
    assert excluded_km2([vector(tmp_path / "yard.shp", [yard], UTM)]) == pytest.approx(0.0075, rel=0.002)


def test_overlapping_layers_count_once(tmp_path):
    town = [shapely.Point(3, 10.5)]
    layers = [vector(tmp_path / f"{metres}.geojson", town, buffer_m=metres) for metres in (2000, 3000)]
    assert excluded_km2(layers) == pytest.approx(np.pi * 9, rel=0.005)


def test_a_buffer_reaches_in_from_beyond_the_grid(tmp_path):
    longitude, latitude, _ = EARTH.fwd(3.5, 10.5, 90, 10_000)
    exclusion = vector(tmp_path / "airport.gpkg", [shapely.Point(longitude, latitude)], buffer_m=20_000)
    assert excluded_km2([exclusion]) == pytest.approx(400 * (np.pi / 3 - np.sqrt(3) / 4), rel=0.01)


@pytest.mark.parametrize("file_crs", [4326, 3460])
@pytest.mark.parametrize("grid_crs", [None, "EPSG:3460"])
def test_exclusions_cross_180_degrees(tmp_path, file_crs, grid_crs):
    grid = Grid.covering(land(179, -17.5, 181, -16), "5km", grid_crs)
    ring = [(179.9, -17), (-179.9, -17), (-179.9, -16.9), (179.9, -16.9)]
    shapes = gpd.GeoSeries([shapely.Polygon(ring), shapely.Point(-179.999, -16.4)], crs=4326).to_crs(file_crs)
    layers = [
        vector(tmp_path / "a.gpkg", shapes[:1], file_crs),
        vector(tmp_path / "b.gpkg", shapes[1:], file_crs, buffer_m=5000),
    ]
    expected = EARTH.polygon_area_perimeter(*zip(*ring, strict=True))[0] / 1e6 + np.pi * 25
    assert excluded_km2(layers, grid) == pytest.approx(expected, rel=0.003)


def test_a_world_mask_serves_both_sides_of_180_degrees(tmp_path):
    world = np.zeros((180, 360), np.uint8)
    world[106, 0] = 1
    mask = Exclusion(path=raster(tmp_path / "world.tif", world, 1, (-180, 90), 4326))
    assert shares(loaded([mask], Grid.covering(land(179, -17, 181, -16), "1deg"))).tolist() == [[1, 0]]


@pytest.fixture
def land_cover(tmp_path):
    """400 km² of pixels of one hectare: 100 km² of class 10, a 2 km² river of class 80, and 40 km² of nodata."""
    classes = np.zeros((200, 200), np.uint8)
    classes[:50], classes[100], classes[180:] = 10, 80, 255
    return raster(tmp_path / "cover.tif", classes, nodata=255)


@pytest.mark.parametrize(("values", "expected_km2"), [([], 102), ([80], 2), ([0, 80], 260), ([255], 40)])
def test_a_mask_counts_by_area(land_cover, values, expected_km2):
    exclusion = Exclusion(path=land_cover, values=values)
    grid = Grid.covering(land(2.8, 10.45, 3.05, 10.7), "5km", UTM)
    assert excluded_km2([exclusion, exclusion], grid) == pytest.approx(expected_km2, rel=0.003)


def test_a_mask_in_another_crs_counts_by_area(land_cover):
    assert excluded_km2([Exclusion(path=land_cover)]) == pytest.approx(102, rel=0.01)


def test_ridges_within_a_cell_count_as_steep(tmp_path):
    """Ridges 2 km apart with flanks of 30 % fill the western half; averaged over a cell they are flat."""
    east_m = 50 * (np.arange(400) + 0.5)
    heights = np.tile(np.where(east_m < 10_000, 0.3 * (1000 - np.abs(east_m % 2000 - 1000)), 0), (400, 1))
    boundary = land(2.83, 10.5, 2.99, 10.66)
    elevation = Elevation.open(raster(tmp_path / "dem.tif", heights, 50), boundary)
    eligibility = loaded([], Grid(UTM, Affine(10_000, 0, 480_000, 0, -10_000, 1_180_000), 2, 2), elevation)
    assert shares(eligibility) == pytest.approx(np.array([[0.09, 1]] * 2))  # 9 crests and floors, 100 m wide
    assert codes(eligibility) == ["no_exclusions"]


def test_a_coarse_dem_gives_no_slope_and_says_so(tmp_path):
    cliffs = np.tile([0.0, 0, 3000, 3000], (140, 35))
    elevation = Elevation.open(raster(tmp_path / "dem.tif", cliffs, 1000, (430_000, 1_230_000)), TROPICAL)
    eligibility = loaded([], elevation=elevation)
    assert not eligibility.rules
    assert codes(eligibility) == ["no_exclusions", "slope_not_applied"]


def test_tiling_changes_nothing(tmp_path, land_cover):
    roads = shapely.linestrings(np.random.default_rng(0).uniform([2.7, 10.4], [3.1, 10.8], (70, 2, 2)))
    layers = [vector(tmp_path / "roads.gpkg", roads, buffer_m=40), Exclusion(path=land_cover)]
    eligibility = loaded(layers, Grid.covering(land(2.8, 10.5, 3, 10.7), "2km"))
    assert shares(pickle.loads(pickle.dumps(eligibility)), 5) == pytest.approx(shares(eligibility), abs=1e-7)


def test_layers_that_exclude_nothing_are_reported(tmp_path):
    abroad = vector(tmp_path / "abroad.gpkg", [shapely.box(10, 2.5, 11, 3.5)])
    far = Exclusion(path=raster(tmp_path / "far.tif", np.ones((9, 9), np.uint8), corner=(480_000, 5_000_000)))
    mixed = vector(tmp_path / "parks.geojson", [shapely.box(3, 10, 3.1, 10.1), shapely.Point(3, 10.5)])
    assert codes(loaded([abroad, far, mixed]))[:3] == ["exclusion_outside"] * 2 + ["exclusion_without_area"]


def test_faulty_exclusions_are_refused_with_their_fix(tmp_path, land_cover):
    (tmp_path / "broken.tif").write_bytes(b"II*\0 cut short")
    road = [shapely.LineString([(3, 10), (3, 11)])]
    faults = {
        "gone.gpkg does not exist": Exclusion(path=tmp_path / "gone.gpkg"),
        "broken.tif cannot be read": Exclusion(path=tmp_path / "broken.tif"),
        "road.gpkg holds only points or lines.*buffer_m": vector(tmp_path / "road.gpkg", road),
        "classes.gpkg is a vector layer": vector(tmp_path / "classes.gpkg", road, values=[1]),
        "cover.tif is a raster": Exclusion(path=land_cover, buffer_m=10),
        "bare.tif has no coordinate": Exclusion(path=raster(tmp_path / "bare.tif", np.ones((2, 2)), crs=None)),
    }
    for message, exclusion in faults.items():
        with pytest.raises(InputError, match=message):
            loaded([exclusion])
