"""How full the pages of report.pdf are, measured on their pictures."""

import numpy as np
import pypdfium2
import pytest
from PIL import Image

from outputs.report.pdf import write_pdf
from tests.outputs.made_atlas import composed, square

PIXELS_PER_CM = 4
MOST_BLANK = 0.3


def blank_shares(folder):
    """For each page, the tallest band without ink, as a share of the height between its margins."""
    with pypdfium2.PdfDocument(folder / "report.pdf") as pdf:
        pages = [page.render(PIXELS_PER_CM * 2.54 / 72, grayscale=True).to_numpy().copy() for page in pdf]
    shares = []
    for page in pages:
        body = page.reshape(len(page), -1)[2 * PIXELS_PER_CM : -2 * PIXELS_PER_CM]
        inked = np.flatnonzero(body.min(axis=1) < 250)
        shares.append((np.diff([-1, *inked, len(body)]).max() - 1) / len(body))
    return shares


def test_no_page_of_the_example_is_a_third_empty(demo_results):
    shares = blank_shares(demo_results.folder)
    assert len(shares) > 10
    assert max(shares) < MOST_BLANK


def test_nor_of_a_short_report_with_long_tables(tmp_path_factory):
    results = square(tmp_path_factory.getbasetemp() / "square")
    assert max(blank_shares(results.folder)) < MOST_BLANK


@pytest.mark.parametrize(("lang", "large_cm", "small_cm"), [("fr", 14.5, 7.9), ("en", 9, 5.7)])
def test_nor_with_the_tallest_and_the_flattest_maps(demo_results, tmp_path, lang, large_cm, small_cm):
    for path in demo_results.folder.glob("figures/*.png"):
        with Image.open(path) as picture:
            width, height = (pixels / 300 * 2.54 for pixels in picture.size)
        if path.stem.startswith("map_"):
            height = large_cm if width > 10 else small_cm
        grey = '<rect width="100%" height="100%" fill="grey"/>'
        svg = f'<svg xmlns="http://www.w3.org/2000/svg" width="{width}cm" height="{height}cm">{grey}</svg>'
        (tmp_path / f"{path.stem}.svg").write_text(svg)
    write_pdf(composed(demo_results, lang), tmp_path, tmp_path / "report.pdf")
    assert max(blank_shares(tmp_path)) < MOST_BLANK
