import numpy as np
import pandas as pd
import pytest

import sunzone
from sunzone.steps.validation import folds, hold_out, scores
from tests.sunzone.networks import GHI, analyse, at, normals, saved, scatter

COUNTRY = "Burkina Faso"
STATIONS = scatter(COUNTRY, 8)


def held_out(table, folder, **settings):
    return hold_out(analyse(table, folder, COUNTRY, **settings), lambda done, total: None)


def test_nothing_of_a_held_out_station_reaches_its_own_prediction(tmp_path):
    table = normals(STATIONS, overcast=0.2, noise=0.02)
    changed = table.copy()
    changed.loc[changed["station"] == "S003", [GHI, "sunshine_h_day", "tmax_c"]] *= 1.05
    before, after = (held_out(rows, tmp_path).set_index("station") for rows in (table, changed))
    predictions = ["sunzone", "national_model", "idw"]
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
    return sunzone.run(stations=stations, country=COUNTRY, resolution="20km", products="rasters", out=folder / "out")


def test_a_run_reports_its_validation_and_what_zoning_gained(tmp_path):
    results = run(tmp_path)
    table, said = results.table("validation"), results.summary["validation"]
    assert set(table["method"]) == {"sunzone", "national_model", "idw"}
    assert set(table["period"]) == {"monthly", "yearly"}
    assert {"all", "1"} <= set(table["zone"].astype(str))
    assert f"{said['monthly_rmse_pct']:.1f} %" in said["statement"]["en"]
    assert said["zoning_gain"]["en"].startswith("Zoning")


def test_satellite_radiation_is_labelled_and_validates_nothing(tmp_path):
    results = run(tmp_path, radiation="satellite")
    assert set(results.table("stations")["radiation_source"]) == {"satellite"}
    assert results.table("validation").empty
    assert "could not be measured" in results.summary["validation"]["statement"]["en"]
    assert "radiation_from_satellite" in [warning["code"] for warning in results.summary["warnings"]]
