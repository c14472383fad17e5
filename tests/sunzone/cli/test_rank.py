"""`sunzone rank` from files to tables, and the ways in which a model reaches the map."""

import numpy as np
import pandas as pd
import pytest
import rasterio

import sunzone
from benchmarks.ranking import real_series, twelve_days
from irradiance.atmosphere import sun
from irradiance.models import catalogue
from irradiance.ranking.statistics import STATISTICS
from outputs.terminal.bench import bench_lines

QUICK = {"resolution": "25km", "products": "rasters", "layers": "ghi,dni,dif,clearsky_ghi"}
GAOUA = (-3.18, 10.33)


@pytest.fixture(scope="module")
def example(tmp_path_factory):
    return sunzone.rank(sunzone.EXAMPLE, out=tmp_path_factory.mktemp("rank"))


@pytest.fixture
def own_catalogue(monkeypatch):
    monkeypatch.setattr(catalogue, "_MODELS", dict(catalogue._MODELS))


def at_gaoua(results, layer):
    with rasterio.open(results.raster(layer, monthly=True)) as raster:
        return next(raster.sample([GAOUA]))


def test_the_twelve_days_are_matched_within_9_per_cent_and_8_when_calibrated(example):
    best = twelve_days(example).min()
    assert best["all"] <= 9 and best["all_calibrated"] <= 8


def test_the_ranking_has_every_model_and_statistic_and_names_its_evidence(example):
    ranking = example.table("ranking")
    clear_sky = ranking.query("kind == 'clear_sky'")
    assert ranking["evidence"].notna().all() and clear_sky[list(STATISTICS)].notna().all(axis=None)
    assert (clear_sky.groupby("zone").size() == len(sunzone.models("clear_sky"))).all()
    evidence = clear_sky.query("chosen")["evidence"].tolist()
    assert evidence == ["declared_clear_days", "curve_shape", "declared_clear_days"]
    assert {path.stem for path in (example.folder / "figures").iterdir()} == {
        f"bench_{name}" for name in ("curves", "errors", "clearness")
    }


def test_the_printed_bench_names_the_best_of_each_season_and_sky(example):
    english, french = ("\n".join(bench_lines(example, lang)) for lang in ("en", "fr"))
    assert "without doubtful sensors" in english and "GHI, calibrated and held out" in english
    assert "dry, clear (50 %)" in english and "rainy, partiellement nuageux (67 %)" in french


def test_a_study_without_series_prints_no_bench(tmp_path):
    results = sunzone.rank(stations=sunzone.EXAMPLE.parent / "normals.csv", out=tmp_path)
    assert set(results.table("ranking")["evidence"]) == {"default"} and not list(bench_lines(results, "en"))


@pytest.mark.samples
@pytest.mark.parametrize(("name", "least_samples", "seasons"), [("Stellenbosch", 1000, 4), ("Lyngby", 2000, 1)])
def test_real_series_score_all_three_components(samples, tmp_path, name, least_samples, seasons):
    results = sunzone.rank(measurements=[real_series(samples)[name]], out=tmp_path)
    best = results.table("ranking_detail").query("rank == 1")
    on_clear = best.query("scope == 'station'")
    assert on_clear["component"].tolist() == ["ghi", "dni", "dhi"] and not on_clear["suspect"].any()
    assert (on_clear["n"] > least_samples).all() and (on_clear["nmae"] < [4, 8, 25]).all()
    assert best.query("scope == 'season_sky'")["season"].nunique() == seasons
    assert set(best.query("scope == 'sky'")["sky"]) == {"overcast", "partly_cloudy", "clear"}
    assert results.table("ranking").query("kind == 'clear_sky' and chosen")["evidence"].item() == "clear_periods"


