from dataclasses import fields, replace
from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest
from hypothesis import given
from hypothesis import strategies as st

from irradiance.atmosphere import sun
from irradiance.atmosphere.climatology import AtmosphereSettings, Climatology
from irradiance.atmosphere.state import Atmosphere, air_mass
from irradiance.models import monthly
from irradiance.models.catalogue import get_model, models
from irradiance.models.clear_days import clear_days, components
from irradiance.models.monthly import MonthlyWeather
from irradiance.models.monthly_fit import fit_coefficients
from irradiance.models.transposition import Daylight, Plane, transpose

REFERENCE = pd.read_csv(Path(__file__).parents[1] / "data" / "model_reference_values.csv").rename(
    columns={"rh_percent": "rh_pct"}
)
CLEAR_SKY = pytest.mark.parametrize("model", models("clear_sky"), ids=lambda model: model.name)


def reference_rows(kind):
    rows = [row.dropna() for _, row in REFERENCE.iterrows() if get_model(row["model"]).kind == kind]
    return pytest.mark.parametrize("row", rows, ids=[f"{row['model']}-{row.name}" for row in rows])


def air_of(row):
    return Atmosphere(**{field.name: row[field.name] for field in fields(Atmosphere) if field.name in row})


@reference_rows("clear_sky")
def test_clear_sky_reference_values(row):
    name = row["model"] + (f":{row['sky_state']}" if "sky_state" in row else "")
    for part, value in get_model(name).function(row["zenith_deg"], air_of(row))._asdict().items():
        assert value == (pytest.approx(row[part], abs=0.011) if part in row else None)


@reference_rows("spectral")
def test_spectral_reference_values(row):
    spectrum = get_model(row["model"]).function(row["zenith_deg"], air_of(row))
    for part in ("ghi_w_m2", "dni_w_m2", "dhi_w_m2"):
        assert np.trapezoid(getattr(spectrum, f"{part}_nm"), spectrum.wavelength_nm) == pytest.approx(
            row[part], abs=0.2
        )


@reference_rows("monthly")
def test_monthly_reference_values(row):
    model = get_model(row["model"])
    weather = MonthlyWeather(
        *(row.get(n, np.nan) for n in ("sunshine_fraction", "temp_air_c", "rh_pct", "tmax_minus_tmin_c"))
    )
    h0_wh = 1000 * sun.extraterrestrial_kwh_m2_day(row["latitude_deg"], row["day_of_year"])
    coefficients = [row["k_rs"]] if "k_rs" in row else model.coefficients
    assert h0_wh == pytest.approx(row["h0_wh_m2_day"], abs=0.06)
    assert h0_wh * model.function(weather, *coefficients) == pytest.approx(row["ghi_wh_m2_day"], abs=0.1)


def test_bird_agrees_with_pvlib_to_85_degrees():
    low, high = [0, 500, 0.1, 0.2, 0, 0.2, 0], [85, 1050, 7, 0.45, 0.5, 2.5, 0.9]
    zenith, hpa, water, ozone, beta, alpha, albedo = np.random.default_rng(1).uniform(low, high, (5000, 7)).T
    air = Atmosphere(
        pressure_hpa=hpa,
        precipitable_water_cm=water,
        ozone_atm_cm=ozone,
        angstrom_beta=beta,
        angstrom_alpha=alpha,
        albedo=albedo,
    )
    mass = pvlib.atmosphere.get_relative_airmass(zenith, "kasten1966")
    theirs = pvlib.clearsky.bird(
        zenith, mass, beta * 0.38**-alpha, beta * 0.5**-alpha, water, ozone, 100 * hpa, 1367, 0.84, albedo
    )
    ours = get_model("bird_hulstrom").function(zenith, air)
    np.testing.assert_allclose(ours, [theirs["ghi"], theirs["dni"], theirs["dhi"]], atol=0.1, rtol=0)


def test_iqbals_variant_stays_positive_at_a_hazy_sunset_by_the_dead_sea():
    air = Atmosphere(pressure_hpa=1065, angstrom_beta=0.3)
    assert np.min(get_model("bird_hulstrom_iqbal_c").function(np.linspace(89, 89.999, 200), air)) > 0


