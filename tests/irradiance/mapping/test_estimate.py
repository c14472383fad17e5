"""The map as a function of place, under made climates."""

from dataclasses import replace

import numpy as np
import pandas as pd
import pytest

import sunzone
from gis.geometry.sphere import Places
from tests.irradiance.ranking.series import as_series, pvlib_clear_sky, run_bench, sites_at
from tests.sunzone.networks import (
    DAYS,
    GHI,
    analyse,
    at,
    cells,
    centres,
    fao_56,
    normals,
    saved,
    scatter,
    true_ghi,
)

COUNTRY = "Burkina Faso"
STATIONS, ELSEWHERE = scatter(COUNTRY, 40), scatter(COUNTRY, 100, seed=1)


def ghi_at(analysis, places):
    return analysis.estimate().layers(places, [])["ghi"]


def error(analysis, places=ELSEWHERE):
    return np.sqrt(np.mean((ghi_at(analysis, places) / true_ghi(places) - 1) ** 2))


@pytest.mark.parametrize("model", [model.name for model in sunzone.models("clear_sky")])
def test_any_clear_sky_model_recovers_the_true_field(tmp_path, model):
    assert error(analyse(normals(STATIONS), tmp_path, COUNTRY, zones=1, models={"clear_sky": model})) < 0.025


@pytest.mark.parametrize("model", [model.name for model in sunzone.models("monthly")])
def test_any_monthly_model_can_be_the_one_that_is_mapped(tmp_path, model):
    analysis = analyse(normals(STATIONS), tmp_path, COUNTRY, models={"monthly": model, "mapped": "monthly"})
    assert {models.mapped.name for models in analysis.estimate().zone_models} == {model}
    assert error(analysis) < 0.025


def test_the_order_of_rows_changes_nothing(tmp_path):
    table = normals(STATIONS, noise=0.02)
    first = ghi_at(analyse(table, tmp_path, COUNTRY), ELSEWHERE)
    assert ghi_at(analyse(table.sample(frac=1, random_state=0), tmp_path, COUNTRY), ELSEWHERE) == pytest.approx(first)


def test_a_faulty_sensor_does_not_bend_the_map(tmp_path):
    table = normals(STATIONS, noise=0.01)
    table.loc[table["station"] == "S007", GHI] *= 0.7
    assert error(analyse(table, tmp_path, COUNTRY), STATIONS[7:8]) < 0.02


def test_stations_across_the_border_help(tmp_path):
    north = scatter(COUNTRY, 60)
    north = north[north.latitude_deg > 12.5]
    border = at([-2.5, -1.5, -0.5], [11.05] * 3)
    ghana = normals(at([-2.5, -1.5, -0.5], [10.7] * 3)).assign(station=lambda rows: "Ghana " + rows["station"])
    alone = error(analyse(normals(north), tmp_path, COUNTRY), border)
    assert error(analyse(pd.concat([normals(north), ghana]), tmp_path, COUNTRY), border) < alone / 2


def test_twin_stations_and_missing_months_and_variables_are_handled(tmp_path):
    table = normals(STATIONS)
    table = pd.concat([table, table.query("station == 'S000'").assign(station="Twin")], ignore_index=True)
    for column in (GHI, "tmax_c", "rh_pct", "sunshine_h_day"):
        table.loc[table.sample(frac=0.2, random_state=len(column)).index, column] = np.nan
    assert error(analyse(table, tmp_path, COUNTRY)) < 0.025


def test_uncertainty_grows_away_from_the_stations(tmp_path):
    west = STATIONS[STATIONS.longitude_deg < -2]
    eastwards = Places(np.array([-3.0, -1.0, 0.0, 2.0]), np.full(4, 12.0), np.full(4, 300.0))
    estimate = analyse(normals(west, noise=0.01), tmp_path, COUNTRY).estimate()
    assert np.all(np.diff(estimate.layers(eastwards, ["ghi_uncertainty"])["ghi_uncertainty"]) > 0)


def test_without_measurements_the_uncertainty_holds_the_estimates_own_error(tmp_path):
    def least_uncertainty_pct(*absent):
        estimate = analyse(normals(STATIONS).drop(columns=list(absent)), tmp_path, COUNTRY).estimate()
        return estimate.layers(STATIONS, ["ghi_uncertainty"])["ghi_uncertainty"].min()

    assert least_uncertainty_pct() < 4 < least_uncertainty_pct(GHI) < 10 < least_uncertainty_pct(GHI, "sunshine_h_day")


ATLASES = {
    "Sahel": (COUNTRY, STATIONS, "10km"),
    "polar night": ("Greenland", scatter("Greenland", 15), "50km"),
    "180th meridian": ("Fiji", at([177.5, 178.4, 179.3, 179.9, -179.95], [-17.7, -18.0, -16.5, -16.4, -16.8]), "3km"),
    "Himalaya": ("Nepal", scatter("Nepal", 15), "5km"),
    "one station": ("Lesotho", scatter("Lesotho", 1), "5km"),
}


@pytest.fixture(scope="module", params=ATLASES)
def atlas(request, tmp_path_factory):
    (country, stations, resolution), folder = ATLASES[request.param], tmp_path_factory.mktemp("atlas")
    records = [{"path": saved(normals(stations), folder), "radiation": "satellite"}]  # which spares the folds
    return sunzone.run(stations=records, country=country, resolution=resolution, products="rasters", out=folder / "out")


