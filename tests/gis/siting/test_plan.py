from dataclasses import replace
from functools import partial

import numpy as np
import pandas as pd
import pytest
import shapely
from pyproj import Geod
from scipy.spatial.distance import pdist

from gis.geometry.sphere import xyz_km
from gis.geometry.vectors import area_km2
from gis.grid.grid import Grid
from gis.siting.plan import make_plan
from tests.gis.planning.synthetic import (
    DAY,
    SEASONS_MEAN,
    SQUARE,
    SQUARE_DEGREE_KM2,
    atlas_of,
    land,
    mapped,
    named,
    rising_eastwards,
    saved,
    seasonal,
    towns,
)

GEOD = Geod(ellps="WGS84")
SIMPLE_COSTS = {"discount_rate_pct": 0, "degradation_pct_year": 0}  # 800 + 25 × 12 = 1100 for 25 years of output
LINE = shapely.LineString([(0.3, -1), (0.3, 1)])


def peak_at(x, y):
    return lambda longitude, latitude: seasonal(6 - np.hypot(longitude - x, latitude - y) / 4)


def plan_of(atlas=None, resolution="2km", crs=None, layers=None, **settings):
    atlas = atlas or atlas_of()
    grid = Grid.covering(atlas.boundary, resolution, crs)
    planner, tallies, _ = mapped(atlas, grid, layers or peak_at(1.3, 0.4), **{"sites": 4} | settings)
    return make_plan(planner, tallies, atlas)


def outlines(plan):
    return plan.layers["sites"].to_crs(4326).geometry


def codes(plan):
    return [notice.code for notice in plan.notices]


@pytest.mark.parametrize(
    ("resolution", "crs", "within_km"), [("500m", None, 1.5), ("2km", "EPSG:32631", 2), ("25km", "EPSG:3857", 18)]
)
def test_the_first_site_is_on_the_known_peak_and_the_rest_keep_away(resolution, crs, within_km):
    plan = plan_of(atlas_of(towns=towns(("Far", 0.1, 0.1), ("Near", 1.3, 0.5))), resolution, crs, site_spacing_km=30)
    sites = plan.tables["sites"]
    first = sites.iloc[0]
    assert GEOD.inv(first.longitude, first.latitude, 1.3, 0.4)[2] / 1000 < within_km
    assert (first.region, first.zone, first.town) == ("R1", 3, "Near")
    assert first.town_km == pytest.approx(GEOD.inv(first.longitude, first.latitude, 1.3, 0.5)[2] / 1000, rel=0.01)
    assert sites["rank"].tolist() == [1, 2, 3, 4]
    assert sites.p50_gwh_year.is_monotonic_decreasing
    assert pdist(xyz_km(sites.longitude, sites.latitude)).min() > 29.8
    assert [area_km2(outline) for outline in outlines(plan)] == pytest.approx([100 / 33] * 4, rel=0.002)
    assert sites.line_km.isna().all()
    assert plan.facts["ranked_on"] == "resource"
    assert "solar resource alone" in plan.statements["ranking"].en


def test_yield_p90_and_cost_worked_by_hand(tmp_path):
    substation = saved(tmp_path / "grid.gpkg", [shapely.Point(-0.3, 0)], kv=[225])
    plan = plan_of(layers=lambda x, y: seasonal(5 + 0 * (x + y)), power_lines=substation, site_mw=50, **SIMPLE_COSTS)
    sites = plan.tables["sites"]
    line_km = GEOD.inv(*np.broadcast_arrays(sites.longitude, sites.latitude, -0.3, 0.0))[2] / 1000
    assert sites.line_km.to_numpy() == pytest.approx(line_km, rel=1e-5)
    assert line_km[0] == pytest.approx(33.4 + 0.62, abs=0.2)  # against the western border
    assert sites.p50_gwh_year.to_numpy() == pytest.approx(73.05, rel=1e-5)  # 50 MW × 4 h × 365.25
    assert sites.p90_gwh_year[0] == pytest.approx(73.05 * (1 - 1.28155 * (9 + 25 + 16) ** 0.5 / 100), rel=1e-5)
    assert sites.p90_10_years_gwh_year[0] == pytest.approx(73.05 * (1 - 1.28155 * 35.6**0.5 / 100), rel=1e-5)
    assert sites.lcoe_per_mwh.to_numpy() == pytest.approx((1100 + 50 + 4 * line_km) / (25 * 1.461), rel=1e-5)
    assert sites.connection_per_mwh.to_numpy() == pytest.approx((50 + 4 * line_km) / (25 * 1.461), rel=1e-4)
    assert (sites.line_kv == 225).all()
    assert codes(plan) == ["lines_abroad"]


