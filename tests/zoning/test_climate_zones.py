"""The zoning as scikit-learn's users meet it."""

import numpy as np
import pandas as pd
import pytest
from sklearn.metrics import adjusted_rand_score
from sklearn.utils.estimator_checks import estimator_checks_generator

from sunzone import EXAMPLE, ClimateZones, InputError, zones

COLUMNS = ["ghi_kwh_m2_day", "tmax_c", "rh_pct", "sunshine_h_day"]
CLIMATES = np.array([[4.6, 30, 80, 5.5], [5.4, 34, 55, 7.8], [6.2, 38, 30, 9.2]])
TRUTH = np.repeat([2, 0, 1], 6)
MEANS = CLIMATES[TRUTH] * np.random.default_rng(0).normal(1, 0.01, (18, 4))


class OfAnyWidth(ClimateZones):
    """The checks feed any number of columns, of either sign. Repeated to four and raised, they are climates."""

    def _four_columns(self, values):
        return 100 + values[:, np.arange(4) % values.shape[1]]


# The check on other array libraries does not apply: only NumPy's arrays are claimed.
CHECKS = [pair for pair in estimator_checks_generator(OfAnyWidth()) if "array_api" not in pair[1].func.__name__]


@pytest.mark.parametrize("estimator, check", CHECKS, ids=[check.func.__name__ for _, check in CHECKS])
def test_scikit_learns_checks(estimator, check):
    check(estimator)


@pytest.mark.parametrize("method", ["weighted", "index"])
def test_known_climates_are_found_and_numbered_by_rising_radiation(method):
    fitted = ClimateZones(method=method).fit(MEANS)
    assert fitted.labels_.tolist() == TRUTH.tolist()
    assert fitted.predict(CLIMATES).tolist() == [0, 1, 2]
    np.testing.assert_allclose(fitted.cluster_centers_, CLIMATES, rtol=0.02)


def test_columns_go_by_name_and_weights_by_name_or_order():
    table = pd.DataFrame(MEANS, columns=COLUMNS).assign(station="x", rh_pct=np.tile([20, 90], 9)).iloc[:, ::-1]
    assert ClimateZones(3, (1, 0, 0, 0)).fit_predict(table).tolist() == TRUTH.tolist()
    by_humidity = ClimateZones(2, {"ghi": 0, "tmax": 0, "rh": 1, "sunshine": 0}).fit_predict(table)
    assert adjusted_rand_score(by_humidity, table["rh_pct"]) == 1


@pytest.mark.parametrize(
    ("settings", "means", "words"),
    [
        ({}, MEANS[:, :3], "four columns, not 3"),
        ({}, pd.DataFrame(MEANS, columns=COLUMNS).assign(month=1), "yearly means"),
        ({"n_zones": 0}, MEANS, "n_zones: must be"),
        ({"n_zones": 19}, MEANS, "Too few stations"),
        ({"weights": (1, 2)}, MEANS, "weights: give four numbers"),
        ({"method": "kmeans"}, MEANS, "'weighted' or 'index'"),
    ],
)
def test_a_mistake_is_named(settings, means, words):
    with pytest.raises(InputError, match=words):
        ClimateZones(**settings).fit(means)


def test_it_gives_the_zones_of_a_run(tmp_path):
    stations = zones(stations=EXAMPLE.with_name("normals.csv"), out=tmp_path).table("stations")
    assert (ClimateZones().fit_predict(stations) + 1).tolist() == stations["zone"].tolist()
