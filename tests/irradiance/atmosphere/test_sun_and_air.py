import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import given
from hypothesis import strategies as st

from irradiance.atmosphere import state as atmosphere
from irradiance.atmosphere import sun


def test_worked_values():
    assert sun.declination_deg(75) == pytest.approx(-2.418, abs=1e-3)
    assert sun.dni_extra_w_m2(75) == pytest.approx(1381.76, abs=0.01)
    assert sun.day_length_h(12.4, 75) == pytest.approx(11.929, abs=1e-3)
    assert atmosphere.air_mass(60) == pytest.approx(1.99276, abs=1e-5)
    assert atmosphere.pressure_hpa(300) == pytest.approx(977.89, abs=0.01)
    assert atmosphere.precipitable_water_cm(30, 50) == pytest.approx(3.489, abs=1e-3)
    assert atmosphere.ozone_atm_cm(12.37, -1.53, 75) == pytest.approx(0.2481, abs=1e-4)
    assert atmosphere.ozone_atm_cm(-15.67, 46.35, 172) == pytest.approx(0.2452, abs=1e-4)


def test_the_poles_have_a_long_day_and_a_long_night():
    assert sun.day_length_h([90, -90], 172).tolist() == [24, 0]
    all_day = 24 * sun.dni_extra_w_m2(172) * np.sin(np.radians(23.45)) / 1000
    assert sun.extraterrestrial_kwh_m2_day([90, -90], 172) == pytest.approx([all_day, 0], rel=1e-4)


@pytest.mark.parametrize("longitude", [0, 180])
def test_ozone_has_no_seam(longitude):
    west, east = atmosphere.ozone_atm_cm(65, longitude + np.array([-1e-6, 1e-6]), 100)
    assert west == pytest.approx(east, abs=1e-6)


@given(linke=st.floats(3, 9), water=st.floats(0.1, 5), alpha=st.floats(0.2, 2.5))
def test_beta_inverts_pvlibs_kasten_formula(linke, water, alpha):
    beta = atmosphere.beta_from_linke(linke, water, alpha)
    assert pvlib.atmosphere.kasten96_lt(2, water, beta * 0.7**-alpha) == pytest.approx(linke)
    assert atmosphere.linke_from_beta(beta, water, alpha) == pytest.approx(linke)


@given(latitude=st.floats(-89, 89), day=st.integers(1, 365), hour_angle=st.floats(1, 179), afternoon=st.booleans())
def test_the_average_sun_agrees_with_pvlib(latitude, day, hour_angle, afternoon):
    hour_angle *= 1 if afternoon else -1
    angles = np.radians(latitude), np.radians(hour_angle), pvlib.solarposition.declination_cooper69(day)
    zenith = pvlib.solarposition.solar_zenith_analytical(*angles)
    expected = np.degrees([zenith, pvlib.solarposition.solar_azimuth_analytical(*angles, zenith)])
    np.testing.assert_allclose(sun.position_at_hour_angle(latitude, day, hour_angle), expected, atol=0.01)


@pytest.mark.parametrize("start", ["1960", "2024", "2060"])
def test_the_real_sun_agrees_with_pvlibs_spa(start):
    time = pd.date_range(start, periods=300, freq="29h", tz="UTC").as_unit("s")
    expected = pvlib.solarposition.spa_python(time, -17.8, -178)["zenith"]
    np.testing.assert_allclose(sun.position_at_time(time, -17.8, 182).zenith_deg, expected, atol=0.02)
