import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.optimize import lsq_linear

from gis.interpolation.newton import least


@given(st.integers(0, 10_000))
def test_a_bounded_least_squares_problem_gets_scipys_answer(seed):
    random = np.random.default_rng(seed)
    matrix, wanted = random.normal(size=(9, 5)), random.normal(0, 4, 9)

    def cost(point):
        misses = matrix @ point - wanted
        return misses @ misses / 2, matrix.T @ misses, matrix.T @ matrix

    found = least(cost, np.zeros(5), -np.ones(5), np.ones(5), 1e-12)
    assert found == pytest.approx(lsq_linear(matrix, wanted, (-1, 1), "bvls").x, abs=1e-4)


def test_a_curvature_that_is_far_too_small_only_costs_steps():
    def cost(point):
        return np.cosh(point - 2.3).sum(), np.sinh(point - 2.3), 0.05 * np.eye(2)

    assert least(cost, np.zeros(2), np.full(2, -9.0), np.array([9.0, 1.0]), 1e-9) == pytest.approx([2.3, 1], abs=1e-3)
