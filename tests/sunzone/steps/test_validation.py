import numpy as np
import pandas as pd
import pytest

import sunzone
from irradiance.ranking.held_out import folds, scores
from sunzone.steps.validation import hold_out, not_scored
from tests.sunzone.networks import GHI, analyse, at, normals, saved, scatter

COUNTRY = "Burkina Faso"
STATIONS = scatter(COUNTRY, 8)


def held_out(table, folder, **settings):
    return hold_out(analyse(table, folder, COUNTRY, **settings), lambda done, total: None)


def test_nothing_of_a_held_out_station_reaches_its_own_prediction(tmp_path):
    table = normals(STATIONS[:6], overcast=0.2, noise=0.02)
    table.loc[table["station"] == "S000", [GHI, "rh_pct"]] = np.nan
    changed = table.copy()
    changed.loc[changed["station"] == "S003", [GHI, "sunshine_h_day", "tmax_c", "rh_pct"]] *= 1.05
    before, after = (held_out(rows, tmp_path, background="builtin").set_index("station") for rows in (table, changed))
    predictions = ["sunzone", "national_model", "idw", "background", "stations_only"]
    assert np.allclose(before.loc["S003", predictions], after.loc["S003", predictions], rtol=1e-9)
    assert not np.allclose(before.loc["S004", "sunzone"], after.loc["S004", "sunzone"], rtol=1e-4)


def test_the_yardstick_is_inverse_squared_distance(tmp_path):
    table = normals(at([-1.0, -1.0, -1.0], [12.0, 12.5, 13.0]))
    near, far = (table.query("station == @name")[GHI].to_numpy() for name in ("S001", "S002"))
    predicted = held_out(table, tmp_path).query("station == 'S000' and month > 0")["idw"]
    assert predicted.to_numpy() == pytest.approx((4 * near + far) / 5, rel=1e-4)


def test_stations_on_one_site_are_held_out_together():
    fold = folds(at([-1.0, -1.001, 0.0], [12.0, 12.0, 12.0]))
    assert fold[0] == fold[1] != fold[2]


def test_estimated_radiation_is_never_scored(tmp_path):
    table = normals(STATIONS)
    table[GHI] = table[GHI].where(table["station"] < "S004")
    assert set(held_out(table, tmp_path)["station"]) == {"S000", "S001", "S002", "S003"}


def test_a_sensor_that_only_its_neighbours_condemn_is_still_scored(tmp_path):
    table = normals(scatter(COUNTRY, 8)).drop(columns="sunshine_h_day")
    table.loc[table["station"] == "S002", GHI] *= 0.7
    table.loc[table["station"] == "S005", GHI] *= 0.2
    analysis = analyse(table, tmp_path, COUNTRY, zones=1)
    rows = hold_out(analysis, lambda done, total: None).query("month == 0").set_index("station", drop=False)
    assert np.isnan(analysis.climate.measured_kwh_m2_day[:, [2, 5]]).all()
    assert rows.loc["S002", "sunzone"] > 1.25 * rows.loc["S002", "measured"]
    assert not_scored(analysis, rows) == ["S005"]


def test_a_large_network_gets_five_folds_however_few_of_it_measure():
    fold = folds(scatter(COUNTRY, 250), np.arange(250) < 12)
    assert set(fold[:12]) == set(range(5)) and np.mean(fold[12:] == -1) > 0.95


def test_of_a_huge_network_a_sample_from_all_over_is_held_out_once():
    longitude, latitude = np.mgrid[-5:1:120j, 10:15:100j].reshape(2, -1)
    fold = folds(at(longitude, latitude))
    assert set(fold) == {-1, 0} and np.sum(fold == 0) == 2000
    assert np.mean(longitude[fold == 0] < -2) == pytest.approx(0.5, abs=0.04)


def test_as_many_zones_as_stations_can_still_be_validated(tmp_path):
    assert held_out(normals(STATIONS[:3]), tmp_path, zones=3)["station"].nunique() == 3


def test_scores_by_hand():
    rows = pd.DataFrame({"zone": [1, 2], "month": 0, "measured": 5.0, "sunzone": [5.1, 5.7], "uncertainty_pct": 3.0})
    table = scores(rows.assign(national_model=5.0, idw=4.0)).set_index(["zone", "period", "method"])
    overall = table.loc["all", "yearly", "sunzone"]
    assert overall[["n", "bias", "rmse", "rmse_pct", "within_90_pct"]].tolist() == pytest.approx([2, 0.4, 0.5, 10, 50])
    assert table.loc[("2", "yearly", "idw"), "bias_pct"] == pytest.approx(-20)


def run(folder, **source):
    stations = [{"path": saved(normals(STATIONS, noise=0.01), folder), **source}]
    return sunzone.run(
        stations=stations, country=COUNTRY, resolution="40km", layers="ghi", products="rasters", out=folder / "out"
    )


def test_a_run_reports_its_validation_and_what_zoning_gained(tmp_path):
    results = run(tmp_path)
    table, said = results.table("validation"), results.summary["validation"]
    assert set(table["method"]) == {"sunzone", "national_model", "idw", "background", "stations_only"}
    assert set(table["period"]) == {"monthly", "yearly"}
    assert {"all", "1"} <= set(table["zone"].astype(str))
    assert f"{said['monthly_rmse_pct']:.1f} %" in said["statement"]["en"]
    stations, background = results.table("stations"), results.summary["background"]
    gap_pct = 100 * (stations[GHI].sum() / stations["background_ghi_kwh_m2_day"].sum() - 1)
    assert background["stations_over_background_pct"] == pytest.approx(gap_pct, abs=0.1)
    assert "GLDAS" in background["statement"]["fr"] and any("GLDAS" in line for line in results.summary["credits"])
    assert said["zoning_gain"]["en"].startswith("Zoning")


def test_satellite_radiation_is_labelled_and_validates_nothing(tmp_path):
    results = run(tmp_path, radiation="satellite")
    assert set(results.table("stations")["radiation_source"]) == {"satellite"}
    assert results.table("validation").empty
    assert "could not be measured" in results.summary["validation"]["statement"]["en"]
    assert "radiation_from_satellite" in [warning["code"] for warning in results.summary["warnings"]]
