"""The lattice, float32, rounding and the time step together, against float64 in each cell with a far finer step."""

from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
import rasterio
from rasterio.windows import Window

import sunzone
from gis.geometry.sphere import Places
from irradiance.mapping.estimate import Estimate, ZoneModels
from irradiance.models import clear_days as day
from outputs.rasters.blocks import rounded
from sunzone.steps.analysis import Analysis
from sunzone.steps.inputs import read_inputs
from sunzone.steps.mapping import Mapping
from tests.sunzone.highlands import write_highlands

CORNERS = {"alps": (7.3, 45.8), "iceland": (-19.0, 64.7)}
MODELS = [model for model in sunzone.models() if model.kind in ("clear_sky", "monthly") and model.status != "user"]


@pytest.fixture(scope="module", params=CORNERS)
def land(request, tmp_path_factory):
    settings = write_highlands(tmp_path_factory.mktemp(request.param), *CORNERS[request.param], width_deg=0.0006)
    # Cells this small are interpolated, not computed one by one. The two models meet at the zones' border.
    study = sunzone.load_study(**settings | {"resolution": "90m", "models": {"clear_sky": {1: "liu_jordan"}}})
    inputs = read_inputs(study)
    job = Mapping.prepare(inputs, study.raster_layers).job(Analysis(inputs, inputs.climate, None))
    grid = job.ground.grid
    window = Window(0, 0, grid.width, grid.height)
    inside = job.ground.zones_on(window) > 0
    cells, corner = cells_of(job, window, inside), Window(grid.width - 300, 0, 300, 200)
    assert len(cells) > 500 and np.ptp(cells.elevation_m) > 3000
    return SimpleNamespace(study=study, job=job, inside=inside, cells=cells, corner=corner)


def cells_of(job, window, inside):
    grid = job.ground.grid
    positions = np.broadcast_arrays(*grid.lonlat(window), job.ground.elevation.on(grid, window))
    return Places(*(values[inside].astype(float) for values in positions))


def directly(job, cells, monkeypatch):
    gauss_steps = day.clear_days.__defaults__[0]
    with monkeypatch.context() as patch:
        patch.setattr(day.clear_days, "__defaults__", (4 * gauss_steps,))
        patch.setattr("irradiance.models.decomposition._STEPS", 4 * gauss_steps)
        patch.setattr(np, "float32", np.float64)
        estimate = Estimate.of(job.estimate.clear_sky_index, job.estimate.zone_models, job.estimate.zone_map)
        layers = estimate.layers(cells, job.layers, job.system)
    return layers | {"clearsky_ghi": np.maximum(layers["clearsky_ghi"], layers["ghi"])}


def test_every_written_layer_is_within_a_fifth_of_a_per_cent(land, monkeypatch):
    results, expected = sunzone.run(land.study), directly(land.job, land.cells, monkeypatch)
    for name in ("ghi", "dni", "dif", "gti", "pvout", "clearsky_ghi"):
        assert expected[name].dtype == np.float64
        with rasterio.open(results.raster(name, monthly=True)) as raster:
            np.testing.assert_allclose(raster.read()[:, land.inside], expected[name], rtol=0.002, err_msg=name)
    for name in ("opta", "ghi_uncertainty"):
        with rasterio.open(results.raster(name)) as raster:
            np.testing.assert_allclose(raster.read(1)[land.inside], expected[name], atol=0.2, err_msg=name)


@pytest.mark.parametrize("model", MODELS, ids=lambda model: model.name)
def test_every_model_is_within_a_fifth_of_a_per_cent(land, model, monkeypatch):
    clear_sky = model if model.kind == "clear_sky" else land.job.estimate.zone_models[0].clear_sky
    estimate = Estimate.of(land.job.estimate.clear_sky_index, [ZoneModels(clear_sky, model)], None)
    job = replace(land.job, estimate=estimate, layers=["ghi", "clearsky_ghi"])
    found = job(land.corner)
    land_in_corner = land.inside[land.corner.toslices()]
    expected = directly(job, cells_of(job, land.corner, land_in_corner), monkeypatch)
    for name in job.layers:
        np.testing.assert_allclose(rounded(found.layers[name][:, land_in_corner]), expected[name], rtol=0.002)
