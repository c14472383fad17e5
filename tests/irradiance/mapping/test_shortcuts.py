"""Polynomials, the lattice, float32, rounding and the time step together, against float64 with a far finer step."""

from dataclasses import replace
from functools import cache
from types import SimpleNamespace

import numpy as np
import pytest
from rasterio.windows import Window

import sunzone
from gis.geometry.sphere import Places
from irradiance.mapping.estimate import Estimate, ZoneModels
from irradiance.mapping.grid_cells import Cells, Points
from irradiance.models import clear_days as day
from irradiance.models.catalogue import get_model
from outputs.rasters.blocks import rounded
from tests.sunzone.highlands import highlands_job, write_background

# A corner of the land, the share of the full relief that it has, and other settings.
LANDS = {
    "alps": ((7.3, 45.8), 1.0, {}),
    "iceland": ((-19.0, 64.7), 1.0, {"pv": {"tilt_deg": 60}}),
    "hills_on_the_equator": ((32.0, -0.3), 0.1, {"pv": {"tilt_deg": 15}, "crs": "EPSG:32636"}),
}
MONTHLY = ("ghi", "dni", "dif", "gti", "pvout", "clearsky_ghi")
MODELS = [model for model in sunzone.models() if model.kind in ("clear_sky", "monthly") and model.status != "user"]


@pytest.fixture
def land(request, tmp_path_factory):
    return made_land(request.param, tmp_path_factory.mktemp)


@cache
def made_land(name, make_folder):
    """Two models meet at the zones' border, under a background with fine detail."""
    corner, relief, settings = LANDS[name]
    folder = make_folder(name)
    settings = settings | {"models": {"clear_sky": {1: "liu_jordan"}}, "background": write_background(folder, *corner)}
    job = highlands_job(folder, *corner, relief=relief, **settings)
    grid = job.ground.grid
    assert job.estimate.clear_sky_index.detail_power > 0.1
    return SimpleNamespace(job=job, relief=relief, middle=(grid.width // 2, grid.height // 2))


def assert_within_a_fifth_of_a_per_cent(job, land, width, monkeypatch):
    """On a window's highest and lowest cells, its corners, and some cells from all over it."""
    window = Window(land.middle[0] - width // 2, land.middle[1] - width // 3, width, width * 2 // 3)
    zones = job.ground.zones_on(window)
    cells = Cells.of(job.ground.grid, window, zones > 0, job.ground.elevation, None)
    heights_m = cells.places.elevation_m
    assert set(zones.flat) == {1, 2} and np.ptp(heights_m) > 2000 * land.relief
    checked = np.r_[heights_m.argmin(), heights_m.argmax(), width - 1, -width, -1, 0 : zones.size : 2 * width + 13]

    found = {name: layer.reshape(*layer.shape[:-2], -1)[..., checked] for name, layer in job(window).layers.items()}
    places = Places(*(values[checked].astype(float) for values in cells.position))
    detail = cells.detail(job.estimate.clear_sky_index.background.ghi)[:, checked].astype(float)
    with monkeypatch.context() as patch:
        steps = day._day_steps
        patch.setattr(day, "_day_steps", lambda count, latitude_deg: steps(4 * count, latitude_deg))
        patch.setattr(Points, "detail", lambda *_: detail)  # a cell has the background's mean over it
        expected = job.estimate.layers(places, job.layers, job.system)
    for name in found.keys() & MONTHLY:
        assert expected[name].dtype == np.float64
        np.testing.assert_allclose(rounded(found[name]), expected[name], rtol=0.002, err_msg=name)
    for name in found.keys() & {"opta", "ghi_uncertainty", "ghi_adjustment"}:
        np.testing.assert_allclose(found[name], expected[name], atol=0.2, err_msg=name)


@pytest.mark.parametrize("land", LANDS, indirect=True)
def test_every_layer_is_within_a_fifth_of_a_per_cent(land, monkeypatch):
    assert {*MONTHLY, "opta", "ghi_uncertainty", "ghi_adjustment"} <= set(land.job.layers)
    assert_within_a_fifth_of_a_per_cent(land.job, land, 120, monkeypatch)


@pytest.mark.parametrize("land", LANDS, indirect=True)
def test_ghi_alone_takes_longer_strides_and_is_within_it_too(land, monkeypatch):
    assert_within_a_fifth_of_a_per_cent(replace(land.job, layers=["ghi", "clearsky_ghi"]), land, 200, monkeypatch)


@pytest.mark.parametrize("land", ["alps", "iceland"], indirect=True)
@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_every_model_is_within_a_fifth_of_a_per_cent(land, model, monkeypatch):
    """A clear-sky model also gives the beam of the split."""
    clear_sky = model if model.kind == "clear_sky" else get_model("liu_jordan")
    estimate = Estimate.of(land.job.estimate.clear_sky_index, [ZoneModels(clear_sky, model, clear_sky)], None)
    splits = model.kind == "clear_sky" and model.name != "lacis_hansen" and ":" not in model.name
    job = replace(land.job, estimate=estimate, layers=["ghi", "clearsky_ghi", *["dni", "dif"] * splits])
    assert_within_a_fifth_of_a_per_cent(job, land, 60, monkeypatch)


@pytest.mark.parametrize("land", ["alps"], indirect=True)
def test_the_reference_runs_each_model_on_the_whole_atmosphere(land):
    """The estimate hands a model only the fields that the catalogue says it reads."""
    index = land.job.estimate.clear_sky_index
    atmosphere = index.model_inputs.atmosphere(index.stations)
    for model in sunzone.models("clear_sky"):
        layers = Estimate.of(index, [ZoneModels(model, model)], None).layers(index.stations, ["clearsky_ghi"])
        whole = day.clear_days(model, atmosphere).ghi_kwh_m2_day
        np.testing.assert_allclose(layers["clearsky_ghi"], np.maximum(whole, layers["ghi"]), rtol=1e-9)
