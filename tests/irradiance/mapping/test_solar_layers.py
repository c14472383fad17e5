"""Beam, diffuse, tilted irradiation and PV output as a run writes them."""

import shutil

import geopandas as gpd
import numpy as np
import pytest
import rasterio
from rasterio.transform import from_bounds
from shapely import box

import sunzone
from benchmarks import pv
from gis.geometry.sphere import Places
from sunzone_base.arrays import yearly_mean
from tests.sunzone.highlands import job_of

QUICK = {"products": "rasters", "regions": "none", "towns": "none", "measurements": []}
WEST, EAST = (-4.3, 11.2), (1.0, 12.2)


def cell(results, layer, place):
    with rasterio.open(results.raster(layer, monthly=layer != "opta")) as raster:
        return next(raster.sample([place])).astype(float)


def run(folder, **settings):
    return sunzone.run(
        sunzone.EXAMPLE, resolution="25km", layers="dni,gti,clearsky_ghi", out=folder, **QUICK, **settings
    )


def layers_at(place, **atmosphere):
    """The example's layers at one place, without the rest of a run."""
    study = sunzone.load_study(sunzone.EXAMPLE, resolution="25km", atmosphere=atmosphere, pv={"tilt_deg": 90}, **QUICK)
    job, position = job_of(study), np.array(place)[:, None]
    where = Places(*position, job.ground.elevation.at(*position))
    return {name: values[..., 0] for name, values in job.estimate.layers(where, job.layers, job.system).items()}


def write_halves(path, west, east):
    """Twelve bands with one value west of 2° W and another east of it."""
    bands = np.broadcast_to(np.repeat([west, east], 6).astype("float32"), (12, 8, 12))
    with rasterio.open(path, "w", "GTiff", 12, 8, 12, "EPSG:4326", from_bounds(-8, 8, 4, 16, 12, 8), "float32") as out:
        out.write(bands)
    return path


@pytest.fixture(scope="module")
def burkina(demo_results):
    return pv.burkina_errors_pct(demo_results.folder)


@pytest.fixture(scope="module")
def halves(tmp_path_factory):
    """Clean air over dark ground in the west, dust over bright ground in the east, and walls for modules."""
    folder = tmp_path_factory.mktemp("halves")
    rasters = {"aod550": write_halves(folder / "aod.tif", 0.1, 0.8), "albedo": write_halves(folder / "a.tif", 0.1, 0.6)}
    return run(folder / "results", atmosphere=rasters, pv={"tilt_deg": 90})


def test_pv_output_agrees_with_the_global_solar_atlas(burkina):
    assert abs(burkina["pvout_year"]) < 3 and np.abs(burkina["pvout_months"]).max() < 7


@pytest.mark.parametrize(("layer", "limit_pct"), [("ghi", 5), ("dni", 10), ("dif", 10)])
def test_the_cell_nearest_dapaong_agrees_with_its_measurements(burkina, layer, limit_pct):
    assert abs(burkina[f"dapaong_{layer}"]) < limit_pct


def test_rasters_of_aerosol_and_albedo_act_where_they_lie_as_numbers_would(halves):
    dusty, dusty_west = (layers_at(place, aod550=[0.8] * 12, albedo=0.6) for place in (EAST, WEST))
    np.testing.assert_allclose(cell(halves, "clearsky_ghi", EAST), dusty["clearsky_ghi"], rtol=0.01)
    for layer in ("dni", "gti"):
        np.testing.assert_allclose(cell(halves, layer, EAST), dusty[layer], rtol=0.03)
    assert np.all(cell(halves, "dni", WEST) > 1.4 * dusty_west["dni"])


def test_a_site_finds_the_atlas_rasters_and_gives_its_tilted_irradiation(halves):
    for place in (WEST, EAST):
        found = sunzone.site(*place[::-1], atlas=halves.folder)
        assert not found.notices
        np.testing.assert_allclose(found.months["south_kwh_m2_day"], cell(halves, "gti", place), rtol=0.04)


def test_a_site_does_not_take_a_namesake_for_the_atlas_raster(halves, tmp_path, monkeypatch):
    shutil.copytree(halves.folder, tmp_path / "results")
    write_halves(tmp_path / "a.tif", 0.9, 0.9)
    monkeypatch.chdir(tmp_path)
    found = sunzone.site(*WEST[::-1], atlas="results")
    assert [message.code for message in found.notices] == ["site_raster_missing"] * 2


def test_twelve_turbidities_act_on_their_own_months():
    clean, dusty_march = (layers_at(EAST, linke_turbidity=[4, 4, march, *[4] * 9]) for march in (4, 8))
    change = dusty_march["dni"] / clean["dni"]
    assert change[2] < 0.7
    np.testing.assert_allclose(np.delete(change, 2), 1, atol=0.005)


@pytest.mark.samples
@pytest.mark.parametrize(
    ("file", "name"),
    [("723170TYA.CSV", "Greensboro, TMY3"), ("tmy_45.000_8.000_2005_2023.csv", "Piedmont, PVGIS CSV")],
)
def test_a_run_on_a_typical_year_agrees_with_pvlib_hour_by_hour(samples, tmp_path, file, name):
    record = pv.sample_years(samples)[name]
    x, y = place = record.site.longitude, record.site.latitude
    gpd.GeoSeries([box(x - 0.1, y - 0.1, x + 0.1, y + 0.1)], crs=4326).to_file(tmp_path / "land.gpkg")
    # The record's own GHI, which a background would move.
    study = {"stations": samples / "formats" / file, "boundary": tmp_path / "land.gpkg", "background": "none"}
    results = sunzone.run(**study, **QUICK, layers="gti,pvout,opta", resolution="2km", out=tmp_path / "out")
    for layer, hourly in pv.hourly_plane(record, cell(results, "opta", place).item()).items():
        assert yearly_mean(cell(results, layer, place)) == pytest.approx(yearly_mean(hourly).item(), rel=0.02)
