"""The table of candidate sites: what each would yield and cost, and how sure that is."""

import geopandas as gpd
import numpy as np

from gis.planning import economics
from gis.planning.planner import Planner
from gis.planning.uncertainty import AreaErrors, layer_uncertainty_pct
from gis.siting.atlas import Atlas
from gis.siting.selection import Site
from sunzone_base.arrays import Z_90, Array

_P90_DEVIATIONS = 1.28155
_PIECES_OF_LINE = 32
_FIRST_COLUMNS = ["rank", "area_km2", "capacity_mw", "p50_gwh_year", "p90_gwh_year", "line_km", "lcoe_per_mwh"]


def site_table(sites: list[Site], planner: Planner, atlas: Atlas, year_to_year_pct: float) -> gpd.GeoDataFrame:
    """The cheapest first, or without power lines the most productive, with their outlines in the grid's CRS."""
    settings, lines = planner.settings, planner.power_lines
    eligible_share, longitude, latitude, pvout, ghi = np.array([site[1:] for site in sites]).reshape(-1, 5).T
    plant_per_mwh = lcoe = economics.lcoe_per_mwh(pvout, settings)
    line_km = line_kv = connection_per_mwh = np.full(len(sites), np.nan)
    if lines:
        line_km, line = lines.index.nearest(longitude, latitude, _PIECES_OF_LINE)
        lcoe, line_kv = economics.lcoe_per_mwh(pvout, settings, line_km), lines.voltage_kv[line]
        connection_per_mwh = lcoe - plant_per_mwh

    p50_gwh_year = 1000 * economics.yield_twh_year(np.asarray(settings.site_mw / 1000), pvout)
    ghi_pct = atlas.uncertainty_pct(longitude, latitude) if sites else np.empty(0)
    long_term_pct = layer_uncertainty_pct("pvout", ghi_pct, settings)
    one_year_pct, ten_years_pct = (np.hypot(long_term_pct, year_to_year_pct / np.sqrt(years)) for years in (1, 10))
    table = atlas.whereabouts(longitude, latitude).assign(
        area_km2=settings.site_km2,
        capacity_mw=settings.site_mw,
        p50_gwh_year=p50_gwh_year,
        p90_gwh_year=_p90(p50_gwh_year, one_year_pct),
        line_km=line_km,
        lcoe_per_mwh=lcoe,
        ghi_kwh_m2_day=ghi,
        pvout_kwh_kwp_day=pvout,
        p90_10_years_gwh_year=_p90(p50_gwh_year, ten_years_pct),
        ghi_uncertainty_pct=ghi_pct,
        yield_uncertainty_pct=one_year_pct,
        connection_per_mwh=connection_per_mwh,
        line_kv=line_kv,
        eligible_pct=100 * eligible_share,
    )
    merit = 1 / lcoe if lines and lcoe.all() else pvout
    covariance = atlas.error_covariance(longitude, latitude) if sites else np.empty((0, 0))
    table = table.assign(**_ranks(merit, covariance, (ghi_pct / 100) ** 2))
    table = table[[*_FIRST_COLUMNS, *table.columns.drop(_FIRST_COLUMNS)]]
    outlines = gpd.GeoSeries([site.outline for site in sites], crs=planner.grid.crs)
    return gpd.GeoDataFrame(table, geometry=outlines).sort_values("rank", ignore_index=True)


def _p90(p50: Array, deviation_pct: Array) -> Array:
    """What is passed nine times in ten, if errors are normal."""
    return p50 * np.maximum(1 - _P90_DEVIATIONS * deviation_pct / 100, 0)


def _ranks(merit: Array, covariance: Array, variance: Array) -> dict[str, Array]:
    """Merit is in proportion to yield. An error that all sites share, as the PV model's, cannot change their order."""
    rank = np.argsort(np.argsort(-merit, kind="stable")) + 1
    if not len(merit):
        return {"rank": rank, "rank_best": rank, "rank_worst": rank, "tied_with_first": rank == 1}
    own_variance = np.maximum(variance - covariance.diagonal(), 0)
    ranges = AreaErrors(covariance, np.arange(len(merit)), own_variance).ranks(merit)
    first, whole = merit.argmax(), covariance + np.diag(own_variance)
    gap_deviation = np.sqrt(np.maximum(whole.diagonal() + whole[first, first] - 2 * whole[first], 0))
    tied = np.log(merit[first] / merit) <= Z_90 * gap_deviation
    return ranges | {"rank": rank, "tied_with_first": tied}
