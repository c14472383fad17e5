import pickle
import re
import tomllib

import geopandas as gpd
import numpy as np
import pytest
import rasterio
import shapely
from affine import Affine
from rasterio.transform import rowcol
from rasterio.windows import Window

from gis.eligibility.eligible_land import Eligibility
from gis.eligibility.settings import LandSettings
from gis.grid.grid import Grid
from gis.land.boundary import Boundary, load_country
from gis.relief.elevation import Elevation
from sunzone_base.messages import InputError, verbatim

SAHARA = Boundary(verbatim("Plot"), None, shapely.box(0, 24, 1, 25), "")
# Ten rows of WorldCover: two of trees, and one each of crops, houses, water, wetland, mangroves and ice; two of grass.
STRIPES = np.repeat(np.array([10, 10, 40, 50, 80, 90, 95, 70, 30, 30], np.uint8), 10).reshape(10, 10)


def eligibility(boundary, resolution="0.1deg", crs=None, **settings):
    return Eligibility.of(LandSettings(**settings), boundary, Grid.covering(boundary, resolution, crs), Elevation())


def removed(land, size=512):
    shares = np.empty((len(land.rules), land.grid.height, land.grid.width))
    for window in land.grid.windows(size):
        shares[:, *window.toslices()] = land.removed(window, np.ones((window.height, window.width), bool))
    return shares


def shares(land):
    return {rule: each.mean() for rule, each in zip(land.rules, removed(land), strict=True)}


def around(longitude, latitude, **settings):
    box = shapely.box(longitude - 0.05, latitude - 0.05, longitude + 0.05, latitude + 0.05)
    return shares(eligibility(Boundary(verbatim("Plot"), None, box, ""), "0.05deg", **settings))


def cover(path, classes=STRIPES, west=0):
    transform = Affine(0.1, 0, west, 0, -0.1, 25)
    with rasterio.open(path, "w", "GTiff", *classes.shape[::-1], 1, 4326, transform, classes.dtype, 0) as file:
        file.write(classes, 1)
    return path


@pytest.mark.parametrize(
    ("rule", "place"),
    [
        ("water", (33, -1)),  # Lake Victoria
        ("built_up", (2.35, 48.85)),  # Paris
        ("forest", (23, -1.5)),  # the Congo basin
        ("wetland", (88.9, 21.95)),  # the Sundarbans
        ("ice", (-42, 72)),  # Greenland
        ("rugged", (7.9, 46.3)),  # the Valais
    ],
)
def test_the_built_in_data_know_famous_places_and_each_rule_can_be_turned_off(rule, place):
    found = around(*place)
    assert max(found, key=found.get) == rule and found[rule] > 0.4
    assert rule not in around(*place, **{f"exclude_{rule}": False})


def test_cropland_is_eligible_unless_the_switch_is_on():
    assert sum(around(75.4, 30.6).values()) < 0.01  # the Punjab
    assert around(75.4, 30.6, exclude_cropland=True)["cropland"] > 0.99


def test_an_atoll_smaller_than_a_pixel_is_not_drowned():
    points = shapely.get_coordinates(shapely.point_on_surface(shapely.get_parts(load_country("Tuvalu").geometry)))
    for longitude, latitude in points:
        plot = Boundary(verbatim("Islet"), None, shapely.Point(longitude, latitude).buffer(1e-5), "")
        assert shares(eligibility(plot, "10m"))["water"] == 0


def test_with_everything_off_all_is_eligible_and_the_user_is_told():
    land = eligibility(SAHARA, land_cover=False, exclude_rugged=False)
    assert land.removed(Window(0, 0, 2, 3), np.ones((3, 2), bool)).shape == (0, 3, 2)
    assert [told.code for told in land.notices] == ["no_exclusions", "slope_not_applied"]


@pytest.mark.parametrize("crs", [None, "EPSG:32632"])
def test_shares_do_not_depend_on_tiling_and_hardly_on_resolution(crs):
    swiss = Boundary(verbatim("Plot"), None, shapely.box(7, 46, 9, 47.5), "")
    land = eligibility(swiss, "0.1deg" if crs is None else "10km", crs)
    assert removed(pickle.loads(pickle.dumps(land)), 7) == pytest.approx(removed(land), abs=1e-5)
    assert removed(land).sum(axis=0).max() <= 1 + 1e-6
    assert shares(eligibility(swiss, "0.5deg")) == pytest.approx(shares(eligibility(swiss, "0.02deg")), abs=0.01)


