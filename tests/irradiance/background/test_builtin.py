import pickle

import numpy as np
import pytest
import rasterio
from hypothesis import given, settings
from hypothesis import strategies as st

from gis.geometry.sphere import Places
from gis.land.boundary import load_country
from irradiance.atmosphere import sun
from irradiance.background.builtin import WORLD_GRID
from sunzone.study_file import load_study
from sunzone_base.messages import InputError
from tests.irradiance.background.grids import POINTS, codes, load, year_of


def at(longitude, latitude):
    return Places(np.atleast_1d(float(longitude)), np.atleast_1d(float(latitude)), np.zeros(1))


def months_at(longitude, latitude):
    place = at(longitude, latitude)
    return load("builtin", land=None, points=place).ghi.at(place)[:, 0]


def test_it_is_small_and_the_default():
    assert WORLD_GRID.stat().st_size < 5_000_000
    assert [source.path for source in load_study().background] == ["builtin"]


def test_none_gives_no_background_and_stands_alone():
    assert load("none") is None
    assert load("NONE") is None
    with pytest.raises(InputError, match="give it alone"):
        load_study(background=["none", "builtin"])


@pytest.mark.parametrize(
    ("longitude", "latitude", "kwh_m2_day", "dimmest"),
    [(5.18, 52.1, 2.8, {12}), (5.53, 22.79, 6.4, {12}), (133.89, -23.8, 6.1, {6}), (18.87, -33.93, 5.3, {6, 7})],
    ids=["De Bilt", "Tamanrasset", "Alice Springs", "Stellenbosch"],
)
def test_it_is_near_well_known_stations(longitude, latitude, kwh_m2_day, dimmest):
    months = months_at(longitude, latitude)
    assert year_of(months) == pytest.approx(kwh_m2_day, rel=0.08)
    assert months.argmin() + 1 in dimmest


def test_it_has_the_monsoon_which_the_sun_alone_would_not_give():
    mumbai = months_at(72.85, 19.1)
    assert mumbai[6] < 0.75 * mumbai[3]


@settings(max_examples=10)
@given(st.floats(-180, 180), st.floats(-90, 90))
def test_anywhere_it_is_possible_radiation(longitude, latitude):
    months, above = months_at(longitude, latitude), sun.extraterrestrial_kwh_m2_day(latitude, sun.KLEIN_DAYS)
    assert np.all((months >= 0.15 * above - 0.02) & (months <= 0.85 * above + 0.02))


def test_longitudes_may_be_counted_either_way_across_180():
    fiji = load("builtin", land=load_country("FJI"), points=at(178, -17.8)).ghi
    assert fiji.at(at(-179.9, -16.5)) == pytest.approx(fiji.at(at(180.1, -16.5)))
    assert fiji.at(at(179.99, -16.5)) == pytest.approx(fiji.at(at(-179.99, -16.5)), rel=1e-3)


def test_a_coast_is_covered_and_a_small_island_is_not():
    dakar, praia = at(-17.49, 14.73), at(-23.5, 14.92)
    senegal = load("builtin", land=load_country("SEN"), points=dakar)
    cabo_verde = load("builtin", land=load_country("CPV"), points=praia)
    assert senegal.ghi.cover(dakar) > 0.9 and not senegal.notices
    assert cabo_verde.ghi.cover(praia) == 0 and codes(cabo_verde) == ["background_no_cell"]


def test_it_can_be_sent_to_a_worker_and_is_credited():
    background = load("builtin")
    assert np.array_equal(pickle.loads(pickle.dumps(background)).ghi.at(POINTS), background.ghi.at(POINTS))
    (row,) = background.describe()
    assert "GLDAS" in row["credit"]["fr"] and (row["level_share"], row["seasons_share"]) == (1, 1)


@pytest.mark.samples
def test_its_seasons_are_nearer_a_satellite_than_the_suns_are(samples):
    with rasterio.open(samples / "backgrounds" / "nasa_sse_ghi_monthly.tif") as raster:
        satellite = raster.read()[:, 75:85, 170:200].reshape(12, -1)
    longitude, latitude = (axis.ravel() for axis in np.meshgrid(np.arange(-9.5, 20), np.arange(14.5, 5, -1)))
    places = Places(longitude, latitude, np.zeros(len(longitude)))

    def error(months):
        return np.std(months / year_of(months) - satellite / year_of(satellite))

    sun_alone = sun.extraterrestrial_kwh_m2_day(latitude, sun.KLEIN_DAYS[:, None])
    assert error(load("builtin", land=None, points=places).ghi.at(places)) < 0.8 * error(sun_alone)
