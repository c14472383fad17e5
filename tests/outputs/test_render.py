"""`sunzone render`: the products again, from a finished folder alone."""

import shutil
import subprocess
import sys
import zipfile

import openpyxl
import pytest

import sunzone
from sunzone_base.messages import InputError
from tests.outputs.made_atlas import copy_of, pdf_pages


def contents(folder, *patterns):
    return {path.name: path.read_bytes() for pattern in patterns for path in folder.glob(pattern)}


def test_a_moved_folder_is_made_again_in_french_without_its_inputs(tmp_path):
    study = shutil.copytree(sunzone.EXAMPLE.parent, tmp_path / "study")
    sunzone.run(study / "study.toml", resolution="20km", layers="ghi", products="rasters", out=study / "results")
    folder = (study / "results").rename(tmp_path / "résultats d'été")
    shutil.rmtree(study)
    computed = ("rasters/*.tif", "tables/*.csv", "summary.json")
    before = contents(folder, *computed)

    command = [sys.executable, "-m", "sunzone", "render", folder, "--lang", "fr"]
    done = subprocess.run(command, capture_output=True, encoding="utf-8", errors="replace", check=True)

    assert all(line.endswith("...") for line in done.stderr.splitlines()), "nothing but progress"
    assert contents(folder, *computed) == before
    assert "Atlas solaire : Burkina Faso" in pdf_pages(folder)[0]
    assert '<html lang="fr">' in (folder / "map.html").read_text(encoding="utf-8")
    assert "Moyenne annuelle" in zipfile.ZipFile(folder / "atlas.qgz").read("atlas.qgs").decode()
    assert "Régions" in openpyxl.load_workbook(folder / "tables" / "atlas.xlsx").sheetnames
    assert (folder / "figures" / "map_ghi.png").exists()


def test_rendering_again_gives_the_same_report_and_touches_only_what_is_asked(hostile_results, tmp_path):
    folder = copy_of(hostile_results, tmp_path / "copy").folder
    (folder / "report.pdf").unlink()
    (folder / "map.html").write_text("mine")
    sunzone.render(folder, products="report")
    assert (folder / "map.html").read_text() == "mine"
    made = ("report.pdf", "figures/*", "tables/atlas.xlsx")
    again, first = contents(folder, *made), contents(hostile_results.folder, *made)
    assert [name for name in first if again[name] != first[name]] == []


def test_a_folder_that_is_no_atlas_is_refused(tmp_path):
    with pytest.raises(InputError, match=r"holds no summary\.json"):
        sunzone.render(tmp_path)
