"""Radiation estimated at stations that do not measure it."""

from dataclasses import replace

import numpy as np
import pytest

from sunzone import InputError
from sunzone.reporting.warnings import on_lone_sensors
from tests.sunzone.networks import GHI, analyse, at, clearness, fao_56, normals, scatter, true_ghi

COUNTRY = "Burkina Faso"
PLACES = scatter(COUNTRY, 16)


def measuring_at(table, count):
    return table.assign(**{GHI: table[GHI].where(table["station"] < f"S{count:03d}")})


def test_without_radiation_sunshine_goes_through_fao_coefficients_and_is_labelled(tmp_path):
    analysis = analyse(normals(PLACES).drop(columns=GHI), tmp_path, COUNTRY)
    assert analysis.radiation.ghi_kwh_m2_day == pytest.approx(true_ghi(PLACES), rel=0.01)
    assert set(analysis.radiation.source.ravel()) == {"sunshine"}
    assert np.isnan(analysis.climate.measured_kwh_m2_day).all()
    assert analysis.monthly_choice(1).evidence == "default"


def test_local_coefficients_are_recovered_where_some_stations_have_both(tmp_path):
    table = measuring_at(normals(PLACES, overcast=0.18, per_sunshine=0.52), 8)
    analysis = analyse(table, tmp_path, COUNTRY)
    assert analysis.estimators["angstrom_prescott"].coefficients == pytest.approx((0.18, 0.52), abs=0.015)
    assert analysis.radiation.ghi_kwh_m2_day == pytest.approx(true_ghi(PLACES), rel=0.01)
    assert analysis.radiation.station_source.tolist() == ["measured"] * 8 + ["sunshine"] * 8


def test_a_users_coefficients_are_used_as_given(tmp_path):
    table = normals(PLACES, overcast=0.18, per_sunshine=0.55).drop(columns=GHI)
    analysis = analyse(table, tmp_path, COUNTRY, models={"coefficients": {"angstrom_prescott": [0.18, 0.55]}})
    assert analysis.radiation.ghi_kwh_m2_day == pytest.approx(true_ghi(PLACES), rel=0.01)


def test_the_temperature_range_is_the_last_resort_with_fao_inland_and_coastal_coefficients(tmp_path):
    korhogo_and_abidjan = at([-5.62, -3.93], [9.42, 5.25])
    table = normals(korhogo_and_abidjan).drop(columns=[GHI, "sunshine_h_day"])
    radiation = analyse(table, tmp_path, "CIV").radiation
    expected = np.array([0.16, 0.19]) * np.sqrt(10) * fao_56(korhogo_and_abidjan.latitude_deg)[0]
    assert radiation.ghi_kwh_m2_day == pytest.approx(expected, rel=0.01)
    assert set(radiation.source.ravel()) == {"temperature"}


def test_measurement_is_trusted_more_than_sunshine_and_sunshine_more_than_temperature(tmp_path):
    table = measuring_at(normals(PLACES), 1)
    table.loc[table["station"] == "S002", "sunshine_h_day"] = np.nan
    radiation = analyse(table, tmp_path, COUNTRY).radiation
    assert radiation.station_source[:3].tolist() == ["measured", "sunshine", "temperature"]
    shared, own = radiation.station_errors()
    assert np.all(np.diff(shared[:3]) > 0)
    assert np.all(np.diff(own[0, :3]) > 0)


def test_a_gap_in_a_measured_year_is_filled_and_labelled_month_by_month(tmp_path):
    table = normals(PLACES)
    table.loc[(table["station"] == "S000") & (table["month"] > 9), GHI] = np.nan
    radiation = analyse(table, tmp_path, COUNTRY).radiation
    assert radiation.source[:, 0].tolist() == ["measured"] * 9 + ["sunshine"] * 3
    assert radiation.ghi_kwh_m2_day[:, 0] == pytest.approx(true_ghi(PLACES)[:, 0], rel=0.01)


def test_a_month_that_no_station_covers_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"No station has radiation.* for August"):
        analyse(normals(PLACES).query("month != 8"), tmp_path, COUNTRY).estimate()


@pytest.mark.parametrize(("factor", "months"), [(0.12, 12), (1 / 3.6, 12), (0.6, 4), (1.6, 2)])
def test_a_networks_only_pyranometer_does_not_drag_the_estimates_when_it_is_far_off(tmp_path, factor, months):
    table = measuring_at(normals(PLACES), 1)
    table[GHI] = factor * table[GHI].where(table["month"] <= months)
    assert analyse(table, tmp_path, COUNTRY).radiation.ghi_kwh_m2_day == pytest.approx(true_ghi(PLACES), rel=0.01)


def test_one_that_is_a_little_off_is_named_and_widens_the_error(tmp_path):
    table = measuring_at(normals(PLACES), 1)
    sound, low = (analyse(table.assign(**{GHI: factor * table[GHI]}), tmp_path, COUNTRY) for factor in (1, 0.85))
    assert on_lone_sensors(sound) == []
    assert "S000 differs by -15 %" in on_lone_sensors(low)[0].en
    assert low.radiation.shared_error[:, 1:].min() > 2 * sound.radiation.shared_error[:, 1:].max()


def test_a_year_of_next_to_no_sunshine_is_not_believed(tmp_path):
    table = normals(PLACES).drop(columns=GHI)
    table.loc[table["station"] == "S000", "sunshine_h_day"] /= 12
    assert analyse(table, tmp_path, COUNTRY).radiation.station_source[:2].tolist() == ["temperature", "sunshine"]


def test_a_temperature_range_that_happens_to_fit_is_still_weak_evidence(tmp_path):
    table = normals(PLACES).drop(columns="sunshine_h_day")
    table["tmin_c"] = table["tmax_c"] - (clearness(PLACES).T.ravel() / 0.16) ** 2
    _, own_variance = analyse(measuring_at(table, 8), tmp_path, COUNTRY).radiation.station_errors()
    assert np.sqrt(own_variance[0, 8:] / 12).min() >= 0.09


def test_published_sunshine_coefficients_gain_with_height_and_the_users_do_not(tmp_path):
    places = replace(PLACES[:2], elevation_m=np.array([400.0, 2500.0]))
    table, settings = normals(places).drop(columns=GHI), {"quality": {"keep": {"*": ["elevation"]}}}
    published = analyse(table, tmp_path, COUNTRY, **settings).radiation.ghi_kwh_m2_day
    assert (published / true_ghi(places)).mean(axis=0) == pytest.approx([1, 1.08], abs=0.005)
    own = analyse(table, tmp_path, COUNTRY, models={"coefficients": {"angstrom_prescott": [0.2501, 0.5]}}, **settings)
    assert own.radiation.ghi_kwh_m2_day == pytest.approx(true_ghi(places), rel=0.01)
