import pickle
import zipfile

import numpy as np
import pytest
import rasterio
import shapely
from affine import Affine
from pvlib.location import lookup_altitude
from pyproj import Transformer
from rasterio.windows import Window

from gis.grid.grid import Grid
from gis.land.boundary import Boundary, load_country
from gis.relief.elevation import Elevation
from sunzone_base.messages import InputError, verbatim

LAND = Boundary(verbatim({"en": "Land", "fr": "Pays"}), None, shapely.box(-2, 12, -1.5, 12.5), "")
DEGREES = Affine(0.005, 0, -2.25, 0, -0.005, 12.75)


def plane_m(longitude, latitude):
    return 300 + 100 * ((longitude + 180) % 360 - 178) - 60 * (latitude - 12)


def write_dem(path, heights, transform=DEGREES, crs=4326, **profile):
    bands = heights.reshape(-1, *heights.shape[-2:])
    count, height, width = bands.shape
    with rasterio.open(path, "w", "GTiff", width, height, count, crs, transform, bands.dtype, **profile) as dem:
        dem.write(bands)
    return path


def write_plane(path, transform, crs, size):
    column, row = np.meshgrid(np.arange(size) + 0.5, np.arange(size) + 0.5)
    x, y = (a * column + b * row + c for a, b, c in (transform[:3], transform[3:6]))
    return write_dem(path, plane_m(*Transformer.from_crs(crs, 4326, always_xy=True).transform(x, y)), transform, crs)


@pytest.mark.parametrize("longitude, latitude", [(-1.5, 12.3), (7.75, 46.0), (-179.9, 67.0), (-30.0, 0.0)])
def test_without_a_dem_heights_are_pvlibs_at_its_cell_centres(longitude, latitude):
    longitude, latitude = (np.floor(np.array([longitude, latitude]) * 12) + 0.5) / 12
    heights = Elevation.open(None, LAND).at(np.array([longitude, longitude + 360]), np.array([latitude] * 2))
    assert heights == pytest.approx(lookup_altitude(latitude, longitude), abs=0.01)


@pytest.mark.parametrize("grid_crs", [None, "EPSG:32630"])
@pytest.mark.parametrize(
    "transform, crs, size",
    [
        (Affine(0.05, 0, -2.25, 0, -0.05, 12.75), 4326, 20),
        (Affine(0.0025, 0, 357.75, 0, 0.0025, 11.75), 4326, 400),  # finer, south up, longitudes from 0 to 360
        (Affine(300, 0, 580e3, 0, -300, 1410e3), 32630, 400),
        (Affine(900, 200, 560e3, 200, -900, 1400e3), 32630, 140),
    ],
)
def test_a_plane_is_recovered_from_any_dem_in_any_tiling(tmp_path, transform, crs, size, grid_crs):
    elevation = pickle.loads(pickle.dumps(Elevation.open(write_plane(tmp_path / "d.tif", transform, crs, size), LAND)))
    grid = Grid.covering(LAND, "1km", grid_crs)
    everything = Window(0, 0, grid.width, grid.height)
    heights = elevation.on(grid, everything)
    expected = plane_m(*grid.lonlat(everything))
    assert heights.dtype == np.float32 and not elevation.notices
    assert heights == pytest.approx(expected, abs=0.01)
    for window in grid.windows(23):
        assert np.array_equal(elevation.on(grid, window), heights[window.toslices()])
    assert elevation.at(np.array([-1.9, -1.6]), np.array([12.4, 12.1])) == pytest.approx([286, 334], abs=0.01)


def test_a_finer_dem_is_averaged_not_sampled(tmp_path):
    spikes = np.full((200, 200), 300, np.int16)
    spikes[::5, ::5] = 800
    grid = Grid.covering(LAND, "0.025deg")
    heights = Elevation.open(write_dem(tmp_path / "d.tif", spikes), LAND).on(grid, Window(0, 0, 20, 20))
    assert heights == pytest.approx(320)


@pytest.mark.parametrize(
    "void, dtype, nodata",
    [(0, "int16", 0), (-32768, "int16", None), (np.nan, "float32", None), (-1.7e308, "f8", -1.7e308)],
)
def test_voids_take_pvlibs_heights_and_taint_no_neighbour(tmp_path, void, dtype, nodata):
    stored = np.full((200, 200), 350, dtype)
    stored[:, 100:] = void
    elevation = Elevation.open(write_dem(tmp_path / "d.tif", stored, nodata=nodata), LAND)
    grid, beyond = Grid.covering(LAND, "0.01deg"), Window(-40, 0, 100, 50)
    own, filled = elevation.dem_on(grid, beyond), elevation.on(grid, beyond)
    assert (own[:, 15:65] == 350).all() and np.isnan(own[:, :15]).all() and np.isnan(own[:, 65:]).all()
    assert np.array_equal(filled, np.where(np.isnan(own), Elevation().on(grid, beyond), 350))
    assert [notice.code for notice in elevation.notices] == ["dem_partial"]


def test_declared_scale_and_feet_are_applied_and_undeclared_feet_are_noticed(tmp_path):
    path = write_dem(tmp_path / "d.tif", np.full((200, 200), 1000, np.int16))
    assert [notice.code for notice in Elevation.open(path, LAND).notices] == ["dem_unexpected"]
    with rasterio.open(path, "r+") as dem:
        dem.units, dem.scales, dem.offsets = ["ft"], [0.5], [500]
    assert Elevation.open(path, LAND).at(np.array([-1.7]), np.array([12.2])) == pytest.approx(304.8)


