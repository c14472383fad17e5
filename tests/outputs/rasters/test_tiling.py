import shutil
import subprocess
import threading
from dataclasses import replace
from types import SimpleNamespace

import numpy as np
import pytest
import rasterio
from hypothesis import given
from hypothesis import strategies as st

from gis.grid.grid import Grid
from gis.grid.tile_job import TileResult
from gis.grid.workers import on_threads
from gis.land.boundary import load_country
from outputs.colours import zone_colour
from outputs.rasters import cog
from outputs.rasters.blocks import rounded
from outputs.rasters.grid_size import check_size
from outputs.rasters.tiling import TilingOptions, write_rasters
from outputs.results.workspace import Workspace
from sunzone_base.messages import InputError
from tests.sunzone.fields import GRID, WHOLE, Island, publish
from tests.sunzone.rasters import assert_same_rasters

DAYS = [31, 28.25, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31]


@pytest.fixture(scope="module")
def island(tmp_path_factory):
    out = tmp_path_factory.mktemp("island")
    statistics, tallies = publish(out, workers=1, tags={"CREDIT": "Météo <&>"})
    return SimpleNamespace(out=out, statistics=statistics, tallies=tallies, truth=Island()(WHOLE).layers)


def read(island, name, **options):
    with rasterio.open(island.out / "rasters" / f"{name}.tif", **options) as raster:
        return raster.read(masked=True)


def test_gdal_reads_what_the_job_gave(island):
    np.testing.assert_allclose(read(island, "ghi_monthly").filled(np.nan), island.truth["ghi"], rtol=2**-13)
    np.testing.assert_array_equal(read(island, "opta")[0].filled(np.nan), island.truth["opta"])
    np.testing.assert_array_equal(read(island, "zones")[0].filled(0), island.truth["zones"])


def test_the_year_is_the_mean_of_the_months_as_written_and_order_survives(island):
    months = read(island, "ghi_monthly").filled(np.nan)
    np.testing.assert_allclose(read(island, "ghi")[0].filled(np.nan), np.average(months, 0, DAYS), rtol=5e-7)
    assert (read(island, "dif_monthly") <= read(island, "ghi_monthly")).all()
    assert (read(island, "dif") <= read(island, "ghi")).all()


@given(st.lists(st.floats(-64, 64, width=32, allow_subnormal=False), min_size=2))
def test_rounding_is_small_and_keeps_order(values):
    values = np.sort(np.array(values, np.float32))
    np.testing.assert_allclose(rounded(values), values, rtol=2**-13)
    assert (np.diff(rounded(values)) >= 0).all()


def test_files_describe_themselves(island):
    with rasterio.open(island.out / "rasters" / "ghi_monthly.tif") as raster:
        assert (raster.crs.to_epsg(), raster.transform, raster.nodata) == (32630, GRID.transform, -9999)
        assert raster.descriptions[::11] == ("January", "December") and set(raster.units) == {"kWh/m²/day"}
        assert raster.tags(ns="IMAGE_STRUCTURE").items() >= {"LAYOUT": "COG", "COMPRESSION": "DEFLATE"}.items()
        assert raster.overviews(12) == [2, 4, 8] and raster.tags()["CREDIT"] == "Météo <&>"
    with rasterio.open(island.out / "rasters" / "zones.tif") as raster:
        assert raster.nodata == 0 and "#" + bytes(raster.colormap(1)[3][:3]).hex() == zone_colour(3)


@pytest.mark.parametrize("name", ["ghi", "ghi_monthly", "opta", "zones"])
def test_statistics_are_those_of_every_cell(island, name):
    with rasterio.open(island.out / "rasters" / f"{name}.tif") as raster:
        tags, cells = raster.tags(raster.count), raster.read(raster.count, masked=True).compressed().astype(float)
    written = [float(tags[f"STATISTICS_{key}"]) for key in ("MINIMUM", "MAXIMUM", "MEAN", "STDDEV")]
    assert written == pytest.approx([cells.min(), cells.max(), cells.mean(), cells.std()], rel=1e-12)


def test_the_summarys_statistics_cover_the_year_and_the_months(island):
    year, months, summary = read(island, "ghi"), read(island, "ghi_monthly"), island.statistics["ghi"]
    assert summary["mean"] == pytest.approx(year.mean(dtype=float), rel=1e-12)
    assert (summary["monthly"]["min"], summary["monthly"]["max"]) == (months.min(), months.max())
    assert [summary["p2"], summary["p98"]] == pytest.approx(np.percentile(year.compressed(), [2, 98]), rel=1e-3)


def test_overviews_average_only_cells_with_data_and_invent_no_zone(island):
    cells = np.pad(read(island, "ghi")[0].filled(np.nan), [(0, 1), (0, 1)], constant_values=np.nan)
    expected = np.ma.masked_invalid(cells).reshape(302, 2, 551, 2).mean(axis=(1, 3))
    np.testing.assert_allclose(read(island, "ghi", overview_level=0)[0].filled(np.nan), expected.filled(np.nan), 1e-6)
    smallest = read(island, "ghi", overview_level=2)
    assert np.nanmin(cells) <= smallest.min() and smallest.mean() == pytest.approx(np.nanmean(cells), rel=1e-3)
    assert set(read(island, "zones", overview_level=2).compressed()) == {1, 3}


