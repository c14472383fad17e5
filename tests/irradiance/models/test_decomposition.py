import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from benchmarks.pv import measured_months, pvlib_years, split_errors_pct
from irradiance.atmosphere import sun
from irradiance.atmosphere.mean_days import MEAN_DAYS
from irradiance.models.catalogue import get_model
from irradiance.models.decomposition import (
    Known,
    Sunshine,
    light_by_state,
    mean_clear_days,
    split_ghi,
    state_mix,
    steered,
)
from irradiance.pv import perez
from irradiance.pv.photovoltaic import PvSystem, plane_layers
from sunzone_base.arrays import yearly_mean
from tests.irradiance.skies import clear_sky


def test_mean_days_have_each_months_true_mean_declination():
    time = pd.date_range("2000", "2020", freq="25h", tz="UTC")
    at_pole = pvlib.solarposition.get_solarposition(time, 90, 0).elevation
    assert sun.declination_deg(MEAN_DAYS[:, 0]) == pytest.approx(at_pole.groupby(time.month).mean().values, abs=0.05)


def on_a_plane(sky_class, zenith_deg):
    """Diffuse light at a tilt of 40° by Sunzone and by pvlib, under a sky as bright as that class usually is."""
    zenith, tilt = np.radians(zenith_deg), np.radians(40)
    dhi = 1367 * np.cos(zenith) * np.array([0.2, 0.3, 0.35, 0.3, 0.25, 0.2, 0.14, 0.1])[[sky_class]]
    dni = (perez.CLASS_MIDDLES[sky_class] - 1) * dhi * (1 + 1.041 * zenith**3)
    parts = perez.perez(dni, dhi, np.cos(zenith), np.array(1367.0))
    found = parts.circumsolar * np.cos(zenith - tilt) + parts.isotropic * (1 + np.cos(tilt)) / 2
    air_mass = pvlib.atmosphere.get_relative_airmass(zenith_deg)
    expected = pvlib.irradiance.perez(40, 180, dhi, dni, 1367, zenith_deg, 180, air_mass)
    return found + parts.horizon * np.sin(tilt), expected


@pytest.mark.parametrize(("zenith_deg", "by_cubics"), [(10.0, 0.01), (50.0, 0.02), (75.0, 0.04)])
def test_perez_is_pvlibs_in_the_middle_of_each_class(zenith_deg, by_cubics, monkeypatch):
    for sky_class in range(8):
        np.testing.assert_allclose(*on_a_plane(sky_class, zenith_deg), rtol=by_cubics)
        with monkeypatch.context() as unsmoothed:
            unsmoothed.setattr(perez, "_CUBICS", np.pad(perez._COEFFICIENTS[:, [sky_class]], ((0, 0), (3, 0))))
            unsmoothed.setattr(perez, "_ROUNDING", 0)
            np.testing.assert_allclose(*on_a_plane(sky_class, zenith_deg), rtol=1e-4)


def test_a_cloudless_month_has_the_cloudless_beam():
    clear = clear_sky([-30, 0, 12])
    sky = split_ghi(clear.ghi_kwh_m2_day, clear.atmosphere)
    assert sky.dni_kwh_m2_day == pytest.approx(clear.dni_kwh_m2_day, rel=0.02)


def test_the_same_ghi_is_more_diffuse_under_dust_than_under_cloud():
    ghi, sunshine = np.full((12, 1), 5.3), np.full((12, 1), 0.7)
    clean, dusty = (split_ghi(ghi, clear_sky([12], turbidity).atmosphere, Sunshine(sunshine)) for turbidity in (3, 7))
    assert np.all(dusty.dif_kwh_m2_day > 1.3 * clean.dif_kwh_m2_day)


def test_missing_sunshine_is_no_sunshine_record():
    clear = clear_sky([46])
    ghi = 0.6 * clear.ghi_kwh_m2_day
    unknown = split_ghi(ghi, clear.atmosphere, Sunshine(np.full((12, 1), np.nan)))
    assert np.array_equal(unknown.dni_kwh_m2_day, split_ghi(ghi, clear.atmosphere).dni_kwh_m2_day)


