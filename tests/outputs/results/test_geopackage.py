import geopandas as gpd
import pyogrio
import shapely

from outputs.results.geopackage import write_geopackage


def test_layers_keep_their_names_types_and_crs_and_replace_an_earlier_file(tmp_path):
    path = tmp_path / "atlas.gpkg"
    square, far_square = shapely.box(0, 0, 1, 1), shapely.box(5, 5, 6, 6)
    zones = gpd.GeoDataFrame({"zone": [1, 2]}, geometry=[square, square | far_square], crs=32630)
    stations = gpd.GeoDataFrame({"station": ["東京 '=1"]}, geometry=[shapely.Point(0, 0)], crs=32630)
    write_geopackage(path, {"earlier": zones})
    write_geopackage(path, {"zones": zones, "stations": stations, "regions": zones.iloc[:0]})

    types = dict(pyogrio.list_layers(path).tolist())
    assert types == {"zones": "MultiPolygon", "stations": "Point", "regions": "MultiPolygon"}
    assert gpd.read_file(path, layer="stations")["station"].tolist() == ["東京 '=1"]
    assert gpd.read_file(path, layer="zones").crs == "EPSG:32630"
    assert gpd.read_file(path, layer="regions").empty
