import numpy as np

from gis.geometry.sphere import Places
from gis.relief.coast import on_coast


def test_ports_are_coastal_and_low_inland_towns_are_not():
    ports = {"Abidjan": (-3.93, 5.25), "Toamasina": (49.40, -18.12), "Nouakchott": (-15.98, 18.10)}
    inland = {"Ouagadougou": (-1.51, 12.35), "Manaus": (-60.02, -3.10), "Baghdad": (44.37, 33.32)}
    longitude, latitude = np.array([*ports.values(), *inland.values()]).T
    assert on_coast(Places(longitude, latitude, np.zeros(6))).tolist() == [True] * 3 + [False] * 3
