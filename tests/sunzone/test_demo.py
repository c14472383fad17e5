"""Burkina Faso, against published figures that nothing is fitted to."""

import hashlib

import numpy as np
import pytest
import rasterio
import shapely

import sunzone
from gis.geometry.sphere import KM_PER_DEGREE
from sunzone.example_files import EXAMPLE_CREDITS
from tests.sunzone.networks import cells, centres

GLOBAL_SOLAR_ATLAS_GHI = 5.807
LAYERS = ["ghi", "dni", "dif", "gti", "pvout", "clearsky_ghi"]


def coarse(folder, **settings):
    return sunzone.run(sunzone.EXAMPLE, resolution="4km", products="rasters", out=folder, **settings)


def test_the_examples_credits_are_those_that_have_a_translation():
    assert list(sunzone.load_study(sunzone.EXAMPLE).credits) == [credit.en for credit in EXAMPLE_CREDITS]


def test_the_three_published_zones_are_found(demo_results):
    zone = demo_results.table("stations").set_index("station")["zone"]
    assert zone[["Bobo-Dioulasso", "Gaoua", "Ouagadougou", "Dori"]].tolist() == [1, 1, 2, 3]
    assert zone.max() == 3


def test_each_station_lies_in_its_own_zone_on_the_raster(demo_results):
    stations = demo_results.table("stations")
    with rasterio.open(demo_results.raster("zones")) as raster:
        assert [cell[0] for cell in raster.sample(stations[["longitude", "latitude"]].values)] == list(stations["zone"])
        assert len({raster.colormap(1)[zone] for zone in (1, 2, 3)}) == 3


def test_the_zones_cover_the_country_without_gap_or_overlap(demo_results):
    zones, country = demo_results.features("zones").geometry.values, demo_results.features("boundary").geometry[0]
    assert shapely.is_valid(zones).all()
    assert shapely.area(zones).sum() == pytest.approx(country.area, rel=1e-6)
    assert shapely.union_all(zones).symmetric_difference(country).area < 1e-6 * country.area


def test_the_national_mean_is_near_the_atlas_and_called_an_estimate(demo_results):
    headline = demo_results.summary["headline"]["ghi_kwh_m2_day"]
    assert headline == pytest.approx(GLOBAL_SOLAR_ATLAS_GHI, rel=0.03)
    assert np.nanmean(cells(demo_results, "ghi")) == pytest.approx(headline, rel=0.001)
    assert set(demo_results.table("stations")["radiation_source"]) == {"sunshine"}
    assert "estimated from sunshine" in demo_results.summary["warnings"][0]["en"]
    with rasterio.open(demo_results.raster("ghi")) as raster:
        assert raster.tags()["STATIONS_BY_RADIATION_SOURCE"] == "sunshine: 10"


def test_accuracy_is_said_to_be_unmeasured_and_the_uncertainty_holds_the_sunshine_error(demo_results):
    assert "could not be measured" in demo_results.summary["validation"]["statement"]["en"]
    assert np.nanmin(cells(demo_results, "ghi_uncertainty")) > 4
    assert 0 < demo_results.summary["validation"]["beyond_reach_pct"] < 50


def test_ouagadougous_low_readings_do_not_hand_its_zone_to_the_dimmest_model(demo_results):
    zone = demo_results.summary["zones"][1]
    ranking = demo_results.table("ranking").query("zone == 2 and kind == 'clear_sky'").set_index("model")
    assert zone["evidence"] == "curve_shape"
    assert ranking.loc[zone["model"], ["rank", "chosen", "plausible"]].tolist() == [1, True, True]
    assert not ranking.loc["atwater_ball", "plausible"]
    assert "suspect_sensor_level" in [warning["code"] for warning in demo_results.summary["warnings"]]


def test_the_summary_says_what_the_run_was_made_from(demo_results):
    checksums = {file["name"]: file["sha256"] for file in demo_results.summary["inputs"]}
    assert checksums["normals.csv"] == hashlib.sha256(sunzone.EXAMPLE.with_name("normals.csv").read_bytes()).hexdigest()
    assert demo_results.summary["versions"]["sunzone"] == sunzone.__version__
    assert sunzone.EXAMPLE.parent.name not in (demo_results.folder / "summary.json").read_text().split('"')


@pytest.fixture(scope="module")
def forced(tmp_path_factory):
    """The example as it is, and with a far brighter model on zone 3."""
    folder = tmp_path_factory.mktemp("forced")
    return coarse(folder / "free"), coarse(folder / "forced", models={"clear_sky": {3: "liu_jordan:very_clear"}})


def test_forcing_a_model_changes_its_zone_and_no_distant_cell(forced):
    before, after = (cells(results, "clearsky_ghi") for results in forced)
    zone_3 = forced[0].features("zones").set_index("zone").geometry[3]
    distant = ~shapely.contains_xy(zone_3.buffer(75 / KM_PER_DEGREE), *centres(forced[0])) & np.isfinite(before)
    assert np.all((after / before)[cells(forced[0], "zones") == 3] > 1.02)
    assert distant.sum() > 5000
    assert np.array_equal(before[distant], after[distant])
    assert forced[1].summary["zones"][2]["reason"]["en"] == "Set in the study file."


@pytest.mark.parametrize("layer", LAYERS)
def test_no_layer_steps_at_a_zone_border_even_between_unlike_models(forced, layer):
    months = cells(forced[1], layer, monthly=True)
    steps = [np.nanmax(np.abs(np.diff(np.log(months), axis=axis))) for axis in (1, 2)]
    # The two clear skies differ by a quarter; every other layer is tied to the stations.
    assert max(steps) < (0.05 if layer == "clearsky_ghi" else 0.02)


def test_a_model_registered_from_python_runs_over_the_grid(tmp_path, monkeypatch):
    monkeypatch.setattr("irradiance.models.catalogue._MODELS", {model.name: model for model in sunzone.models()})
    sunzone.register_model("nine_tenths", lambda zenith, air: 0.9 * air.dni_extra_w_m2 * np.cos(np.radians(zenith)))
    results = coarse(tmp_path, models={"clear_sky": "nine_tenths"}, layers="clearsky_ghi")
    # FAO-56, annex 2, table 2.6: 38.0 MJ/m²/day reach the top of the atmosphere at 12° N in April.
    assert np.nanmean(cells(results, "clearsky_ghi", monthly=True)[3]) == pytest.approx(0.9 * 38.0 / 3.6, rel=0.01)


def test_forcing_a_zone_that_does_not_exist_is_refused(tmp_path):
    with pytest.raises(sunzone.InputError, match="names zone 5, but the study has 3"):
        coarse(tmp_path, models={"clear_sky": {5: "capderou"}})
