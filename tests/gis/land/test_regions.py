"""The built-in provinces, and the names of a user's regions."""

import geopandas as gpd
import pytest
import shapely

from gis.geometry.vector_sources import Features
from gis.geometry.vectors import area_km2
from gis.land.boundary import Boundary, load_boundary, load_country
from gis.land.regions import load_regions
from sunzone_base.messages import verbatim

QUARTERS = [shapely.box(-4 + 0.75 * n, 11, -3.25 + 0.75 * n, 13) for n in range(4)]
NAMESAKES = ["Alpha", "Beta", "Gamma", "Alpha"]
SIDES = ["West", "West", "East", "East"]


def outline(shape):
    return Boundary(verbatim("Land"), None, shape, "")


def regions_of(shapes=QUARTERS, field=None, **fields):
    source = Features(gpd.GeoDataFrame(fields, geometry=shapes, crs=4326), "regions")
    regions, notices = load_regions(source, outline(shapely.union_all(shapes)), field)
    return regions.set_index("region").geometry, [told.code for told in notices]


@pytest.mark.parametrize(
    ("country", "count", "place", "province"),
    [
        ("Benin", 12, (2.63, 9.34), "Borgou"),
        ("Burkina Faso", 13, (-4.3, 11.18), "Hauts-Bassins"),
        ("Germany", 16, (11.58, 48.14), "Bayern"),
        ("Fiji", 5, (180.03, -16.85), "Northern"),
    ],
)
def test_built_in_provinces_share_out_their_country(country, count, place, province):
    boundary = load_country(country)
    regions, notices = load_regions("builtin", boundary)
    assert len(regions) == count and not notices
    assert regions["region"][regions.contains(shapely.Point(place))].tolist() == [province]
    assert sum(map(area_km2, regions.geometry)) == pytest.approx(area_km2(boundary.geometry), rel=1e-5)


def test_a_users_outline_gets_the_provinces_of_the_countries_that_it_lies_in():
    shifted = outline(shapely.transform(load_country("Benin").geometry, lambda xy: xy + 0.01))
    regions, _ = load_regions("builtin", shifted)
    assert len(regions) == 12 and regions.union_all().area == pytest.approx(shifted.geometry.area)
    across, _ = load_regions("builtin", outline(shapely.box(-1.2, 10.6, -0.9, 11.4)))
    assert {"Centre-Sud (Burkina Faso)", "Upper East (Ghana)"} <= set(across["region"])


@pytest.mark.parametrize("shape", [shapely.box(-30, 0, -29, 1), shapely.box(2.6, 9.3, 2.7, 9.4)])
def test_land_at_sea_or_within_one_province_has_no_regions(shape):
    assert load_regions("builtin", outline(shape)) == load_regions("none", load_country("Benin")) == (None, [])


@pytest.mark.parametrize(
    ("fields", "first", "last"),
    [
        ({"GID_1": list("1122"), "NAME_1": SIDES, "GID_2": list("abcd"), "NAME_2": NAMESAKES}, "West", "East"),
        ({"district": NAMESAKES, "region": SIDES}, "West", "East"),
        ({"shapeName": NAMESAKES, "shapeID": ["X1", "X2", "X3", "X4"]}, "X1", "X4"),
        ({"name": NAMESAKES}, "1", "2"),
    ],
)
@pytest.mark.parametrize("named", [False, True])
def test_namesakes_stay_apart(fields, first, last, named):
    field = next(field for field, values in fields.items() if values is NAMESAKES) if named else None
    shapes, codes = regions_of(field=field, **fields)
    assert list(map(area_km2, shapes)) == pytest.approx([18_070] * 4, abs=1) and codes == ["region_namesakes"]
    assert shapes[f"Alpha ({first})"].equals(QUARTERS[0]) and shapes[f"Alpha ({last})"].equals(QUARTERS[3])


def test_a_regions_islands_stay_with_it_and_the_user_is_told():
    shapes, codes = regions_of([*QUARTERS[:2], shapely.box(-2, 11, -1, 13)], name=["Alpha", "Beta", "Alpha"])
    assert shapes.index.tolist() == ["Alpha", "Beta"] and codes == ["region_parts"]


@pytest.mark.parametrize(
    "fields",
    [
        {"NAME_1": list("WXYZ"), "NAME_2": list("abcd"), "VARNAME_2": list("pqrs"), "NL_NAME_2": list("tuvw")},
        {"ADM2_FR": list("abcd"), "ADM2ALT1FR": list("pqrs"), "ADM1_FR": list("WXYZ"), "ADM0_FR": ["Pays"] * 4},
        {"region": list("WXYZ"), "province": list("abcd")},
        {"Région": SIDES, "Commune": list("abcd")},
    ],
)
def test_the_finer_of_two_levels_names_the_regions(fields):
    assert regions_of(**fields)[0].index.tolist() == list("abcd")


def test_the_finer_level_is_taken_even_with_fewer_names():
    shapes, _ = regions_of(NAME_1=list("WXYY"), NAME_2=["North", "North", "North", "South"])
    assert shapes.index.tolist() == ["North (W)", "North (X)", "North (Y)", "South"]


def test_a_coarser_field_joins_its_features():
    shapes, codes = regions_of(field="NAME_1", NAME_1=list("ABBA"), GID_2=list("1234"), NAME_2=list("abcd"))
    assert shapes.index.tolist() == ["A", "B"] and not codes


@pytest.mark.samples
def test_an_official_outline_takes_no_province_of_a_neighbour(samples):
    official = load_boundary(samples / "gis" / "bfa_admbnda_adm1_igb_20200323_em.shp")
    regions, _ = load_regions("builtin", official)
    assert len(regions) == 13 and sum(map(area_km2, regions.geometry)) == pytest.approx(area_km2(official.geometry))
