"""The web map as a file: its size, and what it is made of."""

import base64
import re
import zlib
from io import BytesIO

import geopandas as gpd
import numpy as np
import pandas as pd
import rasterio
import shapely
from fontTools.ttLib import TTFont
from scipy.spatial import KDTree

from outputs.results.tables import write_table
from outputs.webmap import page, power_lines, rasters, stations
from outputs.webmap.frame import Frame
from outputs.webmap.outlines import outlines
from outputs.webmap.page import write_web_map
from tests.conftest import HOSTILE_NAMES
from tests.outputs.made_atlas import copy_of

MOST_BYTES = 5_000_000


def test_the_demo_is_one_small_file_that_links_to_nothing(demo_results):
    text = (demo_results.folder / "map.html").read_text(encoding="utf-8")
    assert len(text.encode()) < MOST_BYTES
    assert re.findall(r"<(?:script|link|img|iframe)[^>]*\b(?:src|href)=\"([^\"]*)", text) == ["data:,"]
    assert not re.search(r"@import|url\((?!#|data:)", text)


def test_the_same_results_give_the_same_page(hostile_results, tmp_path):
    write_web_map(hostile_results, "en", tmp_path)
    assert (tmp_path / "map.html").read_bytes() == (hostile_results.folder / "map.html").read_bytes()


def test_rasters_that_do_not_compress_are_coarsened_until_they_fit(hostile_results, tmp_path):
    results = copy_of(hostile_results, tmp_path / "copy")
    noise = np.random.default_rng(0).uniform(0, 9, (12, 600, 600)).astype("float32")
    layout = {"count": 12, "width": 600, "height": 600, "dtype": "float32", "transform": rasterio.Affine.scale(2)}
    with rasterio.open(results.raster("ghi", monthly=True), "w", **layout) as raster:
        raster.write(noise)
    results.summary["layers"] = {"ghi": results.summary["layers"]["ghi"]}
    months = rasters.raster_sets(results, MOST_BYTES)["months"]
    assert months["factor"] > 1
    assert sum(map(len, months["layers"]["ghi"]["bands"])) <= rasters.MONTHLY_BUDGET.characters


def test_five_thousand_stations_add_little(hostile_results, tmp_path):
    results = copy_of(hostile_results, tmp_path / "copy")
    random = np.random.default_rng(0)
    for name in ("stations", "normals"):
        table = results.table(name)
        many = pd.concat([table.assign(station=table["station"] + f" {copy}") for copy in range(500)])
        numbers = many.columns.intersection(["latitude", "longitude", "ghi_kwh_m2_day", "tmax_c", "rh_pct"])
        many[numbers] += random.normal(0, 0.5, (len(many), len(numbers)))
        write_table(many, results.folder / "tables" / f"{name}.csv")
    write_web_map(results, "en", tmp_path)
    assert (tmp_path / "map.html").stat().st_size - (results.folder / "map.html").stat().st_size < 800_000


def test_an_archipelago_is_thinned_but_keeps_its_mainland_and_its_smallest_region():
    x, y = np.mgrid[:100, :100].reshape(2, -1) / 10
    islands = shapely.buffer(shapely.points(x + 11, y), 0.002)
    mainland, enclave = shapely.Point(0, 5).buffer(10, quad_segs=5000), shapely.box(30, 0, 30.002, 0.002)
    features = outlines(np.array([shapely.multipolygons([mainland, *islands]), enclave]))["features"]
    country, small = (shapely.geometry.shape(feature["geometry"]) for feature in features)
    assert shapely.get_num_coordinates(country) <= 12_000
    assert country.symmetric_difference(mainland).area < 0.001 * mainland.area
    assert small.area > 0


def test_a_page_carries_a_font_for_its_japanese_names_and_no_other(hostile_results, demo_results):
    embedded = re.compile(r"data:font/woff;base64,([^)]*)")
    (encoded,) = embedded.findall((hostile_results.folder / "map.html").read_text(encoding="utf-8"))
    assert set(map(chr, TTFont(BytesIO(base64.b64decode(encoded))).getBestCmap())) == set(HOSTILE_NAMES[2])
    assert not embedded.search((demo_results.folder / "map.html").read_text(encoding="utf-8"))


def test_regions_that_overlap_or_cross_themselves_are_drawn_all_the_same():
    bow_tie = shapely.Polygon([(3, 0), (4, 1), (4, 0), (3, 1)])
    shapes = np.array([shapely.Point(0, 0).buffer(1, 3000), shapely.Point(1, 0).buffer(1, 3000), bow_tie])
    drawn = [shapely.geometry.shape(feature["geometry"]) for feature in outlines(shapes)["features"]]
    assert shapely.hausdorff_distance(shapes, drawn).max() < 0.001


def unpacked(text):
    low, high = np.frombuffer(zlib.decompress(base64.b64decode(text)), np.uint8).reshape(2, -1).astype(int)
    folded = low + 256 * high
    return np.cumsum(np.where(folded % 2, -(folded + 1) // 2, folded // 2)).astype(np.int16)


def test_100_000_scattered_segments_fit_and_stay_where_they_are(hostile_results, monkeypatch):
    random = np.random.default_rng(0)
    starts = random.uniform([-5, 10], [2, 15], (100_000, 2))
    segments = np.stack(
        [starts, starts + random.choice([-1, 1], starts.shape) * random.uniform(0.02, 0.2, starts.shape)], 1
    )
    lines = gpd.GeoDataFrame(
        {"voltage_kv": np.nan}, range(len(starts)), geometry=shapely.linestrings(segments), crs=4326
    )
    monkeypatch.setattr(
        type(hostile_results), "features", lambda _, name: lines if name == "power_lines" else lines[:0]
    )
    network = power_lines.network_data(
        hostile_results, Frame.of(hostile_results), np.array([-5.5, 9.4, 2.4, 15.1]), "en"
    )

    (paths,) = (each["paths"] for each in network["classes"])
    assert sum(map(len, paths)) <= 700_000
    columns, rows, pen_down = map(unpacked, paths)
    points = np.column_stack([columns, rows]) * network["step"] + network["origin"]
    ends = np.flatnonzero(pen_down)
    drawn = np.hstack([points[ends - 1], points[ends]])
    (stated_km,) = map(float, re.findall(r"[\d.]+\d|\d", network["rounding"]))
    both_ways = np.vstack([drawn, np.roll(drawn, 2, axis=1)])
    misses_deg, _ = KDTree(both_ways).query(segments.reshape(-1, 4)[::20], p=np.inf)
    assert 111 * misses_deg.max() <= stated_km <= 2


def test_the_rasters_give_way_to_keep_the_page_within_its_size(hostile_results, tmp_path, monkeypatch):
    most_bytes = (hostile_results.folder / "map.html").stat().st_size - 50_000
    monkeypatch.setattr(page, "_MOST_BYTES", most_bytes)
    monkeypatch.setattr(rasters, "_LEAST_SHARE", 0.01)
    write_web_map(hostile_results, "fr", tmp_path)
    assert (tmp_path / "map.html").stat().st_size <= most_bytes


def test_too_many_stations_are_thinned_and_the_page_says_so(hostile_results, monkeypatch):
    monkeypatch.setattr(stations, "MOST_STATIONS", 4)
    shown = stations.station_data(hostile_results, Frame.of(hostile_results), "en")
    assert shown["thinned"] == "This page holds 4 of the 10 stations."
    assert shown["name"] == hostile_results.table("stations")["station"].tolist()[::3]
