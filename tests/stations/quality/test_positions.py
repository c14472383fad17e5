import re
from dataclasses import replace
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from gis.land.boundary import load_country
from gis.land.towns import Towns, load_towns
from gis.relief.elevation import Elevation
from stations.quality.checks.position import Place
from stations.read import read_tables
from stations.source import Source
from sunzone_base.messages import InputError
from tests.stations.quality.made import checked, found, table

BURKINA = {"Dori": (14.03, -0.03), "Gaoua": (10.33, -3.18), "Pô": (11.17, -1.15), "Bobo": (11.17, -4.3)}


def place_of(country):
    outline = load_country(country)
    return Place(outline, Elevation.open(None, outline), load_towns("builtin", outline))


@pytest.fixture(scope="module")
def place():
    return place_of("BFA")


def stations(positions, **columns):
    latitude, longitude = np.transpose(list(positions.values()))
    rows = {"station": list(positions), "latitude": latitude, "longitude": longitude, "month": 1, "tmax_c": 33.0}
    return table("normals", rows | columns)


def test_one_station_under_two_spellings_takes_the_position_of_its_normals():
    days = {"date": pd.date_range("2020-02-01", periods=28), "tmin_c": np.linspace(20, 22, 28)}
    daily = table("daily", days, station="FADA-NGOURMA", latitude=12.03, longitude=0.37)
    records = checked(daily, stations({"Fada N'Gourma": (12.07, 0.35)}))
    assert records.sites[["station", "latitude"]].to_numpy().tolist() == [["Fada N'Gourma", 12.07]]
    assert records.normals[["tmax_c", "tmin_c"]].mean().tolist() == pytest.approx([33, 21])


def test_one_name_at_two_places_is_two_stations_until_the_user_mends_it():
    tables = stations({"Ouaga": (12.35, -2.18)}), stations({"Ouaga": (12.35, -1.52)})
    records = checked(*tables)
    assert records.sites["station"].tolist() == ["Ouaga (12.35, -1.52)", "Ouaga (12.35, -2.18)"]
    assert [notice.code for notice in records.notices] == ["same_name"]
    mended = checked(*tables, positions={"OUAGA": {"longitude": -1.52}})
    assert mended.sites[["station", "longitude"]].to_numpy().tolist() == [["Ouaga", -1.52]]


def test_numbered_stations_and_those_that_share_a_position_stay_apart():
    records = checked(stations({"1.1": (12, 0), "11": (12.01, 0), "Dori": (14, 0), "Dori bis": (14, 0)}))
    assert len(records.sites) == 4
    assert found(records, "position")["detail"].tolist() == ["It has the same position as Dori."]


def test_a_longer_name_at_the_same_position_in_another_file_is_the_same_station():
    assert len(checked(stations({"Upington": (-28.4, 21.3)}), stations({"UPINGTON WO": (-28.4, 21.3)})).sites) == 1


@pytest.mark.parametrize(
    ("slip", "words"),
    [
        (lambda lat, lon: (lon, lat), "latitude and longitude swapped"),
        (lambda lat, lon: (-lat, lon), "latitude's sign"),
    ],
)
def test_a_slip_in_the_whole_network_is_an_error(place, slip, words):
    with pytest.raises(InputError, match=words):
        checked(stations({name: slip(*position) for name, position in BURKINA.items()}), place=place)


def test_swapping_is_seen_where_latitudes_and_longitudes_are_alike():
    nigeria = [(13.0, 5.2), (12.05, 8.5), (11.85, 13.1), (6.6, 3.3), (7.4, 3.9), (4.85, 7.0), (9.2, 12.5), (10.6, 7.45)]
    place = place_of("Nigeria")
    assert len(checked(stations({f"N{i}": at for i, at in enumerate(nigeria)}), place=place).sites) == 8
    with pytest.raises(InputError, match="swapped"):
        checked(stations({f"N{i}": at[::-1] for i, at in enumerate(nigeria)}), place=place)


def test_stations_of_antotalry_are_an_error(place):
    with pytest.raises(InputError, match="No station lies in or near Burkina Faso"):
        checked(stations({"Bern": (46.9, 7.4)}), place=place)


def test_a_neighbour_helps_and_a_far_station_goes_with_a_hint(place):
    rows = stations(BURKINA | {"Niamey": (13.48, 2.17), "Lost": (-1.5, 12.35)})
    records = checked(rows, place=place)
    assert found(records, "position")[["station", "action"]].to_numpy().tolist() == [
        ["Lost", "dropped"],
        ["Niamey", "noted"],
    ]
    assert "swapped" in found(records, "position")["detail"].iloc[0]
    assert set(records.sites["station"]) == set(records.normals["station"]) == {*BURKINA, "Niamey"}
    assert len(checked(rows, place=place, keep={"Lost": ["position"]}).sites) == 6


