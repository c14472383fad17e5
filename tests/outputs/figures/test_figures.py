"""The report's figures: their files, their labels, and where their maps put things."""

import tracemalloc
import warnings
from itertools import chain, combinations
from xml.etree import ElementTree

import matplotlib
import numpy as np
import pandas as pd
import pyproj
import pytest
import rasterio
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.collections import PathCollection
from PIL import Image
from rasterio.shutil import copy as copy_raster

import sunzone
from outputs.figures.accuracy import accuracy_charts
from outputs.figures.charts import charts
from outputs.figures.fonts import add_fallback_fonts
from outputs.figures.geography import Geography, Resampler
from outputs.figures.maps import large_map, layer_maps
from outputs.figures.panel import degrees_label
from outputs.figures.planning import planning_charts
from outputs.figures.sheet import Sheet
from outputs.figures.style import Drawing, save_drawings
from outputs.figures.zones import zone_figures
from sunzone_base.messages import phrase
from tests.conftest import HOSTILE_NAMES
from tests.outputs.made_atlas import copy_of, fiji, pdf_pages


@pytest.fixture(autouse=True)
def _restore_matplotlib():
    with matplotlib.rc_context():
        yield


def texts(figure):
    return [text for axes in figure.axes for text in axes.texts]


def test_each_figure_of_the_report_is_a_300_dpi_png_and_an_svg(demo_results):
    pictures = sorted(demo_results.folder.glob("figures/*.png"))
    text = " ".join(pdf_pages(demo_results.folder))
    assert f"Figure {len(pictures) - 1} " in text  # the summary's map has no number
    assert f"Figure {len(pictures)} " not in text
    for path in pictures:
        points = float(ElementTree.parse(path.with_suffix(".svg")).getroot().get("width").removesuffix("pt"))
        with Image.open(path) as picture:
            assert picture.info["dpi"] == pytest.approx((300, 300), abs=0.01)
            assert picture.width == pytest.approx(points / 72 * 300, abs=1)


@pytest.mark.parametrize("lang", ["en", "fr"])
def test_labels_have_their_glyphs_stay_on_the_figure_and_do_not_collide(hostile_results, lang, caplog):
    geography, written = Geography(hostile_results), set()
    of_maps = (draw(geography, lang) for draw in (layer_maps, zone_figures, accuracy_charts))
    for drawing in chain(*of_maps, charts(hostile_results, lang), planning_charts(hostile_results, lang)):
        add_fallback_fonts(drawing.figure)
        renderer = FigureCanvasAgg(drawing.figure).get_renderer()
        with warnings.catch_warnings():
            warnings.filterwarnings("error", "Glyph")
            boxes = [(text.get_text(), text.get_window_extent(renderer).padded(-3)) for text in texts(drawing.figure)]
        for words, box in boxes:
            assert drawing.figure.bbox.count_contains(box.corners()) == 4, (drawing.name, words)
        for (first, one), (second, other) in combinations(boxes, 2):
            assert not one.overlaps(other), (drawing.name, first, second)
        written |= {words for words, _ in boxes}
    assert written >= {*HOSTILE_NAMES, "200 km", "12°N", "Ouagadougou", "Bobo-Dioulasso", "1", "20"}
    assert written >= ({"kWh/m²/jour", "5,8", "2°O"} if lang == "fr" else {"kWh/m²/day", "5.8", "2°W"})
    assert not caplog.records


def test_the_scale_bar_is_true_on_the_ground(hostile_results):
    geography = Geography(hostile_results)
    panel, _ = large_map(geography, "en")
    (bar,) = (line for line in panel.sheet.axes.lines if len(line.get_xdata()) == 4)
    (label,) = (text.get_text() for text in texts(panel.sheet.figure) if text.get_text().endswith(" km"))
    longitude, latitude = geography.degrees(*panel.to_cm.inverted().transform(bar.get_xydata()[1:3]).T)
    metres = pyproj.Geod(ellps="WGS84").line_length(longitude, latitude)
    assert metres / 1000 == pytest.approx(float(label.split()[0]), rel=0.005)


def test_a_crowd_of_sites_is_numbered_apart_and_each_keeps_its_true_place(hostile_results):
    panel, _ = large_map(Geography(hostile_results), "en")
    drawn = len(panel.sheet.axes.lines)
    panel.number_places(pd.DataFrame({"rank": range(1, 9), "x": np.arange(8.0), "y": 0.0}), "green")
    dots, leaders, discs = (line.get_xydata() for line in panel.sheet.axes.lines[drawn:])
    assert panel.to_cm.inverted().transform(dots)[:, 0] == pytest.approx(range(8), abs=1e-6)
    assert min(np.hypot(*(one - other)) for one, other in combinations(discs, 2)) >= 0.37
    assert leaders[0::3] == pytest.approx(dots) and leaders[1::3] == pytest.approx(discs)


