"""A record changes nothing far from its station."""

import numpy as np
import pandas as pd
import pytest

from tests.sunzone.networks import GHI, analyse, at, normals

CURITIBA = at([-49.27], [-25.45])
LAYERS = ["dni", "dif", "pvout"]


@pytest.mark.parametrize(
    ("column", "factor", "seed"),
    [("sunshine_h_day", 0.8, 0), ("rh_pct", 1.4, 1), ("tmin_c", 0.3, 2), (GHI, 0.9, 3)],
)
def test_a_variable_that_one_station_alone_records_changes_nothing_2000_km_away(tmp_path, column, factor, seed):
    longitude, latitude = np.random.default_rng(seed).uniform([-42, -10], [-38, -6], (8, 2)).T
    north_east, petrolina = at(longitude, latitude), at([-40.5], [-9.4])
    absent = [column, "sunshine_h_day"] if column != GHI else [column]
    others = normals(north_east).drop(columns=absent)
    lone = normals(CURITIBA).assign(station="Curitiba")
    with_it = lone.drop(columns=absent).assign(**{column: factor * lone[column]})

    def layers(curitiba):
        analysis = analyse(pd.concat([others, curitiba]), tmp_path, "Brazil", "builtin", zones=1)
        return [analysis.estimate().layers(places, LAYERS) for places in (petrolina, CURITIBA)]

    (far_before, near_before), (far, near) = layers(lone.drop(columns=absent)), layers(with_it)
    assert far["ghi"] == pytest.approx(far_before["ghi"], rel=0.005)
    for name in LAYERS:
        # Radiation has a say in the kernel, which is one for the country, and the split magnifies what that moves.
        assert far[name] == pytest.approx(far_before[name], rel=0.015 if column == GHI else 0.002)
    assert max(np.abs(near[name] / near_before[name] - 1).max() for name in LAYERS) > 0.01