def test_default_prices_are_not_passed_off_as_another_currency(tmp_path):
    francs = {"currency": "XOF", "capex_per_kw": 480_000, "opex_per_kw_year": 7000, "sites": 1}
    assert codes(plan_of(None, "20km", **francs)) == []
    francs["power_lines"] = saved(tmp_path / "grid.gpkg", [LINE])
    (warning,) = plan_of(None, "20km", **francs).notices
    assert "not converted: line_cost_per_km, substation_per_kw." in warning.en
    assert codes(plan_of(None, "20km", **francs, line_cost_per_km=1e8, substation_per_kw=50)) == []


def test_a_connection_across_the_sea_is_told(tmp_path):
    # The sun is on the eastern island, the line on the western, and 0.2° of the equator lie between.
    islands = replace(SQUARE, geometry=shapely.box(0, -0.1, 0.4, 0.1) | shapely.box(0.6, -0.1, 1, 0.1))
    lines, atlas = saved(tmp_path / "grid.gpkg", [LINE]), atlas_of(islands, None)
    across = plan_of(atlas, sites=1, power_lines=lines, layers=rising_eastwards, line_cost_per_km=1000)
    assert codes(across) == ["line_leaves_land"]
    assert "site 1 crosses up to 22 km of sea" in across.statements["ranking"].en
    assert codes(plan_of(atlas, sites=1, power_lines=lines, layers=peak_at(0.1, 0))) == []


def test_hills_without_a_site_are_told_and_the_advice_finds_one():
    alps = atlas_of(land(7.6, 46, 8, 46.4), None)
    plan = partial(plan_of, alps, "5km", sites=1, layers=peak_at(7.8, 46.2))
    assert codes(plan(exclude_rugged=True)) == ["no_sites", "rugged_land"]
    assert codes(plan(exclude_rugged=False)) == []


@pytest.mark.parametrize(("resolution", "line_km"), [("1km", 1.23), ("20km", 3.8)])
def test_the_price_of_a_line_decides_between_the_grid_and_the_sun(tmp_path, resolution, line_km):
    # 111 km of line add 222 to 1150 per kW, or 19 %, for 8 % more output; at a tenth of the price, 2 %.
    # A site stands just clear of the line, or on the coarse grid at the edge of the next, sunnier cell.
    lines, strip = saved(tmp_path / "grid.gpkg", [LINE]), atlas_of(land(0, -1 / 6, 2, 1 / 6), None)
    dear = plan_of(strip, resolution, sites=2, power_lines=lines, layers=rising_eastwards)
    assert dear.tables["sites"].line_km[0] == pytest.approx(line_km, abs=0.3)
    assert not outlines(dear).intersects(LINE).any()
    cheap = plan_of(strip, resolution, sites=2, power_lines=lines, layers=rising_eastwards, line_cost_per_km=20_000)
    assert cheap.tables["sites"].longitude[0] > 1.8


def test_the_rasters_of_distance_and_cost(tmp_path):
    lines = saved(tmp_path / "grid.gpkg", [LINE])
    rasters = mapped(atlas_of(), Grid.covering(SQUARE, "0.1deg"), power_lines=lines, **SIMPLE_COSTS)[2]
    longitude = np.arange(0.05, 2, 0.1)
    line_km = GEOD.inv(*np.broadcast_arrays(longitude, 0.05, 0.3, 0.05))[2] / 1000
    assert rasters["grid_distance"][9] == pytest.approx(line_km, rel=1e-4)
    mwh_per_kw = 25 * 0.8 * (5 + longitude / 2) * 0.36525
    assert rasters["lcoe"][9] == pytest.approx((1150 + 2 * line_km) / mwh_per_kw, rel=1e-4)


