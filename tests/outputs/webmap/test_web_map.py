"""The web map in a real browser."""

import re

import numpy as np
import pyproj
import pytest
import rasterio
from PIL import ImageColor
from scipy.ndimage import binary_erosion

import sunzone
from outputs import colours
from outputs.layers import LAYERS
from outputs.legends import layer_unit
from outputs.text.vocabulary import model_name
from outputs.webmap import rasters
from outputs.webmap.page import write_web_map
from tests.conftest import HOSTILE_NAMES
from tests.outputs.made_atlas import AWKWARD_TITLE, copy_of, fiji
from tests.outputs.webmap.browser import PHONE

pytestmark = pytest.mark.browser

OUAGADOUGOU = (-1.52, 12.37)


def some_cells(results, count, offset=(0.5, 0.5)):
    """Row, column, longitude and latitude of random inland cells; longitudes run on past 180."""
    with rasterio.open(results.raster("ghi")) as raster:
        rows, columns = (
            np.random.default_rng(1)
            .permutation(np.argwhere(binary_erosion(raster.read_masks(1), np.ones((3, 3)))))[:count]
            .T
        )
        x, y = raster.transform * (columns + offset[0], rows + offset[1])
        longitude, latitude = pyproj.Transformer.from_crs(raster.crs, 4326, always_xy=True).transform(x, y)
    longitude = np.where(longitude < -170, longitude + 360, longitude)
    return list(zip(rows.tolist(), columns.tolist(), longitude.tolist(), latitude.tolist(), strict=True))


def block_mean(path, row, column, factor):
    """Each band's mean over the square of the full grid that holds a cell."""
    top, left = row - row % factor, column - column % factor
    with rasterio.open(path) as raster:
        return raster.read(window=((top, top + factor), (left, left + factor)), masked=True).mean(axis=(1, 2)).data


def stated_factors(web_map, results):
    sizes = re.findall(r"([\d.,]+) km", web_map.text("#place > .note").split(". L")[0])
    factors = [round(float(size.replace(",", ".")) / results.summary["grid"]["cell_size_km"]) for size in sizes]
    return factors[0], factors[-1]


def assert_click_gives_cell(web_map, results, cell):
    row, column, longitude, latitude = cell
    web_map.click(longitude, latitude)
    yearly, monthly = stated_factors(web_map, results)
    for layer in set(results.layers) - {"zones"}:
        (expected,) = block_mean(results.raster(layer), row, column, yearly)
        shown = web_map.number(f"td[data-layer={layer}][data-month='0']")
        assert shown == pytest.approx(expected, abs=0.55 * 10.0 ** -LAYERS[layer].decimals), layer
    bars = web_map.page.eval_on_selector_all("#place .chart g", "bars => bars.map(bar => Number(bar.dataset.value))")
    assert bars == pytest.approx(block_mean(results.raster("ghi", monthly=True), row, column, monthly), abs=0.0075)
    (zone,) = block_mean(results.raster("zones"), row, column, 1)
    described = results.summary["zones"][int(zone) - 1]
    assert f"Zone {described['zone']}" in web_map.text("#zone")
    assert model_name(described["model"], results.summary["settings"]["lang"]) in web_map.text("#zone")


def test_a_click_gives_the_geotiffs_values_zone_and_model(open_map, demo_results):
    web_map = open_map(demo_results.folder)
    for cell in some_cells(demo_results, 4):
        assert_click_gives_cell(web_map, demo_results, cell)
    assert stated_factors(web_map, demo_results)[0] == 1


def test_a_click_gives_region_uncertainty_and_provenance(open_map, demo_results):
    web_map = open_map(demo_results.folder)
    web_map.click(*OUAGADOUGOU)
    ghi, percent = (web_map.number(f"td[data-layer={layer}]") for layer in ("ghi", "ghi_uncertainty"))
    stated = [float(number) for number in re.findall(r"\d+\.\d+", web_map.text("#uncertainty"))]
    margin = 1.645 * ghi * percent / 100
    assert stated == pytest.approx([ghi, round(1.645 * percent, 1), ghi - margin, ghi + margin], abs=0.006)
    assert "90 % interval" in web_map.text("#uncertainty")
    assert "%, one standard deviation" in web_map.text("#place table")
    assert web_map.text("#place h2") == "Centre"
    assert re.search("Ouagadougou, . km away; its radiation is estimated from sunshine", web_map.text("#place"))
    assert "not measured" in web_map.text("#provenance")

    for layer, expected in {"dni": np.hypot(2 * percent, 10), "pvout": np.hypot(percent, 5)}.items():
        web_map.choose(layer)
        assert float(re.search(r"± ([\d.]+)", web_map.text("#uncertainty"))[1]) == pytest.approx(
            1.645 * expected, abs=0.051
        )
    web_map.click(-1, 9.5)
    assert "no value here" in web_map.text("#place")