def test_ineichen_equals_pvlibs_at_the_pressure_corrected_air_mass():
    zenith, linke, height = np.random.default_rng(0).uniform([0, 1, -400], [89.9, 9, 6000], (2000, 3)).T
    pascals = pvlib.atmosphere.alt2pres(height)
    air = Atmosphere(elevation_m=height, pressure_hpa=pascals / 100, linke_turbidity=linke)
    mass = pvlib.atmosphere.get_absolute_airmass(air_mass(zenith), pascals)
    theirs = pvlib.clearsky.ineichen(zenith, mass, linke, height, 1367)
    ours = get_model("ineichen").function(zenith, air)
    np.testing.assert_allclose(ours, [theirs["ghi"], theirs["dni"], theirs["dhi"]], atol=1e-9)


def world_air(places, seed, **settings):
    """Random places from pole to pole, from the Dead Sea to 5,000 m, with the extremes among them."""
    latitude, elevation, temperature, humidity = (
        np.random.default_rng(seed).uniform([-90, -400, -50, 0], [90, 5000, 42, 100], (places, 4)).T
    )
    latitude[:4], elevation[:4], humidity[2:6] = [90, -90, 90, 0], [5000, 5000, 0, 5000], [0, 0, 100, 100]
    climatology = Climatology.load(AtmosphereSettings(**settings), (0, 0, 1, 1))
    return climatology.monthly(
        np.zeros(places), latitude, elevation, np.tile(temperature, (12, 1)), np.tile(humidity, (12, 1))
    )


@CLEAR_SKY
@given(linke=st.floats(0.5, 15), alpha=st.floats(0.2, 2.5), albedo=st.floats(0, 1), seed=st.integers(0, 999))
def test_clear_sky_is_physical_from_pole_to_pole(model, linke, alpha, albedo, seed):
    air = world_air(12, seed, linke_turbidity=linke, angstrom_alpha=alpha, albedo=albedo)
    zenith = np.array([0, 30, 60, 75, 85, 87, 89, 89.9, 89.99999, 90, 95, 180])[:, None, None]
    cos_zenith = np.cos(np.radians(zenith))
    mapped = components(model, zenith, air)
    for ghi, dni, dhi in (model.function(zenith, air), mapped):
        for part in (ghi, dni, dhi) if dni is not None else (ghi,):
            assert np.isfinite(part).all() and (part >= 0).all() and (part[-3:] == 0).all()
        if dni is not None:
            assert (dni <= air.dni_extra_w_m2).all()
            assert np.abs(dni * cos_zenith + dhi - ghi).max() < 0.01
    assert (mapped[0] <= air.dni_extra_w_m2 * np.maximum(cos_zenith, 0)).all()


@CLEAR_SKY
def test_missing_inputs_give_missing_outputs(model):
    for name in model.inputs[1:]:
        assert np.isnan(model.function(40, replace(Atmosphere(), **{name: np.nan})).ghi_w_m2), name
    assert np.isnan(model.function(np.nan, Atmosphere()).ghi_w_m2)


@pytest.mark.parametrize("model", models("spectral"), ids=lambda model: model.name)
@given(zenith=st.floats(0, 180), linke=st.floats(1, 10), place=st.integers(0, 11))
def test_spectra_are_physical(model, zenith, linke, place):
    spectrum = model.function(zenith, world_air(12, 0, linke_turbidity=linke).map(lambda values: values[5, place]))
    assert np.isfinite(spectrum).all() and np.min(spectrum) >= 0
    assert (spectrum.dni_w_m2_nm <= spectrum.dni_extra_w_m2_nm).all()
    np.testing.assert_allclose(
        spectrum.ghi_w_m2_nm, spectrum.dni_w_m2_nm * np.cos(np.radians(zenith)) + spectrum.dhi_w_m2_nm
    )
    assert zenith < 90 or not spectrum.ghi_w_m2_nm.any()


@CLEAR_SKY
def test_daily_totals_match_a_fine_sum(model):
    air = world_air(12, 3, linke_turbidity=4)
    hour_angle = (np.arange(1800)[:, None, None] + 0.5) / 10
    zenith = sun.position_at_hour_angle(air.latitude_deg, air.day_of_year, hour_angle).zenith_deg
    fine = 24 * components(model, zenith, air)[0].mean(axis=0) / 1000
    days = clear_days(model, air)
    np.testing.assert_allclose(days.ghi_kwh_m2_day, fine, rtol=0.002, atol=1e-4)
    polar_night = sun.day_length_h(air.latitude_deg, air.day_of_year) == 0
    assert (
        polar_night.any() and not days.ghi_kwh_m2_day[polar_night].any() and not days.dni_kwh_m2_day[polar_night].any()
    )


