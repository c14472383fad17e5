import numpy as np
import pandas as pd
import pvlib
import pytest
from pydantic import ValidationError

from benchmarks import pv
from irradiance.models.decomposition import split_ghi
from irradiance.pv.photovoltaic import PvSystem, plane_layers
from sunzone_base.arrays import yearly_mean
from tests.irradiance.skies import clear_sky


def layers_at(latitudes_deg, index=0.75, air=None, **system):
    clear = clear_sky(latitudes_deg, **(air or {}))
    ghi = index * clear.ghi_kwh_m2_day
    sky, temp_range_c = split_ghi(ghi, clear.atmosphere), np.full(ghi.shape, 10.0)
    return plane_layers(sky, clear.atmosphere, temp_range_c, PvSystem(**system)) | {"ghi": ghi}


def assert_follows_the_hours(record, tilt_deg):
    layers = pv.monthly_plane(record, PvSystem(tilt_deg=tilt_deg))
    for name, hourly in pv.hourly_plane(record, float(layers["_tilt_deg"][0])).items():
        assert yearly_mean(layers[name]) == pytest.approx(yearly_mean(hourly), rel=0.02)


@pytest.fixture(scope="module")
def years():
    return pv.pvlib_years()


@pytest.mark.parametrize("tilt_deg", [None, 15])
def test_monthly_means_give_pvlibs_hourly_year(years, tilt_deg):
    for record in years.values():
        assert_follows_the_hours(record, tilt_deg)


@pytest.mark.samples
def test_monthly_means_give_pvlibs_hourly_year_for_each_sample(samples):
    for record in pv.sample_years(samples).values():
        assert_follows_the_hours(record, None)


def test_the_southern_hemisphere_against_pvlibs_cloudless_year():
    site = pvlib.location.Location(-33.9, 18.9, altitude=100)
    weather = site.get_clearsky(pd.date_range("2021-01-01 00:30", periods=8760, freq="h", tz="UTC"))
    assert_follows_the_hours(pv.Record(weather.assign(temp_air=18.0, relative_humidity=60.0), site), None)


def test_a_level_plane_gets_the_ghi_even_at_the_edge_of_the_polar_night():
    layers = layers_at(np.r_[-89:90:4, 66:72:0.1], tilt_deg=0)
    assert layers["gti"] == pytest.approx(layers["ghi"], rel=1e-4, abs=1e-5)


def test_no_other_tilt_gathers_more():
    latitudes = [-75, -45, -20, 5, 12, 35, 55, 70, 85]
    others = [yearly_mean(layers_at(latitudes, tilt_deg=tilt)["gti"]) for tilt in range(0, 90, 2)]
    assert np.all(yearly_mean(layers_at(latitudes)["gti"]) >= np.max(others, axis=0) * 0.999)


def test_the_plane_faces_the_winter_sun_in_both_hemispheres():
    layers = layers_at([-40, 40])
    gain = layers["gti"] / layers["ghi"]
    assert min(gain[5, 0], gain[11, 1]) > 1.5
    assert max(gain[11, 0], gain[5, 1]) < 1
    assert layers["opta"][0] == pytest.approx(layers["opta"][1], abs=2)


def test_no_step_from_pole_to_pole_even_when_the_seasons_favour_one_side_of_the_equator():
    latitudes = np.r_[-88:-3:0.15, -3:3:0.05, 3:88:0.15]  # the tilt changes fastest at the equator
    layers = layers_at(latitudes, index=np.where(np.abs(np.arange(12) - 5.5) < 3, 0.5, 0.9)[:, None])
    assert np.abs(np.diff(layers["opta"])).max() < 0.7
    assert np.abs(np.diff(layers["gti"][:, np.abs(latitudes) < 58])).max() < 0.04


def test_a_place_does_not_depend_on_its_company():
    together, alone = layers_at([-20, 46, 80], index=1.1), layers_at([46], index=1.1)
    for name, values in alone.items():
        assert values[..., 0] == pytest.approx(together[name][..., 1], rel=1e-6)


def test_a_perfect_system_yields_the_irradiation_and_each_loss_is_its_own():
    perfect = {"soiling_pct": 0, "other_losses_pct": 0, "temperature_coefficient_pct": 0, "reflection": False}

    def ratio(air=None, **changes):
        layers = layers_at([30], air=air, **(perfect | changes))
        return layers["pvout"] / layers["gti"]

    assert ratio() == pytest.approx(1, rel=1e-5)
    assert ratio(soiling_pct=10, other_losses_pct=20) == pytest.approx(0.72, rel=1e-5)
    assert ratio(reflection=True) == pytest.approx(0.97, abs=0.01)
    cool, hot = (ratio({"temp_air_c": air_c}, temperature_coefficient_pct=-0.4) for air_c in (10.0, 30.0))
    assert cool - hot == pytest.approx(0.08, rel=1e-4)
    assert np.all(ratio(temperature_coefficient_pct=-0.4, noct_c=55) < ratio(temperature_coefficient_pct=-0.4))


def test_snow_steepens_the_optimum():
    assert layers_at([50], air={"albedo": 0.8})["opta"] > layers_at([50])["opta"] + 5


@pytest.mark.parametrize("wrong", [{"tilt_deg": -5}, {"soiling_pct": 100}, {"temperature_coefficient_pct": 0.4}])
def test_impossible_systems_are_refused(wrong):
    with pytest.raises(ValidationError):
        PvSystem(**wrong)