@settings(max_examples=30)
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
    recorded = None if sunshine is None else Sunshine(np.full(ghi.shape, sunshine), measured=measured)
    air = clear_sky(latitude, turbidity).atmosphere
    sky = split_ghi(ghi, air, recorded)
    assert np.all((sky.dif_kwh_m2_day >= 0) & (sky.dif_kwh_m2_day <= ghi))
    assert np.all(sky.dni_kwh_m2_day >= ghi - sky.dif_kwh_m2_day - 1e-12)
    assert np.all(sky.dni_kwh_m2_day <= 1.412 * sun.day_length_h(latitude, MEAN_DAYS))

    mix, days = state_mix(sky), mean_clear_days(get_model("bird_hulstrom"), air)
    assert min(values.min() for values in mix) >= -1e-9
    dni, diffuse = (
        (mix.shares[:, None] * days.weight_h * w_m2).sum((0, 1)) / 1000
        for w_m2 in light_by_state(days, mix.beam, mix.blue, mix.grey)
    )
    assert dni == pytest.approx(sky.dni_kwh_m2_day, abs=1e-4)
    assert diffuse + mix.even_kwh_m2_day == pytest.approx(sky.dif_kwh_m2_day, abs=1e-4)

    layers = plane_layers(sky, air, np.full(ghi.shape, 10.0), PvSystem(tilt_deg=tilt_deg))
    assert np.all((layers["opta"] >= 0) & (layers["opta"] <= 90))
    assert np.all((layers["gti"] >= 0) & (layers["gti"] <= sky.dni_kwh_m2_day + 12 * sky.dif_kwh_m2_day + ghi))
    assert np.all((layers["pvout"] >= 0) & (layers["pvout"] <= layers["gti"]))
    assert np.array_equal(layers["gti"] > 0, ghi > 0)


def test_sunshine_counts_by_its_weight():
    clear = clear_sky([12])
    ghi, fraction = 0.8 * clear.ghi_kwh_m2_day, np.full((12, 1), 0.3)
    none, half, full = (split_ghi(ghi, clear.atmosphere, Sunshine(fraction, w)).dni_kwh_m2_day for w in (0, 0.5, 1))
    assert np.array_equal(none, split_ghi(ghi, clear.atmosphere).dni_kwh_m2_day)
    assert full == pytest.approx(0.3 * clear.dni_kwh_m2_day, rel=0.02)
    assert half == pytest.approx((none + full) / 2)


class TestSteering:
    clear = clear_sky([12, 46])
    sky = split_ghi(0.75 * clear.ghi_kwh_m2_day, clear.atmosphere)
    dni, dif = 0.8 * sky.dni_kwh_m2_day, 1.15 * sky.dif_kwh_m2_day

    def test_dni_and_dif_are_the_backgrounds_and_ghi_stays(self):
        found = steered(self.sky, Known(self.dni), Known(self.dif))
        assert found.dni_kwh_m2_day == pytest.approx(self.dni) and found.dif_kwh_m2_day == pytest.approx(self.dif)
        assert found.ghi_kwh_m2_day is self.sky.ghi_kwh_m2_day

    def test_with_one_of_them_the_other_follows(self):
        beam = self.sky.ghi_kwh_m2_day - self.sky.dif_kwh_m2_day
        from_dni = steered(self.sky, Known(self.dni), None)
        assert from_dni.dif_kwh_m2_day == pytest.approx(self.sky.ghi_kwh_m2_day - 0.8 * beam)
        assert steered(self.sky, None, Known(from_dni.dif_kwh_m2_day)).dni_kwh_m2_day == pytest.approx(self.dni)

    def test_a_yearly_value_sets_the_year_and_keeps_the_seasons(self):
        assert steered(self.sky, Known(yearly_mean(self.dni)[None]), None).dni_kwh_m2_day == pytest.approx(self.dni)
        found = steered(self.sky, None, Known(yearly_mean(self.dif)[None]))
        assert yearly_mean(found.dif_kwh_m2_day) == pytest.approx(yearly_mean(self.dif))

    def test_beyond_its_edge_a_background_changes_nothing(self):
        found = steered(self.sky, Known(self.dni, np.array([0.0, 0.5])), None)
        assert found.dni_kwh_m2_day == pytest.approx(self.sky.dni_kwh_m2_day * [1, 0.9])

    @pytest.mark.parametrize(("dni", "dif"), [(30, None), (None, 0), (None, 30), (30, 30), (0, 0)])
    def test_an_impossible_background_leaves_a_possible_sky(self, dni, dif):
        found = steered(self.sky, *(None if x is None else Known(np.full((12, 2), float(x))) for x in (dni, dif)))
        beam = found.ghi_kwh_m2_day - found.dif_kwh_m2_day
        assert np.all((beam >= 0) & (beam <= 0.921 * found.ghi_kwh_m2_day) & (beam <= found.dni_kwh_m2_day))
        assert np.all(found.dni_kwh_m2_day < 1.25 * self.clear.dni_kwh_m2_day)


def test_yearly_beam_and_diffuse_of_typical_years():
    for record in pvlib_years().values():
        assert all(abs(bias) < 8 for bias, _ in split_errors_pct(record).values())


@pytest.mark.samples
def test_measured_beam_and_diffuse(samples):
    records = measured_months(samples)
    assert all(abs(bias) < 5 for bias, _ in split_errors_pct(records["Stellenbosch"]).values())
    # The mountains take much of Zermatt's sunshine; believed alone, it would give 65 % too much diffuse light.
    assert abs(split_errors_pct(records["Zermatt"], with_sunshine=True)["dif"][0]) < 30
