"""Coordinates in every notation, in second tables and in point layers."""

import geopandas as gpd
import pytest
from pytest import approx

from stations.read import read_tables
from stations.source import Source
from sunzone_base.messages import InputError
from tests.stations.made import text, zipped

VALUES = "station,month,tmax_c\nDédougou,1,33\nDédougou,2,36\n"


@pytest.mark.parametrize(
    ("headings", "cells"),
    [
        (["Latitude", "Longitude"], ["12,5", "-3,25"]),
        (["LAT", "LONG"], ["12°30'N", "3°15'O"]),
        (["lat", "lon"], ["N 12 30 00", "W 003 15 00"]),
        (["lat", "lon"], ["12.5 N", "3.25° Ouest"]),
        (["lat", "lon"], ["123000N", "0031500W"]),
        (["lat", "lon"], ["12:30", "-3:15"]),
        (["lat", "lon"], ["12.5", "356.75"]),
        (["Latitude (°N)", "Longitude (°W)"], ["12.5", "3.25"]),
        (["Latitude Nord", "Longitude Ouest"], ["12°30'", "3°15'"]),
        (["Lat", "min", "N/S", "Lon", "min", "E/W"], ["12", "30", "N", "3", "15", "W"]),
        (["Y", "X"], ["12.5", "-3.25"]),
    ],
)
def test_notations(read, headings, cells):
    rows = read(text([["station", *headings, "month", "tmax"], ["A", *cells, 1, 33], ["A", *cells, 2, 34]], ";")).rows
    assert rows[["latitude", "longitude"]].iloc[0].tolist() == approx([12.5, -3.25])


def test_less_than_a_degree_west_keeps_its_sign(read):
    assert read("station;lat;lon;tmax\nDori;14°02';-0°30';37\n").rows["longitude"].item() == -0.5


def test_projected_coordinates_need_their_system(read):
    """UTM zone 30 has its central meridian at 3° W, and its northings start at the equator."""
    content = "Station;X (m);Y (m);Altitude (ft);Tmax\nA;500 000;0;1000;31,5\nB;500000;1105412,5;0;32\n"
    with pytest.raises(InputError, match=r'are not degrees.*crs = "EPSG:32630"'):
        read(content)
    rows = read(content, crs="EPSG:32630").rows
    assert rows[["latitude", "longitude", "elevation_m"]].to_numpy().ravel() == approx(
        [0, -3, 304.8, 10, -3, 0], abs=1e-4
    )


@pytest.mark.parametrize(
    ("cell", "cause"), [("95", "between -90 and 90"), ("12°75'N", "run to 60"), ("12°30'E", "hemisphere")]
)
def test_impossible_latitudes(read, cell, cause):
    with pytest.raises(InputError, match=rf"line 3: .* is not a latitude: .*{cause}"):
        read(f"station;lat;lon;tmax\nA;12;1;33\nB;{cell};1;34\n")


def test_a_second_table_by_name_or_by_code(read, write):
    sites = write(
        "Code;Nom;Latitude;Longitude;Altitude\n0123;DEDOUGOU;12,47;-3,48;299\n0124;Pô;11,17;-1,15;321\n", "s.csv"
    )
    for content in (VALUES, VALUES.replace("Dédougou", "123")):
        assert read(content, sites=sites).rows.iloc[0, :4].tolist() == ["DEDOUGOU", 12.47, -3.48, 299]
    tables, _ = read_tables([Source(path=write(VALUES)), Source(path=sites)])
    assert tables[0].rows["latitude"].tolist() == [12.47, 12.47]


def test_a_station_missing_from_the_second_table_is_told(read, write):
    sites = write("station,lat,lon\nDédougou,12.47,-3.48\nOuagadougou,12.35,-1.52\n", "s.csv")
    table = read(VALUES + "Ouagadougu,1,33\n", sites=sites)
    assert set(table.rows["station"]) == {"Dédougou"}
    assert "Ouagadougu (Ouagadougou?)" in table.notices[0].en


def test_namesakes_in_the_second_table_are_not_guessed_between(read, write):
    with pytest.raises(InputError, match=r"could be at 12.47, -3.48 or at 14, 1"):
        read(VALUES, sites=write("station,lat,lon\nDédougou,12.47,-3.48\nDedougou,14,1\n", "s.csv"))


def test_site_is_for_one_station(read):
    with pytest.raises(InputError, match="`site` is for a file of one station"):
        read(VALUES + "Dori,1,33\n", site={"latitude": 12, "longitude": 0})


def test_nameless_files_at_one_position_are_one_station(write, tmp_path):
    for year in (2019, 2020):
        write(f"date,tmax\n{year}-01-01,30\n", f"logger_{year}.csv")
    tables, _ = read_tables([Source(path=tmp_path, site={"latitude": 12, "longitude": 0})])
    assert len({table.rows["station"].item() for table in tables}) == 1


@pytest.fixture
def points():
    layer = {"nom": ["Dédougou", "Pô"], "ghi": [5.9, 5.6], "tmax": [35.4, None]}
    return gpd.GeoDataFrame(layer, geometry=gpd.points_from_xy([-3.48, -1.15], [12.47, 11.17]), crs=4326).to_crs(32630)


@pytest.mark.parametrize("name", ["s.gpkg", "s.shp", "s.geojson", "s.zip"])
def test_point_layers(read, points, tmp_path, name):
    points.to_file(tmp_path / name.replace(".zip", ".shp"))
    if name.endswith(".zip"):
        (tmp_path / name).write_bytes(zipped({f"gis/{path.name}": path.read_bytes() for path in tmp_path.iterdir()}))
    table = read(tmp_path / name)
    assert (table.step, table.rows["station"].tolist()) == ("year", ["Dédougou", "Pô"])
    assert table.rows[["latitude", "longitude", "ghi_kwh_m2_day"]].iloc[1].tolist() == approx([11.17, -1.15, 5.6])


def test_a_layer_as_the_second_table(read, points, tmp_path):
    points.to_file(tmp_path / "s.shp")
    assert read(VALUES, sites=tmp_path / "s.shp").rows["longitude"].tolist() == approx([-3.48, -3.48])
    (tmp_path / "s.prj").unlink()
    with pytest.raises(InputError, match=r"no coordinate system.*crs = "):
        read(VALUES, sites=tmp_path / "s.shp")
    assert read(VALUES, sites=tmp_path / "s.shp", crs="EPSG:32630").rows["latitude"].tolist() == approx([12.47, 12.47])


def test_polygons_are_no_stations(read, points, tmp_path):
    points.set_geometry(points.buffer(100)).to_file(tmp_path / "regions.gpkg")
    with pytest.raises(InputError, match="holds no points"):
        read(tmp_path / "regions.gpkg")
