"""The Processing plugin, installed from its zip into real QGIS."""

import ast
import configparser
import json
import os
import re
import shutil
import sys
import zipfile
from pathlib import Path

import geopandas as gpd
import pytest
import rasterio
from typer.main import get_command
from typer.testing import CliRunner

import sunzone
from outputs.qgis.plugin_zip import PLUGIN_NAME, write_plugin
from sunzone.cli import app
from sunzone_base.messages import InputError
from tests.outputs.made_atlas import copy_of
from tests.outputs.qgis.system_qgis import SYSTEM_PYTHON, in_qgis

HERE = Path(__file__).parent
OF_QGIS = {"PYTHONPATH": "/nowhere", "PROJ_NETWORK": "OFF", "GDAL_CACHEMAX": "64"}


@pytest.fixture(scope="module")
def plugin(tmp_path_factory):
    path = tmp_path_factory.mktemp("plugin") / "new folder" / "sunzone.zip"
    done = CliRunner().invoke(app, ["qgis-plugin", "--out", str(path)])
    assert done.exit_code == 0, done.output
    return path


@pytest.fixture(scope="module")
def used(plugin, hostile_results, tmp_path_factory):
    """What came of each use in plugin_probe.py, and the folder in which it happened."""
    folder = tmp_path_factory.mktemp("used") / "été 1"
    copy_of(hostile_results, folder / "atlas")
    shutil.unpack_archive(plugin, folder / "profile/python/plugins")
    (folder / "stand_in").write_text(f"#!{sys.executable}\n{(HERE / 'stand_in.py').read_text()}")
    (folder / "stand_in").chmod(0o755)
    in_qgis(HERE / "plugin_probe.py", folder, sunzone.EXAMPLE.with_name("normals.csv"), **OF_QGIS)
    return json.loads((folder / "facts.json").read_text(encoding="utf-8")), folder


def call(folder, name):
    return json.loads((folder / name / "call.json").read_text())


def test_the_zip_is_one_plugin_that_remembers_its_python(plugin):
    with zipfile.ZipFile(plugin) as archive:
        assert {name.split("/")[0] for name in archive.namelist()} == {PLUGIN_NAME}
        metadata = configparser.ConfigParser()
        metadata.read_string(archive.read(f"{PLUGIN_NAME}/metadata.txt").decode())
        assert json.loads(archive.read(f"{PLUGIN_NAME}/packed.json"))["python"] == sys.executable
    assert metadata["general"]["version"] == sunzone.__version__
    assert metadata["general"].getboolean("hasProcessingProvider")
    assert "atlas solaire" in metadata["general"]["description[fr]"]


def test_the_plugin_needs_only_python_3_9_and_qgis_whichever_qt_it_has(plugin):
    with zipfile.ZipFile(plugin) as archive:
        sources = [archive.read(name) for name in archive.namelist() if name.endswith(".py")]
    nodes = [node for source in sources for node in ast.walk(ast.parse(source, feature_version=(3, 9)))]
    imported = {node.module for node in nodes if isinstance(node, ast.ImportFrom) and not node.level}
    imported |= {name.name for node in nodes if isinstance(node, ast.Import) for name in node.names}
    assert {name.split(".")[0] for name in imported} - sys.stdlib_module_names == {"qgis", "processing", "osgeo"}


@pytest.mark.parametrize(("name", "cause"), [("plugin.txt", "ends in .zip"), ("file/plugin.zip", "cannot be written")])
def test_a_bad_place_for_the_zip_is_refused(name, cause, tmp_path):
    (tmp_path / "file").touch()
    with pytest.raises(InputError, match=cause):
        write_plugin(tmp_path / name, "1.0")


@pytest.mark.qgis
def test_the_remembered_python_makes_a_real_atlas(used):
    facts, folder = used
    results, log = facts["real"]["results"], facts["real"]["log"]
    with rasterio.open(results["GHI"]) as raster:
        assert 5.3 < raster.read(1, masked=True).mean() < 6.3
    assert set(results) == {"OUTPUT", "GHI", "PVOUT", "ZONES", "SITES", "PROJECT"}
    warnings = [each["fr"] for each in sunzone.open_results(folder / "real").summary["warnings"]]
    assert warnings
    assert sorted(text for kind, text in log if kind == "warning") == sorted(warnings)
    assert ["step", "Mise en forme pour QGIS"] in log


@pytest.mark.qgis
def test_files_and_settings_reach_the_command_as_arguments(used):
    facts, folder = used
    assert call(folder, "files")["arguments"] == [
        *("-m", "sunzone", "run"),
        f"--stations={folder}/atlas/tables/normals.csv",
        f"--stations={folder}/a b; $(c).csv",
        f"--stations={folder}/atlas",
        *("--crs=EPSG:32630", "--products=rasters,qgis,map,docx", f"--dem={folder}/atlas/rasters"),
        *("--country=--help", "--zones=3", "--lang=en", f"--out={folder}/files"),
    ]
    assert call(folder, "cells")["arguments"][2:4] == ["run", "--background=power"]
    assert facts["files"]["results"]["GHI"] == f"{folder}/files/rasters/ghi.tif"