def test_a_png_holds_exactly_what_matplotlib_would_save(tmp_path):
    sheet = Sheet(3, 2, "en")
    sheet.text(0.5, 1, "Pô", 20, color="red", halo=True)
    save_drawings([Drawing("ours", sheet.figure, phrase(""))], tmp_path)
    sheet.figure.savefig(tmp_path / "theirs.png")
    with Image.open(tmp_path / "ours.png") as ours, Image.open(tmp_path / "theirs.png") as theirs:
        assert np.array_equal(ours, theirs)
        assert (np.asarray(ours) == (255, 0, 0, 255)).all(axis=2).sum() > 500


@pytest.mark.parametrize("crs", [None, "EPSG:3460"])
def test_a_map_shows_each_value_where_it_lies_across_180_degrees(crs, tmp_path_factory):
    results = fiji(tmp_path_factory.getbasetemp() / "fiji", *filter(None, [crs]))
    geography = Geography(results)
    assert max(geography.size_km) < 1200
    (picture,) = Resampler(geography, 1000).read(results.raster("ghi"))
    with rasterio.open(results.raster("ghi")) as raster:
        ghi = raster.read(1, masked=True)
        rows, columns = np.nonzero(~ghi.mask)
        degrees = pyproj.Transformer.from_crs(raster.crs, 4326, always_xy=True).transform(*raster.xy(rows, columns))
    x, y = geography.projection(*degrees)
    left, bottom, right, top = geography.bounds
    down, across = (top - y) / (top - bottom) * picture.shape[0], (x - left) / (right - left) * picture.shape[1]
    assert np.mean(picture[down.astype(int), across.astype(int)] == ghi.compressed()) > 0.99


def test_a_map_of_two_billion_cells_is_drawn_in_little_memory(hostile_results, tmp_path):
    results = copy_of(hostile_results, tmp_path / "copy")
    with rasterio.open(hostile_results.raster("ghi")) as raster:
        huge = {"width": 500 * raster.width, "height": 500 * raster.height}
        copy_raster(raster, tmp_path / "ghi.vrt", driver="VRT")
        transform = raster.transform * raster.transform.scale(1 / 500)
    tree = ElementTree.parse(tmp_path / "ghi.vrt")
    tree.getroot().attrib.update(rasterXSize=str(huge["width"]), rasterYSize=str(huge["height"]))
    tree.find("GeoTransform").text = ",".join(map(str, transform.to_gdal()))
    tree.find(".//DstRect").attrib.update(xSize=str(huge["width"]), ySize=str(huge["height"]))
    tree.write(results.raster("ghi"))
    resampler = Resampler(Geography(results), 1000)
    tracemalloc.start()
    picture = resampler.read(results.raster("ghi"))
    _, peak_bytes = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    assert huge["width"] * huge["height"] > 2e9
    assert peak_bytes < 100e6
    assert np.nanmean(picture) == pytest.approx(results.summary["layers"]["ghi"]["mean"], rel=0.005)


def test_atolls_too_small_to_print_show_as_coloured_dots(tmp_path):
    station = {"station": "Malé", "latitude": 4.17, "longitude": 73.51, "elevation_m": 2, "sunshine_h_day": 7.5}
    pd.DataFrame(station | {"month": range(1, 13)}).to_csv(tmp_path / "male.csv", index=False)
    settings = {"country": "Maldives", "layers": "ghi", "products": "rasters", "out": tmp_path / "out"}
    drawing = next(layer_maps(Geography(sunzone.run(stations=tmp_path / "male.csv", **settings)), "en"))
    (dots,) = drawing.figure.findobj(PathCollection)
    assert (dots.get_facecolors()[:, 3] == 1).sum() > 10


def test_drawing_leaves_the_users_matplotlib_settings_alone(hostile_results, tmp_path):
    matplotlib.rcParams["font.size"] = 17
    assert "seasons" in save_drawings(charts(hostile_results, "en"), tmp_path)
    assert matplotlib.rcParams["font.size"] == 17


def test_graticule_labels_wrap_at_180_degrees():
    assert [degrees_label(value, "EW", "fr") for value in (179.5, 180, 182, 0)] == ["179,5°E", "180°", "178°O", "0°"]
