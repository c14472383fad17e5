import pickle
import shutil
import tracemalloc

import numpy as np
import pytest
import shapely
from rasterio.windows import Window

from gis.geometry.sphere import Places
from gis.grid.grid import Grid
from gis.land.boundary import Boundary
from irradiance.background import layer
from irradiance.background.formats import files
from irradiance.background.formats.read import read_parts
from irradiance.background.settings import BackgroundSource
from sunzone_base.messages import InputError
from tests.irradiance.background.grids import (
    LAND,
    POINTS,
    TRUE_MONTHS,
    codes,
    load,
    monthly,
    write_raster,
    year_of,
    yearly,
)

BOX = (-1.8, 7.7, 1.8, 11.3)


def rippled(longitude, latitude):
    """Ridges 11 km apart, which no node can hold."""
    return yearly(longitude, latitude) * (1 + 0.04 * np.sin(2 * np.pi * longitude / 0.1))


def on_grid(component, grid, window=None):
    window = window or Window(0, 0, grid.width, grid.height)
    detail = component.detail_on(grid, window)
    return component.smooth_at(*grid.lonlat(window)) * (1 if detail is None else detail)


def northwards(longitude=0.125):
    latitude = np.arange(8.01, 11, 0.01)
    return Places(np.full(len(latitude), longitude), latitude, 0 * latitude)


@pytest.fixture(scope="module")
def fine(tmp_path_factory):
    return write_raster(tmp_path_factory.mktemp("fine") / "GHI.tif", rippled, box=BOX, step=0.01)


@pytest.mark.parametrize("order", [1, -1])
def test_a_yearly_file_gives_the_level_and_a_monthly_one_the_seasons(tmp_path, order):
    of_year = write_raster(tmp_path / "year.tif", step=0.5)
    of_months = write_raster(tmp_path / "months.tif", lambda x, y: monthly(-x, 9 + 0 * y) * 1.1)
    ghi = load(*[of_year, of_months][::order]).ghi
    assert ghi.at(POINTS) == pytest.approx(TRUE_MONTHS, rel=1e-3)
    assert ghi.shares(POINTS)[:, 0].tolist() == [1, 0, 0] and ghi.season_shares(POINTS)[:, 0].tolist() == [0, 1, 0]


def test_a_yearly_file_alone_keeps_the_built_in_seasons(fine):
    months, builtin = load(fine).ghi.at(POINTS), load("builtin").ghi.at(POINTS)
    assert months / year_of(months) == pytest.approx(builtin / year_of(builtin), rel=2e-3)


def test_fine_detail_reaches_a_fine_grid_and_is_averaged_on_a_coarse_one(fine):
    ghi = load(fine).ghi
    assert ghi.origins[0].terrain_shaded and ghi.shaded_share(POINTS).min() == 1
    for resolution, field in (("0.01deg", rippled), ("0.2deg", yearly)):
        grid = Grid.covering(LAND, resolution)
        expected = field(*grid.lonlat(Window(0, 0, grid.width, grid.height)))
        assert np.abs(year_of(on_grid(ghi, grid)) / expected - 1)[1:-1, 1:-1].max() < 2e-3


@pytest.mark.parametrize("crs", [None, "EPSG:32630"])
def test_read_by_window_it_is_the_same_in_any_tiling_and_on_a_worker(fine, tmp_path, monkeypatch, crs):
    grid = Grid.covering(LAND, "4km", crs)
    monkeypatch.setattr(layer, "_MOST_VALUES_IN_MEMORY", 0)
    archive = shutil.make_archive(tmp_path / "atlas", "zip", fine.parent)
    ghi = load(archive).ghi
    whole, sent = on_grid(ghi, grid), pickle.dumps(ghi)
    assert len(sent) < fine.stat().st_size / 10
    files._derived.cache_clear()  # a worker on another machine has unpacked nothing
    for window in grid.windows(50):
        assert np.array_equal(on_grid(pickle.loads(sent), grid, window), whole[:, *window.toslices()])
    at_stations = ghi.at(POINTS)
    assert year_of(at_stations) == pytest.approx(rippled(POINTS.longitude_deg, POINTS.latitude_deg), rel=5e-3)
    (tmp_path / "atlas.zip").unlink()
    assert np.array_equal(ghi.at(POINTS[::-1]), at_stations[:, ::-1])
    with pytest.raises(InputError, match="every worker needs it"):
        on_grid(ghi, grid)


