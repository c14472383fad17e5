from importlib.resources import files

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import shapely

from gis.grid.grid import Grid
from gis.land.boundary import load_country
from gis.land.regions import load_regions
from gis.planning import tally, uncertainty
from sunzone_base.messages import InputError
from tests.gis.planning.synthetic import (
    HALVES,
    SEASONS,
    SEASONS_MEAN,
    SQUARE,
    SQUARE_DEGREE_KM2,
    atlas_of,
    land,
    mapped,
    named,
    rising_eastwards,
    saved,
)

SQUARE_KM2 = 4 * SQUARE_DEGREE_KM2


def planned(grid=None, regions=HALVES, boundary=SQUARE, layers=rising_eastwards, **settings):
    atlas = atlas_of(boundary, regions)
    planner, tallies, _ = mapped(atlas, grid, layers, **settings)
    return planner.tables(tally.total(tallies), (boundary, atlas.zones), atlas.error_covariance)


@pytest.mark.parametrize("crs", [None, "EPSG:32631"])
def test_figures_of_a_known_field(crs):
    tables = planned(Grid.covering(SQUARE, "1km", crs), demand_twh_year=2)
    capacity_gw = SQUARE_KM2 * 0.1 * 0.033
    expected = {
        "area_km2": SQUARE_KM2,
        "ghi_mean": 5.5,
        "ghi_p10": 5.1,
        "ghi_p50": 5.5,
        "ghi_p90": 5.9,
        "dni_p90": 2.95,
        "ghi_01": 5.5 * 1.2 / SEASONS_MEAN,
        "pvout_12": 4.4 * 0.8 / SEASONS_MEAN,
        "seasonality": 1.5,
        "ghi_uncertainty_pct": 3,
        "dni_uncertainty_pct": 136**0.5,
        "pvout_uncertainty_pct": 34**0.5,
        "eligible_km2": SQUARE_KM2,
        "capacity_gw": capacity_gw,
        "yield_twh_year": capacity_gw * 4.4 * 0.36525,
        "land_for_demand_km2": 2e9 / (4.4 * 365.25) / 33_000,
    }
    assert tables["country"].iloc[0][list(expected)].to_dict() == pytest.approx(expected, rel=0.001)
    assert tables["regions"].ghi_mean.tolist() == pytest.approx([5.25, 5.75], rel=0.001)
    assert tables["regions"]["rank"].tolist() == [2, 1]


def test_cells_count_by_their_true_area():
    north = land(0, 40, 1, 80)
    country = planned(
        Grid.covering(north, "0.1deg"),
        None,
        north,
        lambda x, y: {"ghi": 4 * np.sin(np.radians(y + 0 * x)) * SEASONS**0},
    )["country"]
    low, high = 4 * np.sin(np.radians([40, 80]))  # area is even in the sine of latitude
    assert country.ghi_mean[0] == pytest.approx((low + high) / 2, rel=0.001)
    assert country.ghi_p10[0] == pytest.approx(low + 0.1 * (high - low), rel=0.002)


@pytest.mark.parametrize(("resolution", "crs"), [("5km", None), ("50km", "EPSG:32630"), ("150km", None)])
def test_zones_and_regions_add_up_to_burkina_faso_on_any_grid(resolution, crs):
    burkina = load_country("BFA")
    regions, _ = load_regions(files("sunzone") / "example" / "regions.geojson", burkina)
    tables = planned(Grid.covering(burkina, resolution, crs), regions, burkina)
    assert tables["country"].area_km2[0] == pytest.approx(273_600, rel=0.01)
    for name in ("zones", "regions"):
        assert tables[name].notna().all(axis=None)
        for column in ("area_km2", "capacity_gw"):
            assert tables[name][column].sum() == pytest.approx(tables["country"][column][0], rel=0.005)


def test_areas_smaller_than_a_cell_take_the_nearest_cell():
    tables = planned(regions=named([shapely.box(1.5001, 0.5001, 1.5011, 0.5011)]))
    region, zone = tables["regions"].iloc[0], tables["zones"].iloc[0]
    assert (region.cells, zone.cells) == (0, 0)
    assert region.ghi_mean == pytest.approx(5.75, abs=0.003)
    assert region.ghi_p10 == region.ghi_p90 == pytest.approx(region.ghi_mean)
    assert region.eligible_km2 == pytest.approx(0.012308, rel=0.001)
    assert zone.ghi_mean == pytest.approx(5.5, abs=0.01)


def test_yield_comes_from_the_eligible_land_alone(tmp_path):
    gpd.GeoSeries([shapely.box(0.5, -2, 3, 2)], crs=4326).to_file(tmp_path / "park.gpkg")
    west, east = planned(exclusions=[tmp_path / "park.gpkg"], density_mw_km2=50, land_share_pct=2)["regions"].iloc
    assert west.capacity_gw == pytest.approx(SQUARE_KM2 / 4 * 0.001, rel=0.001)
    assert west.yield_twh_year == pytest.approx(west.capacity_gw * 0.8 * 5.125 * 0.36525, rel=0.001)
    assert (east.eligible_km2, east.yield_twh_year) == (0, 0)


def test_the_raster_and_the_table_show_what_an_exclusion_takes(tmp_path):
    park = saved(tmp_path / "park.gpkg", [shapely.box(0.525, -2, 3, 2)])
    grid = Grid.covering(SQUARE, "0.1deg")
    assert mapped(atlas_of(), grid, exclusions=[park])[2]["eligible"][3, 4:7] == pytest.approx([100, 25, 0], abs=1e-3)
    table = planned(grid, exclusions=[park])["exclusions"].set_index("rule")
    assert table.share_pct.to_dict() == pytest.approx({"exclusions": 73.75, "eligible": 26.25}, rel=1e-4)
    assert table.area_km2.sum() == pytest.approx(SQUARE_KM2, rel=0.001)


def test_tiling_changes_nothing(monkeypatch):
    regions = named([*HALVES.geometry, shapely.box(1.5001, 0.5001, 1.5011, 0.5011)])
    whole = planned(regions=regions)
    monkeypatch.setattr(tally, "_ROWS_BETWEEN_MERGES", 5000)
    for name, table in planned(regions=regions, tile=37).items():
        pd.testing.assert_frame_equal(table, whole[name], rtol=1e-11)


def test_thousands_of_regions_each_get_their_own_figures(monkeypatch):
    monkeypatch.setattr(uncertainty, "_MOST_POINTS", 200)
    south, west = np.mgrid[-1:1:0.04, 0:2:0.04].reshape(2, -1)
    regions = named(shapely.box(west, south, west + 0.04, south + 0.04))
    table = planned(Grid.covering(SQUARE, "0.01deg"), regions)["regions"]
    assert table.ghi_mean.to_numpy() == pytest.approx(5 + (west + 0.02) / 2, abs=1e-5)
    assert (table.cells == 16).all()


def test_layers_and_regions_that_were_not_made_leave_no_figures():
    tables = planned(regions=None, layers=lambda x, y: {"ghi": rising_eastwards(x, y)["ghi"] * (SEASONS > 1)})
    assert tables["country"].filter(regex="dni|pvout|yield|lcoe|land").columns.empty
    assert np.isnan(tables["country"].seasonality[0])  # a polar night
    assert tables["regions"].empty
    assert {"region", "ghi_mean", "rank_worst"} <= set(tables["regions"])


def test_a_grid_that_misses_the_land_is_refused():
    with pytest.raises(InputError, match="finer --resolution"):
        planned(Grid.covering(SQUARE, "10deg"))