def test_the_uncertainty_says_that_it_is_one_standard_deviation(tmp_path):
    def job(window):
        return TileResult({"ghi_uncertainty": np.full((3, 3), 5, np.float32)})

    job.bytes_per_cell = 4
    with Workspace(tmp_path, "inputs") as workspace:
        write_rasters(job, replace(GRID, width=3, height=3), ["ghi_uncertainty"], workspace, TilingOptions())
        with rasterio.open(workspace.staging / "rasters" / "ghi_uncertainty.tif") as raster:
            assert "one standard deviation" in raster.tags()["TIFFTAG_IMAGEDESCRIPTION"]


def test_tallies_come_in_tile_order_without_the_empty_tiles(island):
    with_land = [[top, left] for top in (0, 256, 512) for left in (0, 256, 512, 768)]
    assert [tally["corner"].tolist() for tally in island.tallies] == with_land
    assert sum(tally["cells"] for tally in island.tallies) == np.count_nonzero(island.truth["zones"])


@pytest.mark.parametrize("workers", [1, 3])
def test_results_do_not_depend_on_the_workers(island, tmp_path, workers):
    assert publish(tmp_path, workers=workers)[0] == island.statistics
    assert_same_rasters(tmp_path, island.out)


def test_a_file_past_four_gigabytes_would_be_a_bigtiff(island, tmp_path, monkeypatch):
    monkeypatch.setattr(cog, "CLASSIC_TIFF_BYTES", 0)
    publish(tmp_path)
    assert (tmp_path / "rasters" / "ghi.tif").read_bytes()[:3] == b"II+"
    assert_same_rasters(tmp_path, island.out)


@pytest.mark.qgis
@pytest.mark.parametrize("name", ["ghi", "ghi_monthly", "zones"])
def test_gdals_validator_accepts_the_files(island, name):
    validator = ["/usr/bin/python3", "-m", "osgeo_utils.samples.validate_cloud_optimized_geotiff"]
    if not shutil.which(validator[0]) or subprocess.run([validator[0], "-c", "import osgeo_utils"]).returncode:
        pytest.skip("GDAL's Python utilities, which come with QGIS, are not installed")
    path = island.out / "rasters" / f"{name}.tif"
    verdict = subprocess.run([*validator, "--full-check=yes", path], capture_output=True, text=True).stdout
    assert "is a valid cloud optimized GeoTIFF" in verdict and "warning" not in verdict


@pytest.mark.parametrize("fingerprint, recomputed", [("inputs", 10), ("other inputs", 15)])
def test_an_interrupted_run_resumes_unless_the_inputs_changed(island, tmp_path, fingerprint, recomputed):
    def interrupt(label, done, total):
        if done == 5:
            raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        publish(tmp_path, progress=interrupt)
    assert [path.name for path in tmp_path.iterdir()] == [".sunzone"]
    job = Island()
    _, tallies = publish(tmp_path, job, fingerprint)
    assert len(job.asked) == recomputed
    assert sum(tally["cells"] for tally in tallies) == np.count_nonzero(island.truth["zones"])
    assert_same_rasters(tmp_path, island.out)


def test_threads_work_at_once_but_never_far_ahead():
    together, started = threading.Barrier(3, timeout=20), []
    for done, _ in enumerate(on_threads(lambda item: started.append(item) or together.wait(), range(30), threads=3)):
        assert len(started) <= done + 4


def test_a_grid_past_the_limit_is_refused_with_a_resolution_that_fits(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=10**15))
    brazil = load_country("Brazil")
    with pytest.raises(InputError, match=r"\d,\d{3} × .* limit of 5,000,000,000 .* --resolution 90m"):
        check_size(Grid.covering(brazil, "10m"), brazil, ["ghi"], tmp_path / "out")
    check_size(Grid.covering(brazil, "90m"), brazil, ["ghi"], tmp_path / "out")


def test_a_grid_too_large_for_the_disk_is_refused_with_a_resolution_that_fits(tmp_path, monkeypatch):
    monkeypatch.setattr(shutil, "disk_usage", lambda _: SimpleNamespace(free=10**8))
    country = load_country("BFA")
    with pytest.raises(InputError, match=r"0\.10 GB free\. Use --resolution 500m"):
        check_size(Grid.covering(country, "90m"), country, ["ghi"], tmp_path / "out")
    check_size(Grid.covering(country, "500m"), country, ["ghi"], tmp_path / "out")


def test_a_grid_too_coarse_for_a_tiny_country_is_refused(tmp_path):
    vatican = load_country("Vatican")
    with pytest.raises(InputError, match="finer resolution, such as --resolution 2m"):
        check_size(Grid.covering(vatican, "1km"), vatican, ["ghi"], tmp_path)
    check_size(Grid.covering(vatican, "2m"), vatican, ["ghi"], tmp_path)
