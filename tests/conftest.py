import gc
import os
from pathlib import Path

import geopandas as gpd
import pandas as pd
import pytest
from hypothesis import settings

import sunzone
from sunzone.example_files import copy_example
from sunzone_base.memory import tune_memory
from tests.once import once

HOSTILE_NAMES = ['</script><b>&"#$=1+1', "محطة الشمس", "太陽観測所"]

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=40, database=None)
settings.load_profile("seeded")
tune_memory()


def pytest_collection_finish():
    gc.freeze()  # the libraries and the tests themselves live to the end


@pytest.fixture(scope="session")
def samples():
    """The folder of other people's real files, read in place."""
    folder = os.environ.get("SUNZONE_SAMPLES")
    if not folder:
        pytest.skip("SUNZONE_SAMPLES is not set")
    return Path(folder)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    report = yield
    if report.skipped and os.environ.get("SUNZONE_NO_SKIPS"):
        report.outcome, report.longrepr = "failed", f"skipped, but SUNZONE_NO_SKIPS is set: {report.longrepr}"
    return report


@pytest.fixture(scope="session")
def demo_results(tmp_path_factory):
    """The whole default demo. Tests only read it."""
    return once(lambda folder: sunzone.run(sunzone.EXAMPLE, out=folder / "results"))(
        tmp_path_factory.getbasetemp() / "demo"
    )


@pytest.fixture(scope="session")
def hostile_results(tmp_path_factory):
    """A coarse demo in which three stations and three regions bear HOSTILE_NAMES, with two lines and a substation."""
    return hostile(tmp_path_factory.getbasetemp() / "hostile")


@once
def hostile(folder):
    copy_example(folder)
    renamed = dict(zip(["Dori", "Gaoua", "Boromo"], HOSTILE_NAMES, strict=True))
    for table in ("normals.csv", "measurements.csv"):
        pd.read_csv(folder / table).replace({"station": renamed}).to_csv(folder / table, index=False)
    regions = gpd.read_file(folder / "regions.geojson")
    field = regions.columns.drop("geometry")[0]
    regions.loc[:2, field] = HOSTILE_NAMES
    regions.to_file(folder / "regions.geojson")
    grid = ["LINESTRING (-4.3 11.2, -3 11.9, -1.5 12.4)", "LINESTRING (-1.5 12.4, -1.1 13.1)", "POINT (-1.5 12.4)"]
    lines = gpd.GeoDataFrame({"voltage_kv": [225, 33, 225]}, geometry=gpd.GeoSeries.from_wkt(grid), crs=4326)
    lines.to_file(folder / "lines.gpkg")
    return sunzone.run(
        folder / "study.toml", resolution="8km", power_lines=folder / "lines.gpkg", out=folder / "results"
    )