def test_elevations_are_filled_noted_or_replaced(place):
    records = checked(stations(BURKINA, elevation_m=[np.nan, 3330, 850, 459]), place=place)
    heights = records.sites.set_index("station")["elevation_m"][list(BURKINA)]
    assert heights.tolist() == pytest.approx([276, 310, 850, 459], abs=45)
    assert records.findings["action"].tolist() == ["replaced", "replaced", "noted"]


def test_real_summits_and_valleys_keep_their_heights():
    swiss = {"Jungfraujoch": (46.548, 7.985), "Sion": (46.219, 7.33), "Säntis": (47.249, 9.343)}
    records = checked(stations(swiss, elevation_m=[3571, 482, 2501]), place=place_of("CHE"))
    assert records.sites["elevation_m"].tolist() == [3571, 482, 2501]
    assert not records.notices


def test_minutes_written_as_decimals_are_noticed():
    degrees, minutes = np.random.default_rng(0).integers([[[9]], [[0]]], [[[15]], [[60]]], (2, 20, 2))
    for divisor, codes in ((100, ["minutes_as_decimals"]), (60, [])):
        records = checked(stations({f"S{i}": at for i, at in enumerate(degrees + minutes / divisor)}))
        assert [notice.code for notice in records.notices] == codes


def test_a_slip_in_one_file_is_an_error_that_names_it(place):
    swapped = replace(stations({f"{name} 2": at[::-1] for name, at in BURKINA.items()}), path=Path("swapped.csv"))
    with pytest.raises(InputError, match=r"^swapped\.csv: 4 of 4 stations .* swapped"):
        checked(stations(BURKINA), swapped, place=place)


def test_a_neighbours_file_that_mirrors_into_the_country_is_kept(place):
    niger = {"Niamey": (13.48, 2.17), "Dosso": (13.03, 3.2), "Gaya": (11.88, 3.45), "Tillabéri": (14.2, 1.45)}
    assert len(checked(stations(BURKINA), replace(stations(niger), path=Path("niger.csv")), place=place).sites) == 8


def questioned(place, more, **settings):
    return found(checked(stations(BURKINA | more), place=place, **settings), "town")


@pytest.mark.parametrize("name", ["OUAGADOUGOU", "Ouagadougou Aéroport", "OUAGADOUGOU_INTL_65503"])
def test_a_station_far_from_the_town_of_its_name_is_questioned_and_the_advice_mends_it(place, name):
    wrong = {name: (12.35, -2.18)}
    (detail,) = questioned(place, wrong)["detail"]
    assert "70 km from the town of Ouagadougou" in detail
    advised = {axis: float(value) for axis, value in re.findall(r"(latitude|longitude) (-?\d+\.\d+)", detail)}
    assert advised == pytest.approx({"latitude": 12.35, "longitude": -1.52}, abs=0.03)
    assert questioned(place, wrong, positions={name: advised}).empty
    assert checked(stations(wrong), place=place, keep={name: ["town"]}).notices == []


def test_common_names_and_unlisted_villages_raise_no_alarm(place):
    towns = [("Big", 900_000, 12.0), ("San José", 300_000, 12.5), ("Hamlet", 900, 13.0), ("San Jose", 600, 14.0)]
    known = pd.DataFrame(towns, columns=["name", "population", "latitude"]).assign(longitude=-1.0)
    place = place._replace(towns=Towns(known, known))
    assert questioned(place, {"San José": (11.5, -4.0), "Hamlet": (11.5, -3.5), "Big": (12.0, -1.4)}).empty
    assert questioned(place, {"Big": (13.5, 2.1)}).empty  # abroad
    assert len(questioned(place, {"Hamlet": (13.0, -3.5)})) == 1  # the same latitude


@pytest.mark.samples
def test_real_stations_are_seldom_far_from_their_towns(samples):
    def far(country, tables):
        return found(checked(*tables, place=place_of(country)), "town")["station"].tolist()

    for folder, expected in {"BurkinaFaso": ["OUAGADOUGOU"], "Benin": [], "Morocco": [], "Moldova": []}.items():
        assert far(folder, read_tables([Source(path=samples / "wmo" / folder)])[0]) == expected
    brazil = pd.read_csv(samples / "networks" / "brazil_inmet_stations.csv").drop_duplicates("name")
    positions = {row.name: (row.latitude, row.longitude) for row in brazil.itertuples()}
    assert len(far("Brazil", [stations(positions)])) <= 1
