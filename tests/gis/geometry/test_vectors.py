from importlib.resources import files

import geopandas as gpd
import pytest
import shapely

from gis.geometry.vectors import area_km2
from gis.land.boundary import Boundary, load_boundary, load_country
from gis.land.regions import load_regions
from sunzone_base.messages import InputError, verbatim

SQUARE = Boundary(verbatim({"en": "Square", "fr": "Carré"}), None, shapely.box(0, 10, 2, 12), "")


def write(path, shapes, crs=4326, layer=None, **fields):
    gpd.GeoDataFrame(fields, geometry=shapes, crs=crs).to_file(path, layer=layer)
    return path


def test_an_octant_has_an_eighth_of_the_earths_area():
    assert area_km2(shapely.box(0, 0, 90, 90)) == pytest.approx(510_065_622 / 8, rel=1e-6)


def test_a_hole_is_subtracted():
    outer, hole = shapely.box(0, 0, 2, 2), shapely.box(0.5, 0.5, 1, 1)
    ring = shapely.Polygon(outer.exterior, [hole.exterior])
    assert area_km2(ring) == pytest.approx(area_km2(outer) - area_km2(hole))


def test_a_projected_boundary_across_180_keeps_its_area(tmp_path):
    path = write(tmp_path / "isle.shp", [shapely.box(700e3, 8100e3, 900e3, 8200e3)], crs=32760)
    outline = load_boundary(path).geometry
    assert 178 < outline.bounds[0] < 180 < outline.bounds[2] < 182
    assert area_km2(outline) == pytest.approx(20_000, rel=0.003)


def test_an_edge_from_179_to_minus_179_takes_the_short_way(tmp_path):
    path = write(tmp_path / "isle.geojson", [shapely.Polygon([(179, 0), (-179, 0), (-179, 1), (179, 1)])])
    assert load_boundary(path).geometry.bounds == (179, 0, 181, 1)


def test_a_self_crossing_boundary_with_heights_is_mended(tmp_path):
    path = write(tmp_path / "bow.gpkg", [shapely.Polygon([(0, 0, 5), (2, 2, 5), (2, 0, 5), (0, 2, 5)]), None])
    outline = load_boundary(path).geometry
    assert outline.is_valid and not outline.has_z and outline.area == pytest.approx(2)


@pytest.mark.filterwarnings("ignore:'crs' was not provided")
@pytest.mark.parametrize(
    "name, shape, crs, message",
    [
        ("a.shp", shapely.box(0, 0, 1, 1), None, "no coordinate reference system"),
        ("a.gpkg", shapely.box(0, 0, 1, 1), None, "no coordinate reference system"),
        ("a.geojson", shapely.box(5e5, 1e6, 6e5, 2e6), None, "claims to be in degrees"),
        ("a.gpkg", shapely.LineString([(0, 0), (1, 1)]), 4326, "no polygon"),
        ("a.gpkg", shapely.box(-1e5, -1e5, 1e5, 1e5), 3031, "circles a pole"),
    ],
)
def test_an_unusable_boundary_is_explained(tmp_path, name, shape, crs, message):
    with pytest.raises(InputError, match=message):
        load_boundary(write(tmp_path / name, [shape], crs))


@pytest.mark.parametrize(
    "name, text, message", [("a.shp", "junk", "cannot be read"), ("a.csv", "a,b\n1,2\n", "no shapes")]
)
def test_a_file_that_is_no_vector_is_explained(tmp_path, name, text, message):
    (tmp_path / name).write_text(text)
    with pytest.raises(InputError, match=message):
        load_boundary(tmp_path / name)


def test_one_of_several_layers_is_never_guessed(tmp_path):
    path = tmp_path / "admin.gpkg"
    for layer in ("old", "new"):
        write(path, [shapely.box(0, 0, 1, 1)], layer=layer)
    with pytest.raises(InputError, match="old, new"):
        load_boundary(path)
    assert load_boundary(write(path, [shapely.box(0, 0, 2, 2)], layer="boundary")).geometry.area == 4


def test_the_examples_regions_make_up_burkina_faso():
    country = load_country("BFA")
    regions, notices = load_regions(files("sunzone") / "example" / "regions.geojson", country)
    assert len(regions) == 13 and "Boucle du Mouhoun" in set(regions.region) and not notices
    assert sum(map(area_km2, regions.geometry)) == pytest.approx(area_km2(country.geometry))


def test_a_sliver_is_shared_by_the_regions_along_it(tmp_path):
    shapes = [shapely.box(-0.1, 10.02, 1, 12.1), shapely.box(1, 10.02, 2.1, 12.1), shapely.box(1.99, 7, 5, 10.01)]
    path = write(tmp_path / "r.gpkg", shapes, PCODE=["1", "2", "3"], NOM=["Ouest", "Est", "Étranger"])
    regions, notices = load_regions(path, SQUARE)
    assert regions.region.tolist() == ["Est", "Ouest"]
    assert shapely.area(regions.geometry.to_numpy()) == pytest.approx([2, 2], abs=0.002)
    assert regions.union_all().equals(SQUARE.geometry)
    assert [notice.code for notice in notices] == ["regions_outside"]


@pytest.mark.parametrize("missing", [shapely.box(1, 10, 2, 12), shapely.box(1, 11, 1.06, 11.06)])
def test_a_missing_region_is_reported_and_not_shared_out(tmp_path, missing):
    path = write(tmp_path / "r.gpkg", [SQUARE.geometry - missing], name=["Rest"])
    regions, notices = load_regions(path, SQUARE)
    assert regions.geometry[0].area == pytest.approx(4 - missing.area)
    assert [notice.code for notice in notices] == ["regions_partial"]


def test_features_with_one_name_are_one_region(tmp_path):
    strips = [shapely.box(x / 2, 10, x / 2 + 0.5, 12) for x in range(4)]
    path = write(tmp_path / "r.gpkg", strips, name=list("abcd"), parent=list("XXYY"))
    assert load_regions(path, SQUARE, "parent")[0].region.tolist() == ["X", "Y"]
    with pytest.raises(InputError, match=r"one of these.*: name, parent"):
        load_regions(path, SQUARE, "Parent")


@pytest.mark.parametrize(
    "shapes, message",
    [([SQUARE.geometry, shapely.box(0, 10, 1, 12)], "overlap"), ([shapely.box(50, 0, 51, 1)] * 2, "No region")],
)
def test_unusable_regions_are_explained(tmp_path, shapes, message):
    with pytest.raises(InputError, match=message):
        load_regions(write(tmp_path / "r.gpkg", shapes, name=["a", "b"]), SQUARE)


@pytest.mark.samples
def test_the_national_institutes_regions_fit_natural_earths_outline(samples):
    country = load_country("BFA")
    regions, notices = load_regions(samples / "gis" / "bfa_admbnda_adm1_igb_20200323_em.shp", country)
    assert len(regions) == 13 and "Sahel" in set(regions.region) and not notices
    assert regions.is_valid.all()
    assert sum(map(area_km2, regions.geometry)) == pytest.approx(area_km2(country.geometry), rel=1e-6)