def test_a_world_dem_serves_both_sides_of_180(tmp_path):
    heights = np.tile(np.where(np.arange(720) < 360, 10, 20).astype(np.int16), (360, 1))
    elevation = Elevation.open(
        write_dem(tmp_path / "d.tif", heights, Affine(0.5, 0, -180, 0, -0.5, 90)), load_country("FJI")
    )
    assert elevation.at(np.array([179.0, 181.0, -179.0]), np.full(3, -17.0)).tolist() == [20, 10, 10]


@pytest.mark.parametrize(
    "shape, transform, crs, message",
    [
        ((9, 9), Affine(0.1, 0, 30, 0, -0.1, 50), 4326, "misses Land"),
        ((9, 9), Affine(90, 0, 2.6e6, 0, -90, 1.2e6), 2056, "misses Land"),
        ((200, 200), DEGREES, None, "no coordinate reference system"),
        ((3, 200, 200), DEGREES, 4326, "3 bands"),
    ],
)
def test_an_unusable_dem_is_explained(tmp_path, shape, transform, crs, message):
    with pytest.raises(InputError, match=message):
        Elevation.open(write_dem(tmp_path / "d.tif", np.ones(shape, np.uint8), transform, crs), LAND)


@pytest.mark.parametrize("kept_bytes", [3, 20_000])
def test_a_half_downloaded_dem_is_explained(tmp_path, kept_bytes):
    path = write_dem(tmp_path / "d.tif", np.full((200, 200), 300, np.int16))
    path.write_bytes(path.read_bytes()[:kept_bytes])
    with pytest.raises(InputError, match="cannot be read"):
        Elevation.open(path, LAND)


@pytest.mark.samples
def test_a_real_dem_gives_the_stations_heights(samples):
    elevation = Elevation.open(samples / "gis" / "elev_BFA.tif", load_country("BFA"))
    assert not elevation.notices
    bobo_and_dori = elevation.at(np.array([-4.32, -0.03]), np.array([11.17, 14.03]))
    assert bobo_and_dori == pytest.approx([460, 276], abs=15)


def plane_tiles(folder):
    """The plane in a western and an eastern tile, with nodata where they overlap, and a tile's quality layer."""
    folder.mkdir()
    with rasterio.open(write_plane(folder.parent / "whole.tif", DEGREES, 4326, 200)) as whole:
        heights = whole.read(1)
    west = np.where(np.arange(110) < 100, heights[:, :110], -9999)
    write_dem(folder / "w_num.tif", np.ones((200, 110), np.uint8))
    east = write_dem(folder / "e.tif", heights[:, 100:], DEGREES * Affine.translation(100, 0))
    return [write_dem(folder / "w_dem.tif", west, nodata=-9999), east]


@pytest.mark.parametrize("form", ["folder", "files", "zip", "folder of zips"])
def test_tiles_make_one_dem_with_no_seam(tmp_path, form):
    tiles = plane_tiles(tmp_path / "tiles")
    (tmp_path / "zips").mkdir()
    for tile in tiles:
        for name in (f"zips/{tile.stem}.zip", "all.zip"):
            with zipfile.ZipFile(tmp_path / name, "a") as archive:
                archive.write(tile, f"inner/{tile.name}")
    given = {"folder": "tiles", "zip": "all.zip", "folder of zips": "zips"}.get(form)
    elevation = pickle.loads(pickle.dumps(Elevation.open(tmp_path / given if given else tiles, LAND)))
    grid = Grid.covering(LAND, "1km")
    everything = Window(0, 0, grid.width, grid.height)
    assert elevation.dem_on(grid, everything) == pytest.approx(plane_m(*grid.lonlat(everything)), abs=0.01)
    assert not elevation.notices


def test_a_finer_dem_in_another_crs_comes_first_and_a_coarser_fills_round_it(tmp_path):
    coarse = write_dem(tmp_path / "coarse.tif", np.full((200, 200), 300, np.int16))
    fine = write_dem(
        tmp_path / "fine.tif", np.full((99, 99), 350, np.int16), Affine(90, 0, 630e3, 0, -90, 1360e3), 32630
    )
    elevation = Elevation.open([coarse, fine], LAND)
    assert elevation.at(np.array([-1.76, -1.55]), np.array([12.26, 12.05])).tolist() == [350, 300]
    assert len(elevation.finer_than(0.28).dem.rasters) == 1 and elevation.finer_than(0.05) is None


def test_a_folder_with_a_damaged_tile_or_two_kinds_of_raster_is_refused(tmp_path):
    plane_tiles(tmp_path / "tiles")
    write_dem(tmp_path / "tiles" / "hillshade.tif", np.ones((200, 110), np.uint8))
    with pytest.raises(InputError, match=r"both hillshade\.tif and w_dem\.tif"):
        Elevation.open(tmp_path / "tiles", LAND)
    (tmp_path / "tiles" / "hillshade.tif").write_bytes(b"II*")
    with pytest.raises(InputError, match=r"hillshade\.tif cannot be read"):
        Elevation.open(tmp_path / "tiles", LAND)