@pytest.mark.parametrize("resolution", ["1km", "10km", "50km"])
def test_sites_touch_neither_excluded_land_nor_the_border_nor_each_other(tmp_path, resolution):
    park = shapely.Point(1.9, 0.4).buffer(0.17)
    exclusions = [saved(tmp_path / "park.gpkg", [park])]
    plan = plan_of(resolution=resolution, layers=peak_at(2, 0.4), exclusions=exclusions, site_spacing_km=0, sites=8)
    shapes = outlines(plan)
    assert len(shapes) == 8
    assert shapes.within(SQUARE.geometry.buffer(1e-7) - park.buffer(-1e-5)).all()
    assert shapes.union_all().area == pytest.approx(shapely.area(shapes.to_numpy()).sum())
    assert all(shape.area > 0.7 * shape.convex_hull.area for shape in shapes)


@pytest.mark.parametrize("resolution", ["1km", "10km", "50km"])
def test_the_only_pocket_with_room_is_found_among_sunnier_slivers(tmp_path, resolution):
    pocket = shapely.box(0.49, -0.51, 0.515, -0.485)
    slivers = [shapely.box(x, -1, x + 0.004, 1) for x in (1.3, 1.5)]
    rest = SQUARE.geometry.buffer(1) - shapely.union_all([pocket, *slivers])
    plan = plan_of(resolution=resolution, exclusions=[saved(tmp_path / "rest.gpkg", [rest])])
    assert outlines(plan).within(pocket.buffer(1e-6)).tolist() == [True]
    assert codes(plan) == ["few_sites"]


def test_a_site_goes_round_a_road(tmp_path):
    roads = [shapely.box(x, -2, x + 0.0002, 2) for x in np.arange(1.2, 1.4, 0.014)]
    plan = plan_of(resolution="1km", exclusions=[saved(tmp_path / "roads.gpkg", roads)], sites=1)
    (site,) = outlines(plan)
    assert site.distance(shapely.Point(1.3, 0.4)) < 0.01
    assert area_km2(site - shapely.union_all(roads)) == pytest.approx(100 / 33, rel=0.002)


def test_with_no_eligible_land_the_tables_are_empty_and_say_why(tmp_path):
    everything, lines = saved(tmp_path / "all.gpkg", [SQUARE.geometry.buffer(1)]), saved(tmp_path / "l.gpkg", [LINE])
    plan = plan_of(resolution="10km", exclusions=[everything], power_lines=lines)
    assert plan.tables["sites"].empty
    assert plan.tables["supply_curve"].empty
    assert plan.tables["sites"].columns.equals(plan_of(resolution="10km").tables["sites"].columns)
    assert codes(plan) == ["no_sites"]


def test_across_180_degrees_and_far_north(tmp_path):
    lines = saved(tmp_path / "grid.gpkg", [shapely.LineString([(179.2, 65), (-179.2, 65)])])
    atlas = atlas_of(land(179, 64.5, 181, 65.5), None)
    plan = plan_of(atlas, layers=peak_at(180.5, 65), power_lines=lines, sites=1)
    first, (outline,) = plan.tables["sites"].iloc[0], plan.layers["sites"].geometry
    assert first.longitude == pytest.approx(-179.5, abs=0.03)
    assert first.line_km == pytest.approx(abs(first.latitude - 65) * 111.49, abs=0.002)
    assert GEOD.geometry_length(outline) / 1000 == pytest.approx(4 * (100 / 33) ** 0.5, rel=0.001)  # a true square