@pytest.mark.usefixtures("own_catalogue")
def test_a_users_model_of_ghi_alone_wins_and_is_mapped(tmp_path):
    sunzone.register_model("fixed_share", lambda zenith, air: 0.72 * air.dni_extra_w_m2 * np.cos(np.radians(zenith)))
    rows = pd.read_csv(sunzone.EXAMPLE.parent / "measurements.csv")
    for _, station in rows.groupby("station"):
        time = pd.DatetimeIndex(station["time"])
        zenith_deg = sun.position_at_time(time, *station[["latitude", "longitude"]].iloc[0]).zenith_deg
        above_w_m2 = sun.dni_extra_w_m2(time.day_of_year) * np.cos(np.radians(zenith_deg)).clip(0)
        rows.loc[station.index, "ghi_w_m2"] = 0.72 * above_w_m2
    rows.to_csv(tmp_path / "made.csv", index=False)
    source = {"path": tmp_path / "made.csv", "clear": True}
    results = sunzone.run(sunzone.EXAMPLE, measurements=[source], out=tmp_path / "out", **QUICK)
    assert {zone["model"] for zone in results.summary["zones"]} == {"fixed_share"}
    expected = 0.72 * sun.extraterrestrial_kwh_m2_day(GAOUA[1], sun.KLEIN_DAYS)
    np.testing.assert_allclose(at_gaoua(results, "clearsky_ghi"), expected, rtol=0.005)
    assert np.all((at_gaoua(results, "dif") > 0) & (at_gaoua(results, "dif") < at_gaoua(results, "ghi")))


def test_an_unconfirmed_model_forced_on_a_zone_is_marked(tmp_path):
    results = sunzone.run(sunzone.EXAMPLE, models={"clear_sky": {1: "ghouard"}}, out=tmp_path, **QUICK)
    chosen = results.table("ranking").query("kind == 'clear_sky' and chosen")
    assert chosen["status"].tolist() == ["unconfirmed", "confirmed", "confirmed"]
    assert "unconfirmed_model" in [warning["code"] for warning in results.summary["warnings"]]
    at_site = sunzone.site(*GAOUA[::-1], model="ghouard").months["ghi_kwh_m2_day"]
    np.testing.assert_allclose(at_gaoua(results, "clearsky_ghi"), at_site, rtol=0.005)


@pytest.mark.usefixtures("own_catalogue")
def test_a_users_monthly_model_is_run_over_the_grid(tmp_path):
    sunzone.register_model(
        "flat", lambda weather, level: level + 0 * weather.sunshine_fraction, "monthly", coefficients=[0.55]
    )
    results = sunzone.run(
        sunzone.EXAMPLE, models={"monthly": "flat", "mapped": "monthly"}, background="none", out=tmp_path, **QUICK
    )
    expected = 0.55 * sun.extraterrestrial_kwh_m2_day(GAOUA[1], sun.KLEIN_DAYS)
    np.testing.assert_allclose(at_gaoua(results, "ghi"), expected, rtol=0.005)


def by_zone(kind):
    """Every model of a kind, three to a run."""
    names = [model.name for model in sunzone.models(kind)]
    names += names[-1:] * (-len(names) % 3)
    return [{kind: dict(enumerate(names[at : at + 3], 1)), "mapped": kind} for at in range(0, len(names), 3)]


@pytest.mark.parametrize("models", [*by_zone("clear_sky"), *by_zone("monthly")], ids=str)
def test_every_model_can_be_run_over_the_grid(tmp_path, models):
    results = sunzone.run(sunzone.EXAMPLE, measurements=[], models=models, out=tmp_path, **QUICK)
    chosen = results.table("ranking").query("chosen").set_index(["kind", "zone"])["model"]
    assert all(chosen[models["mapped"], zone] == name for zone, name in models[models["mapped"]].items())
    completed = results.table("normals").query("station == 'Gaoua'")["ghi_kwh_m2_day"]
    np.testing.assert_allclose(at_gaoua(results, "ghi"), completed, rtol=0.06)
    with rasterio.open(results.raster("ghi", monthly=True)) as raster:
        ghi = raster.read(masked=True)
    assert 4 < ghi.min() < ghi.max() < 7.5
