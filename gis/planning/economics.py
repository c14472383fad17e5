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


def lcoe_per_mwh(pvout_kwh_kwp_day: Array, settings: PlanningSettings, line_km: Array | None = None) -> Array:
    """Discounted costs over discounted energy: investment at the start, upkeep and output at the end of each year.

    With `line_km`, the investment includes a substation, and a line of that length for each site's worth of power.
    """
    years = np.arange(1, settings.lifetime_years + 1)
    discount = (1 + settings.discount_rate_pct / 100) ** -years
    ageing = (1 - settings.degradation_pct_year / 100) ** (years - 1)
    cost_per_kw: float | Array = settings.capex_per_kw + settings.opex_per_kw_year * float(discount.sum())
    if line_km is not None:
        cost_per_kw += settings.substation_per_kw + line_km * (settings.line_cost_per_km / (1000 * settings.site_mw))
    return cost_per_kw / (pvout_kwh_kwp_day * float(DAYS_IN_YEAR / 1000 * (ageing * discount).sum()))


def detour_km(line_km: Array, settings: PlanningSettings) -> Array:
    """How far a site's centre is from where it would best stand: beside the line, which then just misses it."""
    return np.abs(line_km - settings.site_side_km / 2**0.5)


def siting_cost(
    pvout_kwh_kwp_day: Array, line_km: Array | None, settings: PlanningSettings, leeway_km: Array | float = 0.0
) -> Array:
    """What sites are chosen on, the lowest first, if each may move by `leeway_km`. Without lines only output counts."""
    if line_km is None:
        return 1 / pvout_kwh_kwp_day
    return lcoe_per_mwh(pvout_kwh_kwp_day, settings, np.maximum(detour_km(line_km, settings) - leeway_km, 0))