@pytest.mark.qgis
@pytest.mark.parametrize("use", ["files", "layers", "model", "zones", "check"])
def test_every_option_that_the_plugin_gives_is_one_of_the_commands(used, use):
    _, _, name, *arguments = call(used[1], use)["arguments"]
    known = {option for parameter in get_command(app).commands[name].params for option in parameter.opts}
    assert {argument.split("=")[0] for argument in arguments if argument.startswith("--")} <= known


@pytest.mark.qgis
def test_neither_qgis_nor_sunzone_leaks_into_the_other(used):
    facts, folder = used
    environment = call(folder, "files")["environment"]
    assert not [name for name in environment if re.match("PYTHONHOME|PYTHONPATH|PROJ_|GDAL_", name)]
    assert environment["SUNZONE_PROGRESS"] == "json"
    assert not {"sunzone", "sunzone_base", "outputs", "gis"} & set(facts["modules"])
    assert facts["unloaded"]


@pytest.mark.qgis
def test_open_layers_are_passed_on_as_the_user_sees_them(used):
    _, folder = used
    stations, regions = (gpd.read_file(folder / "layers" / f"{name}.gpkg") for name in ("stations", "regions"))
    assert (list(stations["station"]), list(stations["fid"]), stations.crs) == (["Pô", "Dori"], ["a", "a"], 32630)
    assert list(regions["name"]) == ["tie"]
    with rasterio.open(folder / "layers/dem.tif") as dem:
        assert dem.crs == "EPSG:4269"
    arguments = call(folder, "layers")["arguments"]
    backgrounds = [each.split("=")[1] for each in arguments if each.startswith("--background")]
    assert backgrounds == [f"{folder}/atlas/rasters/ghi.tif", "power"]
    assert Path(arguments[3]).name == "Relevés_ 1_2.gpkg"
    assert not Path(arguments[3].split("=")[1]).exists()


@pytest.mark.qgis
def test_a_model_feeds_the_atlas_and_is_fed_by_it(used):
    facts, folder = used
    assert gpd.read_file(folder / "model/boundary.gpkg").area.tolist() == pytest.approx([3.1e6] * 2, rel=0.02)
    assert "--resolution=10km" in call(folder, "model")["arguments"]
    assert 5.3 < facts["model"]["results"]["CHILD_RESULTS"]["native:rasterlayerstatistics"]["MEAN"] < 6.3


@pytest.mark.qgis
def test_progress_warnings_and_errors_reach_the_log(used):
    facts, _ = used
    told = [["step", "Reading"], ["percent", 25], ["percent", 75], ["warning", "Données <b>rares</b>."]]
    assert facts["files"]["log"][:5] == [*told, ["info", "Mean GHI 5.79"]]
    assert facts["refused"]["error"].strip().endswith("météo.csv: no latitude.")
    assert "exit code 1" in facts["crash"]["error"]
    assert ["console", "MemoryError"] in facts["crash"]["log"]
    assert "Give station records" in facts["no_stations"]["error"]
    assert "Name a country" in facts["no_place"]["error"]


@pytest.mark.qgis
def test_cancelling_ends_the_process(used):
    facts, folder = used
    assert "Cancelled" in facts["slow"]["error"]
    assert not (folder / "slow/rasters").exists()
    with pytest.raises(ProcessLookupError):
        os.kill(call(folder, "slow")["pid"], 0)


@pytest.mark.qgis
def test_french_qgis_gets_french_and_is_told_how_to_find_sunzone(used):
    facts, folder = used
    assert "--lang=fr" in call(folder, "french")["arguments"]
    for use, program in {"missing": folder / "gone", "other_python": SYSTEM_PYTHON}.items():
        assert f"Sunzone est introuvable à l’emplacement {program}" in facts[use]["error"]
        assert "Traitement > Fournisseurs > Sunzone" in facts[use]["error"]


@pytest.mark.qgis
def test_results_are_loaded_styled_and_in_order_only_when_asked(used):
    facts, _ = used
    assert facts["layers_before_loading"] == 4
    ((title, groups),) = facts["loaded"]["panel"].items()
    assert title == "Solar atlas: Burkina Faso"
    assert list(groups)[-2:] == ["Zoning", "Mean of the year"]
    layers = {name: layer for group in groups.values() for name, layer in group.items()}
    assert all(layer["valid"] for layer in layers.values())
    assert layers["Stations"]["style"] == "categorizedSymbol"
    shown = {name: layer["style"] for name, layer in groups["Mean of the year"].items() if layer["shown"]}
    assert shown == {"Global horizontal irradiation (kWh/m²/day)": "singlebandpseudocolor"}

    assert facts["zones"]["panel"]["Climatic zones"]["Stations"]["style"] == "categorizedSymbol"
    assert list(facts["check"]["panel"]["Checked stations"]) == ["Monthly normals", "Findings"]
