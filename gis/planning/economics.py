"""From land and sunshine to capacity, energy and cost."""

import numpy as np

from gis.planning.settings import PlanningSettings
from sunzone_base.arrays import DAYS_IN_YEAR, Array


def capacity_gw(eligible_km2: Array, settings: PlanningSettings) -> Array:
    return eligible_km2 * settings.land_share_pct / 100 * settings.density_mw_km2 / 1000


def yield_twh_year(power_gw: Array, pvout_kwh_kwp_day: Array) -> Array:
    """The output of the first year."""
    return power_gw * pvout_kwh_kwp_day * DAYS_IN_YEAR / 1000


def land_km2_per_twh(pvout_kwh_kwp_day: Array, settings: PlanningSettings) -> Array:
    """The ground under plants that give one TWh a year."""
    return 1 / yield_twh_year(np.asarray(settings.density_mw_km2 / 1000), pvout_kwh_kwp_day)


def lcoe_per_mwh(pvout_kwh_kwp_day: Array, settings: PlanningSettings) -> Array:
    """Discounted costs over discounted energy: investment at the start, upkeep and output at the end of each year."""
    years = np.arange(1, settings.lifetime_years + 1)
    discount = (1 + settings.discount_rate_pct / 100) ** -years
    ageing = (1 - settings.degradation_pct_year / 100) ** (years - 1)
    cost_per_kw = settings.capex_per_kw + settings.opex_per_kw_year * discount.sum()
    return cost_per_kw / (pvout_kwh_kwp_day * DAYS_IN_YEAR / 1000 * (ageing * discount).sum())
