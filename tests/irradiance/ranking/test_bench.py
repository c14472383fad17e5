"""The bench on skies made by pvlib, whose right answer is known, and on real series."""

import numpy as np
import pandas as pd
import pytest

from irradiance.atmosphere.climatology import AtmosphereSettings, Climatology
from irradiance.ranking import daylight_samples as station
from irradiance.ranking.on_series import best_for_beam, breakdown, rank_clear_sky
from irradiance.ranking.statistics import STATISTICS
from tests.irradiance.ranking.series import as_series, lyngby, pvlib_clear_sky, run_bench, sites_at, stellenbosch

PLACE, HAZE = (20, 30), {"linke_turbidity": 4}


def sky(name="A", days=12, step_s=3600, linke=4, gain=1.0, place=PLACE):
    times = pd.date_range("2021-03-01", periods=days * 86400 // step_s, freq=f"{step_s}s", tz="UTC")
    rows = pvlib_clear_sky(times, *place, linke)
    rows[["ghi_w_m2", "dni_w_m2", "dhi_w_m2"]] *= gain
    return as_series(rows.assign(station=name), step_s)


def with_clouds(series):
    """Of every three days one stays clear, one has broken cloud, and one is evenly overcast."""
    kind = series["time"].dt.day % 3
    broken = np.random.default_rng(0).uniform(0.2, 1.1, len(series))
    return series.drop(columns=["dni_w_m2", "dhi_w_m2"]).assign(
        ghi_w_m2=series["ghi_w_m2"] * np.choose(kind, [1, broken, 0.3])
    )


def bench_of(*series, allsky=np.nan, place=PLACE, **settings):
    rows = pd.concat(series)
    return run_bench(rows, sites_at(sorted(set(rows["station"])), *place, 0, allsky), HAZE, **settings)


def ineichens_nmae(detail):
    """Without calibration and with it."""
    rows = detail.query("scope == 'station' and model == 'ineichen' and component == 'ghi'")
    return dict(zip(rows["calibrated"], rows["nmae"], strict=True))


def codes(bench):
    return [message.code for message in bench.notices]


@pytest.mark.parametrize("step_s", [20, 60, 600, 1800, 3600])
def test_clear_periods_are_found_and_the_true_model_wins(step_s):
    bench = bench_of(with_clouds(sky(step_s=step_s)))
    best = rank_clear_sky(bench, ["A"]).iloc[0]
    assert (best["model"], best["evidence"], best["tied"]) == ("ineichen", "clear_periods", False)
    assert best["nmae"] < 1 and best["n"] > 4 * 9 * 3600 / step_s
    shares = breakdown(bench, {})["sky_classes"].query("scope == 'country'")["share_pct"]
    np.testing.assert_allclose(shares, 100 / 3)


@pytest.mark.parametrize("place", [(-17, 179.5), (-17, -179.5), (-88, 0), (65, -150)])
def test_days_are_solar_days_anywhere(place):
    bench = bench_of(sky(place=place).assign(declared_clear=True), place=place)
    assert rank_clear_sky(bench, ["A"])["model"][0] == "ineichen"
    assert bench.days["clearness"].notna().sum() >= 10


def test_cloudy_classes_get_their_own_best_model_in_each_season():
    detail = breakdown(bench_of(with_clouds(sky(days=45)), seasons={"early": [3], "late": [4]}), {})["ranking_detail"]
    best = detail.query("scope == 'season_sky' and rank == 1").set_index(["season", "sky"])["model"]
    assert len(best) == 6 and best["late", "clear"] == "ineichen"
    overcast = detail.query("group == 'early, overcast'").set_index("model")
    assert best["early", "overcast"] == overcast["bias"].idxmin()  # every clear sky is too bright: the dimmest wins
    assert overcast.loc["ineichen", "nbias"] == pytest.approx(100 / 0.3 - 100, rel=0.01)


@pytest.mark.parametrize("statistic", STATISTICS)
def test_the_chosen_statistic_orders_the_models(statistic):
    ranking = rank_clear_sky(bench_of(sky(linke=3), statistic=statistic), ["A"])
    assert (-ranking["r"] if statistic == "r" else ranking[statistic].abs()).is_monotonic_increasing


def test_beam_and_diffuse_are_scored_except_where_they_do_not_add_up():
    series = sky()
    series.loc[series["time"].dt.day == 5, "dhi_w_m2"] *= 4
    detail = breakdown(bench_of(series), {})["ranking_detail"].query("scope == 'station'")
    best = detail.query("rank == 1").set_index("component")
    assert set(best["model"]) == {"ineichen"} and best.loc["dhi", "nmae"] < 1 and best.loc["dni", "days"] == 11
    assert "lacis_hansen" not in set(detail.query("component == 'dni'")["model"])


@pytest.mark.parametrize(("gain", "allsky"), [(0.87, 5.9), (0.72, np.nan), (1.3, np.nan)])
def test_a_sensor_with_the_wrong_gain_does_not_pick_the_model(gain, allsky):
    means = np.where(np.arange(12) == 2, allsky, np.nan)
    means[1] = allsky - 0.8
    bench = bench_of(sky("A", gain=gain), sky("B"), allsky=means)
    assert codes(bench) == ["suspect_sensor_level"]
    assert rank_clear_sky(bench, ["A"]).iloc[0][["model", "evidence"]].tolist() == ["ineichen", "curve_shape"]
    pd.testing.assert_frame_equal(rank_clear_sky(bench, ["A", "B"]), rank_clear_sky(bench, ["B"]))
    as_measured = breakdown(bench, {})["ranking_detail"].query("group == 'A' and component == 'ghi' and rank == 1")
    assert as_measured["suspect"].item() and (gain == 0.87 or as_measured["model"].item() != "ineichen")


def test_shape_is_not_ranked_by_bias():
    assert rank_clear_sky(bench_of(sky(gain=0.72), statistic="bias"), ["A"])["model"][0] == "ineichen"


def test_a_model_darker_than_the_real_sky_comes_last():
    bright_july = np.where(np.arange(12) == 6, 8.1, np.nan)
    ranking = rank_clear_sky(bench_of(sky(), allsky=bright_july, models=["ineichen", "lacis_hansen"]), ["A"])
    assert ranking[["model", "plausible"]].to_numpy().tolist() == [["lacis_hansen", True], ["ineichen", False]]


def test_calibration_finds_the_haze():
    tables = breakdown(bench_of(sky(linke=5.6), calibrate=True, models=["ineichen", "linke_factor", "capderou"]), {})
    assert tables["calibration"]["model"].tolist() == ["ineichen"]
    assert tables["calibration"]["turbidity_factor"].item() == pytest.approx(1.4, rel=0.03)
    nmae = ineichens_nmae(tables["ranking_detail"])
    assert nmae[True] < 0.5 and nmae[False] > 5


def test_calibration_never_sees_the_day_it_is_scored_on():
    two_days = pd.concat([sky(days=1, linke=3), sky(days=2, linke=5).iloc[24:]]).assign(declared_clear=True)
    detail = breakdown(bench_of(two_days, calibrate=True, models=["ineichen"]), {})["ranking_detail"]
    nmae = ineichens_nmae(detail)
    assert nmae[True] == pytest.approx(2 * nmae[False], rel=0.1)
    assert codes(bench_of(sky(days=1), calibrate=True)) == ["not_calibrated"]


def test_models_are_tied_when_the_days_disagree_or_are_too_few():
    pair = ["bird_hulstrom", "bird_hulstrom_iqbal_c"]
    series = sky(days=20).assign(declared_clear=True)
    assert not rank_clear_sky(bench_of(series, models=pair), ["A"])["tied"].any()
    assert rank_clear_sky(bench_of(series[:24], models=pair), ["A"])["tied"].all()
    series["ghi_w_m2"] *= np.where(series["time"].dt.day % 2, 0.95, 1.2)
    ranking = rank_clear_sky(bench_of(series, models=pair), ["A"])
    assert ranking["tied"].all() and 20 < ranking["first_pct"][0] < 80


def test_no_evidence_gives_no_ranking_and_says_why():
    for series, expected in [
        (sky()[:0], []),
        (sky().assign(radiation_origin="satellite"), ["series_not_measured"]),
        (sky(gain=0.3), ["no_clear_periods"]),
        (sky(step_s=10800), ["no_clear_periods"]),
        (sky()[:2], ["no_clear_periods"]),
    ]:
        bench = run_bench(series, sites_at(["A"], *PLACE, 0), HAZE)
        assert rank_clear_sky(bench, ["A"]) is None and codes(bench) == expected
        assert "bench_samples" not in breakdown(bench, {})
    assert rank_clear_sky(bench_of(sky()), ["elsewhere"]) is None


def test_a_long_series_is_thinned_by_whole_days(monkeypatch):
    monkeypatch.setattr(station, "MOST_SAMPLES", 50)
    bench = bench_of(sky())
    assert codes(bench) == ["series_thinned"] and rank_clear_sky(bench, ["A"])["days"][0] == 4
    assert breakdown(bench, {})["sky_classes"].query("scope == 'station'")["days"].sum() == 12


@pytest.mark.samples
@pytest.mark.parametrize("read", [stellenbosch, lyngby])
def test_periods_found_clear_from_ghi_have_little_diffuse_light(samples, read):
    series, sites = read(samples)
    haze = Climatology.load(AtmosphereSettings(), (sites.longitude_deg[0], sites.latitude_deg[0]) * 2)
    rows = station.sample_station(series.assign(dni_w_m2=np.nan), sites, 0, haze).rows.query("zenith_deg < 70")
    diffuse_share = rows["dhi"] / rows["ghi"]
    assert (diffuse_share[rows["clear"]] < 0.3).mean() > 0.95
    assert rows["clear"][diffuse_share.between(0.05, 0.15)].mean() > 0.75


def test_the_best_model_for_beam_is_chosen_only_where_beam_is_measured():
    bench = bench_of(sky("A", days=3), sky("B", days=3).drop(columns=["dni_w_m2", "dhi_w_m2"]))
    assert best_for_beam(bench, ["A", "B"], None) == "ineichen"
    assert best_for_beam(bench, ["B"], None) is None
    assert best_for_beam(bench, ["A"], "capderou") == "capderou"
    assert best_for_beam(bench, ["A"], "lacis_hansen") == "ineichen"  # which gives no beam
