import numpy as np
import pytest

from gis.relief.terrain import AZIMUTHS, read_terrain, slope_pct, terrain_notices
from tests.gis.landscapes import FRAMES, Landscape, mountains

AZIMUTH = np.linspace(0, 2 * np.pi, AZIMUTHS, endpoint=False)


def middle(land):
    return read_terrain(land.elevation, land.grid, land.middle)


def sky_views(terrain):
    return [view.item() for view in terrain.sky_views(terrain.rise_east, terrain.rise_north)]


def horizon_deg(terrain):
    return np.degrees(np.arctan(terrain.horizon_tan[:, 0, 0]))


@pytest.mark.parametrize("frame", FRAMES)
def test_a_plane_has_its_own_slope_horizon_and_sky_view(tmp_path, frame):
    land = Landscape(tmp_path, frame, lambda east, north: 4000 + 0.3 * east - 0.4 * north)
    terrain = middle(land)
    assert (terrain.rise_east.item(), terrain.rise_north.item()) == pytest.approx((0.3, -0.4), abs=1e-3)
    assert slope_pct(land.elevation, land.grid, land.middle).item() == pytest.approx(50, abs=0.1)
    uphill = np.maximum(0.3 * np.sin(AZIMUTH) - 0.4 * np.cos(AZIMUTH), 0)
    assert horizon_deg(terrain) == pytest.approx(np.degrees(np.arctan(uphill)), abs=0.5)
    open_slope = (1 + np.cos(np.arctan(0.5))) / 2
    assert sky_views(terrain) == pytest.approx([open_slope] * 2, abs=0.002)


@pytest.mark.parametrize("frame", FRAMES)
def test_the_floor_of_a_conical_pit_sees_the_same_rim_all_round(tmp_path, frame):
    terrain = middle(Landscape(tmp_path, frame, lambda east, north: np.clip(np.hypot(east, north) - 1000, 0, 1000)))
    assert horizon_deg(terrain) == pytest.approx(np.degrees(np.arctan(0.5)), abs=1.5)
    assert sky_views(terrain)[0] == pytest.approx(0.8, abs=0.01)


@pytest.mark.parametrize("frame", ["degrees_north", "utm_south"])
def test_the_top_of_a_cone_sees_the_whole_sky(tmp_path, frame):
    terrain = middle(Landscape(tmp_path, frame, lambda east, north: 4000 - 0.5 * np.hypot(east, north)))
    assert sky_views(terrain)[0] == pytest.approx(1, abs=1e-5)


def test_a_wall_stands_in_its_true_direction(tmp_path):
    land = Landscape(tmp_path, "degrees_north", lambda east, north: 500.0 * (north < -1050))
    foot_m = -land.north_m[50, 40]
    expected = np.degrees(np.arctan(np.maximum(-np.cos(AZIMUTH), 0) * 500 / foot_m))
    found = horizon_deg(middle(land))
    assert found[29:44] == pytest.approx(expected[29:44], abs=0.1)
    assert found[:18].max() == 0


def test_no_cliff_appears_where_the_dem_ends_or_has_a_hole(tmp_path):
    # The world grid has mountains of 2,000 m around this place.
    land = Landscape(tmp_path, "degrees_north", lambda east, north: np.where(np.hypot(east, north) < 500, np.nan, 10))
    terrain = read_terrain(land.elevation, land.grid, land.window)
    assert not terrain.horizon_tan.any()
    assert not slope_pct(land.elevation, land.grid, land.window).any()


def test_the_slope_holds_up_to_the_edge_of_the_dem(tmp_path):
    land = Landscape(tmp_path, "utm_south", lambda east, north: 2000 + 0.2 * east)
    assert slope_pct(land.elevation, land.grid, land.window) == pytest.approx(20, abs=0.05)


@pytest.mark.parametrize("frame", ["degrees_arctic", "utm_turned"])
def test_tiles_see_across_their_edges_and_agree(tmp_path, frame):
    land = Landscape(tmp_path, frame, mountains, size=45)
    whole = read_terrain(land.elevation, land.grid, land.window, azimuths=12)
    for window in land.grid.windows(22):
        tile, cells = read_terrain(land.elevation, land.grid, window, azimuths=12), window.toslices()
        assert np.abs(tile.horizon_tan - whole.horizon_tan[:, *cells]).mean() < 3e-4  # rays turn with the meridians
        assert np.array_equal(tile.rise_north, whole.rise_north[cells])


@pytest.mark.parametrize("step_m, warned", [(250, False), (1000, True)])
def test_cells_too_coarse_for_valleys_are_pointed_out(tmp_path, monkeypatch, step_m, warned):
    monkeypatch.setitem(FRAMES, "metres", ("EPSG:32719", (-70.0, -33.0), step_m))
    land = Landscape(tmp_path, "metres", mountains, size=3)
    assert ["smoothed to 1,000 m" in found.en for found in terrain_notices(land.elevation, land.grid)] == [
        True
    ] * warned


def test_the_margin_is_bounded_however_fine_the_grid(tmp_path, monkeypatch):
    monkeypatch.setitem(FRAMES, "lidar", ("EPSG:32719", (-70.0, -33.0), 0.5))
    land = Landscape(tmp_path, "lidar", mountains)
    widths = []

    class Watched:
        def dem_on(self, grid, window):
            widths.append(window.width)
            return land.elevation.dem_on(grid, window)

    read_terrain(Watched(), land.grid, land.middle)
    assert set(widths) == {1 + 2 * 512}
