import pickle
import re

import numpy as np
import pytest
import rasterio
import shapely
from affine import Affine
from hypothesis import given
from hypothesis import strategies as st
from pyproj import Transformer
from rasterio.features import rasterize
from rasterio.windows import Window

from gis.geometry.vectors import area_km2
from gis.grid.grid import Grid
from gis.land.boundary import Boundary, load_country
from sunzone_base.messages import InputError, verbatim


def whole(grid):
    return Window(0, 0, grid.width, grid.height)


def tiled(grid, size, compute):
    result = np.zeros((grid.height, grid.width))
    for window in grid.windows(size):
        result[window.toslices()] = compute(window)
    return result


@pytest.mark.parametrize(
    "resolution, crs, step",
    [
        ("1km", None, 1 / 120),
        ("250 m", None, 1 / 480),
        ("30s", None, 1 / 120),
        ("0,01deg", None, 0.01),
        ("1km", "EPSG:32613", 1000),
        ("1km", "EPSG:2232", 3280.8333),  # in US survey feet
    ],
)
def test_resolutions(resolution, crs, step):
    colorado = Boundary(verbatim({"en": "Colorado", "fr": "Colorado"}), None, shapely.box(-109, 37, -102, 41), "")
    grid = Grid.covering(colorado, resolution, crs)
    assert grid.transform.a == pytest.approx(step) == -grid.transform.e
    assert pickle.loads(pickle.dumps(grid)) == grid


@pytest.mark.parametrize("resolution", ["1", "0km", "-1km", "fine", "1 mile", "nankm"])
def test_an_unreadable_resolution_is_explained(resolution):
    with pytest.raises(InputError, match="1km, 250m"):
        Grid.covering(load_country("BFA"), resolution)


@pytest.mark.parametrize(
    "country, resolution, crs",
    [
        ("BFA", "5km", None),
        ("BFA", "5km", "EPSG:32630"),
        ("CHE", "1km", "EPSG:2056"),
        ("CHE", "2km", "EPSG:3857"),
        ("CHE", "2km", "EPSG:4258"),
        ("BRA", "20km", "EPSG:5880"),
        ("FJI", "1km", None),
        ("FJI", "2km", "EPSG:3460"),
        ("RUS", "25km", "EPSG:3576"),
        ("GRL", "10km", "EPSG:3413"),
        ("ATA", "25km", None),
        ("ATA", "25km", "EPSG:3031"),
        ("CAN", "25km", "ESRI:54009"),
        ("MCO", "50m", None),
    ],
)
def test_the_cells_of_a_country_lie_in_it_and_add_up_to_its_area(country, resolution, crs):
    boundary = load_country(country)
    grid = Grid.covering(boundary, resolution, crs)
    land = grid.burn([grid.project(boundary.geometry)], [1], whole(grid)) > 0
    assert (grid.cell_area_km2(whole(grid)) * land).sum() == pytest.approx(area_km2(boundary.geometry), rel=0.005)
    longitude, latitude = np.broadcast_arrays(*grid.lonlat(whole(grid)))
    assert np.isfinite([longitude, latitude]).all()
    shapely.prepare(boundary.geometry)
    assert shapely.intersects_xy(boundary.geometry, longitude[land], latitude[land]).mean() > 0.999


@pytest.mark.parametrize(
    "country, crs, message",
    [
        ("BFA", "EPSG:2056", "another part of the world.*EPSG:32630"),
        ("BFA", "EPSG:999999", "Unknown CRS"),
        ("BFA", "EPSG:4978", "neither"),
        ("BFA", "+proj=ortho +lon_0=170 +datum=WGS84", "beyond what it can show"),
        ("FJI", "EPSG:3857", "cuts the land in two.*EPSG:32760"),
        ("KIR", "EPSG:3857", "cuts the land in two"),
        ("BEL", "EPSG:4807", "km from those of WGS 84"),
    ],
)
def test_a_crs_that_does_not_suit_the_country_is_refused(country, crs, message):
    with pytest.raises(InputError, match=message):
        Grid.covering(load_country(country), "1km", crs)


def test_burning_agrees_with_gdal():
    shapes = [load_country(name).geometry for name in ("ZAF", "SWZ", "NAM")]  # Lesotho is a hole
    grid = Grid(4326, Affine(0.0331, 0, 15.00003, 0, -0.0331, -22.00003), 600, 400)
    expected = rasterize(zip(shapes, [1, 2, 300], strict=True), (400, 600), transform=grid.transform, dtype="int32")
    assert np.array_equal(grid.burn(shapes, [1, 2, 300], whole(grid)), expected)


def test_the_last_shape_wins_and_only_polygons_count():
    grid = Grid(4326, Affine(1, 0, 0, 0, -1, 1), 4, 1)
    mixed = shapely.GeometryCollection([shapely.box(1, 0, 2, 1), shapely.LineString([(0, 0), (4, 1)])])
    shapes = [shapely.box(0, 0, 3, 1), mixed, shapely.Polygon()]
    assert grid.burn(shapes, [5, 6, 7], whole(grid)).tolist() == [[5, 6, 5, 0]]
    assert not grid.burn([], [], whole(grid)).any()


@given(st.lists(st.tuples(st.integers(0, 40), st.integers(0, 40)), min_size=3, max_size=8), st.integers(3, 19))
def test_centres_on_a_shared_edge_go_to_exactly_one_side_in_any_tiling(corners, size):
    grid = Grid(4326, Affine(0.1, 0, 0, 0, -0.1, 2), 20, 20)
    inner = shapely.MultiPoint(np.array(corners) / 20).convex_hull
    outer = shapely.box(-1, -1, 3, 3) - inner
    inside = tiled(grid, size, lambda window: grid.burn([inner], [1], window))
    assert (inside + grid.burn([outer], [1], whole(grid)) == 1).all()


def test_projected_areas_do_not_depend_on_the_tiling():
    grid = Grid.covering(load_country("CHE"), "2km", "EPSG:3857")
    assert np.array_equal(tiled(grid, 37, grid.cell_area_km2), grid.cell_area_km2(whole(grid)))


@pytest.mark.parametrize("crs", ["+proj=eqearth +datum=WGS84", "+proj=natearth +datum=WGS84", "ESRI:54009"])
def test_a_grids_crs_comes_back_from_a_geotiff_alone(tmp_path, crs):
    grid = Grid.covering(load_country("BFA"), "100km", crs)
    with rasterio.Env(GDAL_PAM_ENABLED=False):
        rasterio.open(tmp_path / "a.tif", "w", "GTiff", 1, 1, 1, grid.crs, grid.transform, "uint8").close()
    with rasterio.open(tmp_path / "a.tif") as file:
        stored, asked = (Transformer.from_crs(4326, each, always_xy=True) for each in (file.crs, crs))
    assert stored.transform(-1.5, 12.4) == pytest.approx(asked.transform(-1.5, 12.4))


@pytest.mark.parametrize("crs", ["+proj=eqearth +lon_0=5 +datum=WGS84", "+proj=kav7 +datum=WGS84"])
@pytest.mark.parametrize("country", ["BFA", "IDN"])
def test_a_crs_that_geotiff_cannot_hold_is_refused_for_one_that_works(crs, country):
    boundary = load_country(country)
    with pytest.raises(InputError, match="GeoTIFF cannot record it") as error:
        Grid.covering(boundary, "100km", crs)
    proposed = re.search(r"Use '?(.*?)'? \(", str(error.value))[1]
    assert Grid.covering(boundary, "100km", proposed).crs.is_projected
