"""The command, run as its users run it."""

import json
import os
import subprocess
import sys

import geopandas as gpd
import numpy as np
import pandas as pd
import pytest
import rasterio
import shapely
import typer
from affine import Affine

from sunzone import EXAMPLE, InputError, cli, open_results

QUICK = ["--resolution", "20km", "--layers", "ghi", "--products", "rasters"]
NORMALS = EXAMPLE.with_name("normals.csv")


@pytest.fixture
def command(monkeypatch, capsys, tmp_path):
    """Runs `sunzone` in an empty folder, and gives the exit code, stdout and stderr."""
    monkeypatch.chdir(tmp_path)

    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["sunzone", *map(str, arguments)])
        with pytest.raises(SystemExit) as stop:
            cli.main()
        return stop.value.code, *capsys.readouterr()

    return run


def python(*arguments, **options):
    return subprocess.run([sys.executable, *arguments], capture_output=True, check=True, **options)


def contents(folder):
    return {path: path.read_bytes() for path in folder.rglob("*") if path.is_file()}


def test_help_imports_no_scientific_library():
    imported = python("-X", "importtime", "-m", "sunzone", "--help", text=True).stderr
    packages = {line.split("|")[-1].strip().split(".")[0] for line in imported.splitlines()}
    assert "typer" in packages
    assert not packages & {"numpy", "pandas", "scipy", "rasterio", "shapely", "pvlib", "matplotlib", "sklearn"}


def test_the_demo_runs_in_an_ascii_locale_beside_folders_named_like_our_packages(tmp_path):
    for name in ("gis", "outputs", "stations"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "__init__.py").write_text("raise SystemExit('the wrong package')")
    ascii_only = os.environ | {"LC_ALL": "C", "PYTHONCOERCECLOCALE": "0", "PYTHONUTF8": "0"}
    done = python("-m", "sunzone", "demo", "--resolution", "20km", "--lang", "fr", cwd=tmp_path, env=ascii_only)
    assert "L’atlas repose sur un champ de fond" in done.stdout.decode()
    assert "estimé d’après l’insolation" in done.stderr.decode()
    assert "Traceback" not in done.stderr.decode()
    assert (tmp_path / "results" / "report.pdf").stat().st_size > 100_000


def test_init_writes_a_study_that_gives_the_demos_results(command, tmp_path):
    assert command("init", "mine")[0] == 0
    code, said, warned = command("run", "mine/study.toml", *QUICK, "--out", "a")
    assert code == command("demo", *QUICK, "--out", "b")[0] == 0
    assert (tmp_path / "a/rasters/ghi.tif").read_bytes() == (tmp_path / "b/rasters/ghi.tif").read_bytes()
    assert all(words in said for words in ("Zone 3: ", "Model: ", "mean GHI 5.", "Results in a"))
    assert "Warning: " in warned
    assert "Warning: " not in said


def test_init_overwrites_nothing(command, tmp_path):
    (tmp_path / "study.toml").write_text("mine")
    assert command("init", ".")[0] == 2
    assert contents(tmp_path) == {tmp_path / "study.toml": b"mine"}


def test_zones_needs_no_country_and_obeys_the_number_asked(command, tmp_path):
    assert command("zones", "--stations", NORMALS, "--zones", 4)[0] == 0
    assert open_results(tmp_path / "results").table("stations")["zone"].nunique() == 4


def test_yearly_means_are_enough_for_zones_but_not_for_an_atlas(command, tmp_path):
    pd.read_csv(NORMALS).drop(columns="month").groupby("station").mean().to_csv(tmp_path / "yearly.csv")
    code, said, _ = command("zones", "--stations", "yearly.csv", "--country", "BFA", "--resolution", "20km")
    assert code == 0
    assert "Zone 1: Bobo-Dioulasso, Gaoua, Pô" in said
    code, _, complaint = command("run", "--stations", "yearly.csv", "--country", "BFA", *QUICK)
    assert code == 2
    assert "sunzone zones" in complaint


def test_one_step_does_not_replace_a_whole_atlas(command, tmp_path):
    command("demo", *QUICK)
    atlas = contents(tmp_path / "results" / "rasters")
    assert command("zones", EXAMPLE, "--resolution", "20km")[0] == 0
    assert contents(tmp_path / "results" / "rasters") == atlas
    assert json.loads((tmp_path / "results/zones/summary.json").read_text())["command"] == "zones"


@pytest.mark.parametrize("lost", ["atlas.gpkg", "tables/regions.csv", "rasters/ghi_monthly.tif"])
def test_render_names_a_file_that_the_folder_has_lost(command, tmp_path, lost):
    command("demo", *QUICK)
    (tmp_path / "results" / lost).unlink()
    code, _, complaint = command("render", "results")
    assert code == 2
    assert f"{lost.split('/')[-1]} is missing" in complaint


def swapped(folder):
    table = pd.read_csv(NORMALS).rename(columns={"latitude": "longitude", "longitude": "latitude"})
    table.to_csv(folder / "swapped.csv", index=False)
    return ["--stations", "swapped.csv"]


def boundary_without_crs(folder):
    gpd.GeoSeries([shapely.box(-3, 11, 0, 14)], crs=4326).to_file(folder / "outline.shp")
    (folder / "outline.prj").unlink()
    return ["--boundary", "outline.shp"]