def test_a_large_file_is_never_held_whole(tmp_path, monkeypatch):
    path = write_raster(tmp_path / "GHI.tif", box=BOX, step=0.0025)
    monkeypatch.setattr(layer, "_MOST_VALUES_IN_MEMORY", 0)
    monkeypatch.setattr("gis.raster.sampling._VALUES_AT_ONCE", 100_000)
    builtin = load("builtin").ghi
    tracemalloc.start()
    record, _ = read_parts(BackgroundSource(path=path), path)
    layer.layer_of(record, builtin).raster.at(POINTS.longitude_deg, POINTS.latitude_deg)
    peak_bytes = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak_bytes < path.stat().st_size / 2


@pytest.mark.parametrize(("step", "edge"), [(0.01, 9.43), (0.01, 9.5), (0.25, 9.5), (0.5, 9.5)])
def test_partial_cover_falls_back_without_a_seam(tmp_path, step, edge):
    path = write_raster(tmp_path / "ghi.tif", lambda *at: 0.88 * rippled(*at), box=(-2, edge, 2, 12), step=step)
    background, line = load(path), northwards()
    months, builtin = background.ghi.at(line), load("builtin").ghi.at(line)
    assert np.abs(np.diff(np.log(months))).max() < 0.004  # from one kilometre to the next, where the gap is 10 %
    gap = year_of(months / builtin) - 1
    assert abs(gap[0]) < 0.5 * abs(gap[150]) and background.ghi.shares(line)[0, [0, -1]].round(2).tolist() == [0, 1]
    partial = next(notice for notice in background.notices if notice.code == "background_partial")
    assert "passes smoothly to NASA GLDAS" in partial.en and 48 <= int(partial.en.split()[2]) <= 62


def test_the_finer_file_comes_first_and_the_coarser_fills_in(tmp_path, fine):
    north = write_raster(tmp_path / "north.tif", lambda *at: 1.05 * yearly(*at), box=(-2, 9.5, 2, 12), step=0.005)
    ghi, line = load(fine, north).ghi, northwards()
    ratio = year_of(ghi.at(line)) / yearly(line.longitude_deg, line.latitude_deg)
    assert ratio[-1] == pytest.approx(1.05, abs=1e-3) and np.abs(np.diff(ratio)).max() < 0.004
    assert ghi.detail_at(line)[0, 0] == pytest.approx(1.04, abs=0.005)


def test_tiles_join_and_a_hidden_file_is_named(tmp_path):
    for number, box in enumerate([(-3, 6, 0, 13), (0, 6, 3, 13), (40, 6, 43, 13)]):
        write_raster(tmp_path / "tiles" / f"ghi_tile{number}_x.tif", box=box)
    background = load(tmp_path / "tiles", write_raster(tmp_path / "coarse.tif", lambda *at: 1.1 * yearly(*at), step=1))
    assert year_of(background.ghi.at(POINTS)) == pytest.approx(year_of(TRUE_MONTHS), rel=1e-3)
    assert "background_partial" not in codes(background) and "coarse.tif" in background.notices[-1].en


def test_a_dni_file_has_no_say_far_beyond_its_edge(tmp_path):
    path = write_raster(tmp_path / "dni.tif", lambda *at: 0.7 * monthly(*at), box=(-2, 10, 2, 12))
    dni, line = load({"path": path, "units": "kWh/m2/day"}).dni, northwards()
    assert dni.at(line)[:, -1] == pytest.approx(0.7 * monthly(0.125, 10.99), rel=2e-3)
    assert np.isfinite(dni.at(line)).all() and dni.cover(line)[[0, -1]].round(3).tolist() == [0, 1]


def test_a_site_smaller_than_any_node_keeps_its_detail(tmp_path):
    site = Boundary(LAND.name, None, shapely.box(0.51, 9.01, 0.54, 9.04), "")
    place = Places(np.array([0.525]), np.array([9.025]), np.zeros(1))
    path = write_raster(tmp_path / "ghi.tif", rippled, box=(0.505, 9.005, 0.545, 9.045), step=0.0025)
    assert year_of(load(path, land=site, points=place).ghi.at(place)) == pytest.approx(rippled(0.525, 9.025), rel=1e-3)


def test_a_polar_winter_without_values_is_dark_and_no_gap(tmp_path):
    lapland = Boundary(LAND.name, None, shapely.box(22, 68.5, 26, 70), "")
    place = Places(np.array([24.0]), np.array([69.5]), np.zeros(1))
    months = np.array([np.nan, 0.5, 1.8, 3.7, 4.8, 5.3, 4.6, 3.1, 1.8, 0.7, np.nan, np.nan])
    path = write_raster(tmp_path / "ghi.tif", lambda x, y: np.multiply.outer(months, 1 + 0 * x), box=(20, 68, 28, 71))
    ghi = load(path, land=lapland, points=place).ghi
    assert ghi.at(place)[:, 0] == pytest.approx(np.nan_to_num(months), abs=0.1) and ghi.shares(place)[0] == 1
