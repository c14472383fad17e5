"""tables/atlas.xlsx, reopened by another library."""

from dataclasses import replace

import openpyxl
import pandas as pd
import pytest

from outputs import workbook
from outputs.workbook import write_workbook
from tests.conftest import HOSTILE_NAMES
from tests.outputs.made_atlas import fiji, square


def sheets(folder):
    return pd.read_excel(folder / "tables" / "atlas.xlsx", sheet_name=None, engine="openpyxl")


def text_cells(folder):
    """The values of the text cells. No cell may be a formula or a link."""
    cells = [
        cell for sheet in openpyxl.load_workbook(folder / "tables" / "atlas.xlsx") for row in sheet for cell in row
    ]
    assert not [cell.value for cell in cells if cell.data_type == "f" or cell.hyperlink]
    return {cell.value for cell in cells if cell.data_type == "s"}


def test_every_table_is_a_sheet_with_the_same_numbers(demo_results):
    book = sheets(demo_results.folder).values()
    for path in demo_results.folder.glob("tables/*.csv"):
        table = demo_results.table(path.stem)
        if len(table):
            sums = table.select_dtypes("float").sum().tolist()
            alike = [sheet for sheet in book if sheet.shape == table.drop(columns="detail_fr", errors="ignore").shape]
            positions = [table.columns.get_loc(column) for column in table.select_dtypes("float")]
            assert any(sheet.iloc[:, positions].sum().tolist() == pytest.approx(sums) for sheet in alike), path.name


def test_the_tables_that_only_the_report_makes_are_there_too(demo_results):
    book = sheets(demo_results.folder)
    assert book["Climate of the zones"]["Stations"].tolist() == [3, 4, 3]
    assert ["Investment", 800, "USD/kWp"] in book["Assumptions"].to_numpy().tolist()
    assert "normals.csv" in book["Inputs"]["File"].tolist()
    assert book["Layers"]["Highest"][0] == pytest.approx(demo_results.summary["layers"]["ghi"]["max"])
    assert book["Read me"].iloc[:, 0].str.contains("cannot size storage").any()


def test_the_planning_sheets_have_words_and_units(demo_results, tmp_path):
    write_workbook(demo_results, "fr", tmp_path)
    book = sheets(tmp_path)
    assert (
        book["Sites"]["Production P90, une année (GWh/an)"].tolist()
        == demo_results.table("sites")["p90_gwh_year"].tolist()
    )
    assert [title for title in book["Courbe d’offre"] if "MWh" in title and title.endswith("(USD)")]
    assert book["Terres éligibles"]["Règle"].iloc[-1] == "Terres éligibles"
    assert "GHI, incertitude (un écart type, %)" in book["Pays"]


def test_names_are_text_and_never_formulas(hostile_results, tmp_path_factory):
    assert text_cells(hostile_results.folder) >= set(HOSTILE_NAMES)
    assert text_cells(square(tmp_path_factory.getbasetemp() / "square").folder) >= {"=1+1", "=2+2"}


def test_french_has_a_heading_for_every_column(demo_results, tmp_path, tmp_path_factory):
    for results in (demo_results, fiji(tmp_path_factory.getbasetemp() / "fiji")):
        write_workbook(results, "fr", tmp_path)
        book = sheets(tmp_path)
        assert not [title for sheet in book.values() for title in sheet if title.islower()]
    assert book["Pays"]["Nom"].tolist() == ["Fidji"]
    assert set(book["Validation"]["Zone"]) == {1, 2, "toutes"}
    assert set(book["Stations"]["Origine du rayonnement"]) == {"mesuré"}


def test_a_very_long_table_is_left_to_its_csv_file_and_said_to_be(hostile_results, tmp_path, monkeypatch):
    monkeypatch.setattr(workbook, "_MOST_ROWS", 12)
    write_workbook(hostile_results, "en", tmp_path)
    book = sheets(tmp_path)
    assert "Normals" not in book
    assert len(book["Regions"]) == 13
    assert "Too long for this workbook: see normals.csv." in text_cells(tmp_path)


def test_a_name_that_looks_like_the_workbooks_own_xml_stays_text(demo_results, tmp_path):
    write_workbook(replace(demo_results, summary=demo_results.summary | {"title": "<r><b&</r>"}), "en", tmp_path)
    assert "<r><b&</r>" in {text.strip() for text in text_cells(tmp_path)}
