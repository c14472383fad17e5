import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from gis.planning.economics import lcoe_per_mwh
from gis.planning.settings import PlanningSettings

PVOUT = np.array(1600 / 365.25)  # 1.6 MWh a year from each kWp


def test_without_ageing_the_cost_is_an_annuity():
    settings = PlanningSettings(capex_per_kw=1000, discount_rate_pct=10, lifetime_years=20, degradation_pct_year=0)
    capital_recovery = 0.11746  # from interest tables: 10 %, 20 years
    assert lcoe_per_mwh(PVOUT, settings) == pytest.approx((1000 * capital_recovery + 12) / 1.6, rel=1e-5)


def test_without_interest_the_cost_is_all_spending_over_all_energy():
    settings = PlanningSettings(discount_rate_pct=0, degradation_pct_year=0)
    assert lcoe_per_mwh(PVOUT, settings) == pytest.approx((800 + 25 * 12) / (25 * 1.6))


@given(st.floats(0.001, 0.3), st.floats(0, 0.05), st.integers(1, 60))
def test_ageing_follows_the_closed_form_of_a_shrinking_annuity(rate, ageing, years):
    settings = PlanningSettings(discount_rate_pct=100 * rate, degradation_pct_year=100 * ageing, lifetime_years=years)
    cost = 800 + 12 * (1 - (1 + rate) ** -years) / rate
    energy = 1.6 * (1 - ((1 - ageing) / (1 + rate)) ** years) / (rate + ageing)
    assert lcoe_per_mwh(PVOUT, settings) == pytest.approx(cost / energy)


def test_the_connection_is_an_investment_shared_over_the_sites_power():
    settings = PlanningSettings(discount_rate_pct=10, lifetime_years=20, degradation_pct_year=0, site_mw=50)
    per_kw = 800 + 50 + 30 * 200_000 / 50_000
    assert lcoe_per_mwh(PVOUT, settings, np.array(30)) == pytest.approx((per_kw * 0.11746 + 12) / 1.6, rel=1e-5)
