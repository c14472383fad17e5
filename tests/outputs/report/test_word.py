"""report.docx, as LibreOffice reads it."""

import shutil
import subprocess
import zipfile
from xml.etree import ElementTree

import pytest

from outputs.report.word import write_word
from tests.conftest import HOSTILE_NAMES
from tests.outputs.made_atlas import AWKWARD_TITLE, composed, squeezed

pytestmark = pytest.mark.skipif(not shutil.which("soffice"), reason="needs LibreOffice")

TEXT, TABLE = "{urn:oasis:names:tc:opendocument:xmlns:text:1.0}", "{urn:oasis:names:tc:opendocument:xmlns:table:1.0}"


@pytest.fixture(scope="module")
def report(hostile_results):
    return composed(hostile_results, "fr", title=AWKWARD_TITLE)


@pytest.fixture(scope="module")
def opened(report, hostile_results, tmp_path_factory):
    """The document's body, after LibreOffice has opened it and saved it in its own format."""
    folder = tmp_path_factory.mktemp("word")
    write_word(report, hostile_results.folder / "figures", folder / "report.docx")
    profile = f"-env:UserInstallation={(folder / 'profile').as_uri()}"
    command = ["soffice", profile, "--headless", "--convert-to", "odt", "--outdir", folder, folder / "report.docx"]
    subprocess.run(command, check=True, capture_output=True, timeout=300)
    with zipfile.ZipFile(folder / "report.odt") as saved:
        return ElementTree.fromstring(saved.read("content.xml"))


def words(element):
    return squeezed("".join(element.itertext()))


def of_kind(report, *kinds):
    return [block for block in report.blocks if block["kind"] in kinds]


def test_chapters_and_sections_are_headings_with_a_table_of_contents(opened, report):
    headings = [(each.get(f"{TEXT}outline-level"), words(each)) for each in opened.iter(f"{TEXT}h")]
    levels = {"chapter": "1", "section": "2"}
    wanted = [(levels[block["kind"]], squeezed(block["text"])) for block in of_kind(report, *levels)]
    assert headings[-len(wanted) :] == wanted
    (contents,) = opened.iter(f"{TEXT}table-of-content")
    assert "Lesmeilleurssitesetleurcoût" in words(contents)


def test_every_table_has_its_cells_and_headings_that_repeat(opened, report, hostile_results):
    tables = [table for table in opened.iter(f"{TABLE}table") if table.find(f"{TABLE}table-header-rows") is not None]
    found = [[list(map(words, row)) for row in table.findall(f"{TABLE}table-row")] for table in tables]
    wanted = [
        [[squeezed(cell if isinstance(cell, str) else f"●{cell['text']}") for cell in row] for row in block["rows"]]
        for block in [report.summary["sites"], *of_kind(report, "table")]
    ]
    assert found == wanted
    assert f"{hostile_results.table('sites')['p90_gwh_year'][0]:.0f}" in found[0][0]


def test_captions_are_numbered_by_fields_and_every_picture_is_there(opened, report, hostile_results):
    numbers = [(each.get(f"{TEXT}name"), each.text) for each in opened.iter(f"{TEXT}sequence")]
    pictures = len(list(hostile_results.folder.glob("figures/*.png")))
    assert [int(number) for name, number in numbers if name == "Figure"] == list(range(1, pictures))
    assert sum(name == "Tableau" for name, _ in numbers) == len(of_kind(report, "table"))
    assert len(opened.findall(".//{*}image")) == pictures


def test_all_the_text_is_there_and_names_stay_text(opened, report):
    text, page = words(opened), report.summary
    said = [block["text"] for block in of_kind(report, "paragraph", "callout", "bullet")]
    said += [page["lede"], *page["trust"], *(part for parts in page["advice"] + page["keys"] for part in parts)]
    assert [each for each in [*said, *HOSTILE_NAMES, AWKWARD_TITLE] if squeezed(each) not in text] == []
