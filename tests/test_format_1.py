"""What users stored with release 1.0 opens, whole, in this one."""

import shutil
from pathlib import Path

import docx
import numpy as np
import pypdf
import pytest

import sunzone
from tests.sunzone.networks import cells

STORED = Path(__file__).parent / "format_1"


@pytest.fixture
def folder(tmp_path):
    return shutil.copytree(STORED, tmp_path / "stored")


def test_the_results_open():
    results = sunzone.open_results(STORED / "results")
    assert len(results.layers) == 10
    assert np.nanmean(cells(results, "ghi")) == pytest.approx(results.summary["headline"]["ghi_kwh_m2_day"], rel=0.001)
    assert cells(results, "pvout", monthly=True).shape[0] == 12
    assert set(results.table("regions")["region"]) == set(results.features("regions")["region"]) == {"Est", "Ouest"}
    assert "Dédougou" in set(results.table("stations")["station"])
    assert [path.stem for path in results.folder.glob("tables/*.csv") if results.table(path.stem).empty] == []


def test_every_product_can_be_made_from_them(folder):
    results = sunzone.render(folder / "results", lang="en", products="qgis,map,report,docx")
    first_page = pypdf.PdfReader(results.folder / "report.pdf").pages[0].extract_text()
    assert f"{results.summary['headline']['ghi_kwh_m2_day']:.2f}" in first_page
    assert docx.Document(results.folder / "report.docx").paragraphs[1].text == "Format 1"
    assert "Format 1" in (results.folder / "map.html").read_text(encoding="utf-8")
    assert (results.folder / "atlas.qgz").stat().st_size > 1000
    assert sunzone.site(12.4, -1.5, atlas=results.folder).months["ghi_kwh_m2_day"].mean() == pytest.approx(5.8, abs=0.2)


def test_the_study_runs_again_over_its_results_and_means_the_same(folder):
    stored, again = sunzone.open_results(STORED / "results"), sunzone.run(folder / "study.toml")
    assert again.folder == folder / "results"
    # The method may be corrected, but no setting may be lost.
    headline, before = again.summary["headline"], stored.summary["headline"]
    # The default background, which that release lacked, may narrow the uncertainty a little.
    assert 0.8 < headline.pop("ghi_uncertainty_pct") / before.pop("ghi_uncertainty_pct") < 1.1
    assert headline == pytest.approx(before, rel=0.1)
    assert again.summary["zones"][0]["model"] == "davies_hay"
    for path in stored.folder.glob("tables/*.csv"):
        assert set(again.table(path.stem)) >= set(stored.table(path.stem))
