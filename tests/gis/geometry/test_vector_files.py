"""Vector data as it is downloaded, and as it comes from Python."""

import re
import zipfile
from pathlib import Path

import geopandas as gpd
import pytest
import shapely

from gis.geometry.vectors import area_km2, read_lonlat, read_polygons
from gis.land.boundary import load_boundary
from gis.land.regions import load_regions
from sunzone.study_file import load_study
from sunzone_base.messages import InputError

LAND = shapely.box(-4, 11, -1, 13)
THIRDS = [shapely.box(west, 11, west + 1, 13) for west in (-4, -3, -2)]
NAMES = ["Côte", "Forêt", "Vallée"]


def frame(shapes, **fields):
    return gpd.GeoDataFrame(fields, geometry=shapes, crs=4326)


def zipped(folder, inner=""):
    with zipfile.ZipFile(folder.with_suffix(".zip"), "w") as archive:
        for file in folder.iterdir():
            archive.write(file, inner + file.name)
            archive.writestr(f"__MACOSX/{inner}._{file.name}", "resource fork")
    return folder.with_suffix(".zip")


@pytest.mark.parametrize("inner", ["", "limits/", "téléchargé/2024/"])
@pytest.mark.parametrize("name", ["land.shp", "land.gpkg"])
def test_a_zip_is_read_whatever_its_inner_folders(tmp_path, inner, name):
    (folder := tmp_path / "land").mkdir()
    frame([LAND]).to_file(folder / name)
    assert area_km2(load_boundary(zipped(folder, inner)).geometry) == pytest.approx(72_279, abs=1)


@pytest.mark.parametrize(
    ("pattern", "form"), [("ADM_ADM_{}", "gpkg"), ("gadm41_XYZ_{}", "zip"), ("xyz_admbnda_adm{}_igb_2020", "folder")]
)
def test_of_several_levels_the_boundary_is_the_country_and_the_regions_the_first(tmp_path, pattern, form):
    (folder := tmp_path / "admin").mkdir()
    sixths = [shapely.box(x / 2, 11, x / 2 + 0.5, 13) for x in range(-8, -2)]
    levels = [frame([LAND]), frame(THIRDS, NAME_1=NAMES), frame(sixths, NAME_2=list("abcdef"))]
    layers = {pattern.format(level): each for level, each in enumerate(levels)}
    for name, layer in (layers | {"xyz_admbndl_adm1_lines": frame([LAND.boundary])}).items():
        layer.to_file(tmp_path / "admin.gpkg" if form == "gpkg" else folder / f"{name}.shp", layer=name)
    path = {"gpkg": tmp_path / "admin.gpkg", "folder": folder, "zip": zipped(folder)}[form]
    boundary = load_boundary(path)
    assert boundary.geometry.equals(LAND)
    regions, (told,) = load_regions(path, boundary)
    assert regions["region"].tolist() == NAMES and pattern.format(1) in told.en
    finer, notices = load_regions(Path(f"{path}|layername={pattern.format(2)}"), boundary)
    assert len(finer) == 6 and not notices


def test_one_layer_in_several_formats_is_one_layer(tmp_path):
    (folder := tmp_path / "geoBoundaries-XYZ-ADM0-all").mkdir()
    for name in ("XYZ-ADM0.shp", "XYZ-ADM0.geojson", "XYZ-ADM0_simplified.shp"):
        frame([LAND.buffer(-0.1) if "simplified" in name else LAND]).to_file(folder / name)
    (folder / "XYZ-ADM0-metaData.json").write_text('{"boundaryYear": 2020}')
    assert load_boundary(zipped(folder)).geometry.equals(LAND)


def test_the_way_to_name_a_layer_that_an_error_proposes_works(tmp_path):
    for layer, shape in (("old", LAND), ("new", THIRDS[0])):
        frame([shape]).to_file(tmp_path / "admin.gpkg", layer=layer)
    for path in ("admin.gpkg", "admin.gpkg|layername=olf"):
        with pytest.raises(InputError, match="layers old, new") as error:
            load_boundary(tmp_path / path)
        (proposed,) = re.findall(r'"(.*)"', str(error.value))
        assert load_boundary(load_study(boundary=proposed).boundary).geometry.equals(LAND)