def test_every_cell_and_month_keeps_the_physical_order(atlas):
    land = np.isfinite(cells(atlas, "zones"))
    dif, ghi, clear = (cells(atlas, name, monthly=True)[:, land] for name in ("dif", "ghi", "clearsky_ghi"))
    assert np.all((dif >= 0) & (dif <= ghi) & (ghi <= clear))
    # The two formulas for the sun's declination differ by a little, which shows at the edge of the polar night.
    assert np.all(ghi <= fao_56(centres(atlas)[1][land])[0] + 0.01)


@pytest.mark.parametrize("layer", ["ghi", "dni", "dif", "gti", "pvout", "clearsky_ghi"])
def test_the_year_is_the_day_weighted_mean_of_the_months(atlas, layer):
    year, land = cells(atlas, layer), np.isfinite(cells(atlas, "zones"))
    assert np.array_equal(np.isfinite(year), land)
    months = cells(atlas, layer, monthly=True)[:, land]
    assert year[land] == pytest.approx(np.average(months, axis=0, weights=DAYS), rel=3e-4)


def test_the_atlas_holds_the_made_climate(atlas):
    land = np.isfinite(cells(atlas, "zones"))
    truth = np.average(true_ghi(at(*(axis[land] for axis in centres(atlas)))), axis=0, weights=DAYS)
    assert cells(atlas, "ghi")[land].mean() == pytest.approx(truth.mean(), rel=0.08)


@pytest.mark.parametrize(
    ("absent", "codes"),
    [
        ([], set()),
        ([GHI], {"radiation_from_sunshine", "highland_estimate"}),
        ([GHI, "sunshine_h_day"], {"radiation_from_temperature", "highland_estimate"}),
    ],
)
def test_weak_evidence_in_mountains_is_warned_of(tmp_path, absent, codes):
    records = saved(normals(scatter("Lesotho", 4)).drop(columns=absent), tmp_path)
    results = sunzone.run(
        stations=records, country="LSO", resolution="40km", layers="ghi", products="rasters", out=tmp_path / "out"
    )
    warned = {warning["code"] for warning in results.summary["warnings"]}
    assert {code for code in warned if code.startswith(("radiation_from", "highland"))} == codes


@pytest.mark.parametrize(("frozen_months", "warned"), [(2, False), (3, True)])
def test_a_long_frost_brings_a_warning_that_snow_is_not_counted(tmp_path, frozen_months, warned):
    table = normals(at([25.0, 26.0, 27.0], [62.0, 63.0, 62.5])).drop(columns=GHI)
    tmax_c = np.where(table["month"] <= frozen_months, 1.0, 9.0)
    records = saved(table.assign(tmax_c=tmax_c, tmin_c=tmax_c - 7), tmp_path)
    results = sunzone.run(
        stations=records, country="FIN", resolution="80km", layers="ghi", products="rasters", out=tmp_path / "out"
    )
    assert any(warning["code"] == "snow_not_counted" for warning in results.summary["warnings"]) == warned


def test_stations_of_one_climate_do_not_vouch_for_a_distant_one(tmp_path):
    south = at([-7.0, -6.0, -5.0, -4.0, -3.5], [5.0, 5.5, 5.3, 5.6, 5.4])
    alike = normals(south).assign(sunshine_h_day=6.0).drop(columns=GHI)
    estimate = analyse(alike, tmp_path, "CIV").estimate()
    near, korhogo = estimate.layers(at([-5.0, -5.62], [5.5, 9.42]), ["ghi_uncertainty"])["ghi_uncertainty"]
    assert near < 6
    assert korhogo > 9


def test_with_maxima_alone_the_mean_temperature_follows_them(tmp_path):
    table = normals(STATIONS)
    weather = analyse(table.drop(columns="tmin_c"), tmp_path, COUNTRY).model_inputs.weather
    assert not weather.has_mean_temperature
    assert weather.temp_air_c(STATIONS).T.ravel() == pytest.approx((table["tmax_c"] + table["tmin_c"]) / 2, abs=0.3)


def test_the_best_model_on_measured_beam_moves_dni_and_leaves_ghi(tmp_path):
    times = pd.date_range("2021-03-01", periods=72, freq="h", tz="UTC")
    series = as_series(pvlib_clear_sky(times, 12, -1, 3).assign(station="S000"), 3600)
    analysis = analyse(normals(STATIONS[:5]), tmp_path, COUNTRY, zones=1)
    with_beam, without = (
        replace(analysis, bench=run_bench(rows, sites_at(["S000"], 12, -1, 0), {"linke_turbidity": 3}))
        for rows in (series, series.drop(columns=["dni_w_m2", "dhi_w_m2"]))
    )
    assert (with_beam.beam_model(1), without.beam_model(1)) == ("ineichen", "bird_hulstrom")
    ours, birds = (each.estimate().layers(ELSEWHERE, ["dni"]) for each in (with_beam, without))
    assert ours["ghi"] == pytest.approx(birds["ghi"])
    assert np.abs(ours["dni"] / birds["dni"] - 1).mean() > 0.02
