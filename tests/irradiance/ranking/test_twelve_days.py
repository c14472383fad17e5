"""The twelve clear days that Nana et al. print for three stations of Burkina Faso."""

from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from irradiance.atmosphere import sun
from irradiance.atmosphere.state import Atmosphere
from irradiance.models.catalogue import get_model
from irradiance.ranking.on_series import breakdown, rank_clear_sky
from irradiance.ranking.statistics import score
from tests.irradiance.ranking.series import SEASONS, burkina_sites, run_bench, twelve_days

ZONES = {"Gaoua": 1, "Ouagadougou": 2, "Dori": 3}


@pytest.fixture(scope="module")
def bench():
    return run_bench(twelve_days(), burkina_sites(), calibrate=True, seasons=SEASONS)


@pytest.fixture(scope="module")
def tables(bench):
    return breakdown(bench, ZONES)


def gap_to_table_3(name, longitude_sign):
    """The mean gap in daily NMAE, with the paper's approximate sun and all 24 hours."""
    series, gaps = twelve_days(), []
    for printed in pd.read_csv(Path(__file__).parents[1] / "data" / "nana_table_3.csv").itertuples():
        rows = series[(series["station"] == printed.station) & (series["time"].dt.strftime("%Y-%m-%d") == printed.date)]
        place, day = rows.iloc[0], pd.Timestamp(printed.date).day_of_year
        angle = 2 * np.pi * (day - 81) / 365
        equation_of_time_h = (9.87 * np.sin(2 * angle) - 7.53 * np.cos(angle) - 1.5 * np.sin(angle)) / 60
        solar_hour = rows["time"].dt.hour.to_numpy() + longitude_sign * place["longitude"] / 15 + equation_of_time_h
        zenith = sun.position_at_hour_angle(place["latitude"], day, 15 * (solar_hour - 12)).zenith_deg
        air = Atmosphere(place["latitude"], place["elevation_m"], day, sun.dni_extra_w_m2(day))
        gaps.append(
            score(get_model(name).function(zenith, air).ghi_w_m2, rows["ghi_w_m2"])["nmae"] - getattr(printed, name)
        )
    return np.abs(gaps).mean()


@pytest.mark.parametrize(("name", "reversed_gap", "true_gap"), [("capderou", 0.6, 3.6), ("liu_jordan", 0.65, 2.7)])
def test_table_3_is_reproduced_within_a_point_only_with_west_entered_as_east(name, reversed_gap, true_gap):
    assert gap_to_table_3(name, -1) == pytest.approx(reversed_gap, abs=0.05)
    assert gap_to_table_3(name, +1) == pytest.approx(true_gap, abs=0.1)


@pytest.mark.parametrize(("calibrated", "limit"), [(False, 9), (True, 8)])
def test_mean_daily_nmae_of_the_best_model(tables, calibrated, limit):
    best = tables["ranking_detail"].query("group == 'all' and rank == 1 and calibrated == @calibrated")
    assert best["days"].item() == 12 and best["daily_nmae"].item() <= limit


def test_scores_match_an_independent_calculation_over_all_hours(tables):
    national = tables["ranking_detail"].query("group == 'all' and not calibrated").set_index("model")["daily_nmae"]
    expected = {"bird_hulstrom": 11.2, "davies_hay": 14.0, "ineichen": 8.7, "capderou": 17.6, "lacis_hansen": 26.6}
    assert national[list(expected)].to_dict() == pytest.approx(expected, abs=0.7)


def test_ouagadougou_alone_is_suspect_and_counts_by_shape(bench):
    assert [(n.code, n.en.split(":")[0]) for n in bench.notices] == [("suspect_sensor_level", "Ouagadougou")]
    assert set(rank_clear_sky(bench, ["Ouagadougou"])["evidence"]) == {"curve_shape"}
    national = rank_clear_sky(bench, burkina_sites().names)
    assert national.iloc[0][["model", "evidence", "days"]].tolist() == ["bird_hulstrom", "declared_clear_days", 8]
    assert not national.set_index("model").loc["atwater_ball", "plausible"]


@pytest.mark.parametrize("station", ZONES)
def test_the_tied_models_are_the_top_few_and_none_is_far_behind(bench, station):
    ranking = rank_clear_sky(bench, [station])
    assert ranking["tied"][:2].all() and ranking["tied"].is_monotonic_decreasing
    assert ranking.query("tied")["nmae"].max() < 1.7 * ranking["nmae"][0]


def test_five_days_reach_the_clear_class(tables):
    national = tables["sky_classes"].query("scope == 'country'")
    assert dict(zip(national["sky"], national["days"], strict=True)) == {"overcast": 0, "partly_cloudy": 7, "clear": 5}


def test_every_scope_is_ranked_on_the_same_samples(tables):
    detail = tables["ranking_detail"]
    assert set(detail["scope"]) == {"country", "zone", "station", "season", "sky", "season_sky"}
    assert set(detail.query("scope == 'season'")["group"]) == {"dry", "rainy"}
    assert (detail.groupby(["scope", "group", "component", "calibrated"])["n"].nunique() == 1).all()


def test_row_order_and_column_types_do_not_matter(tables):
    shuffled = (
        twelve_days().sample(frac=1, random_state=1).astype({"station": "category", "radiation_origin": "category"})
    )
    again = breakdown(run_bench(shuffled, burkina_sites(), calibrate=True, seasons=SEASONS), ZONES)
    for name, table in tables.items():
        pd.testing.assert_frame_equal(again[name], table)
