"""Towns, the search box, sites, power lines and the background, in a real browser."""

import re

import numpy as np
import pytest
import rasterio
from PIL import ImageColor

import sunzone
from outputs import colours
from tests.outputs.made_atlas import FORMAT_1, copy_of
from tests.outputs.webmap.browser import DESKTOP, OpenMap

pytestmark = pytest.mark.browser


@pytest.fixture(scope="module")
def one_page(browser, hostile_results):
    opened = OpenMap(browser, hostile_results.folder / "map.html", DESKTOP)
    yield opened
    assert (opened.errors, opened.requests) == ([], [])


def numbers(text):
    return [float(each.replace(",", "")) for each in re.findall(r"\d[\d,]*\.?\d*", text)]


def test_large_towns_are_named_once_and_can_be_hidden(one_page):
    one_page.page.uncheck("#show-sites")
    one_page.go_to(-1.5, 12.6, zoom=8)
    labels = one_page.page.locator(".label.town, .label.station").all_text_contents()
    assert "Kaya" in labels
    assert labels.count("Ouagadougou") == 1
    one_page.page.uncheck("#show-towns")
    one_page.settle()
    assert one_page.page.locator(".label.town").count() == 0
    one_page.page.check("#show-sites")


def test_names_are_found_without_their_accents_and_chosen_by_keyboard(one_page):
    for typed, name in {
        "DEDOUGOU": "Dédougou",
        "bobo dioul": "Bobo-Dioulasso",
        "ngourma": "Fada N",
        "po": "Pô",
    }.items():
        assert one_page.search(typed)[0].startswith(name)
    assert one_page.search("Atlantis") == []
    assert "No such place" in one_page.text("#not-found")

    second = one_page.search("kou")[1]
    one_page.press("ArrowDown", "Enter")
    assert one_page.text("#place h2") == second
    one_page.search("banfora")
    one_page.press("Enter")
    assert one_page.page.evaluate("Object.values(pin.getLatLng())") == pytest.approx([10.63, -4.76], abs=0.03)


def test_coordinates_are_read_as_people_write_them(one_page):
    ways = ["12.37, -1.52", "12,37 -1,52", "12,37; −1,52", "(12.37,-1.52)", "N12.37 W1.52", "1.52w 12.37n"]
    ways += ["12°22'12\"N 1°31'12\"W", "12 22 12 N, 1 31 12 W", "12°22.2′N 1°31.2′W", "12.370° N · 1.520° W"]
    for typed in [*ways, "-1.52 12.37"]:
        assert one_page.search(typed) == ["12.370° N · 1.520° W"], typed
    for typed in ("95, 200", "12 N 13 N", "12°70'N 1°W", "12.37"):
        assert one_page.search(typed) == [], typed
    one_page.search("48.85, 2.35")
    one_page.press("Enter")
    assert "no value here" in one_page.text("#place")
    assert one_page.page.evaluate("map.getCenter().lat") < 16


def test_a_site_and_a_next_station_show_their_rows(one_page, hostile_results):
    site, station = (hostile_results.table(name).iloc[1] for name in ("sites", "next_stations"))
    one_page.click(site["longitude"], site["latitude"], zoom=10)
    assert one_page.text("#ranked h2") == "Site 2"
    shown = [numbers(cell)[0] for cell in one_page.page.locator("#ranked td").all_text_contents()]
    columns = [
        "capacity_mw",
        "area_km2",
        "p50_gwh_year",
        "p90_gwh_year",
        "lcoe_per_mwh",
        "connection_per_mwh",
        "line_km",
    ]
    assert shown[:7] == pytest.approx(site[columns].tolist(), rel=0.005, abs=0.051)
    assert "USD/MWh" in one_page.text("#ranked")

    assert not one_page.page.is_checked("#show-next")
    one_page.page.click("#next-details summary")
    one_page.page.click("#next-list li:nth-child(2) button")
    one_page.settle()
    assert one_page.page.is_checked("#show-next")
    assert station["town"] in one_page.text("#ranked")
    assert f"{station['uncertainty_after_pct']:.2f} %" in one_page.text("#ranked")


def test_a_power_line_is_painted_where_it_runs(one_page, hostile_results):
    lines = hostile_results.features("power_lines")
    vertex = lines.geometry[lines["voltage_kv"].idxmax()].geoms[0].coords[1]
    one_page.page.uncheck("#show-sites")
    one_page.go_to(vertex[0] + 0.02, vertex[1] + 0.02, zoom=11)
    picture, (x, y) = one_page.picture(), one_page.on_screen(*vertex)
    near = np.array(picture.crop((x - 1, y - 1, x + 2, y + 2)))
    assert (near == ImageColor.getrgb(colours.POWER_LINE)).all(axis=2).any()
    assert one_page.page.locator("#network-key li").all_text_contents() == [
        "200 kV or more",
        "Under 50 kV",
        "Substations",
    ]


def test_stations_are_shown_against_the_background(one_page, hostile_results):
    stations = hostile_results.table("stations")
    one_page.page.click("#rests-on summary")
    one_page.page.wait_for_selector("#rests-on circle")
    assert hostile_results.summary["background"]["statement"]["en"] in one_page.page.text_content("#rests-on")
    pairs = one_page.page.eval_on_selector_all("#rests-on circle", "dots => dots.map(dot => dot.dataset.pair)")
    expected = stations[["background_ghi_kwh_m2_day", "ghi_kwh_m2_day"]].to_numpy()
    assert np.array([pair.split(",") for pair in pairs], float) == pytest.approx(expected, abs=0.0051)
    one_page.choose("ghi_adjustment")
    assert re.fullmatch(r"≤-(\d+)\s.*\s0\s.*≥\1", one_page.text(".ticks"), re.DOTALL)


def test_a_cost_in_francs_is_too_large_for_sixteen_bits_and_is_shown_all_the_same(open_map, hostile_results, tmp_path):
    results = copy_of(hostile_results, tmp_path / "copy")
    with rasterio.open(results.raster("lcoe")) as raster:
        profile, dollars, (row, column) = raster.profile, raster.read(1, masked=True), raster.index(-2, 13)
    with rasterio.open(results.raster("lcoe"), "w", **profile) as raster:
        raster.write((600 * dollars).filled(raster.nodata), 1)
    web_map = open_map(sunzone.render(results.folder, products="map").folder)
    web_map.click(-2, 13)
    assert numbers(web_map.text("td[data-layer=lcoe]")) == pytest.approx([600 * dollars[row, column]], rel=2e-4)


def test_an_old_folder_offers_only_what_it_has(open_map, tmp_path):
    old = copy_of(sunzone.open_results(FORMAT_1), tmp_path / "old")
    web_map = open_map(sunzone.render(old.folder, products="map").folder)
    assert not any(web_map.page.is_visible(f"#show-{name}") for name in ("towns", "sites", "next", "network"))
    assert web_map.search("ouaga") == ["Ouagadougou"]
    web_map.press("Enter")
    assert web_map.text("#station h2") == "Ouagadougou"


def test_eligible_land_says_what_was_left_out(one_page, hostile_results):
    most = hostile_results.table("exclusions").query("rule != 'eligible'")["share_pct"].max()
    one_page.choose("eligible")
    assert f"{most:.1f} %" in one_page.text("#explanation")
    assert numbers(one_page.text(".ticks")) == [0, 25, 50, 75, 100]