def dem_of_elsewhere(folder):
    profile = {"width": 8, "height": 8, "count": 1, "dtype": "int16", "crs": "EPSG:4326"}
    with rasterio.open(folder / "alps.tif", "w", transform=Affine(0.1, 0, 8, 0, -0.1, 47), **profile) as raster:
        raster.write(np.full((1, 8, 8), 2000, np.int16))
    return ["--dem", "alps.tif"]


@pytest.mark.parametrize(
    ("mistake", "words"),
    [
        (lambda folder: ["--zones", 12], ["Too few stations", "--zones 10"]),
        (lambda folder: ["--country", "Burkna"], ["Unknown country", "Burkina Faso"]),
        (lambda folder: ["--country", "Chile"], ["No station lies in or near Chile"]),
        (swapped, ["swapped.csv", "latitude", "longitude"]),
        (boundary_without_crs, ["outline.shp", "CRS"]),
        (dem_of_elsewhere, ["alps.tif", "misses Burkina Faso"]),
        (lambda folder: ["--stations", "absent.csv"], ["absent.csv"]),
        (lambda folder: ["--terrain"], ["--dem"]),
        (lambda folder: ["--colour", "red"], ["--colour"]),
    ],
)
def test_bad_input_gets_a_clear_error_and_leaves_nothing_behind(command, tmp_path, mistake, words):
    arguments = mistake(tmp_path)
    code, said, complaint = command("demo", *QUICK, *arguments)
    assert (code, said) == (2, "")
    assert [word for word in words if word not in complaint] == []
    assert not (tmp_path / "results").exists()


def test_a_failed_run_leaves_earlier_results_as_they_were(command, tmp_path):
    command("demo", *QUICK)
    earlier = contents(tmp_path)
    assert command("demo", *QUICK, "--zones", 12)[0] == 2
    assert contents(tmp_path) == earlier


@pytest.mark.parametrize(
    ("arguments", "words"),
    [
        ("run --contry x --lang fr", "Option inconnue : --contry. Vouliez-vous dire --country ?"),
        ("--lang fr runn", "Commande inconnue : runn. Vouliez-vous dire run ?"),
        ("run --lang=fr --workers x", "Valeur incorrecte pour --workers : donnez un nombre entier."),
        ("run --lang fr --out", "L’option --out demande une valeur."),
        ("site 15 -23 --atlass results --lang fr", "inconnue : --atlass."),
        ("run a b --lang fr", "Trop d’arguments : b."),
        ("site 1 --lang fr", "Il manque LONGITUDE."),
        ("site 1 2 --show x --lang fr", "months ou hours"),
        ("check absent.csv --lang fr", "absent.csv : ce fichier ou dossier n’existe pas."),
        ("demo --country Atlantis --lang fr", "Lecture et contrôle...\nErreur : Pays inconnu"),
    ],
)
def test_errors_are_in_french_when_asked(command, arguments, words):
    code, _, errors = command(*arguments.split())
    assert code == 2
    assert words in errors


@pytest.mark.parametrize("name", ["", *typer.main.get_command(cli.app).commands])
def test_no_line_of_help_stays_in_english(command, name):
    english, french = (command(*name.split(), "--help", *lang)[1] for lang in ([], ["--lang", "fr"]))
    assert french.startswith("Utilisation : sunzone")
    assert [line for line in set(english.splitlines()) & set(french.splitlines()) if line.endswith(".")] == []


def test_the_answer_comes_before_the_warnings_and_the_worst_of_those_first(tmp_path):
    pd.read_csv(NORMALS).drop(columns="sunshine_h_day").to_csv(tmp_path / "normals.csv", index=False)
    arguments = [
        "-m",
        "sunzone",
        "run",
        "--stations",
        "normals.csv",
        "--country",
        "BFA",
        "--background",
        "none",
        *QUICK,
    ]
    done = subprocess.run([sys.executable, *arguments], cwd=tmp_path, stdout=subprocess.PIPE, stderr=subprocess.STDOUT)
    lines = [line for line in done.stdout.decode().splitlines() if not line.endswith("...")]
    count = len(open_results(tmp_path / "results").summary["warnings"])
    assert lines[0].startswith("Burkina Faso: mean GHI")
    assert lines[-count - 1].startswith("Results in results")
    assert all(line.startswith("Warning: ") for line in lines[-count:])
    assert "temperature range" in lines[-count]


def test_an_option_given_twice_loses_nothing_unsaid(command, monkeypatch):
    asked = {}

    def run(study, **settings):
        asked.update(settings)
        raise InputError("stopped")

    monkeypatch.setattr("sunzone.run", run, raising=False)
    _, _, errors = command("demo", "--layers", "ghi", "--layers=dni", "--resolution", "1km", "--resolution", "9km")
    assert (asked["layers"], asked["resolution"]) == ("ghi,dni", "9km")
    assert "--resolution was given more than once; 9km is used." in errors
    code, _, errors = command("demo", "--regions", "a.shp", "--regions", "b.shp")
    assert (code, "--regions takes one file, not a.shp and b.shp" in errors) == (2, True)


def test_a_program_can_ask_for_json(command, monkeypatch):
    monkeypatch.setenv("SUNZONE_PROGRESS", "json")
    told = [json.loads(line) for line in command("demo", "--country", "Atlantis", "--lang", "fr")[2].splitlines()]
    assert [each["kind"] for each in told] == ["progress", "error"]
    assert told[1]["text"].startswith("Pays inconnu")
