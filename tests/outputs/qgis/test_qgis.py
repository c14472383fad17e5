"""The styles and the project in real, headless QGIS."""

import json
import sqlite3
import zipfile
from contextlib import closing
from pathlib import Path
from xml.etree import ElementTree

import numpy as np
import pyogrio
import pytest
import rasterio
from PIL import Image, ImageColor

import sunzone
from outputs import colours
from outputs.legends import layer_unit
from outputs.qgis.project import write_qgis
from tests.conftest import HOSTILE_NAMES
from tests.outputs.made_atlas import AWKWARD_TITLE, FORMAT_1, copy_of, fiji
from tests.outputs.qgis.system_qgis import in_qgis

PROBE = Path(__file__).with_name("qgis_probe.py")


def share_painted_right(picture, extent, path, colour_of):
    """Of some cells with a value, the share whose centre has the value's colour in QGIS's picture."""
    image = Image.open(picture).convert("RGB")
    left, bottom, right, top = extent
    with rasterio.open(path) as raster:
        values = raster.read(1, masked=True)
        rows, columns = np.random.default_rng(0).permutation(np.argwhere(~values.mask))[:200].T
        x, y = raster.transform * (columns + 0.5, rows + 0.5)
    pixels = zip((x - left) / (right - left) * image.width, (top - y) / (top - bottom) * image.height, strict=True)
    painted = np.array([image.getpixel(pixel) for pixel in pixels])
    expected = np.array([ImageColor.getrgb(colour_of(value)) for value in values[rows, columns].tolist()])
    return (np.abs(painted - expected).max(axis=1) <= 8).mean()


@pytest.fixture(scope="module")
def seen(hostile_results, tmp_path_factory):
    """By name: an atlas, what QGIS made of it, and the folder of QGIS's pictures. QGIS starts once for all."""
    base, islands = tmp_path_factory.mktemp("qgis"), tmp_path_factory.getbasetemp() / "fiji"
    moved = copy_of(hostile_results, base / "first")
    write_qgis(moved, "en", moved.folder)
    stations = sunzone.EXAMPLE.with_name("normals.csv")
    atlases = {
        "moved": sunzone.open_results(moved.folder.rename(base / "déplacé & zipped")),
        "old": sunzone.render(copy_of(sunzone.open_results(FORMAT_1), base / "old").folder, products="qgis"),
        "zones": sunzone.zones(stations=stations, country="BFA", resolution="20km", out=base / "zones"),
        **{crs: fiji(islands, crs) for crs in (None, "EPSG:3460")},
    }
    outs = {name: tmp_path_factory.mktemp("pictures") for name in atlases}
    in_qgis(PROBE, *(path for name in atlases for path in (atlases[name].folder, outs[name])))
    facts = {name: json.loads((out / "facts.json").read_text(encoding="utf-8")) for name, out in outs.items()}
    for each in facts.values():
        assert each["opened"]
        assert each["project"]["errors"] == []
        assert all(layer["valid"] for group in ("layers", "alone") for layer in each[group].values())
    return {name: (atlases[name], facts[name], outs[name]) for name in atlases}


@pytest.fixture
def moved(seen):
    """An atlas that was styled in one place and then moved to another."""
    return seen["moved"]


@pytest.mark.qgis
def test_a_moved_project_opens_whole_grouped_and_named(moved):
    results, facts, _ = moved
    assert all(layer["source"].startswith(str(results.folder)) for layer in facts["layers"].values())
    used = {Path(layer["source"]).name for layer in facts["layers"].values()}
    assert {path.name for path in results.folder.glob("rasters/*.tif")} <= used
    groups = ["Sites and grid", "Stations and borders", "Land and cost", "Zoning", "Month by month", "Mean of the year"]
    assert list(facts["tree"]) == groups
    assert facts["tree"]["Sites and grid"] == dict.fromkeys(["Candidate sites", "Substations", "Power lines"], True) | {
        "Where to measure next": False
    }
    assert facts["layers"]["atlas_raster_lcoe"]["name"].endswith("(USD/MWh)")
    assert facts["layers"]["atlas_raster_ghi_uncertainty"]["name"].endswith("(%, one standard deviation)")
    assert facts["tree"]["Stations and borders"] == dict.fromkeys(
        ["Stations", "Towns", "Border", "Regions", "Zone limits"], True
    )
    shown = [name for name, visible in facts["tree"]["Mean of the year"].items() if visible]
    assert shown == ["Global horizontal irradiation (kWh/m²/day)"]
    assert "Mean of the year" in facts["exclusive"]
    august = facts["layers"]["atlas_raster_pvout_08"]
    assert (august["name"], august["band"]) == ("August · PV output", 8)
    assert (facts["crs"], facts["ellipsoid"]) == ("EPSG:4326", "EPSG:7030")
    assert facts["canvas_shows_all"]
    assert "not measured" in facts["abstract"]
    assert "no position on any dispute" in facts["abstract"]


@pytest.mark.qgis
def test_the_project_draws_ghi_under_named_stations_and_zones(moved):
    results, facts, out = moved
    scale = colours.scale("ghi", results.summary["layers"]["ghi"])
    assert (
        share_painted_right(out / "project.png", facts["project"]["extent"], results.raster("ghi"), scale.colour) > 0.75
    )
    assert {"Ouagadougou", "Bogandé", "Sahel", "Zone 1"} <= set(facts["project"]["labels"])