def test_the_legend_and_the_card_follow_layer_and_month(open_map, demo_results):
    web_map = open_map(demo_results.folder)
    assert "kWh/m²/day · mean of the year" in web_map.text("#legend")
    web_map.click(*OUAGADOUGOU)
    web_map.choose("pvout", month=8)
    assert "kWh/kWp/day · August" in web_map.text("#legend")
    with rasterio.open(demo_results.raster("pvout", monthly=True)) as raster:
        assert web_map.number("#value b") == pytest.approx(next(raster.sample([OUAGADOUGOU]))[7], abs=0.015)

    august = web_map.text(".ticks")
    web_map.choose("pvout", month=1)
    assert web_map.text(".ticks") != august
    web_map.page.check("#same-colours")
    web_map.settle()
    shared = web_map.text(".ticks")
    web_map.choose("pvout", month=8)
    assert web_map.text(".ticks") == shared

    web_map.go_to(*OUAGADOUGOU, zoom=0)
    for layer in demo_results.layers:
        web_map.choose(layer)
        assert layer_unit(demo_results, layer).en in web_map.text("#legend")
        assert web_map.page.is_enabled("#months input[value='1']") == LAYERS[layer].monthly
    web_map.choose("zones")
    assert web_map.page.locator("#legend li").count() == len(demo_results.summary["zones"])


def chequered(results):
    """Give neighbouring cells opposite ends of the scale, so that any shift shows."""
    scale = colours.scale("ghi", results.summary["layers"]["ghi"])
    with rasterio.open(results.raster("ghi")) as raster:
        profile, inside = raster.profile, raster.read_masks(1) > 0
    values = np.where(np.indices(inside.shape).sum(axis=0) % 2, scale.high, scale.low)
    with rasterio.open(results.raster("ghi"), "w", **profile) as raster:
        raster.write(np.where(inside, values, raster.nodata).astype("float32"), 1)
    write_web_map(results, "en", results.folder)
    return scale


@pytest.mark.parametrize("place", ["demo", "fiji", "fiji projected"])
def test_every_cell_is_painted_where_it_lies(open_map, place, demo_results, tmp_path, tmp_path_factory):
    crs = "EPSG:3460" if "projected" in place else None
    made = demo_results if place == "demo" else fiji(tmp_path_factory.getbasetemp() / "fiji", crs)
    results = copy_of(made, tmp_path / "copy")
    scale = chequered(results)
    web_map = open_map(results.folder)
    web_map.page.add_style_tag(content=".leaflet-pane .leaflet-pane:not(.leaflet-raster-pane) { display: none }")
    near_corners = zip(some_cells(results, 3, (0.1, 0.1)), some_cells(results, 3, (0.9, 0.9)), strict=True)
    for (row, column, *first), (_, _, *last) in near_corners:
        web_map.go_to(first[0] + 0.03, first[1] + 0.03, zoom=12.3)
        picture = web_map.picture()
        expected = ImageColor.getrgb(scale.colours[-1 if (row + column) % 2 else 0])
        assert [picture.getpixel(web_map.on_screen(*corner)) for corner in (first, last)] == [expected] * 2


@pytest.mark.parametrize("crs", [None, "EPSG:3460"])
def test_across_180_degrees_in_french_with_one_layer_and_no_regions(open_map, crs, tmp_path_factory):
    results = fiji(tmp_path_factory.getbasetemp() / "fiji", crs)
    web_map = open_map(results.folder)
    assert web_map.page.evaluate("map.getBounds().getEast() - map.getBounds().getWest()") < 30
    assert not web_map.page.is_visible("#show-regions")
    assert re.fullmatch(r"(\s*[≤≥]?\d,\d+)+", web_map.text(".ticks"))
    cells = some_cells(results, 400)
    for cell in (min(cells, key=lambda cell: cell[2]), max(cells, key=lambda cell: cell[2])):
        assert_click_gives_cell(web_map, results, cell)
    assert re.search(r"\d,\d{3}° S · 17\d,\d{3}° O", web_map.text("#place"))
    assert "Le GHI moyen du pays est incertain" in web_map.text("#uncertainty")

    web_map.click(180.05, -16.8)
    assert web_map.text("#station h2") == "{{ 7*7 }}"
    web_map.click(177.45, -17.75)
    assert re.search("Rayonnement mesuré ; estimé d’après .* pour mars", web_map.text("#station"))
    assert web_map.page.text_content("h1") == AWKWARD_TITLE
    assert web_map.page.locator("img").count() == 0


