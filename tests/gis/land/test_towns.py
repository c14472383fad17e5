import geopandas as gpd
import numpy as np
import pytest
import shapely
from pyproj import Geod

from gis.land.boundary import Boundary, load_country
from gis.land.towns import load_towns
from sunzone_base.messages import InputError, verbatim

BENIN = load_country("Benin")


def test_built_in_towns_come_largest_first_with_their_capital():
    towns = load_towns("builtin", BENIN)
    assert towns.table["name"][0] == "Cotonou" and towns.table["population"].is_monotonic_decreasing
    layer = towns.layer()
    assert layer["name"][layer["capital"]].tolist() == ["Porto-Novo"] and "Lomé" not in set(layer["name"])


def test_the_nearest_town_is_found_along_the_ground_and_across_180():
    towns = load_towns("builtin", load_country("Fiji"))
    names, km = towns.nearest(np.array([-179.9, 178.44]), np.array([-16.1, -18.14]))
    labasa = towns.table.set_index("name").loc["Labasa"]
    assert names.tolist() == ["Labasa", "Suva"]
    metres = Geod(ellps="WGS84").inv(-179.9, -16.1, labasa["longitude"], labasa["latitude"])[2]
    assert km[0] == pytest.approx(metres / 1000, rel=0.005)


def test_a_plot_without_a_town_still_has_a_nearest_one():
    towns = load_towns("builtin", Boundary(verbatim("Plot"), None, shapely.box(2.75, 9.3, 2.8, 9.35), ""))
    assert len(towns) == 0 and towns.nearest(np.array([2.77]), np.array([9.32]))[0].tolist() == ["Parakou"]


def test_no_towns():
    towns = load_towns("none", BENIN)
    names, km = towns.nearest(np.array([2.0]), np.array([9.0]))
    assert names.tolist() == [""] and np.isnan(km).all() and towns.layer().empty


@pytest.mark.parametrize(("mark", "encoding"), [(",", "utf-8"), (";", "utf-8-sig"), (";", "cp1252")])
def test_a_table_of_the_users_own_replaces_them(tmp_path, mark, encoding):
    rows = "Nom|Latitude|Longitude|Population\nSavè|8.03|2.49|900\nKérou|10.82|2.11|12 000\nLagos|6.5|3.4|\n"
    (tmp_path / "towns.csv").write_text(rows.replace(".", "," if mark == ";" else ".").replace("|", mark), encoding)
    table = load_towns(tmp_path / "towns.csv", BENIN).table
    assert table[["name", "population", "latitude"]].to_numpy().tolist() == [
        ["Kérou", 12_000, 10.82],
        ["Savè", 900, 8.03],
    ]


@pytest.mark.parametrize(
    ("fields", "east", "message"), [({"name": ["A"]}, 60, "No town"), ({"id": [1]}, 2, "no field")]
)
def test_unusable_towns_are_explained(tmp_path, fields, east, message):
    gpd.GeoDataFrame(fields, geometry=[shapely.Point(east, 9)], crs=4326).to_file(tmp_path / "towns.gpkg")
    with pytest.raises(InputError, match=message):
        load_towns(tmp_path / "towns.gpkg", BENIN)


def test_a_column_of_numbers_is_never_taken_for_the_names(tmp_path):
    path = tmp_path / "towns.csv"
    path.write_text(
        "lieu,longitude,latitude,altitude\nKpota,2.1,7.2,210\nKpota,2.4,9.3,380\nSavè,2.5,8.0,190\n", "utf-8"
    )
    assert load_towns(path, BENIN).table["name"].tolist() == ["Kpota", "Kpota", "Savè"]
    path.write_text("longitude,latitude,altitude\n2.1,7.2,210\n2.4,9.3,380\n", "utf-8")
    with pytest.raises(InputError, match="no field"):
        load_towns(path, BENIN)
