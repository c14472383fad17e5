import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import given
from hypothesis import strategies as st

from benchmarks.pv import measured_months, pvlib_years, split_errors_pct
from irradiance.atmosphere import sun
from irradiance.atmosphere.mean_days import MEAN_DAYS
from irradiance.models.decomposition import sky_states, split_ghi
from irradiance.pv.perez import CLASS_MIDDLES, perez
from irradiance.pv.photovoltaic import PvSystem, plane_layers
from tests.irradiance.skies import clear_sky


def test_mean_days_have_each_months_true_mean_declination():
    time = pd.date_range("2000", "2020", freq="25h", tz="UTC")
    at_pole = pvlib.solarposition.get_solarposition(time, 90, 0).elevation
    assert sun.declination_deg(MEAN_DAYS[:, 0]) == pytest.approx(at_pole.groupby(time.month).mean().values, abs=0.05)


@pytest.mark.parametrize("zenith_deg", [10.0, 50.0, 75.0])
def test_perez_is_pvlibs_in_the_middle_of_each_class(zenith_deg):
    dhi, zenith, tilt = np.full(8, 90.0), np.radians(zenith_deg), np.radians(40)
    dni = (CLASS_MIDDLES - 1) * dhi * (1 + 1.041 * zenith**3)
    parts = perez(dni, dhi, np.full(8, np.cos(zenith)), np.array(1367.0))
    found = parts.circumsolar * np.cos(zenith - tilt) + parts.isotropic * (1 + np.cos(tilt)) / 2
    air_mass = pvlib.atmosphere.get_relative_airmass(zenith_deg)
    expected = pvlib.irradiance.perez(40, 180, dhi, dni, 1367, zenith_deg, 180, air_mass)
    assert found + parts.horizon * np.sin(tilt) == pytest.approx(expected, rel=1e-4)


def test_a_cloudless_month_has_the_cloudless_beam():
    clear = clear_sky([-30, 0, 12])
    sky = split_ghi(clear.ghi_kwh_m2_day, clear.atmosphere, None)
    assert sky.dni_kwh_m2_day == pytest.approx(clear.dni_kwh_m2_day, rel=0.02)


def test_the_same_ghi_is_more_diffuse_under_dust_than_under_cloud():
    ghi, sunshine = np.full((12, 1), 5.3), np.full((12, 1), 0.7)
    clean, dusty = (split_ghi(ghi, clear_sky([12], turbidity).atmosphere, sunshine) for turbidity in (3, 7))
    assert np.all(dusty.dif_kwh_m2_day > 1.3 * clean.dif_kwh_m2_day)


def test_missing_sunshine_is_no_sunshine_record():
    clear = clear_sky([46])
    ghi = 0.6 * clear.ghi_kwh_m2_day
    unknown = split_ghi(ghi, clear.atmosphere, np.full((12, 1), np.nan))
    assert np.array_equal(unknown.dni_kwh_m2_day, split_ghi(ghi, clear.atmosphere, None).dni_kwh_m2_day)


@given(
    turbidity=st.floats(1, 10),
    clearness=st.just(0) | st.floats(0.001, 0.95),
    sunshine=st.none() | st.floats(0, 1.1),
    measured=st.booleans(),
    tilt_deg=st.none() | st.floats(0, 90),
)
def test_any_month_anywhere_is_physical(turbidity, clearness, sunshine, measured, tilt_deg):
    latitude = np.r_[-90:91:15, 66.5:72:0.25, 76:88:0.5]
    ghi = clearness * sun.extraterrestrial_kwh_m2_day(latitude, sun.KLEIN_DAYS[:, None])
    recorded = None if sunshine is None else np.full(ghi.shape, sunshine)
    sky = split_ghi(ghi, clear_sky(latitude, turbidity).atmosphere, recorded, measured=measured)
    assert np.all((sky.dif_kwh_m2_day >= 0) & (sky.dif_kwh_m2_day <= ghi))
    assert np.all(sky.dni_kwh_m2_day >= ghi - sky.dif_kwh_m2_day - 1e-12)
    assert np.all(sky.dni_kwh_m2_day <= 1.412 * sun.day_length_h(latitude, MEAN_DAYS))

    states = sky_states(sky)
    assert min(values.min() for values in states) >= -1e-9
    assert (states.hours * states.dni_w_m2).sum((0, 1)) / 1000 == pytest.approx(sky.dni_kwh_m2_day, abs=1e-4)
    diffuse = (states.hours * states.dhi_w_m2).sum((0, 1)) / 1000 + states.even_kwh_m2_day
    assert diffuse == pytest.approx(sky.dif_kwh_m2_day, abs=1e-4)

    layers = plane_layers(sky, np.full(ghi.shape, 10.0), PvSystem(tilt_deg=tilt_deg))
    assert np.all((layers["opta"] >= 0) & (layers["opta"] <= 90))
    assert np.all((layers["gti"] >= 0) & (layers["gti"] <= sky.dni_kwh_m2_day + 12 * sky.dif_kwh_m2_day + ghi))
    assert np.all((layers["pvout"] >= 0) & (layers["pvout"] <= layers["gti"]))
    assert np.array_equal(layers["gti"] > 0, ghi > 0)


def test_yearly_beam_and_diffuse_of_typical_years():
    for record in pvlib_years().values():
        assert all(abs(bias) < 8 for bias, _ in split_errors_pct(record).values())


@pytest.mark.samples
def test_measured_beam_and_diffuse(samples):
    records = measured_months(samples)
    assert all(abs(bias) < 5 for bias, _ in split_errors_pct(records["Stellenbosch"]).values())
    # The mountains take much of Zermatt's sunshine; believed alone, it would give 65 % too much diffuse light.
    assert abs(split_errors_pct(records["Zermatt"], with_sunshine=True)["dif"][0]) < 30
