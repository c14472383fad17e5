import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from irradiance.ranking.statistics import STATISTICS, loss, score


@given(seed=st.integers(0, 999), size=st.integers(4, 50))
def test_every_statistic_follows_its_definition(seed, size):
    e, y = np.random.default_rng(seed).uniform(0, 1000, (2, size))
    y[0] = 0
    miss, deviation = np.abs(e - y), y - y.mean()
    expected = {
        "n": size,
        "bias": np.mean(e - y),
        "nbias": 100 * np.mean(e - y) / y.mean(),
        "mae": miss.mean(),
        "rmse": np.sqrt(np.mean(miss**2)),
        "nmae": 100 * miss.mean() / y.mean(),
        "nrmse": 100 * np.sqrt(np.mean(miss**2)) / y.mean(),
        "mre": 100 * np.mean(miss[1:] / y[1:]),
        "nmse": np.sum(miss**2) / np.sum(deviation**2),
        "nmae_spread": miss.sum() / np.abs(deviation).sum(),
        "snmae": miss.sum() / np.sqrt(np.sum(deviation**2)),
        "r": np.corrcoef(e, y)[0, 1],
    }
    assert list(expected)[1:] == list(STATISTICS)
    assert score([*e, np.nan, 5], [*y, 5, np.nan]) == pytest.approx(expected)


def test_a_zero_denominator_gives_nan_and_ranks_last():
    steady = score([1, 2, 3], [0.1, 0.1, 0.1])
    assert np.isnan([steady[name] for name in ("nmse", "nmae_spread", "snmae", "r")]).all()
    assert loss(steady, "r") == np.inf
    assert score([], [])["n"] == 0 and np.isnan(score([1], [0])["nmae"])


@pytest.mark.parametrize("name", STATISTICS)
def test_the_closer_estimate_has_the_lower_loss(name):
    assert loss(score([11, 20, 31], [10, 20, 30]), name) < loss(score([9, 2, 20], [10, 20, 30]), name)
