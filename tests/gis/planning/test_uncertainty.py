import numpy as np
import pytest
import shapely

from gis.planning.uncertainty import AreaErrors


def squares(count, side=1.0):
    row, column = np.divmod(np.arange(count), int(np.ceil(np.sqrt(count))))
    return shapely.box(column * side, row * side, (column + 1) * side, (row + 1) * side)


def everywhere_alike(longitude, latitude):
    return np.full((len(longitude), len(longitude)), 0.05**2)


def alike_within_a_square(longitude, latitude):
    square = np.floor(longitude) + 1000 * np.floor(latitude)
    return 0.02**2 * (square[:, None] == square)


def test_an_error_common_to_all_neither_averages_out_nor_blurs_the_ranking():
    errors = AreaErrors.of(squares(3), everywhere_alike)
    assert errors.deviation_pct == pytest.approx(5)
    assert [ranks.tolist() for ranks in errors.ranks(np.array([5.0, 5.02, 5.01])).values()] == [[3, 1, 2]] * 3


def test_errors_average_out_over_an_area_as_theory_says():
    def exponential(longitude, latitude):
        return 0.04**2 * np.exp(-np.abs(longitude[:, None] - longitude))

    expected_pct = 4 * np.sqrt(2 / 5 - 2 * (1 - np.exp(-5)) / 5**2)
    errors = AreaErrors.of(np.array([shapely.box(0, 0, 5, 3)]), exponential)
    assert errors.deviation_pct == pytest.approx(expected_pct, rel=0.02)


@pytest.mark.parametrize(("gap_in_deviations", "firm"), [(1.4, False), (1.9, True)])
def test_a_lead_is_firm_only_beyond_1_645_deviations(gap_in_deviations, firm):
    means = 5 * (1 + np.array([0.5, -0.5]) * gap_in_deviations * 0.02 * np.sqrt(2))
    ranks = AreaErrors.of(squares(2), alike_within_a_square).ranks(means)
    assert (ranks["rank_worst"][0], ranks["rank_best"][1]) == ((1, 2) if firm else (2, 1))


def test_equal_regions_share_their_ranks():
    ranks = AreaErrors.of(squares(3), everywhere_alike).ranks(np.array([5.0, 6.0, 5.0]))
    assert [column.tolist() for column in ranks.values()] == [[2, 1, 2], [2, 1, 2], [3, 1, 3]]


@pytest.mark.parametrize("count", [300, 1600])
def test_the_range_holds_the_true_rank_nine_times_in_ten(count):
    random = np.random.default_rng(0)
    means = random.normal(5, 0.3, count)
    ranks = AreaErrors.of(squares(count), alike_within_a_square).ranks(means)
    true = (-means * random.normal(1, 0.02, (50, count))).argsort().argsort() + 1
    assert 0.885 < ((ranks["rank_best"] <= true) & (true <= ranks["rank_worst"])).mean() < 0.95


def test_the_order_of_regions_changes_nothing():
    means, areas = np.random.default_rng(0).normal(5, 0.1, 30), squares(30)
    forwards = AreaErrors.of(areas, alike_within_a_square).ranks(means)
    backwards = AreaErrors.of(areas[::-1], alike_within_a_square).ranks(means[::-1])
    assert all((forwards[name] == backwards[name][::-1]).all() for name in forwards)
