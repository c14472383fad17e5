import geopandas as gpd
import numpy as np
import pytest
import shapely

from gis.land.boundary import load_country
from gis.planning.power_lines import PowerLines
from sunzone_base.messages import InputError
from tests.gis.planning.synthetic import SQUARE, land, saved

WEST, EAST = shapely.LineString([(0.5, -1), (0.5, 1)]), shapely.LineString([(1.5, -1), (1.5, 1)])
DEGREE_KM = 111.3195  # of longitude, at the equator


def km_from(lines, longitude, latitude=0.0):
    return lines.index.nearest(np.array([longitude]), np.array([latitude]))[0][0]


@pytest.mark.parametrize(("name", "crs"), [("a.geojson", 4326), ("a.shp", 32631), ("a.gpkg", 3857)])
def test_any_format_and_crs_gives_the_same_distance(tmp_path, name, crs):
    lines = PowerLines.load(saved(tmp_path / name, [WEST.segmentize(0.1)], crs), SQUARE, None, None)
    assert km_from(lines, 1.5) == pytest.approx(DEGREE_KM, rel=1e-4)
    assert lines.describe()["length_km"] == pytest.approx(2 * 110.575, rel=1e-3)


def test_substations_may_be_points_or_areas_among_the_lines(tmp_path):
    shapes = [WEST, shapely.MultiPoint([(1, 0), (1, 0.5)]), shapely.Point(2, 0).buffer(0.001)]
    lines = PowerLines.load(saved(tmp_path / "a.gpkg", shapes, kv=[63, 161, 330]), SQUARE, None, None)
    assert [km_from(lines, x) for x in (1.1, 1.9)] == pytest.approx([DEGREE_KM / 10] * 2, rel=1e-4)
    layers = lines.layers(SQUARE)
    assert {name: layer.voltage_kv.tolist() for name, layer in layers.items()} == {
        "power_lines": [63],
        "substations": [161, 161, 330],
    }


def test_the_voltage_filter_says_what_it_leaves_out(tmp_path):
    path = saved(tmp_path / "osm.gpkg", [WEST, EAST, EAST], voltage=["90000;225000", "33000", None])
    lines = PowerLines.load(path, SQUARE, 225, None)
    assert km_from(lines, 1.5) == pytest.approx(DEGREE_KM, rel=1e-4)
    assert "1 of the 3 features of osm.gpkg have 225 kV or more and are used; 1 with no voltage" in lines.notices[0].en


@pytest.mark.parametrize(
    ("fields", "least_kv", "field", "words"),
    [
        ({"kv": [63]}, 225_000, None, "Nothing in a.gpkg has 225000 kV.* are: 63"),
        ({"owner": ["x"]}, 60, None, "voltage_field to one of: owner"),
        ({"owner": ["x"]}, None, "U", "no field U"),
    ],
)
def test_a_filter_that_cannot_work_is_refused(tmp_path, fields, least_kv, field, words):
    with pytest.raises(InputError, match=words):
        PowerLines.load(saved(tmp_path / "a.gpkg", [WEST], **fields), SQUARE, least_kv, field)


@pytest.mark.filterwarnings("ignore:'crs' was not provided")
@pytest.mark.parametrize(
    ("shapes", "crs", "words"),
    [
        ([], 4326, "no shapes"),
        ([shapely.box(0, 0, 1, 1)], 4326, "polygon of 12,30[89] km², too large for a substation"),
        ([WEST], None, "no coordinate reference system"),
        ([shapely.LineString([(40, 10), (41, 10)])], 4326, "latitude 10.0, longitude 40.5, more than 50 km from Land"),
        ([shapely.LineString([(2.6, 0), (3, 0)])], 4326, "more than 50 km"),
    ],
)
def test_a_file_that_is_empty_unplaced_or_elsewhere_is_refused(tmp_path, shapes, crs, words):
    gpd.GeoSeries(shapes, crs=crs).to_file(tmp_path / "a.shp")
    with pytest.raises(InputError, match=f"a.shp.*{words}"):
        PowerLines.load(tmp_path / "a.shp", SQUARE, None, None)


@pytest.mark.parametrize("ends", [(179.5, -179.5), (-179.9, -179.5), (179.5, 180.5)])
def test_lines_across_180_degrees(tmp_path, ends):
    path = saved(tmp_path / "a.gpkg", [shapely.LineString([(ends[0], 0), (ends[1], 0)])])
    islands = land(179, -1, 181, 1)
    lines = PowerLines.load(path, islands, None, None)
    assert km_from(lines, 180.3, 0.1) == pytest.approx(11.0574, rel=1e-4)
    assert lines.layers(islands)["power_lines"].within(islands.geometry).all()


@pytest.mark.samples
def test_benins_network(samples):
    lines = PowerLines.load(samples / "gis" / "benin_transmission_lines_2017.geojson", load_country("BEN"), 100, None)
    assert set(lines.voltage_kv) == {161, 330}
    assert km_from(lines, 2.5914, 9.3324) < 0.05  # the substation of Parakou