@pytest.mark.parametrize(
    ("content", "message"), [(b"PK\3\4 cut", "not a whole zip"), (b"PK\5\6" + bytes(18), "no shapes")]
)
def test_a_zip_without_a_layer_is_explained(tmp_path, content, message):
    (tmp_path / "land.zip").write_bytes(content)
    with pytest.raises(InputError, match=message):
        load_boundary(tmp_path / "land.zip")


@pytest.mark.parametrize(
    ("encoding", "cpg", "names"),
    [
        ("utf-8", None, NAMES),
        ("utf-8", None, ["Київ", "北京", "Łódź"]),
        ("utf-8", "ISO-8859-1", NAMES),
        ("cp1252", None, ["Côte d’Or", "Cœur", "Vallée"]),
        ("cp1252", None, ["Lomé", "Kara", "Sokodé"]),
        ("cp1252", "UTF-8", NAMES),
        ("cp1251", "1251", ["Київ", "Львів", "Одеса"]),
    ],
)
def test_a_shapefiles_names_are_read_whatever_its_cpg_says(tmp_path, encoding, cpg, names):
    frame(THIRDS, name=names).to_file(tmp_path / "regions.shp", encoding=encoding)
    (tmp_path / "regions.cpg").write_text(cpg) if cpg else (tmp_path / "regions.cpg").unlink(missing_ok=True)
    assert read_polygons(tmp_path / "regions.shp", "regions")["name"].tolist() == names


def test_lines_and_points_keep_their_fields_in_any_crs(tmp_path):
    shapes = [shapely.LineString([(-3, 12), (-2, 12)]), shapely.Point(-1.5, 12.5)]
    frame(shapes, kv=[225, 90]).to_crs(32630).to_file(tmp_path / "grid.gpkg")
    features = read_lonlat(tmp_path / "grid.gpkg", "power lines")
    assert features["kv"].tolist() == [225, 90]
    assert features.total_bounds == pytest.approx([-3, 12, -1.5, 12.5])


def test_frames_give_what_their_files_give(tmp_path):
    land, thirds = frame([LAND]).to_crs(32630), frame(THIRDS, name=NAMES).to_crs(3857)
    land.to_file(tmp_path / "land.gpkg")
    thirds.to_file(tmp_path / "thirds.gpkg")
    results = []
    for boundary, regions in ((tmp_path / "land.gpkg", tmp_path / "thirds.gpkg"), (land, thirds.set_index("name"))):
        study = load_study(load_study(boundary=boundary, regions=regions), resolution="5km")
        results.append(load_regions(study.regions, load_boundary(study.boundary))[0])
    assert results[1]["region"].tolist() == NAMES and results[0].geom_equals_exact(results[1], 0).all()


def test_a_frames_checksum_follows_its_shapes_fields_and_crs_as_they_were_given():
    given = frame(THIRDS, name=NAMES)
    others = [
        given.assign(name=list("abc")),
        given.set_geometry(given.translate(1e-9)),
        given.set_crs(4269, allow_override=True),
    ]
    first, same, *changed = (load_study(regions=each).regions for each in (given, given.copy(), *others))
    given.loc[0, "name"] = "Renamed"
    assert first.sha256 == same.sha256 and len({each.sha256 for each in (first, *changed)}) == 4
    assert read_polygons(first, "regions")["name"].tolist() == NAMES


@pytest.mark.parametrize(
    ("given", "message"),
    [
        (gpd.GeoSeries([LAND]), r"boundary \(GeoDataFrame\) has no coordinate.*set_crs"),
        (frame([]), "holds no shapes"),
        (frame([LAND.boundary]), "no polygon"),
        (gpd.GeoDataFrame({"name": ["a"]}), "no geometry column"),
        (LAND, "a GeoDataFrame"),
    ],
)
def test_an_unusable_frame_is_explained(given, message):
    with pytest.raises(InputError, match=message):
        load_boundary(load_study(boundary=given).boundary)
