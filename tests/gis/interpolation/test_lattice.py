import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gis.geometry.sphere import Places
from gis.interpolation.lattice import Lattice

CELLS = Places(*np.random.default_rng(0).uniform([-0.2, 44.9, -50], [0.2, 45.2, 900], (20_000, 3)).T)


def saddle(places):
    """Bilinear interpolation is exact at the centre of every box, and nowhere near its sides."""
    return 10 + 60 * (places.longitude_deg**2 - (places.latitude_deg - 45) ** 2)[None]


def kink(places):
    return 1 + np.maximum(places.longitude_deg + places.elevation_m / 5000 - 0.11, 0)[None]


def step(places):
    return 1.0 + (places.latitude_deg > 45.0301)[None]


def fog(places):
    return 3 + np.tanh((places.elevation_m - 400) / 150)[None]


def interpolated(function, cells=CELLS, cell_size_km=0.1):
    return Lattice(function, np.array([0.01]), cell_size_km).at(cells)


@pytest.mark.parametrize("function", [saddle, kink, step, fog])
def test_awkward_functions_are_followed_closely(function):
    np.testing.assert_allclose(interpolated(function), function(CELLS), rtol=0.002)


def test_a_linear_function_is_exact_and_costs_few_evaluations():
    evaluated = []

    def plane(places):
        evaluated.append(len(places))
        return (places.longitude_deg + places.latitude_deg + places.elevation_m / 100)[None]

    found = interpolated(plane)
    assert sum(evaluated) < len(CELLS) / 10
    np.testing.assert_allclose(found, plane(CELLS), rtol=1e-6)


def test_cells_as_large_as_the_boxes_are_computed_one_by_one():
    np.testing.assert_array_equal(interpolated(fog, cell_size_km=5), fog(CELLS).astype(np.float32))


@given(st.lists(st.integers(0, 499), max_size=20))
def test_a_cell_gets_the_same_value_in_any_company(chosen):
    chosen = np.array(chosen, int)
    np.testing.assert_array_equal(interpolated(kink, CELLS[chosen]), interpolated(kink, CELLS[:500])[:, chosen])
