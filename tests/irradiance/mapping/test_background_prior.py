"""Stations and a background together, under a made climate that the background knows well, badly or not at all."""

import numpy as np
import pytest

from gis.geometry.sphere import Places
from irradiance.mapping import evidence
from tests.irradiance.background.grids import write_raster
from tests.sunzone.networks import DAYS, GHI, SEASON, analyse, at, fao_56, normals, scatter, true_ghi

COUNTRY, SUNSHINE = "Burkina Faso", "sunshine_h_day"
STATIONS, ELSEWHERE = scatter(COUNTRY, 30), scatter(COUNTRY, 60, seed=1)


def year(monthly):
    return np.average(monthly, axis=0, weights=DAYS)


def satellite(folder, change=lambda ghi, places: ghi):
    """The true climate as a monthly raster, after a change."""

    def field(longitude, latitude):
        places = Places(longitude.ravel(), latitude.ravel(), np.zeros(longitude.size))
        return change(true_ghi(places), places)

    path = write_raster(folder / "ghi.tif", field, box=(-8, 7, 5, 18), step=0.25)
    return [{"path": path, "kind": "satellite", "units": "kWh/m2/day"}]


def layers(analysis, places=ELSEWHERE):
    return analysis.estimate(zoned=False).layers(places, ["ghi_uncertainty"])


def error(analysis):
    return np.sqrt(np.mean((layers(analysis)["ghi"] / true_ghi(ELSEWHERE) - 1) ** 2))


def test_a_few_stations_and_a_biased_background_beat_either_alone(tmp_path):
    table = normals(STATIONS[:5], noise=0.005)
    both = analyse(table, tmp_path, COUNTRY, satellite(tmp_path, lambda ghi, _: 1.07 * ghi))
    assert error(both) < 0.02 < error(analyse(table, tmp_path, COUNTRY))
    described = evidence.describe(both.clear_sky_index, from_cells=False)
    assert described["stations_over_background_pct"] == pytest.approx(100 / 1.07 - 100, abs=0.6)
    assert described["trust"]["level"] < 0.3 and described["trust"]["pattern"] > 0.9


def speckled(ghi, places):
    return ghi * (1 + 0.12 * np.sin(5 * places.longitude_deg) * np.sin(4 * places.latitude_deg))


def speckled_seasons(ghi, places):
    return ghi * (1 + 0.2 * SEASON * np.sin(5 * places.longitude_deg) * np.sin(4 * places.latitude_deg))


@pytest.mark.parametrize(
    ("change", "wrong", "right"), [(speckled, "pattern", "seasons"), (speckled_seasons, "seasons", "pattern")]
)
def test_trust_falls_for_what_the_stations_contradict_and_for_that_alone(tmp_path, change, wrong, right):
    table = normals(STATIONS, noise=0.005)
    analysis = analyse(table, tmp_path, COUNTRY, satellite(tmp_path, change))
    trust = analysis.clear_sky_index.trust._asdict()
    assert trust[wrong] < 0.25 and trust[right] > 0.7
    assert error(analysis) < 0.025
    codes = [notice.code for notice in evidence.disagreements(analysis.clear_sky_index)]
    assert codes == ["background_distrusted"] * (wrong == "pattern")


@pytest.mark.parametrize("range_c", [5, 14])
def test_temperature_gives_seasons_but_never_the_level(tmp_path, range_c):
    table = normals(STATIONS[:8]).drop(columns=[GHI, SUNSHINE])
    table["tmin_c"] = table["tmax_c"] - range_c * np.where(table["month"].between(6, 9), 0.5, 1)
    analysis = analyse(table, tmp_path, COUNTRY, satellite(tmp_path))
    ghi, truth = layers(analysis)["ghi"], true_ghi(ELSEWHERE)
    assert year(ghi) == pytest.approx(year(truth), rel=0.004)
    assert year(analysis.radiation.ghi_kwh_m2_day) == pytest.approx(year(true_ghi(STATIONS[:8])), rel=0.004)
    assert np.all(ghi[7] < 0.99 * truth[7])
    assert analysis.clear_sky_index.trust.level == pytest.approx(1, abs=0.001)


def test_cloud_amount_shapes_the_seasons_and_leaves_the_level(tmp_path):
    table = normals(STATIONS[:4]).drop(columns=[GHI, SUNSHINE])
    table["cloud_pct"] = np.where(table["month"] == 8, 91, 36)
    analysis = analyse(table, tmp_path, COUNTRY, satellite(tmp_path))
    clearness = analysis.radiation.ghi_kwh_m2_day / fao_56(STATIONS.latitude_deg[:4])[0]
    # By hand, for a range of 10 °C: (0.253 + 0.35 × 0.3) / (0.253 + 0.35 × 0.8).
    assert clearness[7] / clearness[6] == pytest.approx(0.672, abs=0.005)
    assert year(analysis.radiation.ghi_kwh_m2_day) == pytest.approx(year(true_ghi(STATIONS[:4])), rel=0.004)


def test_a_good_satellite_outweighs_sunshine_and_pyranometers_outweigh_it(tmp_path):
    background, table = satellite(tmp_path, lambda ghi, _: 1.06 * ghi), normals(STATIONS[:10])
    sunshine, measured = (layers(analyse(t, tmp_path, COUNTRY, background)) for t in (table.drop(columns=GHI), table))
    assert 1.035 < np.mean(sunshine["ghi"] / true_ghi(ELSEWHERE)) < 1.055
    assert np.mean(measured["ghi"] / true_ghi(ELSEWHERE)) < 1.015


def test_without_a_cell_the_background_weighs_less_and_the_map_is_less_sure(tmp_path):
    def level_and_uncertainty(country, places, *absent):
        analysis = analyse(normals(places).drop(columns=[GHI, *absent]), tmp_path, country, "builtin")
        return analysis.clear_sky_index.trust.level, layers(analysis, places)["ghi_uncertainty"].mean()

    mahe, ouagadougou = at([55.5], [-4.67]), at([-1.5], [12.35])
    assert level_and_uncertainty("SYC", mahe)[0] < 0.7 * level_and_uncertainty(COUNTRY, ouagadougou)[0]
    assert (
        level_and_uncertainty("SYC", mahe, SUNSHINE)[1] > 9 > level_and_uncertainty(COUNTRY, ouagadougou, SUNSHINE)[1]
    )


def test_with_ones_own_background_stations_need_no_radiation_at_all(tmp_path):
    table = normals(STATIONS[:4]).drop(columns=[GHI, SUNSHINE, "tmin_c"])
    analysis = analyse(table, tmp_path, COUNTRY, satellite(tmp_path))
    assert error(analysis) < 0.003
    assert (
        "no station has radiation" in evidence.describe(analysis.clear_sky_index, from_cells=False)["statement"]["en"]
    )


def test_errors_of_areas_form_a_covariance_that_the_places_uncertainty_bounds(tmp_path):
    index = analyse(normals(STATIONS[:6], noise=0.01), tmp_path, COUNTRY, "builtin").clear_sky_index
    covariance = index.error_covariance(ELSEWHERE)
    assert np.linalg.eigvalsh(covariance).min() > -1e-12
    assert np.all(100 * np.sqrt(covariance.diagonal()) < index.uncertainty_pct(ELSEWHERE))