def test_tiles_and_their_order_change_nothing(tmp_path):
    atlas, lines = (
        atlas_of(land(0, 0, 2, 0.5)),
        saved(tmp_path / "grid.gpkg", [shapely.LineString([(0, -1), (2, 0.5)])]),
    )
    grid, settings = (
        Grid.covering(atlas.boundary, "700m"),
        {"power_lines": lines, "sites": 3, "layers": peak_at(1.3, 0.4)},
    )
    whole = make_plan(*mapped(atlas, grid, tile=512, **settings)[:2], atlas)
    planner, tallies, _ = mapped(atlas, grid, tile=256, **settings)
    for name, table in make_plan(planner, tallies[::-1], atlas).tables.items():
        pd.testing.assert_frame_equal(table, whole.tables[name], rtol=1e-9)


@pytest.mark.parametrize(("own_error", "tied", "words"), [(0, 1, "leads every other"), (0.05, 4, "All 4 sites tie")])
def test_only_errors_that_sites_do_not_share_make_them_tie(own_error, tied, words):
    def covariance(longitude, _):
        return 0.1**2 + own_error**2 * np.eye(len(longitude))

    plan = plan_of(atlas_of(covariance=covariance), "10km")
    assert plan.tables["sites"].tied_with_first.sum() == plan.tables["sites"].rank_worst[0] == tied
    assert words in plan.statements["ties"].en


def test_the_supply_curve_of_a_known_field():
    curve = plan_of(layers=rising_eastwards, **SIMPLE_COSTS).tables["supply_curve"]
    capacity_gw = 4 * SQUARE_DEGREE_KM2 * 0.1 * 0.033
    assert curve.cumulative_gw.iloc[-1] == pytest.approx(capacity_gw, rel=0.001)
    assert curve.cumulative_twh_year.iloc[-1] == pytest.approx(capacity_gw * 4.4 * 0.36525, rel=0.001)
    ghi = 6 - (curve.cumulative_gw - curve.capacity_gw / 2).to_numpy() / capacity_gw
    assert curve.lcoe_per_mwh.to_numpy() == pytest.approx(1100 / (25 * 0.8 * ghi * 0.36525), rel=0.001)


def test_profiles_have_their_areas_own_shape_and_sum():
    def early_in_the_west(longitude, _):
        return np.tile(np.where(longitude < 1, np.roll(DAY, -1)[:, None], DAY[:, None])[:, None], (1, 12, 1))

    regions = named([shapely.box(0, -1, 1, 1), shapely.box(1.5, 0, 1.5001, 0.0001)]).assign(region=["Land", "Dot"])
    atlas = atlas_of(regions=regions, hourly_pvout=early_in_the_west)
    table = plan_of(atlas, layers=rising_eastwards).tables["profiles"]
    assert table.area.unique().tolist() == ["Land", "zone 1", "zone 3", "Land (region)", "Dot"]
    days = table.set_index(["area", "month", "hour"]).capacity_factor.sort_index()
    assert days["Land", 1].sum() == pytest.approx(4.4 * 1.2 / SEASONS_MEAN, rel=1e-4)
    west = np.roll(DAY, -1) / DAY.sum() * 4.2 * 0.8 / SEASONS_MEAN
    assert days["Land (region)", 12].to_numpy() == pytest.approx(west, abs=1e-5)
    assert days["Dot", 6].to_numpy() == pytest.approx(DAY / DAY.sum() * 4.6 * 1.2 / SEASONS_MEAN, rel=0.002)


def test_without_pv_output_there_are_no_sites_but_still_next_stations():
    plan = plan_of(resolution="10km", layers=lambda x, y: {"ghi": rising_eastwards(x, y)["ghi"]})
    assert set(plan.tables) == {"country", "zones", "regions", "exclusions", "next_stations"}
    assert plan.facts["ranked_on"] is None


def test_a_site_keeps_off_a_town_that_the_land_cover_misses():
    # 1,000 people take the smallest radius, 0.5 km, and the site's corners reach 1.23 km.
    plan = plan_of(atlas_of(land(1.2, 0.3, 1.4, 0.5), None, towns=towns(("Peak", 1.3, 0.4))), "1km", sites=1)
    assert 1.72 < plan.tables["sites"].town_km[0] < 2.2