def test_worldcover_tiles_are_known_by_name_and_replace_the_built_in_cover(tmp_path):
    for name, west in (("N24E000", 0), ("N24E001", 0.5)):
        cover(tmp_path / f"ESA_WorldCover_10m_2021_v200_{name}_Map.tif", STRIPES[:, :5], west)
    land = eligibility(SAHARA, land_cover=tmp_path, exclude_cropland=True)
    expected = {"water": 0.1, "built_up": 0.1, "forest": 0.2, "wetland": 0.2, "ice": 0.1, "cropland": 0.1}
    expected["rugged"] = 0
    assert shares(land) == pytest.approx(expected, abs=1e-3) and not land.notices


def test_each_square_kilometre_counts_under_the_first_rule_that_takes_it(tmp_path):
    gpd.GeoSeries([shapely.box(0, 24, 0.5, 25)], crs=4326).to_file(tmp_path / "park.gpkg")
    settings = {"land_cover": cover(tmp_path / "worldcover.tif"), "exclusions": [tmp_path / "park.gpkg"]}
    land = eligibility(SAHARA, exclude_rugged=False, **settings)
    table = land.table(1000 * removed(land).mean(axis=(1, 2)), 1000).set_index("rule")
    assert table.loc[["forest", "exclusions", "eligible"], "area_km2"].tolist() == pytest.approx([200, 150, 150])
    assert table["share_pct"].sum() == pytest.approx(100)


def test_classes_may_be_excluded_by_their_worldcover_names(tmp_path):
    mask = {"path": cover(tmp_path / "cover.tif"), "values": ["Tree cover", "built-up", "water", 30]}
    assert shares(eligibility(SAHARA, exclusions=[mask], exclude_rugged=False))["exclusions"] == pytest.approx(0.6)
    with pytest.raises(ValueError, match="tree_cover, shrubland"):
        LandSettings(exclusions=[mask | {"values": ["lava"]}])


def test_where_the_users_cover_ends_the_built_in_one_goes_on(tmp_path):
    lake = Boundary(verbatim("Red Sea"), None, shapely.box(36, 24, 37, 24.5), "")
    land = eligibility(lake, land_cover=cover(tmp_path / "worldcover.tif", np.full((10, 5), 30, np.uint8), 36))
    assert shares(land)["water"] == pytest.approx(0.5) and [told.code for told in land.notices] == [
        "land_cover_partial"
    ]


def test_the_settings_that_messages_propose_work(tmp_path):
    def proposed(message, pattern):
        return tomllib.loads(re.search(pattern, str(message))[0])

    sea = Boundary(verbatim("Sea"), None, shapely.box(-30, 0, -29, 1), "")
    (drowned,) = eligibility(sea).notices
    assert sum(shares(eligibility(sea, **proposed(drowned, r"exclude_water = \w+"))).values()) == 0
    unnamed = cover(tmp_path / "cover.tif")
    (assumed,) = eligibility(SAHARA, land_cover=unnamed).notices
    assert not eligibility(SAHARA, land_cover=unnamed, **proposed(assumed, r'land_cover_legend = "\w+"')).notices
    national = cover(tmp_path / "national.tif", STRIPES // 10)
    with pytest.raises(InputError, match="no classes of ESA WorldCover: 1, 3") as error:
        eligibility(SAHARA, land_cover=national)
    found = shares(eligibility(SAHARA, land_cover=national, **proposed(error.value, r"land_cover_classes = \{.*\}")))
    assert (found["water"], found["forest"], found["ice"]) == pytest.approx((0.2, 0.2, 0))


def test_a_cover_that_lies_elsewhere_is_refused(tmp_path):
    with pytest.raises(InputError, match="misses Plot"):
        eligibility(SAHARA, land_cover=cover(tmp_path / "worldcover.tif", west=50))


def test_desert_far_from_towns_is_excluded_in_a_country_but_not_in_a_chosen_plot():
    land = eligibility(load_country("Mauritania"), "0.5deg")
    remote = removed(land)[land.rules.index("remote")]
    nouakchott, majabat = (
        remote[*map(int, rowcol(land.grid.transform, *place))] for place in ((-15.8, 18.1), (-7.8, 20.8))
    )
    assert nouakchott == 0 and majabat > 0.95
    assert "remote" not in shares(eligibility(load_country("Mauritania"), "2deg", exclude_remote=False))
    assert "remote" not in around(-7.8, 20.8) and around(-7.8, 20.8, exclude_remote=True)["remote"] > 0.95
