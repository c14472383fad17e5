import numpy as np
import pytest
import shapely

from gis.geometry.sphere import Places
from gis.land.boundary import load_country
from gis.relief.coast import coast_distance_km, on_coast


def test_ports_are_coastal_and_low_inland_towns_are_not():
    ports = {"Abidjan": (-3.93, 5.25), "Toamasina": (49.40, -18.12), "Nouakchott": (-15.98, 18.10)}
    inland = {"Ouagadougou": (-1.51, 12.35), "Manaus": (-60.02, -3.10), "Baghdad": (44.37, 33.32)}
    longitude, latitude = np.array([*ports.values(), *inland.values()]).T
    assert on_coast(Places(longitude, latitude, np.zeros(6))).tolist() == [True] * 3 + [False] * 3


@pytest.mark.parametrize(("inland_km", "coastal"), [(2, True), (10, True), (30, False)])
def test_the_coast_goes_by_distance_all_round_an_island(inland_km, coastal):
    """Natural Earth's outline of Madagascar is the yardstick; bays narrower than pvlib's cells are missed."""
    island = max(shapely.get_parts(load_country("MDG").geometry), key=lambda part: part.area)
    km_per_degree = 111.2 * np.array([np.cos(np.radians(island.centroid.y)), 1])
    inner = shapely.transform(island, lambda points: points * km_per_degree).buffer(-inland_km)
    ring = max(shapely.get_parts(inner), key=lambda part: part.area).exterior
    points = shapely.get_coordinates(shapely.line_interpolate_point(ring, np.linspace(0, 1, 100), normalized=True))
    places = Places(*(points / km_per_degree).T, np.zeros(100))
    assert np.median(coast_distance_km(places)) == pytest.approx(inland_km, abs=2)
    assert np.mean(on_coast(places) == coastal) >= 0.9
