"""Each public name shows its use, and what it shows is true."""

import doctest
import inspect
from pathlib import Path

import nbformat
import pandas as pd
import pytest
from nbclient import NotebookClient

import sunzone
from irradiance.models import catalogue

NOTEBOOK = Path(__file__).parents[2] / "examples" / "sites.ipynb"


@pytest.mark.parametrize("name", [name for name in sunzone.__all__ if callable(getattr(sunzone, name))])
def test_the_example_in_the_docstring_runs(name, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    monkeypatch.setattr(catalogue, "_MODELS", dict(catalogue._MODELS))
    text, names = inspect.getdoc(getattr(sunzone, name)), {"sunzone": sunzone, "pd": pd}
    outcome = doctest.DocTestRunner().run(doctest.DocTestParser().get_doctest(text, names, name, None, 0))
    assert outcome.attempted > 0
    assert outcome.failed == 0


def test_the_notebook_goes_from_stations_to_sites_near_its_power_line(tmp_path):
    notebook = nbformat.read(NOTEBOOK, as_version=4)
    NotebookClient(notebook, timeout=600, resources={"metadata": {"path": tmp_path}}).execute()
    shown = [output["data"] for cell in notebook.cells for output in cell.get("outputs", []) if "data" in output]
    assert any("mean GHI" in each.get("text/html", "") for each in shown)
    sites = sunzone.open_results(tmp_path / "benin").table("sites")
    assert sites["lcoe_per_mwh"].is_monotonic_increasing
    # The made-up sun grows northwards, and the line ends at 11.1° N.
    assert sites["latitude"][0] > 10
    assert sites["line_km"][0] < 30