def test_a_grid_too_large_for_the_page_gives_means_over_the_stated_cells(open_map, demo_results, tmp_path, monkeypatch):
    monkeypatch.setattr(rasters, "YEARLY_BUDGET", rasters.Budget(cells=50_000, characters=10**7))
    monkeypatch.setattr(rasters, "MONTHLY_BUDGET", rasters.Budget(cells=50_000, characters=10**7))
    write_web_map(demo_results, "en", tmp_path)
    web_map = open_map(tmp_path)
    for cell in some_cells(demo_results, 3):
        assert_click_gives_cell(web_map, demo_results, cell)
    assert stated_factors(web_map, demo_results) == (4, 4)


def test_names_stay_plain_text_and_stations_show_their_data(open_map, hostile_results):
    web_map = open_map(hostile_results.folder)
    assert set(HOSTILE_NAMES) <= set(web_map.page.locator(".label.station").all_text_contents())
    stations, normals = hostile_results.table("stations"), hostile_results.table("normals")
    regions = hostile_results.features("regions").set_index("region").representative_point()
    for name in HOSTILE_NAMES:
        station = stations.set_index("station").loc[name]
        web_map.click(station["longitude"], station["latitude"], zoom=9)
        assert web_map.text("#station h2") == name
        assert "Radiation estimated from sunshine" in web_map.text("#station")
        august = normals.query("station == @name and month == 8").iloc[0]
        cells = web_map.page.locator("#station .wide tr:nth-child(9) td").all_text_contents()
        expected = august[["ghi_kwh_m2_day", "sunshine_h_day", "tmax_c", "rh_pct"]].tolist()
        assert [float(cell) for cell in cells] == pytest.approx(expected, rel=0.01)
        web_map.click(regions[name].x, regions[name].y, zoom=9)
        assert name in (web_map.text("#place h2"), web_map.text("#place .where").split(" · ")[0])


def test_the_base_map_is_asked_for_only_once_it_is_ticked(open_map, hostile_results):
    web_map = open_map(hostile_results.folder)
    assert not web_map.page.is_checked("#show-base")
    assert web_map.requests == []
    web_map.page.check("#show-base")
    web_map.page.wait_for_selector("#base-failed")
    web_map.page.context.close()
    assert web_map.requests
    assert all(re.match(r"https://\w\.tile\.opentopomap\.org/", url) for url in web_map.requests)
    web_map.requests.clear()
    web_map.errors = [error for error in web_map.errors if "Failed to load resource" not in error]


def test_a_phone_shows_map_legend_card_and_credits(open_map, hostile_results, tmp_path):
    results = sunzone.render(copy_of(hostile_results, tmp_path / "copy").folder, lang="fr", products="map")
    web_map = open_map(results.folder, PHONE)
    page, screen = web_map.page, PHONE["viewport"]
    assert page.evaluate("document.documentElement.scrollWidth") == screen["width"]
    assert page.locator("#map").bounding_box()["height"] > 0.45 * screen["height"]
    for part in ("#provenance", "#layer", "#months", "#legend", ".leaflet-control-scale"):
        box = page.locator(part).bounding_box()
        assert 0 <= box["y"] < box["y"] + box["height"] <= screen["height"], part

    page.touchscreen.tap(*web_map.on_screen(-4.3, 10.3))
    page.wait_for_selector("#card")
    web_map.settle()
    assert re.fullmatch(r"\d,\d\d", web_map.text("#value b"))
    assert page.locator(".pin").bounding_box()["y"] < page.locator("#card").bounding_box()["y"]
    page.tap("#close-card")
    page.tap("#search-text")
    page.keyboard.type("kouDOU")
    page.tap("#match-0")
    web_map.settle()
    assert web_map.text("#place h2") == "Koudougou"
    assert page.evaluate("document.activeElement.id") != "search-text", "the keyboard would cover the card"
    page.tap("#close-card")
    page.tap("#open-more")
    page.tap("#credits summary")
    assert "Natural Earth" in web_map.text("#credits")
    assert "position" in web_map.text("#boundaries")