@pytest.mark.qgis
def test_each_geotiff_opened_alone_has_its_colours_and_unit(moved):
    results, facts, out = moved
    for path in results.folder.glob("rasters/*.tif"):
        layer, alone = path.stem.removesuffix("_monthly"), facts["alone"][path.stem]
        if layer == "zones":
            colour_of = colours.zone_colour
        else:
            colour_of = colours.scale(layer, results.summary["layers"][layer], monthly=layer != path.stem).colour
        assert share_painted_right(out / f"{path.stem}.png", alone["extent"], path, colour_of) > 0.9, path.name
        assert all(label.endswith(layer_unit(results, layer).en) for label in alone["legend"])
    assert facts["alone"]["zones"]["legend"][0].startswith("Zone 1 · ")


@pytest.mark.qgis
def test_the_geopackages_layers_opened_alone_carry_their_styles(moved):
    results, facts, out = moved
    zones, stations = facts["alone"]["gpkg_zones"], facts["alone"]["gpkg_stations"]
    assert (
        share_painted_right(out / "gpkg_zones.png", zones["extent"], results.raster("zones"), colours.zone_colour) > 0.9
    )
    assert stations["legend"] == ["Radiation estimated from sunshine"]
    assert stations["aliases"]["ghi_kwh_m2_day"] == "GHI (kWh/m²/day)"
    assert "Pô" in stations["labels"]
    assert "Sahel" in facts["alone"]["gpkg_regions"]["labels"]


@pytest.mark.qgis
def test_sites_are_numbered_lines_are_classed_and_only_large_towns_are_named(moved):
    results, facts, out = moved
    sites, lines, towns = (facts["alone"][f"gpkg_{table}"] for table in ("sites", "power_lines", "towns"))
    assert "1" in sites["labels"]
    assert set(sites["labels"]) <= set(results.table("sites")["rank"].astype(str))
    assert lines["legend"] == ["200 kV or more", "50 to 200 kV", "Under 50 kV", "Voltage not given"]
    for table, colour in {"sites": colours.SITE, "power_lines": colours.POWER_LINE}.items():
        pixels = np.array(Image.open(out / f"gpkg_{table}.png").convert("RGB"))
        assert (pixels == ImageColor.getrgb(colour)).all(axis=2).sum() > 50, table
    assert {"Ouagadougou", "Bobo-Dioulasso"} <= set(towns["labels"])
    assert facts["project"]["labels"].count("Bobo-Dioulasso") == 1
    assert len(towns["labels"]) < 20 < len(results.features("towns"))


@pytest.mark.qgis
def test_an_old_folder_and_the_zones_alone_have_no_empty_group(seen):
    assert list(seen["old"][1]["tree"]) == ["Stations et limites", "Zonage", "Mois par mois", "Moyenne annuelle"]
    _, facts, _ = seen["zones"]
    assert list(facts["tree"]) == ["Stations and borders", "Zoning"]
    assert facts["tree"]["Zoning"]["Zones"]
    assert facts["alone"]["gpkg_zones"]["legend"][0] == "Zone 1"


@pytest.mark.qgis
def test_names_are_drawn_as_plain_text(moved):
    _, facts, _ = moved
    for table in ("gpkg_stations", "gpkg_regions"):
        assert set(HOSTILE_NAMES) <= set(facts["alone"][table]["labels"])
    assert not any(layer.get("html") for layer in facts["layers"].values())


@pytest.mark.qgis
@pytest.mark.parametrize("crs", [None, "EPSG:3460"])
def test_across_180_degrees_in_french_with_one_layer_and_no_regions(crs, seen):
    _, facts, _ = seen[crs]
    assert facts["crs"] == (crs or "EPSG:4326")
    assert facts["title"] == AWKWARD_TITLE.replace("\x0b", " ")
    assert list(facts["tree"]["Stations et limites"]) == ["Stations", "Villes", "Frontière", "Limites des zones"]
    assert list(facts["tree"]["Moyenne annuelle"]) == ["Irradiation globale horizontale (kWh/m²/jour)"]
    assert all("," in label and "." not in label for label in facts["alone"]["ghi"]["legend"])
    assert {"West", "{{ 7*7 }}", "East"} <= set(facts["project"]["labels"])


def test_styling_again_elsewhere_replaces_the_styles_and_leaves_the_original(hostile_results, tmp_path):
    original = (hostile_results.folder / "atlas.gpkg").read_bytes()
    write_qgis(hostile_results, "fr", tmp_path)
    assert (hostile_results.folder / "atlas.gpkg").read_bytes() == original
    with closing(sqlite3.connect(tmp_path / "atlas.gpkg")) as package:
        styles = package.execute("SELECT f_table_name, styleQML FROM layer_styles").fetchall()
    assert sorted(table for table, _ in styles) == sorted(
        set(pyogrio.list_layers(tmp_path / "atlas.gpkg")[:, 0]) - {"layer_styles"}
    )
    assert "Rayonnement estimé" in dict(styles)["stations"]
    assert {path.stem for path in tmp_path.glob("rasters/*.qml")} == {
        path.stem for path in hostile_results.folder.glob("rasters/*.tif")
    }
    with zipfile.ZipFile(tmp_path / "atlas.qgz") as archive:
        project = ElementTree.fromstring(archive.read("atlas.qgs"))
    assert all(source.text.startswith("./") for source in project.iter("datasource"))
