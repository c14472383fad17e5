import geopandas as gpd
import numpy as np
import pytest
import shapely
from hypothesis import given
from hypothesis import strategies as st

from gis.geometry.longitudes import in_one_piece
from gis.geometry.vectors import area_km2
from gis.land import countries
from gis.land.boundary import load_boundary, load_country, near_stations, neighbours
from sunzone_base.messages import InputError


@pytest.mark.parametrize(
    "name, iso3",
    [
        ("Burkina Faso", "BFA"),
        ("bfa", "BFA"),
        ("BF", "BFA"),
        ("cote d’ivoire", "CIV"),
        ("Ivory Coast", "CIV"),
        ("PAYS BAS", "NLD"),
        ("Brésil", "BRA"),
        ("FRA", "FRA"),
        ("NO", "NOR"),
        ("NA", "NAM"),
        ("AUS", "AUS"),
        ("SSD", "SSD"),
        ("Niger", "NER"),
        ("RDC", "COD"),
    ],
)
def test_a_country_is_found_by_any_of_its_names(name, iso3):
    assert load_country(name).iso3 == iso3


def test_every_country_is_valid_and_found_by_both_its_names():
    assert shapely.is_valid(countries.outlines(countries.countries())).all()
    for country in countries.countries():
        assert countries.find_country(country.en) == countries.find_country(country.fr) == country


def test_an_unknown_country_gets_a_suggestion():
    with pytest.raises(InputError, match="Did you mean Burkina Faso"):
        load_country("Burkina Fasso")


@pytest.mark.parametrize("name, official_km2", [("BFA", 274_200), ("CHE", 41_285), ("BRA", 8_510_000), ("FJI", 18_274)])
def test_areas_are_near_the_official_ones(name, official_km2):
    assert area_km2(load_country(name).geometry) == pytest.approx(official_km2, rel=0.04)


@pytest.mark.parametrize("name, west, east", [("Fiji", 174, 182), ("Russia", 19, 192), ("New Zealand", 165, 189)])
def test_a_country_across_180_is_in_one_piece(name, west, east):
    boundary = load_country(name)
    left, _, right, _ = boundary.geometry.bounds
    assert west < left < 180 < right < east
    assert boundary.geometry.is_valid
    assert boundary.unwrap(np.array([-179.0, 179.0])).tolist() == [181, 179]


@given(st.integers(-180, 179), st.integers(3, 170))
def test_two_islands_take_the_short_way_round(west, span):
    islands = [shapely.box(x, 0, x + 1, 1) for x in (west, (west + span + 180) % 360 - 180)]
    assert in_one_piece(shapely.MultiPolygon(islands)).bounds == (west, 0, west + span + 1, 1)


def test_distance_is_zero_inside_and_along_the_ground_outside(tmp_path):
    gpd.GeoSeries([shapely.box(179, -1, 181, 1)], crs=4326).to_file(tmp_path / "isle.gpkg")
    distance = load_boundary(tmp_path / "isle.gpkg").distance_km(np.array([-179.5, -178, 89]), np.zeros(3))
    assert distance == pytest.approx([0, 111.195, 10_007.5], rel=1e-3)


@pytest.mark.parametrize("km, expected", [(110, [True, False, False, False]), (112, [True, True, False, False])])
def test_nearness_stops_at_its_limit_and_an_unknown_position_is_not_near(tmp_path, km, expected):
    gpd.GeoSeries([shapely.box(179, -1, 181, 1)], crs=4326).to_file(tmp_path / "isle.gpkg")
    near = load_boundary(tmp_path / "isle.gpkg").is_within(km, np.array([-179.5, -178, 89, np.nan]), np.zeros(4))
    assert near.tolist() == expected


def test_overseas_land_is_left_out_unless_it_has_a_station():
    netherlands = load_country("Netherlands")
    mainland, notices = near_stations(netherlands, np.array([5.18]), np.array([52.1]))
    assert mainland.geometry.bounds[0] > 3
    assert mainland.geometry.contains(shapely.Point(4.8, 53.08))  # Texel
    assert [notice.code for notice in notices] == ["territories_left_out"]
    with_bonaire, _ = near_stations(netherlands, np.array([5.18, -68.27]), np.array([52.1, 12.13]))
    assert with_bonaire.geometry.bounds[0] < -68


def test_coastal_islands_stay_however_far_the_stations():
    brazil, _ = near_stations(load_country("Brazil"), np.array([-47.9]), np.array([-15.8]))
    assert brazil.geometry.contains(shapely.Point(-49.6, -1.0))  # Marajó, 1,600 km from Brasília


def test_without_alaska_the_united_states_have_their_usual_longitudes():
    states, _ = near_stations(load_country("USA"), np.array([-105.0]), np.array([40.0]))
    assert states.geometry.bounds[::2] == pytest.approx((-124.7, -67), abs=0.2)


def test_neighbours_surround_the_country():
    names = set(neighbours(load_country("BFA")).name_fr)
    assert {"Mali", "Niger", "Bénin", "Togo", "Ghana", "Côte d'Ivoire"} <= names
    assert "Burkina Faso" not in names
    assert neighbours(load_country("Fiji")).set_index("name_en").geometry["Tonga"].bounds[0] > 180
