import numpy as np
import pytest

from gis.interpolation.polynomials import Tolerance, by_polynomials, joined

X, Y, Z = np.random.default_rng(0).uniform(-1, 1, (3, 20_000)).astype(np.float32)
MONTHS = np.linspace(0.5, 2, 12, dtype=np.float32)[:, None]
AWKWARD = {
    "saddle": lambda x, y, z: 10 + 3 * (x**2 - y**2),
    "kink": lambda x, y, z: 1 + np.maximum(x + z / 5 - 0.3, 0),
    "step": lambda x, y, z: 1.0 + (y > 0.301),
    "fog": lambda x, y, z: 3 + np.tanh(4 * z),
    "waves": lambda x, y, z: 3 + np.sin(5 * x) * np.cos(4 * y + z),
}


def followed(function, inputs=(X, Y, Z), **options):
    """The values, and at how many points the function was called."""
    calls = []

    def counted(*at):
        calls.append(at[0].shape[-1])
        return function(*at)

    return joined(by_polynomials(counted, inputs, Tolerance(relative=3e-4), **options), len(X)), sum(calls)


@pytest.mark.parametrize("function", AWKWARD.values(), ids=AWKWARD)
def test_awkward_functions_are_followed_closely_at_a_bounded_cost(function):
    found, calls = followed(function)
    misses = np.abs(found / function(X, Y, Z) - 1)
    assert misses.max() < 0.002 and calls < 2.5 * len(X)


def test_a_smooth_function_of_each_months_inputs_costs_few_calls():
    def light(height, haze):
        return np.array([np.exp(height / 5 - haze * MONTHS), haze + 0 * height])

    inputs = [Z, MONTHS + X / 5]
    found, calls = followed(light, inputs)
    assert found.dtype == np.float32 and calls < 200
    np.testing.assert_allclose(found, light(*inputs), rtol=5e-4)


def test_a_narrow_peak_is_found_by_its_landmark():
    def peak(x, y, z):
        return 1 + 0.1 * np.exp(-((x - 0.1) ** 2 + (y - 0.2) ** 2) / 0.02**2)

    assert np.abs(followed(peak)[0] - peak(X, Y, Z)).max() > 0.05
    found, _ = followed(peak, landmarks=np.array([[0.1], [0.2], [np.nan]]))
    np.testing.assert_allclose(found, peak(X, Y, Z), rtol=0.002)


def test_few_cells_get_the_function_itself():
    few = [X[:20], Y[:20], Z[:20]]
    found = joined(by_polynomials(AWKWARD["waves"], few, Tolerance(1.0)), 20)
    np.testing.assert_array_equal(found, AWKWARD["waves"](*few))


def test_an_input_may_be_constant_and_an_output_unknown():
    def partly_known(x, y, z):
        return np.array([2 + x * y, np.full(x.shape, np.nan), np.where(z > 0.5, np.nan, 1.0)])

    inputs = [X, np.full_like(Y, 0.5), Z]
    np.testing.assert_allclose(followed(partly_known, inputs)[0], partly_known(*inputs), rtol=1e-3)
