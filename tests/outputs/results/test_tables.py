"""CSV tables: no cell is a formula, and every name comes back as it was."""

import csv

import pandas as pd
import pytest
from hypothesis import given
from hypothesis import strategies as st

from outputs.results.tables import csv_text, read_table, write_table
from tests.conftest import HOSTILE_NAMES

FORMULAS = ["=1+1", "+1+1", "-1+1", "@SUM(A1)", " =1+1", '=HYPERLINK("x","y")']
INNOCENT = ["007", "NA", "nan", "1e5", "True", "'t Zand", "'=quoted", "a,b", "a\nb", *HOSTILE_NAMES]


def cells(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return [cell for row in csv.reader(file) for cell in row]


@pytest.mark.parametrize("name", FORMULAS)
def test_text_that_a_spreadsheet_would_run_gets_an_apostrophe(name, tmp_path):
    write_table(pd.DataFrame({"station": [name], "longitude": [-1.5]}), tmp_path / "t.csv")
    assert cells(tmp_path / "t.csv") == ["station", "longitude", f"'{name}", "-1.5"]


@pytest.mark.parametrize("name", ["\t=1+1", "a\r=1+1", 'a;"=1+1', "a\n=1+1", "a;=1+1", "a\t=1+1", 'a";=1+1'])
@pytest.mark.parametrize("separator", ",;\t")
def test_no_formula_appears_whatever_separator_the_spreadsheet_expects(name, separator):
    """French Excel splits a CSV file at semicolons."""
    text = csv_text(pd.DataFrame({"zone": [1], "station": [name]}))
    rows = csv.reader(text.splitlines(keepends=True), delimiter=separator)
    assert not [cell for row in rows for cell in row if cell.lstrip().startswith("=")]


def test_names_come_back_unchanged(tmp_path):
    write_table(pd.DataFrame({"station": FORMULAS + INNOCENT, "zone": 1}), tmp_path / "t.csv")
    assert read_table(tmp_path / "t.csv")["station"].tolist() == FORMULAS + INNOCENT


@given(st.lists(st.text("=+-@'\" \t\n,;a1é", min_size=1), min_size=1))
def test_any_name_comes_back_unchanged(tmp_path_factory, names):
    path = tmp_path_factory.getbasetemp() / "names.csv"
    write_table(pd.DataFrame({"region": names, "zone": 1}), path)
    assert read_table(path)["region"].tolist() == names


def test_excel_is_told_that_the_file_is_utf_8(hostile_results):
    assert (hostile_results.folder / "tables" / "stations.csv").read_bytes().startswith(b"\xef\xbb\xbf")