def test_a_model_of_ghi_alone_is_split_in_birds_proportions():
    air = world_air(12, 3, linke_turbidity=4).map(lambda values: values[:, 3:4])
    lacis, bird = (clear_days(get_model(name), air) for name in ("lacis_hansen", "bird_hulstrom"))
    np.testing.assert_allclose((lacis.dhi_w_m2 / lacis.ghi_w_m2)[:9], (bird.dhi_w_m2 / bird.ghi_w_m2)[:9])
    assert (lacis.ghi_kwh_m2_day > bird.ghi_kwh_m2_day).all()


@pytest.mark.parametrize(
    ("name", "theirs"), [("isotropic", "isotropic"), ("hay_davies", "haydavies"), ("perez", "perez")]
)
@given(tilt=st.floats(0, 180), azimuth=st.floats(0, 360))
def test_planes_agree_with_pvlib(name, theirs, tilt, azimuth):
    position = sun.SunPosition(np.array([5.0, 40, 70, 84]), np.array([10.0, 100, 190, 280]))
    dni, dhi = np.array([900.0, 700, 400, 50]), np.array([100.0, 200, 90, 30])
    ghi = dni * np.cos(np.radians(position.zenith_deg)) + dhi
    expected = pvlib.irradiance.get_total_irradiance(
        tilt, azimuth, *position, dni, ghi, dhi, 1367, albedo=0.3, model=theirs
    )
    ours = transpose(get_model(name).function, Plane(tilt, azimuth), Daylight(position, dni, dhi, 1367), 0.3)
    np.testing.assert_allclose(np.sum(ours, axis=0), expected["poa_global"], atol=1e-6)


def test_circumsolar_is_hay_davies_with_no_loss_of_beam():
    light = Daylight(
        sun.SunPosition(np.array([20, 89.5]), np.array([150, 100])), np.full(2, 1367.0), np.full(2, 80.0), 1367
    )
    circumsolar, hay_davies = (
        get_model(name).function(Plane(60, 120), light) for name in ("circumsolar", "hay_davies")
    )
    np.testing.assert_allclose(circumsolar, hay_davies)


@pytest.mark.parametrize("model", models("monthly"), ids=lambda model: model.name)
@given(
    weather=st.builds(
        MonthlyWeather, st.floats(0, 1), st.floats(-60, 45), st.floats(0, 100), st.floats(0, 40), st.floats(0, 5000)
    )
)
def test_monthly_clearness_is_a_share(model, weather):
    assert 0 <= model.function(weather, *model.coefficients) <= 0.85


def test_hargreaves_is_capped_and_refuses_a_negative_range():
    clearness = monthly.hargreaves_samani(MonthlyWeather(temp_range_c=np.array([36, -1]), elevation_m=1000), 0.16)
    np.testing.assert_allclose(clearness, [0.77, np.nan])


def test_fit_recovers_known_coefficients_despite_gaps():
    sunshine, humidity = np.random.default_rng(2).uniform([0.1, 20], [0.9, 90], (12, 20, 2)).transpose(2, 0, 1)
    clearness = 0.3 + 0.45 * sunshine - 0.003 * humidity / 100 * 16.6863  # the cubic at 20 °C
    sunshine[0], clearness[1] = np.nan, np.nan
    fitted = fit_coefficients(get_model("garg_garg"), MonthlyWeather(sunshine, 20.0, humidity), clearness)
    assert fitted == pytest.approx((0.3, 0.45, -0.003), rel=0.01)


def test_fit_keeps_published_values_where_the_data_is_silent():
    model = get_model("angstrom_prescott")
    assert fit_coefficients(model, MonthlyWeather(), np.full(12, 0.5)) == (0.25, 0.5)
    overcast, slope = fit_coefficients(model, MonthlyWeather(np.full(12, 0.6)), np.full(12, 0.56))
    assert overcast + 0.6 * slope == pytest.approx(0.56, abs=1e-4) and slope == pytest.approx(0.5, abs=0.02)
